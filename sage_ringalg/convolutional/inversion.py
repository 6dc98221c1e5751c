r"""
Deciding whether a polynomial matrix has a right inverse, by the cheapest method that settles it
"""

from contextlib import suppress
from math import prod

from sage.structure.element import Matrix

from sage_ringalg.convolutional import coefficients, modules, windows
from sage_ringalg.support.limits import LimitError

# Up to either size a normal form is faster than setting up arrays.
FEW_TERMS, FEW_TAPS = 40, 250


def is_small(G: Matrix) -> bool:
    r"""
    Return whether a matrix is so small, or so close to Euclid's algorithm, that a normal form is the fastest way.

    EXAMPLES::

        sage: from sage_ringalg.convolutional.inversion import is_small
        sage: is_small(matrix([[polygen(GF(2)), 1]]))
        True
    """
    if sum(f.number_of_terms() for f in G.list()) <= FEW_TERMS or G.nrows() == G.base_ring().ngens() == 1:
        return True
    return prod(G.dimensions()) * prod(d + 1 for d in coefficients.degrees(G)) <= FEW_TAPS


def right_inverse(G: Matrix) -> Matrix | str:
    r"""
    Return a verified right inverse, or as a string the reason why there is none.

    EXAMPLES::

        sage: from sage_ringalg.convolutional.inversion import right_inverse
        sage: P.<x, y> = GF(101)[]
        sage: right_inverse(matrix([[(x + y - 1)^19, (x - 1)^19]]))
        'it loses rank at the point (1, 0)'
    """
    ring, inverse = G.base_ring(), None
    if not is_small(G):
        with suppress(LimitError):  # a sparse matrix of huge degree has no array, but may have an easy normal form
            field, taps = coefficients.coded_field(ring), coefficients.to_taps(G)
            if field and (point := windows.rank_drop(field, taps)):
                return f"it loses rank at the point ({', '.join(map(str, point))})"
            if (found := windows.search(ring, taps)) is not None:
                inverse = coefficients.from_taps(ring, found)
    if inverse is None and (inverse := modules.lift_identity(G)) is None:
        return "its maximal minors have a common zero"
    if not (G * inverse).is_one():
        raise ArithmeticError("the computed inverse failed its check; please report this matrix")
    return inverse
