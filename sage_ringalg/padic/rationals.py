r"""
Rational tables, to and from arrays of integers
"""

import numbers

from sage.all import QQ, ZZ, Rational, matrix, vector
from sage.structure.element import Matrix, Vector, parent

from sage_ringalg.arrays.tables import as_array
from sage_ringalg.support.checks import described, integer
from sage_ringalg.support.containers import is_galois_array, is_nested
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
