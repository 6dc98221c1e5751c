r"""
Which polynomials permute the integers modulo `N`

A polynomial permutes `\ZZ/N` exactly when it permutes `\ZZ/p` for each prime `p` of `N`, and its derivative has no
root modulo `p` where `p^2` divides `N`. The primes modulo which it is linear or quadratic are handled together,
by greatest common divisors.
"""

from math import gcd
from typing import Any

from sage.all import GF, ZZ, Permutations

from sage_ringalg.permutation.catalan import normal_coefficients
from sage_ringalg.permutation.prime_fields import permutes_field, root_count
from sage_ringalg.support.checks import brief
from sage_ringalg.support.factoring import coprime_part, evident_factor, prime_powers, small_factors
from sage_ringalg.support.limits import require
from sage_ringalg.support.subproducts import SubproductTree

RANDOM_TRIALS = 200


def local_fault(f: Any, exponent: int) -> str | None:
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


def fault(f: Any) -> str | None:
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
        if reason := local_fault(GF(p)["x"](coefficients), e):
            return reason
    curved = coprime_part(large, gcd(*coefficients[3:]))
    if reason := low_degree_fault(coefficients[1], coefficients[2], large // curved):
        return reason
    reasons = (local_fault(GF(p, proof=False)["x"](coefficients), e) for p, e in prime_powers(curved))
    return next(filter(None, reasons), None)


def require_permutation(f: Any) -> None:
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


def random_local_permutation(p: int, exponent: int, degree: int) -> Any:
    r"""
    Return a random polynomial over `GF(p)` whose lifts permute `\ZZ/p^e`: of the given degree, or else linear.

    EXAMPLES::

        sage: from sage_ringalg.permutation.criterion import random_local_permutation
        sage: random_local_permutation(5, 1, 3).degree(), random_local_permutation(7, 1, 3).degree()
        (3, 1)
    """
    ring = GF(p, proof=False)["x"]
    x, field = ring.gen(), ring.base_ring()
    tree = SubproductTree(ring, range(p)) if p <= degree + 2 else None
    for trial in range(RANDOM_TRIALS if p < 30 else 3):
        if tree:
            f = tree.combine(list(Permutations(range(p)).random_element()), newton=False)
            f += tree.product * ring.random_element(degree - p) if degree >= p else 0
        else:
            f = ring.random_element(degree) if trial else ring.random_element(1) ** degree + field.random_element()
        if f.degree() == degree and not local_fault(f, exponent):
            return f
    return ZZ.random_element(1, p) * x + field.random_element()


def random_permutation(ring: Any, degree: int) -> Any:
    r"""
    Return a random permutation polynomial of the given degree.

    EXAMPLES::

        sage: from sage_ringalg.permutation.criterion import fault, random_permutation
        sage: fault(random_permutation(Zmod(360)["x"], 7))
    """
    require("degree", degree + 1, "the polynomial")
    modulus = ring.base_ring().order()
    factors, f = prime_powers(modulus), ring.zero()
    for p, e in factors:
        rest = modulus // p**e
        local = ring([int(c) for c in random_local_permutation(p, e, degree).list()])
        lift = ring([p * ZZ.random_element(p ** (e - 1)) for _ in range(degree + 1)])
        if e > 1 and not (local + lift)[degree]:
            lift += p * ring.gen() ** degree
        f += (local + lift) * rest
    if f.degree() < degree:
        raise ValueError(f"found no permutation polynomial of degree {degree} modulo the squarefree {brief(modulus)}")
    return f
