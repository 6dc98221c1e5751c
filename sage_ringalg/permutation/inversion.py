r"""
Inverses of least degree, for permutation polynomials of any degree

Modulo each part of `N`, Newton's method gives the first values of the inverse, and their finite differences give
its coefficients in the basis of falling factorials. Reducing those gives the least degree.
"""

from math import gcd

import numpy as np
from gmpy2 import invert
from sage.rings.polynomial.polynomial_element import Polynomial

from sage_ringalg.permutation.null_polynomials import fit_falling_basis, glue, kempner_numbers
from sage_ringalg.permutation.residues import residue_type, values_at
from sage_ringalg.support.checks import brief
from sage_ringalg.support.factoring import coprime_part, evident_factor, small_factors
from sage_ringalg.support.limits import limits, require


def nilpotent_bound(coefficients: list[int], modulus: int) -> int:
    r"""
    Bound the degree of the inverse of a polynomial whose nonlinear coefficients are nilpotent.

    If `t` such coefficients always multiply to zero, the reverted series stops at degree `(t-1)(d-1) + 1`.

    EXAMPLES::

        sage: from sage_ringalg.permutation.inversion import nilpotent_bound
        sage: nilpotent_bound([0, 1, 0, 101], 101^3)
        5
    """
    degree = max(k for k, c in enumerate(coefficients) if c % modulus)
    content, bound = gcd(modulus, *coefficients[2:]), 1
    while (modulus := modulus // gcd(modulus, content)) > 1:
        bound += degree - 1
    return bound


def lift_preimages(coefficients: list[int], guesses: np.ndarray, modulus: int) -> np.ndarray:
    r"""
    Return the preimages of `0, 1, \ldots`, given them modulo every prime of the modulus.

    EXAMPLES::

        sage: import numpy as np
        sage: from sage_ringalg.permutation.inversion import lift_preimages
        sage: lift_preimages([0, 1, 2], np.array([0, 1, 0]), 16).tolist()
        [0, 15, 10]
    """
    modulus, derivative = int(modulus), [k * c for k, c in enumerate(coefficients)][1:]
    points: np.ndarray = guesses.astype(residue_type(modulus))
    targets = np.arange(len(points)).astype(points.dtype)
    while (errors := (targets + modulus - values_at(coefficients, points, modulus)) % modulus).any():
        slopes = np.array(
            [int(invert(s, modulus)) for s in values_at(derivative, points, modulus).tolist()], points.dtype
        )
        points = (points + errors * slopes) % modulus
    return points


def least_inverse(f: Polynomial) -> Polynomial:
    r"""
    Return the canonical inverse of a permutation polynomial.

    EXAMPLES::

        sage: from sage_ringalg.permutation.inversion import least_inverse
        sage: least_inverse(polygen(Zmod(11))^3)
        x^7
    """
    coefficients = [int(c) for c in f.list()]
    content = gcd(*coefficients[2:])
    small, large = small_factors(f.base_ring().order(), limits.degree)
    if (curved := coprime_part(large, content)) > 1:
        prime = evident_factor(curved)
        require("degree", prime, f"the inverse of a polynomial that is not linear modulo {brief(prime)}")
    plans = [(large, 0, nilpotent_bound(coefficients, large) + 1)] if large > 1 else []
    for p, e in small:
        count = kempner_numbers(p, e)[-1]
        if content % p:
            plans.append((p**e, p, count))
        else:
            plans.append((p**e, 0, min(count, nilpotent_bound(coefficients, p**e) + 1)))
    require("degree", max(count for *_, count in plans), "the inverse")
    parts = []
    for part, p, count in plans:
        if p:
            guesses = np.resize(np.argsort(values_at(coefficients, np.arange(p), p)), count)
        else:
            guesses = (np.arange(count).astype(object) - coefficients[0]) * pow(coefficients[1], -1, part) % part
        fitted = fit_falling_basis(lift_preimages(coefficients, guesses, part), part)
        assert fitted is not None, "the inverse of a permutation polynomial is a polynomial"
        parts.append((part, fitted))
    return glue(f.parent(), parts)
