r"""
Rational tables, to and from arrays of integers
"""

import numbers
from collections.abc import Iterable, Iterator
from fractions import Fraction
from itertools import islice
from math import lcm

import numpy as np
from gmpy2 import gcd, mpz
from sage.all import QQ, ZZ, Rational, matrix, vector
from sage.structure.element import Matrix, Vector, parent

from sage_ringalg.arrays.codes import object_array
from sage_ringalg.arrays.tables import as_array
from sage_ringalg.support.checks import described, integer
from sage_ringalg.support.containers import is_galois_array, is_nested, wants_array
from sage_ringalg.support.limits import require
from sage_ringalg.support.types import Scalar, Table


def read_rational(x: Scalar) -> Rational:
    r"""
    Return an exact rational number, or a whole float, as Sage's rational.

    EXAMPLES::

        sage: from sage_ringalg.padic.rationals import read_rational
        sage: read_rational(2.0)
        2
        sage: read_rational(0.1)
        Traceback (most recent call last):
        ...
        ValueError: an entry that is not an exact rational must be a whole number, not 0.100000000000000
    """
    if isinstance(x, Rational) or hasattr(parent(x), "from_digits"):
        return QQ(x)
    if isinstance(x, numbers.Rational) and not isinstance(x, numbers.Integral):
        return QQ((int(x.numerator), int(x.denominator)))
    try:
        return QQ(integer(x, "an entry that is not an exact rational"))
    except TypeError:
        raise TypeError(f"expected a rational number, not {described(x)}") from None


def read_rationals(table: Scalar | Table) -> Rational | Vector | Matrix:
    r"""
    Return a number, vector or matrix over `\QQ` or `\ZZ`.

    EXAMPLES::

        sage: from sage_ringalg.padic.rationals import read_rationals
        sage: read_rationals([1/2, 3])
        (1/2, 3)
    """
    if isinstance(table, (Vector, Matrix)) and table.base_ring() in (ZZ, QQ):
        return table
    if not is_nested(table):
        return read_rational(table)
    array = as_array(table)
    if is_galois_array(array):
        raise TypeError(f"expected rational numbers, not an array over {type(array).__name__}")
    if array.ndim not in (1, 2):
        raise ValueError(f"expected a vector or a matrix, not the shape {array.shape}")
    require("listing", array.size, "the matrix")
    entries = array.ravel().tolist() if array.dtype.kind in "iu" else list(map(read_rational, array.ravel().tolist()))
    return vector(QQ, entries) if array.ndim == 1 else matrix(QQ, *array.shape, entries)


def like_input(result: Vector | Matrix, *models: object) -> Table:
    r"""
    Return a Sage vector or matrix, as an array of objects if one of ``models`` is a NumPy array.

    EXAMPLES::

        sage: import numpy as np
        sage: from sage_ringalg.padic.rationals import like_input
        sage: like_input(vector([1/2]), np.ones(1))
        array([1/2], dtype=object)
    """
    if not is_nested(result) or not any(map(wants_array, models)):
        return result
    return object_array(result.list(), result.dimensions() if isinstance(result, Matrix) else -1)


def compact(integers: np.ndarray) -> np.ndarray:
    r"""
    Return an array of Python integers as ``int64`` if they fit with room to spare.

    EXAMPLES::

        sage: import numpy as np
        sage: from sage_ringalg.padic.rationals import compact
        sage: compact(np.array([1r], object)).dtype
        dtype('int64')
    """
    return integers.astype(np.int64) if height(integers) < 2**62 else integers


def height(integers: np.ndarray) -> int:
    r"""
    Return the largest absolute value of an array of integers.

    EXAMPLES::

        sage: import numpy as np
        sage: from sage_ringalg.padic.rationals import height
        sage: height(np.array([3, -4]))
        4
    """
    return max(int(integers.max(initial=0)), -int(integers.min(initial=0)))


def clear_rows(A: Matrix) -> tuple[np.ndarray, list[int]]:
    r"""
    Multiply each row of a rational matrix by its denominator. Return the integers and the multipliers.

    EXAMPLES::

        sage: from sage_ringalg.padic.rationals import clear_rows
        sage: clear_rows(matrix([[1/2, 1/3], [1, 2]]))
        (array([[3, 2],
                [1, 2]]), [6, 1])
    """
    require("listing", A.nrows() * A.ncols(), "the matrix")
    if A.base_ring() is ZZ or A.denominator() == 1:
        Z = A.change_ring(ZZ).dense_matrix()
        if Z.height() < 2**62:  # as text the entries come out several times faster than as objects
            return np.fromstring(Z._export_as_string(10), np.int64, sep=" ").reshape(A.dimensions()), [1] * A.nrows()
    entries = A.list()
    numerators = object_array((int(x.numerator()) for x in entries), A.dimensions())
    denominators = object_array((int(x.denominator()) for x in entries), A.dimensions())
    scales = [lcm(*row) for row in denominators.tolist()]
    return compact(numerators * (object_array(scales)[:, None] // denominators)), scales


class LowestTerms(Fraction):
    r"""
    A fraction whose parts are known to be coprime. Sage takes a ``Fraction`` at its word, and so computes no gcd.

    EXAMPLES::

        sage: from sage_ringalg.padic.rationals import LowestTerms
        sage: LowestTerms().rational(2r, 3r)
        2/3
    """

    __slots__ = ("denominator", "numerator")
    numerator: int
    denominator: int

    def rational(self, numerator: int, denominator: int) -> Rational:
        r"""
        Return Sage's rational.

        TESTS::

            sage: from sage_ringalg.padic.rationals import LowestTerms
            sage: LowestTerms().rational(-1r, 1r).parent()
            Rational Field
        """
        self.numerator, self.denominator = numerator, denominator
        return Rational(self)


def over_denominator(numerators: Iterable[int], denominator: int) -> Iterator[Rational]:
    r"""
    Yield each numerator over a common denominator.

    One gcd with the product of many numerators finds the small part of the denominator that can cancel at all.

    EXAMPLES::

        sage: from sage_ringalg.padic.rationals import over_denominator
        sage: list(over_denominator([0r, 2r, -5r, 7r], 70r))
        [0, 1/35, -1/14, 1/10]
    """
    build, modulus, zero, pending = LowestTerms().rational, mpz(denominator), QQ.zero(), iter(numerators)
    while batch := list(islice(pending, 64)):
        product, wide = mpz(1), list(map(mpz, batch))
        for numerator in filter(None, wide):
            product = product * numerator % modulus
        shared = gcd(product, modulus)
        for numerator, same in zip(batch, wide):
            if not numerator:
                yield zero
            elif shared == 1 or (factor := int(gcd(same, shared))) == 1:
                yield build(numerator, denominator)
            else:
                yield build(numerator // factor, denominator // factor)
