r"""
The `p`-adic digits of the solution of `AX = B`

With `C = A^{-1} \bmod m`, the next digit is `x = C r \bmod m` and the next residual is `(r - Ax)/m`. Digits lie between
`-m/2` and `m/2`, so the residual becomes zero exactly when an integer solution is complete, whatever its signs.
"""

from collections.abc import Iterator
from itertools import count
from math import isqrt

import numpy as np
from gmpy2 import mpz
from sage.all import ZZ, matrix
from sage.structure.element import Matrix

from sage_ringalg.arrays.codes import object_array
from sage_ringalg.arrays.elimination import reduce_rows
from sage_ringalg.arrays.fields import array_field
from sage_ringalg.kernels import _native
from sage_ringalg.padic.rationals import height
from sage_ringalg.support.primes import prime_field

EXACT = 2**52  # doubles add and multiply integers exactly below twice this
CHUNK = 2**17  # limbs converted at a time
RUN = 128  # digits converted by one product; longer numbers are assembled from such runs


def digit_planes(integers: np.ndarray, modulus: int) -> list[np.ndarray]:
    r"""
    Return the balanced digits of an array of integers, lowest first, as doubles.

    EXAMPLES::

        sage: import numpy as np
        sage: from sage_ringalg.padic.lifting import digit_planes
        sage: [plane.tolist() for plane in digit_planes(np.array([23, -4]), 5r)]
        [[-2.0, 1.0], [0.0, -1.0], [1.0, 0.0]]
    """
    planes, half = [], modulus // 2
    while integers.any():
        shifted = integers + half
        integers = shifted // modulus
        planes.append((shifted - integers * modulus - half).astype(np.float64))
    return planes


