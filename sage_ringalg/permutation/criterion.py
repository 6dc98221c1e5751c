r"""
Which polynomials permute the integers modulo `N`

A polynomial permutes `\ZZ/N` exactly when it permutes `\ZZ/p` for each prime `p` of `N`, and its derivative has no
root modulo `p` where `p^2` divides `N`. The primes modulo which it is linear or quadratic are handled together,
by greatest common divisors.
"""

from math import gcd

from sage.rings.polynomial.polynomial_element import Polynomial

from sage_ringalg.permutation.catalan import normal_coefficients
from sage_ringalg.permutation.prime_fields import permutes_field, root_count
from sage_ringalg.support.checks import brief
from sage_ringalg.support.factoring import coprime_part, evident_factor, prime_powers, small_factors
from sage_ringalg.support.primes import prime_field


def local_fault(f: Polynomial, exponent: int) -> str | None:
    r"""
    Return why the lifts of a polynomial over `GF(p)` do not permute `\ZZ/p^e`, or ``None`` if they do.

    EXAMPLES::

        sage: from sage_ringalg.permutation.criterion import local_fault
        sage: local_fault(polygen(GF(5))^3, 1), local_fault(polygen(GF(5))^3, 2)
        (None, 'the derivative has a root modulo 5, whose square divides N')
    """
    p = brief(f.base_ring().order())
    if exponent > 1 and root_count(f.derivative()):
        return f"the derivative has a root modulo {p}, whose square divides N"
    return None if permutes_field(f) else f"the map is not one-to-one modulo {p}, which divides N"


def low_degree_fault(f1: int, f2: int, modulus: int) -> str | None:
    r"""
    Return why `f_1 x + f_2 x^2` does not permute `\ZZ/N`, or ``None``. If `N \equiv 2 \pmod 4`, `f_2` must be even.

    EXAMPLES::

        sage: from sage_ringalg.permutation.criterion import low_degree_fault
        sage: low_degree_fault(1, 3, 12)
        'f2 = 3 is not divisible by 2, which divides N'
    """
    if (rest := coprime_part(modulus, f2)) > 1:
        return f"f2 = {brief(f2)} is not divisible by {brief(evident_factor(rest))}, which divides N"
    if (shared := gcd(f1, modulus)) > 1:
        return f"f1 = {brief(f1)} is divisible by {brief(evident_factor(shared))}, which divides N"
    return None


def fault(f: Polynomial) -> str | None:
    r"""
    Return why ``f`` is not a permutation, naming a prime, or ``None`` if it is one.

    EXAMPLES::

        sage: from sage_ringalg.permutation.criterion import fault
        sage: fault(polygen(Zmod(35))^3)
        'the map is not one-to-one modulo 7, which divides N'
    """
    modulus = int(f.base_ring().order())
    if f.degree() <= 2:
        f1, f2 = normal_coefficients(f)
        return low_degree_fault(int(f1), int(f2), modulus)
    coefficients = [int(c) for c in f.list()]
    small, large = small_factors(modulus)
    for p, e in small:
        if reason := local_fault(prime_field(p)["x"](coefficients), e):
            return reason
    curved = coprime_part(large, gcd(*coefficients[3:]))
    if reason := low_degree_fault(coefficients[1], coefficients[2], large // curved):
        return reason
    reasons = (local_fault(prime_field(p)["x"](coefficients), e) for p, e in prime_powers(curved))
    return next(filter(None, reasons), None)


def require_permutation(f: Polynomial) -> None:
    r"""
    Raise ``ValueError`` unless ``f`` is a permutation.

    EXAMPLES::

        sage: from sage_ringalg.permutation.criterion import require_permutation
        sage: require_permutation(2 * polygen(Zmod(6)))
        Traceback (most recent call last):
        ...
        ValueError: 2*x is not a permutation modulo N = 6: f1 = 2 is divisible by 2, which divides N
    """
    if reason := fault(f):
        raise ValueError(f"{brief(f)} is not a permutation modulo N = {brief(f.base_ring().order())}: {reason}")
