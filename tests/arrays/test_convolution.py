import numpy as np
import pytest
from reference import BEYOND_KERNELS, codes_of, convolution, elements, field, random_codes

from sage_ringalg.arrays.convolution import engine
from sage_ringalg.arrays.convolution.engine import convolve, follow_route
from sage_ringalg.arrays.convolution.routes import routes
from sage_ringalg.arrays.fields import array_field, root_of_unity
from sage_ringalg.arrays.fourier import FourierTransform

SHAPES = [(1,), (2,), (7,), (64,), (81,), (5000,), (8192,), (1, 1), (2, 2, 2, 2), (4, 32), (32, 4), (9, 27), (27, 3, 9)]
SHAPES += [(5, 16), (3, 8, 5), (33, 31), (2, 1024)]


@pytest.mark.usefixtures("instructions")
@pytest.mark.parametrize("p", [2, 3, 251, 65521, 2**32 - 5, 2**64 - 59])
def test_every_route_agrees_with_sage(p, rng):
    F = field(p)
    for shape in SHAPES:
        a, b = random_codes(rng, p, (2, *shape))
        expected = convolution(F, a, b)
        for route in set(routes(p, tuple(2 * n - 1 for n in shape), shape, a.size)):
            assert follow_route(array_field(F), route, [a.copy(), b.copy()], shape).ravel().tolist() == expected, route


@pytest.mark.parametrize("q", [3, 9, 65521, 2**64 - 59])
@pytest.mark.parametrize("cyclic", [True, False])
def test_large_problems_are_cut_up(q, cyclic, rng, monkeypatch):
    monkeypatch.setattr(engine, "OVERFLOW_FROM", 64)
    monkeypatch.setattr(engine, "HALVES_FROM", 1024)
    for shape in [(1030,), (1000,), (513,), (36, 34), (33, 20), (17, 16, 6), (12, 35)]:
        a, b = random_codes(rng, q, (2, *shape))
        expected = convolution(field(q), a, b, cyclic)
        assert convolve(array_field(field(q)), [a, b], cyclic).ravel().tolist() == expected


@pytest.mark.parametrize("q", [2, 7, 4, 27, 256, 251**2, *BEYOND_KERNELS])
def test_linear_convolution(q, rng):
    for first, second in [((1,), (5,)), ((300,), (7,)), ((9, 20), (3, 4)), ((2, 1, 3), (1, 4, 3))]:
        a, b = random_codes(rng, q, first), random_codes(rng, q, second)
        expected = convolution(field(q), a, b, cyclic=False)
        assert convolve(array_field(field(q)), [a, b], cyclic=False).ravel().tolist() == expected


@pytest.mark.parametrize(
    ("q", "n"),
    [
        (2, 1),
        (257, 256),
        (263, 262),
        (263, 131),
        (1024, 1023),
        (2**16, 3 * 257),
        (3**10, 61 * 121),
        (23**2, 11 * 48),
        (17**3, 307),
        (3**5, 242),
        (2**13, 8191),
        (10007, 10006),
        (257**2, 43 * 6),
    ],
)
def test_fourier_transform(q, n, rng):
    F = field(q)
    root, scale = root_of_unity(F, n), F.from_integer(q - 1)
    for outer, inner in [(1, 1), (3, 2)]:
        a = random_codes(rng, q, (outer, n, inner))
        transform = FourierTransform(array_field(F), a.shape, root, scale)
        spectrum, f = transform(a.copy()), F["x"](elements(F, a[-1, :, -1]).tolist())
        ks = rng.integers(0, n, 8).tolist()
        expected = np.fromiter((scale * f(root**k) for k in ks), object)
        assert spectrum[-1, transform.position[ks], -1].tolist() == codes_of(expected)
