r"""
The gcd of the maximal minors of a polynomial matrix, without listing them
"""

from sage.structure.element import Matrix

from sage_ringalg.convolutional.algebra.modules import common_divisor, quotient
from sage_ringalg.support.types import AnyPolynomial


def coprime_part(f: AnyPolynomial, other: AnyPolynomial) -> AnyPolynomial:
    r"""
    Return the largest divisor of ``f`` that has no factor in common with ``other``.

    EXAMPLES::

        sage: from sage_ringalg.convolutional.algebra.minors import coprime_part
        sage: z = polygen(QQ, "z")
        sage: coprime_part(z^5 * (z + 1), z)
        z + 1
    """
    while not (shared := common_divisor(iter([f, other]))).is_unit():
        f, other = quotient(f, shared), shared * shared
    return f


def least_minors(G: Matrix, primes: AnyPolynomial) -> tuple[AnyPolynomial, AnyPolynomial]:
    r"""
    Return the gcd of some maximal minors, and a divisor of ``primes`` at whose factors it is the gcd of all.

    That divisor is a unit only if ``primes`` is one.

    ALGORITHM:

    Bareiss's elimination. In each row it takes a pivot that is least divisible by the primes, which then divides
    the row in their local ring. Primes that would need another pivot are given up, so nothing is factored.

    EXAMPLES::

        sage: from sage_ringalg.convolutional.algebra.minors import least_minors
        sage: z = polygen(QQ, "z")
        sage: least_minors(matrix([[z^2, z, 0], [0, 0, 1]]), z)
        (z, z)
    """
    rows, previous = [list(row) for row in G.rows()], G.base_ring().one()
    while len(rows) > 1:
        top, *rows = rows
        columns = [j for j, f in enumerate(top) if f]
        column = columns[0]
        if not primes.is_unit():
            content = common_divisor(iter(top))
            parts = ((j, coprime_part(primes, quotient(top[j], content))) for j in columns)
            column, primes = next((j, part) for j, part in parts if not part.is_unit())
        rows = [[quotient(top[column] * f - row[column] * g, previous) for f, g in zip(row, top)] for row in rows]
        previous = top[column]
    return common_divisor(iter(rows[0])), primes


def minor_gcd(G: Matrix) -> AnyPolynomial:
    r"""
    Return the monic gcd of the maximal minors of a matrix with independent rows.

    EXAMPLES::

        sage: from sage_ringalg.convolutional.algebra.minors import minor_gcd
        sage: P.<x, y> = QQ[]
        sage: minor_gcd(matrix([[x*y, x, 0], [0, 0, 2*y + 2]]))
        x*y + x
    """
    # A factor of a whole row is a factor of every minor, and only slows the elimination.
    contents = [common_divisor(iter(row)) for row in G.rows()]
    G = G.parent()([[quotient(f, content) for f in row] for row, content in zip(G.rows(), contents)])
    divisor = unsettled = least_minors(G, G.base_ring().one())[0]
    while not unsettled.is_unit():
        found, settled = least_minors(G, unsettled)
        divisor = common_divisor(iter([divisor, found]))
        unsettled = coprime_part(common_divisor(iter([unsettled, divisor])), settled)
    for content in contents:
        divisor *= content
    return divisor * ~divisor.lc()
