r"""
The distribution of the weights in a code
"""

from collections.abc import Iterator, Sequence
from math import isqrt, prod

import numpy as np
from sage.all import ZZ
from sage.rings.integer import Integer

from sage_ringalg.cyclic.distance.metrics import Metric
from sage_ringalg.cyclic.standard_form import StandardForm, standard_form
from sage_ringalg.kernels import _native
from sage_ringalg.support.limits import require

TABLE_ENTRIES = 2**21  # symbols in one table of words


def word_type(metric: Metric, length: int) -> np.dtype:
    r"""
    Return the narrowest type that holds the sum of two symbols, and more than any weight.

    EXAMPLES::

        sage: from sage_ringalg.cyclic.distance.metrics import Lee
        sage: from sage_ringalg.cyclic.distance.weights import word_type
        sage: word_type(Lee(4), 48), word_type(Lee(4), 128)
        (dtype('uint8'), dtype('uint16'))
    """
    return np.min_scalar_type(int(max(2 * metric.q, length * metric.largest_weight() + 1)))


def all_sums(left: np.ndarray, right: np.ndarray, q: int) -> np.ndarray:
    r"""
    Return every sum of a row of ``left`` and a row of ``right``, modulo `q`.

    EXAMPLES::

        sage: import numpy as np
        sage: from sage_ringalg.cyclic.distance.weights import all_sums
        sage: all_sums(np.array([[0], [2]], "u1"), np.array([[0], [3]], "u1"), 4r).tolist()
        [[0], [3], [2], [1]]
    """
    sums = (left[:, None] + right[None]).reshape(len(left) * len(right), left.shape[1])
    return sums % q if sums.dtype == object else np.minimum(sums, sums - sums.dtype.type(q))


def multiples(row: np.ndarray, factors: range, q: int, dtype: np.dtype) -> np.ndarray:
    r"""
    Return the given multiples of a row of residues.

    EXAMPLES::

        sage: import numpy as np
        sage: from sage_ringalg.cyclic.distance.weights import multiples
        sage: multiples(np.array([1, 2]), range(3), 4r, np.dtype("u1")).tolist()
        [[0, 0], [1, 2], [2, 0]]
    """
    return (np.array(factors, row.dtype)[:, None] * row % q).astype(dtype)


def weigh_pairs(metric: Metric, left: np.ndarray, right: np.ndarray, checks: int, counts: np.ndarray) -> float:
    r"""
    Tally in ``counts`` the weights of the differences of two tables' rows, and return the least, or infinity.

    Only differences whose last ``checks`` coordinates vanish count.

    EXAMPLES::

        sage: import numpy as np
        sage: from sage_ringalg.cyclic.distance.metrics import Lee
        sage: from sage_ringalg.cyclic.distance.weights import weigh_pairs
        sage: weigh_pairs(Lee(2^70), np.array([[1r]], object), np.array([[5r]], object), 0, np.zeros(0, "u8"))
        4
    """
    if len(left) > len(right):
        left, right = right, left
    if left.dtype != object:
        columns = _native.transpose(np.ascontiguousarray(right)[None])[0]
        least = _native.pair_weights(metric.q, metric.name, np.ascontiguousarray(left), columns, checks, counts)
        return least if least < np.iinfo(left.dtype).max else np.inf
    least, n = np.inf, left.shape[1] - checks
    for row in left:
        words = (right - row) % metric.q
        words = words[~words[:, n:].astype(bool).any(axis=1), :n]
        weights = metric.weigh(words).sum(axis=1).tolist()
        np.add.at(counts, [w for w in weights if w < len(counts)], 1)
        least = min([least, *weights])
    return least


