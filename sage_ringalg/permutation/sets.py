r"""
Lazy sets of polynomials modulo `N`
"""

from sage.all import ZZ, prod
from sage.rings.integer import Integer
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.polynomial.polynomial_ring import PolynomialRing_generic

from sage_ringalg.permutation.null_polynomials import coefficient_moduli, from_falling_basis
from sage_ringalg.support.checks import brief
from sage_ringalg.support.factoring import prime_powers
from sage_ringalg.support.lazy_sets import LazySet, mixed_radix, unrank_unit
from sage_ringalg.support.limits import require
from sage_ringalg.support.types import Opaque


def quadratic_range(modulus: int) -> range:
    r"""
    Return the values of `f_2` that, with every unit `f_1`, give each quadratic permutation once.

    If 4 divides `N`, adding `N/2` to both coefficients keeps the function and their form, so half of them suffice.

    EXAMPLES::

        sage: from sage_ringalg.permutation.sets import quadratic_range
        sage: quadratic_range(40), quadratic_range(18)
        (range(0, 20, 10), range(0, 18, 6))
    """
    return range(0, modulus // 2 if modulus % 4 == 0 else modulus, prod(p for p, _ in prime_powers(modulus)))


class EquivalentPolynomials(LazySet):
    r"""
    The polynomials of bounded degree that give one function: a coset of the null polynomials.

    EXAMPLES::

        sage: from sage_ringalg import ZmodPolynomialRing
        sage: R.<x> = ZmodPolynomialRing(40)
        sage: (3*x + 10*x^2).compositional_inverses().list()
        [10*x^2 + 27*x, 30*x^2 + 7*x]
    """

    def __init__(
        self, ring: PolynomialRing_generic, coefficients: tuple[int, ...], max_degree: int, description: str
    ) -> None:
        r"""
        Describe the polynomials equivalent to the one with ``coefficients``.

        TESTS::

            sage: from sage_ringalg import ZmodPolynomialRing
            sage: R.<x> = ZmodPolynomialRing(1504)
            sage: TestSuite((23*x + 94*x^2).compositional_inverses()).run()
        """
        require("degree", max_degree + 1, "a polynomial of the set")
        modulus = int(ring.base_ring().order())
        steps = coefficient_moduli(modulus, max_degree + 1)
        self._first, self._steps = ring(list(coefficients)), steps + [1] * (max_degree + 1 - len(steps))
        self._radices = [ZZ(modulus // step) for step in self._steps]
        LazySet.__init__(self, f"{description} modulo {brief(modulus)}", ring)

    def cardinality(self) -> Integer:
        r"""
        Return `\prod_k \gcd(k!, N)`.

        EXAMPLES::

            sage: from sage_ringalg import ZmodPolynomialRing
            sage: ZmodPolynomialRing(8, "x").null_polynomials(4).cardinality()
            32
        """
        return prod(self._radices, ZZ.one())

    def _unrank(self, rank: int) -> Polynomial:
        r"""
        Add the null polynomial whose falling-factorial coefficients are the digits of ``rank``.

        TESTS::

            sage: from sage_ringalg import ZmodPolynomialRing
            sage: ZmodPolynomialRing(8, "x").null_polynomials(4)._unrank(2)
            4*x^3 + 4*x^2
        """
        digits = mixed_radix(rank, self._radices)
        return self._first + from_falling_basis(self._first.parent(), [t * s for t, s in zip(digits, self._steps)])

    def __contains__(self, g: Opaque) -> bool:
        r"""
        Return whether ``g`` is in the set.

        EXAMPLES::

            sage: from sage_ringalg import ZmodPolynomialRing
            sage: R.<x> = ZmodPolynomialRing(8)
            sage: 4*x^2 + 4*x in R.null_polynomials(2), 4*x^3 + 4*x in R.null_polynomials(2)
            (True, False)
        """
        ring = self._first.parent()
        return g in ring and ring(g).degree() < len(self._steps) and self._first.is_equivalent(ring(g))


class QuadraticPermutations(LazySet):
    r"""
    One polynomial `f_1 x + f_2 x^2` for each permutation of `\ZZ/N` of that form, linear ones included.

    EXAMPLES::

        sage: from sage_ringalg import ZmodPolynomialRing
        sage: ZmodPolynomialRing(8, "x").quadratic_permutations().list()
        [x, 3*x, 5*x, 7*x, 2*x^2 + x, 2*x^2 + 3*x, 2*x^2 + 5*x, 2*x^2 + 7*x]
    """

    def __init__(self, ring: PolynomialRing_generic) -> None:
        r"""
        Factor the modulus.

        TESTS::

            sage: from sage_ringalg import ZmodPolynomialRing
            sage: TestSuite(ZmodPolynomialRing(90, "x").quadratic_permutations()).run()
        """
        modulus = int(ring.base_ring().order())
        self._ring, self._factors, self._second = ring, prime_powers(modulus), quadratic_range(modulus)
        self._units = prod((p - 1) * p ** (e - 1) for p, e in self._factors)
        LazySet.__init__(self, f"Quadratic permutations modulo {brief(modulus)}", ring)

    def cardinality(self) -> Integer:
        r"""
        Return the number of functions.

        EXAMPLES::

            sage: from sage_ringalg import ZmodPolynomialRing
            sage: ZmodPolynomialRing(6144, "x").quadratic_permutations().cardinality()
            1048576
        """
        return ZZ(self._units * (self._second.stop // self._second.step))

    def _unrank(self, rank: int) -> Polynomial:
        r"""
        Return a polynomial by its rank, with `f_1` running fastest.

        TESTS::

            sage: from sage_ringalg import ZmodPolynomialRing
            sage: ZmodPolynomialRing(9, "x").quadratic_permutations()._unrank(8)
            3*x^2 + 4*x
        """
        second, first = divmod(rank, self._units)
        return self._ring([0, unrank_unit(first, self._factors), second * self._second.step])

    def __contains__(self, g: Opaque) -> bool:
        r"""
        Return whether the function of ``g`` is in the set, whichever polynomial stands for it there.

        EXAMPLES::

            sage: from sage_ringalg import ZmodPolynomialRing
            sage: R.<x> = ZmodPolynomialRing(8)
            sage: 6*x^2 + x in R.quadratic_permutations(), x + 1 in R.quadratic_permutations()
            (True, False)
        """
        if g not in self._ring:
            return False
        g = self._ring(g).canonical_form()
        return g.degree() <= 2 and not g[0] and g.is_permutation()
