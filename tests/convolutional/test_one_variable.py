"""The algebra and the distances of encoders in one variable."""

import collections
import itertools

import numpy as np
import pytest
from reference import field
from sage.all import GF, QQ, ZZ, LaurentPolynomialRing, PolynomialRing, gcd, matrix, polygen, vector

from sage_ringalg import ConvolutionalEncoder

octal = ConvolutionalEncoder.from_octal
z = polygen(GF(2), "z")


def random_matrix(R, k, n, degree):
    degrees = degree if R.ngens() > 1 else (-1, degree)
    while not any((G := matrix(R, k, n, lambda *_: R.random_element(degrees))).minors(k)):
        pass
    return G


def same_code(E, F):
    both = matrix(E.matrix().base_ring().fraction_field(), [*E.matrix(), *F.matrix()])
    return both.rank() == E.matrix().nrows()


@pytest.mark.parametrize("q", [2, 3, 4, 2**61 - 1, 0])
@pytest.mark.parametrize(("k", "n"), [(1, 2), (2, 2), (2, 3), (3, 5)])
def test_forms_against_the_minors(q, k, n):
    R = PolynomialRing(field(q) if q else QQ, "z")
    for factor_degree in (0, 1, 1, 2):
        G = random_matrix(R, k, k, factor_degree) * random_matrix(R, k, n, 2)
        E, minors = ConvolutionalEncoder(G), G.minors(k)
        assert E.minor_gcd() == gcd(minors).monic() and E.degree() == max(f.degree() for f in minors)
        canonical, systematic = E.canonical_encoder(), E.systematic_encoder()
        assert same_code(E, canonical) and same_code(systematic, E) and canonical.canonical_encoder() == canonical
        assert gcd(canonical.matrix().minors(k)).is_unit() and systematic.is_systematic()
        assert sorted(canonical.matrix().row_degrees()) == E.forney_indices() == systematic.forney_indices()
        assert sum(E.forney_indices()) == E.degree() - gcd(minors).degree() == systematic.degree()
        assert not systematic.is_catastrophic() and systematic.matrix() * systematic.right_inverse() == 1
        assert systematic.matrix() * systematic.parity_check_matrix().T == 0
        u = vector(R, [R.random_element(3) for _ in range(k)])
        assert systematic.unencode(systematic.encode(u)) == u


@pytest.mark.parametrize("q", [2, 5, 2**31 - 1, 0])
def test_minor_gcd_in_several_variables(q):
    R = PolynomialRing(field(q) if q else QQ, "x, y")
    for _ in range(6):
        G = random_matrix(R, 3, 3, 1) * random_matrix(R, 3, 5, 1) * matrix.diagonal(random_matrix(R, 1, 5, 1).list())
        if any(minors := G.minors(3)):
            divisor = ConvolutionalEncoder(G).minor_gcd()
            assert all(f in R.ideal(divisor) for f in minors) and (q > 5 or divisor.degree() == gcd(minors).degree())


def test_a_wide_delayed_matrix():
    G = matrix(z.parent(), 8, 8, 1).augment(random_matrix(z.parent(), 8, 8, 3))
    mixed = matrix(z.parent(), 8, 8, lambda i, j: z + 1 if i == j == 3 else int(i <= j)) * G
    assert ConvolutionalEncoder(z * G).minor_gcd() == z**8 and ConvolutionalEncoder(mixed).minor_gcd() == z + 1


@pytest.mark.parametrize("q", [2, 9, 0])
def test_the_least_delay(q):
    R = PolynomialRing(field(q) if q else QQ, "z")
    t = R.gen()
    for delays in ([0, 0], [1, 0], [2, 2], [1, 3]):
        basic = ConvolutionalEncoder(random_matrix(R, 2, 4, 2)).canonical_encoder().matrix()
        G = matrix([[1, t + 1], [0, 1]]) * matrix.diagonal([t**d for d in delays]) * basic
        H, delay = ConvolutionalEncoder(G).delayed_inverse()
        assert delay == max(delays) and t**delay == G * H
        for entries, least in ((G / (1 + t), delay), (G / (t + t * t), max(0, delay - 1))):
            H, found = ConvolutionalEncoder(entries).delayed_inverse()
            assert found == least and entries * H == t**least and H.base_ring() is R
        L = LaurentPolynomialRing(R.base_ring(), "z")
        E = ConvolutionalEncoder(G.change_ring(L) * L.gen() ** -2)
        assert E.matrix() * E.right_inverse() == 1 == E.minor_gcd() and E.delayed_inverse()[1] == 0
    with pytest.raises(ValueError, match="catastrophic"):
        ConvolutionalEncoder((1 + t) * G).delayed_inverse()


def test_generators_as_people_write_them():
    E = octal([133, 171], 7)
    assert E == octal(["0o133", "171"], 7) == ConvolutionalEncoder.from_taps(["1011011", "1111001"])
    assert "octal [11, 13]" in repr(octal([0o13, 0o15], 4)) and "[133, 171]" in repr(E.block_code(5))
    lte = octal([13, 15], 4, feedback=13)
    assert lte == ConvolutionalEncoder.from_taps([[1, 0, 1, 1], [1, 1, 0, 1]], feedback=[1, 0, 1, 1])
    assert lte.encode([1, 0, 0, 0, 0, 0, 0, 0])[1::2] == [1, 1, 1, 1, 0, 0, 1, 0]
    for F in (E, lte, E.punctured("1110"), lte.punctured("1110"), octal([[7, 0, 5], [0, 13, 15]], [3, 4], [7, 13])):
        assert octal(*F.to_octal()) == F
    for arguments, message in [
        (([0o171, 0o133], 7), "write 133 or '0o133'"),
        ((7, [171, 133]), "poly2trellis"),
        (([7], [171, 133]), "poly2trellis"),
        (([5, 4], [[23, 35, 0], [0, 5, 13]]), "poly2trellis"),
        (([7, 5], 3, 3), "first bit"),
    ]:
        with pytest.raises(ValueError, match=message):
            octal(*arguments)


