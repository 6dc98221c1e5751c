"""Ryu and Takeshita's results, and the standards' interleavers."""

import numpy as np
import pytest
from sage.all import diagonal_matrix

from sage_ringalg import ZmodPolynomialRing, lte_interleaver, lte_lengths, scppm_interleaver

# Length: the coefficients from x upward, of the interleaver and of its inverse.
TABLE_II = {
    928: ([15, 58], [31, 290, 232]),
    1056: ([17, 66], [1025, 726, 792]),
    1184: ([19, 74], [779, 74, 296]),
    1248: ([19, 78], [427, 78, 936]),
    1312: ([21, 82], [781, 574, 984]),
    1376: ([21, 86], [557, 602, 344]),
    1504: ([49, 846], [353, 282, 376]),
    1632: ([25, 102], [1273, 306, 408]),
    1696: ([55, 954], [663, 530, 424]),
    1760: ([27, 110], [163, 990, 1320]),
    1824: ([29, 114], [1541, 1710, 1368]),
    1888: ([45, 354], [21, 1534, 472]),
    1952: ([59, 610], [579, 1586, 488]),
    2112: ([17, 66], [1025, 1782, 792]),
    2944: ([45, 92], [1701, 1748, 2208]),
    4160: ([33, 130], [3057, 1430, 1560]),
    4288: ([33, 134], [3281, 1474, 2680]),
    4416: ([35, 138], [347, 2346, 552]),
    4544: ([357, 142], [4509, 994, 2840]),
    4672: ([37, 146], [2557, 1022, 4088]),
    4736: ([71, 444], [2935, 3996, 3552]),
    4928: ([39, 462], [1927, 1078, 616]),
    4992: ([127, 234], [511, 2730, 4056, 2184]),
    5056: ([39, 158], [3079, 2054, 1896]),
    5184: ([31, 96], [3679, 1632, 1152]),
    5248: ([113, 902], [2833, 410, 4264, 328]),
    5312: ([41, 166], [3401, 498, 3320]),
    5440: ([43, 170], [1107, 1530, 680]),
    5504: ([21, 86], [2621, 5074, 1032, 5160]),
    5568: ([43, 174], [1651, 1566, 4872]),
    5696: ([45, 178], [3829, 5518, 4984]),
    5824: ([89, 182], [409, 3458, 3640]),
    5952: ([47, 186], [95, 930, 3720]),
    6016: ([23, 94], [1831, 3854, 1880, 4888]),
    6080: ([47, 190], [2943, 950, 2280]),
}


def test_all_lte_interleavers():
    assert lte_lengths() == [*range(40, 512, 8), *range(512, 1024, 16), *range(1024, 2048, 32), *range(2048, 6145, 64)]
    found = {}
    for N in lte_lengths():
        interleaver = lte_interleaver(N)
        f, g = interleaver.polynomial(), interleaver.inverse().polynomial()
        i = np.arange(N)
        assert np.array_equal(interleaver.indices(), (int(f[1]) * i + int(f[2]) * i * i) % int(N))
        assert np.array_equal(interleaver.inverse().indices()[interleaver.indices()], i)
        if f.inverse_degree() > 2:
            found[N] = f.list()[1:], g.list()[1:]
    assert found == TABLE_II


def test_example_1():
    f = ZmodPolynomialRing(1504)([0, 23, 94])
    D, U, e = f.inverse_system()
    assert (D, U.list(), list(e)) == (diagonal_matrix([1, 2, 6]), [1, 117, 153, 0, 1, 539, 0, 0, 1], [797, 188, 752])
    inverses = f.compositional_inverses()
    assert len(set(inverses)) == 4 and f.parent()([0, 1079, 470, 376]) in inverses.list()
    assert all(D * U * e.parent()(g.list()[1:]) == e for g in inverses)


def test_example_2():
    _, U, e = ZmodPolynomialRing(6016)([0, 23, 94]).inverse_system()
    assert U.list() == [1, 117, 1657, 1357, 0, 1, 539, 507, 0, 0, 1, 1454, 0, 0, 0, 1]
    assert list(e) == [3805, 188, 752, 3008]


def test_footnote_2():
    g = ZmodPolynomialRing(2**24)([0, 26119, 2 * 3 * 41 * 179]).compositional_inverse()
    assert g.list()[1:7] == [7612343, 4897586, 352440, 2867432, 13756448, 13890368]
    assert g.list()[7:] == [915200, 2679424, 6846976, 5217280, 53248, 1478656]


def test_scppm():
    g = scppm_interleaver().inverse().polynomial()
    assert g.is_equivalent(g.parent()([0, 14891, 210]))


@pytest.mark.parametrize(("length", "nearest"), [(1, "40 and 48"), (513, "512 and 528"), (10**9, "6080 and 6144")])
def test_unknown_lte_length(length, nearest):
    with pytest.raises(ValueError, match=nearest):
        lte_interleaver(length)
