r"""
Right inverses from rectangular windows

`GH = 1` is a linear system in the coefficients of `H` once their degrees are bounded. It need not be square or
nonsingular, only solvable, so growing the bounds finds inverses that the reduced encoding matrix misses.
Failure proves nothing; a point where `G` loses rank, or a normal form, does.
"""

from collections.abc import Iterator
from math import inf, prod

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from sage.structure.element import RingElement

from sage_ringalg.arrays.elimination import LARGEST_FLOAT_PRIME
from sage_ringalg.arrays.elimination import solve as solve_codes
from sage_ringalg.arrays.fields import ArrayField
from sage_ringalg.convolutional.coefficients import coded_field, solve
from sage_ringalg.support.limits import limits
from sage_ringalg.support.types import AnyPolynomialRing

POINTS = 64  # the most points at which the rank is tried
PATIENCE = 4  # windows in a row that may fail to narrow the gap in the rank


def rank_drop(field: ArrayField, taps: np.ndarray) -> tuple[RingElement, ...] | None:
    r"""
    Return a point of a small grid at which the rows are dependent, or ``None``.

    EXAMPLES::

        sage: import numpy as np
        sage: from sage_ringalg.arrays.fields import array_field
        sage: from sage_ringalg.convolutional.windows import rank_drop
        sage: rank_drop(array_field(GF(3)), np.array([[[1, 2]], [[1, 2]]], "u1"))
        (2,)
    """
    m, (k, n) = taps.ndim - 2, taps.shape[-2:]
    side = min(field.q, int(POINTS ** (1 / m) + 1e-9), max(1, 2**22 // taps.size))
    points, values = field.decode(np.arange(side)), taps
    for length in taps.shape[:m]:
        powers = np.stack([field.powers(x, length) for x in points], axis=1)
        values = field.sum(field.combine("*", values.reshape(length, -1, 1), powers[:, None]))
    values = np.moveaxis(values.reshape(k, n, -1), 2, 0)
    for index, value in zip(np.ndindex((side,) * m), values):
        if not value.any() or (k > 1 and solve_codes(field, value, value[:, :0])[1] < k):
            return tuple(points[list(index)])
    return None


def system_shape(taps_shape: tuple[int, ...], window: tuple[int, ...]) -> tuple[int, int]:
    r"""
    Return the numbers of equations and of unknowns for an inverse with ``window`` coefficients along each axis.

    EXAMPLES::

        sage: from sage_ringalg.convolutional.windows import system_shape
        sage: system_shape((7, 7, 7, 1, 8), (6, 6, 6))
        (1728, 1728)
    """
    *lengths, k, n = taps_shape
    return k * prod(length + w - 1 for length, w in zip(lengths, window)), n * prod(window)


def window_inverse(ring: AnyPolynomialRing, taps: np.ndarray, window: tuple[int, ...]) -> tuple[np.ndarray | None, int]:
    r"""
    Return the taps of a right inverse with ``window`` coefficients along each axis, or ``None``, and the rank.

    EXAMPLES::

        sage: import numpy as np
        sage: from sage_ringalg.convolutional.windows import window_inverse
        sage: window_inverse(GF(2)["z"], np.array([[[1, 1]], [[1, 1]], [[0, 1]]], "u1"), (2,))[0].tolist()
        [[[0], [1]], [[1], [0]]]
    """
    m, (k, n), (equations, _) = len(window), taps.shape[-2:], system_shape(taps.shape, window)
    padded = np.pad(np.moveaxis(taps, m, 0), [(0, 0), *((w - 1, w - 1) for w in window), (0, 0)])
    # With the unknowns from the highest exponent down, each equation is a box of the padded taps.
    boxes = sliding_window_view(padded, window, axis=tuple(range(1, m + 1)))
    left = np.moveaxis(boxes, m + 1, -1).reshape(equations, -1)
    right = np.zeros((equations, k), taps.dtype)
    right[np.arange(k) * (equations // k), np.arange(k)] = 1
    solution, rank = solve(ring, left, right)
    return None if solution is None else np.flip(solution.reshape(*window, n, k), tuple(range(m))), rank


def growing_windows(taps_shape: tuple[int, ...], largest: int) -> Iterator[tuple[int, ...]]:
    r"""
    Yield the windows to try, with at most ``largest`` unknowns or equations.

    A generic matrix first has an inverse where the unknowns catch up with the equations. A few far smaller windows
    come before that one, for matrices with structure, and steadily larger ones after it.

    EXAMPLES::

        sage: from sage_ringalg.convolutional.windows import growing_windows
        sage: list(growing_windows((7, 7, 7, 1, 8), 2200))
        [(1, 1, 1), (6, 6, 6), (7, 6, 6)]
    """
    *lengths, k, _ = taps_shape
    used = [i for i, length in enumerate(lengths) if length > 1]
    window, chain = [1] * len(lengths), []
    while max(shape := system_shape(taps_shape, tuple(window))) <= largest:
        chain.append((tuple(window), *shape))
        axis = min(used, key=lambda i: window[i] / (lengths[i] - 1), default=None)
        # Past m k times the degree, a generic system has shown all that it will.
        if axis is None or window[axis] > len(used) * k * (lengths[axis] - 1):
            break
        window[axis] += 1 + window[axis] // 64
    square = next((unknowns for _, equations, unknowns in chain if unknowns >= equations), None)
    tried = 0
    for entry in chain:
        unknowns = entry[2]
        if square is None or unknowns < square:
            due = unknowns >= 8 * tried and (square is None or 32 * unknowns <= square)
        else:
            due = unknowns == square or unknowns >= 1.15 * tried
        if due or (entry is chain[-1] and square):
            tried = unknowns
            yield entry[0]


def search(ring: AnyPolynomialRing, taps: np.ndarray) -> np.ndarray | None:
    r"""
    Return the taps of a right inverse if some window within the budget has one.

    EXAMPLES::

        sage: import numpy as np
        sage: from sage_ringalg.convolutional.windows import search
        sage: search(GF(2)["z"], np.array([[[1, 1]], [[1, 0]]], "u1")).tolist()
        [[[0], [1]]]
    """
    field, (*lengths, k, n) = coded_field(ring), taps.shape
    # What a few seconds of elimination can do, on each kind of field.
    if field is None or not field.kernel:
        largest = 600 if field is None else 250
    else:
        largest = 30000 if field.q == 2 else 8000 if field.degree == 1 and field.p < LARGEST_FLOAT_PRIME else 2000
    if n - k < sum(length > 1 for length in lengths):  # the minors of a generic matrix then have a common zero
        largest //= 8
    largest = min(largest, int((limits.memory / 16) ** 0.5))
    least, stalled = inf, 0
    for window in growing_windows(taps.shape, largest):
        inverse, rank = window_inverse(ring, taps, window)
        equations, unknowns = system_shape(taps.shape, window)
        # A common zero of the minors leaves a gap in the rank that no larger window closes.
        if unknowns >= equations:
            least, stalled = min(least, equations - rank), 0 if equations - rank < least else stalled + 1
        if inverse is not None or stalled == PATIENCE:
            return inverse
    return None
