import numpy as np
import pytest
from sage.all import GF, matrix, vector

from sage_ringalg import ZmodPolynomialRing, best_quadratic_interleavers, lte_interleaver


def spread(values):
    N = len(values)
    across, up = (np.abs(t[:, None] - t) for t in (np.arange(N), values))
    return (np.minimum(across, N - across) + np.minimum(up, N - up))[across > 0].min()


def orbits(values):
    N = len(values)
    return N // sum(len(set((np.roll(values, a) - values) % N)) == 1 for a in range(N))


@pytest.mark.parametrize("N", [2, 4, 9, 18, 32, 40, 54, 64, 75, 128])
def test_metrics_by_definition(N):
    R = ZmodPolynomialRing(N)
    for f in [R.quadratic_permutations().random_element() + 1 for _ in range(15)] + [
        R.random_permutation(d) for d in (3, 4, 6)
    ]:
        interleaver = f.interleaver()
        values = interleaver.indices()
        assert values.tolist() == [f(i) for i in range(N)] == [i - 1 for i in interleaver.permutation()]
        assert (interleaver.spread(), interleaver.nonlinearity()) == (spread(values), orbits(values))
        for W in range(1, min(N, 12)):
            banks = [t[j::W] // W for t in (values, np.argsort(values)) for j in range(W)]
            assert interleaver.is_contention_free(W) == all(len(set(b)) == len(b) for b in banks)


def test_containers(rng):
    interleaver = lte_interleaver(40)
    order, data = interleaver.indices(), rng.random((2, 3, 40))
    for array in (data, data.astype(np.complex64), data.astype("U5"), data[:, ::2], data > 0.5):
        out = interleaver.interleave(array)
        assert out.dtype == array.dtype and np.array_equal(out, array[..., order])
        assert np.array_equal(interleaver.deinterleave(out), array)
    assert interleaver.interleave(data.tolist()) == data[..., order].tolist()
    assert interleaver.interleave([(i, i) for i in range(40)]) == [(i, i) for i in order]
    assert interleaver.interleave(vector(GF(41), range(40))) == vector(GF(41), order.tolist())
    assert interleaver.interleave(matrix([range(40)] * 2)) == matrix([order.tolist()] * 2)
    with pytest.raises(ValueError, match=r"length 40.*length 39"):
        interleaver.interleave(data[..., 1:])


@pytest.mark.parametrize("N", [2**32, 3**20, 2**40])
def test_indices_do_not_overflow(N):
    f = ZmodPolynomialRing(N)([-1, -1, -6, -6])
    assert f.interleaver().indices(N - 50).tolist() == [f(i) for i in range(N - 50, N)]


@pytest.mark.parametrize("N", [7, 16, 18, 40, 54, 64, 96])
@pytest.mark.parametrize(("degree", "least"), [(None, 1), (2, 1), (None, 4)])
def test_search_against_the_full_ranking(N, degree, least):
    candidates = [f for f in ZmodPolynomialRing(N).quadratic_permutations() if 2 * f[2]]
    tables = {f: f.interleaver().indices() for f in candidates if f.inverse_degree() <= (degree or N)}
    ranking = sorted((-spread(t), -orbits(t), int(f[2]), int(f[1])) for f, t in tables.items() if orbits(t) >= least)
    for count in (1, 7, 1000):
        best = best_quadratic_interleavers(N, count, degree, min_nonlinearity=least)
        assert [(b.polynomial()[2], b.polynomial()[1]) for b in best] == [key[2:] for key in ranking[:count]]


def test_search_shows_progress(capsys):
    [best] = best_quadratic_interleavers(6144, progress=True)
    assert "64/64" in capsys.readouterr().err
    assert best.spread() >= lte_interleaver(6144).spread()


def test_operators_agree_with_sage_permutations():
    first, second = lte_interleaver(40), ZmodPolynomialRing(40, "t")([7, 3, 20, 10]).interleaver()
    p, q = first.permutation(), second.permutation()
    assert len(first) == len(p) and [first(i) + 1 for i in range(40)] == [x + 1 for x in first] == list(p)
    assert (~first).permutation() == ~p and (first * second).permutation() == p * q != q * p
    assert [(second**k).permutation() for k in (-2, 0, 1, 3)] == [~q * ~q, q * ~q, q, q * q * q]
    assert (first * second)(iter(range(40))) == first(second(range(40)))
    for bad in (lambda: first(40), lambda: first(-1), lambda: first * lte_interleaver(48)):
        with pytest.raises(ValueError):
            bad()
