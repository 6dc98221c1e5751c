r"""
A rational number, shown as its periodic `p`-adic expansion
"""

from sage.all import QQ, ZZ, Rational
from sage.rings.finite_rings.finite_field_base import FiniteField
from sage.rings.infinity import PlusInfinity
from sage.rings.integer import Integer
from sage.rings.ring import Ring
from sage.structure.element import FieldElement, RingElement, parent
from sage.structure.richcmp import richcmp

from sage_ringalg.padic import expansions
from sage_ringalg.support.checks import integer
from sage_ringalg.support.forwarding import forwards
from sage_ringalg.support.types import IntegerLike, Opaque, Reduction

# Methods of Sage's rationals whose rational results are again numbers of the field, and those that describe a number.
ARITHMETIC = """__abs__ __floordiv__ __lshift__ __mod__ __rshift__ _pow_ abs conjugate content gcd imag lcm mod nth_root
    prime_to_S_part quo_rem real sqrt squarefree_part xgcd"""
DESCRIPTIVE = """__ceil__ __float__ __floor__ __index__ __int__ __pari__ __round__ _interface_init_ _magma_init_ _sympy_
    absolute_norm additive_order as_integer_ratio ceil charpoly continued_fraction continued_fraction_list denom
    denominator derivative dist factor floor gamma global_height global_height_arch global_height_non_arch height
    is_S_integral is_S_unit is_integer is_integral is_norm is_nth_power is_padic_square is_perfect_power is_rational
    is_square list local_height local_height_arch log minpoly mod_ui multiplicative_order n norm numer numerator
    numerical_approx ord partial_fraction_decomposition relative_norm round sign str support trace trunc val_unit"""


def as_rational(x: Opaque) -> Opaque:
    r"""
    Return an expansion as its rational number, and anything else as it is.

    EXAMPLES::

        sage: from sage_ringalg import PeriodicExpansionField
        sage: from sage_ringalg.padic.element import as_rational
        sage: as_rational(PeriodicExpansionField(5)(1/3)), as_rational("a")
        (1/3, 'a')
    """
    return x._value if isinstance(x, PeriodicExpansion) else x


