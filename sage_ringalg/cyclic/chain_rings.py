r"""
The base rings of codes: `\ZZ/p^a`, `GF(p)`, and `\ZZ_p` to its precision `a`

All three are computed with as integers modulo `p^a`.
"""

from typing import NamedTuple

import numpy as np
from sage.all import ZZ, matrix, vector
from sage.rings.abc import IntegerModRing, pAdicRing
from sage.rings.finite_rings.finite_field_base import FiniteField
from sage.rings.padics.padic_generic_element import pAdicGenericElement
from sage.rings.ring import Ring

from sage_ringalg.arrays.codes import object_array
from sage_ringalg.arrays.fields import array_ring
from sage_ringalg.arrays.matrices import matrix_of_codes
from sage_ringalg.arrays.tables import as_array, read_residues
from sage_ringalg.support.checks import brief
from sage_ringalg.support.containers import wants_array
from sage_ringalg.support.limits import require
from sage_ringalg.support.primes import is_prime, perfect_power, prime_field, settle_primality
from sage_ringalg.support.types import IntegerLike, Scalar, Table


class ChainRing(NamedTuple):
    r"""
    A base ring with its prime `p`, its precision `a` and `q = p^a`. Get one from :func:`chain_ring`.

    EXAMPLES::

        sage: from sage_ringalg.cyclic.chain_rings import chain_ring
        sage: chain_ring(Zp(3, 4))[1:]
        (3, 4, 81, True)
    """

    base: Ring
    p: int
    a: int
    q: int
    is_padic: bool

    def is_field(self) -> bool:
        r"""
        Return whether this is `GF(p)`.

        EXAMPLES::

            sage: from sage_ringalg.cyclic.chain_rings import chain_ring
            sage: chain_ring(Zmod(3)).is_field(), chain_ring(Zp(3, 1)).is_field()
            (True, False)
        """
        return self.a == 1 and not self.is_padic

    def residue_field(self) -> "ChainRing":
        r"""
        Return `GF(p)`.

        EXAMPLES::

            sage: from sage_ringalg.cyclic.chain_rings import chain_ring
            sage: chain_ring(Zmod(9)).residue_field().base
            Finite Field of size 3
        """
        return ChainRing(
            self.base if isinstance(self.base, FiniteField) else prime_field(self.p), self.p, 1, self.p, False
        )

    def plain(self, a: int) -> "ChainRing":
        r"""
        Return `\ZZ/p^a` without a Sage ring. It can compute but not :meth:`write`, and is plain data for an executor.

        EXAMPLES::

            sage: from sage_ringalg.cyclic.chain_rings import chain_ring
            sage: chain_ring(Zmod(8)).plain(2r)
            ChainRing(base=None, p=2, a=2, q=4, is_padic=False)
        """
        return ChainRing(None, self.p, a, self.p**a, False)

    def read(self, table: Table) -> np.ndarray:
        r"""
        Return a table as residues modulo `q`.

        EXAMPLES::

            sage: from sage_ringalg.cyclic.chain_rings import chain_ring
            sage: chain_ring(Zp(3, 4)).read([Zp(3, 4)(-1), 82]).tolist()
            [80, 1]
        """
        array = as_array(table)
        if array.dtype == object and any(isinstance(x, pAdicGenericElement) for x in array.flat):
            for x in array.flat:
                if isinstance(x, pAdicGenericElement) and (
                    x.parent().prime() != self.p or x.precision_absolute() < self.a or x.valuation() < 0
                ):
                    raise ValueError(f"{brief(x)} is not a {self.p}-adic integer known to {self.a} digits")
            array = object_array(
                (x.lift() if isinstance(x, pAdicGenericElement) else x for x in array.flat), array.shape
            )
        return read_residues(array, self.q)

    def write(self, residues: np.ndarray, model: object = None) -> Table:
        r"""
        Return residues as a Sage vector or matrix, unless ``model`` is a NumPy array.

        EXAMPLES::

            sage: from sage_ringalg.cyclic.chain_rings import chain_ring
            sage: R = chain_ring(Zp(3, 2))
            sage: R.write(R.read([3, 4]))
            (3 + O(3^2), 1 + 3 + O(3^2))
        """
        if wants_array(model):
            return residues.copy()
        require("listing", residues.size, "the matrix")
        if residues.ndim == 2 and residues.dtype != object and not self.is_padic:
            return matrix_of_codes(array_ring(self.base), residues)
        entries = self.elements(residues.ravel().tolist())
        return vector(self.base, entries) if residues.ndim == 1 else matrix(self.base, *residues.shape, entries)

    def elements(self, residues: list[int]) -> list[Scalar]:
        r"""
        Return residues in a form that Sage reads with their true precision.

        EXAMPLES::

            sage: from sage_ringalg.cyclic.chain_rings import chain_ring
            sage: chain_ring(Zp(3, 2)).elements([3])
            [3 + O(3^2)]
        """
        return [self.base(c).add_bigoh(self.a) for c in residues] if self.is_padic else residues

    def valuation(self, residue: IntegerLike) -> int:
        r"""
        Return the exponent of `p` in a residue, which is `a` for zero.

        EXAMPLES::

            sage: from sage_ringalg.cyclic.chain_rings import chain_ring
            sage: chain_ring(Zmod(8)).valuation(4), chain_ring(Zmod(8)).valuation(0)
            (2, 3)
        """
        return int(min(self.a, ZZ(int(residue)).valuation(self.p)))

    def dot(self, left: np.ndarray, right: np.ndarray) -> np.ndarray:
        r"""
        Return a product of matrices modulo `q`.

        EXAMPLES::

            sage: from sage_ringalg.cyclic.chain_rings import chain_ring
            sage: R = chain_ring(Zmod(4))
            sage: R.dot(R.read([1, 3]), R.read([[1, 1], [2, 1]])).tolist()
            [3, 0]
        """
        exact = np.float64 if len(right) * self.q**2 < 2**53 else object
        product = left.astype(exact) @ right.astype(exact)
        return np.asarray((product if exact is object else product.astype(np.int64)) % self.q).astype(right.dtype)


def chain_ring(base: Ring) -> ChainRing:
    r"""
    Recognise a base ring.

    EXAMPLES::

        sage: from sage_ringalg.cyclic.chain_rings import chain_ring
        sage: chain_ring(Zmod(12))
        Traceback (most recent call last):
        ...
        ValueError: the modulus 12 is not a prime power
    """
    if isinstance(base, pAdicRing) and base.absolute_degree() == 1 and hasattr(base, "precision_cap"):
        p, a = int(base.prime()), int(base.precision_cap())
        return ChainRing(base, p, a, p**a, True)
    if not isinstance(base, IntegerModRing):
        raise TypeError(f"the base ring must be Zmod(p^a), GF(p) or Zp(p, precision), not {brief(base)}")
    root, exponent = perfect_power(base.order())
    if not is_prime(root):
        raise ValueError(f"the modulus {brief(base.order())} is not a prime power")
    settle_primality(base)
    prime_field(root)  # built now, since a large one cannot be built in another thread
    return ChainRing(base, int(root), int(exponent), int(base.order()), False)
