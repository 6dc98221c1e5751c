r"""
A logic polynomial as a function: its values and substitutions
"""

from collections.abc import Callable, Sequence
from math import prod

import numpy as np
from sage.crypto.boolean_function import BooleanFunction
from sage.plot.graphics import Graphics
from sage.rings.ring import Ring
from sage.structure.element import RingElement, parent

from sage_ringalg.arrays.tables import read_element
from sage_ringalg.logic import printing
from sage_ringalg.logic.axes import Map
from sage_ringalg.logic.dense import BitSpace
from sage_ringalg.support.checks import brief, sequence
from sage_ringalg.support.containers import is_nested
from sage_ringalg.support.limits import require
from sage_ringalg.support.types import Mixin, Opaque, Scalar, Table


class ValueMethods(Mixin):
    r"""
    The methods of a logic polynomial that read its values.

    EXAMPLES::

        sage: from sage_ringalg import LogicPolynomialRing
        sage: (LogicPolynomialRing(GF(3), 1).gen()^2)(2)
        1
    """

    def __call__(self, *point: Scalar | Table, **values: Scalar | Table) -> RingElement:
        r"""
        Return the value at a point of the domain, or substitute logic polynomials.

        Coordinates are read as entries of a table. Keywords replace only the variables that they name.

        INPUT:

        - ``point`` -- a coordinate for each variable, or one table of them
        - ``values`` -- coordinates by the names of their variables

        OUTPUT: an element of the field, or a logic polynomial if a variable is left or a coordinate is one

        EXAMPLES::

            sage: from sage_ringalg import LogicPolynomialRing
            sage: R.<x, y> = LogicPolynomialRing(GF(7), degrees=(2, 3))
            sage: f = x*y + 1
            sage: f(6, 2), f((0, 4)), f(x=1), f(x^2, y)
            (6, 1, y + 1, x^2*y + 1)
            sage: f(2, 2)
            Traceback (most recent call last):
            ...
            ValueError: 2 is not in the domain of x
        """
        ring, space = self.parent(), self._space
        names = ring.variable_names()
        if len(point) == 1 and is_nested(point[0]):
            point = tuple(sequence(point[0], "the point"))
        if values and (point or set(values) - set(names)):
            raise TypeError(f"give all coordinates, or keywords from {', '.join(names)}")
        coordinates: list[Opaque] = (
            [values.get(name, x) for name, x in zip(names, ring.gens())] if values else list(point)
        )
        if len(coordinates) != len(names):
            raise TypeError(f"expected {len(names)} coordinates, not {len(coordinates)}")
        for i, axis in enumerate(space.axes):
            if isinstance(x := coordinates[i], ValueMethods):
                inside = not sum(c * x**e for e, c in axis.relation().items())
            else:
                inside = (x := read_element(space.field, x)) in axis
            if not inside:
                raise ValueError(f"{brief(x)} is not in the domain of {names[i]}")
            coordinates[i] = x
        if not isinstance(self._data, dict) and all(parent(x) is ring.base_ring() for x in coordinates):
            return space.evaluate(self._data, coordinates)
        return self._im_gens_(parent(sum(coordinates)), coordinates)

    subs = substitute = __call__

    def _im_gens_(
        self,
        codomain: Ring,
        images: Sequence[RingElement],
        base_map: Callable[[RingElement], RingElement] | None = None,
    ) -> RingElement:
        r"""
        Return the image under the homomorphism that sends the variables to ``images``.

        TESTS::

            sage: from sage_ringalg import LogicPolynomialRing
            sage: R.<x, y> = LogicPolynomialRing(GF(3))
            sage: R.hom([y, x])(x + y^2)  # indirect doctest
            x^2 + y
        """
        terms = (
            prod((x**e for x, e in zip(images, exponents) if e), start=base_map(c) if base_map else c)
            for exponents, c in self.monomial_coefficients().items()
        )
        return codomain(sum(terms, codomain.zero()))

    def boolean_function(self) -> BooleanFunction:
        r"""
        Return Sage's ``BooleanFunction`` with the same values, for a function on all of `\GF{2}^n`.

        Calling ``BooleanFunction`` on a logic polynomial cannot work, since it accepts a fixed list of types.

        EXAMPLES::

            sage: from sage_ringalg import LogicPolynomialRing
            sage: R.<x, y> = LogicPolynomialRing(GF(2))
            sage: (x*y + x).boolean_function().truth_table("int")
            (0, 1, 0, 0)
        """
        if not isinstance(self._space, BitSpace):
            raise TypeError(f"a Boolean function is defined on all of GF(2)^n, unlike the elements of {self.parent()}")
        require("memory", 16 * self._space.size, "the list of values")
        return BooleanFunction(self.truth_table().ravel(order="F").tolist())

    def truth_table(self) -> np.ndarray:
        r"""
        Return the values as a new array, with the points of each variable in order of integer value.

        EXAMPLES::

            sage: from sage_ringalg import LogicPolynomialRing
            sage: R.<x> = LogicPolynomialRing(GF(5))
            sage: (x^2).truth_table()
            array([0, 1, 4, 4, 1], dtype=uint8)
        """
        return self._space.codes(self._space.transform(self._array(), Map.EVALUATE))

    def plot(self, **options: Opaque) -> Graphics:
        r"""
        Plot the truth table: as points for one variable, and as colours for two, with the first along the rows.

        INPUT:

        - ``options`` -- options of Sage's ``point2d`` or ``matrix_plot``

        OUTPUT: a graphics object

        EXAMPLES::

            sage: from sage_ringalg import LogicPolynomialRing
            sage: R.<x, y> = LogicPolynomialRing(GF(17))
            sage: (x*y).plot()
            Graphics object consisting of 1 graphics primitive
        """
        return printing.plot_table(self, options)
