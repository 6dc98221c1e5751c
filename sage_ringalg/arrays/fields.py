r"""
Arithmetic on arrays over a finite field
"""

import operator
from collections.abc import Iterable, Sequence
from functools import cached_property, lru_cache
from itertools import count

import numpy as np
from sage.all import ZZ
from sage.rings.finite_rings.finite_field_base import FiniteField
from sage.structure.element import RingElement

from sage_ringalg.kernels import _native
from sage_ringalg.support.factoring import prime_powers
from sage_ringalg.support.primes import prime_field
from sage_ringalg.support.threads import computes_in_pari, require_arithmetic
from sage_ringalg.support.types import IntegerLike, Opaque

OPERATIONS = {"+": operator.add, "-": operator.sub, "*": operator.mul}
LARGEST_TABLE = 2**16


def object_array(items: Iterable[object], shape: int | Sequence[int] = -1) -> np.ndarray:
    r"""
    Return an array of objects, without looking inside them as ``np.array`` would.

    EXAMPLES::

        sage: from sage_ringalg.arrays.fields import object_array
        sage: object_array([(1, 2), (3, 4)]).shape
        (2,)
    """
    return np.fromiter(items, object).reshape(shape)


def has_order(element: RingElement, order: int) -> bool:
    r"""
    Return whether an element of a field has exactly the given multiplicative order.

    EXAMPLES::

        sage: from sage_ringalg.arrays.fields import has_order
        sage: has_order(GF(7)(2), 3), has_order(GF(7)(2), 6)
        (True, False)
    """
    return element**order == 1 and all(element ** (order // r) != 1 for r, _ in prime_powers(order))


def root_of_unity(field: FiniteField, order: int) -> RingElement:
    r"""
    Return a fixed element of the given order, which must divide `q - 1`.

    It is a power of the primitive element with the least code. Beyond `2^{64}` elements, where `q - 1` may be hard
    to factor, it is the first `c^{(q-1)/\text{order}}` of that order, as `c` runs through the codes.

    EXAMPLES::

        sage: from sage_ringalg.arrays.fields import root_of_unity
        sage: root_of_unity(GF(7), 6), root_of_unity(GF(9, "a"), 8)
        (3, a)
    """
    cofactor = (field.order() - 1) // order
    if cofactor > 1 and field.order() <= 2**64:
        return root_of_unity(field, field.order() - 1) ** cofactor
    codes = count(field.characteristic() if field.degree() > 1 else 1)
    roots = (field.from_integer(ZZ(code)) ** cofactor for code in codes)
    return next(root for root in roots if has_order(root, order))


class ArrayField:
    r"""
    A finite field that computes on arrays of codes. Get one from :func:`array_field`.

    Prime fields below `2^{64}` and extensions of at most `2^{16}` elements run on the kernels,
    and the others on Sage's arithmetic.

    EXAMPLES::

        sage: from sage_ringalg.arrays.fields import array_field
        sage: F = array_field(GF(4, "a"))
        sage: F.combine("*", F.constant(2), F.encode(F.field)).tolist()
        [0, 3, 1, 2]
    """

    def __init__(self, field: FiniteField) -> None:
        r"""
        Record the sizes of ``field``.

        TESTS::

            sage: from sage_ringalg.arrays.fields import ArrayField
            sage: ArrayField(GF(256)).dtype, ArrayField(GF(2^65)).dtype
            (dtype('uint8'), dtype('O'))
        """
        self._field, self._in_pari = field, computes_in_pari(field)
        self.p, self.degree, self.q = int(field.characteristic()), int(field.degree()), int(field.order())
        self.dtype: np.dtype = np.dtype(f"u{np.min_scalar_type(self.q - 1).itemsize}" if self.q <= 2**64 else object)
        self.entry_bytes = self.dtype.itemsize if self.q <= 2**64 else 64 + self.q.bit_length() // 7

    @property
    def field(self) -> FiniteField:
        r"""
        Sage's field. Asking for it in a thread that cannot compute with its elements is an error.

        EXAMPLES::

            sage: from sage_ringalg.arrays.fields import array_field
            sage: array_field(GF(7)).field
            Finite Field of size 7
        """
        if self._in_pari:
            require_arithmetic(self._field)
        return self._field

    @cached_property
    def kernel(self) -> Opaque:
        r"""
        The field as the kernels know it, or ``None`` if they cannot hold it.

        EXAMPLES::

            sage: from sage_ringalg.arrays.fields import array_field
            sage: array_field(GF(2^17)).kernel is None
            True
        """
        if self.degree == 1 and 2 < self.p < 2**64:
            return _native.Field(self.p)
        if self.q > LARGEST_TABLE:
            return None
        # Doubling: multiplication by a power of the generator is linear on digits.
        step, powers = root_of_unity(self.field, self.q - 1), np.ones(1, self.dtype)
        basis = [self.element(self.p**i) for i in range(self.degree)]
        while len(powers) < self.q - 1:
            images = self.digits(self.encode(step * b for b in basis)).astype(np.int64)
            powers = np.concatenate([powers, self.from_digits(self.digits(powers) @ images % self.p)])
            step *= step
        return _native.Field(self.p, self.degree, powers[: self.q - 1])

    def prime_field(self) -> "ArrayField":
        r"""
        Return the field of the digits.

        EXAMPLES::

            sage: from sage_ringalg.arrays.fields import array_field
            sage: array_field(GF(9)).prime_field().q
            3
        """
        return self if self.degree == 1 else array_field(prime_field(self.p))

    def code(self, element: RingElement) -> int:
        r"""
        Return the code of an element of the field.

        EXAMPLES::

            sage: from sage_ringalg.arrays.fields import array_field
            sage: array_field(GF(9, "a")).code(GF(9, "a").gen() + 1)
            4
        """
        if self._in_pari:
            require_arithmetic(self._field)
        return int(element if self.degree == 1 else element.to_integer())

    def element(self, code: IntegerLike) -> RingElement:
        r"""
        Return the element with a given code.

        EXAMPLES::

            sage: from sage_ringalg.arrays.fields import array_field
            sage: array_field(GF(9, "a")).element(4)
            a + 1
        """
        return self._field(int(code)) if self.degree == 1 else self.field.from_integer(ZZ(int(code)))

    def constant(self, code: IntegerLike) -> np.ndarray:
        r"""
        Return one code as an array that broadcasts to any shape.

        EXAMPLES::

            sage: from sage_ringalg.arrays.fields import array_field
            sage: array_field(GF(7)).constant(3)
            array([3], dtype=uint8)
        """
        return np.array([int(code)], self.dtype)

    def encode(self, elements: Iterable[RingElement]) -> np.ndarray:
        r"""
        Return the codes of elements of the field, as a flat array.

        EXAMPLES::

            sage: from sage_ringalg.arrays.fields import array_field
            sage: array_field(GF(3)).encode(GF(3))
            array([0, 1, 2], dtype=uint8)
        """
        return np.fromiter(map(self.code, elements), self.dtype)

    def decode(self, codes: np.ndarray) -> np.ndarray:
        r"""
        Return the elements with the given codes, as an array of objects.

        EXAMPLES::

            sage: from sage_ringalg.arrays.fields import array_field
            sage: F = array_field(GF(4, "a"))
            sage: F.decode(F.constant(3)).tolist()
            [a + 1]
        """
        if self.q < codes.size:
            return object_array(map(self.element, range(self.q)))[codes]
        return object_array(map(self.element, codes.ravel().tolist()), codes.shape)

    def digits(self, codes: np.ndarray) -> np.ndarray:
        r"""
        Return the coordinates over the prime field, along a new last axis.

        EXAMPLES::

            sage: from sage_ringalg.arrays.fields import array_field
            sage: F = array_field(GF(27))
            sage: F.digits(F.constant(5)).tolist()
            [[2, 1, 0]]
        """
        digits = np.empty((*codes.shape, self.degree), self.prime_field().dtype)
        for i in range(self.degree - 1):
            rest = codes // self.p
            digits[..., i], codes = codes - rest * self.p, rest
        digits[..., -1] = codes
        return digits

    def from_digits(self, digits: np.ndarray) -> np.ndarray:
        r"""
        Undo :meth:`digits`.

        EXAMPLES::

            sage: import numpy as np
            sage: from sage_ringalg.arrays.fields import array_field
            sage: array_field(GF(27)).from_digits(np.array([[2, 1, 0]])).tolist()
            [5]
        """
        codes = digits[..., -1].astype(self.dtype)
        for i in reversed(range(digits.shape[-1] - 1)):
            codes = codes * self.p + digits[..., i].astype(self.dtype)
        return codes

    def combine(self, operation: str, a: np.ndarray, b: np.ndarray) -> np.ndarray:
        r"""
        Return ``a + b``, ``a - b`` or ``a * b`` in the field, with broadcasting.

        EXAMPLES::

            sage: from sage_ringalg.arrays.fields import array_field
            sage: F = array_field(GF(2^89 - 1))
            sage: F.combine("*", F.constant(2^88), F.constant(4)).tolist()
            [2]
        """
        if a.shape != b.shape:
            a, b = np.broadcast_arrays(a, b)
        if self.q == 2 or (self.p == 2 and operation != "*" and self.kernel is None):
            return a & b if operation == "*" else a ^ b
        if self.kernel is not None:
            return self.kernel.combine(operation, *(t if t.flags.c_contiguous else _native.copy(t) for t in (a, b)))
        x, y = (map(self.element, t.ravel().tolist()) for t in (a, b))
        return self.encode(map(OPERATIONS[operation], x, y)).reshape(a.shape)

    def sum(self, array: np.ndarray) -> np.ndarray:
        r"""
        Add up along the first axis, which stays with length 1.

        EXAMPLES::

            sage: from sage_ringalg.arrays.fields import array_field
            sage: F = array_field(GF(7))
            sage: F.sum(F.encode([4, 5, 6])).tolist()
            [1]
        """
        while len(array) > 1:
            half = len(array) // 2
            array = np.concatenate([self.combine("+", array[:half], array[half : 2 * half]), array[2 * half :]])
        return array

    def powers(self, element: RingElement, number: int) -> np.ndarray:
        r"""
        Return the codes of the first ``number`` powers of ``element``, from the zeroth.

        EXAMPLES::

            sage: from sage_ringalg.arrays.fields import array_field
            sage: array_field(GF(7)).powers(GF(7)(3), 5).tolist()
            [1, 3, 2, 6, 4]
        """
        powers = self.constant(1)
        while len(powers) < number:
            more = self.combine("*", powers[: number - len(powers)], self.encode([element]))
            powers, element = np.concatenate([powers, more]), element * element
        return powers[:number]


@lru_cache(maxsize=32)
def array_field(field: FiniteField) -> ArrayField:
    r"""
    Return the :class:`ArrayField` of a Sage finite field.

    EXAMPLES::

        sage: from sage_ringalg.arrays.fields import array_field
        sage: array_field(GF(7)) is array_field(GF(7))
        True
    """
    return ArrayField(field)
