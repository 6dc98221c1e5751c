r"""
Exact linear systems by Dixon's `p`-adic lifting

A solution with few columns is lifted until rational reconstruction gives one that is provably right. For many
columns, a few combinations of them give the common denominator `d`; then `dX` is an integer matrix, which needs
half the digits and no reconstruction.

EXAMPLES:

Figure 2 of Lu, *Algorithm and implementation of p-adic cyclic codes using exact arithmetic library developed for
quantum computing*::

    sage: from sage_ringalg import dixon_inverse
    sage: dixon_inverse(matrix([[1, 5, 2], [1, 1, 7], [0, 8, 2]]), prime=5)
    [   9/8   -1/8 -11/16]
    [  1/24  -1/24   5/48]
    [  -1/6    1/6   1/12]
"""

from itertools import islice
from math import lcm, log2
from typing import TYPE_CHECKING

import numpy as np
from gmpy2 import isqrt, mpz
from sage.all import QQ, ZZ, matrix, vector
from sage.rings.rational import Rational
from sage.structure.element import Matrix, Vector

from sage_ringalg.arrays.codes import object_array
from sage_ringalg.padic.lifting import invert_modulo, largest_modulus, lifting
from sage_ringalg.padic.rationals import clear_rows, compact, height, like_input, over_denominator, read_rationals
from sage_ringalg.support.checks import brief, prime_number
from sage_ringalg.support.limits import require
from sage_ringalg.support.primes import previous_prime
from sage_ringalg.support.types import IntegerLike, Table

if TYPE_CHECKING:
    from sage_ringalg.padic.lifting import FloatLifting, IntegerLifting

PROBES = 6  # combinations of columns; a prime r is missed with a probability near r^-6


def hadamard_bits(A: np.ndarray) -> float:
    r"""
    Bound the bits of every minor of `A`, by Hadamard's inequality on its rows.

    EXAMPLES::

        sage: import numpy as np
        sage: from sage_ringalg.padic.dixon import hadamard_bits
        sage: hadamard_bits(np.array([[0, 4], [0, 0]]))
        3.0
    """
    rows = A if A.dtype == object else A.astype(np.float64)
    return 1 + sum(log2(max(1, square)) for square in (rows * rows).sum(axis=1).tolist()) / 2


