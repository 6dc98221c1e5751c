r"""
Exact cyclic convolution over finite fields
"""

from sage.rings.finite_rings.finite_field_base import FiniteField

from sage_ringalg.arrays.convolution.engine import convolve
from sage_ringalg.arrays.fields import array_field
from sage_ringalg.arrays.tables import as_array, common_field, read_table, write_table
from sage_ringalg.support.checks import finite_field
from sage_ringalg.support.types import Table


def cyclic_convolution(a: Table, b: Table, field: FiniteField | None = None) -> Table:
    r"""
    Return `c_k = \sum_j a_j b_{k-j}`, with indices modulo the shape, in any number of dimensions.

    The field needs no roots of unity, and its characteristic may divide a length. Powers of 2 are the fastest
    lengths, and powers of 3 in characteristic 2.

    INPUT:

    - ``a``, ``b`` -- nested lists, Sage vectors or matrices, or NumPy arrays, of one shape
    - ``field`` -- a finite field (default: that of the entries)

    OUTPUT: a NumPy array of the narrowest unsigned type if an operand is an array; else a vector or matrix
    if an operand is one; else nested lists

    EXAMPLES::

        sage: import numpy as np
        sage: from sage_ringalg import cyclic_convolution
        sage: cyclic_convolution(matrix(GF(7), [[1, 2], [3, 4]]), matrix(GF(7), [[1, 1], [0, 1]]))
        [0 6]
        [2 1]
        sage: cyclic_convolution(np.array([1, 2, 3]), np.array([0, 1, 1]), field=GF(4))
        array([1, 2, 3], dtype=uint8)

    TESTS::

        sage: cyclic_convolution([1, 2], [[1, 2]], GF(7))
        Traceback (most recent call last):
        ...
        ValueError: the shapes (2,) and (1, 2) differ
    """
    tables = as_array(a), as_array(b)
    if tables[0].shape != tables[1].shape:
        raise ValueError(f"the shapes {tables[0].shape} and {tables[1].shape} differ")
    if not tables[0].size or not tables[0].ndim:
        raise ValueError(f"the tables need an axis and an entry, unlike the shape {tables[0].shape}")
    arrays = array_field(common_field(*tables) if field is None else finite_field(field))
    return write_table(arrays, convolve(arrays, [read_table(arrays, table) for table in tables]), a, b)
