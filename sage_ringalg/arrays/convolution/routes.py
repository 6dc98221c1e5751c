r"""
The cost of each way to convolve

A *route* embeds the operands in a shape that one engine can multiply. An axis is kept if the engine takes its
period, or else padded so that nothing wraps; the padded axes may also be packed into one. The cheapest route wins.
"""

from collections.abc import Iterator
from functools import lru_cache
from math import log2, prod
from typing import NamedTuple

import numpy as np

from sage_ringalg.support.primes import next_prime
from sage_ringalg.support.types import Shape

# Nanoseconds, fitted to the timings of tests/benchmarks/routes.py. Only their ratios matter.
CALL_COST, LEVEL_COST = 25000, 6000
RADIX_TWO_COST = {1: 3, 2: 5.5, 4: 11, 8: 35}  # an entry, by lane width
RADIX_THREE_COST = 3.2
FLINT_COST = 350  # a coefficient, with the conversions
LONGEST_BINARY_ROW = 2**21  # one product of rows is a single task, which no interrupt can stop


class Route(NamedTuple):
    r"""
    One way to convolve: an engine modulo a prime, on the ``lengths`` of the ``kept`` axes and of the rest packed.

    EXAMPLES::

        sage: from sage_ringalg.arrays.convolution.routes import best_route
        sage: best_route(7, (1999, 1024), (1000, 1024), 10^6)[1:]
        ('radix 2', 7, (0, 1), (2048, 1024, 1))
    """

    cost: float
    engine: str
    modulus: int
    kept: Shape
    lengths: Shape


def next_power(radix: int, least: int) -> int:
    r"""
    Return the first power of ``radix`` that is at least ``least``.

    EXAMPLES::

        sage: from sage_ringalg.arrays.convolution.routes import next_power
        sage: next_power(3, 28)
        81
    """
    return 1 if least <= 1 else radix * next_power(radix, -(-least // radix))


def routes(p: int, spans: Shape, periods: Shape, terms: int) -> Iterator[Route]:
    r"""
    Yield the routes for a product of shape ``spans`` that wraps at ``periods``, with ``terms`` summands an entry.

    EXAMPLES::

        sage: from sage_ringalg.arrays.convolution.routes import routes
        sage: sorted({route.engine for route in routes(2, (17, 17), (9, 9), 81)})
        ['flint', 'radix 2', 'radix 3']
    """
    size = prod(spans)
    yield Route(CALL_COST + size * FLINT_COST * (1 + p.bit_length() / 32), "flint", p, (), (size,))
    if p >= 2**64:
        return
    for radix in (2, 3) if p == 2 else (2,):
        lengths = [next_power(radix, span) for span in spans]
        exact = tuple(i for i, period in enumerate(periods) if period == next_power(radix, period) < spans[i])
        for i in exact:
            lengths[i] = periods[i]
        packed = prod(span for i, span in enumerate(spans) if i not in exact)
        layouts = [
            (tuple(range(len(spans))), (*lengths, 1)),
            (exact, (*(lengths[i] for i in exact), next_power(radix, packed))),
        ]
        for kept, shape in layouts + ([((), (size,))] if radix == 3 else []):
            entries, longest = prod(shape), max(shape)
            cost = CALL_COST + LEVEL_COST * log2(entries) / log2(radix)
            if radix == 2:
                # Without 1/2, characteristic 2 computes over the integers: modulo a prime above every sum.
                modulus = int(next_prime(max(terms, 2))) if p == 2 else p
                cuts = 1 if longest <= 4096 else 1.9
                short = 40 * len(shape) / longest  # rows shorter than a vector
                cost += entries * (RADIX_TWO_COST[np.min_scalar_type(modulus).itemsize] * cuts + short)
                yield Route(cost, "radix 2", modulus, kept, shape)
            elif longest <= LONGEST_BINARY_ROW:
                cost = (cost + entries * RADIX_THREE_COST if entries > longest else CALL_COST) + entries * (
                    0.0045 * longest**0.585 + 40 * len(shape) / longest
                )
                yield Route(cost, "radix 3", 2, kept, shape)


@lru_cache(maxsize=256)
def best_route(p: int, spans: Shape, periods: Shape, terms: int) -> Route:
    r"""
    Return the cheapest of the :func:`routes`.

    EXAMPLES::

        sage: from sage_ringalg.arrays.convolution.routes import best_route
        sage: best_route(2, (1457, 1457), (729, 729), 729^2).engine, best_route(7, (5,), (3,), 3).engine
        ('radix 3', 'flint')
    """
    return min(routes(p, spans, periods, terms))
