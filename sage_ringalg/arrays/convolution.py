r"""
Convolution of arrays over any finite field

A *route* embeds the operands in a shape that one engine can multiply. An axis is kept if the engine takes its
period, or else padded so that nothing wraps; the padded axes may also be packed into one. The cheapest route wins.
"""

from collections.abc import Iterator
from functools import lru_cache
from math import log2, prod
from typing import NamedTuple

import numpy as np
from sage.all import ZZ, next_prime

from sage_ringalg.arrays.fields import ArrayField, object_array
from sage_ringalg.arrays.nussbaumer import radix_three_product, radix_two_product
from sage_ringalg.support.limits import require

Shape = tuple[int, ...]

# Nanoseconds, fitted to the timings of tests/benchmarks/routes.py. Only their ratios matter.
LEVEL_COST = 15000
RADIX_TWO_COST = {1: 1.6, 2: 3.5, 4: 7, 8: 70}  # an entry, by lane width
RADIX_THREE_COST = 2
FLINT_COST = 300  # a coefficient, with the conversions
LONGEST_BINARY_ROW = 2**21  # one product of rows is a single task, which no interrupt can stop


class Route(NamedTuple):
    r"""
    One way to convolve: an engine modulo a prime, on the ``lengths`` of the ``kept`` axes and of the rest packed.

    EXAMPLES::

        sage: from sage_ringalg.arrays.convolution import best_route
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

        sage: from sage_ringalg.arrays.convolution import next_power
        sage: next_power(3, 28)
        81
    """
    return 1 if least <= 1 else radix * next_power(radix, -(-least // radix))


def routes(p: int, spans: Shape, periods: Shape, terms: int) -> Iterator[Route]:
    r"""
    Yield the routes for a product of shape ``spans`` that wraps at ``periods``, with ``terms`` summands an entry.

    EXAMPLES::

        sage: from sage_ringalg.arrays.convolution import routes
        sage: sorted({route.engine for route in routes(2, (17, 17), (9, 9), 81)})
        ['flint', 'radix 2', 'radix 3']
    """
    size = prod(spans)
    yield Route(LEVEL_COST + size * FLINT_COST * (1 + p.bit_length() / 32), "flint", p, (), (size,))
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
            cost = LEVEL_COST * (1 + log2(entries) / log2(radix))
            if radix == 2:
                # Without 1/2, characteristic 2 computes over the integers: modulo a prime above every sum.
                modulus = int(next_prime(max(terms, 2))) if p == 2 else p
                cuts = 1 if longest <= 4096 else 2.5
                short = 20 * len(shape) / longest  # rows shorter than a vector
                cost += entries * (RADIX_TWO_COST[np.min_scalar_type(modulus).itemsize] * cuts + short)
                yield Route(cost, "radix 2", modulus, kept, shape)
            elif longest <= LONGEST_BINARY_ROW:
                cost = (cost + entries * RADIX_THREE_COST if entries > longest else LEVEL_COST) + entries * (
                    0.0025 * longest**0.585 + 20 * len(shape) / longest
                )
                yield Route(cost, "radix 3", 2, kept, shape)


@lru_cache(maxsize=256)
def best_route(p: int, spans: Shape, periods: Shape, terms: int) -> Route:
    r"""
    Return the cheapest of the :func:`routes`.

    EXAMPLES::

        sage: from sage_ringalg.arrays.convolution import best_route
        sage: best_route(2, (1457, 1457), (729, 729), 729^2).engine, best_route(7, (5,), (3,), 3).engine
        ('radix 3', 'flint')
    """
    return min(routes(p, spans, periods, terms))


def flint_product(p: int, operands: list[np.ndarray]) -> np.ndarray:
    r"""
    Return the product of two polynomials modulo ``p``, cut to the length of the operands.

    EXAMPLES::

        sage: import numpy as np
        sage: from sage_ringalg.arrays.convolution import flint_product
        sage: flint_product(7, [np.array([1, 5, 0]), np.array([1, 5, 0])]).tolist()
        [1, 3, 4]
    """
    a, b = (ZZ["x"](t.tolist()) for t in operands)
    coefficients = (a * b).padded_list(operands[0].size)
    return object_array(int(c) % p for c in coefficients).astype(operands[0].dtype)


def follow_route(field: ArrayField, route: Route, operands: list[np.ndarray], periods: Shape) -> np.ndarray:
    r"""
    Convolve over a prime field along ``route``. The operands are taken from their list, and overwritten.

    EXAMPLES::

        sage: from sage_ringalg.arrays.convolution import follow_route, routes
        sage: from sage_ringalg.arrays.fields import array_field
        sage: F = array_field(GF(2))
        sage: {tuple(follow_route(F, route, [F.encode([1, 1, 0]), F.encode([0, 0, 1])], (3,)).tolist())
        ....:  for route in routes(2, (5,), (3,), 3)}
        {(1, 0, 1)}
    """
    spans = [m + n - 1 for m, n in zip(operands[0].shape, operands[1].shape)]
    packed = [i for i in range(len(spans)) if i not in route.kept]
    unpacked = (*route.lengths[:-1], *(spans[i] for i in packed))
    order, used = [*route.kept, *packed], prod(spans[i] for i in packed)
    dtype = field.dtype if route.modulus == field.p else np.min_scalar_type(route.modulus)
    entry_bytes = 200 + 4 * field.entry_bytes if route.engine == "flint" else 6 * dtype.itemsize
    require("memory", prod(route.lengths) * entry_bytes, "the convolution")
    for i in range(2):
        if (*operands[i].shape, 1) == route.lengths and not packed:
            operands[i] = np.ascontiguousarray(operands[i], dtype).reshape(route.lengths)
        else:
            source, operands[i] = operands[i].transpose(order), np.zeros(route.lengths, dtype)
            operands[i][..., :used].reshape(unpacked)[tuple(map(slice, source.shape))] = source
            del source
    if route.engine == "flint":
        result = flint_product(field.p, operands)
    else:
        result = (
            radix_two_product(route.modulus, operands) if route.engine == "radix 2" else radix_three_product(operands)
        )
    result = result[..., :used].reshape(unpacked).transpose(np.argsort(order))[tuple(map(slice, spans))]
    if route.modulus != field.p:
        result = result.astype(np.uint8) & 1
    for axis, period in enumerate(periods):
        result = np.moveaxis(result, axis, 0)
        if (extra := len(result) - period) > 0:
            result[:extra] = field.combine("+", result[:extra], result[period:])
        result = np.moveaxis(result[:period], 0, axis)
    return np.ascontiguousarray(result)


def convolve(field: ArrayField, operands: list[np.ndarray], cyclic: bool = True) -> np.ndarray:
    r"""
    Return the cyclic or the linear convolution of two arrays, which are taken from their list and overwritten.

    EXAMPLES::

        sage: import numpy as np
        sage: from sage_ringalg.arrays.convolution import convolve
        sage: from sage_ringalg.arrays.fields import array_field
        sage: convolve(array_field(GF(4)), [np.array([2, 1], "u1"), np.array([2, 3], "u1")], cyclic=False).tolist()
        [3, 3, 3]
    """
    k, prime = field.degree, field.prime_field()
    periods = tuple(m if cyclic else m + n - 1 for m, n in zip(operands[0].shape, operands[1].shape))
    if k > 1:
        require("memory", 4 * k * prod(periods) * prime.entry_bytes, "the convolution")
        operands[:] = map(field.digits, operands)
        periods += (2 * k - 1,)
    spans = tuple(m + n - 1 for m, n in zip(operands[0].shape, operands[1].shape))
    route = best_route(field.p, spans, periods, min(operands[0].size, operands[1].size))
    result = follow_route(prime, route, operands, periods)
    if k == 1:
        return result
    top = np.zeros((*result.shape[:-1], k), result.dtype)
    top[..., : k - 1] = result[..., k:]
    carried = field.combine("*", field.from_digits(top), field.encode([field.field.gen() ** k]))
    return field.combine("+", field.from_digits(result[..., :k]), carried)
