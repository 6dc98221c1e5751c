"""Rational systems of any shape and rank, against Sage's echelon forms."""

import math

import numpy as np
import pytest
import scipy.sparse
from sage.all import QQ, ZZ, diagonal_matrix, matrix, previous_prime, random_matrix, vector

from sage_ringalg import dixon_determinant, dixon_inverse, dixon_kernel, dixon_solve
from sage_ringalg.arrays.lifting import clearing, sparse
from sage_ringalg.arrays.lifting.dense import DenseIntegers
from sage_ringalg.arrays.lifting.fractions import reduced_basis
from sage_ringalg.arrays.lifting.radix import assemble, digit_planes

FIRST_PRIME = previous_prime(2**24)


def of_rank(m, n, rank, size):
    A = random_matrix(ZZ, m, rank, x=-size, y=size) * random_matrix(ZZ, rank, n, x=-size, y=size, density=0.7)
    return diagonal_matrix([1 / QQ(i % 4 + 1) for i in range(m)], sparse=False) * A if m else A


def check_system(A, prime=None):
    (m, n), rank = A.dimensions(), A.dense_matrix().rank()
    K = dixon_kernel(A)
    assert K.dimensions() == (n - rank, n) and K.rank() == n - rank and not A * K.T
    if m == n:
        assert dixon_determinant(A) == A.dense_matrix().det()
    for width in (1, 14):
        B = A * random_matrix(QQ, n, width)
        assert A * (X := dixon_solve(A, B, prime, unique=False)) == B
        if rank == n:
            assert dixon_solve(A, B, prime) == X
        else:
            with pytest.raises(ZeroDivisionError if m == n else ValueError, match="unique=False"):
                dixon_solve(A, B, prime)
        if rank < m:
            B[:, -1] += A.dense_matrix().left_kernel_matrix()[-1:].T
            for unique in {False, m != n}:
                with pytest.raises(ValueError, match="inconsistent"):
                    dixon_solve(A, B, prime, unique)


@pytest.mark.parametrize("size", [3, 2**40])
@pytest.mark.parametrize(
    ("m", "n", "rank"),
    [(0, 0, 0), (0, 3, 0), (3, 0, 0), (2, 3, 0), (1, 3, 1), (4, 1, 1), (5, 5, 5), (6, 6, 4), (9, 40, 7), (45, 20, 20)],
)
def test_any_shape_and_rank(m, n, rank, size, route):
    check_system(of_rank(m, n, rank, size))
    check_system(of_rank(m, n, rank, size), 2**31 - 1)


def test_small_examples(route):
    assert dixon_solve([[0, 1, 2]], [1], unique=False) == vector([0, 1, 0])
    assert dixon_solve([[1, 1], [1, 1]], [1, 1], unique=False) == vector([1, 0])
    assert dixon_solve([[1], [2]], [1, 2]) == vector([1]) and dixon_kernel([[1], [2]]).dimensions() == (0, 1)
    with pytest.raises(ValueError, match="5 divides every minor"):
        dixon_solve([[5], [10]], [5, 10], prime=5)


def test_an_unlucky_prime_proves_nothing(route):
    p = FIRST_PRIME
    for entries in ([[p]], [[p, 0], [0, 0]], [[1, 1], [1, 1 + p], [2, 2]], [[1, 1, 1], [1, 1 + p, 1 + p * p]]):
        check_system(matrix(entries))
    assert dixon_determinant(diagonal_matrix([previous_prime(2**23)] * 3)) == previous_prime(2**23) ** 3


@pytest.mark.parametrize("updates", [0, 8, 10**6])
@pytest.mark.parametrize(("m", "n", "density"), [(30, 30, 0.05), (30, 30, 0.3), (20, 35, 0.15), (35, 20, 0.15)])
def test_sparse_elimination(m, n, density, updates, route, monkeypatch):
    monkeypatch.setattr(clearing, "is_sparse", lambda *_: True)
    monkeypatch.setattr(sparse, "worth_a_pivot", lambda cost, _: cost <= updates)
    for size, prime in ((2, None), (10**9, None), (10**40, None), (9, 65537), (9, 2**61 - 1)):
        check_system(random_matrix(ZZ, m, n, x=-size, y=size, density=density).sparse_matrix() / 3, prime)


def test_a_large_sparse_system(rng):
    n = 5000
    A = scipy.sparse.diags_array([1, -2, 1], offsets=[-1, 0, 1], shape=(n, n), dtype=int)
    b, entries = rng.integers(-9, 10, n), A.todok()
    x = dixon_solve(A, b)
    stock = matrix(ZZ, n, n, {(int(i), int(j)): int(value) for (i, j), value in entries.items()})
    assert stock * vector(x) == vector(b.tolist()) and dixon_solve(stock, b.tolist()) == vector(x)
    assert np.array_equal(dixon_solve(A.astype("i1").toarray(), b), x)
    assert dixon_determinant(stock[:400, :400]) == 401 and dixon_kernel(stock[:400, :401]).nrows() == 1


@pytest.mark.parametrize("n", [131, 200])
def test_sizes_that_are_lifted(n, instructions):
    A = random_matrix(ZZ, n, x=-99, y=100)
    assert dixon_determinant(6 * A) == 6**n * A.det()
    assert A * dixon_solve(A, A[0]) == A[0] and not A[3:] * dixon_kernel(A[3:]).T


def test_the_bound_on_a_determinant():
    ill = [matrix.hilbert(n) * ZZ(2 * n).factorial() for n in (4, 9, 12, 20)]
    for A in [*ill, *(random_matrix(ZZ, 30, x=-size, y=size) for size in (2, 10**6, 10**30))]:
        entries = np.array([list(map(int, row)) for row in A], object)
        assert math.log2(int(abs(A.det()))) < DenseIntegers(entries).determinant_bits()


@pytest.mark.parametrize("bits", [1, 20, 59, 61, 130, 500, 30000])
def test_reconstruction(bits):
    modulus = ZZ(7) ** (bits + 2)
    for top, bottom in [(bits, bits), (1, 2 * bits), (2 * bits, 1)] * 5:
        x = QQ((ZZ.random_element(2**top), 7 * ZZ.random_element(2**bottom // 7 + 1) + 1))
        numerator, denominator = reduced_basis(int(x % modulus), int(modulus), 2**top, 2**bottom)[0]
        assert ZZ(numerator) / ZZ(denominator) == x


@pytest.mark.parametrize("modulus", [3**9, 2**24, 8388593])
@pytest.mark.parametrize("bits", [15, 64, 3000])
def test_digits_and_back(modulus, bits):
    integers = [int(ZZ.random_element(-(2**bits), 2**bits)) for _ in range(300)] + [-(2**bits), 2**bits - 1, 0]
    planes = digit_planes(np.array(integers, object), modulus)
    assert assemble(planes, modulus).tolist() == integers and np.abs(planes).max() <= modulus // 2 + 1


def test_inputs_are_left_alone(route):
    A, B = random_matrix(QQ, 4), random_matrix(QQ, 4)
    before = A.__copy__(), B.__copy__()
    dixon_kernel(A), dixon_solve(A, B, unique=False), dixon_inverse(A + 9), dixon_determinant(A)
    assert before == (A, B) and A.is_mutable()
