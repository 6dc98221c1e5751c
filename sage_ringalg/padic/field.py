r"""
The rational numbers as periodic `p`-adic expansions

EXAMPLES::

    sage: from sage_ringalg import PeriodicExpansionField
    sage: K = PeriodicExpansionField(5)
    sage: K(1/3), K(1/3) + K(".4(13)"), QQ(K(".2(31)"))
    (.2(31), .1, 1/3)
    sage: K(".(100)") * K(".(10)")
    .1(011112122223233334344440)
"""

from sage.all import QQ, ZZ, Fields, Hom, Infinity, UniqueRepresentation, gcd, latex, lcm
from sage.categories.morphism import SetMorphism
from sage.rings.abc import pAdicField, pAdicRing
from sage.rings.integer import Integer
from sage.rings.rational_field import RationalField
from sage.rings.ring import Field
from sage.structure.parent import Parent

from sage_ringalg.padic import expansions
from sage_ringalg.padic.element import PeriodicExpansion, as_rational
from sage_ringalg.padic.rationals import read_rational
from sage_ringalg.support.checks import brief, integer, prime_number, sequence
from sage_ringalg.support.forwarding import forwards
from sage_ringalg.support.limits import require
from sage_ringalg.support.types import IntegerLike, Opaque, Reduction, Table

NUMBER_FIELD_METHODS = """OK absolute_degree absolute_discriminant absolute_polynomial bach_bound class_number completion
    defining_polynomial degree discriminant hilbert_symbol_negative_at_S is_absolute is_prime_field maximal_order
    minkowski_bound polynomial primes_of_bounded_norm_iter quadratic_defect range_by_height relative_discriminant
    residue_field ring_of_integers selmer_generators selmer_group_iterator signature zeta zeta_function
    algebraic_closure metric_function number_field order power_basis valuation"""


