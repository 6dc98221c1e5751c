r"""
Linear systems over polynomial and Laurent rings

EXAMPLES::

    sage: from sage_ringalg import polynomial_kernel, polynomial_solve
    sage: P.<x, y> = QQ[]
    sage: A = matrix([[x, 1 - x*y]])
    sage: polynomial_solve(A, [1]), polynomial_kernel(A)
    ((y, 1), [x*y - 1       x])
"""

from numbers import Integral, Rational

from sage.all import QQ, ZZ, identity_matrix, matrix
from sage.rings.fraction_field import FractionField_generic
from sage.structure.element import Matrix, RingElement, Vector, coercion_model

from sage_ringalg.arrays.tables import as_array, like_input
from sage_ringalg.convolutional.algebra import inversion, laurent, modules
from sage_ringalg.convolutional.algebra.matrix_fractions import check_ring, in_least_ring, matrix_fraction
from sage_ringalg.support.checks import brief, integer
from sage_ringalg.support.limits import require
from sage_ringalg.support.singular import with_global_order
from sage_ringalg.support.threads import require_arithmetic
from sage_ringalg.support.types import Table


def read_number(entry: object) -> RingElement:
    r"""
    Return a number that is not Sage's as an exact one.

    EXAMPLES::

        sage: from fractions import Fraction
        sage: from sage_ringalg.convolutional.algebra.systems import read_number
        sage: read_number(Fraction(1r, 2r)), read_number(3.0r)
        (1/2, 3)
    """
    if isinstance(entry, Rational) and not isinstance(entry, Integral):
        return QQ((int(entry.numerator), int(entry.denominator)))
    return ZZ(integer(entry, "an entry that is no polynomial"))


def read_matrix(table: Table, name: str, may_be_column: bool = False) -> tuple[Matrix, bool]:
    r"""
    Return a table as a dense matrix, and whether it was a vector, which becomes a column.

    EXAMPLES::

        sage: from sage_ringalg.convolutional.algebra.systems import read_matrix
        sage: read_matrix([1/polygen(QQ)], "b", True)
        ([x^-1], True)
    """
    if isinstance(table, Matrix):
        require("listing", table.nrows() * table.ncols(), "the matrix")
        given, is_column = table.dense_matrix(), False
    elif isinstance(table, Vector) and may_be_column:
        given, is_column = table.column().dense_matrix(), True
    else:
        array = as_array(table)
        is_column = may_be_column and array.ndim == 1
        if array.ndim != 2 and not is_column:
            raise ValueError(f"{name} must be a {'vector or a ' * may_be_column}matrix, not the shape {array.shape}")
        entries = [x if isinstance(x, RingElement) else read_number(x) for x in array.ravel().tolist()]
        given = matrix(len(array), 1 if is_column else array.shape[1], entries)
    require_arithmetic(given.base_ring().base_ring())
    given = in_least_ring(given)
    if isinstance(given.base_ring(), FractionField_generic):
        raise TypeError(f"{name} must hold polynomials or Laurent polynomials; multiply it by its denominator")
    return given, is_column


