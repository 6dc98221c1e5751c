r"""
Proven bounds for the result of one operation on Hensel codes
"""

from functools import reduce
from typing import NamedTuple

from sage.all import QQ, ZZ, lcm, matrix, prod
from sage.rings.integer import Integer
from sage.rings.rational import Rational
from sage.structure.element import Matrix, Vector

from sage_ringalg.padic.rationals import read_rationals
from sage_ringalg.support.checks import choice
from sage_ringalg.support.types import Table

# The least and the most operands.
OPERATIONS = {
    "sum": (1, None),
    "difference": (2, 2),
    "product": (1, None),
    "quotient": (2, 2),
    "inverse": (1, 1),
    "determinant": (1, 1),
}


class Estimate(NamedTuple):
    r"""
    What is known of a number, vector or matrix: it is integers up to ``numerator`` over one ``denominator``.

    For any prime `p`, its valuation is at least `-v_p(` ``depth`` `)`, and computing it has cost at most
    `v_p(` ``loss`` `)` digits of absolute precision.

    EXAMPLES::

        sage: from sage_ringalg.padic.bounds import exact_estimate
        sage: exact_estimate(vector([1/2, 2/3]))
        Estimate(numerator=4, denominator=6, depth=6, loss=1, shape=(2,))
    """

    numerator: Integer
    denominator: Integer
    depth: Integer
    loss: Integer
    shape: tuple[int, ...]


def exact_estimate(x: Rational | Vector | Matrix) -> Estimate:
    r"""
    Describe an operand.

    EXAMPLES::

        sage: from sage_ringalg.padic.bounds import exact_estimate
        sage: exact_estimate(-2/3)
        Estimate(numerator=2, denominator=3, depth=3, loss=1, shape=())
    """
    shape = x.dimensions() if isinstance(x, Matrix) else (len(x),) if isinstance(x, Vector) else ()
    entries = x.list() if shape else [x]
    d = lcm([ZZ.one(), *(entry.denominator() for entry in entries)])
    return Estimate(ZZ(d * max(map(abs, entries), default=0)), d, d, ZZ.one(), shape)


def inverse_estimate(x: Rational | Vector | Matrix) -> Estimate:
    r"""
    Describe the inverse of an operand.

    With its rows cleared of denominators the matrix is `Z`, and Hadamard's inequality bounds the minors of `Z`.
    Elimination with pivots of least valuation, as Sage does it, divides by pivots whose product is `\det Z`,
    and each costs at most twice its valuation.

    EXAMPLES::

        sage: from sage_ringalg.padic.bounds import inverse_estimate
        sage: inverse_estimate(-5/3)
        Estimate(numerator=3, denominator=5, depth=5, loss=25, shape=())
    """
    shape = exact_estimate(x).shape
    if len(shape) == 1 or shape[:1] != shape[1:]:
        raise ValueError(f"only a number or a square matrix has an inverse, not the shape {shape}")
    rows = (x if shape else matrix(QQ, [[x]])).rows()
    scales = [row.denominator() for row in rows]
    cleared = matrix(ZZ, [row * scale for row, scale in zip(rows, scales)])
    determinant = abs(cleared.det())
    if not determinant:
        raise ZeroDivisionError("the matrix is singular" if shape else "zero has no inverse")
    minor = prod(sorted(row * row for row in cleared.rows())[1:], ZZ.one()).isqrt()
    return Estimate(minor * max(scales, default=1), determinant, determinant, determinant**2, shape)


def determinant_estimate(x: Rational | Vector | Matrix) -> Estimate:
    r"""
    Describe the determinant of an operand.

    Hadamard's inequality bounds it once the rows are cleared of denominators. An error in one entry is magnified by a
    minor of the other `n - 1` rows.

    EXAMPLES::

        sage: from sage_ringalg.padic.bounds import determinant_estimate
        sage: determinant_estimate(matrix([[3/5, 4/5], [0, 1]]))
        Estimate(numerator=5, denominator=5, depth=5, loss=5, shape=())
    """
    given = exact_estimate(x)
    if len(given.shape) != 2 or given.shape[0] != given.shape[1]:
        raise ValueError(f"only a square matrix has a determinant, not the shape {given.shape}")
    scales = [ZZ(row.denominator()) for row in x.rows()]
    square = prod((ZZ(row * row * scale**2) for row, scale in zip(x.rows(), scales)), ZZ.one())
    denominator = prod(scales, ZZ.one())
    return Estimate(square.isqrt(), denominator, denominator, given.depth ** max(0, len(scales) - 1), ())


def add(a: Estimate, b: Estimate) -> Estimate:
    r"""
    Describe a sum or difference of operands.

    EXAMPLES::

        sage: from sage_ringalg.padic.bounds import add, exact_estimate
        sage: add(exact_estimate(5/2), exact_estimate(5/7))[:2]
        (45, 14)
    """
    if a.shape != b.shape:
        raise ValueError(f"cannot add the shapes {a.shape} and {b.shape}")
    d = lcm(a.denominator, b.denominator)
    return Estimate(a.numerator * d // a.denominator + b.numerator * d // b.denominator, d, d, ZZ.one(), a.shape)


def multiply(a: Estimate, b: Estimate) -> Estimate:
    r"""
    Describe a product. An error in one factor is magnified by the denominator of the other.

    EXAMPLES::

        sage: from sage_ringalg.padic.bounds import exact_estimate, multiply
        sage: multiply(exact_estimate(vector([1, 2])), exact_estimate(vector([1/5, 1])))
        Estimate(numerator=20, denominator=5, depth=5, loss=5, shape=())
    """
    if a.shape and b.shape and a.shape[-1] != b.shape[0]:
        raise ValueError(f"cannot multiply the shapes {a.shape} and {b.shape}")
    terms, shape = (a.shape[-1], a.shape[:-1] + b.shape[1:]) if a.shape and b.shape else (1, a.shape + b.shape)
    loss = lcm(a.loss * b.depth, b.loss * a.depth)
    return Estimate(terms * a.numerator * b.numerator, a.denominator * b.denominator, a.depth * b.depth, loss, shape)


def operation_bound(name: str, operands: tuple[Rational | Table, ...]) -> tuple[Integer, Integer]:
    r"""
    Return a bound on the operands and the result, and the number whose valuation bounds the digits lost.

    EXAMPLES::

        sage: from sage_ringalg.padic.bounds import operation_bound
        sage: operation_bound("quotient", (5/2, 25/7))
        (50, 1250)
    """
    name = choice(name, "the operation", tuple(OPERATIONS))
    least, most = OPERATIONS[name]
    if not least <= len(operands) <= (most or len(operands)):
        raise TypeError(f"a {name} takes {'' if most else 'at least '}{least} operands, not {len(operands)}")
    values = [read_rationals(x) for x in operands]
    given = [exact_estimate(x) for x in values]
    factors = [*given[:-1], inverse_estimate(values[-1])] if name in ("quotient", "inverse") else given
    if name == "determinant":
        factors = [determinant_estimate(values[0])]
    result = reduce(add if name in ("sum", "difference") else multiply, factors)
    return max(max(estimate[:2]) for estimate in (*given, result)), result.loss
