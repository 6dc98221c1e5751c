r"""
Sparse integer matrices, with the methods of the dense ones

Modulo a prime, elimination takes the pivots that cause little fill, after Markowitz. What is left when none of those
remains is the *core*, and is treated as dense. The steps are recorded, and replayed for each digit of a solution.
"""

import heapq
from collections import defaultdict
from functools import cached_property
from math import gcd, log2, prod

import numpy as np
from scipy.sparse import csr_array

from sage_ringalg.arrays.lifting.dense import DenseIntegers, Elimination, SmallEntries, permutation_sign
from sage_ringalg.arrays.lifting.radix import centre, digit_planes, height
from sage_ringalg.kernels import _native
from sage_ringalg.support.limits import require

Step = tuple[int, int, int]  # a target, a source, and the multiple of the source that is added


def worth_a_pivot(updates: int, rows_left: int) -> bool:
    r"""
    Return whether so many updates in Python cost less than one more row of the core would, through all its digits.

    EXAMPLES::

        sage: from sage_ringalg.arrays.lifting.sparse import worth_a_pivot
        sage: worth_a_pivot(100, 1000), worth_a_pivot(10^4, 1000)
        (True, False)
    """
    return updates <= 16 + rows_left // 4 + rows_left**2 // 4000


class SparseFactors:
    r"""
    The elimination of a sparse matrix modulo an odd prime below `2^{24}`. If the matrix is invertible, it acts as the inverse.

    The pivots and the core can also be had modulo a product of primes.

    EXAMPLES::

        sage: import numpy as np
        sage: from sage_ringalg.arrays.lifting.sparse import SparseFactors, SparseIntegers
        sage: A = SparseIntegers.of_array(np.array([[2, 1], [0, 1]]))
        sage: SparseFactors(A, 7r).times_modulo(np.array([[0], [2]], float), 7r).tolist()
        [[-1.0], [2.0]]
    """

    def __init__(self, A: "SparseIntegers", p: int) -> None:
        r"""
        Eliminate all but the core. In the recorded steps, the unknowns are numbered after the equations.

        TESTS::

            sage: import numpy as np
            sage: from sage_ringalg.arrays.lifting.sparse import SparseFactors, SparseIntegers
            sage: SparseFactors(SparseIntegers.of_array(np.array([[2, 1], [0, 1]])), 7r).pivots
            [(0, 0, 2), (1, 1, 1)]
        """
        self.p, self.shape = p, A.shape
        self.pivots: list[tuple[int, int, int]] = []  # row, column and value
        self.forward: list[Step] = []
        self.backward: list[Step] = []
        self.rows: defaultdict[int, dict[int, int]] = defaultdict(dict)
        self.columns: defaultdict[int, set[int]] = defaultdict(set)
        for i, j, value in zip(A.rows.tolist(), A.columns.tolist(), (x % p for x in A.values.tolist())):
            if value:
                self.rows[i][j] = value
                self.columns[j].add(i)
        queue = sorted((len(rows), j) for j, rows in self.columns.items())
        while queue:
            count, j = heapq.heappop(queue)
            if not count or count != len(self.columns[j]):
                continue  # the column is used up, or stands elsewhere in the queue with its present count
            i = min(self.columns[j], key=lambda row: (len(self.rows[row]), row))
            if worth_a_pivot((count - 1) * (len(self.rows[i]) - 1), len(self.rows)):
                for changed in self.pivot_on(i, j):
                    heapq.heappush(queue, (len(self.columns[changed]), changed))
        self.core_rows = np.array(sorted(i for i, row in self.rows.items() if row), np.intp)
        self.core_columns = np.array(sorted(j for j, rows in self.columns.items() if rows), np.intp)

    def pivot_on(self, i: int, j: int) -> dict[int, int]:
        r"""
        Clear column ``j`` with row ``i``, take both out, and return the rest of that row.

        EXAMPLES::

            sage: import numpy as np
            sage: from sage_ringalg.arrays.lifting.sparse import SparseFactors, SparseIntegers
            sage: SparseFactors(SparseIntegers.of_array(np.array([[1], [2]])), 7r).forward  # indirect doctest
            [(1, 0, 5)]
        """
        p, row, unknowns = self.p, self.rows.pop(i), self.shape[0]
        self.pivots.append((i, j, value := row.pop(j)))
        if gcd(value, p) > 1:
            raise ZeroDivisionError("the pivot is no unit")
        inverse = pow(value, -1, p)
        for column in row:
            self.columns[column].remove(i)
        for other in sorted(self.columns.pop(j) - {i}):
            entries = self.rows[other]
            factor = -entries.pop(j) * inverse % p
            self.forward.append((other, i, factor))
            for column, x in row.items():
                if total := (entries.get(column, 0) + factor * x) % p:
                    entries[column] = total
                    self.columns[column].add(other)
                elif entries.pop(column, 0):
                    self.columns[column].remove(other)
        self.backward.append((unknowns + j, i, inverse))
        self.backward += [(unknowns + j, unknowns + column, -x * inverse % p) for column, x in row.items()]
        require("listing", len(self.forward) + len(self.backward), "the sparse elimination")
        return row

    @cached_property
    def core(self) -> DenseIntegers:
        r"""
        What is left, in the rows ``core_rows`` and the columns ``core_columns``.

        EXAMPLES::

            sage: import numpy as np
            sage: from sage_ringalg.arrays.lifting.sparse import SparseFactors, SparseIntegers
            sage: SparseFactors(SparseIntegers.of_array(np.ones((9, 9), int)), 7r).core.shape
            (9, 9)
        """
        require("memory", 48 * len(self.core_rows) * len(self.core_columns), "the dense core of the matrix")
        entries = np.zeros((len(self.core_rows), len(self.core_columns)), np.int64 if self.p < 2**62 else object)
        for target, i in zip(entries, self.core_rows.tolist()):
            target[np.searchsorted(self.core_columns, list(self.rows[i]))] = list(self.rows[i].values())
        return DenseIntegers(entries)

    @cached_property
    def core_elimination(self) -> Elimination:
        r"""
        The elimination of the core.

        EXAMPLES::

            sage: import numpy as np
            sage: from sage_ringalg.arrays.lifting.sparse import SparseFactors, SparseIntegers
            sage: SparseFactors(SparseIntegers.of_array(np.ones((9, 9), int)), 7r).core_elimination.rows.tolist()
            [0]
        """
        return self.core.eliminate(self.p)

    @cached_property
    def _program(self) -> tuple[tuple[np.ndarray, ...], SmallEntries, tuple[np.ndarray, ...]]:
        r"""
        The steps before the core, its inverse, and the steps after it, as the kernels take them.

        TESTS::

            sage: import numpy as np
            sage: from sage_ringalg.arrays.lifting.sparse import SparseFactors, SparseIntegers
            sage: SparseFactors(SparseIntegers.of_array(np.array([[2]])), 7r)._program[2]
            (array([1]), array([0]), array([-3.]))
        """

        def as_arrays(steps: list[Step]) -> tuple[np.ndarray, ...]:
            targets, sources, factors = np.array(steps, np.int64).reshape(-1, 3).T.copy()
            return targets, sources, centre(factors.astype(float), self.p)

        inverse = SmallEntries(centre(self.core_elimination.inverse.astype(float), self.p))
        return as_arrays(self.forward), inverse, as_arrays(self.backward[::-1])

    def times_modulo(self, right: np.ndarray, modulus: int) -> np.ndarray:
        r"""
        Return the solution for some columns of doubles, as balanced residues. The ``modulus`` is the prime.

        EXAMPLES::

            sage: import numpy as np
            sage: from sage_ringalg.arrays.lifting.sparse import SparseFactors, SparseIntegers
            sage: SparseFactors(SparseIntegers.of_array(np.array([[2]])), 7r).times_modulo(np.ones((1, 1)), 7r).tolist()
            [[-3.0]]
        """
        (forward, inverse, backward), n = self._program, len(right)
        work = np.zeros((2 * n, right.shape[1]))
        work[:n] = centre(right, modulus)
        _native.add_multiples(self.p, work, *forward)
        work[n + self.core_columns] = inverse.times_modulo(work[self.core_rows], modulus)
        _native.add_multiples(self.p, work, *backward)
        return work[n:]


