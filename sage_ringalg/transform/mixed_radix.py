r"""
The fast polynomial transform for any factor, in `O(N \log N)` ring operations
"""

import numpy as np
from sage.all import ZZ
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.polynomial.polynomial_ring import PolynomialRing_generic

from sage_ringalg.arrays.convolution.engine import convolve
from sage_ringalg.arrays.fields import array_field
from sage_ringalg.arrays.fourier import chirp_exponents

LARGEST_DIRECT_PRIME = 13
LONGEST_SPLIT = 128  # above it one compiled convolution beats the remaining levels


def coefficient_rows(polynomials: list[Polynomial], width: int) -> np.ndarray:
    r"""
    Return the codes of the coefficients, with a row for each polynomial.

    EXAMPLES::

        sage: from sage_ringalg.transform.mixed_radix import coefficient_rows
        sage: coefficient_rows([polygen(GF(5))], 3).tolist()
        [[0, 1, 0]]
    """
    field = array_field(polynomials[0].base_ring())
    return field.encode(c for f in polynomials for c in f.padded_list(width)).reshape(-1, width)


def row_polynomials(ring: PolynomialRing_generic, rows: np.ndarray) -> list[Polynomial]:
    r"""
    Undo :func:`coefficient_rows`.

    EXAMPLES::

        sage: import numpy as np
        sage: from sage_ringalg.transform.mixed_radix import row_polynomials
        sage: row_polynomials(GF(5)["x"], np.array([[0, 1, 0]]))
        [x]
    """
    return [ring(row) for row in array_field(ring.base_ring()).decode(rows).tolist()]


def by_convolution(sequence: list[Polynomial], powers: list[Polynomial], modulus: Polynomial) -> list[Polynomial]:
    r"""
    Transform by Bluestein's method, with one convolution in two dimensions.

    EXAMPLES::

        sage: from sage_ringalg.transform.mixed_radix import by_convolution
        sage: P.<x> = GF(2)[]
        sage: by_convolution([P(0), P(1), P(0)], [P(1), x, x + 1], x^2 + x + 1)
        [1, x, x + 1]
    """
    n, width = len(sequence), modulus.degree()
    exponents = chirp_exponents(n, 2 * n - 1)
    unchirp = [powers[-e] for e in exponents[:n].tolist()]
    signal = coefficient_rows([h * w % modulus for h, w in zip(sequence, unchirp)][::-1], width)
    product = convolve(array_field(modulus.base_ring()), [signal, coefficient_rows(powers, width)[exponents]], False)
    return [h * w % modulus for h, w in zip(row_polynomials(modulus.parent(), product[n - 1 : 2 * n - 1]), unchirp)]


def transform(sequence: list[Polynomial], powers: list[Polynomial], modulus: Polynomial) -> list[Polynomial]:
    r"""
    Return `\sum_n h_n F^{nk}` for each `k`, given the powers of `F`, by splitting off the least prime of `N`.

    EXAMPLES::

        sage: from sage_ringalg.transform.mixed_radix import transform
        sage: P.<x> = GF(3)[]
        sage: transform([P(0), P(1), P(0), P(0)], [P(1), x, P(-1), -x], x^2 + 1)
        [1, x, 2, 2*x]
    """
    n = len(sequence)
    if n == 1:
        return sequence
    radix = int(ZZ(n).trial_division())
    if radix > LARGEST_DIRECT_PRIME or n > LONGEST_SPLIT:
        return by_convolution(sequence, powers, modulus)
    first, *parts = (transform(sequence[j::radix], powers[::radix], modulus) for j in range(radix))
    m = n // radix
    return [
        sum((part[k % m] * powers[j * k % n] for j, part in enumerate(parts, 1)), first[k % m]) % modulus
        for k in range(n)
    ]