@forwards(RationalField, NUMBER_FIELD_METHODS)
class PeriodicExpansionField(UniqueRepresentation, Field):
    r"""
    The field `\QQ` inside `\QQ_p`, with each number shown as its eventually periodic expansion.

    Digits run from the lowest power. Those left of the point belong to negative powers, and the period stands
    in parentheses. Above `p = 10`, spaces separate the digits.

    INPUT:

    - ``p`` -- a prime

    EXAMPLES::

        sage: from sage_ringalg import PeriodicExpansionField
        sage: K = PeriodicExpansionField(13); K
        Field of periodic 13-adic expansions
        sage: K(-1), K(1/26), K(".12 1(0 10)")
        (.(12), 7.(6), .12 1(0 10))
    """

    Element = PeriodicExpansion

    @staticmethod
    def __classcall__(cls: type, p: IntegerLike) -> "PeriodicExpansionField":
        r"""
        Check the prime.

        TESTS::

            sage: from sage_ringalg import PeriodicExpansionField
            sage: PeriodicExpansionField(5r) is PeriodicExpansionField(p=5)
            True
        """
        return UniqueRepresentation.__classcall__(cls, prime_number(p))

    def __init__(self, p: Integer) -> None:
        r"""
        Become a field over the rationals.

        TESTS::

            sage: from sage_ringalg import PeriodicExpansionField
            sage: TestSuite(PeriodicExpansionField(5)).run()
        """
        self._p = p
        Field.__init__(self, QQ, category=Fields().Infinite())

    def __reduce__(self) -> Reduction:
        r"""
        Pickle the prime.

        TESTS::

            sage: from sage_ringalg import PeriodicExpansionField
            sage: loads(dumps(PeriodicExpansionField(5))) is PeriodicExpansionField(5)
            True
        """
        return PeriodicExpansionField, (self._p,)

    def _repr_(self) -> str:
        r"""
        Name the prime.

        TESTS::

            sage: from sage_ringalg import PeriodicExpansionField
            sage: PeriodicExpansionField(2)
            Field of periodic 2-adic expansions
        """
        return f"Field of periodic {self._p}-adic expansions"

    def _latex_(self) -> str:
        r"""
        Typeset the inclusion.

        TESTS::

            sage: from sage_ringalg import PeriodicExpansionField
            sage: latex(PeriodicExpansionField(2))
            \Bold{Q} \subset \Bold{Q}_{2}
        """
        return rf"{latex(QQ)} \subset {latex(QQ)}_{{{self._p}}}"

    def _element_constructor_(self, x: Opaque) -> PeriodicExpansion:
        r"""
        Convert a rational number or a string.

        TESTS::

            sage: from sage_ringalg import PeriodicExpansionField
            sage: PeriodicExpansionField(5)(".1(2")
            Traceback (most recent call last):
            ...
            ValueError: cannot read '.1(2': ')' is missing, at position 4: '.1(2' -> ''
        """
        return self.element_class(self, expansions.parse(x, self._p) if isinstance(x, str) else read_rational(x))

    def _coerce_map_from_(self, other: Parent) -> bool:
        r"""
        Accept what `\QQ` accepts.

        TESTS::

            sage: from sage_ringalg import PeriodicExpansionField
            sage: PeriodicExpansionField(5).has_coerce_map_from(ZZ)
            True
        """
        return bool(QQ.has_coerce_map_from(other))

    def _pushout_(self, other: Parent) -> Parent | None:
        r"""
        Return the `p`-adic field in which an expansion meets an element of a `p`-adic ring of the same prime.

        Sage's fields accept a parent that they do not know only through its embedding. An embedding in `\QQ` would
        take ``1/3 + x`` out of this field, so each `p`-adic field is told of this one when they first meet.

        TESTS::

            sage: from sage_ringalg import PeriodicExpansionField
            sage: x = PeriodicExpansionField(5)(1/3)
            sage: Zp(5, 3)(1) + x, Qp(5, 7)(1/3) == x  # indirect doctest
            (3 + 3*5 + 5^2 + O(5^3), True)
        """
        if not isinstance(other, (pAdicRing, pAdicField)) or other.prime() != self._p:
            return None
        field = other.fraction_field()
        if not field.has_coerce_map_from(self):
            embedding = field.coerce_map_from(QQ) * SetMorphism(Hom(self, QQ, Fields()), as_rational)
            field._unset_coercions_used()  # an earlier conversion would otherwise forbid this
            field.register_coercion(embedding)
        return field

    def _forward(self, name: str, *args: Opaque, **kwds: Opaque) -> Opaque:
        r"""
        Call a method of `\QQ`.

        TESTS::

            sage: from sage_ringalg import PeriodicExpansionField
            sage: PeriodicExpansionField(5)._forward("signature")
            (1, 0)
        """
        return getattr(QQ, name)(*map(as_rational, args), **kwds)

    def prime(self) -> Integer:
        r"""
        Return `p`.

        EXAMPLES::

            sage: from sage_ringalg import PeriodicExpansionField
            sage: PeriodicExpansionField(5).prime()
            5
        """
        return self._p

    def characteristic(self) -> Integer:
        r"""
        Return 0.

        EXAMPLES::

            sage: from sage_ringalg import PeriodicExpansionField
            sage: PeriodicExpansionField(5).characteristic()
            0
        """
        return ZZ.zero()

    def ngens(self) -> int:
        r"""
        Return 1.

        EXAMPLES::

            sage: from sage_ringalg import PeriodicExpansionField
            sage: PeriodicExpansionField(5).ngens()
            1
        """
        return 1

    def gen(self, index: int = 0) -> PeriodicExpansion:
        r"""
        Return the generator 1.

        INPUT:

        - ``index`` -- 0

        OUTPUT: the element 1

        EXAMPLES::

            sage: from sage_ringalg import PeriodicExpansionField
            sage: PeriodicExpansionField(5).gen()
            .1
        """
        return self.gens()[index]

    def gens(self) -> tuple[PeriodicExpansion]:
        r"""
        Return the generator 1.

        EXAMPLES::

            sage: from sage_ringalg import PeriodicExpansionField
            sage: PeriodicExpansionField(5).gens()
            (.1,)
        """
        return (self.one(),)

    def some_elements(self) -> list[PeriodicExpansion]:
        r"""
        Return a few elements.

        EXAMPLES::

            sage: from sage_ringalg import PeriodicExpansionField
            sage: PeriodicExpansionField(5).some_elements()
            [.0, .1, .(4), .2(31), 2.]
        """
        return [self(x) for x in (0, 1, -1, QQ((1, 3)), 2 / self._p)]

    def random_element(self, *args: Opaque, **kwds: Opaque) -> PeriodicExpansion:
        r"""
        Return a random element. The arguments go to ``QQ.random_element``.

        INPUT:

        - ``args``, ``kwds`` -- bounds on the numerator and the denominator, as for `\QQ`

        OUTPUT: an expansion

        EXAMPLES::

            sage: from sage_ringalg import PeriodicExpansionField
            sage: PeriodicExpansionField(5).random_element(100, 100).period_length() < 100
            True
        """
        return self(QQ.random_element(*args, **kwds))

    def from_digits(self, preperiod: Table, period: list[Integer], valuation: IntegerLike = 0) -> PeriodicExpansion:
        r"""
        Return the number whose digits, from the power ``valuation`` on, are ``preperiod`` and then ``period`` for ever.

        INPUT:

        - ``preperiod``, ``period`` -- lists of digits, lowest power first
        - ``valuation`` -- the power of `p` of the first digit (default: 0)

        OUTPUT: an expansion

        EXAMPLES::

            sage: from sage_ringalg import PeriodicExpansionField
            sage: QQ(PeriodicExpansionField(5).from_digits([2], [3, 1], valuation=-1))
            1/15
        """
        parts = [
            [integer(digit, "a digit", 0) for digit in sequence(part, "the digits")] for part in (preperiod, period)
        ]
        if (largest := max(parts[0] + parts[1], default=0)) >= self._p:
            raise ValueError(f"the digit {brief(largest)} is not below {self._p}")
        value = expansions.evaluate(parts[0], parts[1], self._p)
        if valuation is Infinity and not value:
            return self(value)
        require("listing", abs(shift := integer(valuation, "the valuation")), "writing out the digits")
        return self(value * self._p**shift)

    def sum_period_bound(self, m: IntegerLike, n: IntegerLike) -> Integer:
        r"""
        Return `\operatorname{lcm}(m, n)`, a multiple of the period of any sum of numbers with periods `m` and `n`.

        INPUT:

        - ``m``, ``n`` -- the lengths of two periods

        OUTPUT: an integer

        EXAMPLES::

            sage: from sage_ringalg import PeriodicExpansionField
            sage: K = PeriodicExpansionField(5)
            sage: K.sum_period_bound(2, 3), (K(".(10)") + K(".(100)")).period_length()
            (6, 6)

        .. SEEALSO:: :meth:`product_period_bound`
        """
        return ZZ(lcm(integer(m, "a period", 1), integer(n, "a period", 1)))

    def product_period_bound(self, m: Integer, n: Integer) -> Integer:
        r"""
        Return `\operatorname{lcm}(m, n) (p^{\gcd(m, n)} - 1)`, a multiple of the period of any such product.

        INPUT:

        - ``m``, ``n`` -- the lengths of two periods

        OUTPUT: an integer

        EXAMPLES::

            sage: from sage_ringalg import PeriodicExpansionField
            sage: K = PeriodicExpansionField(5)
            sage: K.product_period_bound(2, 4), (K(".(10)") * K(".(1000)")).period_length()
            (96, 96)

        .. SEEALSO:: :meth:`sum_period_bound`
        """
        multiple = self.sum_period_bound(m, n)
        require("listing", shared := gcd(int(m), int(n)), "writing out the digits of the bound")
        return multiple * (self._p**shared - 1)
