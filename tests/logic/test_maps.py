"""Maps and spectra, against Sage's S-boxes and brute force."""

from collections import Counter
from itertools import product

import numpy as np
import pytest
from sage.all import GF, ZZ, Zmod, set_random_seed, vector
from sage.crypto.boolean_function import BooleanFunction
from sage.crypto.sboxes import AES, PRESENT, sboxes

from sage_ringalg import LogicPolynomialRing, ZmodPolynomialRing
from sage_ringalg.logic import element_spectra, spectra


def test_every_box_of_sage():
    """Sage's own spectra take a second for each 8-bit box, so NumPy stands in for them there."""
    for name, box in sboxes.items():
        n, table = box.input_size(), np.array(list(box))
        S = LogicPolynomialRing(GF(2), n).map_from_table(box)
        assert (S.output_size(), S.is_permutation(), S.sbox()) == (box.output_size(), box.is_permutation(), box), name
        if n <= 5 or box is AES:
            assert S.difference_table().tolist() == list(map(list, box.difference_distribution_table())), name
            expected = box.differential_uniformity(), box.nonlinearity()
            assert n > 5 or S.degree() == box.max_degree(), name
        else:
            x, masks = np.arange(2**n), np.arange(1, 2 ** box.output_size())
            rows = (x[1:, None] << 16) + (table[x[1:, None] ^ x] ^ table)
            walsh = (-1.0) ** np.bitwise_count(masks[:, None] & table) @ (-1.0) ** np.bitwise_count(x[:, None] & x)
            expected = np.unique(rows, return_counts=True)[1].max(), (2**n - abs(walsh).max()) / 2
        assert (S.differential_uniformity(), S.nonlinearity()) == expected, name


def as_vectors(F, length):
    elements = [F.from_integer(i) for i in range(F.order())]
    return [vector(F, digits[::-1], immutable=True) for digits in product(elements, repeat=length)]


@pytest.mark.usefixtures("instructions")
@pytest.mark.parametrize(
    ("q", "n", "m"),
    [
        (2, 1, 1),
        (2, 2, 7),
        (2, 6, 4),
        (3, 3, 3),
        (3, 1, 5),
        (4, 2, 2),
        (5, 2, 2),
        (7, 2, 1),
        (8, 2, 1),
        (9, 1, 2),
        (37, 1, 1),
    ],
)
def test_spectra_by_brute_force(q, n, m, rng):
    F, table = GF(q), rng.integers(0, q**m, q**n)
    S, points, values = LogicPolynomialRing(F, n).map_from_table(table, m), as_vectors(F, n), as_vectors(F, m)
    image = {tuple(x): values[y] for x, y in zip(points, table)}
    counts = [Counter(tuple(image[tuple(x + a)] - image[tuple(x)]) for x in points) for a in points]
    assert S.difference_table().tolist() == [[row[tuple(b)] for b in values] for row in counts]
    assert S.differential_uniformity() == max(max(row.values()) for row in counts[1:])
    linear = [[a * x for x in points] for a in points]
    components = [[b * values[y] for y in table] for b in values[1:]]
    closest = max(max(Counter(u - v for u, v in zip(f, line)).values()) for f in components for line in linear)
    assert S.nonlinearity() == q**n - closest
    assert [S(x) for x in points] == list(image.values())

    f, p = S.coordinates()[0], F.characteristic()
    traces = [Counter(int((y[0] - v).trace()) for y, v in zip(image.values(), line)) for line in linear]
    assert f.walsh_transform().tolist() == [t[0] - t[1] if p == 2 else [t[j] for j in range(p)] for t in traces]


@pytest.mark.parametrize(("q", "n"), [(3, 6), (2, 9), (131, 1), (25, 2)])
def test_differences_in_several_blocks(q, n, rng):
    R = LogicPolynomialRing(GF(q), n)
    S = R.map_from_table(rng.integers(0, q, q**n), 1)
    table, [f] = S.difference_table(), S.coordinates()
    for a in rng.integers(0, q**n, 5).tolist():
        values = f.difference(ZZ(a).digits(q, padto=n)).truth_table().ravel()
        assert table[a].tolist() == np.bincount(values, minlength=q).tolist()
    assert S.differential_uniformity() == table[1:].max()
    assert R.map([f] * 30).differential_uniformity() == table[1:].max()


@pytest.mark.parametrize("q", [2, 3, 16, 27, 131])
def test_both_ways_to_the_nonlinearity_of_one_variable(q, rng, monkeypatch):
    f = LogicPolynomialRing(GF(q), 1).from_truth_table(rng.integers(0, q, q))
    expected = f.nonlinearity()
    monkeypatch.setattr(spectra, "LARGEST_TABULATED_FIELD", 2)
    assert f.nonlinearity() == expected


