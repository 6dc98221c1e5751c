r"""
How one axis of a convolution goes into transforms

The product is computed modulo `k` polynomials `x^L - t_i`, its *pieces*. With `y = x^L`, an operand is loaded by
evaluating at `y = t_i`, and the result is stored by interpolating. Either the pieces multiply to the axis's own modulus
`x^n \mp 1`, or they are long enough together that nothing wraps. Several pieces need a shorter root of unity and
less memory than one, and let the cost grow in small steps between the lengths that a prime has roots for.
"""

from bisect import bisect_left
from functools import lru_cache
from math import lcm, prod
from typing import NamedTuple

from sage_ringalg.arrays.convolution import roots
from sage_ringalg.arrays.convolution.axes import Axis

LARGEST_RADIX = 2**13  # Rader's method keeps twice as many vectors in the cache
PADDING_PRIMES, OWN_PRIMES = (2, 3, 5), (2, 3, 5, 7, 11, 13, 17)
VECTOR_ENTRIES = 16
LONG_AXIS = 256  # from here on, a padded length is a multiple of a vector
ENTRY_COST = 60  # vector operations for an entry, beside its transform along this axis


class Segment(NamedTuple):
    r"""
    A run of entries that is added to another array. The ``label`` of its coefficient is `2j` for that of the power
    `y^j`, and `2j + 1` for the negative.

    EXAMPLES::

        sage: from sage_ringalg.arrays.convolution.embeddings import Segment
        sage: Segment(0, 8, 4).label
        0
    """

    target: int
    source: int
    length: int
    label: int = 0


class Embedding(NamedTuple):
    r"""
    An axis in a number of ``pieces`` of one ``length``. If it ``wraps``, they multiply to the modulus of the axis.

    EXAMPLES::

        sage: from sage_ringalg.arrays.convolution.axes import Axis
        sage: from sage_ringalg.arrays.convolution.embeddings import Embedding
        sage: Embedding(Axis.of_mode("negacyclic", 8, 8), 4, 2, True).order
        16
    """

    axis: Axis
    length: int
    pieces: int
    wraps: bool

    @property
    def order(self) -> int:
        r"""
        The order of the root of unity that the prime must have.

        EXAMPLES::

            sage: from sage_ringalg.arrays.convolution.axes import Axis
            sage: from sage_ringalg.arrays.convolution.embeddings import Embedding
            sage: Embedding(Axis.of_mode("full", 6, 6), 4, 3, False).order
            4
        """
        period = self.axis.length * (2 if self.axis.sign < 0 else 1) if self.wraps else 1
        return lcm(period, roots.root_order(self.length))

    def shifts(self, p: int) -> list[int]:
        r"""
        Return an `L`-th root of each `t_i`.

        EXAMPLES::

            sage: from sage_ringalg.arrays.convolution.axes import Axis
            sage: from sage_ringalg.arrays.convolution.embeddings import Embedding
            sage: Embedding(Axis.of_mode("full", 6, 6), 4, 3, False).shifts(13r)
            [1, 2, 4]
        """
        if self.wraps and self.axis.sign < 0:
            return [pow(roots.root(p, 2 * self.axis.length), 2 * i + 1, p) for i in range(self.pieces)]
        base = roots.root(p, self.axis.length) if self.wraps else roots.primitive_root(p)
        return [pow(base, i, p) for i in range(self.pieces)]

    def loads(self, size: int) -> list[Segment]:
        r"""
        Return the segments that reduce an operand of the given size modulo a piece.

        EXAMPLES::

            sage: from sage_ringalg.arrays.convolution.axes import Axis
            sage: from sage_ringalg.arrays.convolution.embeddings import Embedding
            sage: list(map(tuple, Embedding(Axis.of_mode("full", 6, 6), 4, 3, False).loads(6)))
            [(0, 0, 4, 0), (0, 4, 2, 2)]
        """
        starts = range(0, size, self.length)
        return [Segment(0, start, min(self.length, size - start), 2 * j) for j, start in enumerate(starts)]

    def stores(self) -> list[Segment]:
        r"""
        Return the segments that add a piece to the result.

        EXAMPLES::

            sage: from sage_ringalg.arrays.convolution.axes import Axis
            sage: from sage_ringalg.arrays.convolution.embeddings import Embedding
            sage: list(map(tuple, Embedding(Axis.of_mode("negacyclic", 3, 3), 6, 1, False).stores()))
            [(0, 0, 3, 0), (0, 3, 2, 1)]
        """
        axis, segments = self.axis, []
        windows = [(axis.start, axis.start + axis.length, 0)]
        if axis.sign and not self.wraps:
            windows.append((axis.length, axis.span, int(axis.sign < 0)))
        for start, stop, negative in windows:
            for j in range(self.pieces):
                low, high = max(start, j * self.length), min(stop, (j + 1) * self.length)
                if low < high:
                    segments.append(Segment(low - start, low - j * self.length, high - low, 2 * j + negative))
        return segments

    def coefficients(self, p: int) -> list[tuple[list[int], list[int]]]:
        r"""
        Return for each piece the coefficients, by the power of `y`, that evaluate at it and that interpolate from it.

        EXAMPLES::

            sage: from sage_ringalg.arrays.convolution.axes import Axis
            sage: from sage_ringalg.arrays.convolution.embeddings import Embedding
            sage: Embedding(Axis.of_mode("cyclic", 4r, 4r), 2r, 2r, True).coefficients(5r)
            [([1, 1], [3, 3]), ([1, 4], [3, 2])]
        """
        points, tables = [pow(shift, self.length, p) for shift in self.shifts(p)], []
        for point in points:
            others = [other for other in points if other != point]
            lagrange = [pow(prod(point - other for other in others), -1, p)]
            for other in others:
                lagrange = [(lower - other * same) % p for lower, same in zip([0, *lagrange], [*lagrange, 0])]
            tables.append(([pow(point, j, p) for j in range(self.pieces)], lagrange))
        return tables


@lru_cache(maxsize=1024)
def embeddings(axis: Axis, pieces: int, group_order: int) -> list[Embedding]:
    r"""
    Return the embeddings worth trying whose roots lie in a cyclic group, or in any if its order is given as 0.

    EXAMPLES::

        sage: from sage_ringalg.arrays.convolution.axes import Axis
        sage: from sage_ringalg.arrays.convolution.embeddings import embeddings
        sage: [E.length for E in embeddings(Axis.of_mode("cyclic", 7r, 7r), 1r, 0r)]
        [7, 16]
    """
    found = []
    if axis.sign and axis.length % pieces == 0 and max(roots.radices(axis.length // pieces), default=1) < LARGEST_RADIX:
        found.append(Embedding(axis, axis.length // pieces, pieces, True))
    least = -(-axis.span // pieces)
    if pieces == 1 and not axis.sign:  # what wraps around may fall on entries that are not kept
        least = max(axis.first, axis.second, axis.start + axis.length, axis.span - axis.start)
    lengths = roots.divisors_over(OWN_PRIMES if group_order else PADDING_PRIMES, group_order)
    padded = [
        Embedding(axis, length, pieces, False)
        for length in lengths[bisect_left(lengths, least) : bisect_left(lengths, 2 * least)]
        if (length < LONG_AXIS or length % VECTOR_ENTRIES == 0)
        and group_order % roots.root_order(length) == 0
        and not 0 < group_order < pieces * length
    ]
    if padded and pieces <= axis.span:
        found.append(min(padded, key=lambda E: E.length * (ENTRY_COST + roots.transform_cost(E.length))))
    return [E for E in found if group_order % E.order == 0]