def largest_modulus(A: np.ndarray) -> int:
    r"""
    Return a bound on the modulus for which every sum in a step is exact in doubles.

    EXAMPLES::

        sage: import numpy as np
        sage: from sage_ringalg.padic.lifting import largest_modulus
        sage: largest_modulus(np.eye(500, dtype=int))
        6002399
    """
    planes = 1 if height(A) < 2**20 else height(A).bit_length() // 10 + 2
    return min(2**24, isqrt(4 * EXACT // (len(A) * planes)))


def invert_modulo(A: np.ndarray, p: int) -> tuple[np.ndarray, np.ndarray]:
    r"""
    Return the pivot column of each row of `A` modulo `p`, or -1, and the inverse if every row has one.

    EXAMPLES::

        sage: import numpy as np
        sage: from sage_ringalg.padic.lifting import invert_modulo
        sage: [part.tolist() for part in invert_modulo(np.array([[0, 2], [1, 0]]), 5r)]
        [[1, 0], [[0, 1], [3, 0]]]
    """
    field = array_field(prime_field(p))
    residues = ((A if p < 2**62 else A.astype(object)) % p).astype(field.dtype)
    pivots, reduced = reduce_rows(field, residues, np.eye(len(A), dtype=np.uint8).astype(field.dtype))
    return pivots, reduced[np.argsort(pivots)]


class FloatLifting:
    r"""
    Lifting with BLAS products. A matrix with large entries is cut into planes of digits, stacked for one product.

    INPUT:

    - ``A``, ``inverse`` -- an integer matrix and its inverse modulo ``p``, at most :func:`largest_modulus`

    EXAMPLES::

        sage: import numpy as np
        sage: from sage_ringalg.padic.lifting import FloatLifting
        sage: FloatLifting(np.array([[3]]), np.array([[2]]), 5r).modulus == 5^10
        True
    """

    def __init__(self, A: np.ndarray, inverse: np.ndarray, p: int) -> None:
        r"""
        Raise a small prime to the largest power that fits, by Newton's iteration on the inverse.

        TESTS::

            sage: import numpy as np
            sage: from sage_ringalg.padic.lifting import FloatLifting
            sage: int(FloatLifting(np.array([[3]]), np.array([[2]]), 5r).inverse[0, 0]) * 3 % 5^10
            1
        """
        self.modulus = m = p ** int(ZZ(largest_modulus(A)).exact_log(p))
        planes = [A.astype(np.float64)] if height(A) <= m // 2 else digit_planes(A, m)
        self.stack, self.inverse = np.concatenate(planes), self.centre(inverse.astype(np.float64))
        while p < m:
            error = self.centre(np.eye(len(A)) - planes[0] @ self.inverse)
            self.inverse, p = self.centre(self.inverse + self.inverse @ error), p * p

    def centre(self, x: np.ndarray) -> np.ndarray:
        r"""
        Return the balanced residues, in a new array.

        EXAMPLES::

            sage: import numpy as np
            sage: from sage_ringalg.padic.lifting import FloatLifting
            sage: FloatLifting(np.array([[3]]), np.array([[2]]), 5r).centre(np.array([5^10 - 1], float))
            array([-1.])
        """
        multiples = np.rint(x * (1 / self.modulus))
        multiples *= -self.modulus
        multiples += x
        return multiples

    def digits(self, B: np.ndarray, scale: int = 1) -> Iterator[tuple[np.ndarray, np.ndarray | None]]:
        r"""
        Yield each digit of the solution for ``scale`` times `B`, and which columns are then complete.

        EXAMPLES::

            sage: import numpy as np
            sage: from sage_ringalg.padic.lifting import FloatLifting
            sage: next(FloatLifting(np.array([[3]]), np.array([[2]]), 5r).digits(np.array([[-6]])))
            (array([[-2.]]), array([ True]))
        """
        m, (n, k) = self.modulus, B.shape
        if height(B) * m < 2**44:  # the digits of the scale times B are small enough to add as they are
            planes, factor = digit_planes(object_array([scale]), m), B.astype(np.float64)
        else:
            planes, factor = digit_planes(B.astype(object) * scale, m), np.ones(1)
        depth = len(self.stack) // n
        window = np.zeros((depth, n, k))  # the residual, as digits that are not yet carried
        for step in count():
            if step < len(planes):
                window[0] += planes[step] * factor
            digit = self.centre(self.inverse @ self.centre(window[0]))
            window -= (self.stack @ digit).reshape(depth, n, k)
            window[0] /= m
            if depth > 1:
                window[0] += window[1]
                window[1:-1], window[-1] = window[2:], 0
            yield digit, np.logical_not(window.any(axis=(0, 1))) if step + 1 >= len(planes) else None

    def assemble(self, digits: list[np.ndarray]) -> list[int]:
        r"""
        Return the integers with the given digits, as a flat list.

        A product with the limbs of the powers of the modulus converts the base.

        EXAMPLES::

            sage: import numpy as np
            sage: from sage_ringalg.padic.lifting import FloatLifting
            sage: FloatLifting(np.array([[3]]), np.array([[2]]), 5r).assemble([np.array([1., 2.]), np.array([-1., 0.])])
            [-9765624, 2]
        """
        if len(digits) > RUN:
            half = len(digits) // 2
            shift = mpz(self.modulus) ** half
            return [int(a + b * shift) for a, b in zip(self.assemble(digits[:half]), self.assemble(digits[half:]))]
        size = 2 * ((self.modulus ** len(digits)).bit_length() // 16 + 2)
        powers = b"".join((self.modulus**i).to_bytes(size, "little") for i in range(len(digits)))
        limbs = np.frombuffer(powers, np.uint16).reshape(len(digits), -1).astype(np.float64)
        flat, integers, step = [digit.ravel() for digit in digits], [], max(1, CHUNK // size)
        for start in range(0, len(flat[0]), step):
            signs, rows = _native.carry_limbs(np.array([digit[start : start + step] for digit in flat]).T @ limbs)
            magnitudes = (int.from_bytes(row, "little") for row in rows.view(f"V{size}").ravel().tolist())
            integers += [-x if negative else x for x, negative in zip(magnitudes, signs.tolist())]
        return integers


class IntegerLifting:
    r"""
    Lifting with Sage's integer matrices, for a prime too large for doubles or for few and very long entries.

    EXAMPLES::

        sage: import numpy as np
        sage: from sage_ringalg.padic.lifting import IntegerLifting
        sage: IntegerLifting(np.array([[3]]), np.array([[2]]), 5r).modulus == 5^32
        True
    """

    def __init__(self, A: np.ndarray, inverse: np.ndarray, p: int) -> None:
        r"""
        Square the modulus until it is as long as the entries.

        TESTS::

            sage: import numpy as np
            sage: from sage_ringalg.padic.lifting import IntegerLifting
            sage: IntegerLifting(np.array([[3]]), np.array([[2]]), 5r).inverse[0, 0] * 3 % 5^32
            1
        """
        self.matrix, self.inverse, self.modulus = matrix(ZZ, A.tolist()), matrix(ZZ, inverse.tolist()), p
        while self.modulus < max(2**60, height(A)):
            self.modulus **= 2
            self.inverse = self.centre(self.inverse * self.centre(2 - self.matrix * self.inverse))

    def centre(self, x: Matrix) -> Matrix:
        r"""
        Return the balanced residues.

        EXAMPLES::

            sage: import numpy as np
            sage: from sage_ringalg.padic.lifting import IntegerLifting
            sage: IntegerLifting(np.array([[3]]), np.array([[2]]), 5r).centre(matrix([[5^32 - 1]]))
            [-1]
        """
        m = ZZ(self.modulus)
        return x.parent()([(entry + m // 2) % m - m // 2 for entry in x.list()])

    def digits(self, B: np.ndarray, scale: int = 1) -> Iterator[tuple[Matrix, np.ndarray | None]]:
        r"""
        Yield each digit of the solution for ``scale`` times `B`, and which columns are then complete.

        EXAMPLES::

            sage: import numpy as np
            sage: from sage_ringalg.padic.lifting import IntegerLifting
            sage: next(IntegerLifting(np.array([[3]]), np.array([[2]]), 5r).digits(np.array([[-6]])))
            ([-2], array([ True]))
        """
        residual, m = matrix(ZZ, B.tolist()) * ZZ(scale), ZZ(self.modulus)
        while True:
            digit = self.centre(self.inverse * self.centre(residual))
            residual = residual.parent()([entry // m for entry in (residual - self.matrix * digit).list()])
            yield digit, np.array([not column for column in residual.columns()])

    def assemble(self, digits: list[Matrix]) -> list[int]:
        r"""
        Return the integers with the given digits, as a flat list.

        EXAMPLES::

            sage: import numpy as np
            sage: from sage_ringalg.padic.lifting import IntegerLifting
            sage: IntegerLifting(np.array([[3]]), np.array([[2]]), 5r).assemble([matrix([[1]]), matrix([[1]])]) == [5^32 + 1]
            True
        """
        shift = ZZ(self.modulus)
        while len(digits) > 1:
            digits = [a + b * shift for a, b in zip(digits[::2], digits[1::2])] + digits[len(digits) // 2 * 2 :]
            shift *= shift
        return [int(entry) for entry in digits[0].list()]


def lifting(A: np.ndarray, inverse: np.ndarray, p: int) -> FloatLifting | IntegerLifting:
    r"""
    Return the faster way to lift, given the inverse of `A` modulo `p`.

    EXAMPLES::

        sage: import numpy as np
        sage: from sage_ringalg.padic.lifting import lifting
        sage: type(lifting(np.array([[1]]), np.array([[1]]), 2^61 - 1)).__name__
        'IntegerLifting'
    """
    bound = largest_modulus(A)
    long_entries = height(A).bit_length() > min(100 * len(A) + 100, 4000)
    return (IntegerLifting if p > bound or long_entries else FloatLifting)(A, inverse, int(p))
