r"""
The metrics on `\ZZ/q`

A metric gives each symbol a weight, and a word the sum over its symbols.
"""

from abc import ABC, abstractmethod
from math import isqrt

import numpy as np

from sage_ringalg.support.checks import choice


class Metric(ABC):
    r"""
    A weight on the symbols of `\ZZ/q`. Get one from :func:`metric_named`.

    EXAMPLES::

        sage: from sage_ringalg.cyclic.distance.metrics import metric_named
        sage: metric_named("Lee", 8).largest_weight()
        4
    """

    name: str

    def __init__(self, q: int) -> None:
        r"""
        Keep the modulus.

        TESTS::

            sage: from sage_ringalg.cyclic.distance.metrics import Lee
            sage: Lee(4).q
            4
        """
        self.q = int(q)

    @abstractmethod
    def weigh(self, symbols: np.ndarray) -> np.ndarray:
        r"""
        Return the weight of each symbol.

        EXAMPLES::

            sage: import numpy as np
            sage: from sage_ringalg.cyclic.distance.metrics import Lee
            sage: Lee(4).weigh(np.arange(4)).tolist()
            [0, 1, 2, 1]
        """

    @abstractmethod
    def symbols_of_weight(self, weight: int, step: int) -> range:
        r"""
        Return the multiples of ``step``, a divisor of `q`, that have a positive ``weight``.

        EXAMPLES::

            sage: from sage_ringalg.cyclic.distance.metrics import Lee
            sage: list(Lee(8).symbols_of_weight(2, 2)), list(Lee(8).symbols_of_weight(3, 2))
            ([2, 6], [])
        """

    def weight_of(self, symbol: int) -> int:
        r"""
        Return the weight of one symbol.

        EXAMPLES::

            sage: from sage_ringalg.cyclic.distance.metrics import Euclidean
            sage: Euclidean(8).weight_of(5)
            9
        """
        return int(self.weigh(np.array([int(symbol)], object))[0])

    def largest_weight(self) -> int:
        r"""
        Return the largest weight of a symbol.

        EXAMPLES::

            sage: from sage_ringalg.cyclic.distance.metrics import Euclidean
            sage: Euclidean(8).largest_weight()
            16
        """
        return self.weight_of(self.q // 2)

    def divided_by(self, divisor: int) -> tuple["Metric", int]:
        r"""
        Return the metric modulo `q` / ``divisor``, and what multiplying by ``divisor`` multiplies its weights by.

        EXAMPLES::

            sage: from sage_ringalg.cyclic.distance.metrics import Euclidean
            sage: smaller, factor = Euclidean(8).divided_by(2); smaller.q, factor
            (4, 4)
        """
        return type(self)(self.q // divisor), self.weight_of(divisor)

    def macwilliams_alphabet(self) -> int | None:
        r"""
        Return the size of the alphabet in the MacWilliams identity of the metric, or ``None`` if it has none.

        EXAMPLES::

            sage: from sage_ringalg.cyclic.distance.metrics import Hamming, Lee
            sage: Lee(8).macwilliams_alphabet(), Hamming(8).macwilliams_alphabet()
            (None, 8)
        """
        return self.q if self.largest_weight() == 1 else None


class Hamming(Metric):
    r"""
    Every symbol but 0 weighs 1.

    EXAMPLES::

        sage: from sage_ringalg.cyclic.distance.metrics import Hamming
        sage: Hamming(4).weight_of(2)
        1
    """

    name = "hamming"

    def weigh(self, symbols: np.ndarray) -> np.ndarray:
        r"""
        Return the weight of each symbol.

        TESTS::

            sage: import numpy as np
            sage: from sage_ringalg.cyclic.distance.metrics import Hamming
            sage: Hamming(3).weigh(np.arange(3)).tolist()
            [0, 1, 1]
        """
        return (symbols != 0).astype(np.int64)

    def symbols_of_weight(self, weight: int, step: int) -> range:
        r"""
        Return the multiples of ``step`` that have a positive ``weight``.

        TESTS::

            sage: from sage_ringalg.cyclic.distance.metrics import Hamming
            sage: list(Hamming(8).symbols_of_weight(1, 2))
            [2, 4, 6]
        """
        return range(step, self.q, step) if weight == 1 else range(0)


class Lee(Metric):
    r"""
    The symbol `x` weighs `\min(x, q - x)`.

    EXAMPLES::

        sage: from sage_ringalg.cyclic.distance.metrics import Lee
        sage: Lee(5).weight_of(3)
        2
    """

    name = "lee"

    def weigh(self, symbols: np.ndarray) -> np.ndarray:
        r"""
        Return the weight of each symbol.

        TESTS::

            sage: import numpy as np
            sage: from sage_ringalg.cyclic.distance.metrics import Lee
            sage: Lee(3).weigh(np.arange(3)).tolist()
            [0, 1, 1]
        """
        return np.minimum(symbols, self.q - symbols)

    def symbols_of_weight(self, weight: int, step: int) -> range:
        r"""
        Return ``weight`` and its negative, if they are multiples of ``step``.

        TESTS::

            sage: from sage_ringalg.cyclic.distance.metrics import Lee
            sage: list(Lee(8).symbols_of_weight(4, 1))
            [4]
        """
        negative = self.q - weight
        if negative < weight or weight % step:
            return range(0)
        return range(weight, negative + 1, max(1, negative - weight))

    def macwilliams_alphabet(self) -> int | None:
        r"""
        Over `\ZZ/4` the binary identity holds, through the Gray map.

        TESTS::

            sage: from sage_ringalg.cyclic.distance.metrics import Lee
            sage: Lee(4).macwilliams_alphabet(), Lee(3).macwilliams_alphabet()
            (2, 3)
        """
        return 2 if self.q == 4 else Metric.macwilliams_alphabet(self)


class Euclidean(Metric):
    r"""
    A symbol weighs the square of its Lee weight.

    EXAMPLES::

        sage: from sage_ringalg.cyclic.distance.metrics import Euclidean
        sage: Euclidean(5).weight_of(3)
        4
    """

    name = "euclidean"

    def weigh(self, symbols: np.ndarray) -> np.ndarray:
        r"""
        Return the weight of each symbol.

        TESTS::

            sage: import numpy as np
            sage: from sage_ringalg.cyclic.distance.metrics import Euclidean
            sage: Euclidean(4).weigh(np.arange(4)).tolist()
            [0, 1, 4, 1]
        """
        return Lee(self.q).weigh(symbols) ** 2

    def symbols_of_weight(self, weight: int, step: int) -> range:
        r"""
        Return the multiples of ``step`` that have a positive ``weight``.

        TESTS::

            sage: from sage_ringalg.cyclic.distance.metrics import Euclidean
            sage: list(Euclidean(8).symbols_of_weight(9, 1))
            [3, 5]
        """
        root = isqrt(weight)
        return Lee(self.q).symbols_of_weight(root, step) if root * root == weight else range(0)


METRICS: dict[str, type[Metric]] = {"hamming": Hamming, "lee": Lee, "euclidean": Euclidean}


def metric_named(name: str, q: int) -> Metric:
    r"""
    Return the metric that a user names, on `\ZZ/q`.

    EXAMPLES::

        sage: from sage_ringalg.cyclic.distance.metrics import metric_named
        sage: metric_named("euclidean", 4).name
        'euclidean'
    """
    return METRICS[choice(name, "the metric", tuple(METRICS))](q)
