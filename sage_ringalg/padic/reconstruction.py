r"""
All the small fractions that have given `p`-adic digits

The pairs `(n, d)` with `n \equiv ud \pmod M` form a lattice. Its points in a box are found from a reduced basis, so the
work does not depend on the size of the box.
"""

from collections.abc import Iterator
from math import gcd

from sage.all import ZZ, Rational

from sage_ringalg.arrays.lifting.fractions import Pair, reduced_basis


def steps_inside(start: Pair, step: Pair, limits: Pair) -> range:
    r"""
    Return the `i` for which both coordinates of ``start`` `+ i` ``step`` are within ``limits`` in absolute value.

    EXAMPLES::

        sage: from sage_ringalg.padic.reconstruction import steps_inside
        sage: steps_inside((1, 0), (-2, 1), (5, 10))
        range(-2, 4)
    """
    firsts, lasts = [], []
    for x, dx, limit in zip(start, step, limits):
        if dx:
            offset = x if dx > 0 else -x
            firsts.append(-((limit + offset) // abs(dx)))
            lasts.append((limit - offset) // abs(dx))
        elif abs(x) > limit:
            return range(0)
    return range(max(firsts), min(lasts) + 1)


def fractions_within(unit: int, modulus: int, top: int, bottom: int) -> Iterator[Rational]:
    r"""
    Yield each fraction congruent to a ``unit`` with a numerator up to ``top`` and a denominator up to ``bottom``.

    EXAMPLES::

        sage: from sage_ringalg.padic.reconstruction import fractions_within
        sage: list(fractions_within(417, 625, 17, 17)), sorted(fractions_within(17, 25, 8, 8))
        ([1/3], [-8, -7/4, -6/7, 1/3])
    """
    if top < 1 or bottom < 1:
        return
    short, long = reduced_basis(unit, modulus, top, bottom)
    # Row j holds the points j * long + i * short. Beyond the last, their determinant with `short` is too large.
    for row in range((top * abs(short[1]) + bottom * abs(short[0])) // modulus + 1):
        start = row * long[0], row * long[1]
        steps = steps_inside(start, short, (top, bottom))
        for i in steps if row else range(1, min(2, steps.stop)):
            numerator, denominator = start[0] + i * short[0], start[1] + i * short[1]
            if gcd(i, row) == 1 == gcd(denominator, modulus):
                yield ZZ(numerator) / ZZ(denominator)
