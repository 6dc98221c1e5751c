import pytest
from hypothesis import given
from hypothesis import strategies as st
from sage.all import CC, CDF, GF, QQ, RDF, RIF, RR, SR, Qp, QpFP, QQbar, Zmod, Zp, matrix, pari

from sage_ringalg import PeriodicExpansionField

primes = st.sampled_from([2, 3, 5, 7, 11, 101])
rationals = st.fractions(-3000, 3000, max_denominator=400).map(QQ)


def long_division(x, p):
    """The preperiod and the period of a unit, digit by digit until a remainder returns."""
    seen, digits = {}, []
    while x not in seen:
        seen[x] = len(digits)
        digits.append(x % p)
        x = (x - digits[-1]) / p
    return digits[: seen[x]], digits[seen[x] :]


@given(primes, rationals, st.integers(-3, 3))
def test_digits(p, x, shift):
    K, x = PeriodicExpansionField(p), x * QQ(p) ** shift
    e = K(x)
    assert (e.preperiod(), e.period()) == long_division(x / QQ(p) ** x.valuation(p) if x else x, p)
    assert e.period_length() == len(e.period())
    assert QQ(K(repr(e))) == QQ(K(e.expansion_string())) == K.from_digits(e.preperiod(), e.period(), e.valuation()) == x
    assert Qp(p, 9)(e) == Qp(p, 9)(x) and (not x or e.digits(9) == list(Qp(p, 9)(x).expansion()))


@given(primes, rationals, rationals)
def test_arithmetic_and_period_bounds(p, x, y):
    K = PeriodicExpansionField(p)
    a, b = K(x), K(y)
    assert (QQ(a + y), QQ(x - b), QQ(a * b)) == (x + y, x - y, x * y) and (not y or QQ(a / b) == x / y)
    m, n = a.period_length(), b.period_length()
    assert K.sum_period_bound(m, n) % (a + b).period_length() == 0
    assert K.product_period_bound(m, n) % (a * b).period_length() == 0


@pytest.mark.parametrize(
    ("p", "m", "n", "period"), [(5, 2, 2, 48), (5, 2, 4, 96), (3, 3, 6, 156), (2, 4, 6, 36), (5, 3, 2, 24)]
)
def test_the_product_bound_is_reached(p, m, n, period):
    K = PeriodicExpansionField(p)
    assert K(QQ(1) / (1 - p**m) / (1 - p**n)).period_length() == K.product_period_bound(m, n) == period


def test_published_digits():
    K = PeriodicExpansionField(5)
    assert [repr(K(QQ(x))) for x in ("1/3", "2/3")] == [".2(31)", ".4(13)"]
    assert "".join(map(str, (K(".(100)") * K(".(10)")).digits(25))) == "1011112122223233334344440"
    assert matrix(K, [[1, 2], [3, 4]]).inverse()[1, 0] == QQ(3) / 2


def test_long_periods():
    K = PeriodicExpansionField(5)
    assert K(QQ(1) / (5**3000 - 1)).period_length() == 3000
    e = K(QQ(1) / (2**61 - 1))
    assert pow(5, e.period_length(), 2**61 - 1) == 1 and len(repr(e)) < 120
    with pytest.raises(ValueError, match=r"limits\.listing"):
        e.period()


@pytest.mark.parametrize(
    ("text", "position"),
    [
        ("", 0),
        (".", 1),
        (".5", 1),
        (".1(2", 4),
        (".1()", 3),
        (".1(2)3", 5),
        ("1(2)", 1),
        (".1.2", 2),
        (".1x", 2),
        (".1(2...)", 4),
    ],
)
def test_malformed_strings(text, position):
    with pytest.raises(ValueError, match=f"position {position}:"):
        PeriodicExpansionField(5)(text)


def test_expansions_convert_and_meet_padic_numbers_as_rationals_do():
    K = PeriodicExpansionField(5)
    for value in (QQ(1), QQ((-2, 15)), QQ((7, 3))):
        x = K(value)
        for ring in (
            RR,
            CC,
            RDF,
            CDF,
            RIF,
            SR,
            QQbar,
            GF(7),
            Zmod(8),
            Qp(7),
            QQ["t"],
            QQ["u, v"],
            pari,
            float,
            complex,
        ):
            assert str(ring(x)) == str(ring(value)), ring
        for y in (Qp(5, 9)(3), Zp(5, 4)(3), QpFP(5)(3)):
            assert (x + y, y - x, x * y, y / x) == (value + y, y - value, value * y, y / value)
            assert (x + y).parent() is (value + y).parent() and (y + value - y == x == y + value - y)
        assert (value + x).parent() is K is abs(x).parent() and x.numerator() / x.denominator() == value
