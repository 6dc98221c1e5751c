r"""
The weights and distances of a code
"""

from sage.all import ZZ
from sage.rings.integer import Integer

from sage_ringalg.cyclic.distance import information_sets, weights
from sage_ringalg.cyclic.distance.metrics import metric_named
from sage_ringalg.cyclic.gray import GrayImage
from sage_ringalg.support.types import Mixin


class WeightMethods(Mixin):
    r"""
    The methods of a :class:`~sage_ringalg.ZmodLinearCode` that weigh its words.

    EXAMPLES::

        sage: from sage_ringalg import octacode
        sage: octacode().minimum_distance("lee")
        6
    """

    def gray_image(self) -> GrayImage:
        r"""
        Return the binary image of a code over `\ZZ/4` under the Gray map, as a lazy set.

        EXAMPLES:

        The octacode gives the Nordstrom-Robinson code::

            sage: from sage_ringalg import octacode
            sage: N = octacode().gray_image()
            sage: N.length(), N.cardinality(), N.minimum_distance()
            (16, 256, 6)
        """
        if self._ring.q != 4 or self._ring.is_padic:
            raise ValueError(f"the Gray map needs a code over Zmod(4), not over {self.base_ring()}")
        return GrayImage(self)

    def weight_distribution(self, metric: str = "hamming", *, algorithm: str | None = None) -> list[Integer]:
        r"""
        Return the number of words of each weight, from 0 to the largest that the length allows.

        INPUT:

        - ``metric`` -- ``'hamming'``; ``'lee'``, where a symbol `x` weighs `\min(x, p^a - x)`;
          or ``'euclidean'``, where it weighs the square of that
        - ``algorithm`` -- ignored; Sage's codes take it

        OUTPUT: a list, by weight

        ALGORITHM:

        The code is split into two halves, and a kernel weighs every sum of a word of each. If the dual code is
        smaller and the metric has a MacWilliams identity, the dual is counted instead.

        EXAMPLES::

            sage: from sage_ringalg import octacode
            sage: octacode().weight_distribution("lee")
            [1, 0, 0, 0, 0, 0, 112, 0, 30, 0, 112, 0, 0, 0, 0, 0, 1]

        .. SEEALSO:: :meth:`minimum_distance`
        """
        self._require_finite("a weight distribution")
        return weights.weight_distribution(self._form, metric_named(metric, self._ring.q))

    def minimum_distance(self, metric: str = "hamming", *, algorithm: str | None = None) -> Integer:
        r"""
        Return the least weight of a nonzero word, in one of the metrics of :meth:`weight_distribution`.

        INPUT:

        - ``metric`` -- a metric of :meth:`weight_distribution`
        - ``algorithm`` -- ignored; Sage's codes take it

        OUTPUT: an integer

        ALGORITHM:

        The method of Brouwer and Zimmermann: words are listed by their weight on disjoint information sets, until
        that bounds all others. The time is exponential in the distance.

        EXAMPLES::

            sage: from sage_ringalg import lifted_quadratic_residue_code
            sage: C = lifted_quadratic_residue_code(23, Zmod(4)).extended_code()
            sage: [C.minimum_distance(metric) for metric in ("hamming", "lee", "euclidean")]
            [8, 12, 16]

        .. SEEALSO:: :meth:`weight_distribution`
        """
        self._require_finite("a minimum distance")
        chosen = metric_named(metric, self._ring.q)
        if not self.rank():
            raise ValueError("the zero code has no nonzero word, and so no minimum distance")
        if chosen.name not in self._distances:
            distance = information_sets.minimum_distance(self._form, chosen, self._kind == "cyclic")
            self._distances[chosen.name] = ZZ(distance)
        return self._distances[chosen.name]
