r"""
Generator matrices as fractions of polynomial matrices

Every encoder is `G = z^{-a} D^{-1} N`. A message `u` fills shift registers with `w = u D^{-1}`, and these give the
word `wN`, early by `a` steps. So the trellis of a recursive encoder is that of the polynomial matrix `(N \mid D)`.
"""

from functools import reduce
from typing import NamedTuple

from sage.all import LaurentPolynomialRing, diagonal_matrix, matrix
from sage.rings.fraction_field import FractionField_generic
from sage.rings.polynomial.multi_polynomial_ring_base import MPolynomialRing_base
from sage.rings.polynomial.polynomial_ring import PolynomialRing_generic
from sage.rings.ring import Ring
from sage.structure.element import Matrix

from sage_ringalg.convolutional.algebra import forms, laurent
from sage_ringalg.support.checks import brief
from sage_ringalg.support.singular import require_buildable, with_global_order
from sage_ringalg.support.types import Shape


class MatrixFraction(NamedTuple):
    r"""
    The matrices `N` and `D` and the exponents `a`. The ``feedback`` `D` is ``None`` unless the encoder is recursive.

    Otherwise `D(0)` is invertible, and `(N \mid D)` is canonical, so that the registers are as short as they can be.

    EXAMPLES::

        sage: from sage_ringalg.convolutional.algebra.matrix_fractions import matrix_fraction
        sage: z = polygen(GF(2), "z")
        sage: matrix_fraction(matrix([[1, 1/(1 + z)]]))
        MatrixFraction(numerator=[z + 1     1], feedback=[z + 1], advance=(0,))
    """

    numerator: Matrix
    feedback: Matrix | None
    advance: Shape


def check_ring(ring: Ring) -> None:
    r"""
    Raise ``TypeError`` unless ``ring`` holds the polynomials, Laurent polynomials or rational functions over an exact field.

    EXAMPLES::

        sage: from sage_ringalg.convolutional.algebra.matrix_fractions import check_ring
        sage: check_ring(ZZ["z"])
        Traceback (most recent call last):
        ...
        TypeError: the entries must be polynomials over a field, not elements of Univariate Polynomial Ring in z over Integer Ring
    """
    polynomials = ring.ring() if isinstance(ring, FractionField_generic) else ring
    is_known = isinstance(polynomials, (PolynomialRing_generic, MPolynomialRing_base)) or laurent.is_laurent(ring)
    if not (is_known and ring.ngens() and ring.base_ring().is_field()):
        raise TypeError(f"the entries must be polynomials over a field, not elements of {brief(ring)}")
    if not ring.is_exact():
        raise TypeError(f"the coefficients must be exact, unlike those of {ring}")


def in_least_ring(G: Matrix) -> Matrix:
    r"""
    Return a matrix of rational functions over the polynomials or Laurent polynomials, if its entries lie there.

    EXAMPLES::

        sage: from sage_ringalg.convolutional.algebra.matrix_fractions import in_least_ring
        sage: P.<x, y> = QQ[]
        sage: in_least_ring(matrix([[1/x, y]])).base_ring()
        Multivariate Laurent Polynomial Ring in x, y over Rational Field
    """
    if not isinstance(G.base_ring(), FractionField_generic) or not G.base_ring().base_ring().is_field():
        return G
    ring, entries = G.base_ring().ring(), G.list()
    if any(f.denominator().number_of_terms() > 1 for f in entries):
        if ring.ngens() > 1:
            raise TypeError("a recursive encoder must have one variable; in several, a denominator must be a monomial")
        return G
    if not all(f.denominator().is_constant() for f in entries):
        require_buildable(ring.base_ring())
        ring = LaurentPolynomialRing(ring.base_ring(), ring.variable_names())
    cleared = []
    for f in entries:
        ((exponents, coefficient),) = laurent.terms(f.denominator()).items()
        cleared.append(laurent.shifted(f.numerator() * ~coefficient, [-e for e in exponents], ring))
    return matrix(ring, *G.dimensions(), cleared)


def recursive_fraction(G: Matrix) -> MatrixFraction:
    r"""
    Return the fraction for a matrix of rational functions in one variable.

    EXAMPLES:

    Two rows with the same denominator can share one register::

        sage: from sage_ringalg.convolutional.algebra.matrix_fractions import recursive_fraction
        sage: z = polygen(GF(2), "z")
        sage: sorted(recursive_fraction(matrix([[1, 0, 1/(1 + z)], [0, 1, z/(1 + z)]])).feedback.row_degrees())
        [0, 1]
    """
    numerators = laurent.univariate(G.apply_map(lambda f: f.numerator(), G.base_ring().ring()))
    denominators = laurent.univariate(G.apply_map(lambda f: f.denominator(), G.base_ring().ring()))
    advance = max(int(d.valuation()) for d in denominators.list())
    rows, feedback = [], []
    for tops, bottoms in zip(numerators, denominators):
        common = reduce(lambda a, b: a.lcm(b), (d.shift(-d.valuation()) for d in bottoms))
        common *= ~common[0]
        rows.append([f * common.shift(advance) // d for f, d in zip(tops, bottoms)])
        feedback.append(common)
    both = forms.canonical(matrix(rows).augment(diagonal_matrix(feedback, sparse=False)))
    return MatrixFraction(both[:, : G.ncols()], both[:, G.ncols() :], (advance,))


def matrix_fraction(G: Matrix) -> MatrixFraction:
    r"""
    Return the fraction for a matrix of polynomials, Laurent polynomials or rational functions.

    The numerator lies in a ring whose term order is global.

    EXAMPLES::

        sage: from sage_ringalg.convolutional.algebra.matrix_fractions import matrix_fraction
        sage: L.<x, y> = LaurentPolynomialRing(QQ)
        sage: matrix_fraction(matrix([[y/x, y]]))
        MatrixFraction(numerator=[  y x*y], feedback=None, advance=(1, 0))
    """
    ring = G.base_ring()
    if isinstance(ring, FractionField_generic):
        return recursive_fraction(G)
    advance = (0,) * ring.ngens()
    if laurent.is_laurent(ring):
        advance = tuple(max(0, -e) for e in laurent.lowest_exponents(G.list(), ring.ngens()))
        G = laurent.shifted_matrix(G, advance, ring.polynomial_ring())
    return MatrixFraction(with_global_order(G), None, advance)
