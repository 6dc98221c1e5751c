r"""
Between matrices of Laurent polynomials and of polynomials
"""

from collections.abc import Sequence

import numpy as np
from sage.all import PolynomialRing, matrix
from sage.rings.polynomial.laurent_polynomial_ring import LaurentPolynomialRing_univariate
from sage.rings.polynomial.laurent_polynomial_ring_base import LaurentPolynomialRing_generic
from sage.rings.polynomial.polynomial_ring import PolynomialRing_generic
from sage.rings.ring import Ring
from sage.structure.element import Matrix, RingElement

from sage_ringalg.support.types import Shape


def is_laurent(ring: Ring) -> bool:
    r"""
    Return whether ``ring`` is one of Sage's rings of Laurent polynomials.

    EXAMPLES::

        sage: from sage_ringalg.convolutional.algebra.laurent import is_laurent
        sage: is_laurent(LaurentPolynomialRing(QQ, "z")), is_laurent(QQ["z"])
        (True, False)
    """
    return isinstance(ring, LaurentPolynomialRing_generic)


def terms(f: RingElement) -> dict[Shape, RingElement]:
    r"""
    Return the coefficients of a polynomial or Laurent polynomial, by tuples of exponents even in one variable.

    EXAMPLES::

        sage: from sage_ringalg.convolutional.algebra.laurent import terms
        sage: terms(3 / LaurentPolynomialRing(QQ, "z").gen())
        {(-1,): 3}
    """
    return {tuple(e) if hasattr(e, "__len__") else (int(e),): c for e, c in f.monomial_coefficients().items()}


def lowest_exponents(entries: Sequence[RingElement], variables: int) -> Shape:
    r"""
    Return the least exponent of each variable in some Laurent polynomials, or zeros if they have no term.

    EXAMPLES::

        sage: from sage_ringalg.convolutional.algebra.laurent import lowest_exponents
        sage: L.<x, y> = LaurentPolynomialRing(QQ)
        sage: lowest_exponents([y^2/x, x*y^3, L(0)], 2)
        (-1, 2)
    """
    exponents = [e for f in entries for e in terms(f)]
    return tuple(int(min(column)) for column in zip(*exponents)) if exponents else (0,) * variables


def shifted(f: RingElement, exponents: Sequence[int], ring: Ring) -> RingElement:
    r"""
    Return ``f`` times the monomial with the given exponents, as an element of ``ring``.

    EXAMPLES::

        sage: from sage_ringalg.convolutional.algebra.laurent import shifted
        sage: shifted(1 + polygen(QQ, "z"), [-1], LaurentPolynomialRing(QQ, "z"))
        z^-1 + 1
    """
    moved = {tuple(a + b for a, b in zip(e, exponents)): c for e, c in terms(f).items()}
    if not moved:
        return ring.zero()
    is_univariate = isinstance(ring, (PolynomialRing_generic, LaurentPolynomialRing_univariate))
    return ring({e: c for (e,), c in moved.items()} if is_univariate else moved)


def shifted_matrix(G: Matrix, exponents: Sequence[object] | np.ndarray, ring: Ring) -> Matrix:
    r"""
    Return ``G`` over ``ring``, times one monomial, or times one for each entry if the exponents broadcast to those.

    EXAMPLES::

        sage: from sage_ringalg.convolutional.algebra.laurent import shifted_matrix
        sage: L.<x, y> = LaurentPolynomialRing(QQ)
        sage: shifted_matrix(matrix([[1/x, y]]), [1, 0], QQ["x, y"])
        [  1 x*y]
    """
    each = np.broadcast_to(np.array(exponents, int), (*G.dimensions(), ring.ngens())).reshape(-1, ring.ngens())
    return matrix(ring, *G.dimensions(), [shifted(f, shift, ring) for f, shift in zip(G.list(), each.tolist())])


def without_monomial(f: RingElement) -> RingElement:
    r"""
    Return a polynomial over the largest monomial that divides it.

    EXAMPLES::

        sage: from sage_ringalg.convolutional.algebra.laurent import without_monomial
        sage: P.<x, y> = QQ[]
        sage: without_monomial(x^2*y + x*y^3)
        y^2 + x
    """
    return shifted(f, [-e for e in lowest_exponents([f], f.parent().ngens())], f.parent())


def univariate(G: Matrix) -> Matrix:
    r"""
    Return a polynomial matrix in one variable over Sage's univariate ring, which has the normal forms.

    EXAMPLES::

        sage: from sage_ringalg.convolutional.algebra.laurent import univariate
        sage: univariate(matrix([PolynomialRing(QQ, 1, "z").gens()])).base_ring()
        Univariate Polynomial Ring in z over Rational Field
    """
    ring = G.base_ring()
    if isinstance(ring, PolynomialRing_generic):
        return G
    return shifted_matrix(G, [0], PolynomialRing(ring.base_ring(), ring.variable_name()))