def reconstruct(residues: list[int], modulus: int) -> tuple[list[int], int] | None:
    r"""
    Return numerators over a common denominator that are congruent to ``residues``, all below `\sqrt{M/2}`, or ``None``.

    EXAMPLES::

        sage: from sage_ringalg.padic.dixon import reconstruct
        sage: reconstruct([int(Mod(1/2, 1009)), int(Mod(-2/3, 1009))], 1009)
        ([3, -4], 6)
    """
    m = mpz(modulus)
    bound, half, denominator, found = isqrt(m // 2), m // 2, mpz(1), []
    for residue in residues:
        numerator = (residue * denominator + half) % m - half
        if abs(numerator) > bound:
            try:
                fraction = ZZ(numerator % m).rational_reconstruction(ZZ(m))
            except ArithmeticError:
                return None
            numerator, denominator = mpz(fraction.numerator()), denominator * mpz(fraction.denominator())
            if denominator > bound:
                return None
        found.append((numerator, denominator))
    return [int(n if d == denominator else n * (denominator // d)) for n, d in found], int(denominator)


def solve_by_reconstruction(
    engine: "FloatLifting | IntegerLifting", A: np.ndarray, B: np.ndarray
) -> tuple[list[int], int]:
    r"""
    Return the numerators of the solution, as a flat list, and their denominator.

    A candidate `N/d` has `AN \equiv dB \pmod M` by construction. Once both sides are smaller than `M/2` they are equal,
    so stopping early is safe.

    EXAMPLES::

        sage: import numpy as np
        sage: from sage_ringalg.padic.dixon import prepare, solve_by_reconstruction
        sage: A = np.array([[2, 0], [1, 3]])
        sage: solve_by_reconstruction(prepare(A, None), A, np.array([[1], [0]]))
        ([3, -1], 6)
    """
    bits, row_sum, largest = log2(engine.modulus), len(A) * height(A), height(B)
    enough = int((2 * hadamard_bits(A) + 2 * log2(len(A) * largest + 1)) / bits) + 2
    require("memory", 32 * enough * B.size * max(1, bits / 32), "the digits of the solution")
    stream = engine.digits(B)
    digits: list[np.ndarray | Matrix] = []
    while True:
        # Try at growing lengths, and at the one that Hadamard's bound guarantees.
        target = len(digits) * 3 // 2 + 2
        target = min(target, enough) if len(digits) < enough else target
        digits += [digit for digit, _ in islice(stream, target - len(digits))]
        modulus = engine.modulus ** len(digits)
        if target < enough and B.size > 8 and not reconstruct(engine.assemble([x[-3:, -1:] for x in digits]), modulus):
            continue
        found = reconstruct(engine.assemble(digits), modulus)
        if found and row_sum * max(map(abs, found[0])) + found[1] * largest < modulus:
            return found


def solve_integers(engine: "FloatLifting | IntegerLifting", A: np.ndarray, B: np.ndarray) -> tuple[list[int], int]:
    r"""
    Return the numerators of the solution of an integer system, as a flat list, and their denominator.

    EXAMPLES::

        sage: import numpy as np
        sage: from sage_ringalg.padic.dixon import prepare, solve_integers
        sage: A = np.array([[4]])
        sage: solve_integers(prepare(A, None), A, np.arange(20).reshape(1, 20)) == (list(range(20)), 4)
        True
    """
    if B.shape[1] <= 2 * PROBES:
        return solve_by_reconstruction(engine, A, B)
    # d divides the determinant, so by Cramer's rule no entry of dX exceeds this.
    enough = int((hadamard_bits(A) + log2(len(A) * height(B) + 1)) / log2(engine.modulus)) + 2
    require("memory", 24 * enough * B.size * max(1, log2(engine.modulus) / 32), "the digits of the solution")
    weights = np.random.default_rng(0).integers(0, 2**10, (B.shape[1], PROBES))
    probes, denominator = compact((B if height(B) * B.shape[1] < 2**52 else B.astype(object)) @ weights), 1
    while True:
        denominator = lcm(denominator, solve_by_reconstruction(engine, A, probes)[1])
        # The residual needs some more steps to carry through, as many as A and d have digits.
        spare, digits = int(log2(denominator * (height(A) + 1) * (height(B) + 1)) / log2(engine.modulus)) + 4, []
        for digit, complete in islice(engine.digits(B, denominator), enough + spare):
            digits.append(digit)
            if complete is not None and complete.all():
                return engine.assemble(digits), denominator
        assert complete is not None, "the spare steps use up the right side"
        probes = B[:, ~complete][:, :PROBES]


def has_kernel(A: np.ndarray, pivots: np.ndarray, p: int) -> bool:
    r"""
    Return whether a column that depends on the pivot columns modulo `p` also does over `\QQ`.

    EXAMPLES::

        sage: import numpy as np
        sage: from sage_ringalg.padic.dixon import has_kernel
        sage: has_kernel(np.array([[1, 2], [2, 4]]), np.array([0, -1]), 5r)
        True
        sage: has_kernel(np.array([[1, 2], [2, 9]]), np.array([0, -1]), 5r)
        False
    """
    rows, columns = np.flatnonzero(pivots >= 0), pivots[pivots >= 0]
    dependent = A[:, np.setdiff1d(np.arange(len(A)), columns)[:1]]
    if not len(rows):
        return not dependent.any()
    minor = A[np.ix_(rows, columns)]
    numerators, denominator = solve_by_reconstruction(prepare(minor, p), minor, dependent[rows])
    others = A[pivots < 0][:, columns].astype(object)
    return bool((others @ object_array(numerators) == dependent[pivots < 0, 0].astype(object) * denominator).all())


def prepare(A: np.ndarray, prime: int | None) -> "FloatLifting | IntegerLifting":
    r"""
    Return a lifting for `A`, modulo the given prime or the first lucky one.

    A singular matrix is recognised by a vector of its kernel. Only finitely many primes hide it, so the loop ends.

    EXAMPLES::

        sage: import numpy as np
        sage: from sage_ringalg.padic.dixon import prepare
        sage: prepare(np.array([[10]]), 5r)
        Traceback (most recent call last):
        ...
        ValueError: the prime 5 divides the determinant; choose another, or leave the choice open
    """
    p = prime or int(previous_prime(max(2**14, largest_modulus(A))))
    while True:
        pivots, inverse = invert_modulo(A, p)
        if (pivots >= 0).all():
            return lifting(A, inverse, p)
        if has_kernel(A, pivots, p):
            raise ZeroDivisionError("the matrix is singular")
        if prime:
            prepare(A, None)
            raise ValueError(
                f"the prime {brief(prime)} divides the determinant; choose another, or leave the choice open"
            )
        p = int(previous_prime(p) if p > 2**13 else previous_prime(2**62))


def square_matrix(A: Table) -> Matrix:
    r"""
    Read a square rational matrix.

    EXAMPLES::

        sage: from sage_ringalg.padic.dixon import square_matrix
        sage: square_matrix([[1, 2]])
        Traceback (most recent call last):
        ...
        ValueError: expected a square matrix, not the shape (1, 2)
    """
    A = read_rationals(A)
    if not isinstance(A, Matrix) or not A.is_square():
        shape = A.dimensions() if isinstance(A, Matrix) else (len(A),) if isinstance(A, Vector) else ()
        raise ValueError(f"expected a square matrix, not the shape {shape}")
    return A


def solve_rationals(A: Matrix, B: Matrix, prime: IntegerLike | None) -> list[Rational]:
    r"""
    Return the entries of `A^{-1} B`, or of `A^{-1}` if `B` is ``None``.

    EXAMPLES::

        sage: from sage_ringalg.padic.dixon import solve_rationals
        sage: solve_rationals(matrix([[2/3]]), matrix([[1/5]]), None)
        [3/10]
    """
    prime = None if prime is None else int(prime_number(prime))
    if not A.nrows():
        return []
    integers, scales = clear_rows(A)
    try:
        engine = prepare(integers, prime)
    except ValueError as error:
        if prime and any(scale % prime == 0 for scale in scales):
            raise ValueError(f"the prime {prime} divides the determinant once the denominators are cleared") from error
        raise
    if B is None:
        right, common = np.diag(compact(object_array(scales))), 1
    elif not B.ncols():
        return []
    else:
        common = int(B.denominator())
        right = compact(clear_rows(B * common)[0].astype(object) * object_array(scales)[:, None])
    numerators, denominator = solve_integers(engine, integers, right)
    return list(over_denominator(numerators, denominator * common))


def dixon_solve(A: Table, b: Table, prime: IntegerLike | None = None) -> Table:
    r"""
    Return the exact solution of `Ax = b`.

    INPUT:

    - ``A`` -- a nonsingular matrix of integers or rationals of any size
    - ``b`` -- a vector or a matrix
    - ``prime`` -- the prime of the lifting, which must not divide the determinant (default: a suitable one)

    OUTPUT: a vector or matrix over `\QQ`, or an array of Sage's rationals if an argument is a NumPy array

    ALGORITHM:

    Dixon's `p`-adic lifting: one inverse modulo `p`, two products with a vector for each digit, and rational
    reconstruction. That is about `n^3 \log n` operations for short entries. A result is returned once its size proves
    it.

    EXAMPLES::

        sage: from sage_ringalg import dixon_solve
        sage: dixon_solve(matrix([[2, 1], [1/2, 3]]), vector([1, 0]))
        (6/11, -1/11)
        sage: dixon_solve([[1, 2], [2, 4]], [1, 2])
        Traceback (most recent call last):
        ...
        ZeroDivisionError: the matrix is singular

    .. SEEALSO:: :func:`dixon_inverse`
    """
    left, right = square_matrix(A), read_rationals(b)
    columns = right.column() if isinstance(right, Vector) else right
    if not isinstance(columns, Matrix) or columns.nrows() != left.nrows():
        raise ValueError(f"the right side must be a vector or matrix with {left.nrows()} rows, not {brief(b)}")
    entries = solve_rationals(left, columns, prime)
    return like_input(matrix(QQ, *right.dimensions(), entries) if right is columns else vector(QQ, entries), A, b)


def dixon_inverse(A: Table, prime: IntegerLike | None = None) -> Table:
    r"""
    Return the exact inverse of a matrix of integers or rationals. The arguments are those of :func:`dixon_solve`.

    INPUT:

    - ``A`` -- a nonsingular square matrix
    - ``prime`` -- the prime of the lifting (default: a suitable one)

    OUTPUT: a matrix over `\QQ`, or an array of Sage's rationals if ``A`` is a NumPy array

    ALGORITHM:

    As for :func:`dixon_solve`. A few combinations of the columns give the common denominator first, which halves the
    digits of the rest.

    EXAMPLES::

        sage: from sage_ringalg import dixon_inverse
        sage: dixon_inverse(matrix.hilbert(3))
        [   9  -36   30]
        [ -36  192 -180]
        [  30 -180  180]

    .. SEEALSO:: :func:`dixon_solve`
    """
    square = square_matrix(A)
    return like_input(matrix(QQ, *square.dimensions(), solve_rationals(square, None, prime)), A)
