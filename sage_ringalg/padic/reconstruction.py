r"""
All the small fractions that have given `p`-adic digits

The pairs `(n, d)` with `n \equiv ud \pmod M` form a lattice. Its points in a box are found from a reduced basis, so the
work does not depend on the size of the box.
"""

from collections.abc import Iterator
from math import gcd

from gmpy2 import mpz
from sage.all import ZZ, Rational

Pair = tuple[int, int]


def reduced_basis(unit: int, modulus: int, top: int, bottom: int) -> tuple[Pair, Pair]:
    r"""
    Return a basis of the lattice, the shorter vector first, that is reduced for a box ``top`` by ``bottom``.

    EXAMPLES::

        sage: from sage_ringalg.padic.reconstruction import reduced_basis
        sage: [tuple(map(int, pair)) for pair in reduced_basis(417, 625, 17, 17)]
        [(1, 3), (187, -64)]
    """
    long, short = (mpz(modulus), mpz(0)), (mpz(unit), mpz(1))
    # Euclid's algorithm does nearly all of the reduction, without a product of two long numbers.
    while short[0] > top and abs(short[1]) <= bottom:
        quotient = long[0] // short[0]
        long, short = short, (long[0] - quotient * short[0], long[1] - quotient * short[1])
    across, up = mpz(bottom) ** 2, mpz(top) ** 2
    while True:  # Lagrange's reduction, in the metric that makes the box a square
        norm = across * short[0] ** 2 + up * short[1] ** 2
        quotient = (2 * (across * long[0] * short[0] + up * long[1] * short[1]) + norm) // (2 * norm)
        long = (long[0] - quotient * short[0], long[1] - quotient * short[1])
        if across * long[0] ** 2 + up * long[1] ** 2 >= norm:
            return short, long
        long, short = short, long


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
