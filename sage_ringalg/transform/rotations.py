r"""
The two families of transforms whose factor is `x`

For `N = r^l` or `2 r^l` the modulus is the cyclotomic polynomial `\Phi_N`. It divides `x^{N/2} + 1` or `x^N - 1`,
modulo which a multiplication by `x` is a rotation. Replacing `x` by `-x` takes the second family to the first.
"""

import numpy as np
from sage.all import ZZ
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.polynomial.polynomial_ring import PolynomialRing_generic

from sage_ringalg.arrays.fields import ArrayField
from sage_ringalg.kernels import _native
from sage_ringalg.support.primes import is_prime, perfect_power


def family_prime(length: int) -> int | None:
    r"""
    Return `r` if ``length`` is `r^l` or `2 r^l` for a prime `r`, and otherwise ``None``.

    EXAMPLES::

        sage: from sage_ringalg.transform.rotations import family_prime
        sage: [family_prime(N) for N in (1, 2, 8, 18, 12)]
        [None, 2, 2, 3, None]
    """
    root = perfect_power(length // 2 if length % 4 == 2 < length else length)[0]
    return root if is_prime(root) else None


def family_modulus(ring: PolynomialRing_generic, length: int) -> Polynomial:
    r"""
    Return `\Phi_N` for a length of either family.

    EXAMPLES::

        sage: from sage_ringalg.transform.rotations import family_modulus
        sage: family_modulus(ZZ["x"], 18), family_modulus(ZZ["x"], 8)
        (x^6 - x^3 + 1, x^4 + 1)
    """
    r = family_prime(length)
    assert r is not None
    sign = -1 if r > 2 and length % 2 == 0 else 1
    step = length // (r if sign > 0 else 2 * r)
    return ring({i * step: sign**i for i in range(r)})


def prime_power_transform(prime: ArrayField, digits: np.ndarray, radix: int) -> np.ndarray:
    r"""
    Transform an array of shape `(r^l, k, \deg \Phi)` over a prime field.

    EXAMPLES::

        sage: import numpy as np
        sage: from sage_ringalg.arrays.fields import array_field
        sage: from sage_ringalg.transform.rotations import prime_power_transform
        sage: prime_power_transform(array_field(GF(2)), np.array([[[0, 0]], [[1, 0]], [[0, 0]]], "u1"), 3).tolist()
        [[[1, 0]], [[0, 1]], [[1, 1]]]
    """
    length, inner, degree = digits.shape
    rows = np.zeros((1, length, inner, degree if radix == 2 else length), prime.dtype)
    rows[0, ..., :degree] = digits
    _native.rotation_transform(prime.p, rows, radix)
    rows = rows[0, np.arange(length).reshape([radix] * ZZ(length).exact_log(radix)).T.ravel()]
    if radix == 2:
        return rows
    blocks = rows.reshape(length, inner, radix, -1)
    return prime.combine("-", blocks[:, :, :-1], blocks[:, :, -1:]).reshape(digits.shape)


def rotation_transform(field: ArrayField, rows: np.ndarray, radix: int) -> np.ndarray:
    r"""
    Transform sequences with factor `x` modulo `\Phi_N`. The axes are the sequence, its term and the coefficient.

    EXAMPLES::

        sage: import numpy as np
        sage: from sage_ringalg.arrays.fields import array_field
        sage: from sage_ringalg.transform.rotations import rotation_transform
        sage: rows = np.zeros((1, 6, 2), "u1"); rows[0, 1, 0] = 1
        sage: rotation_transform(array_field(GF(5)), rows, 3)[0].tolist()
        [[1, 0], [0, 1], [4, 1], [4, 0], [0, 4], [1, 4]]
    """
    prime, (count, length, width) = field.prime_field(), rows.shape
    digits = field.digits(rows).transpose(1, 0, 3, 2).reshape(length, -1, width)
    if radix == 2 or length % 2:
        spectrum = prime_power_transform(prime, digits, radix)
    else:
        half, k = length // 2, np.arange(length)
        signs = np.resize(np.array([1, field.p - 1], prime.dtype), half)
        digits = prime.combine("*", digits, signs[:width])
        even = prime.combine("+", digits[:half], digits[half:])
        odd = prime.combine("*", prime.combine("-", digits[:half], digits[half:]), signs[:, None, None])
        spectrum = np.stack([prime_power_transform(prime, part, radix) for part in (even, odd)])[k % 2, k % half]
        spectrum = prime.combine("*", spectrum, signs[:width])
    return np.ascontiguousarray(field.from_digits(spectrum.reshape(length, count, -1, width).transpose(1, 0, 3, 2)))
