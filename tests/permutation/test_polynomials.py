import itertools
from math import factorial, gcd

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from sage.all import GF, ZZ, Zmod, identity_matrix, matrix, next_prime, polygen, set_random_seed, vector

from sage_ringalg import LimitError, ZmodPolynomialRing


def table(f):
    N = int(f.base_ring().order())
    return tuple(sum(int(c) * x**k for k, c in enumerate(f.list())) % N for x in range(N))


def has_inverse_of_degree(f, degree):
    """Whether 0, 1, ..., N - 1 is in the lattice of the powers of f's values."""
    values = table(f)
    N = len(values)
    powers = matrix(ZZ, [[pow(v, k, N) for v in values] for k in range(degree + 1)])
    return vector(range(N)) in powers.stack(N * identity_matrix(N)).row_module()


def inverts(g, f, points):
    return all(g(f(x)) == x for x in points)


@pytest.mark.parametrize("N", [*range(2, 37), 48, 50, 54, 64])
def test_every_quadratic(N):
    R, functions = ZmodPolynomialRing(N), set()
    for f1, f2 in itertools.product(range(N), repeat=2):
        f = R([f1 * f2 + 1, f1, f2])
        values = table(f)
        assert f.is_permutation() == (len(set(values)) == N)
        if f.is_permutation():
            g = f.compositional_inverse()
            assert inverts(g, f, range(N)) and g.degree() == f.inverse_degree() == g.canonical_form().degree()
            functions.add(table(f - f[0]))
            assert f - f[0] in R.quadratic_permutations()
    assert sorted(map(table, R.quadratic_permutations())) == sorted(functions)


@pytest.mark.parametrize("N", [2, 4, 7, 8, 9, 11, 12, 16, 18, 25, 27, 32, 35, 36, 49, 64, 72])
def test_least_degree_by_linear_algebra(N):
    R = ZmodPolynomialRing(N)
    for degree in (1, 2, 5, 9, 12) if N not in (7, 11, 35) else (1, 9, 12):
        f = R.random_permutation(degree)
        g = f.compositional_inverse()
        assert f.degree() == degree and inverts(g, f, range(N))
        assert not has_inverse_of_degree(f, g.degree() - 1)
        assert inverts(f.compositional_inverses().random_element(), f, range(N))


@given(st.integers(2, 130), st.lists(st.integers(0, 129), max_size=9), st.sampled_from([1, 2, 3, 6, 30]))
def test_any_polynomial(N, coefficients, multiplier):
    R = ZmodPolynomialRing(N)
    f = R(coefficients[:2] + [multiplier * c for c in coefficients[2:]])
    assert f.is_permutation() == (len(set(table(f))) == N)
    assert f.is_null() == (not any(table(f)))
    assert table(f.canonical_form()) == table(f) and f.canonical_form().degree() <= f.degree()
    assert (
        (f + R.null_polynomials(12).random_element()).canonical_form() == f.canonical_form() == R.interpolate(table(f))
    )


@pytest.mark.parametrize(("N", "degree"), [(2, 1), (3, 2), (4, 3), (6, 2), (8, 3), (12, 3)])
def test_counts_and_null_polynomials(N, degree):
    R = ZmodPolynomialRing(N)
    powers = np.arange(N) ** np.arange(degree + 1)[:, None]
    coefficients = np.array(list(itertools.product(range(N), repeat=degree + 1)))
    tables = coefficients @ powers % N
    functions = set(map(tuple, tables.tolist()))
    assert R.number_of_functions() == len(functions)
    assert R.number_of_permutations() == sum(len(set(t)) == N for t in functions)
    null = {R(c) for c in coefficients[~tables.any(axis=1)].tolist()}
    assert set(R.null_polynomials(degree)) == null and R.null_polynomials(degree).cardinality() == len(null)
    least, monic = R.least_null_polynomial(), R.least_null_polynomial(monic=True)
    assert least and not any(table(least)) and least.degree() == min([degree + 1, *(f.degree() for f in null if f)])
    assert monic.is_monic() and not any(table(monic)) and monic.degree() == degree + 1


@pytest.mark.parametrize("N", [4, 6])
def test_interpolation_accepts_exactly_the_polynomial_functions(N):
    R, accepted = ZmodPolynomialRing(N), 0
    for values in itertools.product(range(N), repeat=N - 1):
        try:
            assert table(R.interpolate((0, *values))) == (0, *values)
            accepted += 1
        except ValueError as error:
            assert "no polynomial has these values" in str(error)
    assert N * accepted == R.number_of_functions()


@pytest.mark.parametrize(("N", "f2", "degree"), [(2**256, 2, 128), (3**200, 3, 133), (2**100 * 5**90, 10, 72)])
def test_far_beyond_the_paper(N, f2, degree):
    f = ZmodPolynomialRing(N)([12345, 7, f2])
    g = f.compositional_inverse()
    assert g.degree() == degree and inverts(g, f, range(2 * degree + 1))
    count = f.compositional_inverses().cardinality()
    assert count == np.prod([gcd(factorial(k), N) for k in range(degree + 1)], dtype=object)


