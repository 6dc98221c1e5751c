r"""
The minimum distance by information sets, in the manner of Brouwer and Zimmermann

Once all words of weight up to `w` on an information set have been seen, any other word weighs more than `w` there.
Disjoint sets add these bounds up, and the search ends when the sum reaches the lightest word seen.
"""

from collections.abc import Iterator
from math import isqrt
from typing import Any

import numpy as np

from sage_ringalg.cyclic import weights
from sage_ringalg.cyclic.standard_form import StandardForm, standard_form
from sage_ringalg.support.limits import limits, require

CALL_COST = 2**14  # one call of the kernel from Python, in words


class WeightedWords:
    r"""
    The combinations of some rows, by the weight of their coefficients.

    INPUT:

    - ``rows`` -- residues modulo ``q``
    - ``steps`` -- coefficient `i` runs over the multiples of ``steps[i]``
    - ``dtype`` -- the type of the tables

    EXAMPLES::

        sage: import numpy as np
        sage: from sage_ringalg.cyclic.information_sets import WeightedWords
        sage: WeightedWords(np.eye(24, dtype=int), [1r] * 24, 4r, "lee", np.dtype("u1")).count(0, 24, 8) == binomial(48, 8)
        True
    """

    def __init__(self, rows: np.ndarray, steps: list[int], q: int, metric: str, dtype: np.dtype) -> None:
        r"""
        Start with empty caches.

        TESTS::

            sage: import numpy as np
            sage: from sage_ringalg.cyclic.information_sets import WeightedWords
            sage: WeightedWords(np.eye(2, dtype=int), [1r, 2r], 4r, "lee", np.dtype("u1")).count(0, 2, 1)
            2
        """
        self.rows, self.steps, self.q, self.metric, self.dtype = rows, steps, q, metric, dtype
        self._counts: dict[tuple[int, int, int], int] = {}
        self._tables: dict[tuple[int, int, int], np.ndarray] = {}

    def symbols(self, i: int, weight: int) -> range:
        r"""
        Return the coefficients of row `i` that have a positive ``weight``.

        EXAMPLES::

            sage: import numpy as np
            sage: from sage_ringalg.cyclic.information_sets import WeightedWords
            sage: list(WeightedWords(np.eye(1, dtype=int), [1r], 8r, "euclidean", np.dtype("u1")).symbols(0, 9))
            [3, 5]
        """
        q, step = self.q, self.steps[i]
        if self.metric == "hamming":
            return range(step, q if weight == 1 else 0, step)
        x = weight if self.metric == "lee" else isqrt(weight)
        if 2 * x > q or x % step or x ** weights.METRICS.index(self.metric) != weight:
            return range(0)
        return range(x, q - x + 1, max(1, q - 2 * x))

    def splits(self, start: int, stop: int, weight: int) -> Iterator[tuple[tuple[int, int, int], tuple[int, int, int]]]:
        r"""
        Yield the ways to share ``weight`` between the halves of a range of rows.

        EXAMPLES::

            sage: import numpy as np
            sage: from sage_ringalg.cyclic.information_sets import WeightedWords
            sage: list(WeightedWords(np.eye(2, dtype=int), [1r, 2r], 4r, "lee", np.dtype("u1")).splits(0, 2, 1))
            [((0, 1, 1), (1, 2, 0))]
        """
        middle = (start + stop) // 2
        for share in range(weight + 1):
            if self.count(start, middle, share) and self.count(middle, stop, weight - share):
                yield (start, middle, share), (middle, stop, weight - share)

    def count(self, start: int, stop: int, weight: int) -> int:
        r"""
        Return the number of combinations of a range of rows.

        EXAMPLES::

            sage: import numpy as np
            sage: from sage_ringalg.cyclic.information_sets import WeightedWords
            sage: WeightedWords(np.eye(3, dtype=int), [1r] * 3, 5r, "hamming", np.dtype("u1")).count(0, 3, 2)
            48
        """
        if not weight or start == stop:
            return int(not weight)
        if (key := (start, stop, weight)) not in self._counts:
            if stop - start == 1:
                symbols = self.symbols(start, weight)
                self._counts[key] = max(0, -((symbols.start - symbols.stop) // symbols.step))
            else:
                self._counts[key] = sum(self.count(*left) * self.count(*right) for left, right in self.splits(*key))
        return self._counts[key]

    def tables(self, start: int, stop: int, weight: int) -> Iterator[np.ndarray]:
        r"""
        Yield the combinations of a range of rows in tables of bounded size. Small ones are kept.

        EXAMPLES::

            sage: import numpy as np
            sage: from sage_ringalg.cyclic.information_sets import WeightedWords
            sage: [t.tolist() for t in WeightedWords(np.eye(2, dtype=int), [1r, 2r], 4r, "lee", np.dtype("u1")).tables(0, 2, 2)]
            [[[0, 2], [2, 0]]]
        """
        key, n = (start, stop, weight), self.rows.shape[1]
        if self.count(*key) * n > weights.TABLE_ENTRIES:
            yield from self._build(*key)
        elif self.count(*key):
            if key not in self._tables:
                self._tables[key] = np.concatenate(list(self._build(*key))) if weight else np.zeros((1, n), self.dtype)
            yield self._tables[key]

    def _build(self, start: int, stop: int, weight: int) -> Iterator[np.ndarray]:
        r"""
        Yield the combinations of positive weight from those of the halves.

        TESTS::

            sage: import numpy as np
            sage: from sage_ringalg.cyclic.information_sets import WeightedWords
            sage: next(WeightedWords(np.eye(1, dtype=int), [1r], 4r, "lee", np.dtype("u1"))._build(0, 1, 1)).tolist()
            [[1], [3]]
        """
        if stop - start == 1:
            symbols, step = self.symbols(start, weight), max(1, weights.TABLE_ENTRIES // max(1, self.rows.shape[1]))
            for first in range(0, self.count(start, stop, weight), step):
                yield weights.multiples(self.rows[start], symbols[first : first + step], self.q, self.dtype)
            return
        for left, right in self.pairs(start, stop, weight):
            step = max(1, weights.TABLE_ENTRIES // max(1, right.size))
            for first in range(0, len(left), step):
                yield weights.all_sums(left[first : first + step], right, self.q)

    def pairs(self, start: int, stop: int, weight: int) -> Iterator[tuple[np.ndarray, np.ndarray]]:
        r"""
        Yield pairs of tables whose sums, or equally differences, are the combinations of the given weight.

        EXAMPLES::

            sage: import numpy as np
            sage: from sage_ringalg.cyclic.information_sets import WeightedWords
            sage: W = WeightedWords(np.eye(4, dtype=int), [1r] * 4, 4r, "lee", np.dtype("u1"))
            sage: [len(left) * len(right) for left, right in W.pairs(0, 4, 2)]
            [6, 16, 6]
        """
        for first, second in self.splits(start, stop, weight):
            for left in self.tables(*first):
                for right in self.tables(*second):
                    yield left, right


class InformationSet:
    r"""
    The search on the pivots of a standard form.

    It runs in a free code around the given one, with extra coordinates that vanish exactly on the given code.

    EXAMPLES::

        sage: from sage_ringalg import octacode
        sage: from sage_ringalg.cyclic.information_sets import InformationSet
        sage: InformationSet(octacode()._form, "lee").lightest(1)
        6
    """

    def __init__(self, form: StandardForm, metric: str) -> None:
        r"""
        Keep the columns outside the information set, whose own weight is known.

        TESTS::

            sage: from sage_ringalg import octacode
            sage: from sage_ringalg.cyclic.information_sets import InformationSet
            sage: InformationSet(octacode()._form, "lee").words.rows.shape
            (4, 4)
        """
        q, (hull, change), torsion = form.ring.q, form.hull(), np.flatnonzero(form.valuations)
        rows = np.hstack([np.delete(hull, form.pivots, axis=1), (change * form.powers(True))[:, torsion] % q])
        steps = np.gcd.reduce(form.rows[:, form.pivots], axis=0).tolist()
        self.words = WeightedWords(rows, steps, q, metric, weights.word_type(q, hull.shape[1], metric))
        self.size, self.checks, self.done = len(rows), len(torsion), 0

    def lightest(self, weight: int) -> Any:
        r"""
        Return the least weight of a codeword that has the given weight on the set, or infinity.

        EXAMPLES::

            sage: from sage_ringalg import octacode
            sage: from sage_ringalg.cyclic.information_sets import InformationSet
            sage: InformationSet(octacode()._form, "lee").lightest(8)
            16
        """
        words, none = self.words, np.zeros(0, np.uint64)
        found = (
            weights.weigh_pairs(words.q, words.metric, *t, self.checks, none) for t in words.pairs(0, self.size, weight)
        )
        return weight + min(found, default=np.inf)


def information_sets(form: StandardForm, metric: str) -> Iterator[tuple[InformationSet, int]]:
    r"""
    Yield information sets, each with the number of its coordinates that an earlier one has.

    EXAMPLES::

        sage: from sage_ringalg import octacode
        sage: from sage_ringalg.cyclic.information_sets import information_sets
        sage: [overlap for _, overlap in information_sets(octacode()._form, "lee")]
        [0, 0]
    """
    fresh = form.rows.shape[1]
    while new := [column for column in form.pivots if column < fresh]:
        yield InformationSet(form, metric), len(form.pivots) - len(new)
        form = standard_form(form.ring, np.hstack([np.delete(form.rows, new, axis=1), form.rows[:, new]]))
        fresh -= len(new)


def minimum_distance(form: StandardForm, metric: str, cyclic: bool) -> int:
    r"""
    Return the least weight of a nonzero word.

    In a ``cyclic`` code the shifts of one information set cover every coordinate equally, so one set is enough.

    EXAMPLES::

        sage: from sage_ringalg import octacode
        sage: from sage_ringalg.cyclic.information_sets import minimum_distance
        sage: minimum_distance(octacode()._form, "euclidean", False)
        8
    """
    ring, (k, n) = form.ring, form.rows.shape
    if metric == "hamming" and ring.a > 1:  # a lightest word has a multiple that p kills
        field = ring.plain(1)
        return minimum_distance(standard_form(field, field.read(form.hull()[0])), metric, cyclic)
    if v := form.valuations[0]:
        smaller = ring.plain(ring.a - v)
        scale = ring.p ** (v * weights.METRICS.index(metric))
        return scale * minimum_distance(standard_form(smaller, smaller.read(form.rows // ring.p**v)), metric, cyclic)
    if k == 1 and metric == "hamming":
        return int(np.count_nonzero(form.rows))
    top, everything = weights.largest_weight(ring.q, metric), weights.enumeration_size(form, metric)
    can_count = everything <= limits.enumeration and n * top < 2**16
    if can_count and everything <= CALL_COST * n // k:
        return least_positive(weights.weight_distribution(form, metric))
    # Modulo an even q a Lee or Euclidean weight has the parity of the sum of the coordinates.
    parity = 2 if ring.q % 2 == 0 and not (form.rows.sum(axis=1) % 2).any() else 1
    sets = [(InformationSet(form, metric), 0)] if cyclic else list(information_sets(form, metric))
    best, spent = np.inf, 0
    for weight in range(1, k * top + 1):
        for current, overlap in sets:
            while current.done < weight and weight >= overlap * top:
                spent += current.words.count(0, k, current.done + 1) + CALL_COST * weight
                if can_count and spent > everything:
                    return least_positive(weights.weight_distribution(form, metric))
                require("enumeration", spent, f"the minimum distance, which is at most {best},")
                best, current.done = min(best, current.lightest(current.done + 1)), current.done + 1
            bound = -(-n * (weight + 1) // k) if cyclic else sum(max(0, s.done + 1 - o * top) for s, o in sets)
            if best <= bound + bound % parity:
                return int(best)
    return int(best)


def least_positive(distribution: list[Any]) -> int:
    r"""
    Return the least positive weight that occurs.

    EXAMPLES::

        sage: from sage_ringalg.cyclic.information_sets import least_positive
        sage: least_positive([1, 0, 0, 7])
        3
    """
    return next(weight for weight, count in enumerate(distribution) if weight and count)
