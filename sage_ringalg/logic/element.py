r"""
Logic polynomials

EXAMPLES:

The example from Matsui, *A convolution theorem for multiple-valued logic polynomials of a semigroup type and
their fast multiplication*::

    sage: from sage_ringalg import LogicPolynomialRing
    sage: R.<x> = LogicPolynomialRing(GF(7), degrees=[3], roots=[2])
    sage: f = 2 + x + 6*x^2 + 5*x^3
    sage: f.dft()
    2*x^2 - 2*x + 2
    sage: (f * f).dft() == f.dft().hadamard_product(f.dft())
    True
"""

from math import prod
from typing import Any

import numpy as np
from sage.all import ZZ
from sage.crypto.boolean_function import BooleanFunction
from sage.rings.polynomial.polynomial_ring import PolynomialRing_generic
from sage.structure.element import CommutativeRingElement, parent
from sage.structure.richcmp import op_EQ, op_NE

from sage_ringalg.arrays.tables import read_element
from sage_ringalg.logic import printing, sparse
from sage_ringalg.logic.conversion import read_exponents
from sage_ringalg.logic.dense import BitSpace
from sage_ringalg.logic.hashing import polynomial_hash
from sage_ringalg.support.checks import brief, integer, sequence
from sage_ringalg.support.containers import is_nested
from sage_ringalg.support.limits import require
from sage_ringalg.support.threads import require_arithmetic


