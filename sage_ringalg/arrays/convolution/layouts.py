r"""
The cheapest way to lay a convolution out in transforms

Costs count operations on vectors of 16 entries. Only their ratios matter; ``tests/benchmarks/sweep.py`` shows whether
they still choose well.
"""

from collections.abc import Iterator
from itertools import product
from math import inf, lcm, log2, prod
from typing import NamedTuple

import numpy as np

from sage_ringalg.arrays.convolution import roots
from sage_ringalg.arrays.convolution.axes import Axes
from sage_ringalg.arrays.convolution.embeddings import VECTOR_ENTRIES, Embedding, embeddings
from sage_ringalg.kernels import _native
from sage_ringalg.support.limits import LimitError
from sage_ringalg.support.primes import is_prime

COLUMN_COST, ROW_COST, TWIST_COST, MAP_COST = 12, 40, 50, 30  # for a vector, beside the butterflies
SEGMENT_COST, ROUND_COST = 120, 1500
CACHED_TILE, LONGEST_ROW = 512, 2**14  # entries of a row whose tile fits the first-level and the second-level cache
SPILL_COST = 12  # for a vector, with each doubling of a tile beyond the first-level cache
PASS_ROWS = 256  # that neighbouring axes may have together in one pass down the columns
PIECES = (2, 3, 4, 5, 6, 7, 8, 10, 12, 16, 20, 32)
PIECES_FROM = 256  # entries; below, the rounds would cost more than they save
NARROW_MODULUS = 2**16
PRIME_BITS = 30.99


class Task(NamedTuple):
    r"""
    A convolution of integers that fit a word, for which a plan is made.

    INPUT:

    - ``axes`` -- the axes of one problem
    - ``dtypes`` -- the types of the operands and of the result
    - ``modulus`` -- up to `2^{64}`, or 0 for the integers
    - ``bound`` -- on the size of the sums, with residues centred about zero
    - ``words`` -- of 64 bits in each entry of the result, or 0 if its type holds it
    - ``problems`` -- how many come at once; more than a vector has entries need not be counted
    - ``room`` -- the bytes of workspace to stay within, if that can be done

    EXAMPLES::

        sage: from sage_ringalg.arrays.convolution.layouts import Task
        sage: Task((), (), 7, 9).problems
        1
    """

    axes: Axes
    dtypes: tuple[np.dtype, ...]
    modulus: int
    bound: int
    words: int = 0
    problems: int = 1
    room: float = inf

    def is_running(self, rounds: int) -> bool:
        r"""
        Return whether so many rounds are summed in the result itself, which takes one more bit from the primes.

        EXAMPLES::

            sage: from sage_ringalg.arrays.convolution.layouts import Task
            sage: Task((), (), 7, 9).is_running(2), Task((), (), 0, 9).is_running(2)
            (True, False)
        """
        return 0 < self.modulus <= NARROW_MODULUS and 1 < rounds <= _native.MAX_RUNNING


