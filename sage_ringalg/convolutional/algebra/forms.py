r"""
Equivalent generator matrices in one variable, after Forney's "Convolutional codes I: Algebraic structure"
"""

from sage.all import identity_matrix, matrix
from sage.structure.element import Matrix

from sage_ringalg.convolutional.algebra.minors import minor_gcd
from sage_ringalg.support.checks import brief, integer, sequence
from sage_ringalg.support.types import Table


def row_reduced(G: Matrix) -> Matrix:
    r"""
    Return a matrix with the least row degrees whose rows generate the same module: ``G`` itself, if it has them.

    EXAMPLES::

        sage: from sage_ringalg.convolutional.algebra.forms import row_reduced
        sage: z = polygen(GF(2), "z")
        sage: row_reduced(matrix([[1, z, 0], [z, z^2, 1]])).row_degrees()
        [1, 0]
    """
    return G if G.nrows() == 1 or G.is_reduced(include_zero_vectors=False) else G.weak_popov_form()


def canonical(G: Matrix) -> Matrix:
    r"""
    Return a basic and reduced matrix with the same row space over the rational functions: ``G``, if it is one.

    EXAMPLES::

        sage: from sage_ringalg.convolutional.algebra.forms import canonical
        sage: z = polygen(GF(2), "z")
        sage: canonical(matrix([[1 + z^2, 1 + z^3]]))
        [      z + 1 z^2 + z + 1]
    """
    divisor = minor_gcd(G)
    if divisor.is_unit():
        return row_reduced(G)
    if G.nrows() == 1:
        return G.parent()([f // divisor for f in G.list()])
    if G.is_square():
        return identity_matrix(G.base_ring(), G.nrows())
    return G.minimal_kernel_basis(row_wise=False).minimal_kernel_basis()


def systematic(G: Matrix, positions: Table | None) -> Matrix:
    r"""
    Return the rational matrix with the row space of a canonical ``G`` and the identity at ``positions``.

    By default they are the first in which no denominator vanishes at 0, so that registers can realise it.

    EXAMPLES::

        sage: from sage_ringalg.convolutional.algebra.forms import systematic
        sage: z = polygen(GF(2), "z")
        sage: systematic(matrix([[z, 1 + z]]), None)
        [z/(z + 1)         1]
    """
    k, n = G.dimensions()
    if positions is None:
        columns = list(G.constant_matrix().pivots())
    else:
        columns = [integer(j, "a position", 0) for j in sequence(positions, "the positions")]
        if len(columns) != k or max(columns) >= n:
            raise ValueError(f"expected {k} positions below {n}, not {brief(columns)}")
    square = G.matrix_from_columns(columns)
    if not (determinant := square.det()):
        raise ValueError(f"the outputs at the positions {columns} do not determine the message")
    return matrix(k, n, [f / determinant for f in (square.adjugate() * G).list()])


def delayed_inverse(G: Matrix, feedback: Matrix | None) -> tuple[Matrix, int]:
    r"""
    Return a polynomial matrix `H` with `GH = z^d D`, and the least such `d`. The minors of `G` may share only `z`.

    Here `D` is the ``feedback``, or else the identity.

    ALGORITHM:

    Column operations bring `G` to `(T \mid 0)`, and `z^d` is the denominator of `T^{-1} D`.
    Multiples of the kernel then lower the degrees of `H`.

    EXAMPLES::

        sage: from sage_ringalg.convolutional.algebra.forms import delayed_inverse
        sage: z = polygen(GF(2), "z")
        sage: H, delay = delayed_inverse(matrix([[z, z + z^2]]), None)
        sage: H.list(), delay
        ([1, 0], 1)
    """
    k = G.nrows()
    form, change = G.T.weak_popov_form(transformation=True)
    square = form[:k].T
    determinant, inverse = square.det(), square.adjugate()
    if feedback is not None:
        inverse *= feedback
    cancelled = min(determinant.degree(), *(f.valuation() for f in inverse.list() if f))
    rows = inverse.apply_map(lambda f: f.shift(-cancelled) * ~determinant.lc(), G.base_ring()).T * change[:k]
    if k < G.ncols():
        rows = rows.reduce(change[k:])
    return rows.T, int(determinant.degree() - cancelled)