class LogicPolynomial(CommutativeRingElement):
    r"""
    An element of a :class:`~sage_ringalg.LogicPolynomialRing`.

    It is held either as its terms or as an array of all coefficients; results do not depend on which.

    EXAMPLES::

        sage: from sage_ringalg import LogicPolynomialRing
        sage: R.<x, y> = LogicPolynomialRing(GF(3))
        sage: (x + y)^3, (x*y + 1)(2, 2)
        (x + y, 2)
    """

    def __init__(self, ring: Any, data: Any) -> None:
        r"""
        Wrap reduced terms or a stored array. Users call the ring instead.

        TESTS::

            sage: from sage_ringalg import LogicPolynomialRing
            sage: TestSuite(LogicPolynomialRing(GF(3), 2).random_element()).run()
        """
        CommutativeRingElement.__init__(self, ring)
        self._data, self._space = data, ring._space

    def __reduce__(self) -> tuple[Any, ...]:
        r"""
        Pickle the ring, with the terms or the bytes of the coefficients.

        TESTS::

            sage: from sage_ringalg import LogicPolynomialRing
            sage: f = LogicPolynomialRing(GF(2), 9).random_element()
            sage: loads(dumps(f)) == f
            True
        """
        data, code = self._data, self._space.field.code
        if isinstance(data, dict):
            return _unpickle, (self.parent(), "terms", [(exponents, code(c)) for exponents, c in data.items()])
        if data.dtype == object:
            return _unpickle, (self.parent(), "codes", data.tolist())
        if data.dtype != self._space.field.dtype:
            return _unpickle, (self.parent(), "bits", data.tobytes())
        return _unpickle, (self.parent(), data.dtype.str, data.tobytes())

    def _new(self, data: Any) -> "LogicPolynomial":
        r"""
        Return an element of the same ring.

        TESTS::

            sage: from sage_ringalg import LogicPolynomialRing
            sage: LogicPolynomialRing(GF(3), 1).one()._new({})
            0
        """
        return type(self)(self.parent(), data)

    def _array(self) -> np.ndarray:
        r"""
        Return all coefficients, in stored form.

        TESTS::

            sage: from sage_ringalg import LogicPolynomialRing
            sage: LogicPolynomialRing(GF(3), 1).one()._array().tolist()
            [1, 0, 0]
        """
        return self._space.from_terms(self._data) if isinstance(self._data, dict) else self._data

    def _leading(self, count: int) -> sparse.Terms:
        r"""
        Return the ``count`` terms that are greatest in lexicographic order.

        TESTS::

            sage: from sage_ringalg import LogicPolynomialRing
            sage: (LogicPolynomialRing(GF(3), 1).gen() + 1)._leading(1)
            {(1,): 1}
        """
        if isinstance(self._data, dict):
            return {exponents: self._data[exponents] for exponents in sorted(self._data, reverse=True)[:count]}
        return self._space.terms(self._data, count)

    def _repr_(self) -> str:
        r"""
        Print as a polynomial. Of more than 100 terms, a few are shown.

        EXAMPLES::

            sage: from sage_ringalg import LogicPolynomialRing
            sage: R = LogicPolynomialRing(GF(2), 10)
            sage: str(prod(1 + x for x in R.gens()))[-39:]
            'x1*x2*x3*x4*x5*x6*x7 + ... (1024 terms)'
        """
        return printing.abridged(self, False)

    def _latex_(self) -> str:
        r"""
        Typeset as a polynomial.

        TESTS::

            sage: from sage_ringalg import LogicPolynomialRing
            sage: latex(LogicPolynomialRing(GF(3), 2).gen()^2)
            x_{1}^{2}
        """
        return printing.abridged(self, True)

    def __hash__(self) -> int:
        r"""
        Hash as Sage's polynomial with the same terms.

        TESTS::

            sage: from sage_ringalg import LogicPolynomialRing
            sage: R = LogicPolynomialRing(GF(3), 1)
            sage: hash(R.from_coefficients([0, 1, 0])) == hash(R.gen())
            True
        """
        ring, terms = self.parent(), self._data
        if not isinstance(terms, dict):
            return polynomial_hash(self._space.field, self._space.codes(terms), ring.variable_names())
        return hash(ring.cover_ring()(terms) if printing.fits_sage(terms) else frozenset(terms.items()))

    def _richcmp_(self, other: "LogicPolynomial", op: int) -> Any:
        r"""
        Test equality. Logic polynomials are not ordered.

        TESTS::

            sage: from sage_ringalg import LogicPolynomialRing
            sage: R = LogicPolynomialRing(GF(3), 1)
            sage: R.from_truth_table([1, 1, 1]) == 1, R.gen() != 1
            (True, True)
        """
        if op not in (op_EQ, op_NE):
            return NotImplemented
        if isinstance(self._data, dict) and isinstance(other._data, dict):
            return (self._data == other._data) == (op == op_EQ)
        return np.array_equal(self._array(), other._array()) == (op == op_EQ)

    def __bool__(self) -> bool:
        r"""
        Return whether the polynomial is not zero.

        TESTS::

            sage: from sage_ringalg import LogicPolynomialRing
            sage: bool(LogicPolynomialRing(GF(3), 1).from_truth_table([0, 0, 0]))
            False
        """
        return bool(self.weight())

    def _add_(self, other: "LogicPolynomial") -> "LogicPolynomial":
        r"""
        Add.

        TESTS::

            sage: from sage_ringalg import LogicPolynomialRing
            sage: R.<x> = LogicPolynomialRing(GF(3))
            sage: x + x + R.from_coefficients([1, 1, 0])
            1
        """
        if isinstance(self._data, dict) and isinstance(other._data, dict):
            return self._new(sparse.collect([*self._data.items(), *other._data.items()]))
        return self._new(self._space.combine("+", self._array(), other._array()))

    def _sub_(self, other: "LogicPolynomial") -> "LogicPolynomial":
        r"""
        Subtract.

        TESTS::

            sage: from sage_ringalg import LogicPolynomialRing
            sage: R.<x> = LogicPolynomialRing(GF(3))
            sage: x - R.from_coefficients([1, 1, 0]), x - 1
            (-1, x - 1)
        """
        if isinstance(other._data, dict):
            return self._add_(-other)
        return self._new(self._space.combine("-", self._array(), other._data))

    def _neg_(self) -> "LogicPolynomial":
        r"""
        Negate.

        TESTS::

            sage: from sage_ringalg import LogicPolynomialRing
            sage: -LogicPolynomialRing(GF(3), 1).from_coefficients([1, 2, 0])
            x - 1
        """
        return self._lmul_(-self.base_ring().one())

    def _lmul_(self, scalar: Any) -> "LogicPolynomial":
        r"""
        Multiply by an element of the field.

        TESTS::

            sage: from sage_ringalg import LogicPolynomialRing
            sage: LogicPolynomialRing(GF(7), 1).gen()._lmul_(GF(7)(3))
            3*x
        """
        if not scalar or scalar == 1:
            return self if scalar else self._new({})
        if isinstance(self._data, dict):
            return self._new({exponents: c * scalar for exponents, c in self._data.items()})
        return self._new(self._space.combine("*", self._data, self._space.field.encode([scalar])))

    def _mul_(self, other: "LogicPolynomial") -> "LogicPolynomial":
        r"""
        Multiply, term by term or by the convolution theorem, whichever costs less.

        EXAMPLES::

            sage: from sage_ringalg import LogicPolynomialRing
            sage: R = LogicPolynomialRing(GF(3), 100)
            sage: (R.0 * R.1 + R.99)^2
            x1^2*x2^2 - x1*x2*x100 + x100^2
        """
        space, a, b = self._space, self._data, other._data
        if type(a) is type(b) is np.ndarray:
            return type(self)(self.parent(), space.product(a, b))
        if type(a) is type(b) and sparse.is_cheaper(len(a) * len(b), space.shape, space.size):
            return self._new(sparse.multiply(a, b, space.axes))
        for f, g in ((self, other), (other, self)):
            if isinstance(f._data, dict) and f.is_constant():
                return g._lmul_(f.constant_coefficient())
        return self._new(space.product(self._array(), other._array()))

    def __invert__(self) -> "LogicPolynomial":
        r"""
        Return the inverse of a polynomial that vanishes nowhere.

        EXAMPLES::

            sage: from sage_ringalg import LogicPolynomialRing
            sage: R.<x> = LogicPolynomialRing(GF(3))
            sage: ~(x^2 + 1)
            x^2 + 1
            sage: 1 / x
            Traceback (most recent call last):
            ...
            ZeroDivisionError: x vanishes at a point, so it has no inverse
        """
        if not self.is_unit():
            raise ZeroDivisionError(f"{brief(self)} vanishes at a point, so it has no inverse")
        return self ** (self.base_ring().order() - 2)

    def _div_(self, other: "LogicPolynomial") -> "LogicPolynomial":
        r"""
        Divide by a unit.

        TESTS::

            sage: from sage_ringalg import LogicPolynomialRing
            sage: R.<x> = LogicPolynomialRing(GF(7))
            sage: x / R(4)
            2*x
        """
        return self * ~other

    def is_unit(self) -> bool:
        r"""
        Return whether the polynomial vanishes nowhere.

        EXAMPLES::

            sage: from sage_ringalg import LogicPolynomialRing
            sage: R.<x> = LogicPolynomialRing(GF(3))
            sage: (x^2 + 1).is_unit(), (x + 1).is_unit()
            (True, False)
        """
        if not isinstance(self._data, dict):
            return bool(self.truth_table().all())
        if self.is_constant():
            return bool(self)
        return self.parent()._restrict(self._data).truth_table().all().item()

    def is_nilpotent(self) -> bool:
        r"""
        Return whether the polynomial is zero, the only nilpotent function.

        EXAMPLES::

            sage: from sage_ringalg import LogicPolynomialRing
            sage: LogicPolynomialRing(GF(3), 1).gen().is_nilpotent()
            False
        """
        return not self

    def __call__(self, *point: Any, **values: Any) -> Any:
        r"""
        Return the value at a point of the domain, or substitute logic polynomials.

        Coordinates are read as entries of a table. Keywords replace only the variables that they name.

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
        coordinates = [values.get(name, x) for name, x in zip(names, ring.gens())] if values else list(point)
        if len(coordinates) != len(names):
            raise TypeError(f"expected {len(names)} coordinates, not {len(coordinates)}")
        for i, axis in enumerate(space.axes):
            if isinstance(x := coordinates[i], LogicPolynomial):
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

    def _im_gens_(self, codomain: Any, images: Any, base_map: Any = None) -> Any:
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

    def monomial_coefficients(self, copy: bool = True) -> sparse.Terms:
        r"""
        Return a new dictionary from exponents to nonzero coefficients.

        EXAMPLES::

            sage: from sage_ringalg import LogicPolynomialRing
            sage: R.<x, y> = LogicPolynomialRing(GF(3))
            sage: (x^3 + 2*y).monomial_coefficients()
            {(0, 1): 2, (1, 0): 1}
        """
        require("listing", count := self.weight(), "writing out the terms")
        return self._leading(count)

    def coefficient(self, exponents: Any) -> Any:
        r"""
        Return the coefficient of the monomial with the given exponents, in the reduced polynomial.

        EXAMPLES::

            sage: from sage_ringalg import LogicPolynomialRing
            sage: R.<x, y> = LogicPolynomialRing(GF(3))
            sage: (2*x*y^4).coefficient((1, 2))
            2
        """
        index, zero = read_exponents(self.parent(), exponents), self.base_ring().zero()
        if isinstance(self._data, dict):
            return self._data.get(index, zero)
        inside = all(e < length for e, length in zip(index, self._space.shape))
        return self._space.field.element(self._space.codes(self._data)[index]) if inside else zero

    def constant_coefficient(self) -> Any:
        r"""
        Return the constant term.

        EXAMPLES::

            sage: from sage_ringalg import LogicPolynomialRing
            sage: (LogicPolynomialRing(GF(3), 1).gen() + 2).constant_coefficient()
            2
        """
        return self.coefficient((0,) * len(self._space.shape))

    def _integer_(self, ring: Any = None) -> Any:
        r"""
        Return a constant as an integer, which also lets a prime field convert it.

        TESTS::

            sage: from sage_ringalg import LogicPolynomialRing
            sage: GF(3)(LogicPolynomialRing(GF(3), 1)(2))  # indirect doctest
            2
        """
        if not self.is_constant():
            raise TypeError(f"{brief(self)} is not a constant")
        return ZZ(self.constant_coefficient())

    def variables(self) -> tuple["LogicPolynomial", ...]:
        r"""
        Return the variables on which the function depends.

        EXAMPLES::

            sage: from sage_ringalg import LogicPolynomialRing
            sage: R.<x, y, z> = LogicPolynomialRing(GF(3))
            sage: (x*z + y^3 - y).variables()
            (x, z)
        """
        return tuple(self.parent().gen(i) for i in range(self.parent().ngens()) if self.degree(i) > 0)

    def is_constant(self) -> bool:
        r"""
        Return whether the function is constant.

        EXAMPLES::

            sage: from sage_ringalg import LogicPolynomialRing
            sage: LogicPolynomialRing(GF(3), 1).from_truth_table([2, 2, 2]).is_constant()
            True
        """
        return bool(self.weight() == bool(self.constant_coefficient()))

    def lift(self) -> Any:
        r"""
        Return the reduced polynomial in Sage's multivariate polynomial ring.

        EXAMPLES::

            sage: from sage_ringalg import LogicPolynomialRing
            sage: R.<x, y> = LogicPolynomialRing(GF(3))
            sage: (x^4 * y).lift()^2
            x^4*y^2
        """
        if not printing.fits_sage(terms := self.monomial_coefficients()):
            raise ValueError("Sage's polynomials cannot hold these exponents; monomial_coefficients() gives the terms")
        return self.parent().cover_ring()(terms)

    def _polynomial_(self, ring: Any) -> Any:
        r"""
        Convert to one of Sage's polynomial rings, and through them to its quotient and Boolean rings.

        Without this Sage would parse the printed form, which leaves out terms.

        TESTS::

            sage: from sage_ringalg import LogicPolynomialRing
            sage: h = LogicPolynomialRing(GF(257), 1).from_coefficients([1] * 257)
            sage: GF(257)["x"](h).degree(), h.parent().cover_ring()(h).degree()  # indirect doctest
            (256, 256)
        """
        if isinstance(ring, PolynomialRing_generic) and self.parent().ngens() == 1 and ring.base_ring().is_finite():
            return ring({exponent: c for (exponent,), c in self.monomial_coefficients().items()})
        return ring(self.lift())

    def _interface_init_(self, interface: Any = None) -> str:
        r"""
        Write out every term, for another system to read.

        TESTS::

            sage: from sage_ringalg import LogicPolynomialRing
            sage: LogicPolynomialRing(GF(257), 1).from_coefficients([1] * 257)._interface_init_().count("+")
            256
        """
        return printing.typeset(self.parent(), self.monomial_coefficients(), False)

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

    def weight(self) -> Any:
        r"""
        Return the number of nonzero coefficients. That of :meth:`dft` counts the points with a nonzero value.

        EXAMPLES::

            sage: from sage_ringalg import LogicPolynomialRing
            sage: R.<x, y> = LogicPolynomialRing(GF(2))
            sage: (x + y + x*y).weight(), (x*y + 1).dft().weight()
            (3, 3)
        """
        return ZZ(len(self._data) if isinstance(self._data, dict) else self._space.weight(self._data))

    def degree(self, variable: Any = None) -> Any:
        r"""
        Return the total degree, or the degree in one variable. Zero has degree -1.

        EXAMPLES::

            sage: from sage_ringalg import LogicPolynomialRing
            sage: R.<x, y> = LogicPolynomialRing(GF(3))
            sage: (x^4 * y).degree(), (x^4 * y).degree(y)
            (3, 1)
        """
        chosen = None if variable is None else self._variables([variable])[0]
        if isinstance(self._data, dict):
            return ZZ(max((sum(e) if chosen is None else e[chosen] for e in self._data), default=-1))
        if chosen is None:
            return ZZ(self._space.total_degree(self._data))
        codes = self._space.codes(self._data)
        used = codes.astype(bool).any(axis=tuple(i for i in range(codes.ndim) if i != chosen))
        return ZZ(int(np.flatnonzero(used).max(initial=-1)))

    def coefficient_array(self) -> np.ndarray:
        r"""
        Return the coefficients as a new array, with axis `i` for variable `i`.

        The entries are residues, or ``to_integer()`` over an extension field, of the narrowest unsigned type.

        EXAMPLES::

            sage: from sage_ringalg import LogicPolynomialRing
            sage: R.<x, y> = LogicPolynomialRing(GF(2))
            sage: (x + x*y).coefficient_array()
            array([[0, 0],
                   [1, 1]], dtype=uint8)
        """
        return self._space.codes(self._array(), copy=True)

    def truth_table(self) -> np.ndarray:
        r"""
        Return the values as a new array, with the points of each variable in order of integer value.

        EXAMPLES::

            sage: from sage_ringalg import LogicPolynomialRing
            sage: R.<x> = LogicPolynomialRing(GF(5))
            sage: (x^2).truth_table()
            array([0, 1, 4, 4, 1], dtype=uint8)
        """
        return self._space.codes(self._space.transform(self._array(), "values", False))

    def _variables(self, variables: Any) -> tuple[int, ...]:
        r"""
        Return the indices of variables that are given as generators, names or indices from 0.

        TESTS::

            sage: from sage_ringalg import LogicPolynomialRing
            sage: R.<x, y, z> = LogicPolynomialRing(GF(3))
            sage: x._variables([z, "x", 1])
            (2, 0, 1)
        """
        names, indices = self.parent().variable_names(), []
        for variable in (
            sequence(variables, "the variables") if is_nested(variables) or isinstance(variables, set) else [variables]
        ):
            if isinstance(variable, (str, LogicPolynomial)):
                index = names.index(str(variable)) if str(variable) in names else -1
            else:
                index = integer(variable, "the index of a variable")
            if not 0 <= index < len(names) or index in indices:
                raise ValueError(f"{brief(variable)} is repeated, or is none of the variables {brief(names)}")
            indices.append(index)
        return tuple(indices)

    def _transform(self, kind: str, inverse: bool, variables: Any) -> "LogicPolynomial":
        r"""
        Apply a map that needs a semigroup.

        TESTS::

            sage: from sage_ringalg import LogicPolynomialRing
            sage: LogicPolynomialRing(GF(7), domains=[[1, 3]]).gen()._transform("dft", False, None)
            Traceback (most recent call last):
            ...
            ValueError: the DFT needs a domain that consists of 0 and the powers of a root of unity,
            and that of x does not; truth_table() works on every domain
        """
        chosen = None if variables is None else self._variables(variables)
        self.parent()._require_semigroups(chosen)
        return self._new(self._space.transform(self._array(), kind, inverse, chosen))

    def dft(self, variables: Any = None) -> "LogicPolynomial":
        r"""
        Return `\sum_a f(\beta_1^{\langle a_1 \rangle}, \ldots, \beta_n^{\langle a_n \rangle})\, x^a`.

        Here `\beta^{\langle a \rangle}` is 0 for `a = 0` and `\beta^a` otherwise, so the point 1 comes last.

        INPUT:

        - ``variables`` -- those to transform, as generators, names or indices from 0 (default: all)

        EXAMPLES::

            sage: from sage_ringalg import LogicPolynomialRing
            sage: R.<x1, x2> = LogicPolynomialRing(GF(7), degrees=(2, 3), roots=(6, 2))
            sage: f = R.from_coefficients([[4, 6, 5, 2], [1, 4, 0, 5], [3, 5, 1, 4]])
            sage: f.dft().coefficient_array().tolist()
            [[4, 3, 5, 3], [6, 3, 5, 6], [1, 3, 0, 5]]
            sage: f.dft([x1]).dft([x2]) == f.dft()
            True
        """
        return self._transform("dft", False, variables)

    def inverse_dft(self, variables: Any = None) -> "LogicPolynomial":
        r"""
        Undo :meth:`dft`.

        EXAMPLES::

            sage: from sage_ringalg import LogicPolynomialRing
            sage: R.<x> = LogicPolynomialRing(GF(7), degrees=[3])
            sage: (2 + 5*x + 2*x^2).inverse_dft().coefficient_array().tolist()
            [2, 1, 6, 5]
        """
        return self._transform("dft", True, variables)

    def transposed_dft(self, variables: Any = None) -> "LogicPolynomial":
        r"""
        Apply the transpose of :meth:`dft`, which takes a word to its power sums, or syndromes.

        EXAMPLES::

            sage: from sage_ringalg import LogicPolynomialRing
            sage: R = LogicPolynomialRing(GF(7), 1)
            sage: R.from_coefficients([4, 0, 0, 0, 0, 4, 5]).transposed_dft().coefficient_array().tolist()
            [6, 4, 0, 1, 6, 3, 2]
        """
        return self._transform("transposed", False, variables)

    def inverse_transposed_dft(self, variables: Any = None) -> "LogicPolynomial":
        r"""
        Undo :meth:`transposed_dft`.

        EXAMPLES::

            sage: from sage_ringalg import LogicPolynomialRing
            sage: R = LogicPolynomialRing(GF(7), 1)
            sage: R.from_coefficients([0, 0, 0, 0, 2, 4, 3]).inverse_transposed_dft().coefficient_array().tolist()
            [4, 2, 2, 6, 5, 4, 5]
        """
        return self._transform("transposed", True, variables)

    def hadamard_product(self, g: Any) -> "LogicPolynomial":
        r"""
        Multiply coefficient by coefficient.

        EXAMPLES::

            sage: from sage_ringalg import LogicPolynomialRing
            sage: R.<x> = LogicPolynomialRing(GF(7))
            sage: (2*x + x^2).hadamard_product(1 + 4*x)
            x
        """
        g = self.parent().coerce(g)
        if isinstance(self._data, dict) and isinstance(g._data, dict):
            return self._new({e: c * g._data[e] for e, c in self._data.items() if e in g._data})
        return self._new(self._space.combine("*", self._array(), g._array()))

    def plot(self, **options: Any) -> Any:
        r"""
        Plot the truth table: as points for one variable, and as colours for two, with the first along the rows.

        EXAMPLES::

            sage: from sage_ringalg import LogicPolynomialRing
            sage: R.<x, y> = LogicPolynomialRing(GF(17))
            sage: (x*y).plot()
            Graphics object consisting of 1 graphics primitive
        """
        return printing.plot_table(self, options)


class MainThreadPolynomial(LogicPolynomial):
    r"""
    A logic polynomial whose coefficients are PARI's, so that any use in another thread must be refused.

    TESTS::

        sage: from concurrent.futures import ThreadPoolExecutor
        sage: from sage_ringalg import LogicPolynomialRing
        sage: ThreadPoolExecutor().submit(repr, LogicPolynomialRing(GF(257^2), 1).gen()).result()
        Traceback (most recent call last):
        ...
        RuntimeError: Sage's arithmetic in GF(257^2) needs PARI, ...
    """

    def __getattribute__(self, name: str) -> Any:
        r"""
        Check the thread before handing out the coefficients.

        TESTS::

            sage: from sage_ringalg import LogicPolynomialRing
            sage: LogicPolynomialRing(GF(257^2), 1).gen()._data  # indirect doctest
            {(1,): 1}
        """
        if name in ("_data", "_space"):
            require_arithmetic(self.base_ring())
        return LogicPolynomial.__getattribute__(self, name)


def _unpickle(ring: Any, form: str, data: Any) -> LogicPolynomial:
    r"""
    Rebuild a pickled element. Saved files name this function, so it must keep its place and its forms.

    TESTS::

        sage: from sage_ringalg import LogicPolynomialRing
        sage: from sage_ringalg.logic.element import _unpickle
        sage: _unpickle(LogicPolynomialRing(GF(2), 1), "bits", bytes([2]))
        x
    """
    space = ring._space
    if form == "terms":
        return ring({exponents: space.field.element(code) for exponents, code in data})
    if form == "bits":
        data = np.unpackbits(np.frombuffer(data, np.uint8), count=space.size, bitorder="little").reshape(space.shape)
    elif form != "codes":
        data = np.frombuffer(data, form).reshape(space.shape)
    return ring.from_coefficients(data)
