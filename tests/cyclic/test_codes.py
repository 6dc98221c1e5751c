import itertools
from concurrent.futures import ProcessPoolExecutor

import numpy as np
import pytest
from reference import span, weigh
from sage.all import GF, TestSuite, Zmod, Zp, codes, matrix, polygen, vector
from sage.coding.decoder import DecodingError

from sage_ringalg import (
    CyclicCodeRing,
    ZmodLinearCode,
    kerdock_code,
    lifted_quadratic_residue_code,
    octacode,
    preparata_code,
)

METRICS = ["hamming", "lee", "euclidean"]


def integer_rows(M):
    return [[int(c) for c in row] for row in M]


def check_against_brute_force(C, words, q):
    n = C.length()
    assert C.cardinality() == len(words) and np.array_equal(span(integer_rows(C.generator_matrix()), q, n), words)
    H = np.array(integer_rows(C.parity_check_matrix()), np.int64).reshape(-1, n)
    assert not (words @ H.T % q).any() and len(span(H, q, n)) * len(words) == q**n
    assert C.dual_code().dual_code() == C and C.is_self_dual() == np.array_equal(span(H, q, n), words)
    for metric in METRICS:
        counts, found = np.bincount(weigh(words, q, metric)).tolist(), C.weight_distribution(metric)
        assert found[: len(counts)] == counts and not any(found[len(counts) :])
        assert len(words) == 1 or C.minimum_distance(metric) == np.sort(weigh(words, q, metric))[1]
    word = C.random_element()
    assert word in C and C.encode(C.unencode(word)) == word and sum(C.extended_code().random_element()) == 0
    p = Zmod(q).factored_order()[0][0]
    assert C.residue_code().cardinality() == len(np.unique(words % int(p), axis=0))


@pytest.mark.parametrize(
    ("q", "n", "count"), [(4, 7, 27), (8, 3, 16), (9, 4, 27), (2, 6, 9), (3, 6, 16), (4, 5, 9), (27, 2, 16)]
)
def test_every_cyclic_code(q, n, count):
    A, seen = CyclicCodeRing(Zmod(q), n), set()
    assert A.number_of_codes() == count
    for C in A.codes():
        shifts = [np.roll(integer_rows([g.padded_list(n)])[0], i) for g in C.generator_polynomials() for i in range(n)]
        words = span(shifts, q, n)
        check_against_brute_force(C, words, q)
        seen.add(words.tobytes())
        plain = ZmodLinearCode(words[::-1][:300].tolist() + shifts, Zmod(q))
        assert A.code(*C.generator_polynomials()) == plain == C and hash(plain) == hash(C) and plain in A.codes()
    assert len(seen) == count
    for _ in range(10):
        g = A.random_element()
        assert A.code(g) == ZmodLinearCode([(g * A.gen() ** i).list() for i in range(n)], Zmod(q))


def random_rows(rng, p, a, k, n):
    return rng.integers(0, p**a, (k, n)) * p ** rng.integers(0, a, (k, 1)) % p**a


@pytest.mark.parametrize(("p", "a", "n"), [(2, 2, 6), (2, 3, 4), (3, 2, 4), (5, 1, 5), (2, 4, 3)])
def test_random_linear_codes(p, a, n, rng):
    for k in [1, 2, 3, 5] * 4:
        rows = random_rows(rng, p, a, k, n)
        C = ZmodLinearCode(matrix(Zmod(p**a), rows.tolist()))
        check_against_brute_force(C, span(rows, p**a, n), p**a)
        assert (
            ZmodLinearCode(np.vstack([rows[::-1], rows.sum(axis=0)]), Zmod(p**a)).standard_form() == C.standard_form()
        )


def test_published_weights():
    def support(C):
        return {w: c for w, c in enumerate(C.weight_distribution("lee")) if c}

    assert (
        support(octacode()) == {0: 1, 6: 112, 8: 30, 10: 112, 16: 1} and octacode().minimum_distance("euclidean") == 8
    )
    golay = lifted_quadratic_residue_code(23, Zmod(4)).extended_code()
    half = {0: 1, 12: 12144, 14: 61824, 16: 195063, 18: 1133440, 20: 1445136, 22: 4080384, 24: 2921232}
    assert support(golay) == half | {48 - w: c for w, c in half.items()} and golay.minimum_distance("euclidean") == 16
    assert golay.residue_code().weight_distribution() == codes.GolayCode(GF(2)).weight_distribution()


@pytest.mark.parametrize(("length", "lee"), [(17, 8), (31, 14), (47, 18)])
def test_lifted_quadratic_residue_codes(length, lee):
    C = lifted_quadratic_residue_code(length, Zmod(4))
    assert C.extended_code().minimum_distance("lee") == lee
    [g] = C.change_ring(GF(2)).generator_polynomials()
    squares = {i * i % length for i in range(1, length)}
    assert g.degree() == len(squares) and all(g(polygen(GF(2)) ** s) % g == 0 for s in squares)


