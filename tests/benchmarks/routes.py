"""Time every route of some convolutions beside its predicted cost, to fit the constants in arrays/routes.py."""

from timeit import repeat

import numpy as np
from sage.all import GF

from sage_ringalg.arrays.convolution.engine import follow_route
from sage_ringalg.arrays.convolution.routes import routes
from sage_ringalg.arrays.fields import array_field

SHAPES = [(8,), (100,), (8, 8), (30, 30), (5000,), (10**6,), (243, 243), (512, 512), (600, 600), (1000, 1000)]
SHAPES += [(64, 64, 64), (20, 20, 20), (3,) * 7, (2,) * 12, (4, 2**16)]


def main():
    rng = np.random.default_rng(1)
    for p in (2, 7, 65521, 2**31 - 1, 2**61 - 1):
        field = array_field(GF(p))
        for shape in SHAPES:
            a = rng.integers(0, p, shape, field.dtype)
            found = sorted(set(routes(p, tuple(2 * n - 1 for n in shape), shape, a.size)))
            print(f"p = {p}, shape {shape}:", end="")
            for route in found:
                if route.cost < 5 * found[0].cost:
                    seconds = min(repeat(lambda: follow_route(field, route, [a.copy(), a.copy()], shape), number=1))  # noqa: B023
                    print(
                        f"  {route.engine} {max(route.lengths)}: {route.cost / 1e6:.3g} ~ {seconds * 1e3:.3g} ms",
                        end="",
                    )
            print()


if __name__ == "__main__":
    main()