def test_known_functions(rng):
    assert LogicPolynomialRing(GF(27), 1).map(["x^2"]).differential_uniformity() == 1
    assert LogicPolynomialRing(GF(1009), 1)("x^2").nonlinearity() == 1007
    # A quadratic form of full rank, and affine functions whose count of agreements fills the lanes.
    assert LogicPolynomialRing(GF(3), 12)("+".join(f"x{i}*x{i + 1}" for i in range(1, 12, 2))).nonlinearity() == 2 * (
        3**11 - 3**5
    )
    assert LogicPolynomialRing(GF(4), 8)("x1 + x8").nonlinearity() == 0
    table = rng.integers(0, 2, 1024).tolist()
    f = LogicPolynomialRing(GF(2), 10).from_truth_table(table)
    assert tuple(f.walsh_transform()) == BooleanFunction(table).walsh_hadamard_transform()
    assert f.nonlinearity() == BooleanFunction(table).nonlinearity()
    assert f.truth_table(flat=True).tolist() == table


def test_composition_inverse_and_univariate_form(rng):
    R = LogicPolynomialRing(GF(4), 2)
    first, second = rng.permutation(16), rng.permutation(16)
    S, T = R.map_from_table(first), R.map_from_table(second)
    assert (S * T).table().tolist() == first[second].tolist()
    assert S * S.inverse() == S**0 == R.map(R.gens())
    assert (S * T).coordinates() == S(*T.coordinates())
    F = GF(16)
    f = S.univariate(F)
    assert all(f(F(x) + F(y) * F.gen()) == F(S(x, y)[0]) + F(S(x, y)[1]) * F.gen() for x, y in R.points())
    rijndael = GF(256, "a", modulus=[1, 1, 0, 1, 1, 0, 0, 0, 1])
    assert LogicPolynomialRing(GF(2), 8).map_from_table(AES).univariate(rijndael).number_of_terms() == 9
    wide = LogicPolynomialRing(GF(2), 64)
    shift = wide.map([*wide.gens()[1:], wide.gen(0) + wide.gen(1) * wide.gen(2)])
    assert (shift**3)(2**64 - 1) == shift(shift(shift(2**64 - 1)))


@pytest.mark.parametrize("q", [13, 16, 25, 27, 64])
def test_sparse_criteria_agree_with_tables(q, rng, monkeypatch):
    monkeypatch.setattr(element_spectra, "ALWAYS_TABULATED", 0)
    set_random_seed(q)
    F, found = GF(q), 0
    R = LogicPolynomialRing(F, 1)
    for _ in range(150):
        step, r = int(rng.choice(ZZ(q - 1).divisors())), int(rng.integers(1, q))
        exponents = [r, r + step, 0] if rng.random() < 0.7 else [F.characteristic() ** i for i in range(F.degree())]
        f = R({e: F.random_element() for e in exponents})
        assert f.is_permutation() == (len(set(map(f, F))) == q), f
        if f.is_permutation():
            found += 1
            assert f.compositional_inverse()(f) == R.gen(), f
    assert found > 3


def test_permutations_of_large_fields():
    p = 2**31 - 1
    x, t = LogicPolynomialRing(GF(p), 1).gen(), ZmodPolynomialRing(p).gen()
    assert [f.is_permutation() for f in (x**65537, x**7, (x + 1) ** 5, x**5 + x**2)] == [True, False, True, False]
    assert [f.is_permutation() for f in (t**65537, t**65538, ZmodPolynomialRing(p * p).gen() ** 65537)] == [
        True,
        False,
        False,
    ]
    assert (3 * x**65537).compositional_inverse()(3 * Zmod(p)(5) ** 65537) == 5
    y = LogicPolynomialRing(GF(2**64), 1).gen()
    assert (y**4 + y**2 + y + 1).compositional_inverse()(y**4 + y**2 + y + 1) == y


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda R: R.map_from_table([0] * 15), "flat table of 16"),
        (lambda R: R.map_from_table([-1] * 16), "not negative"),
        (lambda R: R.map_from_table(PRESENT, 3), "needs 4 digits"),
        (lambda R: R.map([]), "at least one"),
        (lambda R: R.map(R.gens())(16), "a position must be"),
        (lambda R: R.map([0] * 4).inverse(), "not a permutation"),
        (lambda R: R.map([0]) * R.map([0]), "cannot apply"),
        (lambda R: R.map([0]).univariate(GF(8)), "does not fit"),
        (lambda R: R.gen().is_permutation(), "one variable"),
        (lambda R: R.gen().difference([1]), "4 coordinates"),
        (lambda R: R.gen().values([[1]]), "4 coordinates"),
    ],
)
def test_errors(call, message):
    with pytest.raises(ValueError, match=message):
        call(LogicPolynomialRing(GF(2), 4))
