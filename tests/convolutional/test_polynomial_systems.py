"""Systems over polynomial and Laurent rings, against Groebner bases of ideals."""

import itertools

import numpy as np
import pytest
from reference import field
from sage.all import GF, QQ, ZZ, LaurentPolynomialRing, PolynomialRing, QuadraticField, matrix, polygen, prod, vector

from sage_ringalg import ConvolutionalEncoder, polynomial_kernel, polynomial_solve
from sage_ringalg.convolutional.algebra import inversion


def ring(q, m, is_laurent):
    names = "z" if m == 1 else [f"z{i}" for i in range(m)]
    return (LaurentPolynomialRing if is_laurent else PolynomialRing)(field(q) if q else QQ, names)


def random_matrix(R, k, n, degree, density=0.6):
    low = -1 if R.gen().is_unit() else 0
    box = [prod(map(pow, R.gens(), es)) for es in itertools.product(range(low, low + degree + 1), repeat=R.ngens())]

    def entry(*_):
        return sum(R.base_ring().random_element() * t for t in box if ZZ.random_element(100) < 100 * density)

    return matrix(R, k, n, entry)


def in_ideal(f, generators):
    """Membership by a Groebner basis, with an inverse of the variables for a Laurent ring."""
    R = f.parent()
    S = PolynomialRing(R.base_ring(), R.ngens() + 1, "t")
    *variables, t = S.gens()
    clear = prod(R.gens()) ** 9 if R.gen().is_unit() else R.one()
    lifted = [S(S.fraction_field()((g * clear)(*variables))) for g in (f, *generators)]
    return lifted[0] in S.ideal(lifted[1:] + [t * prod(variables) - 1] * bool(R.gen().is_unit()))


@pytest.fixture(params=["windows", "Singular"])
def method(request, monkeypatch):
    monkeypatch.setattr(inversion, "is_small", lambda G: False)
    if request.param == "Singular":
        monkeypatch.setattr(inversion, "by_windows", lambda *_: None)


@pytest.mark.parametrize("is_laurent", [False, True])
@pytest.mark.parametrize("q", [2, 4, 7, 2**17, 2**61 - 1, 0])
@pytest.mark.parametrize(("m", "k", "n"), [(1, 1, 2), (1, 3, 2), (1, 2, 4), (2, 1, 3), (2, 2, 2), (2, 3, 1), (3, 1, 2)])
def test_consistent_systems(m, k, n, q, is_laurent, method):
    R = ring(q, m, is_laurent)
    for density in (0, 0.3, 0.7):
        A, X = random_matrix(R, k, n, 1, density), random_matrix(R, n, 2, 1, 0.4)
        A[-1] = R.gen() * A[0]
        found, K = polynomial_solve(A, A * X), polynomial_kernel(A)
        assert found.base_ring() is R is K.base_ring() and A * found == A * X and not A * K.T
        assert K.T * polynomial_solve(K.T, X - found) == X - found  # the rows reach every other solution
        if k > 1:
            with pytest.raises(ValueError, match="no solution"):
                polynomial_solve(A, (A * X).column(0) + vector([0] * (k - 1) + [1]))


@pytest.mark.parametrize("is_laurent", [False, True])
@pytest.mark.parametrize("q", [2, 5, 0])
@pytest.mark.parametrize("m", [1, 2])
def test_solvability_is_membership(m, q, is_laurent, method):
    R, verdicts = ring(q, m, is_laurent), set()
    for _ in range(25):
        A, (b,) = random_matrix(R, 1, 2, 2, 0.4), random_matrix(R, 1, 1, 2, 0.3).list()
        verdicts.add(is_member := in_ideal(b, A.list()))
        if is_member:
            assert A * polynomial_solve(A, [b]) == vector([b])
        else:
            with pytest.raises(ValueError, match="no solution"):
                polynomial_solve(A, [b])
    assert verdicts == {False, True}


@pytest.mark.parametrize("q", [3, 0])
@pytest.mark.parametrize(("m", "k", "n"), [(1, 2, 3), (2, 1, 2), (2, 2, 3), (2, 2, 4)])
def test_laurent_encoders(m, k, n, q, rng):
    R = ring(q, m, True)
    for density in (0.2, 0.3, 0.3, 0.4, 0.5):
        if not any(minors := (G := random_matrix(R, k, n, 1, density)).minors(k)):
            continue
        E, u = ConvolutionalEncoder(G), random_matrix(R, 1, k, 2)[0]
        assert E.is_zero_prime() == in_ideal(R.one(), minors) and not G * E.parity_check_matrix().T
        assert not E.is_zero_prime() or (G * E.right_inverse() == 1 and E.is_minor_prime())
        assert not E.is_locally_invertible() or G * E.local_inverse() == 1
        assert E.unencode(E(u)) == u and E.encode(u) == u * G
        array = rng.integers(0, 3, (*[5] * m, k))
        assert np.array_equal(E.unencode(E.encode(array)), array)


def test_monomials_are_units():
    x, y, z = ring(3, 3, True).gens()
    koszul = matrix([[y - 1, 1 - x, 0], [z - 1, 0, 1 - x]])
    cases = [
        ([[x, y]], 0),
        ([[(x - 1) / z, y - 1]], 1),
        (koszul * (x * y**-1), 2),
        (matrix([[x + 1, y], [z, 1]]) * koszul, 3),
    ]
    for G, failures in cases:
        E = ConvolutionalEncoder(G)
        found = [E.is_zero_prime(), E.is_minor_prime(), E.is_left_factor_prime()]
        assert found == [False] * failures + [True] * (3 - failures)


def test_the_synthesis_bank_of_a_wavelet():
    """The 5/3 pair of Le Gall and Tabatabai is critically sampled, so its inverse is unique."""
    z = ring(0, 1, True).gen()
    G = matrix([[1, -(1 + 1 / z) / 2], [0, 1]]) * matrix([[1, 0], [(1 + z) / 4, 1]])
    assert ConvolutionalEncoder(G).right_inverse() == G.adjugate()
    wide = ConvolutionalEncoder([[z**-40 * (1 + z + z**2), z**30 * (1 + z**2), z**7 * (1 + z) ** 9]])
    assert sum(f.number_of_terms() for f in wide.right_inverse().list()) == 2


def test_large_rational_systems():
    R = ring(0, 2, False)
    A, B = random_matrix(R, 2, 7, 2, 1), random_matrix(R, 2, 3, 7, 1)
    assert A * polynomial_solve(A, B) == B and not A * polynomial_kernel(A).T


def test_rings_and_forms():
    x, y = PolynomialRing(GF(5), "x, y", order="neglex").gens()
    assert polynomial_solve([[x, 1 + x]], [y]).base_ring() is x.parent()
    with pytest.raises(ValueError, match="no solution"):  # although 1 + x is a unit of the local ring
        polynomial_solve([[1 + x]], [1])
    t = polygen(QuadraticField(2), "t")
    assert polynomial_solve([[t]], [1 / t]) == vector([polynomial_solve([[t * t]], [1 / t])[0] * t])
    assert polynomial_solve([[2, 0], [0, 1]], [t, 1]) == vector([t / 2, 1])
    for A, b, message in [
        ([[x]], [1, 2], "1 rows"),
        ([x], [1], "must be a matrix"),
        ([[1]], [1], "polynomials over a field"),
        ([[polygen(ZZ)]], [1], "polynomials over a field"),
        ([[x]], [t], "no ring holds"),
        ([[1 / (1 + t)]], [1], "multiply it by its denominator"),
    ]:
        with pytest.raises((TypeError, ValueError), match=message):
            polynomial_solve(A, b)
