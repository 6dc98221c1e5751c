r"""
The minimum distance by information sets, in the manner of Brouwer and Zimmermann

Once all words of weight up to `w` on an information set have been seen, any other word weighs more than `w` there.
Disjoint sets add these bounds up, and the search ends when the sum reaches the lightest word seen.
"""

from collections.abc import Iterator

import numpy as np
from sage.rings.integer import Integer

from sage_ringalg.cyclic.distance import weights
from sage_ringalg.cyclic.distance.metrics import Hamming, Metric
from sage_ringalg.cyclic.standard_form import StandardForm, standard_form
from sage_ringalg.support.limits import limits, require

CALL_COST = 2**14  # one call of the kernel from Python, in words
MOST_WEIGHTS = 2**16  # beyond it, tallying every weight costs more than visiting the words


class WeightedWords:
    r"""
    The combinations of some rows, by the weight of their coefficients.

    INPUT:

    - ``rows`` -- residues
    - ``steps`` -- coefficient `i` runs over the multiples of ``steps[i]``
    - ``metric`` -- the metric of the weights
    - ``dtype`` -- the type of the tables

    EXAMPLES::

        sage: import numpy as np
        sage: from sage_ringalg.cyclic.distance.metrics import Lee
        sage: from sage_ringalg.cyclic.distance.information_sets import WeightedWords
        sage: WeightedWords(np.eye(24, dtype=int), [1r] * 24, Lee(4), np.dtype("u1")).count(0, 24, 8) == binomial(48, 8)
        True
    """

    def __init__(self, rows: np.ndarray, steps: list[int], metric: Metric, dtype: np.dtype) -> None:
        r"""
        Start with empty caches.

        TESTS::

            sage: import numpy as np
            sage: from sage_ringalg.cyclic.distance.metrics import Lee
            sage: from sage_ringalg.cyclic.distance.information_sets import WeightedWords
            sage: WeightedWords(np.eye(2, dtype=int), [1r, 2r], Lee(4), np.dtype("u1")).count(0, 2, 1)
            2
        """
        self.rows, self.steps, self.q, self.metric, self.dtype = rows, steps, metric.q, metric, dtype
        self._counts: dict[tuple[int, int, int], int] = {}
        self._tables: dict[tuple[int, int, int], np.ndarray] = {}

    def splits(self, start: int, stop: int, weight: int) -> Iterator[tuple[tuple[int, int, int], tuple[int, int, int]]]:
        r"""
        Yield the ways to share ``weight`` between the halves of a range of rows.

        EXAMPLES::

            sage: import numpy as np
            sage: from sage_ringalg.cyclic.distance.metrics import Lee
            sage: from sage_ringalg.cyclic.distance.information_sets import WeightedWords
            sage: list(WeightedWords(np.eye(2, dtype=int), [1r, 2r], Lee(4), np.dtype("u1")).splits(0, 2, 1))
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
            sage: from sage_ringalg.cyclic.distance.metrics import Hamming
            sage: from sage_ringalg.cyclic.distance.information_sets import WeightedWords
            sage: WeightedWords(np.eye(3, dtype=int), [1r] * 3, Hamming(5), np.dtype("u1")).count(0, 3, 2)
            48
        """
        if not weight or start == stop:
            return int(not weight)
        if (key := (start, stop, weight)) not in self._counts:
            if stop - start == 1:
                symbols = self.metric.symbols_of_weight(weight, self.steps[start])
                self._counts[key] = max(0, -((symbols.start - symbols.stop) // symbols.step))
            else:
                self._counts[key] = sum(self.count(*left) * self.count(*right) for left, right in self.splits(*key))
        return self._counts[key]

    def tables(self, start: int, stop: int, weight: int) -> Iterator[np.ndarray]:
        r"""
        Yield the combinations of a range of rows in tables of bounded size. Small ones are kept.

        EXAMPLES::

            sage: import numpy as np
            sage: from sage_ringalg.cyclic.distance.metrics import Lee
            sage: from sage_ringalg.cyclic.distance.information_sets import WeightedWords
            sage: [t.tolist() for t in WeightedWords(np.eye(2, dtype=int), [1r, 2r], Lee(4), np.dtype("u1")).tables(0, 2, 2)]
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
            sage: from sage_ringalg.cyclic.distance.metrics import Lee
            sage: from sage_ringalg.cyclic.distance.information_sets import WeightedWords
            sage: next(WeightedWords(np.eye(1, dtype=int), [1r], Lee(4), np.dtype("u1"))._build(0, 1, 1)).tolist()
            [[1], [3]]
        """
        if stop - start == 1:
            symbols, step = (
                self.metric.symbols_of_weight(weight, self.steps[start]),
                max(1, weights.TABLE_ENTRIES // max(1, self.rows.shape[1])),
            )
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
            sage: from sage_ringalg.cyclic.distance.metrics import Lee
            sage: from sage_ringalg.cyclic.distance.information_sets import WeightedWords
            sage: W = WeightedWords(np.eye(4, dtype=int), [1r] * 4, Lee(4), np.dtype("u1"))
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
        sage: from sage_ringalg.cyclic.distance.metrics import Lee
        sage: from sage_ringalg.cyclic.distance.information_sets import InformationSet
        sage: InformationSet(octacode()._form, Lee(4)).lightest(1)
        6
    """

    def __init__(self, form: StandardForm, metric: Metric) -> None:
        r"""
        Keep the columns outside the information set, whose own weight is known.

        TESTS::

            sage: from sage_ringalg import octacode
            sage: from sage_ringalg.cyclic.distance.metrics import Lee
            sage: from sage_ringalg.cyclic.distance.information_sets import InformationSet
            sage: InformationSet(octacode()._form, Lee(4)).words.rows.shape
            (4, 4)
        """
        q, (hull, change), torsion = form.ring.q, form.hull(), np.flatnonzero(form.valuations)
        rows = np.hstack([np.delete(hull, form.pivots, axis=1), (change * form.powers(True))[:, torsion] % q])
        steps = np.gcd.reduce(form.rows[:, form.pivots], axis=0).tolist()
        self.words = WeightedWords(rows, steps, metric, weights.word_type(metric, hull.shape[1]))
        self.size, self.checks, self.done = len(rows), len(torsion), 0

    def lightest(self, weight: int) -> float:
        r"""
        Return the least weight of a codeword that has the given weight on the set, or infinity.

        EXAMPLES::

            sage: from sage_ringalg import octacode
            sage: from sage_ringalg.cyclic.distance.metrics import Lee
            sage: from sage_ringalg.cyclic.distance.information_sets import InformationSet
            sage: InformationSet(octacode()._form, Lee(4)).lightest(8)
            16
        """
        words, none = self.words, np.zeros(0, np.uint64)
        found = (weights.weigh_pairs(words.metric, *t, self.checks, none) for t in words.pairs(0, self.size, weight))
        return weight + min(found, default=np.inf)


def information_sets(form: StandardForm, metric: Metric) -> Iterator[tuple[InformationSet, int]]:
    r"""
    Yield information sets, each with the number of its coordinates that an earlier one has.

    EXAMPLES::

        sage: from sage_ringalg import octacode
        sage: from sage_ringalg.cyclic.distance.metrics import Lee
        sage: from sage_ringalg.cyclic.distance.information_sets import information_sets
        sage: [overlap for _, overlap in information_sets(octacode()._form, Lee(4))]
        [0, 0]
    """
    fresh = form.rows.shape[1]
    while new := [column for column in form.pivots if column < fresh]:
        yield InformationSet(form, metric), len(form.pivots) - len(new)
        form = standard_form(form.ring, np.hstack([np.delete(form.rows, new, axis=1), form.rows[:, new]]))
        fresh -= len(new)


def minimum_distance(form: StandardForm, metric: Metric, cyclic: bool) -> int:
    r"""
    Return the least weight of a nonzero word.

    In a ``cyclic`` code the shifts of one information set cover every coordinate equally, so one set is enough.

    EXAMPLES::

        sage: from sage_ringalg import octacode
        sage: from sage_ringalg.cyclic.distance.metrics import Euclidean
        sage: from sage_ringalg.cyclic.distance.information_sets import minimum_distance
        sage: minimum_distance(octacode()._form, Euclidean(4), False)
        8
    """
    ring, (k, n) = form.ring, form.rows.shape
    if isinstance(metric, Hamming) and ring.a > 1:  # a lightest word has a multiple that p kills
        field = ring.plain(1)
        return minimum_distance(standard_form(field, field.read(form.hull()[0])), Hamming(ring.p), cyclic)
    if form.valuations[0]:
        return distance_of_multiple(form, metric, cyclic)
    if isinstance(metric, Hamming) and k == 1:
        return int(np.count_nonzero(form.rows))
    listing = listing_cost(form, metric)
    found = by_information_sets(form, metric, cyclic, listing) if listing > CALL_COST * n // k else None
    return found or least_positive(weights.weight_distribution(form, metric))


def distance_of_multiple(form: StandardForm, metric: Metric, cyclic: bool) -> int:
    r"""
    Return the minimum distance of a code that `p` divides, from that of the quotient over a smaller ring.

    EXAMPLES::

        sage: from sage_ringalg import ZmodLinearCode
        sage: from sage_ringalg.cyclic.distance.metrics import Lee
        sage: from sage_ringalg.cyclic.distance.information_sets import distance_of_multiple
        sage: distance_of_multiple(ZmodLinearCode([[2, 2]], Zmod(4))._form, Lee(4), False)
        4
    """
    ring, valuation = form.ring, form.valuations[0]
    smaller, divisor = ring.plain(ring.a - valuation), ring.p**valuation
    smaller_metric, factor = metric.divided_by(divisor)
    return factor * minimum_distance(standard_form(smaller, smaller.read(form.rows // divisor)), smaller_metric, cyclic)


def listing_cost(form: StandardForm, metric: Metric) -> float:
    r"""
    Return the number of words that the whole weight distribution takes, or infinity if that is out of reach.

    EXAMPLES::

        sage: from sage_ringalg import octacode
        sage: from sage_ringalg.cyclic.distance.metrics import Lee
        sage: from sage_ringalg.cyclic.distance.information_sets import listing_cost
        sage: listing_cost(octacode()._form, Lee(4))
        256
    """
    words, weights_to_count = weights.enumeration_size(form, metric), form.rows.shape[1] * metric.largest_weight()
    return words if words <= limits.enumeration and weights_to_count < MOST_WEIGHTS else np.inf


def by_information_sets(form: StandardForm, metric: Metric, cyclic: bool, budget: float) -> int | None:
    r"""
    Return the minimum distance, or ``None`` as soon as it would take more than ``budget`` words.

    EXAMPLES::

        sage: from sage_ringalg import octacode
        sage: from sage_ringalg.cyclic.distance.metrics import Lee
        sage: from sage_ringalg.cyclic.distance.information_sets import by_information_sets
        sage: [by_information_sets(octacode()._form, Lee(4), False, budget) for budget in (10, 10^6)]
        [None, 6]
    """
    (k, n), top = form.rows.shape, metric.largest_weight()
    # Modulo an even q a Lee or Euclidean weight has the parity of the sum of the coordinates.
    all_even = form.ring.q % 2 == 0 and not (form.rows.sum(axis=1) % 2).any()
    sets = [(InformationSet(form, metric), 0)] if cyclic else list(information_sets(form, metric))
    lightest, spent = np.inf, 0
    for weight in range(1, k * top + 1):
        for current, overlap in sets:
            while current.done < weight and weight >= overlap * top:
                spent += current.words.count(0, k, current.done + 1) + CALL_COST * weight
                if spent > budget:
                    return None
                require("enumeration", spent, f"the minimum distance, which is at most {lightest},")
                lightest = min(lightest, current.lightest(current.done + 1))
                current.done += 1
            on_disjoint_sets = sum(max(0, other.done + 1 - shared * top) for other, shared in sets)
            on_shifts = -(-n * (weight + 1) // k)
            unseen = on_shifts if cyclic else on_disjoint_sets  # the least weight of a word not yet seen
            if lightest <= (unseen + unseen % 2 if all_even else unseen):
                return int(lightest)
    return int(lightest)


def least_positive(distribution: list[Integer]) -> int:
    r"""
    Return the least positive weight that occurs.

    EXAMPLES::

        sage: from sage_ringalg.cyclic.distance.information_sets import least_positive
        sage: least_positive([1, 0, 0, 7])
        3
    """
    return next(weight for weight, count in enumerate(distribution) if weight and count)
