r"""
New codes from old ones
"""

from typing import TYPE_CHECKING

import numpy as np

from sage_ringalg.cyclic.chain_rings import ChainRing
from sage_ringalg.cyclic.standard_form import standard_form
from sage_ringalg.support.checks import brief, integer, sequence
from sage_ringalg.support.containers import is_nested
from sage_ringalg.support.limits import require
from sage_ringalg.support.types import Mixin, Table

if TYPE_CHECKING:
    from sage_ringalg.cyclic.linear_code import ZmodLinearCode


def read_positions(positions: Table, length: int) -> list[int]:
    r"""
    Return one position or several, counted from 0, in order and without repeats. One must be left over.

    EXAMPLES::

        sage: from sage_ringalg.cyclic.code_constructions import read_positions
        sage: read_positions({3, 1}, 5), read_positions(2, 5)
        ([1, 3], [2])
    """
    several = is_nested(positions) or isinstance(positions, (set, frozenset))
    found = sorted({integer(i, "a position", 0) for i in (sequence(positions, "") if several else [positions])})
    if found and found[-1] >= length:
        raise ValueError(f"a position must be below the length {length}, not {brief(found[-1])}")
    if len(found) == length:
        raise ValueError("a code must keep at least one position")
    return found


def vanishing_combinations(ring: ChainRing, left: np.ndarray, right: np.ndarray) -> np.ndarray:
    r"""
    Return generators of the combinations of the rows of ``right`` whose like in ``left`` is zero.

    EXAMPLES::

        sage: import numpy as np
        sage: from sage_ringalg.cyclic.chain_rings import chain_ring
        sage: from sage_ringalg.cyclic.code_constructions import vanishing_combinations
        sage: vanishing_combinations(chain_ring(Zmod(4)), np.array([[2]]), np.array([[1, 3]])).tolist()
        [[2, 2]]
    """
    if not len(left):
        return right
    form = standard_form(ring, left.T)
    relations = form.checks()
    # Over the p-adic integers no multiple of p vanishes, so only the free part counts.
    return ring.dot(relations[: len(left) - len(form.rows)] if ring.is_padic else relations, right)


