r"""
Generator matrices from octal numbers, and at random
"""

from itertools import product

from sage.all import GF, PolynomialRing, matrix
from sage.structure.element import Matrix

from sage_ringalg.arrays.tables import as_array
from sage_ringalg.support.checks import brief, integer, sequence
from sage_ringalg.support.containers import is_nested
from sage_ringalg.support.limits import require
from sage_ringalg.support.types import AnyPolynomialRing, IntegerLike, Table

BINARY_POLYNOMIALS = PolynomialRing(GF(2), "z")


def octal_matrix(generators: Table, constraint_length: IntegerLike | Table) -> Matrix:
    r"""
    Return the binary matrix whose entries have the bits of octal numbers as coefficients, the highest bit at `z^0`.

    EXAMPLES::

        sage: from sage_ringalg.convolutional.generators import octal_matrix
        sage: octal_matrix([6, "7"], 3)
        [      z + 1 z^2 + z + 1]
    """
    table = as_array(generators)
    if table.ndim not in (1, 2) or not table.size:
        raise ValueError(f"the generators must be a row or a matrix of octal numbers, not the shape {table.shape}")
    rows, ring = table.reshape(-1, table.shape[-1]).tolist(), BINARY_POLYNOMIALS
    lengths = sequence(constraint_length, "") if is_nested(constraint_length) else [constraint_length] * len(rows)
    if len(lengths) != len(rows):
        raise ValueError(f"expected {len(rows)} constraint lengths, one for each row, not {len(lengths)}")
    entries = []
    for row, length in zip(rows, (integer(length, "a constraint length", 1) for length in lengths)):
        require("listing", length, "the constraint length")
        for generator in row:
            digits = generator if isinstance(generator, str) else str(integer(generator, "a generator", 0))
            if not digits or set(digits) - set("01234567"):
                raise ValueError(f"the generator {brief(generator)} is not an octal number")
            if int(digits, 8) >> length:
                raise ValueError(f"the generator {brief(generator)} has more bits than the constraint length {length}")
            entries.append(ring([int(bit) for bit in f"{int(digits, 8):0{length}b}"]))
    return matrix(ring, len(rows), entries)


def random_matrix(ring: AnyPolynomialRing, k: int, n: int, degrees: tuple[int, ...]) -> Matrix:
    r"""
    Return a matrix with independent random coefficients up to the given degree in each variable.

    EXAMPLES::

        sage: from sage_ringalg.convolutional.generators import random_matrix
        sage: random_matrix(GF(7)["x, y"], 1, 4, (1, 2))[0, 0].degree() <= 3
        True
    """
    exponents = list(product(*(range(d + 1) for d in degrees)))
    keys = exponents if hasattr(ring, "term_order") else [e for (e,) in exponents]
    return matrix(ring, k, n, [ring({e: ring.base_ring().random_element() for e in keys}) for _ in range(k * n)])
