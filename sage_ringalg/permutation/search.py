r"""
The search for good quadratic interleavers

Replacing `x` by `x + t` adds `2 f_2 t` to `f_1`, and replacing it by `-x` negates `f_1`. Neither changes the spread,
so for each `f_2` only the classes of `\pm f_1` modulo `\gcd(2 f_2, N)` are measured.
"""

import heapq
from concurrent.futures import Executor
from functools import partial
from itertools import chain
from math import gcd, isqrt

import numpy as np
from sage.all import Mod

from sage_ringalg.permutation.catalan import catalan_degree
from sage_ringalg.permutation.metrics import quadratic_spreads
from sage_ringalg.permutation.ring import Interleaver, ZmodPolynomialRing
from sage_ringalg.permutation.sets import quadratic_range
from sage_ringalg.support.checks import integer
from sage_ringalg.support.limits import require
from sage_ringalg.support.runs import run_tasks
from sage_ringalg.support.types import IntegerLike

TASKS = 64


def best_candidates(length: int, count: int, seconds: list[int]) -> list[tuple[int, int, int, int]]:
    r"""
    Return the ``count`` least keys (-spread, -nonlinearity, `f_2`, `f_1`) with `f_2` in ``seconds``.

    EXAMPLES::

        sage: from sage_ringalg.permutation.search import best_candidates
        sage: best_candidates(40r, 1r, [10r])
        [(-4, -2, 10, 1)]
    """
    units, keys = np.flatnonzero(np.gcd(np.arange(length), length) == 1), []
    for f2 in seconds:
        period = gcd(2 * f2, length)
        classes = units[: np.searchsorted(units, period // 2, "right")]
        spreads = np.zeros(period, np.int64)
        spreads[classes] = spreads[-classes] = quadratic_spreads(length, classes, f2)
        # A class that reaches the best `count` has its first member there too.
        best = units[: np.searchsorted(units, period)]
        best = best[np.argsort(-spreads[best], kind="stable")[:count]]
        members = (best[:, None] + np.arange(0, min(length, count * period), period)).ravel()
        for f1 in members[np.lexsort((members, -spreads[members % period]))[:count]].tolist():
            keys.append((-int(spreads[f1 % period]), -(length // period), f2, f1))
    return heapq.nsmallest(count, keys)


def best_quadratic_interleavers(
    length: IntegerLike,
    count: IntegerLike = 1,
    max_inverse_degree: IntegerLike | None = None,
    executor: Executor | None = None,
    *,
    min_nonlinearity: IntegerLike = 1,
    progress: bool | None = None,
) -> list[Interleaver]:
    r"""
    Return the best interleavers `f_1 x + f_2 x^2` with `2 f_2 \ne 0`, by spread and then by nonlinearity.

    Ties go to the least `f_2`, then the least `f_1`. The list is shorter than ``count`` if fewer qualify.
    Spread is a proxy: simulate the code before relying on a result.

    INPUT:

    - ``length`` -- the length `N`
    - ``count`` -- how many to return (default: 1)
    - ``max_inverse_degree`` -- keep those with an inverse of at most this degree
    - ``executor`` -- a ``concurrent.futures`` executor on which to run the search
    - ``min_nonlinearity`` -- keep those with at least this nonlinearity
    - ``progress`` -- whether to show progress (default: once the search has taken two seconds)

    OUTPUT: a list of interleavers, the best first

    ALGORITHM:

    For each `f_2`, the spread is computed once for each class of `\pm f_1` modulo `\gcd(2 f_2, N)`, without a table.

    EXAMPLES::

        sage: from sage_ringalg import best_quadratic_interleavers
        sage: [I] = best_quadratic_interleavers(512, max_inverse_degree=2, min_nonlinearity=4)
        sage: I, I.spread(), I.nonlinearity()
        (Interleaver of length 512 by 64*x^2 + 31*x, 32, 4)
    """
    length, count = integer(length, "the length", 2), integer(count, "the count", 1)
    least = integer(min_nonlinearity, "the least nonlinearity", 1)
    degree = length if max_inverse_degree is None else integer(max_inverse_degree, "the inverse's degree", 1)
    require("memory", 64 * length, "the search")
    require("listing", min(count, length**2), "the result")
    candidates = quadratic_range(length)
    require("enumeration", len(candidates) * (length + 2**12 * isqrt(length)), "the search")
    seconds = [
        f2
        for f2 in candidates
        if length // gcd(2 * f2, length) >= max(2, least) and catalan_degree(Mod(f2, length)) <= degree
    ]
    tasks = [seconds[i::TASKS] for i in range(min(TASKS, len(seconds)))]
    results = run_tasks(partial(best_candidates, length, count), tasks, executor, "searching", progress)
    ring = ZmodPolynomialRing(length)
    return [Interleaver(ring([0, f1, f2])) for *_, f2, f1 in heapq.nsmallest(count, chain.from_iterable(results))]
