import numpy as np
import pytest
from reference import elements, field, random_codes
from sage.all import matrix

from sage_ringalg.arrays.elimination import reduce_rows
from sage_ringalg.arrays.fields import array_field
from sage_ringalg.kernels import _native

pytestmark = pytest.mark.usefixtures("instructions")


@pytest.mark.parametrize("q", [2, 3, 251, 65521, 2**24 - 3, 2**31 - 1, 9])
def test_reduce_rows(q, rng):
    F = field(q)
    shapes = [(1, 1, 1), (7, 9, 7), (33, 31, 31), (40, 70, 20), (70, 40, 33), (65, 65, 65)]
    for rows, columns, rank in shapes + ([(200, 600, 150), (300, 300, 300)] if q < 2**24 and q != 9 else []):
        left, right = (
            matrix(F, elements(F, random_codes(rng, q, s)).tolist()) for s in ((rows, rank), (rank, columns))
        )
        right[:, columns // 3 : columns // 2] = 0
        A = left * right
        codes = array_field(F).encode(A.list()).reshape(rows, columns)
        pivots, reduced = reduce_rows(array_field(F), codes, codes)
        order = np.argsort(np.where(pivots < 0, columns, pivots))
        assert matrix(F, elements(F, reduced[order]).tolist()) == A.echelon_form()
        assert tuple(pivots[order][: A.rank()]) == A.pivots()


def test_carry_limbs(rng):
    sums = rng.integers(-(2**52), 2**52, (200, 9))
    sums[:, -4:], sums[:20, :3], sums[0] = 0, 0, 0
    negative, limbs = _native.carry_limbs(sums.astype(float))
    for row, sign, magnitude in zip(sums.tolist(), negative.tolist(), limbs):
        assert sum(s << 16 * i for i, s in enumerate(row)) == (-1) ** sign * int.from_bytes(
            magnitude.tobytes(), "little"
        )


@pytest.mark.parametrize(("q", "dtype"), [(4, "u1"), (9, "u1"), (128, "u2"), (256, "u4"), (3**6, "u8")])
@pytest.mark.parametrize("metric", ["hamming", "lee", "euclidean"])
@pytest.mark.parametrize("checks", [0, 1])
def test_pair_weights(q, dtype, metric, checks, rng):
    for rows, columns in [(1, 1), (3, 63), (130, 65), (5, 600)]:
        left, right = rng.integers(0, q, (rows, 7)), rng.integers(0, q, (columns, 7))
        words = (left[:, None] - right).reshape(-1, 7) % q
        words = words[words[:, -1] == 0, :-1] if checks else words
        lee = np.minimum(words, q - words)
        weights = {"hamming": words != 0, "lee": lee, "euclidean": lee**2}[metric].sum(axis=1)
        counts = np.zeros(weights.max(initial=0) + 1, np.uint64)
        least = _native.pair_weights(q, metric, left.astype(dtype), right.T.astype(dtype, order="C"), checks, counts)
        assert np.array_equal(counts, np.bincount(weights, minlength=1))
        assert least == min(weights.tolist(), default=np.iinfo(dtype).max)