def span_tables(rows: np.ndarray, orders: list[int], q: int, dtype: np.dtype) -> Iterator[np.ndarray]:
    r"""
    Yield tables of bounded size that together hold each sum of `c_i` times row `i`, with `c_i` below its order.

    EXAMPLES::

        sage: import numpy as np
        sage: from sage_ringalg.cyclic.distance.weights import span_tables
        sage: [t.tolist() for t in span_tables(np.array([[2, 2]]), [2r], 4r, np.dtype("u1"))]
        [[[0, 0], [2, 2]]]
    """
    n = rows.shape[1]
    if not orders:
        yield np.zeros((1, n), dtype)
        return
    for table in span_tables(rows[1:], orders[1:], q, dtype):
        step = max(1, TABLE_ENTRIES // max(1, table.size))
        for start in range(0, orders[0], step):
            yield all_sums(multiples(rows[0], range(start, min(orders[0], start + step)), q, dtype), table, q)


def enumerate_weights(form: StandardForm, metric: Metric) -> list[int]:
    r"""
    Count the words of each weight, by splitting the code into two halves whose pairs the kernel visits.

    EXAMPLES::

        sage: from sage_ringalg import octacode
        sage: from sage_ringalg.cyclic.distance.metrics import Hamming
        sage: from sage_ringalg.cyclic.distance.weights import enumerate_weights
        sage: enumerate_weights(octacode()._form, Hamming(4))
        [1, 0, 0, 0, 14, 112, 0, 112, 17]
    """
    q, n, orders = form.ring.q, form.rows.shape[1], form.powers(True).tolist()
    dtype, bins = word_type(metric, n), n * metric.largest_weight() + 1
    require("enumeration", prod(orders) * (100 if dtype.hasobject else 1), "the weight distribution")
    require("listing", bins, "the weight distribution")
    counts, inner = np.zeros(bins, np.uint64), 0
    while prod(orders[:inner]) < min(max(512, isqrt(prod(orders))), prod(orders)):
        inner += 1
    for right in span_tables(form.rows[:inner], orders[:inner], q, dtype):
        for left in span_tables(form.rows[inner:], orders[inner:], q, dtype):
            weigh_pairs(metric, left, right, 0, counts)
    return counts.tolist()


def enumeration_size(form: StandardForm, metric: Metric) -> int:
    r"""
    Return the number of words that :func:`weight_distribution` visits.

    EXAMPLES::

        sage: from sage_ringalg import preparata_code
        sage: from sage_ringalg.cyclic.distance.metrics import Lee
        sage: from sage_ringalg.cyclic.distance.weights import enumeration_size
        sage: enumeration_size(preparata_code(5)._form, Lee(4))
        4096
    """
    size, q = prod(form.powers(True).tolist()), form.ring.q
    return min(size, q ** form.rows.shape[1] // size) if metric.macwilliams_alphabet() else size


def weight_distribution(form: StandardForm, metric: Metric) -> list[Integer]:
    r"""
    Count the words of each weight, through the dual code if that is smaller and an identity applies.

    EXAMPLES::

        sage: from sage_ringalg import ZmodLinearCode
        sage: from sage_ringalg.cyclic.distance.metrics import Lee
        sage: from sage_ringalg.cyclic.distance.weights import weight_distribution
        sage: weight_distribution(ZmodLinearCode(identity_matrix(Zmod(4), 2))._form, Lee(4))
        [1, 4, 6, 4, 1]
    """
    size, alphabet = enumeration_size(form, metric), metric.macwilliams_alphabet()
    if not alphabet or size == prod(form.powers(True).tolist()):
        return [ZZ(count) for count in enumerate_weights(form, metric)]
    require("enumeration", size, "the weight distribution")
    return macwilliams_transform(enumerate_weights(standard_form(form.ring, form.checks()), metric), alphabet)


def macwilliams_transform(counts: Sequence[int], alphabet: int) -> list[Integer]:
    r"""
    Return the distribution of the Hamming weights in the dual of a code with the given one.

    EXAMPLES::

        sage: from sage_ringalg.cyclic.distance.weights import macwilliams_transform
        sage: macwilliams_transform([1, 0, 0, 1], 2)
        [1, 0, 3, 0]
    """
    n, totals = len(counts) - 1, [0] * len(counts)
    for weight in filter(counts.__getitem__, range(n + 1)):
        previous, value = 0, int(counts[weight])
        for k in range(n + 1):  # the recurrence of Krawtchouk's polynomials
            totals[k] += value
            slope = (alphabet - 1) * (n - k) + k - alphabet * weight
            previous, value = value, (slope * value - (alphabet - 1) * (n - k + 1) * previous) // (k + 1)
    size = sum(map(int, counts))
    return [ZZ(total // size) for total in totals]