def test_nordstrom_robinson():
    words = np.array(integer_rows(octacode().gray_image()))
    distances = (words[:, None] != words).sum(axis=2)
    assert words.shape == (256, 16) and np.bincount(distances.ravel()).tolist() == [
        256 * c for c in octacode().weight_distribution("lee")
    ]
    assert matrix(GF(2), words.tolist()).rank() > 8 and not octacode().gray_image().is_linear()


@pytest.mark.parametrize("m", [2, 3, 4, 5, 7])
def test_kerdock_and_preparata(m):
    K, P = kerdock_code(m), preparata_code(m)
    assert K.dual_code() == P and (K.length(), K.cardinality()) == (2**m, 4 ** (m + 1))
    assert K.minimum_distance("lee") == 2**m - 2 ** (m // 2)
    assert m == 2 or P.minimum_distance("lee") == (6 if m % 2 else 4)


def test_two_adic_hamming_code():
    A = CyclicCodeRing(Zp(2, 30), 7)
    C = A.code(A.hensel_lift(polygen(GF(2)) ** 3 + polygen(GF(2)) + 1))
    [g] = C.generator_polynomials()
    assert g[2] ** 2 - g[2] + 2 == 0 and g.list() == [-1, g[2] - 1, g[2], 1]
    assert (C.generator_matrix() * C.parity_check_matrix().T).is_zero() and C.dual_code().rank() == 3
    for a in (1, 2, 5, 30):
        reduced = C.change_ring(Zmod(2**a))
        assert reduced == ZmodLinearCode(C.generator_matrix(), Zmod(2**a)) and reduced.change_ring(Zp(2, 30)) == C
        assert C.extended_code().dual_code().change_ring(Zmod(2**a)) == reduced.extended_code().dual_code()
    with pytest.raises(ValueError, match="finite base ring"):
        C.minimum_distance()


def test_padic_duals_are_summands():
    C = ZmodLinearCode([[2, 6], [4, 12]], Zp(2, 10))
    assert C.dual_code() == ZmodLinearCode([[-3, 1]], Zp(2, 9))
    assert CyclicCodeRing(Zp(2, 10), 3).code([2, 2, 2]).dual_code().type() == (2,)


def test_wide_moduli():
    C = lifted_quadratic_residue_code(7, Zmod(2**70))
    word = C.random_element()
    assert C.minimum_distance() == 3 and C.decode_to_code(word + vector([3**40] + [0] * 6)) == word
    assert ZmodLinearCode([[1, 2**69 + 3], [0, 2**69]], Zmod(2**70)).minimum_distance("lee") == 4
    assert ZmodLinearCode([[2**69, 2**69]], Zmod(2**70)).weight_distribution() == [1, 0, 1]


def test_octacode_corrects_lee_weight_two():
    C = octacode()
    errors = np.array(list(itertools.product(range(4), repeat=8)))
    word = np.array(integer_rows([C.random_element()])[0])
    for error in errors[weigh(errors, 4, "lee") <= 2]:
        assert np.array_equal(C.decode_to_code(word + error), word)
    for error in errors[weigh(errors, 4, "lee") == 3]:
        with pytest.raises(DecodingError):
            C.decode_to_code(word + error)


@pytest.mark.parametrize(("q", "n"), [(4, 7), (8, 7), (9, 8)])
@pytest.mark.parametrize(("name", "metric"), [("Lifting", "hamming"), ("LeeSyndrome", "lee")])
def test_decoders_are_exactly_bounded_distance(q, n, name, metric, rng):
    every = CyclicCodeRing(Zmod(q), n).codes()
    for C in (every.random_element() for _ in range(25)):
        if 1 < C.cardinality() <= 5000 and (metric == "hamming" or C.minimum_distance(metric) < 12):
            words, decoder = span(C._basis, q, n), C.decoder(name)
            for _ in range(15):
                received = (rng.choice(words) + rng.integers(0, q, n) * (rng.random(n) < 0.3)) % q
                near = words[weigh((words - received) % q, q, metric) <= decoder.decoding_radius(metric)]
                try:
                    assert [decoder.decode_to_code(received).tolist()] == near.tolist()
                except DecodingError:
                    assert not len(near)


def test_lifting_one_of_sages_decoders():
    C = lifted_quadratic_residue_code(11, Zmod(27))
    decoder, word = C.decoder("Lifting", residue_decoder=C.residue_code().decoder()), C.random_element()
    assert decoder.decode_to_code(word + vector([0, 13, 0, 9] + [0] * 7)) == word


def test_code_table(capsys):
    A = CyclicCodeRing(Zmod(4), 7)
    with ProcessPoolExecutor(2) as pool:
        table = A.code_table("lee", executor=pool, progress=True)
    assert table == A.code_table("lee") and "18/18" in capsys.readouterr().err
    assert ["x^3 + 2*x^2 + x + 3", (4, 0), 256, 4] in map(list, table._rows)


def test_testsuite():
    for C in (
        octacode(),
        ZmodLinearCode([[0, 0]], Zmod(4)),
        preparata_code(5),
        lifted_quadratic_residue_code(7, Zp(2, 5)),
    ):
        TestSuite(C).run(raise_on_failure=True)
