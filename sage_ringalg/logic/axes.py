r"""
The domain of one variable, and the linear maps along its axis

Three maps take coefficients to values: ``'values'`` lists the points by integer value, ``'dft'`` in the order
`0, \beta, \beta^2, \ldots, \beta^d = 1`, and ``'transposed'`` is the transpose of the latter. A short axis applies
a matrix. A long one applies a fast transform: in the notation of Matsui, *A convolution theorem for multiple-valued
logic polynomials of a semigroup type and their fast multiplication*, each map is a cyclic DFT of the entries
`1, \ldots, d` and one correction for the entry 0.
"""

from functools import cached_property
from typing import Any

import numpy as np
from sage.all import PolynomialRing

from sage_ringalg.arrays.elimination import solve
from sage_ringalg.arrays.fields import ArrayField, root_of_unity
from sage_ringalg.arrays.fourier import fourier_transform
from sage_ringalg.arrays.kronecker import MAX_MATRIX
from sage_ringalg.support.limits import require
from sage_ringalg.support.subproducts import SubproductTree


class SubsetAxis:
    r"""
    A variable that ranges over any subset of the field, given by increasing codes.

    EXAMPLES::

        sage: from sage_ringalg.arrays.fields import array_field
        sage: from sage_ringalg.logic.axes import SubsetAxis
        sage: SubsetAxis(array_field(GF(7)), (1, 3)).relation()
        {0: 3, 1: 3, 2: 1}
    """

    def __init__(self, field: ArrayField, codes: tuple[int, ...]) -> None:
        r"""
        Keep the points.

        TESTS::

            sage: from sage_ringalg.arrays.fields import array_field
            sage: from sage_ringalg.logic.axes import SubsetAxis
            sage: SubsetAxis(array_field(GF(7)), (1, 3)).length
            2
        """
        self.field, self.length, self._codes = field, len(codes), codes
        self._matrices: dict[tuple[str, bool], np.ndarray] = {}

    def points(self, kind: str = "values") -> np.ndarray:
        r"""
        Return the codes of the points, in increasing order.

        EXAMPLES::

            sage: from sage_ringalg.arrays.fields import array_field
            sage: from sage_ringalg.logic.axes import SubsetAxis
            sage: SubsetAxis(array_field(GF(7)), (1, 3)).points().tolist()
            [1, 3]
        """
        return np.array(self._codes, self.field.dtype)

    @cached_property
    def _tree(self) -> SubproductTree:
        r"""
        The products of the linear factors of the relation.

        TESTS::

            sage: from sage_ringalg.arrays.fields import array_field
            sage: from sage_ringalg.logic.axes import SubsetAxis
            sage: SubsetAxis(array_field(GF(7)), (0, 1))._tree.product
            x^2 + 6*x
        """
        return SubproductTree(PolynomialRing(self.field.field, "x"), self.field.decode(self.points()).tolist())

    def relation(self) -> dict[int, Any]:
        r"""
        Return the monic polynomial whose roots are the points, by exponent.

        EXAMPLES::

            sage: from sage_ringalg.arrays.fields import array_field
            sage: from sage_ringalg.logic.axes import SubsetAxis
            sage: SubsetAxis(array_field(GF(7)), (0, 1)).relation()
            {1: 6, 2: 1}
        """
        return dict(self._tree.product.dict())

    def power(self, exponent: int) -> dict[int, Any]:
        r"""
        Return a power of the variable, reduced by the relation.

        EXAMPLES::

            sage: from sage_ringalg.arrays.fields import array_field
            sage: from sage_ringalg.logic.axes import SubsetAxis
            sage: SubsetAxis(array_field(GF(7)), (1, 3)).power(2)
            {0: 4, 1: 4}
        """
        return dict(pow(self._tree.ring.gen(), exponent, self._tree.product).dict())

    def __contains__(self, point: Any) -> bool:
        r"""
        Return whether an element of the field is one of the points.

        EXAMPLES::

            sage: from sage_ringalg.arrays.fields import array_field
            sage: from sage_ringalg.logic.axes import SubsetAxis
            sage: GF(7)(2) in SubsetAxis(array_field(GF(7)), (1, 3))
            False
        """
        return self.field.code(point) in self._codes

    def vandermonde(self, kind: str) -> np.ndarray:
        r"""
        Return the matrix whose row `i` holds the powers of point `i`.

        EXAMPLES::

            sage: from sage_ringalg.arrays.fields import array_field
            sage: from sage_ringalg.logic.axes import SubsetAxis
            sage: SubsetAxis(array_field(GF(7)), (1, 3)).vandermonde("values").tolist()
            [[1, 1], [1, 3]]
        """
        points, columns = self.points(kind), [np.ones(self.length, self.field.dtype)]
        while len(columns) < self.length:
            columns.append(self.field.combine("*", columns[-1], points))
        return np.stack(columns, axis=1)

    def matrix(self, kind: str, inverse: bool) -> np.ndarray | None:
        r"""
        Return the matrix of a map, on column vectors, or ``None`` if the axis is too long for one.

        EXAMPLES::

            sage: from sage_ringalg.arrays.fields import array_field
            sage: from sage_ringalg.logic.axes import SubsetAxis
            sage: SubsetAxis(array_field(GF(7)), (0, 1)).matrix("values", True).tolist()
            [[1, 0], [6, 1]]
        """
        if self.length > (MAX_MATRIX if self.field.kernel else 16):
            return None
        if (kind, inverse) not in self._matrices:
            matrix: Any = self.vandermonde(kind)
            if inverse:
                matrix = solve(self.field, matrix, np.eye(self.length, dtype=np.uint8).astype(matrix.dtype))[0]
            self._matrices[kind, inverse] = matrix.T if kind == "transposed" else matrix
        return self._matrices[kind, inverse]

    def apply(self, kind: str, inverse: bool, array: np.ndarray) -> np.ndarray:
        r"""
        Evaluate or interpolate along the middle axis of a three-dimensional array, without a matrix.

        EXAMPLES::

            sage: from sage_ringalg.arrays.fields import array_field
            sage: from sage_ringalg.logic.axes import SubsetAxis
            sage: F = array_field(GF(7))
            sage: SubsetAxis(F, (1, 3)).apply("values", True, F.encode([1, 3]).reshape(1, 2, 1)).ravel().tolist()
            [0, 1]
        """
        field, tree, result = self.field, self._tree, np.empty_like(array)
        weights = [~slope for slope in tree.evaluate(tree.product.derivative())] if inverse else []
        for i, j in np.ndindex(array.shape[::2]):
            entries = field.decode(array[i, :, j]).tolist()
            if inverse:
                entries = tree.combine([a * w for a, w in zip(entries, weights)], newton=False).padded_list(self.length)
            result[i, :, j] = field.encode(entries if inverse else tree.evaluate(tree.ring(entries)))
        return result


