r"""
The reduced encoding matrix

The method is from Lobo, Bitzer and Vouk, *Inverses of multivariate polynomial matrices using discrete convolution*.
An *ordering* lays the `k` input and `n` output symbols of a block out as boxes `k_1 \times \cdots \times k_m` and
`n_1 \times \cdots \times n_m`. A window of `w_i = n_i k_i (K_i - 1) / (n_i - k_i)` input symbols along each axis then
determines as many output symbols, by a square matrix. Positions and symbols are numbered with axis 1 fastest.
"""

from collections.abc import Iterator
from math import prod

import numpy as np

from sage_ringalg.convolutional.algebra.coefficients import solve
from sage_ringalg.support.checks import brief, integer, sequence
from sage_ringalg.support.factoring import divisors
from sage_ringalg.support.limits import require
from sage_ringalg.support.types import AnyPolynomialRing, Table

Ordering = tuple[tuple[int, int], ...]


def orderings(k: int, n: int, degrees: tuple[int, ...]) -> Iterator[Ordering]:
    r"""
    Yield the factorisations of `k/n` with `k_i < n_i` for each variable in use, and `1/1` for the others.

    EXAMPLES::

        sage: from sage_ringalg.convolutional.algebra.reduced_matrix import orderings
        sage: list(orderings(2, 6, (2, 0, 1)))
        [((1, 2), (1, 1), (2, 3)), ((2, 3), (1, 1), (1, 2))]
    """
    if not degrees:
        if k == n == 1:
            yield ()
        return
    pairs = [(a, b) for a in divisors(k) for b in divisors(n) if a < b] if degrees[0] else [(1, 1)]
    for a, b in pairs:
        for rest in orderings(k // a, n // b, degrees[1:]):
            yield (a, b), *rest


def read_ordering(ordering: Table, k: int, n: int, variables: int) -> Ordering:
    r"""
    Check a user's ordering.

    EXAMPLES::

        sage: from sage_ringalg.convolutional.algebra.reduced_matrix import read_ordering
        sage: read_ordering([[1, 2], [2, 3]], 2, 6, 2)
        ((1, 2), (2, 3))
    """
    pairs = [[integer(x, "a size", 1) for x in sequence(pair, "a pair")] for pair in sequence(ordering, "an ordering")]
    if len(pairs) != variables or any(len(pair) != 2 for pair in pairs) or list(map(prod, zip(*pairs))) != [k, n]:
        raise ValueError(
            f"an ordering is {variables} pairs (k_i, n_i) with products {k} and {n}, unlike {brief(ordering)}"
        )
    return tuple((a, b) for a, b in pairs)


def output_blocks(ordering: Ordering, degrees: tuple[int, ...]) -> tuple[int, ...] | None:
    r"""
    Return `w_i / n_i` for each axis, or ``None`` if no window is square. A constant matrix has one block.

    EXAMPLES::

        sage: from sage_ringalg.convolutional.algebra.reduced_matrix import output_blocks
        sage: output_blocks(((1, 2), (2, 3)), (2, 1)), output_blocks(((1, 3),), (1,))
        ((2, 2), None)
    """
    blocks = []
    for (k, n), degree in zip(ordering, degrees):
        if degree and k < n and k * degree % (n - k) == 0:
            blocks.append(k * degree // (n - k))
        elif not degree and (k == n or not any(degrees)):
            blocks.append(1)
        else:
            return None
    return tuple(blocks)


def spread_blocks(array: np.ndarray, box: tuple[int, ...]) -> np.ndarray:
    r"""
    Lay the symbols on the last axis of an array out as boxes along its other axes.

    EXAMPLES::

        sage: import numpy as np
        sage: from sage_ringalg.convolutional.algebra.reduced_matrix import spread_blocks
        sage: spread_blocks(np.arange(4).reshape(1, 1, 4), (2, 2)).tolist()
        [[0, 2], [1, 3]]
    """
    m = len(box)
    order = [axis for i in range(m) for axis in (i, 2 * m - 1 - i)]
    lengths = [length * size for length, size in zip(array.shape, box)]
    return array.reshape(*array.shape[:m], *box[::-1]).transpose(order).reshape(lengths)


def gather_blocks(array: np.ndarray, box: tuple[int, ...]) -> np.ndarray:
    r"""
    Undo :func:`spread_blocks`.

    EXAMPLES::

        sage: import numpy as np
        sage: from sage_ringalg.convolutional.algebra.reduced_matrix import gather_blocks
        sage: gather_blocks(np.array([[0, 2], [1, 3]]), (2, 2)).tolist()
        [[[0, 1, 2, 3]]]
    """
    if array.ndim != len(box) or any(length % size for length, size in zip(array.shape, box)):
        raise ValueError(f"the shape {array.shape} does not consist of blocks of shape {box}")
    m, counts = len(box), [length // size for length, size in zip(array.shape, box)]
    split = array.reshape([x for pair in zip(counts, box) for x in pair])
    return split.transpose([*range(0, 2 * m, 2), *range(2 * m - 1, 0, -2)]).reshape(*counts, prod(box))


def positions(blocks: tuple[int, ...], box: tuple[int, ...]) -> tuple[np.ndarray, ...]:
    r"""
    Return, for each position of a window in turn, its block along each axis and its symbol.

    EXAMPLES::

        sage: from sage_ringalg.convolutional.algebra.reduced_matrix import positions
        sage: [part.tolist() for part in positions((2,), (2,))]
        [[0, 0, 1, 1], [0, 1, 0, 1]]
    """
    shape = (*blocks, prod(box))
    return np.unravel_index(spread_blocks(np.arange(prod(shape)).reshape(shape), box).ravel(order="F"), shape)


def reduced_matrix(taps: np.ndarray, ordering: Ordering, blocks: tuple[int, ...]) -> np.ndarray:
    r"""
    Return the matrix that takes a window of input to the output that it determines.

    EXAMPLES::

        sage: import numpy as np
        sage: from sage_ringalg.convolutional.algebra.reduced_matrix import reduced_matrix
        sage: reduced_matrix(np.array([[[1, 1]], [[1, 0]]]), ((1, 2),), (1,)).tolist()
        [[1, 0], [1, 1]]
    """
    input_box, output_box = zip(*ordering)
    input_blocks = tuple(b + length - 1 for b, length in zip(blocks, taps.shape))
    size = prod(input_blocks) * prod(blocks) * taps.shape[-2] * taps.shape[-1]
    require("memory", size * (16 + 2 * taps.itemsize), "the reduced encoding matrix")
    padded = np.pad(taps, [(b - 1, b - 1) for b in blocks] + [(0, 0)] * 2)
    *steps, row_step, column_step = (prod(padded.shape[i + 1 :]) for i in range(padded.ndim))
    (*a, symbol_in), (*b, symbol_out) = positions(input_blocks, input_box), positions(blocks, output_box)
    # The exponent is the output block minus the input block, so an entry's index is a sum of two parts.
    rows = sum((last - 1 - x) * step for x, last, step in zip(a, input_blocks, steps)) + symbol_in * row_step
    columns = sum(x * step for x, step in zip(b, steps)) + symbol_out * column_step
    return padded.ravel()[rows[:, None] + columns]


def local_inverse(
    ring: AnyPolynomialRing, taps: np.ndarray, ordering: Ordering, blocks: tuple[int, ...]
) -> np.ndarray | None:
    r"""
    Return the taps of the inverse that the last input block gives, or ``None`` if the reduced matrix is singular.

    EXAMPLES::

        sage: import numpy as np
        sage: from sage_ringalg.convolutional.algebra.reduced_matrix import local_inverse
        sage: local_inverse(GF(2)["z"], np.array([[[1, 1]], [[1, 0]]], "u1"), ((1, 2),), (1,)).tolist()
        [[[0], [1]]]
    """
    reduced, (input_box, output_box) = reduced_matrix(taps, ordering, blocks), zip(*ordering)
    *a, symbol = positions(tuple(b + length - 1 for b, length in zip(blocks, taps.shape)), input_box)
    last = np.all([x == x.max() for x in a], axis=0)
    units = (last[:, None] & (symbol[:, None] == np.arange(taps.shape[-2]))).astype(np.uint8).astype(taps.dtype)
    solution, rank = solve(ring, reduced, units)
    if rank < len(reduced):
        return None
    *b, symbol = positions(blocks, output_box)
    inverse = np.zeros((*blocks, *taps.shape[:-3:-1]), taps.dtype)
    inverse[(*(count - 1 - x for x, count in zip(b, blocks)), symbol)] = solution
    return inverse
