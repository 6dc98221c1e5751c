r"""
Puncturing patterns, and the encoder that sends one period as one block
"""

from math import lcm

import numpy as np
from sage.all import matrix
from sage.structure.element import Matrix

from sage_ringalg.arrays.tables import as_array, read_bits
from sage_ringalg.support.checks import brief
from sage_ringalg.support.limits import require
from sage_ringalg.support.types import Table

MOST_SLICES = 32  # up to this many kept symbols in a period, strided copies beat an index array


def read_pattern(pattern: Table | str, n: int) -> np.ndarray:
    r"""
    Return a pattern as truth values, with a row for each step of a period and a column for each of ``n`` outputs.

    EXAMPLES::

        sage: from sage_ringalg.convolutional.puncturing import read_pattern
        sage: read_pattern([[1, 1], [1, 0]], 2).tolist() == read_pattern("1110", 2).tolist()
        True
    """
    if isinstance(pattern, str) and set(pattern) - set("01"):
        raise ValueError(f"a puncturing pattern holds only 0 and 1, unlike {brief(pattern)}")
    table = as_array(list(map(int, pattern)) if isinstance(pattern, str) else pattern)
    if not table.size or table.ndim not in (1, 2) or (table.ndim == 2 and len(table) != n):
        raise ValueError(
            f"a puncturing pattern has a row for each of the {n} outputs, or is flat in the order sent, "
            f"unlike the shape {table.shape}"
        )
    require("listing", n * table.size, "the puncturing pattern")
    kept = read_bits(table, "a puncturing pattern").T.ravel()
    if not kept.any():
        raise ValueError("the puncturing pattern sends nothing")
    return np.tile(kept, lcm(kept.size, n) // kept.size).reshape(-1, n)


def count_sent(kept: np.ndarray, steps: int) -> int:
    r"""
    Return the number of symbols that are sent in the first ``steps`` steps.

    EXAMPLES::

        sage: from sage_ringalg.convolutional.puncturing import count_sent, read_pattern
        sage: count_sent(read_pattern("1110", 2), 5)
        8
    """
    periods, rest = divmod(steps, len(kept))
    return periods * int(kept.sum()) + int(kept[:rest].sum())


def puncture(words: np.ndarray, kept: np.ndarray) -> np.ndarray:
    r"""
    Return the symbols of each row that are sent.

    EXAMPLES::

        sage: import numpy as np
        sage: from sage_ringalg.convolutional.puncturing import puncture, read_pattern
        sage: puncture(np.arange(6).reshape(1, 6), read_pattern("1110", 2)).tolist()
        [[0, 1, 2, 4, 5]]
    """
    if kept.all():
        return words
    return words.take(np.flatnonzero(np.tile(kept.ravel(), words.shape[1] // kept.size + 1)[: words.shape[1]]), axis=1)


def restore(received: np.ndarray, kept: np.ndarray, steps: int, erasure: int) -> np.ndarray:
    r"""
    Undo :func:`puncture`, with ``erasure`` for each symbol that was not sent.

    EXAMPLES::

        sage: import numpy as np
        sage: from sage_ringalg.convolutional.puncturing import read_pattern, restore
        sage: restore(np.arange(5).reshape(1, 5), read_pattern("1110", 2), 3, -1).tolist()
        [[0, 1, 2, -1, 3, 4]]
    """
    if kept.all():
        return received
    places, size = np.flatnonzero(kept).tolist(), steps * kept.shape[1]
    words = np.full((len(received), size), erasure, received.dtype)
    if len(places) > MOST_SLICES:
        words[:, puncture(np.arange(size)[None], kept)[0]] = received
        return words
    for rank, place in enumerate(places):
        words[:, place :: kept.size] = received[:, rank :: len(places)]
    return words


def blocked(G: Matrix, period: int) -> Matrix:
    r"""
    Return the matrix that does ``period`` steps of ``G`` in one: its polyphase form.

    EXAMPLES::

        sage: from sage_ringalg.convolutional.puncturing import blocked
        sage: z = polygen(QQ, "z")
        sage: blocked(matrix([[1 + 2*z + 3*z^2]]), 2)
        [3*z + 1       2]
        [    2*z 3*z + 1]
    """
    ring, (k, n) = G.base_ring(), G.dimensions()
    require("listing", k * n * period**2, "the matrix of one period")
    rows = []
    for phase in range(period):
        for row in G.rows():
            delayed = [f.shift(phase).list() for f in row]
            rows.append([ring(coefficients[step::period]) for step in range(period) for coefficients in delayed])
    return matrix(ring, rows)
