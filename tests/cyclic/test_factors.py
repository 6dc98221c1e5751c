import pytest
from sage.all import GF, ZZ, Zmod, Zp, polygen, prod

from sage_ringalg import CyclicCodeRing

FIGURES_4_TO_6 = {
    (2, 7): [[-1, 90, 91, 1], [-1, -91, -90, 1]],
    (3, 11): [[-1, 1685, 1, -1, 1686, 1], [-1, -1686, 1, -1, -1685, 1]],
    (2, 23): [[-1, 22, 25, 4, -19, -43, -47, -26, -4, 20, 23, 1], [-1, -23, -20, 4, 26, 47, 43, 19, -4, -25, -22, 1]],
}


@pytest.mark.parametrize(("p", "n"), FIGURES_4_TO_6)
def test_figures(p, n):
    P = Zmod(p**8)["x"]
    assert {f for f, _ in CyclicCodeRing(P.base_ring(), n).factor_modulus()} == set(
        map(P, [[-1, 1], *FIGURES_4_TO_6[p, n]])
    )


def test_length_15_over_z4():
    x = polygen(Zmod(4))
    published = {
        x + 3,
        x**2 + x + 1,
        x**4 + 2 * x**2 + 3 * x + 1,
        x**4 + 3 * x**3 + 2 * x**2 + 1,
        x**4 + x**3 + x**2 + x + 1,
    }
    assert {f for f, _ in CyclicCodeRing(Zmod(4), 15).factor_modulus()} == published


@pytest.mark.parametrize(
    ("p", "a"), [(2, 1), (2, 2), (2, 67), (3, 1), (3, 5), (5, 3), (17, 2), (2**61 - 1, 2), (2**89 - 1, 1)]
)
def test_factors_multiply_back_and_reduce_to_sages(p, a):
    for n in [*range(1, 66), 80, 121, 127, 255, 312, 511, 728, 1023, 1031]:
        if n % p or a == 1:
            A = CyclicCodeRing(Zmod(p**a), n)
            factors = A.factor_modulus()
            assert factors.value() == A.modulus() and all(f.is_monic() for f, _ in factors)
            if n < 300:
                assert sorted((GF(p)["x"](f.list()), e) for f, e in factors) == sorted(
                    (polygen(GF(p)) ** n - 1).factor()
                )


@pytest.mark.parametrize(
    ("p", "a", "n", "count"), [(2, 64, 16383, 1181), (3, 40, 6560, 833), (2, 8, 65535, 4115), (2, 20, 10007, 3)]
)
def test_long_lengths(p, a, n, count):
    A = CyclicCodeRing(Zmod(p**a), n)
    factors = [f for f, _ in A.factor_modulus()]
    assert len(factors) == count and prod(factors) == A.modulus()


@pytest.mark.parametrize(
    "base", [GF(2), Zmod(8), Zmod(2**70), Zp(2, 10), Zp(2, 6, "fixed-mod"), Zp(2, 6, "capped-abs")], ids=str
)
def test_lifts_and_idempotents(base):
    A = CyclicCodeRing(base, 21)
    factors, idempotents = [f for f, _ in A.factor_modulus()], A.idempotents()
    assert prod(factors) == A.modulus()
    for chosen in (factors[:0], factors[1:2], factors[2:5], factors):
        g = prod(chosen, A.polynomial_ring().one())
        residue = GF(2)["x"]([ZZ(c) for c in g.list()])
        assert A.hensel_lift(residue) == A.hensel_lift(A(g)) == A.hensel_lift(residue.change_ring(ZZ)) == g
    assert sum(idempotents) == 1 and all(e * e == e != 0 and e * A(f) == 0 for e, f in zip(idempotents, factors))
    with pytest.raises(ValueError, match="not a monic divisor"):
        A.hensel_lift(polygen(GF(2)) ** 2 + 1)


def test_repeated_factors_over_a_field():
    A = CyclicCodeRing(GF(3), 12)
    assert sum(A.idempotents()) == 1
    assert all(e * e == e != 0 and e * A(f**m) == 0 for e, (f, m) in zip(A.idempotents(), A.factor_modulus()))


@pytest.mark.parametrize(
    ("base", "n", "message"),
    [
        (Zmod(6), 5, "prime power"),
        (Zp(3).fraction_field(), 2, "base ring"),
        (Zmod(4), 0, "at least 1"),
    ],
)
def test_refusals(base, n, message):
    with pytest.raises((TypeError, ValueError), match=message):
        CyclicCodeRing(base, n)
