r"""
The matrix of a rational system, converted only to the form that its solver needs
"""

from functools import cached_property

import numpy as np
from sage.all import ZZ
from sage.structure.element import Matrix, Vector
from scipy.sparse import issparse

from sage_ringalg.arrays.lifting import clearing
from sage_ringalg.arrays.lifting.dense import sage_matrix
from sage_ringalg.arrays.lifting.radix import compact
from sage_ringalg.arrays.lifting.sparse import IntegerMatrix, SparseIntegers
from sage_ringalg.arrays.tables import as_array, read_integers
from sage_ringalg.padic.rationals import read_rationals
from sage_ringalg.support.containers import is_galois_array, is_nested
from sage_ringalg.support.types import Opaque, Shape, Table


def read_scipy(A: Opaque) -> IntegerMatrix:
    r"""
    Return one of SciPy's sparse matrices of whole numbers.

    EXAMPLES::

        sage: from scipy.sparse import eye_array
        sage: from sage_ringalg.padic.operands import read_scipy
        sage: read_scipy(eye_array(2)).entries.tolist()
        [[1, 0], [0, 1]]
    """
    if A.ndim != 2:
        raise ValueError(f"expected a matrix, not the shape {A.shape}")
    A = A.tocoo(copy=True)
    A.sum_duplicates()
    sparse = SparseIntegers(A.shape, A.row.astype(np.intp), A.col.astype(np.intp), compact(read_integers(A.data)))
    return sparse if clearing.is_sparse(A.shape, A.nnz) else sparse.dense()


class Operand:
    r"""
    A user's rational matrix, as Sage's ``matrix``, or as ``integers`` once each row is multiplied by one of ``scales``.

    EXAMPLES::

        sage: from sage_ringalg.padic.operands import Operand
        sage: A = Operand([[1/2, 1/3]])
        sage: A.matrix, A.integers.entries.tolist(), A.scales
        ([1/2 1/3], [[3, 2]], [6])
    """

    def __init__(self, table: Table, square: bool = False) -> None:
        r"""
        Read the table, and check its shape.

        TESTS::

            sage: from sage_ringalg.padic.operands import Operand
            sage: Operand([[1, 2]], square=True)
            Traceback (most recent call last):
            ...
            ValueError: expected a square matrix, not the shape (1, 2)
        """
        given: Opaque = table
        if not isinstance(given, Matrix) and issparse(given):
            given = read_scipy(given)
        else:
            if not isinstance(given, (Matrix, Vector)) and is_nested(given):
                given = as_array(given)
            if (
                isinstance(given, np.ndarray)
                and given.ndim == 2
                and given.dtype.kind != "O"
                and not is_galois_array(given)
            ):
                given = clearing.integer_matrix(read_integers(given))
            else:
                given = read_rationals(given)
        self._given = given
        self.shape: Shape = given.dimensions() if isinstance(given, Matrix) else getattr(given, "shape", ())
        self.is_square = len(self.shape) == 2 and len(set(self.shape)) == 1
        if not (self.is_square if square else len(self.shape) == 2):
            shape = (len(given),) if isinstance(given, Vector) else self.shape
            raise ValueError(f"expected a {'square ' if square else ''}matrix, not the shape {shape}")

    @property
    def matrix(self) -> Matrix:
        r"""
        A dense matrix over `\ZZ` or `\QQ`.

        EXAMPLES::

            sage: from sage_ringalg.padic.operands import Operand
            sage: Operand([[1, 2]]).matrix
            [1 2]
        """
        given = self._given
        return given.dense_matrix() if isinstance(given, Matrix) else sage_matrix(given.dense().entries)

    @cached_property
    def is_whole(self) -> bool:
        r"""
        Whether all entries are integers.

        EXAMPLES::

            sage: from sage_ringalg.padic.operands import Operand
            sage: Operand([[1/2, 2]]).is_whole
            False
        """
        return not isinstance(self._given, Matrix) or self._given.base_ring() is ZZ or self._given.denominator() == 1

    @property
    def bits(self) -> int:
        r"""
        The bits of the largest numerator or denominator.

        EXAMPLES::

            sage: from sage_ringalg.padic.operands import Operand
            sage: Operand([[1/8, 2]]).bits
            4
        """
        return int(self.matrix.height() if isinstance(self._given, Matrix) else self._given.height).bit_length()

    @cached_property
    def _cleared(self) -> tuple[IntegerMatrix, list[int]]:
        r"""
        The integers and the scales.

        TESTS::

            sage: from sage_ringalg.padic.operands import Operand
            sage: Operand([[1, 2]])._cleared[1]
            [1]
        """
        return (
            clearing.clear_rows(self._given) if isinstance(self._given, Matrix) else (self._given, [1] * self.shape[0])
        )

    @property
    def integers(self) -> IntegerMatrix:
        r"""
        The matrix with each row multiplied by its denominator.

        EXAMPLES::

            sage: from sage_ringalg.padic.operands import Operand
            sage: Operand([[1/2, 2]]).integers.height
            4
        """
        return self._cleared[0]

    @property
    def scales(self) -> list[int]:
        r"""
        The denominators of the rows.

        EXAMPLES::

            sage: from sage_ringalg.padic.operands import Operand
            sage: Operand([[1/2, 2], [1, 1]]).scales
            [2, 1]
        """
        return self._cleared[1]
