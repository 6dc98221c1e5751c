"""Time convolve over lengths, dimensions, rings and modes, against the power of 2 nearest in size.

Usage: sweep.py [PLOT.png]
"""

import sys
import time
from itertools import product
from math import log2, prod

import numpy as np
from matplotlib.figure import Figure
from sage.all import GF, ZZ, Zmod

from sage_ringalg import convolve

RINGS = {
    "GF(7)": GF(7),
    "GF(65521)": GF(65521),
    "GF(998244353)": GF(998244353),
    "Z/2^64": Zmod(2**64),
    "GF(3^2)": GF(9),
    "Z, 8-bit entries": ZZ,
}
MODES = ["full", "same", "valid", "cyclic", "negacyclic"]
# Just above a power of 2, primes with and without a smooth neighbour, and smooth lengths.
LENGTHS = {
    1: [257, 1000, 4097, 10007, 19683, 65537, 100003, 262147],
    2: [17, 47, 65, 100, 167, 257, 359, 540],
    3: [7, 11, 17, 23, 33, 47, 60],
    5: [3, 5, 7, 11],
    8: [3],
}
LOPSIDED = [(3, 33331), (33331, 3), (5, 7, 2003)]
SHAPES = [(n,) * dimensions for dimensions, lengths in LENGTHS.items() for n in lengths] + LOPSIDED
REPEATS, LARGEST_RESULT, WORST = 4, 2**21, 4


def nanoseconds(ring, shape, mode, rng):
    """The best time for each entry of the larger of operand and result."""
    a, b = rng.integers(0, 256 if ring is ZZ else int(ring.order()), (2, *shape), np.uint64)
    times = []
    for _ in range(REPEATS):
        start = time.perf_counter()
        size = max(a.size, convolve(a, b, ring, mode).size)
        times.append(time.perf_counter() - start)
    return 1e9 * min(times) / size


def nearest_power(shape):
    return tuple(2 ** round(log2(n)) for n in shape)


def plot(points, path):
    figure = Figure(figsize=(9, 5.5), layout="constrained")
    for panel, name in zip(figure.subplots(2, 3, sharex=True, sharey=True).flat, RINGS):
        for mode in MODES:
            sizes, times = zip(*((prod(s), t) for ring, m, s, t, _ in points if (ring, m) == (name, mode)))
            panel.loglog(sizes, times, ".", label=mode, markersize=4)
        panel.set_title(name)
    figure.legend(*panel.get_legend_handles_labels(), loc="outside upper center", ncols=len(MODES))
    figure.supxlabel("entries in an operand")
    figure.supylabel("nanoseconds for an entry")
    figure.savefig(path, dpi=100)


def main(paths):
    rng, points = np.random.default_rng(1), []
    for (name, ring), mode, shape in product(RINGS.items(), MODES, SHAPES):
        if mode != "full" or prod(2 * n - 1 for n in nearest_power(shape)) <= LARGEST_RESULT:
            own, power = (nanoseconds(ring, s, mode, rng) for s in (shape, nearest_power(shape)))
            points.append((name, mode, shape, own, own / power))
    ratios = [point[-1] for point in points]
    print(f"\n{len(points)} cases. Against a power of 2: median {np.median(ratios):.2f}, worst {max(ratios):.2f}")
    print("The worst cases\nRing | Mode | Shape | ns for an entry | Against a power of 2")
    for ring in RINGS:
        for name, mode, shape, own, ratio in sorted((t for t in points if t[0] == ring), key=lambda t: -t[-1])[:WORST]:
            print(name, mode, shape, f"{own:.1f}", f"{ratio:.2f}", sep=" | ")
    for path in paths:
        plot(points, path)


if __name__ == "__main__":
    main(sys.argv[1:])
