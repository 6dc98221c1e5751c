r"""
A small matrix along each axis of an array
"""

from collections.abc import Sequence
from math import prod

import numpy as np

from sage_ringalg.arrays.fields import ArrayField
from sage_ringalg.kernels import _native

Matrices = Sequence[np.ndarray | None]

MAX_MATRIX = _native.MAX_MATRIX
LANES = 64  # entries in the widest vector
TILE_ROWS = 400  # vectors that stay in the first-level cache


def axis_groups(shape: Sequence[int], active: Sequence[bool]) -> list[range]:
    r"""
    Group the axes into passes over memory, innermost first.

    A group is small enough for the cache, and leaves enough independent problems to fill the vectors.

    EXAMPLES::

        sage: from sage_ringalg.arrays.kronecker import axis_groups
        sage: axis_groups([3] * 13, [True] * 13)
        [range(8, 13), range(3, 8), range(0, 3)]
    """
    groups, stop = [], len(shape)
    while any(active[:stop]):
        inner = prod(shape[stop:])
        if not active[stop - 1] and inner * shape[stop - 1] >= LANES // 4:
            stop -= 1
            continue
        start = stop - 1
        while start and (active[start - 1] or shape[start - 1] < LANES // 4) and stop - start < 32:
            size, grown = prod(shape[start:stop]), prod(shape[start - 1 : stop])
            if size * inner >= LANES // 4 and (grown > TILE_ROWS or (inner == 1 and prod(shape[: start - 1]) < 16)):
                break
            start -= 1
        if any(active[start:stop]):
            groups.append(range(start, stop))
        stop = start
    return groups


class Kronecker:
    r"""
    The Kronecker product of one matrix for each axis, as a map on arrays of a fixed shape.

    INPUT:

    - ``field`` -- an ``ArrayField``
    - ``shape`` -- the shape of the arrays
    - ``matrices`` -- codes that act on column vectors; ``None`` leaves an axis alone

    EXAMPLES::

        sage: import numpy as np
        sage: from sage_ringalg.arrays.fields import array_field
        sage: from sage_ringalg.arrays.kronecker import Kronecker
        sage: H = np.array([[1, 1], [1, 6]], "u1")
        sage: Kronecker(array_field(GF(7)), (2, 2), [H, H])(np.array([[1, 2], [3, 4]], "u1")).tolist()
        [[3, 5], [3, 0]]
    """

    def __init__(self, field: ArrayField, shape: Sequence[int], matrices: Matrices, back: Matrices = ()) -> None:
        r"""
        Plan the passes. ``back`` holds the inverse matrices, which :meth:`product` needs.

        TESTS::

            sage: from sage_ringalg.arrays.fields import array_field
            sage: from sage_ringalg.arrays.kronecker import Kronecker
            sage: F = array_field(GF(7))
            sage: Kronecker(F, (1,), [None])(F.constant(3)).tolist()
            [3]
        """
        self.field, self.shape, self.matrices = field, tuple(shape), matrices
        self.inverse = Kronecker(field, shape, back) if back else self
        self.passes = [
            _native.TensorPass(
                field.kernel,
                prod(shape[: group.start]),
                shape[group.start : group.stop],
                prod(shape[group.stop :]),
                matrices[group.start : group.stop],
                back[group.start : group.stop],
            )
            for group in (axis_groups(shape, [m is not None for m in matrices]) if field.kernel else ())
        ]

    def __call__(self, array: np.ndarray) -> np.ndarray:
        r"""
        Return the image of a contiguous array, which is not changed but may itself be the result.

        EXAMPLES::

            sage: import numpy as np
            sage: from sage_ringalg.arrays.fields import array_field
            sage: from sage_ringalg.arrays.kronecker import Kronecker
            sage: F = array_field(GF(2^20))
            sage: Kronecker(F, (2,), [np.array([[1, 1], [0, 2]])])(np.array([1, 2], "u4")).tolist()
            [3, 4]
        """
        if self.field.kernel is None:
            entries = self.field.decode(array.reshape(self.shape))
            for axis, codes in enumerate(self.matrices):
                if codes is not None:
                    matrix, fibres = self.field.decode(codes), np.moveaxis(entries, axis, -1)
                    for index in np.ndindex(fibres.shape[:-1]):
                        fibres[index] = matrix.dot(fibres[index])
            return self.field.encode(entries.flat).reshape(array.shape)
        source = array
        for step in self.passes:
            array = step.run(array, _native.empty(array.shape, array.dtype) if array is source else array)
        return array

    def product(self, a: np.ndarray, b: np.ndarray) -> np.ndarray:
        r"""
        Transform two arrays, multiply them entry by entry and transform back.

        The innermost pass does all three while its tile is in the cache.

        EXAMPLES::

            sage: import numpy as np
            sage: from sage_ringalg.arrays.fields import array_field
            sage: from sage_ringalg.arrays.kronecker import Kronecker
            sage: F = array_field(GF(7))
            sage: K = Kronecker(F, (2,), [np.array([[1, 1], [1, 6]])], [np.array([[4, 4], [4, 3]])])
            sage: K.product(F.encode([2, 3]), F.encode([0, 1])).tolist()
            [3, 2]
        """
        if not self.passes:
            return self.inverse(self.field.combine("*", self(a), self(b)))
        return _native.fused_product(self.passes, self.inverse.passes, a, b)
