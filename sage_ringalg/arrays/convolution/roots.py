r"""
Primes with roots of unity, and the tables of their number-theoretic transforms

The root of each order is a power of the least primitive root, so that the roots of all axes and pieces agree.
"""

from functools import lru_cache
from itertools import count, islice
from math import lcm, prod

import numpy as np

from sage_ringalg.kernels import _native
from sage_ringalg.support.factoring import prime_powers
from sage_ringalg.support.primes import is_prime
from sage_ringalg.support.types import Opaque

SMALLEST_PRIME, PRIME_BOUND = 2**24, 2**31
WORD_VALUES = 2**32
LARGEST_BUTTERFLY = 5  # a larger radix goes by the definition, and above the kernel's limit by Rader's method
LONGEST_TRANSFORM = 2**30
BUTTERFLY_COST = {2: 7.5, 3: 16, 4: 15, 5: 26}  # vector operations for an entry
PRODUCT_COST, RADER_COST = 11, 20  # the same, for a product in the definition and for reordering the entries


@lru_cache(maxsize=1024)
def primes_with_roots(order: int) -> tuple[int, ...]:
    r"""
    Return the largest few primes that the kernels can use and that have a root of the given order, in decreasing order.

    EXAMPLES::

        sage: from sage_ringalg.arrays.convolution.roots import primes_with_roots
        sage: primes_with_roots(2^26)
        (2013265921, 1811939329, 469762049)
    """
    step = lcm(2, order)
    candidates = range((PRIME_BOUND - 2) // step * step + 1, SMALLEST_PRIME, -step)
    return tuple(islice(filter(is_prime, candidates), _native.MAX_PRIMES))


@lru_cache(maxsize=1024)
def primitive_root(p: int) -> int:
    r"""
    Return the least primitive root of an odd prime.

    EXAMPLES::

        sage: from sage_ringalg.arrays.convolution.roots import primitive_root
        sage: primitive_root(41)
        6
    """
    cofactors = [(p - 1) // int(r) for r, _ in prime_powers(p - 1)]
    return next(g for g in count(2) if all(pow(g, cofactor, p) != 1 for cofactor in cofactors))


def root(p: int, order: int) -> int:
    r"""
    Return the root of unity of an order that divides `p - 1`.

    EXAMPLES::

        sage: from sage_ringalg.arrays.convolution.roots import root
        sage: root(7r, 3r)
        2
    """
    return pow(primitive_root(p), (p - 1) // order, p)


def powers(p: int, base: int, number: int) -> np.ndarray:
    r"""
    Return the first powers of ``base``, from the zeroth.

    EXAMPLES::

        sage: from sage_ringalg.arrays.convolution.roots import powers
        sage: powers(7r, 3r, 5r).tolist()
        [1, 3, 2, 6, 4]
    """
    table = np.ones(1, np.int64)
    while len(table) < number:
        table = np.concatenate([table, table * pow(base, len(table), p) % p])
    return table[:number]


@lru_cache(maxsize=64)
def divisors_over(primes: tuple[int, ...], multiple: int = 0) -> list[int]:
    r"""
    Return the lengths of transforms that have only the given prime factors and divide ``multiple``, in increasing order.

    EXAMPLES::

        sage: from sage_ringalg.arrays.convolution.roots import divisors_over
        sage: divisors_over((2, 3))[:7], divisors_over((2, 3), 60)
        ([1, 2, 3, 4, 6, 8, 9], [1, 2, 3, 4, 6, 12])
    """
    found = [1]
    for prime in primes:
        for number in found:  # which grows meanwhile
            if number * prime <= LONGEST_TRANSFORM and multiple % (number * prime) == 0:
                found.append(number * prime)
    return sorted(found)


@lru_cache(maxsize=4096)
def radices(length: int) -> tuple[int, ...]:
    r"""
    Return the radices of the stages. The dearest comes first, where there may be no twiddles.

    EXAMPLES::

        sage: from sage_ringalg.arrays.convolution.roots import radices
        sage: radices(2^5 * 21)
        (7, 3, 2, 4, 4)
    """
    primes = sorted((int(r) for r, exponent in prime_powers(length) for _ in range(exponent)), reverse=True)
    fours = primes.count(2) // 2
    return (*primes[: len(primes) - 2 * fours], *[4] * fours)


@lru_cache(maxsize=1024)
def rader_length(radix: int) -> int:
    r"""
    Return the length of the cyclic convolution by which Rader's method transforms a prime number of entries.

    EXAMPLES::

        sage: from sage_ringalg.arrays.convolution.roots import rader_length
        sage: rader_length(31), rader_length(47)
        (30, 96)
    """
    if radices(radix - 1)[0] <= LARGEST_BUTTERFLY:
        return radix - 1
    padded = [length for length in divisors_over((2, 3, 5)) if 2 * radix - 3 <= length < 4 * radix]
    return min(padded, key=lambda length: length * transform_cost(length))


@lru_cache(maxsize=4096)
def transform_cost(length: int) -> float:
    r"""
    Return the vector operations that a transform spends on an entry.

    EXAMPLES::

        sage: from sage_ringalg.arrays.convolution.roots import transform_cost
        sage: transform_cost(16) < transform_cost(15) < transform_cost(17)
        True
    """
    cost = 0.0
    for radix in radices(length):
        if radix <= LARGEST_BUTTERFLY:
            cost += BUTTERFLY_COST[radix]
        elif radix <= _native.MAX_DIRECT:
            cost += PRODUCT_COST * (radix + 1) / 2
        else:
            inner = rader_length(radix)
            cost += RADER_COST + (2 * transform_cost(inner) + RADER_COST) * inner / radix
    return cost


@lru_cache(maxsize=4096)
def root_order(length: int) -> int:
    r"""
    Return the order of the root of unity that a transform needs.

    EXAMPLES::

        sage: from sage_ringalg.arrays.convolution.roots import root_order
        sage: root_order(12), root_order(31)
        (12, 930)
    """
    return lcm(length, *(rader_length(radix) for radix in radices(length) if radix > _native.MAX_DIRECT))


def butterfly_constants(p: int, radix: int) -> list[int]:
    r"""
    Return the constants of a DFT of a few entries.

    For 3 or 4 entries that is the root `w`. For 5, with the even parts `c_k = (w^k + w^{-k})/2` and the odd parts
    `e_k = (w^k - w^{-k})/2`, they are `-1/4`, `(c_1 - c_2)/2`, `e_2`, `e_1 - e_2` and `e_1 + e_2`.
    For more they are all `c_k` and then all `e_k`.

    EXAMPLES::

        sage: from sage_ringalg.arrays.convolution.roots import butterfly_constants
        sage: butterfly_constants(13r, 4r)
        [8]
    """
    w, half = root(p, radix), (p + 1) // 2
    if not LARGEST_BUTTERFLY <= radix <= _native.MAX_DIRECT:
        return [w]
    parts = [(pow(w, k, p) + sign * pow(w, -k, p)) * half % p for sign in (1, -1) for k in range(radix)]
    if radix > LARGEST_BUTTERFLY:
        return parts
    c1, c2, e1, e2 = *parts[1:3], *parts[6:8]
    return [constant % p for constant in (-half * half, (c1 - c2) * half, e2, e1 - e2, e1 + e2)]


def rader_tables(p: int, radix: int) -> tuple[Opaque, np.ndarray, np.ndarray]:
    r"""
    Return the inner transform, the order of the entries and the spectrum of the kernel in Rader's method.

    EXAMPLES::

        sage: from sage_ringalg.arrays.convolution.roots import rader_tables
        sage: rader_tables(43r, 7r)[1].tolist()
        [1, 3, 2, 6, 4, 5]
    """
    length, order = rader_length(radix), powers(radix, primitive_root(radix), radix - 1)
    lags, kernel = np.arange(2 - radix, radix - 1), np.zeros(length, np.int64)
    kernel[lags] = powers(p, root(p, radix), radix)[order[-lags]] * pow(length, -1, p) % p
    inner = transform(p, length, 1)
    return inner, order, inner.spectrum(kernel)


def spectrum_order(stages: tuple[int, ...]) -> np.ndarray:
    r"""
    Return the frequency that stages of the given radices leave at each place.

    EXAMPLES::

        sage: from sage_ringalg.arrays.convolution.roots import spectrum_order
        sage: spectrum_order((3, 2)).tolist()
        [0, 3, 1, 4, 2, 5]
    """
    return np.arange(prod(stages)).reshape(stages[::-1]).T.ravel()


@lru_cache(maxsize=256)
def transform(p: int, length: int, shift: int) -> Opaque:
    r"""
    Return the compiled transform that evaluates at ``shift`` times each power of the root of order ``length``.

    EXAMPLES::

        sage: from sage_ringalg.arrays.convolution.roots import transform
        sage: sorted(transform(13r, 6r, 2r).spectrum([0, 1, 0, 0, 0, 0]).tolist())
        [2, 5, 6, 7, 8, 11]
    """
    roots, stages = powers(p, root(p, length), length), []
    for i, radix in enumerate(radices(length)):
        span, twiddles = prod(radices(length)[i + 1 :]), [None, None]
        if i or shift != 1:
            exponents = np.outer(spectrum_order(radices(length)[:i]) * span, np.arange(1, radix))
            twiddles = [
                roots[sign * exponents] * powers(p, pow(shift, sign * span, p), radix)[1:] % p for sign in (1, -1)
            ]
        rader = rader_tables(p, radix) if radix > _native.MAX_DIRECT else None
        stages.append((radix, butterfly_constants(p, radix), *twiddles, rader))
    return _native.Transform(p, stages)


def twists(p: int, rows: int, columns: int, shift: int) -> list[np.ndarray]:
    r"""
    Return the roots that join a transform down the columns to one along the rows, and their inverses, times `2^{32}`.

    After the first, a row is a residue modulo `x^\text{columns} - t^\text{columns}`, which `x \to t x` makes cyclic.

    EXAMPLES::

        sage: from sage_ringalg.arrays.convolution.roots import twists
        sage: [t.tolist() for t in twists(5r, 2r, 2r, 1r)]
        [[1, 2], [1, 3]]
    """
    order, w = spectrum_order(radices(rows)), root(p, rows * columns)
    return [powers(p, pow(w, sign, p), rows)[order] * (pow(shift, sign, p) * WORD_VALUES % p) % p for sign in (1, -1)]