def test_streams_of_a_recursive_encoder(rng):
    E, u = octal([[7, 4, 1], [2, 5, 7]], 3).systematic_encoder(), rng.integers(0, 2, (500, 2))
    word = E.encode(u)
    assert np.array_equal(word[:, :2], u) and np.array_equal(E.unencode(word), u)
    assert all(f.valuation() >= 500 for f in E.parity_check_matrix() * E.from_sequence(word))
    word[9, 2] ^= 1
    with pytest.raises(ValueError, match="not in the code"):
        E.unencode(word)


def test_puncturing_is_one_period_as_one_block(rng):
    for E in (octal([133, 171], 7), octal([13, 15], 4, 13), octal([[7, 4, 1], [2, 5, 7]], 3)):
        pattern, u = [1, 1, 1, 1, 0, 1], rng.integers(0, 2, 60)
        expected = E.block_code(60, "truncate", pattern).encode(u)
        assert np.array_equal(E.punctured(pattern).encode(u)[: len(expected)], expected)
    with pytest.raises(ValueError, match="do not determine"):
        E.punctured([1, 0, 0])


def lowest_bit_first(rows):
    return ConvolutionalEncoder([[z.parent()(ZZ(g, 8).bits()) for g in row.split()] for row in rows.split(";")])


# Lin and Costello, "Error Control Coding", Table 12.1; McEliece, "The algebraic theory of convolutional codes".
@pytest.mark.parametrize(
    ("rows", "degree", "distance"),
    [
        ("1 1", 0, 2),
        ("27251 37363", 13, 16),
        ("2371 13725 14733", 12, 24),
        ("2327 2353 2671 3175", 10, 29),
        ("63 54 31;26 53 43", 10, 10),
        ("1 1 1 1;3 1 0 0;0 3 1 0", 2, 3),
        ("1 14 16 3;10 13 2 7;16 0 3 13", 9, 8),
    ],
)
def test_published_free_distances(rows, degree, distance):
    E = lowest_bit_first(rows)
    assert (E.degree(), E.free_distance(), E.systematic_encoder().free_distance()) == (degree, distance, distance)


def test_published_spectra():
    """The figures are those of IT++ and ns-3."""
    E = octal([133, 171], 7)
    weights, paths, inputs = zip(*E.distance_spectrum(9))
    assert weights == tuple(range(10, 28, 2)) and paths[:5] == (11, 38, 193, 1331, 7275)
    assert inputs == (36, 211, 1404, 11633, 77433, 502690, 3322763, 21292910, 134365911)
    spectrum = E.punctured([[1, 1], [1, 0]]).distance_spectrum(5)
    assert [(weight, inputs) for weight, _, inputs in spectrum] == [(6, 3), (7, 70), (8, 285), (9, 1276), (10, 6160)]
    assert octal([7, 5], 3).distance_spectrum(80)[-1] == (84, 2**79, 80 * 2**79)


@pytest.mark.parametrize("q", [2, 3, 4])
def test_distances_against_listed_messages(q):
    R, longest = PolynomialRing(field(q), "z"), {2: 13, 3: 8, 4: 6}[q]
    messages = np.array([m for m in itertools.product(range(q), repeat=longest) if m[0]])
    for _ in range(4):
        E = ConvolutionalEncoder(random_matrix(R, 1, 4, 2)).canonical_encoder()
        words, memory = E.block_code(longest).encode(messages) != 0, int(E.degree())
        assert E.column_distances(longest) == [words[:, : 4 * j + 4].sum(axis=1).min() for j in range(longest)]
        paths, inputs = collections.Counter(), collections.Counter()
        for message, weight in zip(messages != 0, words.sum(axis=1).tolist()):
            if np.diff(np.flatnonzero(message)).max(initial=0) <= memory:  # it does not touch the zero state between
                paths[weight] += 1
                inputs[weight] += message.sum()
        complete = [w for w in sorted(paths) if w < E.column_distances(longest)[-1] + 1][:2]
        assert E.free_distance() == min(paths)
        assert E.distance_spectrum(len(complete)) == [(w, paths[w], inputs[w]) for w in complete]


def test_a_catastrophic_encoder_has_no_distance():
    E = octal([161, 143], 7)
    for call in (
        E.free_distance,
        E.distance_spectrum,
        octal([5, 7], 3).punctured([[1, 1, 1], [0, 0, 0]]).free_distance,
    ):
        with pytest.raises(ValueError, match="catastrophic"):
            call()
    assert E.column_distances(300)[-1] <= E.canonical_encoder().free_distance()


def test_a_long_memory_has_the_spectrum_of_its_reverse():
    E = octal([6567413, 5322305], 21)
    reverse = ConvolutionalEncoder([[f.reverse(20) for f in E.matrix().list()]])
    assert E.distance_spectrum(2) == reverse.distance_spectrum(2) and E.free_distance() > 15
