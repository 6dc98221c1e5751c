r"""
Finite sets that are too large to list
"""

from collections.abc import Iterable, Iterator, Sequence

from sage.all import ZZ, FiniteEnumeratedSets, Parent, UniqueRepresentation, crt
from sage.categories.sets_cat import EmptySetError
from sage.rings.integer import Integer
from sage.sets.pythonclass import Set_PythonType

from sage_ringalg.support.checks import brief, integer
from sage_ringalg.support.limits import require
from sage_ringalg.support.types import IntegerLike, Member


def mixed_radix(rank: int, radices: Iterable[IntegerLike]) -> list[int]:
    r"""
    Return the digits of ``rank``, lowest first, one for each radix.

    EXAMPLES::

        sage: from sage_ringalg.support.lazy_sets import mixed_radix
        sage: mixed_radix(23, [2, 3, 10])
        [1, 2, 3]
    """
    digits = []
    for radix in radices:
        rank, digit = divmod(int(rank), int(radix))
        digits.append(digit)
    return digits


def unrank_unit(rank: int, factors: list[tuple[int, int]]) -> Integer:
    r"""
    Return a unit modulo the number with the given prime powers. The ranks below Euler's function give each once.

    EXAMPLES::

        sage: from sage_ringalg.support.lazy_sets import unrank_unit
        sage: [unrank_unit(rank, [(2, 2), (3, 1)]) for rank in range(4)]
        [1, 7, 5, 11]
    """
    digits = mixed_radix(rank, [(p - 1) * p ** (e - 1) for p, e in factors])
    return crt([ZZ(t + t // (p - 1) + 1) for t, (p, _) in zip(digits, factors)], [ZZ(p) ** e for p, e in factors])


class LazySet(UniqueRepresentation, Parent):
    r"""
    A finite enumerated set whose elements are built on demand.

    A subclass defines ``cardinality``, ``_unrank`` and ``__contains__``.

    EXAMPLES::

        sage: from sage_ringalg import ZmodPolynomialRing
        sage: S = ZmodPolynomialRing(8, "x").null_polynomials(2)
        sage: S.cardinality(), S.list()
        (2, [0, 4*x^2 + 4*x])
    """

    def __init__(self, description: str, owner: Parent | type) -> None:
        r"""
        Set up a set that prints as ``description`` and whose elements have the parent or the type ``owner``.

        TESTS::

            sage: from sage_ringalg import ZmodPolynomialRing
            sage: TestSuite(ZmodPolynomialRing(8, "x").null_polynomials(3)).run()
        """
        self._description, self._owner = description, owner
        Parent.__init__(
            self, facade=owner if isinstance(owner, Parent) else Set_PythonType(owner), category=FiniteEnumeratedSets()
        )

    def _repr_(self) -> str:
        r"""
        Describe the set.

        TESTS::

            sage: from sage_ringalg import ZmodPolynomialRing
            sage: ZmodPolynomialRing(8, "x").null_polynomials(2)
            Null polynomials of degree at most 2 modulo 8
        """
        return self._description

    def __call__(self, x: Member) -> Member:
        r"""
        Return ``x`` if it is in the set.

        INPUT:

        - ``x`` -- an element

        OUTPUT: the element, in the set's parent

        TESTS::

            sage: from sage_ringalg import ZmodPolynomialRing
            sage: ZmodPolynomialRing(8, "x").null_polynomials(2)(1)
            Traceback (most recent call last):
            ...
            ValueError: 1 is not in Null polynomials of degree at most 2 modulo 8
        """
        if x not in self:
            raise ValueError(f"{brief(x)} is not in {self}")
        return self._owner(x) if isinstance(self._owner, Parent) else x

    def __bool__(self) -> bool:
        r"""
        Return whether the set has an element, also when ``len`` would overflow.

        TESTS::

            sage: from sage_ringalg import ZmodPolynomialRing
            sage: bool(ZmodPolynomialRing(2^64, "x").null_polynomials(50))
            True
        """
        return bool(self.cardinality())

    def unrank(self, rank: IntegerLike) -> Member:
        r"""
        Return the element at position ``rank``, counted from 0.

        INPUT:

        - ``rank`` -- an integer from 0, below the cardinality

        OUTPUT: an element

        EXAMPLES::

            sage: from sage_ringalg import ZmodPolynomialRing
            sage: ZmodPolynomialRing(2^64, "x").null_polynomials(50).unrank(10^100).is_null()
            True
        """
        rank = integer(rank, "the rank", 0)
        if rank >= self.cardinality():
            raise ValueError(f"the rank must be below the cardinality {brief(self.cardinality())}, not {brief(rank)}")
        return self._unrank(rank)

    def __iter__(self) -> Iterator[Member]:
        r"""
        Iterate in the order of :meth:`unrank`.

        EXAMPLES::

            sage: from sage_ringalg import ZmodPolynomialRing
            sage: next(iter(ZmodPolynomialRing(2^64, "x").null_polynomials(50)))
            0
        """
        return map(self._unrank, range(self.cardinality()))

    def __len__(self) -> int:
        r"""
        Return the cardinality, if a list of that length is within the limits.

        TESTS::

            sage: from sage_ringalg import ZmodPolynomialRing
            sage: list(ZmodPolynomialRing(2^64, "x").null_polynomials(50))
            Traceback (most recent call last):
            ...
            LimitError: a list of this set (cardinality() counts it) needs about 10^... items, ...
        """
        require("listing", self.cardinality(), "a list of this set (cardinality() counts it)")
        return int(self.cardinality())

    def tuple(self) -> Sequence[Member]:
        r"""
        Return all elements, as a tuple.

        EXAMPLES::

            sage: from sage_ringalg import ZmodPolynomialRing
            sage: ZmodPolynomialRing(2, "x").null_polynomials(2).tuple()
            (0, x^2 + x)
        """
        return tuple(map(self._unrank, range(len(self))))

    def random_element(self) -> Member:
        r"""
        Return an element chosen uniformly at random.

        EXAMPLES::

            sage: from sage_ringalg import ZmodPolynomialRing
            sage: ZmodPolynomialRing(2^64, "x").null_polynomials(50).random_element().is_null()
            True
        """
        if not self:
            raise EmptySetError(f"{self} has no element")
        return self._unrank(int(ZZ.random_element(self.cardinality())))
