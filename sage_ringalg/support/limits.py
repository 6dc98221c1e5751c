r"""
Size limits

Work that would not fit in memory, or would not finish, is refused before it starts.

EXAMPLES::

    sage: from sage_ringalg import LogicPolynomialRing, limits
    sage: LogicPolynomialRing(GF(3), 100).one().truth_table()
    Traceback (most recent call last):
    ...
    LimitError: a dense table needs about 10^48 bytes, above the limit of ...;
    set sage_ringalg.limits.memory to raise it
"""

from collections.abc import Iterator
from contextlib import contextmanager
from math import log10

from sage_ringalg.support.checks import integer
from sage_ringalg.support.machine import usable_memory
from sage_ringalg.support.types import IntegerLike

UNITS = {"memory": "bytes", "degree": "coefficients", "enumeration": "steps", "listing": "items", "factoring": "bits"}


class LimitError(ValueError):
    r"""
    The error for work beyond one of the :class:`Limits`.

    EXAMPLES::

        sage: from sage_ringalg import LimitError
        sage: issubclass(LimitError, ValueError)
        True
    """


class Limits:
    r"""
    The size limits. The only instance is ``sage_ringalg.limits``; assign to an attribute to change a limit.

    - ``memory`` -- bytes that one call may allocate; half of the physical memory, or of what a container or
      a cap on the address space allows if that is less
    - ``degree`` -- coefficients in a polynomial that is found by interpolation modulo `N`
    - ``enumeration`` -- codewords or other candidates that a search may visit
    - ``listing`` -- Python objects that one call may build, such as digits, terms or codes
    - ``factoring`` -- bits of a composite number without small factors that may be factored

    EXAMPLES::

        sage: from sage_ringalg import limits
        sage: limits.degree, limits.enumeration == 2^40, limits.listing == 2^24
        (32768, True, True)
    """

    __slots__ = ("degree", "enumeration", "factoring", "listing", "memory")

    def __init__(self) -> None:
        r"""
        Set the defaults.

        TESTS::

            sage: from sage_ringalg.support.limits import Limits
            sage: Limits().memory > 2^20
            True
        """
        self.memory = usable_memory() // 2
        self.degree = 2**15
        self.enumeration = 2**40
        self.listing = 2**24
        self.factoring = 200

    def __setattr__(self, name: str, value: IntegerLike) -> None:
        r"""
        Change a limit.

        TESTS::

            sage: from sage_ringalg import limits
            sage: limits.degree = 0
            Traceback (most recent call last):
            ...
            ValueError: the limit must be at least 1, not 0
        """
        object.__setattr__(self, name, integer(value, "the limit", 1))

    def __repr__(self) -> str:
        r"""
        Show the limits.

        TESTS::

            sage: from sage_ringalg import limits
            sage: limits
            Limits(memory=..., degree=32768, enumeration=1099511627776, listing=16777216, factoring=200)
        """
        return f"Limits({', '.join(f'{name}={getattr(self, name)}' for name in UNITS)})"

    @contextmanager
    def temporarily(self, **changes: int) -> Iterator[None]:
        r"""
        Change limits inside a ``with`` block.

        INPUT:

        - ``changes`` -- the new limits, by name

        OUTPUT: a context manager

        EXAMPLES::

            sage: from sage_ringalg import limits
            sage: with limits.temporarily(degree=10^4):
            ....:     print(limits.degree)
            10000
        """
        before = {name: getattr(self, name) for name in changes}
        try:
            for name, value in changes.items():
                setattr(self, name, value)
            yield
        finally:
            for name, value in before.items():
                setattr(self, name, value)


limits = Limits()


def require(name: str, amount: float, task: str) -> None:
    r"""
    Raise :class:`LimitError` if ``task`` needs an ``amount`` above the limit called ``name``.

    EXAMPLES::

        sage: from sage_ringalg.support.limits import require
        sage: require("degree", 50000, "the inverse")
        Traceback (most recent call last):
        ...
        LimitError: the inverse needs 50000 coefficients, above the limit of 32768;
        set sage_ringalg.limits.degree to raise it
    """
    limit = getattr(limits, name)
    if amount > limit:
        shown = int(amount) if amount < 10**18 else f"about 10^{round(log10(int(amount)))}"
        raise LimitError(
            f"{task} needs {shown} {UNITS[name]}, above the limit of {limit}; "
            f"set sage_ringalg.limits.{name} to raise it"
        )