def test_no_factoring_of_an_rsa_cube():
    n = next_prime(3**252, proof=False) * next_prime(5**172, proof=False)
    R = ZmodPolynomialRing(n**3)
    for f in (R([5, 7, n]), R([5, 7, n, 0, 3 * n])):
        assert inverts(f.compositional_inverse(), f, range(40))
    assert not R([0, 1, 1]).is_permutation()
    with pytest.raises(LimitError, match="factoring"):
        R([0, 0, 0, 1]).is_permutation()


@pytest.mark.parametrize("N", [2**64, 3**40 * 2**10, 2**20 * (2**61 - 1) ** 2, 101**3, 2**32])
def test_degree_twenty(N):
    f = ZmodPolynomialRing(N).random_permutation(20)
    g = f.compositional_inverse()
    assert inverts(g, f, [*range(50), *(Zmod(N).random_element() for _ in range(50))])
    assert factorial(g.degree()) * g.leading_coefficient() != 0  # no equivalent polynomial is shorter


def test_large_primes():
    x = ZmodPolynomialRing(10007).gen()
    assert (x**3).compositional_inverse() == x**6671
    with pytest.raises(LimitError, match=r"not linear modulo 2147483647.*limits\.degree"):
        (ZmodPolynomialRing(8 * (2**31 - 1))([0, 2**31 - 1, 0, 0, 0, 8])).compositional_inverse()


@pytest.mark.parametrize("p", [4099, 4127, 4133, 4139])
def test_criterion_above_the_tabulated_primes(p):
    x, t = polygen(GF(p)), np.arange(p)
    d5, d7 = x**5 - 10 * x**3 + 20 * x, x**7 - 7 * x**5 + 14 * x**3 - 7 * x
    for f in (
        x**3,
        d5,
        d7(3 * x + 1),
        d5(x**3 + 2),
        (d5 + 1) ** 3,
        x**5 + x,
        x**15 + x**3,
        x ** ((p + 1) // 2) + 3 * x,
    ):
        values = np.zeros(p, int)
        for c in reversed(f.list()):
            values = (values * t + int(c)) % p
        assert ZmodPolynomialRing(p)(f.list()).is_permutation() == (len(set(values)) == p)


@pytest.mark.parametrize(
    ("N", "coefficients", "prime"),
    [
        (40, [0, 5, 10], 5),
        (40, [0, 1, 2], 5),
        (18, [0, 1, 3], 2),
        (50, [0, 0, 0, 1], 5),
        (2 * 65537, [0, 1, 65537 * 2, 0, 2], 65537),
    ],
)
def test_error_names_the_prime(N, coefficients, prime):
    with pytest.raises(ValueError, match=rf"not a permutation.*(by|modulo) {prime},"):
        ZmodPolynomialRing(N)(coefficients).compositional_inverse()


@pytest.mark.parametrize("N", [7, 40, 2**70])
def test_mixes_with_stock_sage(N):
    x, y = ZmodPolynomialRing(N).gen(), polygen(Zmod(N))
    assert x + y == y + x == 2 * y and (x * y).parent() is (polygen(ZZ) * x).parent() is x.parent()
    assert (x**3 + 1)(x + 1).derivative().is_equivalent(3 * (y + 1) ** 2)


def test_randomness_follows_the_seed():
    R, drawn = ZmodPolynomialRing(720), []
    for _ in range(2):
        set_random_seed(5)
        drawn.append((R.random_permutation(6), R.quadratic_permutations().random_element()))
    assert drawn[0] == drawn[1]


@pytest.mark.parametrize("p", [7, 11, 13])
def test_a_random_permutation_is_found_whenever_there_is_one(p):
    R, points = ZmodPolynomialRing(p), np.arange(p)
    for degree in range(2, 7):
        lower = np.indices((p,) * (degree - 1)).reshape(degree - 1, -1).T
        values = (lower @ points ** np.arange(1, degree)[:, None] + points**degree) % p
        exists = (np.sort(values, axis=1) == points).all(axis=1).any()
        for _ in range(5):
            if exists:
                f = R.random_permutation(degree)
                assert f.degree() == degree and len({f(i) for i in range(p)}) == p
            else:
                with pytest.raises(ValueError, match="there is no"):
                    R.random_permutation(degree)


@pytest.mark.parametrize(("modulus", "degree"), [(11 * 7, 6), (29, 8), (31, 16), (17, 9), (2**61 - 1, 17 * 19)])
def test_rare_degrees(modulus, degree):
    f = ZmodPolynomialRing(modulus).random_permutation(degree)
    assert f.degree() == degree and f.is_permutation()
