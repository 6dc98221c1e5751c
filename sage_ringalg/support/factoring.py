r"""
Factoring integers only as far as it is cheap
"""

from typing import Any

from sage.all import ZZ

from sage_ringalg.support.checks import brief
from sage_ringalg.support.limits import require

TRIAL_BOUND = 2**16


def small_factors(number: Any, bound: int = TRIAL_BOUND) -> tuple[list[tuple[int, int]], int]:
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


def prime_powers(number: Any) -> list[tuple[int, int]]:
    r"""
    Return the primes of ``number`` with their exponents, unless that is beyond ``limits.factoring``.

    EXAMPLES::

        sage: from sage_ringalg.support.factoring import prime_powers
        sage: prime_powers(4 * (2^521 - 1)^3) == [(2, 2), (2^521 - 1, 3)]
        True
    """
    found, rest = small_factors(number)
    root, exponent = ZZ(rest).perfect_power()
    if root.is_pseudoprime():
        return [*found, (int(root), int(exponent))]
    require("factoring", root.nbits(), f"factoring {brief(root)}")
    return found + [(int(p), int(e * exponent)) for p, e in root.factor(proof=False)]


def coprime_part(number: Any, other: Any) -> int:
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


def evident_factor(number: Any) -> Any:
    r"""
    Return a prime factor of ``number`` if one is found at once, and otherwise its least root.

    EXAMPLES::

        sage: from sage_ringalg.support.factoring import evident_factor
        sage: evident_factor(35), evident_factor((2^61 - 1)^3)
        (5, 2305843009213693951)
    """
    root = ZZ(number).trial_division(TRIAL_BOUND).perfect_power()[0]
    return root.factor(proof=False)[0][0] if root.nbits() <= 128 else root
