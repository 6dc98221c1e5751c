r"""
Compiled plans for convolutions of words: by the definition, or by number-theoretic transforms

A plan is called with two contiguous arrays and the shape of the result.
"""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import product
from math import inf, prod

import numpy as np

from sage_ringalg.arrays.convolution import maps, roots
from sage_ringalg.arrays.convolution.axes import Axis
from sage_ringalg.arrays.convolution.embeddings import Segment
from sage_ringalg.arrays.convolution.layouts import Layout, Task, best_layout
from sage_ringalg.kernels import _native
from sage_ringalg.support.types import Shape

Plan = Callable[[np.ndarray, np.ndarray, Shape], np.ndarray]

VECTOR_BYTES, FILTER_UNROLL = 64, 4
TAP_COST = {4: 1.5, 8: 2.5}  # in the units of ``layouts``, for a vector with lanes of so many bytes
FILTER_ROW_COST, FILTER_VECTOR_COST = 250, 30
SURELY_DIRECT = 150  # no transform costs less for a vector of results, so none is planned


def rounds(layout: Layout, p: int, scale: int) -> Iterator[tuple]:
    r"""
    Yield the tables of each piece modulo one prime, for a result that is multiplied by ``scale``.

    EXAMPLES::

        sage: from sage_ringalg.arrays.convolution.axes import Axis
        sage: from sage_ringalg.arrays.convolution.embeddings import Embedding
        sage: from sage_ringalg.arrays.convolution.layouts import Layout
        sage: from sage_ringalg.arrays.convolution.plans import rounds
        sage: len(list(rounds(Layout((Embedding(Axis(4r, 4r, 0r, 4r, 1r), 2r, 2r, True),), 1r, 1r), 5r, 1r)))
        2
    """
    lengths = layout.lengths
    scale *= roots.WORD_VALUES * pow(prod(lengths), -1, p)  # what the kernel's product and inverse leave out
    tables = max(layout.embedded, key=lambda E: E.pieces).coefficients(p)
    for shifts, (evaluating, interpolating) in zip(product(*(E.shifts(p) for E in layout.embedded)), tables):
        loads = [sign * c for c in evaluating for sign in (1, -1)]
        stores = [sign * c * scale for c in interpolating for sign in (1, -1)]
        twists = None
        if layout.split > 1:
            twists = roots.twists(p, layout.split, lengths[-1], shifts[-1])
            shifts = (*shifts[:-1], pow(shifts[-1], lengths[-1], p), 1)
        yield p, [loads, loads, stores], [roots.transform(p, *pair) for pair in zip(lengths, shifts)], twists