@forwards(Rational, f"{ARITHMETIC} {DESCRIPTIVE}")
class PeriodicExpansion(FieldElement):
    r"""
    An element of a :class:`~sage_ringalg.PeriodicExpansionField`.

    It is `p^v` times the number with the digits :meth:`preperiod` and then :meth:`period` for ever,
    where `v` is the :meth:`valuation`. It also has the methods of Sage's rationals, such as ``numerator`` and ``abs``.

    EXAMPLES::

        sage: from sage_ringalg import PeriodicExpansionField
        sage: x = PeriodicExpansionField(5)(1/15)
        sage: x, x.valuation(), x.preperiod(), x.period()
        (2.(31), -1, [2], [3, 1])
        sage: Qp(5, 3)(x)
        2*5^-1 + 3 + 5 + O(5^2)
        sage: x.denominator(), float(3 * x), x + Qp(5, 3)(1/5)
        (15, 0.2, 3*5^-1 + 3 + 5 + O(5^2))
    """

    def __init__(self, field: FiniteField, value: Rational) -> None:
        r"""
        Hold the rational number itself, so that arithmetic never writes out a period.

        TESTS::

            sage: from sage_ringalg import PeriodicExpansionField
            sage: TestSuite(PeriodicExpansionField(5)(1/3)).run()
        """
        FieldElement.__init__(self, field)
        self._value = value

    def __reduce__(self) -> Reduction:
        r"""
        Pickle the field and the number.

        TESTS::

            sage: from sage_ringalg import PeriodicExpansionField
            sage: loads(dumps(PeriodicExpansionField(5)(1/3)))
            .2(31)
        """
        return self.parent(), (self._value,)

    def _repr_(self) -> str:
        r"""
        Print the digits. A part of more than 60 is cut short, and the fraction is then added.

        EXAMPLES::

            sage: from sage_ringalg import PeriodicExpansionField
            sage: K = PeriodicExpansionField(5)
            sage: str(K(1/10007))[-20:], K(str(K(1/10007))) == 1/10007
            ('...) = 1/10007', True)
        """
        return expansions.notation(self._value, self.parent().prime(), expansions.PRINTED_DIGITS)

    def _latex_(self) -> str:
        r"""
        Typeset the digits, with a bar over the period.

        TESTS::

            sage: from sage_ringalg import PeriodicExpansionField
            sage: latex(PeriodicExpansionField(5)(1/3))
            .2\,\overline{31}
        """
        return expansions.notation(
            self._value, self.parent().prime(), expansions.PRINTED_DIGITS, r"\,\overline{%s}", r"\,"
        )

    def expansion_string(self) -> str:
        r"""
        Return the printed form with nothing cut short.

        EXAMPLES::

            sage: from sage_ringalg import PeriodicExpansionField
            sage: len(PeriodicExpansionField(5)(-1/10007).expansion_string())
            10009
        """
        return expansions.notation(self._value, self.parent().prime(), None)

    def _forward(self, name: str, *args: Opaque, **kwds: Opaque) -> Opaque:
        r"""
        Call a method of the rational number.

        TESTS::

            sage: from sage_ringalg import PeriodicExpansionField
            sage: x = PeriodicExpansionField(5)(-1/3)
            sage: x._forward("abs"), x._forward("floor")
            (.2(31), -1)
        """
        result = getattr(self._value, name)(*map(as_rational, args), **kwds)
        if name not in ARITHMETIC.split():
            return result
        several = isinstance(result, (tuple, list))
        numbers = [self.parent()(x) if parent(x) is QQ else x for x in (result if several else [result])]
        return type(result)(numbers) if several else numbers[0]

    def _rational_(self) -> Rational:
        r"""
        Return the rational number.

        TESTS::

            sage: from sage_ringalg import PeriodicExpansionField
            sage: QQ(PeriodicExpansionField(5)(".(4)"))  # indirect doctest
            -1
        """
        return self._value

    def _convert_to(self, ring: Ring) -> RingElement:
        r"""
        Return the number in another ring. Without these hooks Sage would parse the digits as a decimal number.

        TESTS::

            sage: from sage_ringalg import PeriodicExpansionField
            sage: x = PeriodicExpansionField(5)(1)
            sage: x._convert_to(GF(7)), RR(x), SR(x), QQ["u, v"](x)
            (1, 1.00000000000000, 1, 1)
        """
        return ring(self._value)

    _mpfr_ = _real_double_ = _real_mpfi_ = _complex_mpfr_field_ = _complex_double_ = _convert_to
    _algebraic_ = _symbolic_ = _polynomial_ = _convert_to

    def _integer_(self, ring: Ring | None = None) -> Integer:
        r"""
        Return the number as an integer.

        TESTS::

            sage: from sage_ringalg import PeriodicExpansionField
            sage: ZZ(PeriodicExpansionField(5)(".01"))  # indirect doctest
            5
        """
        return ZZ(self._value)

    def __hash__(self) -> int:
        r"""
        Hash as the rational number.

        TESTS::

            sage: from sage_ringalg import PeriodicExpansionField
            sage: hash(PeriodicExpansionField(5)(1/3)) == hash(1/3)
            True
        """
        return hash(self._value)

    def _richcmp_(self, other: "PeriodicExpansion", op: int) -> bool:
        r"""
        Compare the rational numbers.

        TESTS::

            sage: from sage_ringalg import PeriodicExpansionField
            sage: PeriodicExpansionField(5)(".2(31)") == 1/3
            True
        """
        return richcmp(self._value, other._value, op)

    def _add_(self, other: "PeriodicExpansion") -> "PeriodicExpansion":
        r"""
        Add.

        TESTS::

            sage: from sage_ringalg import PeriodicExpansionField
            sage: PeriodicExpansionField(5)(".(4)") + 1
            .0
        """
        return type(self)(self.parent(), self._value + other._value)

    def _neg_(self) -> "PeriodicExpansion":
        r"""
        Negate.

        TESTS::

            sage: from sage_ringalg import PeriodicExpansionField
            sage: -PeriodicExpansionField(5)(1/3)
            .(31)
        """
        return type(self)(self.parent(), -self._value)

    def _mul_(self, other: "PeriodicExpansion") -> "PeriodicExpansion":
        r"""
        Multiply.

        TESTS::

            sage: from sage_ringalg import PeriodicExpansionField
            sage: PeriodicExpansionField(5)(1/3) * 2
            .4(13)
        """
        return type(self)(self.parent(), self._value * other._value)

    def _div_(self, other: "PeriodicExpansion") -> "PeriodicExpansion":
        r"""
        Divide.

        TESTS::

            sage: from sage_ringalg import PeriodicExpansionField
            sage: 1 / PeriodicExpansionField(5)(5)
            1.
        """
        return type(self)(self.parent(), self._value / other._value)

    def valuation(self, p: IntegerLike | None = None) -> Integer | PlusInfinity:
        r"""
        Return the power of `p` of the first nonzero digit.

        INPUT:

        - ``p`` -- another prime, whose exponent in the rational number is then returned

        OUTPUT: an integer, or infinity for zero

        EXAMPLES::

            sage: from sage_ringalg import PeriodicExpansionField
            sage: K = PeriodicExpansionField(5)
            sage: K(50).valuation(), K(0).valuation()
            (2, +Infinity)
        """
        return self._value.valuation(self.parent().prime() if p is None else p)

    def _unit(self) -> tuple[Rational, Integer]:
        r"""
        Return the number without its power of `p`, and `p`.

        TESTS::

            sage: from sage_ringalg import PeriodicExpansionField
            sage: PeriodicExpansionField(5)(50)._unit()
            (2, 5)
        """
        p = self.parent().prime()
        return self._value / p ** self.valuation() if self._value else self._value, p

    def digits(self, count: IntegerLike) -> list[Integer]:
        r"""
        Return ``count`` digits, from the power :meth:`valuation` on.

        INPUT:

        - ``count`` -- the number of digits

        OUTPUT: a list of integers below `p`

        EXAMPLES::

            sage: from sage_ringalg import PeriodicExpansionField
            sage: PeriodicExpansionField(5)(1/3).digits(6)
            [2, 3, 1, 3, 1, 3]
        """
        return expansions.leading_digits(*self._unit(), integer(count, "the number of digits", 0))

    def preperiod(self) -> list[Integer]:
        r"""
        Return the fewest digits after which the rest are periodic.

        EXAMPLES::

            sage: from sage_ringalg import PeriodicExpansionField
            sage: K = PeriodicExpansionField(5)
            sage: K(7).preperiod(), K(-1/3).preperiod()
            ([2, 1], [])
        """
        return self.digits(expansions.preperiod_length(*self._unit()))

    def period(self) -> list[Integer]:
        r"""
        Return the shortest period. That of a terminating expansion is ``[0]``.

        EXAMPLES::

            sage: from sage_ringalg import PeriodicExpansionField
            sage: K = PeriodicExpansionField(5)
            sage: K(2/3).period(), K(7).period()
            ([1, 3], [0])
        """
        start = expansions.preperiod_length(*self._unit())
        return self.digits(start + self.period_length())[start:]

    def period_length(self) -> Integer:
        r"""
        Return the length of the period, as the order of `p` modulo the denominator, without writing out digits.

        ALGORITHM:

        A short period is found by trial. Otherwise the denominator is factored, within ``limits.factoring``.

        EXAMPLES::

            sage: from sage_ringalg import PeriodicExpansionField
            sage: PeriodicExpansionField(5)(1/3^100).period_length().factor()
            2 * 3^99

        .. SEEALSO:: :meth:`period`
        """
        unit, p = self._unit()
        return expansions.period_length(unit.denominator(), p)
