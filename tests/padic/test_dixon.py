import numpy as np
import pytest
from sage.all import QQ, ZZ, diagonal_matrix, identity_matrix, matrix, previous_prime, random_matrix, vector

from sage_ringalg import dixon_inverse, dixon_solve
from sage_ringalg.arrays.lifting import nonsingular, steps
from sage_ringalg.arrays.lifting.dense import DenseIntegers

pytestmark = pytest.mark.usefixtures("route")


def largest_modulus(entries):
    return steps.largest_modulus(DenseIntegers(entries))


def same(ours, sages):
    """Equal, and in lowest terms: Sage compares fractions without reducing them."""
    return ours == sages and [x.denominator() for x in ours.list()] == [x.denominator() for x in sages.list()]


def test_figure_2():
    published = matrix(QQ, [["9/8", "-1/8", "-11/16"], ["1/24", "-1/24", "5/48"], ["-1/6", "1/6", "1/12"]])
    assert same(dixon_inverse(matrix([[1, 5, 2], [1, 1, 7], [0, 8, 2]]), prime=5), published)


@pytest.mark.parametrize("n", [1, 2, 5, 13, 34])
@pytest.mark.parametrize("bits", [1, 7, 19, 21, 24, 40, 62, 64, 200])
def test_against_sage(n, bits):
    A = random_matrix(ZZ, n, x=-(2**bits), y=2**bits + 1) + 3 * identity_matrix(n)
    assert A.det() and same(dixon_inverse(A), A.inverse())
    for width, size in ((1, 2**bits), (3, 2**90), (14, 9), (14, 2**70)):
        B = random_matrix(ZZ, n, width, x=-size, y=size + 1)
        assert same(dixon_solve(A, B), A.solve_right(B))
    assert dixon_solve(A, A * B.column(0)) == B.column(0) and dixon_solve(A, 0 * B).is_zero()


@pytest.mark.parametrize("prime", [2, 3, 101, 65537, 2**24 - 3, 2**31 - 1, 2**89 - 1])
def test_chosen_primes(prime):
    for n, size in ((3, 10), (15, 10), (15, 2**50)):
        A = prime * random_matrix(ZZ, n, x=-size, y=size) + identity_matrix(n)[::-1]
        assert same(dixon_inverse(A, prime), A.inverse())
    with pytest.raises(ValueError, match=f"{prime} divides the determinant"):
        dixon_inverse(A * diagonal_matrix([prime] + [1] * 14), prime)


@pytest.mark.parametrize(
    "A",
    [
        matrix.hilbert(30),
        random_matrix(QQ, 20, num_bound=50, den_bound=50),
        diagonal_matrix(range(1, 41)),
        matrix(ZZ, 16, 16, lambda i, j: (i + 1) ** j),
        matrix(ZZ, 25, 25, lambda i, j: 1 if i == j else -(10**6) * (j > i)),
        matrix([[10**3000, 1], [7, -(3**5000)]]),
        matrix(QQ, 0, 0),
    ],
    ids=["hilbert", "rational", "sparse", "vandermonde", "unimodular", "long", "empty"],
)
def test_structured_matrices(A):
    b = vector(QQ, [QQ((i - 3, i + 2)) for i in range(A.nrows())])
    assert same(dixon_inverse(A), A.inverse()) and A * dixon_solve(A, b) == b


def test_entries_at_the_edge_of_exactness():
    n = 64
    for size in (largest_modulus(np.ones((n, n), int)) // 2 - 20, 2**20 - 1, 2**62 - 1):
        A = matrix(ZZ, n, n, lambda i, j: size - (i == j))  # noqa: B023
        assert A * dixon_solve(A, vector([size] * n)) == vector([size] * n)


def test_unlucky_primes_are_replaced():
    p = previous_prime(largest_modulus(np.eye(3, dtype=int)))
    A = matrix([[1, 0, 0], [0, 4096, p % 4096], [0, -1, p // 4096]])
    assert A.det() == p and same(dixon_inverse(A), A.inverse())


def test_a_missed_denominator_is_found(monkeypatch):
    monkeypatch.setattr(nonsingular, "PROBES", 1)
    A = diagonal_matrix([2, 3, 4, 5, 7, 8, 9, 16, 27, 1, 1, 1])
    assert same(dixon_inverse(A), A.inverse())


def test_a_false_early_answer_is_refused():
    p = previous_prime(largest_modulus(np.eye(1, dtype=int)))
    assert dixon_solve([[1]], [1 + p**9])[0] == 1 + p**9


@pytest.mark.parametrize("prime", [None, 2, 5])
@pytest.mark.parametrize(("n", "rank", "size"), [(1, 0, 5), (4, 3, 5), (30, 29, 100), (30, 10, 100), (6, 5, 10**40)])
def test_singular(n, rank, size, prime):
    A = 10 * random_matrix(ZZ, n, rank, x=-size, y=size) * random_matrix(ZZ, rank, n, x=-size, y=size)
    with pytest.raises(ZeroDivisionError, match="singular"):
        dixon_inverse(A, prime)
    with pytest.raises(ZeroDivisionError, match="singular"):
        dixon_solve(A, A.column(0), prime)
