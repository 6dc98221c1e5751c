r"""
The sparse linear maps that load the work arrays of a convolution and store its result

A map is the tensor product of one list of segments for each axis. Here it is a table with a row for each segment.
"""

from math import prod

import numpy as np

from sage_ringalg.arrays.convolution.embeddings import Segment
from sage_ringalg.kernels import _native

TARGET, SOURCE, LENGTH, LABEL = range(4)
Description = tuple[int, int, int, int, np.ndarray, np.ndarray]  # as ``_native.Convolution`` takes it


def tensor_product(segments: list[list[Segment]], sources: list[int], targets: list[int]) -> np.ndarray:
    r"""
    Return the segments between two contiguous arrays with the shapes ``sources`` and ``targets``.

    EXAMPLES::

        sage: from sage_ringalg.arrays.convolution.embeddings import Segment
        sage: from sage_ringalg.arrays.convolution.maps import tensor_product
        sage: tensor_product([[Segment(0, 0, 2)], [Segment(1, 0, 3)]], [2, 3], [2, 4]).tolist()
        [[1, 0, 3, 0], [5, 3, 3, 0]]
    """
    last = len(segments) - 1
    while last and sources[last] == targets[last] and segments[last] == [Segment(0, 0, sources[last])]:
        last -= 1  # an axis that is copied whole only makes the segments longer
    whole = prod(sources[last + 1 :])
    table: np.ndarray = np.array(segments[last], np.int64) * [whole, whole, whole, 1]
    for axis in reversed(range(last)):
        entries = cut(np.array(segments[axis], np.int64), TARGET, 1)
        combined = np.repeat(table[None], len(entries), axis=0)
        combined[..., TARGET] += entries[:, None, TARGET] * prod(targets[axis + 1 :])
        combined[..., SOURCE] += entries[:, None, SOURCE] * prod(sources[axis + 1 :])
        combined[..., LABEL] ^= entries[:, None, LABEL]  # signs multiply, and only one axis has pieces
        table = combined.reshape(-1, 4)
    return table


def cut(table: np.ndarray, side: int, width: int) -> np.ndarray:
    r"""
    Cut the segments wherever their ``TARGET`` or ``SOURCE`` passes a multiple of ``width``.

    EXAMPLES::

        sage: import numpy as np
        sage: from sage_ringalg.arrays.convolution.maps import TARGET, cut
        sage: cut(np.array([[3, 0, 6, 0]]), TARGET, 4r).tolist()
        [[3, 0, 1, 0], [4, 1, 4, 0], [8, 5, 1, 0]]
    """
    first = table[:, side] // width
    parts = (table[:, side] + table[:, LENGTH] - 1) // width - first + 1
    table = np.repeat(table, parts, axis=0)
    boundaries = (np.arange(len(table)) + np.repeat(first - np.cumsum(parts) + parts, parts)) * width
    skipped = np.maximum(boundaries - table[:, side], 0)
    table[:, LENGTH] = np.minimum(table[:, LENGTH], boundaries + width - table[:, side]) - skipped
    table[:, :LENGTH] += skipped[:, None]
    return table


def spread(table: np.ndarray, side: int, width: int, stride: int) -> np.ndarray:
    r"""
    Return the segments for an array on one side whose rows of ``width`` entries lie ``stride`` apart.

    EXAMPLES::

        sage: import numpy as np
        sage: from sage_ringalg.arrays.convolution.maps import SOURCE, spread
        sage: spread(np.array([[0, 0, 6, 0]]), SOURCE, 3r, 16r).tolist()
        [[0, 0, 3, 0], [3, 16, 3, 0]]
    """
    table = cut(table, side, width)
    table[:, side] += table[:, side] // width * (stride - width)
    return table


def by_rows(table: np.ndarray, pitch: int, source_size: int, target_size: int) -> Description:
    r"""
    Return the description of a map whose tasks each write ``pitch`` entries.

    EXAMPLES::

        sage: import numpy as np
        sage: from sage_ringalg.arrays.convolution.maps import by_rows
        sage: by_rows(np.array([[0, 0, 6, 0]]), 4r, 6r, 6r)[-1].tolist()
        [[0, 0, 4, 0], [0, 4, 2, 0]]
    """
    table = cut(table, TARGET, pitch)
    table = table[np.argsort(table[:, TARGET], kind="stable")]
    starts = np.searchsorted(table[:, TARGET], np.arange(0, target_size + pitch, pitch))
    table[:, TARGET] %= pitch
    return pitch, pitch, source_size, target_size, starts, table


def loading(segments: list[list[Segment]], shape: list[int], work: list[int], width: int, stride: int) -> Description:
    r"""
    Return the map from an operand of the given shape to a work array of the shape ``work``.

    EXAMPLES::

        sage: from sage_ringalg.arrays.convolution.embeddings import Segment
        sage: from sage_ringalg.arrays.convolution.maps import loading
        sage: loading([[Segment(0, 0, 5)]], [5r], [8r], 4r, 16r)[-1].tolist()
        [[0, 0, 4, 0], [0, 4, 1, 0]]
    """
    table = spread(tensor_product(segments, shape, work), TARGET, width, stride)
    return by_rows(table, stride, prod(shape), prod(work) // width * stride)


def storing(segments: list[list[Segment]], shape: list[int], work: list[int], width: int, stride: int) -> Description:
    r"""
    Return the map to a result of the given shape from a work array of the shape ``work``.

    EXAMPLES::

        sage: from sage_ringalg.arrays.convolution.embeddings import Segment
        sage: from sage_ringalg.arrays.convolution.maps import storing
        sage: storing([[Segment(0, 0, 5)]], [5r], [8r], 4r, 16r)[-1].tolist()
        [[0, 0, 4, 0], [4, 16, 1, 0]]
    """
    table = spread(tensor_product(segments, work, shape), SOURCE, width, stride)
    return by_rows(table, _native.RUN, prod(work) // width * stride, prod(shape))
