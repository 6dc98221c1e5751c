r"""
Cyclic convolution by polynomial transforms

Let the longest axis have length `2L`. Modulo `x^L + 1`, the variable `x` is a root of
unity of order `2L`, so every other axis has a transform that only rotates. What remains is the product
modulo `x^L - 1`, a problem half the size. The method is from Nussbaumer and Quandalle, *Computation of
convolutions and discrete Fourier transforms by polynomial transforms*.

It needs no root of unity in the field and no wider lanes, and so beats transforms modulo other primes on large arrays.
Only ``polynomial_transform_product`` is for other modules. The rest take the arrays out of the list that they are given,
so that each is freed as soon as it is used.
"""

from math import prod

import numpy as np

from sage_ringalg.arrays.convolution.engine import Geometry
from sage_ringalg.kernels import _native
from sage_ringalg.support.primes import is_prime
from sage_ringalg.support.types import Shape

FEWEST_ENTRIES, LARGEST_MODULUS = 2**19, 2**32  # between which this method is the quicker
LONGEST_LANE_PRODUCT = 2048  # beyond it the workspace of the kernel leaves the second-level cache


def longest_axis(shape: Shape) -> tuple[int, int, int, list[int], list[int]]:
    r"""
    Return the sizes before, along and after the last longest axis, the other lengths, and the next shape.

    EXAMPLES::

        sage: from sage_ringalg.arrays.convolution.nussbaumer import longest_axis
        sage: longest_axis((2, 8, 4))
        (2, 8, 4, [2, 4], [2, 4, 4])
    """
    axis = len(shape) - 1 - shape[::-1].index(max(shape))
    before, length, after = shape[:axis], shape[axis], shape[axis + 1 :]
    return prod(before), length, prod(after), [*before, *after], [*before, length // 2, *after]


def swap_axes(array: np.ndarray, outer: int, rows: int, columns: int) -> np.ndarray:
    r"""
    View ``array`` with the given shape, and exchange its last two axes, copying only if entries must move.

    EXAMPLES::

        sage: import numpy as np
        sage: from sage_ringalg.arrays.convolution.nussbaumer import swap_axes
        sage: swap_axes(np.arange(4, dtype="u1"), 1, 2, 2).tolist()
        [[[0, 2], [1, 3]]]
    """
    if rows == 1 or columns == 1:
        return array.reshape(outer, columns, rows)
    return _native.transpose(array.reshape(outer, rows, columns))


def transform_axes(p: int, rows: np.ndarray, lengths: list[int], inverse: bool = False) -> np.ndarray:
    r"""
    Transform in place an array of shape ``lengths`` whose entries are the polynomials in ``rows``.

    EXAMPLES::

        sage: import numpy as np
        sage: from sage_ringalg.arrays.convolution.nussbaumer import transform_axes
        sage: transform_axes(7, np.array([[1], [2], [3], [4]], "u1"), [2, 2]).tolist()
        [[3], [5], [3], [0]]
    """
    outer, n = 1, rows.shape[-1]
    for length in lengths:
        if length > 1:
            _native.rotation_transform(p, rows.reshape(outer, length, -1, n), 2, inverse)
        outer *= length
    return rows.reshape(-1, n)


def negacyclic_products(p: int, operands: list[np.ndarray], scale: int) -> np.ndarray:
    r"""
    Return ``scale`` times the products of the rows of two arrays modulo `x^n + 1`.

    The kernel gives each row a lane. Rows that are too long or too few for that are first cut into `m`
    polynomials in `z = x^m`, whose product is again a polynomial transform.

    EXAMPLES::

        sage: import numpy as np
        sage: from sage_ringalg.arrays.convolution.nussbaumer import negacyclic_products
        sage: a = np.zeros((1, 4096), "u1"); a[0, 2048] = 1
        sage: negacyclic_products(7, [a, a.copy()], 2)[0, :2].tolist()
        [5, 0]
    """
    (rows, n), dtype = operands[0].shape, operands[0].dtype
    if n <= LONGEST_LANE_PRODUCT and (n <= 128 or rows * dtype.itemsize >= 16):
        other, result = operands.pop(), operands.pop()
        _native.negacyclic_products(p, result, other, scale)
        return result
    m = 1 << (n.bit_length() - 1) // 2
    r, pieces = n // m, []
    while operands:
        pieces.append(_native.empty((rows, 2 * m, 1, r), dtype))
        pieces[-1][:, :m, 0], pieces[-1][:, m:] = swap_axes(operands.pop(), rows, r, m), 0
        _native.rotation_transform(p, pieces[-1], 2)
        pieces[-1] = pieces[-1].reshape(-1, r)
    product = negacyclic_products(p, pieces, scale * pow(2 * m, -1, p) % p).reshape(rows, 2 * m, 1, r)
    _native.rotation_transform(p, product, 2, True)
    # x^m = z carries the upper m pieces into the lower ones, one place further on.
    halves = swap_axes(product, 2 * rows, m, r).reshape(rows, 2, n)
    del product
    wrapped = halves[:, 1, n - m :]
    carried = np.concatenate([np.where(wrapped, dtype.type(p) - wrapped, wrapped), halves[:, 1, : n - m]], axis=1)
    return _native.Field(p).combine("+", np.ascontiguousarray(halves[:, 0]), carried)


def radix_two_product(p: int, operands: list[np.ndarray], scale: int = 1) -> np.ndarray:
    r"""
    Return ``scale`` times the cyclic convolution modulo an odd prime, for lengths that are powers of 2.

    EXAMPLES::

        sage: import numpy as np
        sage: from sage_ringalg.arrays.convolution.nussbaumer import radix_two_product
        sage: radix_two_product(7, [np.array([[1, 2], [3, 4]], "u1"), np.array([[0, 0], [0, 1]], "u1")]).tolist()
        [[4, 3], [2, 1]]
    """
    shape, dtype = operands[0].shape, operands[0].dtype
    if operands[0].size == 1:
        return np.full(shape, scale * operands.pop().item() * operands.pop().item() % p, dtype)
    before, length, after, others, smaller = longest_axis(shape)
    half, scale = length // 2, scale * (p + 1) // 2 % p
    cyclic, negacyclic = [], []
    while operands:
        cyclic.append(_native.empty(smaller, dtype))
        negacyclic.append(_native.empty(smaller, dtype))
        _native.fold(p, operands.pop().reshape(before, -1), cyclic[-1], negacyclic[-1])
        negacyclic[-1] = transform_axes(p, swap_axes(negacyclic[-1], before, half, after), others)
    minus = negacyclic_products(p, negacyclic, scale * pow(before * after, -1, p) % p)
    minus = swap_axes(transform_axes(p, minus, others, True), before, after, half)
    plus, whole = radix_two_product(p, cyclic, scale), _native.empty(shape, dtype)
    _native.fold(p, whole.reshape(before, -1), plus, minus, True)
    return whole


def suits(modulus: int, geometry: Geometry) -> bool:
    r"""
    Return whether this method can do a convolution, and sooner than number-theoretic transforms.

    EXAMPLES::

        sage: from sage_ringalg.arrays.convolution.engine import geometry_of
        sage: from sage_ringalg.arrays.convolution.nussbaumer import suits
        sage: [suits(p, geometry_of((1024, 1024), (1024, 1024), "cyclic", (0, 1))) for p in (65521, 65537)]
        [True, False]
    """
    lengths = [axis.length for axis in geometry if axis and axis.sign == 1 and axis.first == axis.second]
    if len(lengths) < len(geometry) or any(length & (length - 1) for length in lengths):
        return False
    if prod(lengths) < FEWEST_ENTRIES or max(lengths) > 2 * LONGEST_LANE_PRODUCT or len(lengths) > 2:
        return False
    return 2 < modulus < LARGEST_MODULUS and (modulus - 1) % max(lengths) != 0 and is_prime(modulus)


def polynomial_transform_product(p: int, a: np.ndarray, b: np.ndarray, shape: Shape) -> np.ndarray:
    r"""
    Return the cyclic convolution of two contiguous arrays of the given shape, which stay as they are.

    EXAMPLES::

        sage: import numpy as np
        sage: from sage_ringalg.arrays.convolution.nussbaumer import polynomial_transform_product
        sage: polynomial_transform_product(7, np.array([1, 2], "u1"), np.array([0, 1], "u1"), (2,)).tolist()
        [2, 1]
    """
    return radix_two_product(p, [a.reshape(shape), b.reshape(shape)])