class SparseIntegers:
    r"""
    An integer matrix of a ``shape``, held as the ``rows``, ``columns`` and ``values`` of the entries that are not zero.

    EXAMPLES::

        sage: import numpy as np
        sage: from sage_ringalg.arrays.lifting.sparse import SparseIntegers
        sage: A = SparseIntegers.of_array(np.array([[0, -4], [3, 0]]))
        sage: A.height, A.terms
        (4, 1)
    """

    def __init__(self, shape: tuple[int, ...], rows: np.ndarray, columns: np.ndarray, values: np.ndarray) -> None:
        r"""
        Keep the entries. The values are ``int64`` below `2^{62}`, or Python's integers.

        TESTS::

            sage: import numpy as np
            sage: from sage_ringalg.arrays.lifting.sparse import SparseIntegers
            sage: SparseIntegers.of_array(np.zeros((2, 3), int)).terms
            0
        """
        self.shape, self.rows, self.columns, self.values = shape, rows, columns, values
        self.height, self.terms = height(values), int(np.bincount(rows).max(initial=0))

    @classmethod
    def of_array(cls, entries: np.ndarray) -> "SparseIntegers":
        r"""
        Return the matrix with the entries of a dense array.

        EXAMPLES::

            sage: import numpy as np
            sage: from sage_ringalg.arrays.lifting.sparse import SparseIntegers
            sage: SparseIntegers.of_array(np.array([[0, 5]])).columns.tolist()
            [1]
        """
        rows, columns = np.nonzero(entries)
        return cls(entries.shape, rows, columns, entries[rows, columns])

    def dense(self) -> DenseIntegers:
        r"""
        Return the same matrix with all its zeros.

        EXAMPLES::

            sage: import numpy as np
            sage: from sage_ringalg.arrays.lifting.sparse import SparseIntegers
            sage: SparseIntegers.of_array(np.array([[0, 5]])).dense().entries.tolist()
            [[0, 5]]
        """
        require("memory", 16 * self.shape[0] * self.shape[1], "the matrix with its zeros")
        entries = np.zeros(self.shape, self.values.dtype)
        entries[self.rows, self.columns] = self.values
        return DenseIntegers(entries)

    def transpose(self) -> "SparseIntegers":
        r"""
        Return the transpose.

        EXAMPLES::

            sage: import numpy as np
            sage: from sage_ringalg.arrays.lifting.sparse import SparseIntegers
            sage: SparseIntegers.of_array(np.array([[0, 5]])).transpose().rows.tolist()
            [1]
        """
        return SparseIntegers(self.shape[::-1], self.columns, self.rows, self.values)

    def block(self, rows: np.ndarray, columns: np.ndarray) -> "SparseIntegers":
        r"""
        Return the entries in some rows and columns, both in increasing order.

        EXAMPLES::

            sage: import numpy as np
            sage: from sage_ringalg.arrays.lifting.sparse import SparseIntegers
            sage: SparseIntegers.of_array(np.array([[4, 5]])).block(np.array([0]), np.array([1])).values.tolist()
            [5]
        """
        inside = np.isin(self.rows, rows) & np.isin(self.columns, columns)
        places = np.searchsorted(rows, self.rows[inside]), np.searchsorted(columns, self.columns[inside])
        return SparseIntegers((len(rows), len(columns)), *places, self.values[inside])

    def times(self, columns: np.ndarray) -> np.ndarray:
        r"""
        Return the exact product with an array of long integers.

        EXAMPLES::

            sage: import numpy as np
            sage: from sage_ringalg.arrays.lifting.sparse import SparseIntegers
            sage: SparseIntegers.of_array(np.array([[3, -4]])).times(np.array([[1r], [2r]], object)).tolist()
            [[-5]]
        """
        product = np.zeros((self.shape[0], columns.shape[1]), object)
        for i, j, value in zip(self.rows.tolist(), self.columns.tolist(), self.values.tolist()):
            product[i] += columns[j] * value
        return product

    @cached_property
    def hadamard_bits(self) -> float:
        r"""
        A bound on the bits of every minor, by Hadamard's inequality on the rows.

        EXAMPLES::

            sage: import numpy as np
            sage: from sage_ringalg.arrays.lifting.sparse import SparseIntegers
            sage: SparseIntegers.of_array(np.array([[4, 0], [0, 2]])).hadamard_bits
            4.0
        """
        squares = np.zeros(self.shape[0], object)
        np.add.at(squares, self.rows, self.values.astype(object) ** 2)
        return 1 + sum(log2(max(1, square)) for square in squares.tolist()) / 2

    def determinant_bits(self) -> float:
        r"""
        Return a proven bound on the bits of the determinant.

        EXAMPLES::

            sage: import numpy as np
            sage: from sage_ringalg.arrays.lifting.sparse import SparseIntegers
            sage: SparseIntegers.of_array(np.array([[4, 0], [0, 2]])).determinant_bits()
            4.0
        """
        return min(self.hadamard_bits, self.transpose().hadamard_bits)

    def planes(self, modulus: int) -> csr_array:
        r"""
        Return the matrices of the digits, stacked from the lowest.

        EXAMPLES::

            sage: import numpy as np
            sage: from sage_ringalg.arrays.lifting.sparse import SparseIntegers
            sage: SparseIntegers.of_array(np.array([[9]])).planes(5r).toarray().tolist()
            [[-1.0], [2.0]]
        """
        require("memory", 64 * len(self.values) * (self.height.bit_length() / log2(modulus) + 3), "the matrix")
        digits, (m, n) = np.array(digit_planes(self.values, modulus)), self.shape
        plane, entry = np.nonzero(digits)
        return csr_array(
            (digits[plane, entry], (plane * m + self.rows[entry], self.columns[entry])), (len(digits) * m, n)
        )

    def eliminate(self, p: int) -> Elimination:
        r"""
        Return a largest minor modulo an odd prime below `2^{24}`. An inverse is a :class:`SparseFactors`.

        EXAMPLES::

            sage: import numpy as np
            sage: from sage_ringalg.arrays.lifting.sparse import SparseIntegers
            sage: SparseIntegers.of_array(np.array([[5, 1], [0, 2]])).eliminate(5r)
            Elimination(rows=array([0]), columns=array([1]), inverse=None)
        """
        factors = SparseFactors(self, p)
        pivots, core = np.array(factors.pivots, np.intp).reshape(-1, 3), factors.core_elimination
        rows = np.sort(np.concatenate([pivots[:, 0], factors.core_rows[core.rows]]))
        columns = np.sort(np.concatenate([pivots[:, 1], factors.core_columns[core.columns]]))
        return Elimination(rows, columns, factors if self.shape == (len(rows),) * 2 else None)

    def determinants_modulo(self, primes: list[int]) -> list[int]:
        r"""
        Return the determinant modulo each of some odd primes below `2^{24}`.

        One sparse elimination modulo their product serves all, unless it meets a pivot that is no unit.

        EXAMPLES::

            sage: import numpy as np
            sage: from sage_ringalg.arrays.lifting.sparse import SparseIntegers
            sage: SparseIntegers.of_array(np.array([[0, 5], [1, 0]])).determinants_modulo([5r, 7r])
            [0, 2]
        """
        try:
            factors = SparseFactors(self, modulus := prod(primes))
        except ZeroDivisionError:
            return [self.determinants_modulo([p])[0] for p in primes]
        rows = [i for i, _, _ in factors.pivots] + factors.core_rows.tolist()
        columns = [j for _, j, _ in factors.pivots] + factors.core_columns.tolist()
        if self.shape != (len(rows), len(columns)):
            return [0] * len(primes)
        product = permutation_sign(rows) * permutation_sign(columns)
        for _, _, value in factors.pivots:
            product = product * value % modulus
        return [product * factors.core.determinant_modulo(p) % p for p in primes]


IntegerMatrix = DenseIntegers | SparseIntegers