class ConstructionMethods(Mixin):
    r"""
    The methods of a :class:`~sage_ringalg.ZmodLinearCode` that build other codes.

    A second code may also be one of Sage's linear codes over the same prime field.

    EXAMPLES::

        sage: from sage_ringalg import octacode
        sage: octacode().punctured([7]).shortened([0])
        (6, 4^3) linear code over Ring of integers modulo 4
    """

    def _same_length(self, other: "ZmodLinearCode") -> np.ndarray:
        r"""
        Return the generators of a code of the same length over the same ring.

        TESTS::

            sage: from sage_ringalg import octacode
            sage: octacode()._same_length(octacode().punctured(0))
            Traceback (most recent call last):
            ...
            ValueError: the codes have the lengths 8 and 7, which must be equal
        """
        rows = self._rows_of(other)
        if rows.shape[1] != self.length():
            raise ValueError(f"the codes have the lengths {self.length()} and {rows.shape[1]}, which must be equal")
        return rows

    def __add__(self, other: "ZmodLinearCode") -> "ZmodLinearCode":
        r"""
        Return the code of the sums of a word of each code.

        EXAMPLES::

            sage: from sage_ringalg import ZmodLinearCode
            sage: ZmodLinearCode([[1, 1]], Zmod(4)) + ZmodLinearCode([[1, 3]], Zmod(4))
            (2, 4^1 2^1) linear code over Ring of integers modulo 4
        """
        return self._span(np.vstack([self._basis, self._same_length(other)]))

    def intersection(self, other: "ZmodLinearCode") -> "ZmodLinearCode":
        r"""
        Return the code of the words that both codes have.

        INPUT:

        - ``other`` -- a code of the same length over the same ring

        OUTPUT: a :class:`~sage_ringalg.ZmodLinearCode`

        ALGORITHM:

        The relations among the generators of both, from one standard form, in time `O(nk^2)`.

        EXAMPLES::

            sage: from sage_ringalg import ZmodLinearCode
            sage: ZmodLinearCode([[1, 1]], Zmod(4)).intersection(ZmodLinearCode([[1, 3]], Zmod(4))).gens()
            ((2, 2),)
        """
        ours, theirs = self._basis, self._same_length(other)
        return self._span(self._vanishing(np.vstack([ours, theirs]), np.vstack([ours, np.zeros_like(theirs)])))

    def _vanishing(self, left: np.ndarray, right: np.ndarray) -> np.ndarray:
        r"""
        Return :func:`vanishing_combinations`, unless the `p`-adic digits do not determine them.

        TESTS::

            sage: from sage_ringalg import ZmodLinearCode
            sage: ZmodLinearCode([[2, 1], [6, 0]], Zp(2, 5)).shortened(0)  # indirect doctest
            Traceback (most recent call last):
            ...
            ValueError: this would lose 1 of the 5 digits; reduce the code with change_ring(Zmod(2^a))
        """
        ring = self._ring
        if ring.is_padic and left.size:
            form = standard_form(ring, left)
            if len(form.rows) < len(left) and (lost := max(form.valuations, default=0)):
                raise ValueError(
                    f"this would lose {lost} of the {ring.a} digits; reduce the code with change_ring(Zmod({ring.p}^a))"
                )
        return vanishing_combinations(ring, left, right)

    def is_subcode(self, other: "ZmodLinearCode") -> bool:
        r"""
        Return whether every word of this code is in ``other``.

        INPUT:

        - ``other`` -- a code over the same ring

        OUTPUT: ``True`` or ``False``

        EXAMPLES::

            sage: from sage_ringalg import kerdock_code, preparata_code
            sage: kerdock_code(5).is_subcode(preparata_code(5)), preparata_code(5).is_subcode(kerdock_code(5))
            (True, False)
        """
        rows = self._rows_of(other)
        form = standard_form(self._ring, rows)
        return rows.shape[1] == self.length() and all(form.coordinates(row) is not None for row in self._basis)

    def punctured(self, positions: Table) -> "ZmodLinearCode":
        r"""
        Return the code with some coordinates deleted.

        INPUT:

        - ``positions`` -- one position or several, counted from 0

        OUTPUT: a :class:`~sage_ringalg.ZmodLinearCode`

        EXAMPLES::

            sage: from sage_ringalg import octacode
            sage: octacode().punctured([7]).minimum_distance("lee")
            4

        .. SEEALSO:: :meth:`shortened`
        """
        return self._span(np.delete(self._basis, read_positions(positions, self.length()), axis=1))

    def shortened(self, positions: Table) -> "ZmodLinearCode":
        r"""
        Return the code of the words that are zero at some coordinates, with those deleted.

        INPUT:

        - ``positions`` -- one position or several, counted from 0

        OUTPUT: a :class:`~sage_ringalg.ZmodLinearCode`

        EXAMPLES::

            sage: from sage_ringalg import octacode
            sage: C = octacode().shortened([7]); C.cardinality(), C.minimum_distance("lee")
            (64, 6)

        .. SEEALSO:: :meth:`punctured`
        """
        chosen = read_positions(positions, self.length())
        return self._span(self._vanishing(self._basis[:, chosen], np.delete(self._basis, chosen, axis=1)))

    def direct_sum(self, other: "ZmodLinearCode") -> "ZmodLinearCode":
        r"""
        Return the code of the words `(u \mid v)`, with `u` from this code and `v` from ``other``.

        INPUT:

        - ``other`` -- a code over the same ring

        OUTPUT: a :class:`~sage_ringalg.ZmodLinearCode`

        EXAMPLES::

            sage: from sage_ringalg import octacode
            sage: octacode().direct_sum(octacode())
            (16, 4^8) linear code over Ring of integers modulo 4
        """
        ours, theirs = self._basis, self._rows_of(other)
        rows = np.zeros(np.add(ours.shape, theirs.shape), ours.dtype)
        rows[: len(ours), : ours.shape[1]], rows[len(ours) :, ours.shape[1] :] = ours, theirs
        return self._span(rows)

    def u_u_plus_v_code(self, other: "ZmodLinearCode") -> "ZmodLinearCode":
        r"""
        Return the code of the words `(u \mid u + v)`, with `u` from this code and `v` from ``other``.

        INPUT:

        - ``other`` -- a code of the same length over the same ring

        OUTPUT: a :class:`~sage_ringalg.ZmodLinearCode`

        EXAMPLES::

            sage: from sage_ringalg import ZmodLinearCode, octacode
            sage: octacode().u_u_plus_v_code(ZmodLinearCode([[2] * 8], Zmod(4))).minimum_distance("lee")
            12
        """
        ours, theirs = self._basis, self._same_length(other)
        return self._span(np.block([[ours, ours], [np.zeros_like(theirs), theirs]]))

    def juxtapose(self, other: "ZmodLinearCode") -> "ZmodLinearCode":
        r"""
        Return the code whose generator matrix is the two generator matrices side by side.

        INPUT:

        - ``other`` -- a code of the same rank over the same ring

        OUTPUT: a :class:`~sage_ringalg.ZmodLinearCode`

        EXAMPLES::

            sage: from sage_ringalg import octacode
            sage: octacode().juxtapose(octacode()).minimum_distance("lee")
            12
        """
        if len(theirs := self._rows_of(other)) != len(self._basis):
            raise ValueError(f"the codes have the ranks {len(self._basis)} and {len(theirs)}, which must be equal")
        return self._span(np.hstack([self._basis, theirs]))

    def product_code(self, other: "ZmodLinearCode") -> "ZmodLinearCode":
        r"""
        Return the code that the Kronecker product of the generator matrices spans.

        INPUT:

        - ``other`` -- a code over the same ring

        OUTPUT: a :class:`~sage_ringalg.ZmodLinearCode`

        EXAMPLES::

            sage: from sage_ringalg import octacode
            sage: octacode().product_code(octacode())
            (64, 4^16) linear code over Ring of integers modulo 4
        """
        theirs = self._rows_of(other)
        require("memory", 32 * self._basis.size * theirs.size, "the generator matrix")
        return self._span(np.kron(self._basis, theirs))

    def extended_code(self) -> "ZmodLinearCode":
        r"""
        Return the code with one more coordinate, which makes each word sum to zero.

        EXAMPLES::

            sage: from sage_ringalg import ZmodLinearCode
            sage: ZmodLinearCode(matrix(Zmod(4), [[1, 2]])).extended_code().generator_matrix()
            [1 2 1]
        """
        return self._span(np.hstack([self._basis, -self._basis.sum(axis=1, keepdims=True)]))
