"""The examples of Lobo, Bitzer and Vouk."""

import numpy as np
import pytest
from sage.all import GF, PolynomialRing, matrix, vector

from sage_ringalg import ConvolutionalEncoder

R1, R2, R3 = (PolynomialRing(GF(2), names) for names in ("z", "x, y", "x, y, z"))
FIRST, SECOND = ((1, 2), (2, 3)), ((2, 3), (1, 2))


def polynomials(ring, *rows):
    return matrix(ring, [[ring(entry) for entry in row.split(",")] for row in rows])


def bits(text):
    return [[int(bit) for bit in row] for row in text.split()]


EXAMPLE_2 = ConvolutionalEncoder(polynomials(R1, "1+z, z, 1+z", "z, 1, 1"))
EXAMPLE_3 = ConvolutionalEncoder(polynomials(R2, "x^2*y, 0, y, x^2, 1, 0", "0, 1+x^2*y, 0, x*y, x, 1+x^2+y"))


def test_example_1():
    assert EXAMPLE_2.from_sequence(bits("11 01 10")) == polynomials(R1, "1+z^2, 1+z")[0]
    u = np.array([bits("0110 1001"), bits("0000 0101"), bits("0010 1000")]).transpose(1, 0, 2)
    assert EXAMPLE_3.from_sequence(u) == polynomials(R2, "x+x*y^2, 1+x*y, 1+y^2, x+x*y")[0]


def test_examples_2_and_7():
    assert EXAMPLE_2.encode(np.array(bits("11 01 10"))).tolist() == bits("110 000 001 111")
    assert EXAMPLE_2.reduced_encoding_matrix().inverse() == matrix(bits("010000 011101 101101 110100 110111 110110"))
    assert EXAMPLE_2.local_inverse() == polynomials(R1, "0, 0", "1, 1+z", "1, z")


def test_examples_6_and_7():
    E = ConvolutionalEncoder(polynomials(R1, "1+z, 1+z+z^2"))
    assert E.window() == (4,) and E.composite_generators().tolist() == bits("110 111")
    assert E.reduced_encoding_matrix() == matrix(bits("0100 1101 1111 0011"))
    assert E.local_inverse() == polynomials(R1, "z", "1")


def test_examples_3_and_8():
    E, u = EXAMPLE_3, vector(R2, ["1+x*y", "y^2"])
    v = polynomials(R2, "x^2*y+x^3*y^2, y^2+x^2*y^3, y+x*y^2, x^2+x^3*y+x*y^3, 1+x*y+x*y^2, y^2+x^2*y^2+y^3")[0]
    assert E(u) == v and np.array_equal(E.encode(E.to_sequence(u)), E.to_sequence(v))
    assert E.to_sequence(u, (1, 2)).T.tolist() == bits("10 00 01 00 00 10")
    laid_out = "00000000 00000100 10000000 00001000 10000001 00100000"
    assert E.to_sequence(v, (2, 3)).T.tolist()[:6] == bits(laid_out)
    assert E.from_sequence(E.to_sequence(v, (2, 3)), (2, 3)) == v
    composite = np.hstack([g.T for g in E.composite_generators(FIRST)]).tolist()
    assert composite == bits("000000000001100000 000100000000010101 001000100000000000 000001000010000100")


def test_examples_9_and_10():
    E = EXAMPLE_3
    assert E.orderings() == [FIRST, SECOND] and (E.window(FIRST), E.window(SECOND)) == ((4, 6), (12, 2))
    inverse = polynomials(R2, "1, 0", "x, 1", "1, x", "y, 0", "1+y, x*y", "x*y, 0")
    assert E.local_inverse() == E.local_inverse(FIRST) == inverse
    assert E.reduced_encoding_matrix(SECOND).rank() == 22 and not E.is_locally_invertible(SECOND)
    assert all(E.reduced_encoding_matrix(SECOND).rows())
    with pytest.raises(ValueError, match=r"singular.*right_inverse\(\)"):
        E.local_inverse(SECOND)


def test_appendix_b():
    G = polynomials(R2, "x*y^2, x*y, 1+y^2+x*y^2, y+y^2, y^2, 1+x+x*y", "1, y+x*y^2, y^2, 1, x+y, 1+x*y^2")
    E = ConvolutionalEncoder(G)
    assert (E.window(SECOND), E.window(FIRST)) == ((6, 4), (2, 12))
    assert polynomials(R2, "y, 0, 1, y+x*y, y, 0", "x+y, 0, 1+x, x+y+x*y, y, 1") == E.local_inverse(SECOND).T
    second = polynomials(R2, "1+y, 1+y^2+y^3, 1, 1+y+y^3, y^2+y^3, y+y^2+y^3", "1, 1+y^3, y, y^3, y^2+y^3, y+y^3")
    assert second == E.local_inverse(FIRST).T


def test_appendix_c():
    E = ConvolutionalEncoder(polynomials(R2, "1+x^2*y+y^2+x^2*y^2, 1+x*y^2, 1+x^2+x*y, 1+x^2*y^2"))
    assert E.reduced_encoding_matrix()[:3] == matrix(bits("1000010000000000 0110000100000000 1001000000000000"))
    assert polynomials(R2, "x+x*y, 1+x+y+x*y, x*y, y+x*y") == E.local_inverse().T


def test_appendix_d():
    G = polynomials(R3, "x+y+x*y*z, z+y*z, 1+x*y+x*z, y+x*z, x*y+x*z, x+x*y+x*z, y+x*z+x*y*z, x*y+x*z+y*z")
    E = ConvolutionalEncoder(G)
    assert E.reduced_encoding_matrix() == matrix(
        bits("10000010 01000001 00111111 01000000 00101101 10010010 10000100 00100000")
    )
    assert E.local_inverse().list() == [0, 0, 1, 0, 1, 0, 0, 0]