class Layout(NamedTuple):
    r"""
    The embedding of each axis, and how the transforms lie in the rows and columns of the work arrays.

    The last ``inner`` axes lie within a row. If the last axis is ``split`` into that many rows, only a part of it does.

    EXAMPLES::

        sage: from sage_ringalg.arrays.convolution.axes import Axis
        sage: from sage_ringalg.arrays.convolution.layouts import Task, best_layout
        sage: layout, primes, cost = best_layout(Task((Axis.of_mode("full", 256r, 256r),), (), 12289r, 2r^40r))
        sage: layout.lengths, primes
        ([16, 32], (12289,))
    """

    embedded: tuple[Embedding, ...]
    inner: int
    split: int

    @property
    def lengths(self) -> list[int]:
        r"""
        The lengths of the transforms.

        EXAMPLES::

            sage: from sage_ringalg.arrays.convolution.embeddings import Embedding
            sage: from sage_ringalg.arrays.convolution.layouts import Layout
            sage: Layout((Embedding(None, 48, 1, True),), 1, 3).lengths
            [3, 16]
        """
        *others, last = (E.length for E in self.embedded)
        return [*others, self.split, last // self.split] if self.split > 1 else [*others, last]

    @property
    def pads_in_tile(self) -> bool:
        r"""
        Whether a row is the last axis as it is given, so that the kernel pads and folds it in the cache.

        EXAMPLES::

            sage: from sage_ringalg.arrays.convolution.embeddings import Embedding
            sage: from sage_ringalg.arrays.convolution.layouts import Layout
            sage: Layout((Embedding(None, 48, 1, True),), 1, 1).pads_in_tile
            True
        """
        return self.inner == self.split == self.embedded[-1].pieces == 1

    def rows(self) -> tuple[int, list[int], list[int]]:
        r"""
        Return the number of rows in the work arrays of the operands and the result, their widths and their strides.

        EXAMPLES::

            sage: from sage_ringalg.arrays.convolution.embeddings import Embedding
            sage: from sage_ringalg.arrays.convolution.layouts import Layout
            sage: Layout((Embedding(None, 60, 1, True),), 1, 3).rows()
            (3, [20, 20, 20], [32, 32, 32])
        """
        lengths, last = self.lengths, self.embedded[-1].axis
        widths = [last.first, last.second, last.length] if self.pads_in_tile else [prod(lengths[-self.inner :])] * 3
        if len(lengths) == self.inner:
            return 1, widths, widths
        # The product overwrites the first operand. Strides that are multiples of a high power of 2 would make the
        # entries of a column compete for the same few places in the cache.
        shared = max(widths[0], widths[2])
        vectors = [-(-width // VECTOR_ENTRIES) for width in (shared, widths[1], shared)]
        return prod(lengths[: -self.inner]), widths, [VECTOR_ENTRIES * (v + (v % 8 == 0)) for v in vectors]

    def pass_ends(self) -> list[int]:
        r"""
        Return the axis at which each pass down the columns ends.

        EXAMPLES::

            sage: from sage_ringalg.arrays.convolution.embeddings import Embedding
            sage: from sage_ringalg.arrays.convolution.layouts import Layout
            sage: Layout((Embedding(None, 3, 1, True),) * 11, 4, 1).pass_ends()
            [5, 7]
        """
        outer, ends = self.lengths[: -self.inner], [0]
        for i in range(1, len(outer) + 1):
            if i == len(outer) or prod(outer[ends[-1] : i + 1]) > PASS_ROWS:
                ends.append(i)
        return ends[1:]

    def round_cost(self, problems: int) -> float:
        r"""
        Return the cost of one round for one of so many problems.

        EXAMPLES::

            sage: from sage_ringalg.arrays.convolution.axes import Axis
            sage: from sage_ringalg.arrays.convolution.embeddings import Embedding
            sage: from sage_ringalg.arrays.convolution.layouts import Layout
            sage: whole, split = (Layout((Embedding(Axis(256, 256, 0, 256, 1), 256, 1, True),), 1, n) for n in (1, 16))
            sage: whole.round_cost(1) > split.round_cost(1) > whole.round_cost(16)
            True
        """
        lengths, (rows, widths, _) = self.lengths, self.rows()
        outer, size = lengths[: -self.inner], prod(lengths[-self.inner :])
        down = sum(map(roots.transform_cost, outer)) + COLUMN_COST * len(self.pass_ends())
        down += SPILL_COST * sum(log2(length / CACHED_TILE) for length in outer if length > CACHED_TILE)
        along = 3 * sum(map(roots.transform_cost, lengths[-self.inner :])) + ROW_COST + TWIST_COST * (self.split > 1)
        along += 3 * SPILL_COST * max(0, log2(size / CACHED_TILE))
        cost = down * rows * sum(-(-width // VECTOR_ENTRIES) for width in widths)
        cost += (along * size * -(-rows * problems // VECTOR_ENTRIES) + ROUND_COST) / problems
        sizes = [prod(sides) for sides in zip(*((E.axis.first, E.axis.second, E.axis.length) for E in self.embedded))]
        last = self.embedded[-1]
        run = size if self.inner > 1 and last.wraps else min(size, last.length, last.axis.length)
        return cost + sum(sizes) * (MAP_COST / VECTOR_ENTRIES + SEGMENT_COST / run)

    def workspace(self, task: Task, primes: int) -> int:
        r"""
        Return the bytes that one problem needs beside its operands and its result.

        EXAMPLES::

            sage: from sage_ringalg.arrays.convolution.axes import Axis
            sage: from sage_ringalg.arrays.convolution.layouts import Task, best_layout
            sage: task = Task((Axis.of_mode("cyclic", 1000r, 1000r),) * 2, (), 7r, 10r^7r, room=5*10^6)
            sage: best_layout(task)[0].workspace(task, 1) < 5*10^6
            True
        """
        (rows, _, strides), pieces = self.rows(), prod(E.pieces for E in self.embedded)
        sums = 1 if task.is_running(primes * pieces) else 4 * (primes - (pieces == 1))
        return 4 * rows * (strides[0] + strides[1]) + sums * prod(axis.length for axis in task.axes)


def arrangements(embedded: tuple[Embedding, ...]) -> Iterator[Layout]:
    r"""
    Yield the layouts worth trying for given embeddings.

    EXAMPLES::

        sage: from sage_ringalg.arrays.convolution.embeddings import Embedding
        sage: from sage_ringalg.arrays.convolution.layouts import arrangements
        sage: [layout.lengths for layout in arrangements((Embedding(None, 64r, 1r, True),))]
        [[64], [4, 16], [2, 32]]
    """
    lengths = [E.length for E in embedded]
    for inner in range(1, len(lengths) + 1):
        if prod(lengths[-inner:]) <= (LONGEST_ROW if inner == 1 else CACHED_TILE):
            yield Layout(embedded, inner, 1)
    last = lengths[-1]
    widths = roots.divisors_over(tuple({2, *roots.radices(last)} - {4}), last)
    widths = [width for width in widths if VECTOR_ENTRIES <= width < last and max(width, last // width) <= LONGEST_ROW]
    ideal = max(last**0.5, min(CACHED_TILE / 2, last / VECTOR_ENTRIES))
    widths.sort(key=lambda width: abs(log2(width / ideal)) + 2 * (width % VECTOR_ENTRIES > 0))
    for width in widths[:3]:
        yield Layout(embedded, 1, last // width)


def choices(axes: Axes, group_order: int, in_pieces: bool) -> Iterator[tuple[Embedding, ...]]:
    r"""
    Yield embeddings of all axes, with the first or the last in pieces if that is asked for.

    Equal axes are treated alike, and among many axes only the first few vary.

    EXAMPLES::

        sage: from sage_ringalg.arrays.convolution.axes import Axis
        sage: from sage_ringalg.arrays.convolution.layouts import choices
        sage: [[E.length for E in choice] for choice in choices((Axis.of_mode("cyclic", 7r, 7r),) * 3, 0r, False)]
        [[7, 7, 7], [16, 16, 16]]
    """
    by_size = sorted(set(axes), key=lambda axis: -axis.length)
    options: list[list] = [
        embeddings(axis, 1, group_order)[: 2 if i < 3 else 1] or [None] for i, axis in enumerate(by_size)
    ]
    for chosen in product(*options):
        whole: list = [chosen[by_size.index(axis)] for axis in axes]
        variants = [whole]
        for place, pieces in product({0, len(axes) - 1}, PIECES if in_pieces else ()):
            variants += [[*whole[:place], E, *whole[place + 1 :]] for E in embeddings(axes[place], pieces, group_order)]
        yield from (tuple(variant) for variant in variants if None not in variant)


def enough_primes(task: Task, embedded: tuple[Embedding, ...]) -> tuple[int, ...]:
    r"""
    Return the fewest primes that have the roots and determine the sums, in increasing order, or none if they are too few.

    EXAMPLES::

        sage: from sage_ringalg.arrays.convolution.embeddings import Embedding
        sage: from sage_ringalg.arrays.convolution.layouts import Task, enough_primes
        sage: enough_primes(Task((), (), 0, 2^40), (Embedding(None, 2^26, 1, False),))
        (1811939329, 2013265921)
    """
    pieces = prod(E.pieces for E in embedded)
    primes = roots.primes_with_roots(lcm(*(E.order for E in embedded)))
    primes = tuple(p for p in primes if all(E.pieces * E.length < p for E in embedded))
    for number in range(1, len(primes) + 1):
        if prod(primes[:number]) > task.bound * (4 if task.is_running(number * pieces) else 2):
            return primes[:number][::-1]
    return ()


def best_layout(task: Task) -> tuple[Layout, tuple[int, ...], float]:
    r"""
    Return the cheapest layout that fits the room, or else comes closest, with its primes and its cost.

    EXAMPLES::

        sage: from sage_ringalg.arrays.convolution.axes import Axis
        sage: from sage_ringalg.arrays.convolution.layouts import Task, best_layout
        sage: layout, primes, _ = best_layout(Task((Axis.of_mode("full", 600000r, 600000r),), (), 998244353r, 2r^80r))
        sage: primes, layout.embedded[0].pieces > 1
        ((998244353,), True)
    """
    fewest = int(log2(2 * task.bound + 1) / PRIME_BITS) + 1
    entries = prod(axis.span for axis in task.axes)
    groups = [(0, fewest, (8 + 4 * fewest) * 2 * entries > task.room or entries > roots.SMALLEST_PRIME // 4)]
    if 2 < task.modulus < roots.PRIME_BOUND and is_prime(task.modulus):
        groups.append((task.modulus - 1, 1, entries >= PIECES_FROM))

    estimates = []
    for group_order, number, in_pieces in groups:
        for embedded in dict.fromkeys(choices(task.axes, group_order, in_pieces)):
            if costs := [(layout.round_cost(task.problems), layout) for layout in arrangements(embedded)]:
                cost, layout = min(costs)
                cost *= prod(E.pieces for E in embedded)
                excess = max(1, layout.workspace(task, number) / task.room)
                estimates.append((excess, cost * number, cost, group_order, layout))

    # Primes take time to find, and more of them may be needed than was estimated.
    best: tuple = (inf, inf)
    for excess, estimate, cost, group_order, layout in sorted(estimates):
        if (excess, estimate) >= best[:2]:
            break
        if primes := (task.modulus,) if group_order else enough_primes(task, layout.embedded):
            best = min(
                best, (max(1, layout.workspace(task, len(primes)) / task.room), cost * len(primes), layout, primes)
            )
    if best[0] == inf:
        raise LimitError(
            f"a product of the shape {tuple(axis.span for axis in task.axes)} is too long for the transforms"
        )
    return best[2], best[3], best[1]
