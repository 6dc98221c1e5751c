r"""
The binary images of codes over `\ZZ/4`
"""

from typing import TYPE_CHECKING

import numpy as np
from sage.all import GF, vector
from sage.rings.integer import Integer
from sage.structure.element import Vector

from sage_ringalg.arrays.tables import read_residues
from sage_ringalg.support.lazy_sets import LazySet
from sage_ringalg.support.types import Table

if TYPE_CHECKING:
    from sage_ringalg.cyclic.linear_code import ZmodLinearCode


class GrayImage(LazySet):
    r"""
    The image of a code under the Gray map, which sends the symbols 0, 1, 2, 3 to 00, 01, 11, 10.

    The map turns Lee distance into Hamming distance. The image is a binary code, and usually not a linear one.

    EXAMPLES::

        sage: from sage_ringalg import octacode
        sage: N = octacode().gray_image(); N
        Gray image of (8, 4^4) linear code over Ring of integers modulo 4
        sage: N.length(), N.cardinality(), N.minimum_distance(), N.is_linear()
        (16, 256, 6, False)
    """

    def __init__(self, code: "ZmodLinearCode") -> None:
        r"""
        Keep the code.

        TESTS::

            sage: from sage_ringalg import octacode
            sage: TestSuite(octacode().gray_image()).run()
        """
        self._code = code
        LazySet.__init__(self, f"Gray image of {code}", GF(2) ** self.length())

    def length(self) -> Integer:
        r"""
        Return the number of bits in a word.

        EXAMPLES::

            sage: from sage_ringalg import kerdock_code
            sage: kerdock_code(5).gray_image().length()
            64
        """
        return 2 * self._code.length()

    def cardinality(self) -> Integer:
        r"""
        Return the number of words.

        EXAMPLES::

            sage: from sage_ringalg import kerdock_code
            sage: kerdock_code(5).gray_image().cardinality()
            4096
        """
        return self._code.cardinality()

    def minimum_distance(self) -> Integer:
        r"""
        Return the least Hamming distance between two words.

        EXAMPLES::

            sage: from sage_ringalg import kerdock_code
            sage: kerdock_code(5).gray_image().minimum_distance()
            28
        """
        return self._code.minimum_distance("lee")

    def weight_distribution(self) -> list[Integer]:
        r"""
        Return the number of words of each Hamming weight, which is also the number at each distance from any word.

        EXAMPLES::

            sage: from sage_ringalg import octacode
            sage: octacode().gray_image().weight_distribution()[::2]
            [1, 0, 0, 112, 30, 112, 0, 0, 1]
        """
        return self._code.weight_distribution("lee")

    def is_linear(self) -> bool:
        r"""
        Return whether the image is closed under addition: whether the code has twice each product of two words.

        EXAMPLES::

            sage: from sage_ringalg import ZmodLinearCode
            sage: ZmodLinearCode(matrix(Zmod(4), [[1, 1]])).gray_image().is_linear()
            True
        """
        form = self._code._form
        return all(form.coordinates(2 * u * v % 4) is not None for i, u in enumerate(form.rows) for v in form.rows[:i])

    def _unrank(self, rank: int) -> Vector:
        r"""
        Return the image of the codeword with that rank.

        TESTS::

            sage: from sage_ringalg import ZmodLinearCode
            sage: ZmodLinearCode(matrix(Zmod(4), [[1, 2]])).gray_image()._unrank(1)
            (0, 1, 1, 1)
        """
        word = self._code._word(rank)
        return vector(GF(2), np.stack([word >> 1, word ^ word >> 1], axis=1).ravel().tolist(), immutable=True)

    def __contains__(self, word: Table) -> bool:
        r"""
        Return whether ``word`` is in the image.

        EXAMPLES::

            sage: from sage_ringalg import octacode
            sage: [1] * 16 in octacode().gray_image(), [1] + [0] * 15 in octacode().gray_image()
            (True, False)
        """
        try:
            bits = read_residues(word, 2)
        except (TypeError, ValueError):
            return False
        return bits.shape == (self.length(),) and 2 * bits[::2] + (bits[::2] ^ bits[1::2]) in self._code
