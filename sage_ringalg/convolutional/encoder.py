r"""
Convolutional encoders in any number of dimensions

EXAMPLES::

    sage: from sage_ringalg import ConvolutionalEncoder
    sage: P.<z> = GF(2)[]
    sage: E = ConvolutionalEncoder(matrix([[1 + z, 1 + z + z^2]]))
    sage: E.reduced_encoding_matrix()
    [0 1 0 0]
    [1 1 0 1]
    [1 1 1 1]
    [0 0 1 1]
    sage: E.local_inverse()
    [z]
    [1]
"""

from functools import cached_property, lru_cache
from math import prod

import numpy as np
from sage.all import Hom, latex, matrix, vector
from sage.modules.free_module_morphism import FreeModuleMorphism
from sage.modules.matrix_morphism import MatrixMorphism
from sage.rings.polynomial.multi_polynomial_ring_base import MPolynomialRing_base
from sage.rings.polynomial.polynomial_ring import PolynomialRing_generic
from sage.structure.element import Element, Matrix, Vector
from sage.structure.parent import Parent
from sage.structure.richcmp import op_EQ, op_NE

from sage_ringalg.arrays.tables import as_array
from sage_ringalg.convolutional import coefficients, inversion, modules, reduced_matrix, sequences, streams
from sage_ringalg.convolutional.encoder_primeness import PrimenessMethods
from sage_ringalg.convolutional.encoder_windows import WindowMethods
from sage_ringalg.convolutional.generators import octal_matrix, random_matrix
from sage_ringalg.convolutional.reduced_matrix import Ordering
from sage_ringalg.support.checks import brief, integer, sequence
from sage_ringalg.support.containers import is_nested
from sage_ringalg.support.limits import require
from sage_ringalg.support.singular import with_global_order
from sage_ringalg.support.threads import require_arithmetic
from sage_ringalg.support.types import AnyPolynomial, AnyPolynomialRing, IntegerLike, Reduction, Table

RANDOM_TRIALS = 500


@lru_cache(maxsize=64)
def homset(ring: AnyPolynomialRing, k: int, n: int) -> Parent:
    r"""
    Return the maps from `R^k` to `R^n`, after checking `R` and the sizes.

    EXAMPLES::

        sage: from sage_ringalg.convolutional.encoder import homset
        sage: homset(GF(2)["z"], 3, 2)
        Traceback (most recent call last):
        ...
        ValueError: an encoder needs 1 <= k <= n, but the matrix has k = 3 rows and n = 2 columns
    """
    if not (
        isinstance(ring, (PolynomialRing_generic, MPolynomialRing_base))
        and ring.ngens()
        and ring.base_ring().is_field()
    ):
        raise TypeError(f"the entries must be polynomials over a field, not elements of {brief(ring)}")
    if not ring.is_exact():
        raise TypeError(f"the coefficients must be exact, unlike those of {ring}")
    if not 1 <= k <= n:
        raise ValueError(f"an encoder needs 1 <= k <= n, but the matrix has k = {k} rows and n = {n} columns")
    return Hom(ring**k, ring**n)


@lru_cache(maxsize=64)
def with_category(maps: Parent) -> type:
    r"""
    Return the class of encoders with the methods that Sage's category gives the elements of ``maps``.

    EXAMPLES::

        sage: from sage_ringalg.convolutional.encoder import ConvolutionalEncoder, homset, with_category
        sage: issubclass(with_category(homset(GF(2)["z"], 1, 2)), ConvolutionalEncoder)
        True
    """
    return maps.__make_element_class__(ConvolutionalEncoder)


