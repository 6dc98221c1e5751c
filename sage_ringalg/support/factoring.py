r"""
Factoring, in any thread, and only as far as it is cheap
"""

from math import lcm, prod

from sage.all import ZZ, Factorization, PolynomialRing
from sage.rings.polynomial.polynomial_element import Polynomial

from sage_ringalg.support.checks import brief
from sage_ringalg.support.limits import require
from sage_ringalg.support.primes import is_prime, perfect_power
from sage_ringalg.support.threads import can_call_pari, require_arithmetic
from sage_ringalg.support.types import IntegerLike

TRIAL_BOUND = 2**16


def small_factors(number: IntegerLike, bound: int = TRIAL_BOUND) -> tuple[list[tuple[int, int]], int]:
    r"""
    Return the primes up to ``bound`` in ``number`` with their exponents, and the cofactor.

    EXAMPLES::

        sage: from sage_ringalg.support.factoring import small_factors
        sage: small_factors(12 * 101, 100)
        ([(2, 2), (3, 1)], 101)
    """
    rest, found = ZZ(number), []
    while rest > 1 and (p := rest.trial_division(min(bound, 2**31))) <= bound:
        exponent, rest = rest.val_unit(p)
        found.append((int(p), int(exponent)))
    return found, int(rest)


def prime_powers(number: IntegerLike) -> list[tuple[int, int]]:
    r"""
    Return the primes of ``number`` with their exponents, unless that is beyond ``limits.factoring``.

    EXAMPLES::

        sage: from sage_ringalg.support.factoring import prime_powers
        sage: prime_powers(4 * (2^521 - 1)^3) == [(2, 2), (2^521 - 1, 3)]
        True
    """
    found, rest = small_factors(number)
    root, exponent = perfect_power(rest)
    if root == 1 or is_prime(root):
        return found if root == 1 else [*found, (root, exponent)]
    require("factoring", root.bit_length(), f"factoring {brief(root)}")
    return found + [(p, e * exponent) for p, e in factor_composite(root)]


def factor_composite(number: int) -> list[tuple[int, int]]:
    r"""
    Return the primes of ``number`` with their exponents, by PARI where it works and else by FLINT.

    EXAMPLES::

        sage: from sage_ringalg.support.factoring import factor_composite
        sage: factor_composite(2^67 - 1)
        [(193707721, 1), (761838257287, 1)]
    """
    factors = ZZ(number).factor(proof=False, algorithm="pari" if can_call_pari() else "flint")
    return [(int(p), int(e)) for p, e in factors]


def divisors(number: int) -> list[int]:
    r"""
    Return the divisors of a positive ``number``, in increasing order.

    EXAMPLES::

        sage: from sage_ringalg.support.factoring import divisors
        sage: divisors(12)
        [1, 2, 3, 4, 6, 12]
    """
    found = [1]
    for p, e in prime_powers(number):
        found = [d * p**k for d in found for k in range(e + 1)]
    return sorted(found)


def totient(number: int) -> int:
    r"""
    Return Euler's function.

    EXAMPLES::

        sage: from sage_ringalg.support.factoring import totient
        sage: totient(100), totient(1)
        (40, 1)
    """
    return prod((p - 1) * p ** (e - 1) for p, e in prime_powers(number))


def multiplicative_order(unit: int, modulus: int) -> int:
    r"""
    Return the order of a ``unit`` modulo ``modulus``.

    EXAMPLES::

        sage: from sage_ringalg.support.factoring import multiplicative_order
        sage: multiplicative_order(2, 23), multiplicative_order(2, 1)
        (11, 1)
    """
    orders = []
    for r, e in prime_powers(modulus):
        order = r ** (e - 1) * (r - 1)
        for s, _ in [*prime_powers(r - 1), (r, e)]:
            while order % s == 0 and pow(int(unit), order // s, r**e) == 1:
                order //= s
        orders.append(order)
    return lcm(*orders)


def factor_polynomial(f: Polynomial) -> list[tuple[Polynomial, int]]:
    r"""
    Return the monic irreducible factors of a polynomial over a finite field, with their multiplicities.

    Sage asks PARI over most fields. In other threads FLINT does it, or Sage's Cantor-Zassenhaus method.

    EXAMPLES::

        sage: from concurrent.futures import ThreadPoolExecutor
        sage: from sage_ringalg.support.factoring import factor_polynomial
        sage: ThreadPoolExecutor().submit(factor_polynomial, polygen(GF(4, "a"))^6 - 1).result()
        [(x + 1, 2), (x + a, 2), (x + a + 1, 2)]
    """
    if can_call_pari():
        return list(f.factor())
    ring, field = f.parent(), f.base_ring()
    require_arithmetic(field)
    if field.degree() == 1 and field.order() < 2**63:
        flint = PolynomialRing(field, "x", implementation="FLINT")
        return list(Factorization([(ring(g.list()), e) for g, e in flint(f.list()).factor()]))
    factors = []
    while f.degree() > 0:
        g = f.any_irreducible_factor().monic()
        factors.append((g, f.valuation(g)))
        f //= g ** factors[-1][1]
    return list(Factorization(factors))


def coprime_part(number: IntegerLike, other: IntegerLike) -> int:
    r"""
    Return the largest divisor of ``number`` that is coprime to ``other``, without factoring.

    EXAMPLES::

        sage: from sage_ringalg.support.factoring import coprime_part
        sage: coprime_part(360, 6), coprime_part(360, 0)
        (5, 1)
    """
    number, shared = ZZ(number), ZZ(other)
    while (shared := number.gcd(shared * shared)) > 1:
        number //= shared
    return int(number)


def evident_factor(number: int) -> int:
    r"""
    Return a prime factor of ``number`` if one is found at once, and otherwise its least root.

    EXAMPLES::

        sage: from sage_ringalg.support.factoring import evident_factor
        sage: evident_factor(35), evident_factor((2^61 - 1)^3)
        (5, 2305843009213693951)
    """
    root = perfect_power(ZZ(number).trial_division(TRIAL_BOUND))[0]
    return factor_composite(root)[0][0] if root.bit_length() <= 128 and not is_prime(root) else root
