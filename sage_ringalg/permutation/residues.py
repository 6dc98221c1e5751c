r"""
Fast arithmetic for polynomials modulo `N` and their values
"""

from collections.abc import Sequence

import numpy as np
from sage.all import PolynomialRing
from sage.rings.polynomial.polynomial_ring import PolynomialRing_generic

BLOCK = 2**15  # points that stay in the cache through Horner's rule


def stock_ring(ring: PolynomialRing_generic) -> PolynomialRing_generic:
    r"""
    Return Sage's own polynomial ring over the same base, which has fast products for large moduli too.

    EXAMPLES::

        sage: from sage_ringalg import ZmodPolynomialRing
        sage: from sage_ringalg.permutation.residues import stock_ring
        sage: stock_ring(ZmodPolynomialRing(2^64))
        Univariate Polynomial Ring in x over Ring of integers modulo 18446744073709551616 (using NTL)
    """
    return PolynomialRing(ring.base_ring(), ring.variable_name())


def residue_type(modulus: int) -> type:
    r"""
    Return a NumPy type that holds `ab + c` for any residues.

    EXAMPLES::

        sage: from sage_ringalg.permutation.residues import residue_type
        sage: residue_type(2^32).__name__, residue_type(2^32 + 1).__name__
        ('uint64', 'object')
    """
    return np.uint64 if modulus <= 2**32 else object


def values_at(coefficients: Sequence[int], points: np.ndarray, modulus: int) -> np.ndarray:
    r"""
    Return the values of a polynomial at residues.

    EXAMPLES::

        sage: import numpy as np
        sage: from sage_ringalg.permutation.residues import values_at
        sage: values_at([0, 3, 10], np.arange(4), 40).tolist()
        [0, 13, 6, 19]
    """
    modulus = int(modulus)
    dtype, reduced = residue_type(modulus), [int(c) % modulus for c in reversed(coefficients)]
    values: np.ndarray = np.zeros(len(points), dtype)
    for start in range(0, len(points), BLOCK):
        x: np.ndarray = points[start : start + BLOCK].astype(dtype)
        y = values[start : start + BLOCK]
        for c in reduced:
            y *= x
            y += c
            y -= y // modulus * modulus  # NumPy vectorises division by a constant, but not the remainder
    return values


def differences_at_zero(values: np.ndarray, modulus: int) -> list[int]:
    r"""
    Return `\Delta^k f(0)` for each `k`, given `f(0), f(1), \ldots`.

    EXAMPLES::

        sage: import numpy as np
        sage: from sage_ringalg.permutation.residues import differences_at_zero
        sage: differences_at_zero(np.array([0, 1, 4, 1]), 8)
        [0, 1, 2, 0]
    """
    modulus, differences = int(modulus), []
    row = values.astype(np.int64 if modulus <= 2**32 else object)
    while len(row):
        differences.append(int(row[0]) % modulus)
        row = row[1:] - row[:-1]
        if len(differences) % 30 == 0:  # each step adds one bit
            row %= modulus
    return differences
