r"""
What is asked of a convolution along one axis
"""

from math import prod
from typing import NamedTuple

WRAP_SIGNS = {"cyclic": 1, "negacyclic": -1}
MODES = ("full", "same", "valid", *WRAP_SIGNS)


class Axis(NamedTuple):
    r"""
    The product of ``first`` and ``second`` coefficients, of which ``length`` are kept from ``start`` on.

    Unless ``sign`` is 0, the product is taken modulo `x^\text{length} - \text{sign}`, and no operand is longer than that.

    EXAMPLES::

        sage: from sage_ringalg.arrays.convolution.axes import Axis
        sage: Axis.of_mode("same", 5r, 4r)
        Axis(first=5, second=4, start=1, length=5, sign=0)
    """

    first: int
    second: int
    start: int
    length: int
    sign: int = 0

    @staticmethod
    def of_mode(mode: str, first: int, second: int) -> "Axis":
        r"""
        Return the axis for one of ``MODES``.

        EXAMPLES::

            sage: from sage_ringalg.arrays.convolution.axes import MODES, Axis
            sage: [Axis.of_mode(mode, 2, 5).length for mode in MODES]
            [6, 2, 4, 5, 5]
        """
        shorter, longer = sorted((first, second))
        if mode == "same":
            return Axis(first, second, (second - 1) // 2, first)
        if mode == "valid":
            return Axis(first, second, shorter - 1, longer - shorter + 1)
        if mode == "full" or shorter == 1:
            return Axis(first, second, 0, first + second - 1)
        return Axis(first, second, 0, longer, WRAP_SIGNS[mode])

    @property
    def span(self) -> int:
        r"""
        The number of coefficients in the whole product.

        EXAMPLES::

            sage: from sage_ringalg.arrays.convolution.axes import Axis
            sage: Axis.of_mode("cyclic", 4, 4).span
            7
        """
        return self.first + self.second - 1

    @property
    def only_broadcasts(self) -> bool:
        r"""
        Whether an operand has a single coefficient and all is kept, so that the axis is one of separate problems.

        EXAMPLES::

            sage: from sage_ringalg.arrays.convolution.axes import Axis
            sage: Axis.of_mode("same", 4, 1).only_broadcasts, Axis.of_mode("same", 1, 4).only_broadcasts
            (True, False)
        """
        return 1 in (self.first, self.second) and self.length == self.span


Axes = tuple[Axis, ...]


def summands(axes: Axes) -> int:
    r"""
    Return the most products that one entry of the result adds up.

    EXAMPLES::

        sage: from sage_ringalg.arrays.convolution.axes import Axis, summands
        sage: summands((Axis.of_mode("full", 9, 3), Axis.of_mode("cyclic", 2, 5)))
        6
    """
    return prod(min(axis.first, axis.second) for axis in axes)