class ConvolutionalEncoder(PrimenessMethods, WindowMethods, FreeModuleMorphism):
    r"""
    The map `u \mapsto uG` from `R^k` to `R^n`, where `R` is a polynomial ring over a field.

    It is one of Sage's morphisms of free modules, with their ``kernel``, ``image``, sums and compositions. Those return
    plain morphisms, since the rank may fall. The term order of `R` makes no difference, even if it is local.

    An *ordering* is a tuple of pairs `(k_i, n_i)`, one for each variable, with products `k` and `n`. Where a method
    takes one, ``None`` selects the first with a nonsingular reduced encoding matrix, or else the first with a window.

    INPUT:

    - ``G`` -- a `k \times n` matrix of rank `k`, in any number of variables

    EXAMPLES::

        sage: from sage_ringalg import ConvolutionalEncoder
        sage: P.<x, y> = GF(3)[]
        sage: E = ConvolutionalEncoder(matrix([[x, y, 1 + x*y]]))
        sage: E(vector([x + 1]))
        (x^2 + x, x*y + y, x^2*y + x*y + x + 1)
        sage: E.matrix() * E.right_inverse()
        [1]
    """

    def __init__(self, G: Table) -> None:
        r"""
        Keep a copy of the matrix.

        TESTS::

            sage: from sage_ringalg import ConvolutionalEncoder
            sage: TestSuite(ConvolutionalEncoder.from_octal([7, 5], 3)).run()
            sage: z = polygen(GF(2))
            sage: ConvolutionalEncoder([[z, 1], [z^2, z]])
            Traceback (most recent call last):
            ...
            ValueError: the rank of the matrix is below k = 2, so its rows are dependent
        """
        if not isinstance(G, Matrix):
            table = as_array(G)
            if table.ndim != 2:
                raise ValueError(f"a generator matrix has two axes, not the shape {table.shape}")
            G = matrix(table.tolist())
        self._k, self._n, self._ring = G.nrows(), G.ncols(), G.base_ring()
        require_arithmetic(self._ring.base_ring())
        maps = homset(self._ring, self._k, self._n)
        MatrixMorphism.__init__(self, maps, G if G.is_dense() else G.dense_matrix())
        if type(self) is ConvolutionalEncoder:
            self.__class__ = with_category(maps)
        self._global = with_global_order(self._matrix)
        if (columns := modules.independent_columns(self._G)) is None:
            raise ValueError(f"the rank of the matrix is below k = {self._k}, so its rows are dependent")
        self._columns = columns
        self._local_inverses: dict[Ordering, np.ndarray | None] = {}

    @property
    def _G(self) -> Matrix:
        r"""
        The matrix with a global term order, on which all algebra is done.

        TESTS::

            sage: from sage_ringalg import ConvolutionalEncoder
            sage: P.<x, y> = PolynomialRing(GF(5), order="neglex")
            sage: ConvolutionalEncoder([[x, y]])._G.base_ring().term_order()
            Degree reverse lexicographic term order
        """
        require_arithmetic(self._ring.base_ring())
        return self._global

    @classmethod
    def from_octal(cls, generators: Table, constraint_length: IntegerLike | Table) -> "ConvolutionalEncoder":
        r"""
        Return the binary encoder that MATLAB's ``poly2trellis(constraint_length, generators)`` describes.

        The decimal digits of a generator are read as octal, and its highest bit multiplies the current input.
        For several inputs, give a row of generators and a constraint length for each.

        INPUT:

        - ``generators`` -- a row of octal numbers, as integers or strings, or a row for each input
        - ``constraint_length`` -- the number of bits of a generator, or one such number for each input

        OUTPUT: an encoder over `\GF{2}[z]`

        EXAMPLES::

            sage: from sage_ringalg import ConvolutionalEncoder
            sage: ConvolutionalEncoder.from_octal([171, 133], 7).matrix()
            [  z^6 + z^3 + z^2 + z + 1 z^6 + z^5 + z^3 + z^2 + 1]
        """
        return cls(octal_matrix(generators, constraint_length))

    @classmethod
    def random(
        cls, ring: AnyPolynomialRing, k: IntegerLike, n: IntegerLike, degree: IntegerLike | Table
    ) -> "ConvolutionalEncoder":
        r"""
        Return a random locally invertible encoder of the given ``degree`` in each variable, or of one degree for each.

        INPUT:

        - ``ring`` -- a polynomial ring over a field
        - ``k``, ``n`` -- the numbers of rows and columns
        - ``degree`` -- one degree for all variables, or one for each

        OUTPUT: an encoder

        ALGORITHM:

        Random matrices are drawn until one has a nonsingular reduced encoding matrix, at most 500 times.

        EXAMPLES::

            sage: from sage_ringalg import ConvolutionalEncoder
            sage: E = ConvolutionalEncoder.random(GF(5)["x, y"], 2, 6, 2)
            sage: E.is_locally_invertible()
            True

        .. SEEALSO:: :meth:`is_locally_invertible`
        """
        k, n = integer(k, "k", 1), integer(n, "n", 1)
        homset(ring, k, n)
        require_arithmetic(ring.base_ring())
        wanted = sequence(degree, "") if is_nested(degree) else [degree] * ring.ngens()
        degrees = tuple(integer(d, "a degree", 0) for d in wanted)
        if len(degrees) != ring.ngens():
            raise ValueError(f"expected {ring.ngens()} degrees, one for each variable, not {len(degrees)}")
        require("listing", k * n * prod(d + 1 for d in degrees), "the terms of the matrix")
        if any(degrees) and not any(
            reduced_matrix.output_blocks(o, degrees) for o in reduced_matrix.orderings(k, n, degrees)
        ):
            raise ValueError(f"no ordering of the rate {k}/{n} has a square window at the degrees {degrees}")
        for _ in range(RANDOM_TRIALS):
            G = random_matrix(ring, k, n, degrees)
            if (
                coefficients.degrees(G) == degrees
                and modules.independent_columns(with_global_order(G))
                and (E := cls(G)).is_locally_invertible()
            ):
                return E
        raise ValueError(f"{RANDOM_TRIALS} random matrices of rate {k}/{n} and degrees {degrees} were all singular")

    def __reduce__(self) -> Reduction:
        r"""
        Pickle the entries of the matrix.

        TESTS::

            sage: from sage_ringalg import ConvolutionalEncoder
            sage: E = ConvolutionalEncoder.from_octal([7, 5], 3)
            sage: loads(dumps(E)) == E
            True
        """
        return ConvolutionalEncoder, (matrix(self._ring, self._k, self._matrix.list()),)

    def __copy__(self) -> "ConvolutionalEncoder":
        r"""
        Return an equal encoder. Sage copies a morphism when it composes with it.

        TESTS::

            sage: from sage_ringalg import ConvolutionalEncoder
            sage: copy(ConvolutionalEncoder.from_octal([7, 5], 3)).window()
            (4,)
        """
        return type(self)(self._matrix)

    def _richcmp_(self, other: Element, op: int) -> bool:
        r"""
        Compare the matrices.

        TESTS::

            sage: from sage_ringalg import ConvolutionalEncoder
            sage: ConvolutionalEncoder.from_octal([7, 5], 3) != ConvolutionalEncoder.from_octal([5, 7], 3)
            True
        """
        if op not in (op_EQ, op_NE) or not hasattr(other, "matrix"):
            return NotImplemented
        return (other.matrix() == self._matrix) == (op == op_EQ)

    def __hash__(self) -> int:
        r"""
        Hash the matrix.

        TESTS::

            sage: from sage_ringalg import ConvolutionalEncoder
            sage: len({ConvolutionalEncoder.from_octal([7, 5], 3) for _ in range(2)})
            1
        """
        return hash(self._matrix)

    def _repr_(self) -> str:
        r"""
        Name the rate and the ring.

        TESTS::

            sage: from sage_ringalg import ConvolutionalEncoder
            sage: ConvolutionalEncoder.from_octal([7, 5], 3)
            Convolutional encoder of rate 1/2 in z over Finite Field of size 2
        """
        names = ", ".join(self._ring.variable_names())
        return f"Convolutional encoder of rate {self._k}/{self._n} in {names} over {self._ring.base_ring()}"

    def _latex_(self) -> str:
        r"""
        Typeset the map.

        TESTS::

            sage: from sage_ringalg import ConvolutionalEncoder
            sage: print(latex(ConvolutionalEncoder.from_octal([2, 1], 2))[:17])
            u \mapsto u \left
        """
        return rf"u \mapsto u {latex(self._matrix)}"

    def _call_(self, u: Vector) -> Vector:
        r"""
        Multiply by the matrix.

        TESTS::

            sage: from sage_ringalg import ConvolutionalEncoder
            sage: ConvolutionalEncoder.from_octal([7, 5], 3)([1])  # indirect doctest
            (z^2 + z + 1, z^2 + 1)
        """
        return u * self.matrix()

    def matrix(self, side: str | None = None) -> Matrix:
        r"""
        Return the generator matrix `G`.

        INPUT:

        - ``side`` -- ``'right'`` gives the transpose, as for Sage's morphisms

        OUTPUT: an immutable matrix

        EXAMPLES::

            sage: from sage_ringalg import ConvolutionalEncoder
            sage: ConvolutionalEncoder.from_octal([6, 7], 3).matrix()
            [      z + 1 z^2 + z + 1]
        """
        require_arithmetic(self._ring.base_ring())
        return FreeModuleMorphism.matrix(self, side)

    generator_matrix = matrix

    @cached_property
    def _taps(self) -> np.ndarray:
        r"""
        The coefficients of the matrix.

        TESTS::

            sage: from sage_ringalg import ConvolutionalEncoder
            sage: ConvolutionalEncoder.from_octal([7, 5], 3)._taps.shape
            (3, 1, 2)
        """
        return coefficients.to_taps(self._G)

    def to_sequence(self, polynomials: Table, box: Table | None = None) -> np.ndarray:
        r"""
        Return the coefficients of a vector of polynomials, with an axis for each variable and a last one for the symbols.

        With ``box``, the `k_i` or the `n_i` of an ordering, the symbols are laid out along the other axes instead.

        INPUT:

        - ``polynomials`` -- a vector or list of polynomials
        - ``box`` -- the size of a block along each axis

        OUTPUT: a NumPy array of coefficients

        EXAMPLES::

            sage: from sage_ringalg import ConvolutionalEncoder
            sage: E = ConvolutionalEncoder.from_octal([7, 5], 3)
            sage: z = polygen(GF(2), "z")
            sage: E.to_sequence([1 + z^2, 1 + z]).tolist(), E.to_sequence([1 + z^2, 1 + z], box=[2]).tolist()
            ([[1, 1], [0, 1], [1, 0]], [1, 1, 0, 1, 1, 0])

        .. SEEALSO:: :meth:`from_sequence`
        """
        return streams.to_sequence(self._ring, polynomials, box)

    def from_sequence(self, array: Table, box: Table | None = None) -> Vector:
        r"""
        Undo :meth:`to_sequence`.

        INPUT:

        - ``array`` -- a table as :meth:`to_sequence` returns it
        - ``box`` -- the size of a block along each axis

        OUTPUT: a vector of polynomials

        EXAMPLES::

            sage: from sage_ringalg import ConvolutionalEncoder
            sage: ConvolutionalEncoder.from_octal([7, 5], 3).from_sequence([1, 1, 0, 1, 1, 0], box=[2])
            (z^2 + 1, z + 1)
        """
        return streams.from_sequence(self._ring, array, box)

    def encode(self, u: Table) -> Table:
        r"""
        Return `uG`, in the form of ``u``.

        INPUT:

        - ``u`` -- a vector of `k` polynomials; or, over a finite field, an array with an axis for each variable and
          a last axis of `k` symbols, which for `k = 1` may be left out; or, in one variable, a flat stream of symbols

        Each axis of an array grows by the degree of `G` in its variable.

        OUTPUT: a vector of `n` polynomials, or an array or stream with `n` symbols to a block

        ALGORITHM:

        Each entry of `G` filters one input: by adding shifted copies if it has few terms, and else by a fast
        convolution.

        EXAMPLES::

            sage: import numpy as np
            sage: from sage_ringalg import ConvolutionalEncoder
            sage: E = ConvolutionalEncoder.from_octal([6, 7], 3)
            sage: E.encode(np.array([1, 0, 1, 1]))
            array([1, 1, 1, 1, 1, 0, 0, 0, 1, 0, 0, 1], dtype=uint8)
            sage: E.encode([polygen(GF(2), "z")])
            (z^2 + z, z^3 + z^2 + z)

        .. SEEALSO:: :meth:`unencode`
        """
        table = streams.as_table(u)
        word = streams.read_word(self._ring, table, self._k)
        if isinstance(word, Vector):
            return word * self._matrix
        field = streams.symbol_field(self._ring)
        return streams.write_word(field, sequences.filter_sequence(field, word, self._taps), u, table.ndim == 1)

    @cached_property
    def _rational_inverse(self) -> tuple[Matrix, AnyPolynomial]:
        r"""
        A matrix `N` and a polynomial `d` with `GN = d`: a right inverse if that is cheap, and else Cramer's rule.

        TESTS::

            sage: from sage_ringalg import ConvolutionalEncoder
            sage: ConvolutionalEncoder.from_octal([3, 5], 3)._rational_inverse[1]
            z^2 + z
        """
        if inversion.is_small(self._G) and self.is_zero_prime():
            return self._inverse, self._G.base_ring().one()
        square, numerator = self._G.matrix_from_columns(self._columns), matrix(self._G.base_ring(), self._n, self._k)
        numerator[list(self._columns), :] = square.adjugate()
        return numerator, square.det()

    def unencode(self, v: Table) -> Table:
        r"""
        Return the `u` with `uG = v`, in the form of ``v``, or raise ``ValueError`` if ``v`` is not in the code.

        It needs no right inverse, so it also serves catastrophic encoders.

        INPUT:

        - ``v`` -- a word in one of the forms that :meth:`encode` returns

        OUTPUT: the message, in the same form

        ALGORITHM:

        A short right inverse filters the word. Without one, Cramer's rule on `k` independent columns gives a multiple
        of the message, and a power series divides it. The message is then encoded again, as a check.

        EXAMPLES::

            sage: from sage_ringalg import ConvolutionalEncoder
            sage: E = ConvolutionalEncoder.from_octal([6, 7], 3)
            sage: E.unencode([1, 1, 1, 1, 1, 0, 0, 0, 1, 0, 0, 1])
            [1, 0, 1, 1]
            sage: E.unencode([1, 1, 1, 1, 1, 1])
            Traceback (most recent call last):
            ...
            ValueError: the word is not in the code

        .. SEEALSO:: :meth:`encode`
        """
        table, (numerator, denominator) = streams.as_table(v), self._rational_inverse
        word = streams.read_word(self._ring, table, self._n)
        if isinstance(word, Vector):
            u = vector(
                self._ring,
                [modules.quotient(f, denominator) for f in word.change_ring(numerator.base_ring()) * numerator],
            )
            if u * self._matrix == word:
                return u
        else:
            field = streams.symbol_field(self._ring)
            u = sequences.filter_sequence(field, word, coefficients.to_taps(numerator))
            if denominator != 1:
                u = sequences.divide_sequence(field, u, coefficients.to_taps(matrix([[denominator]]))[..., 0, 0])
            if (u := sequences.preimage(field, word, u, self._taps)) is not None:
                return streams.write_word(field, u, v, table.ndim == 1)
        raise ValueError("the word is not in the code")