def transform_plan(task: Task, layout: Layout, primes: tuple[int, ...]) -> Plan:
    r"""
    Return the plan that follows a layout.

    EXAMPLES::

        sage: import numpy as np
        sage: from sage_ringalg.arrays.convolution.axes import Axis
        sage: from sage_ringalg.arrays.convolution.layouts import Task, best_layout
        sage: from sage_ringalg.arrays.convolution.plans import transform_plan
        sage: task = Task((Axis.of_mode("full", 2r, 2r),), (np.dtype("i8"),) * 3, 0r, 100r)
        sage: transform_plan(task, *best_layout(task)[:2])(np.array([1, 2]), np.array([3, -4]), (3,)).tolist()
        [3, 2, -8]
    """
    last, (_, widths, strides) = layout.embedded[-1], layout.rows()
    shapes = [list(sides) for sides in zip(*((axis.first, axis.second, axis.length) for axis in task.axes))]
    descriptions = []
    for side, (shape, describe) in enumerate(zip(shapes, (maps.loading, maps.loading, maps.storing))):
        segments = [E.stores() if side == 2 else E.loads(size) for E, size in zip(layout.embedded, shape)]
        work = [E.length for E in layout.embedded]
        if layout.pads_in_tile:
            segments[-1], work[-1] = [Segment(0, 0, shape[-1])], shape[-1]
        descriptions.append(describe(segments, shape, work, widths[side], strides[side]))
    start, sign = (last.axis.start, 0 if last.wraps else last.axis.sign) if layout.pads_in_tile else (0, 0)
    rows = (strides, widths, start, last.axis.length, sign, layout.pass_ends())

    running = task.is_running(len(primes) * prod(E.pieces for E in layout.embedded))
    tables = [t for p in primes for t in rounds(layout, p, pow(prod(primes) // p, -1, p) if running else 1)]
    offset = 0 if primes == (task.modulus,) else task.bound
    return _native.Convolution(task.dtypes, task.modulus, offset, task.words, rows, descriptions, tables, running)


def lane_bytes(task: Task) -> int | None:
    r"""
    Return the width of the lanes in which sums by the definition come out right, if there is one.

    EXAMPLES::

        sage: from sage_ringalg.arrays.convolution.layouts import Task
        sage: from sage_ringalg.arrays.convolution.plans import lane_bytes
        sage: [lane_bytes(Task((), (), int(N), N^2)) for N in (7, 2^20 + 1, 2^40 + 1, 2^40)]
        [4, 8, None, 8]
    """
    wraps_harmlessly = task.modulus.bit_count() == 1
    for width in (4, 8):
        half = 2 ** (8 * width - 1)
        if task.bound + task.modulus <= half - 1 or (
            wraps_harmlessly and task.modulus <= (half if width == 4 else 2 * half)
        ):
            return width
    return None


def swapped(plan: Plan, a: np.ndarray, b: np.ndarray, shape: Shape) -> np.ndarray:
    r"""
    Call a plan with its operands exchanged.

    EXAMPLES::

        sage: from sage_ringalg.arrays.convolution.plans import swapped
        sage: swapped(lambda a, b, shape: a - b, 1, 3, ())
        2
    """
    return plan(b, a, shape)


def direct_plan(task: Task) -> tuple[Plan | None, float]:
    r"""
    Return the plan that follows the definition, and its cost, if the kernel can take the task.

    EXAMPLES::

        sage: import numpy as np
        sage: from sage_ringalg.arrays.convolution.axes import Axis
        sage: from sage_ringalg.arrays.convolution.layouts import Task
        sage: from sage_ringalg.arrays.convolution.plans import direct_plan
        sage: plan, _ = direct_plan(Task((Axis.of_mode("full", 1r, 2r),), (np.dtype("i8"),) * 3, 0r, 100r))
        sage: plan(np.array([2]), np.array([3, -4]), (2,)).tolist()
        [6, -8]
    """
    width = lane_bytes(task)
    if width is None or task.words or len(task.axes) > 2:
        return None, inf
    first, second, start, result, signs = zip(*(Axis(1, 1, 0, 1), *task.axes)[-2:])
    dtypes, swaps = task.dtypes, prod(second) > prod(first)
    if swaps:
        first, second, dtypes = second, first, (dtypes[1], dtypes[0], dtypes[2])
    if any(sign and m < n for sign, m, n in zip(signs, first, second)):
        return None, inf
    offset = -(-task.bound // task.modulus) * task.modulus if task.modulus.bit_count() > 1 else 0
    plan = _native.Filter(dtypes, task.modulus, offset, width, first, second, start, result, signs)
    vectors = FILTER_UNROLL * -(-result[1] * width // (FILTER_UNROLL * VECTOR_BYTES))
    cost = result[0] * (FILTER_ROW_COST + vectors * (FILTER_VECTOR_COST + TAP_COST[width] * prod(second)))
    return partial(swapped, plan) if swaps else plan, cost


def best_plan(task: Task) -> tuple[Plan, int]:
    r"""
    Return the cheaper kind of plan, and the bytes of workspace that it needs.

    EXAMPLES::

        sage: import numpy as np
        sage: from sage_ringalg.arrays.convolution.axes import Axis
        sage: from sage_ringalg.arrays.convolution.layouts import Task
        sage: from sage_ringalg.arrays.convolution.plans import best_plan
        sage: [type(best_plan(Task((Axis.of_mode("full", 9999r, n),), (np.dtype("i8"),) * 3, 0r, 99r))[0]).__name__
        ....:  for n in (9r, 999r)]
        ['Filter', 'Convolution']
    """
    direct, direct_cost = direct_plan(task)
    if direct is not None and direct_cost <= SURELY_DIRECT * (prod(axis.length for axis in task.axes) / 16 + 16):
        return direct, 0
    layout, primes, cost = best_layout(task)
    if direct is not None and direct_cost <= cost:
        return direct, 0
    return transform_plan(task, layout, primes), layout.workspace(task, len(primes))
