r"""
Compute the published results of the five papers, and check each of them

EXAMPLES::

    sage: tour()
    1. Inverses of permutation polynomials (Ryu and Takeshita)
    ...
    Every check passed.
"""

from sage.all import GF, PolynomialRing, Zmod, matrix, set_random_seed

import sage_ringalg as ringalg


def check(condition: bool, claim: str) -> None:
    r"""
    Print a claim if it holds, and stop otherwise.

    EXAMPLES::

        sage: check(1 + 1 == 2, "1 + 1 = 2")
           1 + 1 = 2
    """
    if not condition:
        raise SystemExit(f"FAILED: {claim}")
    print(f"   {claim}")


def interleavers() -> None:
    r"""
    Invert all LTE interleavers, and print those that need a degree above 2.

    EXAMPLES::

        sage: interleavers()
        1. ...
           188 LTE interleavers are inverted; 35 need degree 3 or more
    """
    print("1. Inverses of permutation polynomials (Ryu and Takeshita)")
    pairs = [(i.polynomial(), i.inverse().polynomial()) for i in map(ringalg.lte_interleaver, ringalg.lte_lengths())]
    harder = [(f, g) for f, g in pairs if g.degree() > 2]
    for f, g in harder:
        print(f"   modulo {f.base_ring().order():4}: {f!s:16} has the inverse {g}")
    inverted = all(g(f).is_equivalent(f.parent().gen()) for f, g in pairs)
    check(inverted, f"{len(pairs)} LTE interleavers are inverted; {len(harder)} need degree 3 or more")


def transforms() -> None:
    r"""
    List the factors of length 24 modulo `x^4 + 1` over `GF(5)`.

    EXAMPLES::

        sage: transforms()
        2. ...
           64 factors have length 24 modulo x^4 + 1 over GF(5)
        ...
    """
    print("2. Polynomial transforms (Zeng)")
    x = GF(5)["x"].gen()
    ring = ringalg.PolynomialTransformRing(x**4 + 1)
    factors = set(ring.transform_factors(24))
    by_search = {f for f in ring if f.is_transform_factor(24)}
    check(factors == by_search, f"{len(factors)} factors have length 24 modulo x^4 + 1 over GF(5)")
    transform, sequence = ring.transform(24, 2 * x**2 + 2 * x + 2), [ring.random_element() for _ in range(24)]
    check(transform.inverse(transform(sequence)) == sequence, f"{transform} is undone by its inverse")


def padics() -> None:
    r"""
    Compute Figures 2 and 4 to 6 of Lu's report.

    EXAMPLES::

        sage: padics()
        3. ...
           the inverse of [(1, 5, 2), (1, 1, 7), (0, 8, 2)] by 5-adic lifting is [(9/8, -1/8, -11/16), ...]
    """
    print("3. p-adic cyclic codes and Dixon's inverse (Lu)")
    for p, n in ((2, 7), (3, 11), (2, 23)):
        ring = ringalg.CyclicCodeRing(Zmod(p**8), n)
        factors = ring.factor_modulus()
        check(factors.value() == ring.modulus(), f"x^{n} - 1 modulo {p}^8 has the factors, lowest coefficient first,")
        for f, _ in factors:
            print(f"      {[c.lift_centered() for c in f.list()]}")
    A = matrix([[1, 5, 2], [1, 1, 7], [0, 8, 2]])
    inverse = ringalg.dixon_inverse(A, prime=5)
    check((A * inverse).is_one(), f"the inverse of {A.rows()} by 5-adic lifting is {inverse.rows()}")


def logic() -> None:
    r"""
    Compute Matsui's example, and a product with 1.6 million coefficients.

    EXAMPLES::

        sage: logic()
        4. ...
           the DFT of [[4, 6, 5, 2], [1, 4, 0, 5], [3, 5, 1, 4]] over GF(7) is [[4, 3, 5, 3], [6, 3, 5, 6], [1, 3, 0, 5]]
        ...
    """
    print("4. The semigroup DFT and logic polynomials (Matsui)")
    table = [[4, 6, 5, 2], [1, 4, 0, 5], [3, 5, 1, 4]]
    f = ringalg.LogicPolynomialRing(GF(7), degrees=(2, 3), roots=(6, 2)).from_coefficients(table)
    check(f.dft().inverse_dft() == f, f"the DFT of {table} over GF(7) is {f.dft().coefficient_array().tolist()}")
    ring = ringalg.LogicPolynomialRing(GF(3), 13)
    f, g = ring.random_element(), ring.random_element()
    product, points = f * g, [ring.points().random_element() for _ in range(20)]
    check(
        all(product(point) == f(point) * g(point) for point in points),
        f"a product of two polynomials with {ring.points().cardinality()} coefficients is right at 20 random points",
    )


def encoders() -> None:
    r"""
    Invert the examples of Lobo, Bitzer and Vouk in one, two and three variables.

    EXAMPLES::

        sage: encoders()
        5. ...
           window (4,): [(z + 1, z^2 + z + 1)] has the inverse with columns [(z, 1)]
        ...
    """
    print("5. Inverses of polynomial matrices (Lobo, Bitzer and Vouk)")
    examples = [
        ("z", ["1+z, 1+z+z^2"]),
        ("z", ["1+z, z, 1+z", "z, 1, 1"]),
        ("x, y", ["x^2*y, 0, y, x^2, 1, 0", "0, 1+x^2*y, 0, x*y, x, 1+x^2+y"]),
        ("x, y, z", ["x+y+x*y*z, z+y*z, 1+x*y+x*z, y+x*z, x*y+x*z, x+x*y+x*z, y+x*z+x*y*z, x*y+x*z+y*z"]),
    ]
    for names, rows in examples:
        G = matrix(PolynomialRing(GF(2), names), [row.split(", ") for row in rows])
        encoder = ringalg.ConvolutionalEncoder(G)
        H = encoder.local_inverse()
        check((G * H).is_one(), f"window {encoder.window()}: {G.rows()} has the inverse with columns {H.columns()}")


def tour() -> None:
    r"""
    Run all five parts.

    EXAMPLES::

        sage: tour()
        1. ...
        Every check passed.
    """
    set_random_seed(0)
    for part in (interleavers, transforms, padics, logic, encoders):
        part()
        print()
    print("Every check passed.")


if __name__ == "__main__":
    tour()
