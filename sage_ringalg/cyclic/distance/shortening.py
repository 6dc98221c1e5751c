r"""
The Hamming distance over a large field, by the zeros of a word and not by its values

A lightest word of a code of dimension `k` vanishes on `k - 1` independent coordinates. Shortening at all but one of them
leaves two rows, whose best combination vanishes where their ratio is the most common one.
"""

from collections import Counter
from collections.abc import Iterator
from math import comb

import numpy as np

from sage_ringalg.cyclic.distance.bounds import Bounds

PENCIL_COST = 2**15  # in words of the other searches


def shortening_cost(rows: np.ndarray) -> int:
    r"""
    Return the cost of the search, in words of the other searches.

    EXAMPLES::

        sage: import numpy as np
        sage: from sage_ringalg.cyclic.distance.shortening import shortening_cost
        sage: shortening_cost(np.ones((3, 10))) // shortening_cost(np.ones((2, 10)))
        10
    """
    return PENCIL_COST * comb(rows.shape[1], max(0, len(rows) - 2))


def candidates(rows: np.ndarray, p: int, start: int) -> Iterator[np.ndarray]:
    r"""
    Yield the best word of each code of dimension 2 that shortening at columns from ``start`` on gives.

    EXAMPLES::

        sage: import numpy as np
        sage: from sage_ringalg.cyclic.distance.shortening import candidates
        sage: [word.tolist() for word in candidates(np.array([[1, 1, 1], [1, 2, 2]]), 7r, 0r)]
        [[4, 0, 0]]
    """
    if len(rows) == 1:
        yield rows[0]
    elif len(rows) == 2:
        ratios = Counter(x * pow(y, -1, p) % p if y else None for x, y in rows.T.tolist() if x or y)
        [(ratio, _)] = ratios.most_common(1)
        yield rows[1] if ratio is None else (rows[0] - ratio * rows[1]) % p
    else:
        for column in range(start, rows.shape[1] - len(rows) + 3):
            if len(nonzero := np.flatnonzero(rows[:, column])):
                pivot, others = rows[nonzero[0]], np.delete(rows, nonzero[0], axis=0)
                yield from candidates((others * pivot[column] - others[:, column, None] * pivot) % p, p, column + 1)


def by_shortening(rows: np.ndarray, p: int, bounds: Bounds) -> Iterator[Bounds]:
    r"""
    Yield ever closer bounds for independent rows over `GF(p)`.

    EXAMPLES::

        sage: import numpy as np
        sage: from sage_ringalg.cyclic.distance.bounds import Bounds
        sage: from sage_ringalg.cyclic.distance.shortening import by_shortening
        sage: list(by_shortening(np.array([[1] * 5, [1, 2, 3, 4, 5]]), 101r, Bounds(1, 5, None)))[-1][:2]
        (4, 4)
    """
    for word in candidates(rows, p, 0):
        if (weight := int(np.count_nonzero(word))) < bounds.upper:
            bounds = Bounds(bounds.lower, weight, word.copy)
        yield bounds
    yield bounds.at_least(bounds.upper)
