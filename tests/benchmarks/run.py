"""Time the package beside its peers, and alone at growing sizes. Prints the tables of doc/performance.rst.

Usage: run.py [TOPIC ...]
"""

import sys
import time
import tracemalloc

import numpy as np
from cases import COMPARISONS
from sage.all import set_random_seed
from workloads import WORKLOADS

from sage_ringalg.kernels import _native

FEWEST, MOST, PATIENCE = 3, 40, 1.0  # repeats, and the seconds after which the fewest suffice


def clock(call):
    start = time.perf_counter()
    return call(), time.perf_counter() - start


def repeats():
    deadline = time.perf_counter() + PATIENCE
    return (i for i in range(MOST) if i < FEWEST or time.perf_counter() < deadline)


def rounded(x):
    return f"{float(f'{x:.2g}' if x < 10 else f'{x:.3g}'):g}"


def compare(case, rng):
    times = []
    for _ in repeats():
        peer, ours, agree = case(rng)
        (expected, theirs), (result, own) = clock(peer), clock(ours)
        if not agree(expected, result):
            sys.exit(f"the answers differ in {case}")
        times.append((theirs, own))
    # Inputs differ in difficulty, so a ratio is only formed on one input.
    theirs, own = sorted(times, key=lambda pair: pair[0] / pair[1])[len(times) // 2]
    return rounded(1e3 * theirs), rounded(1e3 * own), rounded(theirs / own)


def measure(workload, rng):
    best = min(clock(workload(rng)[0])[1] for _ in repeats())
    call, size = workload(rng)
    tracemalloc.start()
    call()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return rounded(1e3 * best), rounded(peak / 2**20), rounded(peak / size) if size else ""


def main(topics):
    if unknown := set(topics) - {topic for topic, *_ in WORKLOADS}:
        sys.exit(f"no such topic: {', '.join(unknown)}")
    set_random_seed(1)
    rng = np.random.default_rng(1)
    print("instructions: {}, threads: {}\n".format(*_native.configure()))
    print("Topic | Workload | Peer | Peer, ms | Ours, ms | Ratio")
    for topic, name, peer, case in COMPARISONS:
        if topic in topics or not topics:
            print(topic, name, peer, *compare(case, rng), sep=" | ", flush=True)
    print("\nTopic | Workload | ms | Peak, MiB | Peak / input")
    for topic, name, workload in WORKLOADS:
        if topic in topics or not topics:
            print(topic, name, *measure(workload, rng), sep=" | ", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