class SemigroupAxis(SubsetAxis):
    r"""
    A variable that ranges over the roots of `x^{d+1} - x`. The points are listed only when needed.

    EXAMPLES::

        sage: from sage_ringalg.arrays.fields import array_field
        sage: from sage_ringalg.logic.axes import SemigroupAxis
        sage: SemigroupAxis(array_field(GF(7)), 3, None).points("dft").tolist()
        [0, 2, 4, 1]
    """

    def __init__(self, field: ArrayField, degree: int, root: int | None) -> None:
        r"""
        Keep `d`, and the code of `\beta` unless it is the default.

        TESTS::

            sage: from sage_ringalg.arrays.fields import array_field
            sage: from sage_ringalg.logic.axes import SemigroupAxis
            sage: SemigroupAxis(array_field(GF(7)), 3, 4).length
            4
        """
        SubsetAxis.__init__(self, field, ())
        self.length, self._root = degree + 1, root
        self._plans: dict[tuple[str, bool], tuple[Any, ...]] = {}

    @cached_property
    def root(self) -> Any:
        r"""
        The root of unity `\beta`.

        EXAMPLES::

            sage: from sage_ringalg.arrays.fields import array_field
            sage: from sage_ringalg.logic.axes import SemigroupAxis
            sage: SemigroupAxis(array_field(GF(7)), 6, None).root
            3
        """
        if self._root is None:
            return root_of_unity(self.field.field, self.length - 1)
        return self.field.element(self._root)

    def points(self, kind: str = "values") -> np.ndarray:
        r"""
        Return the codes of the points, in the order of the map ``kind``.

        EXAMPLES::

            sage: from sage_ringalg.arrays.fields import array_field
            sage: from sage_ringalg.logic.axes import SemigroupAxis
            sage: SemigroupAxis(array_field(GF(7)), 3, None).points().tolist()
            [0, 1, 2, 4]
        """
        require("memory", 4 * self.length * self.field.entry_bytes, "listing the points")
        codes = self.field.powers(self.root, self.length)
        codes[0] = 0
        return np.sort(codes) if kind == "values" else codes

    def relation(self) -> dict[int, Any]:
        r"""
        Return `x^{d+1} - x`, by exponent.

        EXAMPLES::

            sage: from sage_ringalg.arrays.fields import array_field
            sage: from sage_ringalg.logic.axes import SemigroupAxis
            sage: SemigroupAxis(array_field(GF(7)), 3, None).relation()
            {1: 6, 4: 1}
        """
        return {1: -self.field.field.one(), self.length: self.field.field.one()}

    def power(self, exponent: int) -> dict[int, Any]:
        r"""
        Return a positive power of the variable, reduced by the relation.

        EXAMPLES::

            sage: from sage_ringalg.arrays.fields import array_field
            sage: from sage_ringalg.logic.axes import SemigroupAxis
            sage: SemigroupAxis(array_field(GF(7)), 3, None).power(6)
            {3: 1}
        """
        return {(exponent - 1) % (self.length - 1) + 1: self.field.field.one()}

    def __contains__(self, point: Any) -> bool:
        r"""
        Return whether an element of the field is one of the points.

        EXAMPLES::

            sage: from sage_ringalg.arrays.fields import array_field
            sage: from sage_ringalg.logic.axes import SemigroupAxis
            sage: [a for a in GF(7) if a in SemigroupAxis(array_field(GF(7)), 2, None)]
            [0, 1, 6]
        """
        return bool(point**self.length == point)

    def _plan(self, kind: str, inverse: bool) -> tuple[Any, ...]:
        r"""
        Return the root and the scale of the cyclic DFT of a map, the index of each point, and its inverse.

        TESTS::

            sage: from sage_ringalg.arrays.fields import array_field
            sage: from sage_ringalg.logic.axes import SemigroupAxis
            sage: SemigroupAxis(array_field(GF(7)), 3, None)._plan("values", True)
            (4, 5, array([0, 3, 1, 2]), array([1, 2, 3]))
        """
        if (kind, inverse) not in self._plans:
            d, one = self.length - 1, self.field.field.one()
            order = np.argsort(self.points("dft")) if kind == "values" else np.arange(d + 1)
            sources = np.roll(np.argsort(order)[1:] if inverse else np.arange(1, d + 1), 1)
            self._plans[kind, inverse] = (
                (~self.root, one / d, order, sources) if inverse else (self.root, one, order, sources)
            )
        return self._plans[kind, inverse]

    def apply(self, kind: str, inverse: bool, array: np.ndarray) -> np.ndarray:
        r"""
        Apply a map along the middle axis of a three-dimensional array, by a fast cyclic DFT.

        EXAMPLES::

            sage: from sage_ringalg.arrays.fields import array_field
            sage: from sage_ringalg.logic.axes import SemigroupAxis
            sage: F = array_field(GF(7))
            sage: SemigroupAxis(F, 3r, 2).apply("dft", False, F.encode([2, 1, 6, 5]).reshape(1, 4, 1)).ravel().tolist()
            [2, 5, 2, 0]
        """
        field, (root, scale, order, sources) = self.field, self._plan(kind, inverse)
        first, cycle = array[:, :1], array.take(sources, axis=1)
        if kind != "transposed" and not inverse:
            cycle[:, :1] = field.combine("+", cycle[:, :1], first)
        transform = fourier_transform(field, cycle.shape, root, scale)
        spectrum = transform(cycle)
        # Index d wraps to 0, which every stage leaves in place. Entry 0 is overwritten below.
        result = spectrum.take(transform.position if inverse else transform.position[order], axis=1)
        if kind == "transposed":
            first = field.combine("-", first, array[:, -1:]) if inverse else field.combine("+", first, spectrum[:, :1])
        elif inverse:
            result[:, -1:] = field.combine("-", spectrum[:, :1], first)
        result[:, :1] = first
        return result
