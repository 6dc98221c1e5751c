r"""
The common base of our subclasses of Sage's polynomial quotient rings
"""

from typing import Any

from sage.all import CommutativeAlgebras, Fields, UniqueRepresentation
from sage.rings.polynomial.polynomial_quotient_ring import PolynomialQuotientRing_generic
from sage.rings.polynomial.polynomial_quotient_ring_element import PolynomialQuotientRingElement

from sage_ringalg.support.functors import RefinedQuotientFunctor


class Residue(PolynomialQuotientRingElement):
    r"""
    An element of a :class:`ResidueRing`.

    EXAMPLES::

        sage: from sage_ringalg import CyclicCodeRing
        sage: A.<x> = CyclicCodeRing(Zmod(4), 7)
        sage: x^8
        x
    """

    def __reduce__(self) -> tuple[Any, ...]:
        r"""
        Pickle the ring and the coefficients.

        TESTS::

            sage: from sage_ringalg import CyclicCodeRing
            sage: loads(dumps(CyclicCodeRing(Zmod(4), 7).gen()))
            x
        """
        return self.parent(), (self.lift().list(),)


class ResidueRing(UniqueRepresentation, PolynomialQuotientRing_generic):
    r"""
    A unique quotient of a univariate polynomial ring by a monic polynomial.

    EXAMPLES::

        sage: from sage_ringalg import CyclicCodeRing
        sage: CyclicCodeRing(Zmod(4), 7).modulus()
        x^7 + 3
    """

    Element = Residue

    def construction(self) -> tuple[Any, Any]:
        r"""
        Return a functor and the polynomial ring from which it builds this ring.

        EXAMPLES::

            sage: from sage_ringalg import CyclicCodeRing
            sage: CyclicCodeRing(GF(3), 4).construction()
            (QuotientFunctor, Univariate Polynomial Ring in x over Finite Field of size 3)
        """
        return RefinedQuotientFunctor(self), self.polynomial_ring()

    def __init__(self, cover: Any, modulus: Any, names: Any) -> None:
        r"""
        Set up Sage's quotient ring.

        Sage moves the ring into the category of fields once it finds the modulus irreducible, which leaves
        earlier elements behind. Where that test is cheap, it is done before there is any element.

        TESTS::

            sage: from sage_ringalg import PolynomialTransformRing
            sage: PolynomialTransformRing(polygen(GF(3))^2 + 1).category().is_subcategory(Fields())
            True
        """
        field = modulus.degree() <= 64 and cover.base_ring().is_field() and modulus.is_irreducible()
        category = CommutativeAlgebras(cover.base_ring().category()).Quotients() & Fields() if field else None
        PolynomialQuotientRing_generic.__init__(self, cover, modulus, names, category)

    def is_integral_domain(self, proof: bool = True) -> bool:
        r"""
        Return whether this ring has no zero divisors.

        EXAMPLES::

            sage: from sage_ringalg import CyclicCodeRing
            sage: CyclicCodeRing(GF(3), 4).is_integral_domain()
            False
        """
        return bool(self.base_ring().is_integral_domain()) if self.degree() == 1 else self.is_field()

    def random_element(self) -> Any:
        r"""
        Return an element with independent random coefficients.

        EXAMPLES::

            sage: from sage_ringalg import CyclicCodeRing
            sage: A = CyclicCodeRing(GF(2), 3)
            sage: len({A.random_element() for _ in range(1000)})
            8
        """
        return self([self.base_ring().random_element() for _ in range(self.degree())])
