r"""
What a ring modulo `x^n - t` needs for a twist, a repeated root, or an extension as its base
"""

from collections.abc import Sequence
from functools import cached_property

import numpy as np
from sage.all import Factorization, PolynomialRing
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.structure.element import Matrix, RingElement

from sage_ringalg.cyclic.element import CyclicResidue
from sage_ringalg.cyclic.ideals import Component
from sage_ringalg.cyclic.twisted_codes import QuasiTwistedCode
from sage_ringalg.support.checks import brief, sequence
from sage_ringalg.support.containers import is_nested
from sage_ringalg.support.factoring import factor_polynomial
from sage_ringalg.support.types import Mixin, Opaque, Scalar, Table


class TwistMethods(Mixin):
    r"""
    The methods of a :class:`~sage_ringalg.CyclicCodeRing` that hold for every twist, length and base.

    EXAMPLES::

        sage: from sage_ringalg import CyclicCodeRing
        sage: CyclicCodeRing(Zmod(9), 4, twist=-1).factor_modulus()
        (x^2 + 4*x + 8) * (x^2 + 5*x + 8)
    """

    def twist(self) -> RingElement:
        r"""
        Return the unit `t`.

        EXAMPLES::

            sage: from sage_ringalg import CyclicCodeRing
            sage: CyclicCodeRing(Zmod(4), 4, twist=-1).twist()
            3
        """
        return -self.modulus()[0]

    def _with_twist(self, twist: RingElement) -> Opaque:
        r"""
        Return the ring with another twist.

        TESTS::

            sage: from sage_ringalg import CyclicCodeRing
            sage: CyclicCodeRing(Zmod(4), 4)._with_twist(3).modulus()
            x^4 + 1
        """
        ring: Opaque = self
        constructor, arguments = ring.__reduce__()
        return constructor(*arguments[:3], twist)

    @cached_property
    def _is_signed(self) -> bool:
        r"""
        Whether the twist is 1 or -1, so that the shift keeps Lee and Euclidean weights too.

        TESTS::

            sage: from sage_ringalg import CyclicCodeRing
            sage: CyclicCodeRing(GF(5), 3, twist=2)._is_signed
            False
        """
        return self.twist() in (1, -1)

    @cached_property
    def _adjective(self) -> str:
        r"""
        What the codes are called.

        TESTS::

            sage: from sage_ringalg import CyclicCodeRing
            sage: CyclicCodeRing(GF(5), 3, twist=2)._adjective
            'constacyclic'
        """
        return "cyclic" if self.twist() == 1 else "negacyclic" if self._is_signed else "constacyclic"

    @cached_property
    def _modulus(self) -> Polynomial:
        r"""
        The modulus, with its coefficients modulo `p^a`.

        TESTS::

            sage: from sage_ringalg import CyclicCodeRing
            sage: CyclicCodeRing(Zp(2, 3), 3, twist=3)._modulus
            x^3 + 5
        """
        return self._from_residues(self._read(self.modulus(), self._ring))

    def _from_residues(self, residues: list[int]) -> Polynomial:
        r"""
        Return the polynomial modulo `p^a` with the given residues.

        TESTS::

            sage: from sage_ringalg import CyclicCodeRing
            sage: CyclicCodeRing(GF(4), 3)._from_residues([0, 1, 1, 0])
            x + z2
        """
        return self._residues(self._ring.elements(residues) if self._ring.m > 1 else residues)

    def _reduced(self, f: Scalar | Table) -> Polynomial:
        r"""
        Return a polynomial over the residue field.

        TESTS::

            sage: from sage_ringalg import CyclicCodeRing
            sage: CyclicCodeRing(Zmod(4), 2)._reduced([2, 3])
            x
        """
        field = self._ring.residue_field()
        is_ours = getattr(f, "parent", lambda: None)() is self
        residues = self._read(f.lift() if is_ours else f, field)  # type: ignore[union-attr]
        return PolynomialRing(field.base, self.variable_name())(field.elements(residues))

    def _lifted(self, f: Polynomial) -> Polynomial:
        r"""
        Return a polynomial modulo `p^a` that reduces to one over the residue field.

        TESTS::

            sage: from sage_ringalg import CyclicCodeRing
            sage: CyclicCodeRing(Zmod(4), 2)._lifted(polygen(GF(2)) + 1)^2
            x^2 + 2*x + 1
        """
        return self._from_residues(self._read(f, self._ring.residue_field()))

    def _read_reduced(self, f: Scalar | Table) -> list[int]:
        r"""
        Return the residues of a polynomial of any degree, after reducing it by the modulus.

        TESTS::

            sage: from sage_ringalg import CyclicCodeRing
            sage: CyclicCodeRing(Zmod(4), 2, twist=-1)._read_reduced('001')
            [3]
        """
        residues = self._read(f, self._ring)
        if len(residues) <= self.degree() * self._ring.m:
            return residues
        return self._read(self._from_residues(residues) % self._modulus, self._ring)

    def _blocks(self, rows: Sequence[Sequence[list[int]]], count: int) -> np.ndarray:
        r"""
        Return rows of ``count`` reduced polynomials as an array, with each padded to the length.

        TESTS::

            sage: from sage_ringalg import CyclicCodeRing
            sage: CyclicCodeRing(Zmod(4), 2)._blocks([[[1], [2, 3]]], 2).tolist()
            [[[1, 0], [2, 3]]]
        """
        blocks = np.zeros((len(rows), count, self.degree() * self._ring.m), self._twist.dtype)
        for i, j in np.ndindex(blocks.shape[:2]):
            blocks[i, j, : len(rows[i][j])] = rows[i][j]
        return blocks

    def _coprime_lift(self, f: Polynomial) -> Polynomial:
        r"""
        Return the monic divisor of the modulus that reduces to ``f``, one `p`-adic digit at a time.

        TESTS::

            sage: from sage_ringalg import CyclicCodeRing
            sage: CyclicCodeRing(Zmod(4), 6)._coprime_lift(polygen(GF(2)) + 1)
            Traceback (most recent call last):
            ...
            ValueError: modulo 2, x + 1 shares a root with its cofactor, so it has no unique lift
        """
        whole, ring = self._reduced(self.modulus()), self._ring
        if not f.is_monic() or whole % f:
            raise ValueError(f"{brief(f)} is not a monic divisor of {brief(self.modulus())} modulo {ring.p}")
        lift, (shared, inverse, _) = self._lifted(f), (whole // f).xgcd(f)
        if shared.degree() > 0 and not ring.is_field():
            raise ValueError(f"modulo {ring.p}, {brief(f)} shares a root with its cofactor, so it has no unique lift")
        for _ in range(ring.a - 1 if f.degree() else 0):
            lift += self._modulus % lift * self._lifted(inverse // shared) % lift
        return lift

    @cached_property
    def _components(self) -> list[Component]:
        r"""
        The coprime factors of the modulus, by degree and then by their coefficients modulo `p`.

        TESTS::

            sage: from sage_ringalg import CyclicCodeRing
            sage: [component.factor for component in CyclicCodeRing(Zmod(4), 6)._components]
            [x + 1, x^2 + x + 1]
        """
        field, factors = self._ring.residue_field(), factor_polynomial(self._reduced(self.modulus()))
        factors.sort(key=lambda pair: (pair[0].degree(), self._read(pair[0], field)[::-1]))
        ring: Opaque = self
        return [Component(ring, f, int(power)) for f, power in factors]

    def _twisted_factorization(self) -> Factorization:
        r"""
        Return the factorization of the modulus, if it is unique.

        TESTS::

            sage: from sage_ringalg import CyclicCodeRing
            sage: CyclicCodeRing(Zmod(4), 2).factor_modulus()  # indirect doctest
            Traceback (most recent call last):
            ...
            ValueError: p = 2 divides the length 2, so x^2 + 3 has repeated roots modulo p, and no unique factorization ...
        """
        ring = self._ring
        if self.degree() % ring.p == 0 and not ring.is_field():
            raise ValueError(
                f"p = {ring.p} divides the length {self.degree()}, so {brief(self.modulus())} has repeated roots modulo p, and "
                f"no unique factorization over {self.base_ring()} is assured: a repeated factor may have several lifts, or none"
            )
        pairs = [(self._lifted(c.factor), c.power) if ring.is_field() else (c.primary, 1) for c in self._components]
        factors = [(self._polynomial(self._read(f, ring)), power) for f, power in pairs]
        return Factorization(factors, unit=self.base_ring().one(), sort=False, simplify=False)

    def _twisted_idempotents(self) -> list[CyclicResidue]:
        r"""
        Return the idempotent of each coprime factor, lifted from the residue field by Newton's iteration.

        TESTS::

            sage: from sage_ringalg import CyclicCodeRing
            sage: CyclicCodeRing(Zmod(4), 6)._twisted_idempotents()
            [3*x^4 + 3*x^2 + 3, x^4 + x^2 + 2]
        """
        idempotents = []
        for component in self._components:
            cofactor = self._reduced(component.cofactor)
            e = self._lifted(cofactor * cofactor.inverse_mod(component.factor**component.power))
            for _ in range((self._ring.a - 1).bit_length()):
                e = e * e % self._modulus * (3 - 2 * e) % self._modulus
            idempotents.append(self(self._polynomial(self._read(e, self._ring))))
        return idempotents

    def quasi_twisted_code(self, rows: Sequence[Sequence[Scalar | Table]] | Matrix) -> QuasiTwistedCode:
        r"""
        Return the code that the shifts of some rows of polynomials span, with the blocks side by side.

        INPUT:

        - ``rows`` -- lists of equally many polynomials, in any form that :meth:`code` takes; one row may stand alone

        OUTPUT: a code whose length is `n` times that of a row, and whose distance search uses the shift

        EXAMPLES::

            sage: from sage_ringalg import CyclicCodeRing
            sage: C = CyclicCodeRing(Zmod(4), 2, twist=-1).quasi_twisted_code([[1, "21"]])
            sage: C.generator_matrix()
            [1 0 2 1]
            [0 1 3 2]
        """
        given = rows.rows() if isinstance(rows, Matrix) else sequence(rows, "the rows")
        table = [sequence(row, "a row") for row in given] if any(map(is_nested, given)) else [given]
        if len({len(row) for row in table}) != 1 or not table[0]:
            raise ValueError("the rows must have equally many polynomials, and at least one")
        ring: Opaque = self
        return QuasiTwistedCode(ring, [[self._read_reduced(f) for f in row] for row in table])