def polynomial_solve(A: Table, b: Table) -> Table:
    r"""
    Return a solution of `Ax = b` over a ring of polynomials or Laurent polynomials. If there is none, raise ``ValueError``.

    Every other solution differs from it by a combination of the rows of :func:`polynomial_kernel`. Over a Laurent ring
    the solution comes from the first box of exponents that holds one, so its support is small, if not always the least.

    INPUT:

    - ``A`` -- a matrix of any shape and rank, in any number of variables, over a finite field or `\QQ`
    - ``b`` -- a vector, or a matrix of several right sides. If it has negative powers, so may the solution.

    OUTPUT: a vector or matrix over the common ring, or an array of objects if an argument is a NumPy array

    ALGORITHM:

    With a bound on its exponents the solution satisfies a linear system over the field. Growing bounds are tried first:
    by elimination over a finite field, and by `p`-adic lifting over `\QQ`. Singular decides what they leave open,
    and gets small polynomial systems at once. Every result is multiplied out as a check.

    EXAMPLES::

        sage: from sage_ringalg import polynomial_solve
        sage: P.<x, y> = GF(5)[]
        sage: polynomial_solve([[x, y], [1, 1]], [x^2 + y^2, x + y])
        (x, y)
        sage: polynomial_solve([[x, y]], [1])
        Traceback (most recent call last):
        ...
        ValueError: the system has no solution over Multivariate Polynomial Ring in x, y over Finite Field of size 5

    Monomials are units in a Laurent ring::

        sage: L.<x, y> = LaurentPolynomialRing(GF(5))
        sage: polynomial_solve([[x, y]], [1])
        (x^-1, 0)

    .. SEEALSO:: :func:`polynomial_kernel`, :meth:`ConvolutionalEncoder.right_inverse`
    """
    (left, _), (right, is_column) = read_matrix(A, "A"), read_matrix(b, "b", may_be_column=True)
    if right.nrows() != left.nrows():
        raise ValueError(f"the right side must have {left.nrows()} rows, like the matrix, not {right.nrows()}")
    try:
        ring = coercion_model.common_parent(left.base_ring(), right.base_ring())
    except TypeError:
        raise TypeError(f"no ring holds both {brief(left.base_ring())} and {brief(right.base_ring())}") from None
    check_ring(ring)
    found = inversion.solve(with_global_order(left.change_ring(ring)), with_global_order(right.change_ring(ring)))
    if isinstance(found, inversion.Unsolvable):
        where = f"at the point ({', '.join(map(str, found.point))}), and so none " if found.point else ""
        raise ValueError(f"the system has no solution {where}over {ring}")
    solution = found.change_ring(ring).__copy__()
    return like_input(solution.column(0) if is_column else solution, A, b)


def polynomial_kernel(A: Table) -> Table:
    r"""
    Return a matrix whose rows generate all `x` with `Ax = 0`, over a ring of polynomials or Laurent polynomials.

    In one variable the rows are a basis. In several the kernel need not have one, and they may be dependent.

    INPUT:

    - ``A`` -- a matrix as for :func:`polynomial_solve`

    OUTPUT: a matrix over the ring of ``A``, or an array of objects if ``A`` is a NumPy array

    ALGORITHM:

    Sage's minimal kernel basis in one variable. In several, the columns of `1 - HA` if `A` is large and a window has a
    right inverse `H`, and else Singular's syzygies. The rows are multiplied by `A` as a check.

    EXAMPLES::

        sage: from sage_ringalg import polynomial_kernel
        sage: P.<x, y, z> = GF(2)[]
        sage: sorted(polynomial_kernel([[x, y, z]]))
        [(0, z, y), (z, 0, x), (y, x, 0)]

    .. SEEALSO:: :func:`polynomial_solve`
    """
    given, _ = read_matrix(A, "A")
    ring = given.base_ring()
    check_ring(ring)
    if given.is_zero():
        return like_input(identity_matrix(ring, given.ncols()), A)
    G, found = matrix_fraction(given).numerator, None
    if ring.ngens() > 1 and G.nrows() < G.ncols() and not inversion.is_small(G):
        found = inversion.by_windows(G, modules.identity(G.base_ring(), G.nrows()), laurent.is_laurent(ring))
    if found is None or isinstance(found, inversion.Unsolvable):
        rows = modules.kernel(G).change_ring(ring)
    else:
        inverse = laurent.shifted_matrix(found[0], [[-e for e in shift] for shift in found[1]], ring)
        rows = inversion.kernel_from_inverse(G.change_ring(ring), inverse)
    if given * rows.T:
        raise ArithmeticError("the computed kernel failed its check; please report this matrix")
    return like_input(rows, A)
