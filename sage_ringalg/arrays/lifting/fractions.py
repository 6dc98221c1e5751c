r"""
From residues to fractions, and from fractions to Sage's rationals
"""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from itertools import islice

from gmpy2 import gcd, isqrt, mpz
from sage.all import QQ, Rational

from sage_ringalg.kernels import _native

Pair = tuple[int, int]
Steps = tuple[int, int, int, int]  # a unimodular matrix, by rows
WORD_BITS, GUARD_BITS = 59, 8  # twice the first and the second fit two machine words


def euclid_steps(a: int, b: int, drop: int) -> Steps:
    r"""
    Return a unimodular matrix with entries of about ``drop`` bits that takes as many bits off `a \ge b \ge 0`.

    ALGORITHM:

    The half-gcd of Knuth and Schoenhage: only the leading ``2 * drop`` bits matter, and two calls on half of those do
    the work. The last quotients may differ from Euclid's, which does not matter for a lattice.

    EXAMPLES::

        sage: from sage_ringalg.arrays.lifting.fractions import euclid_steps
        sage: list(map(int, euclid_steps(89r, 55r, 3r)))
        [-1, 2, 2, -3]
    """
    excess = max(0, a.bit_length() - 2 * drop - GUARD_BITS)
    a, b = a >> excess, b >> excess
    target, (s, t, u, v) = 1 << max(0, a.bit_length() - drop), (1, 0, 0, 1)
    if drop <= WORD_BITS:
        return _native.euclid_words(int(a), int(b), target)
    while b >= target:
        part = min(max(WORD_BITS, drop // 2 if drop > 8 * WORD_BITS else 0), a.bit_length() - target.bit_length())
        if part > GUARD_BITS:
            e, f, g, h = euclid_steps(a, b, part)
            first, second = (e * a + f * b, e * s + f * u, e * t + f * v), (g * a + h * b, g * s + h * u, g * t + h * v)
            (a, s, t), (b, u, v) = first, second
            if not a >= b >= 0:  # the lower bits changed the last quotient
                (b, u, v), (a, s, t) = sorted(row if row[0] >= 0 else tuple(-x for x in row) for row in (first, second))
            if b < target:
                break
        quotient, rest = divmod(a, b)
        a, s, t, b, u, v = b, u, v, rest, s - quotient * u, t - quotient * v
    return s, t, u, v


def reduced_basis(residue: int, modulus: int, top: int, bottom: int) -> tuple[Pair, Pair]:
    r"""
    Return a basis of the pairs `(n, d)` with `n \equiv d` times ``residue``, reduced for a box ``top`` by ``bottom``.

    The shorter vector comes first.

    EXAMPLES::

        sage: from sage_ringalg.arrays.lifting.fractions import reduced_basis
        sage: [tuple(map(int, pair)) for pair in reduced_basis(417, 625, 17, 17)]
        [(1, 3), (187, -64)]
    """
    modulus, top, bottom = mpz(modulus), mpz(top), mpz(bottom)
    residue = mpz(residue) % modulus
    # Euclid's algorithm does nearly all of the reduction, until both coordinates fill the same share of the box.
    s, t, u, v = euclid_steps(
        modulus, residue, max(0, modulus.bit_length() + bottom.bit_length() - top.bit_length()) // 2
    )
    long, short = (s * modulus + t * residue, t), (u * modulus + v * residue, v)
    across, up = (bottom**2, top**2) if top != bottom else (1, 1)
    while True:  # Lagrange's reduction, in the metric that makes the box a square
        norm = across * short[0] ** 2 + up * short[1] ** 2
        quotient = (2 * (across * long[0] * short[0] + up * long[1] * short[1]) + norm) // (2 * norm)
        long = (long[0] - quotient * short[0], long[1] - quotient * short[1])
        if across * long[0] ** 2 + up * long[1] ** 2 >= norm:
            return short, long
        long, short = short, long


def common_denominator(residues: Iterable[int], modulus: int) -> Pair | None:
    r"""
    Return the denominator of the small fractions with the given residues, and the largest numerator over it.

    Return ``None`` unless both are well below `\sqrt{M}`, which is unlikely to happen by chance.

    EXAMPLES::

        sage: from sage_ringalg.arrays.lifting.fractions import common_denominator
        sage: list(map(int, common_denominator([(1/3) % 5^20, (-5/2) % 5^20], 5^20)))
        [6, 15]
    """
    modulus = mpz(modulus)
    bound, half, denominator, largest = isqrt(modulus) >> GUARD_BITS, modulus // 2, mpz(1), mpz(0)
    for residue in map(mpz, residues):
        numerator, factor = (residue * denominator + half) % modulus - half, 1
        if abs(numerator) > bound:
            numerator, factor = reduced_basis(numerator, modulus, denominator, 1)[0]
        denominator, largest = denominator * abs(factor), max(largest * abs(factor), abs(numerator))
        if not 0 < denominator <= bound or largest > bound:
            return None
    return denominator, largest


class LowestTerms(Fraction):
    r"""
    A fraction whose parts are known to be coprime. Sage takes a ``Fraction`` at its word, and so computes no gcd.

    EXAMPLES::

        sage: from sage_ringalg.arrays.lifting.fractions import LowestTerms
        sage: LowestTerms().rational(2r, 3r)
        2/3
    """

    __slots__ = ("denominator", "numerator")
    numerator: int
    denominator: int

    def rational(self, numerator: int, denominator: int) -> Rational:
        r"""
        Return Sage's rational.

        TESTS::

            sage: from sage_ringalg.arrays.lifting.fractions import LowestTerms
            sage: LowestTerms().rational(-1r, 1r).parent()
            Rational Field
        """
        self.numerator, self.denominator = numerator, denominator
        return Rational(self)


def over_denominator(numerators: Iterable[int], denominator: int) -> Iterator[Rational]:
    r"""
    Yield each numerator over a common denominator.

    One gcd with the product of many numerators finds the small part of the denominator that can cancel at all.

    EXAMPLES::

        sage: from sage_ringalg.arrays.lifting.fractions import over_denominator
        sage: list(over_denominator([0r, 2r, -5r, 7r], 70r))
        [0, 1/35, -1/14, 1/10]
    """
    build, modulus, pending = LowestTerms().rational, mpz(denominator), iter(numerators)
    zero, one = QQ.zero(), QQ.one()
    while batch := list(islice(pending, 64)):
        product = mpz(1)
        for numerator in batch:
            if numerator and numerator != modulus:
                product = product * numerator % modulus
        shared = gcd(product, modulus)
        for numerator in batch:
            if not numerator or numerator == modulus:
                yield one if numerator else zero
            elif shared == 1 or (factor := gcd(numerator, shared)) == 1:
                yield build(numerator, modulus)
            else:
                yield build(numerator // factor, modulus // factor)
