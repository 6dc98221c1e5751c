r"""
Convolution of arrays over any finite field

Extension fields get an axis of digits. Over the prime field, a large problem whose padding would be wasteful is first
cut into smaller ones, and each then follows its cheapest route.
"""

from math import prod

import numpy as np
from sage.all import ZZ

from sage_ringalg.arrays.convolution.nussbaumer import radix_three_product, radix_two_product
from sage_ringalg.arrays.convolution.routes import Route, Shape, best_route, next_power
from sage_ringalg.arrays.fields import ArrayField, object_array
from sage_ringalg.kernels import _native
from sage_ringalg.support.limits import require

# Padded entries from which a problem is cut up: to save padding, and to save memory.
OVERFLOW_FROM, HALVES_FROM = 2**16, 2**21


def flint_product(p: int, operands: list[np.ndarray]) -> np.ndarray:
    r"""
    Return the product of two polynomials modulo ``p``, cut to the length of the operands.

    EXAMPLES::

        sage: import numpy as np
        sage: from sage_ringalg.arrays.convolution.engine import flint_product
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

        sage: from sage_ringalg.arrays.convolution.engine import follow_route
        sage: from sage_ringalg.arrays.convolution.routes import routes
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
    for i in range(2):
        if (*operands[i].shape, 1) == route.lengths and not packed:
            operands[i] = np.ascontiguousarray(operands[i], dtype).reshape(route.lengths)
        else:
            source, operands[i] = operands[i].transpose(order), _native.empty(route.lengths, dtype)
            operands[i].fill(0)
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
        result = wrap(field, result, axis, period)
    return np.ascontiguousarray(result)


def wrap(field: ArrayField, array: np.ndarray, axis: int, period: int, sign: str = "+") -> np.ndarray:
    r"""
    Reduce an axis of less than two periods modulo `x^\text{period} \mp 1`, in place.

    EXAMPLES::

        sage: from sage_ringalg.arrays.convolution.engine import wrap
        sage: from sage_ringalg.arrays.fields import array_field
        sage: F = array_field(GF(7))
        sage: wrap(F, F.encode([1, 2, 3]), 0, 2, "-").tolist()
        [5, 2]
    """
    array = array.swapaxes(0, axis)
    if (extra := len(array) - period) > 0:
        low, high = (part.swapaxes(0, axis) for part in (array[:extra], array[period:]))
        low[...] = field.combine(sign, low, high)
    return array[:period].swapaxes(0, axis)


def replaced(shape: Shape, axis: int, length: int) -> Shape:
    r"""
    Return a shape with another length on one axis.

    EXAMPLES::

        sage: from sage_ringalg.arrays.convolution.engine import replaced
        sage: replaced((1, 2, 3), 1, 9)
        (1, 9, 3)
    """
    return (*shape[:axis], length, *shape[axis + 1 :])


def by_halves(field: ArrayField, operands: list[np.ndarray], periods: Shape, axis: int) -> np.ndarray:
    r"""
    Convolve modulo `x^{n/2} - 1` and `x^{n/2} + 1` along one axis in turn, so that only half is padded at a time.

    EXAMPLES::

        sage: from sage_ringalg.arrays.convolution.engine import by_halves
        sage: from sage_ringalg.arrays.fields import array_field
        sage: F = array_field(GF(7))
        sage: by_halves(F, [F.encode([1, 2, 3, 4, 5, 6]), F.encode([0, 1, 0, 0, 0, 0])], (6r,), 0r).tolist()
        [6, 1, 2, 3, 4, 5]
    """
    half = periods[axis] // 2
    plus, minus = ([field.combine(sign, *np.split(t, 2, axis)) for t in operands] for sign in "+-")
    operands.clear()
    odd = prime_convolution(field, minus, replaced(periods, axis, 2 * half - 1))
    odd = np.ascontiguousarray(wrap(field, odd, axis, half, "-"))
    even = prime_convolution(field, plus, replaced(periods, axis, half))
    doubled = np.concatenate([field.combine(sign, even, odd) for sign in "+-"], axis)
    return field.combine("*", doubled, field.constant((field.p + 1) // 2))


def by_overflow(field: ArrayField, operands: list[np.ndarray], periods: Shape, axis: int, length: int) -> np.ndarray:
    r"""
    Convolve with a ``length`` on one axis that is a little too short, and get what wraps from the operands' ends.

    EXAMPLES::

        sage: from sage_ringalg.arrays.convolution.engine import by_overflow
        sage: from sage_ringalg.arrays.fields import array_field
        sage: F = array_field(GF(7))
        sage: by_overflow(F, [F.encode([1, 1, 2]), F.encode([1, 0, 3])], (5r,), 0r, 4r).tolist()
        [1, 1, 5, 3, 6]
    """
    extra = operands[0].shape[axis] + operands[1].shape[axis] - 1 - length
    end = (*[slice(None)] * axis, slice(-extra, None))
    ends = [t[end].copy() for t in operands]
    top = prime_convolution(field, ends, replaced(periods, axis, 2 * extra - 1))[end]
    product = prime_convolution(field, operands, replaced(periods, axis, length))
    start = (*end[:-1], slice(extra))
    product[start] = field.combine("-", product[start], top)
    return np.ascontiguousarray(wrap(field, np.concatenate([product, top], axis), axis, periods[axis]))


def prime_convolution(field: ArrayField, operands: list[np.ndarray], periods: Shape) -> np.ndarray:
    r"""
    Convolve over a prime field. Each axis wraps at its period, which is no shorter than the operands.

    EXAMPLES::

        sage: from sage_ringalg.arrays.convolution.engine import prime_convolution
        sage: from sage_ringalg.arrays.fields import array_field
        sage: F = array_field(GF(7))
        sage: prime_convolution(F, [F.encode([1, 1, 2]), F.encode([1, 0, 3])], (4r,)).tolist()
        [0, 1, 5, 3]
    """
    pairs = list(zip(operands[0].shape, operands[1].shape))
    route = best_route(field.p, tuple(m + n - 1 for m, n in pairs), periods, min(t.size for t in operands))
    entry_bytes = (
        200 + 4 * field.entry_bytes if route.engine == "flint" else 4 * np.min_scalar_type(route.modulus).itemsize
    )
    require("memory", prod(route.lengths) * entry_bytes, "the convolution")
    if route.engine == "radix 2" and prod(route.lengths) >= OVERFLOW_FROM:
        padded = [(i, m, n) for i, (m, n) in enumerate(pairs) if periods[i] != next_power(2, periods[i])]
        for axis, m, n in padded:
            if m == n == periods[axis] and n % 2 == 0 and field.p > 2 and prod(route.lengths) >= HALVES_FROM:
                return by_halves(field, operands, periods, axis)
        for axis, m, n in padded:
            length = next_power(2, m + n - 1) // 2
            if max(m, n) <= length and 4 * (m + n - 1 - length) <= length:
                return by_overflow(field, operands, periods, axis, length)
    return follow_route(field, route, operands, periods)


def convolve(field: ArrayField, operands: list[np.ndarray], cyclic: bool = True) -> np.ndarray:
    r"""
    Return the cyclic or the linear convolution of two arrays, which are taken from their list and overwritten.

    EXAMPLES::

        sage: import numpy as np
        sage: from sage_ringalg.arrays.convolution.engine import convolve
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
    result = prime_convolution(prime, operands, periods)
    if k == 1:
        return result
    top = np.zeros((*result.shape[:-1], k), result.dtype)
    top[..., : k - 1] = result[..., k:]
    carried = field.combine("*", field.from_digits(top), field.encode([field.field.gen() ** k]))
    return field.combine("+", field.from_digits(result[..., :k]), carried)
