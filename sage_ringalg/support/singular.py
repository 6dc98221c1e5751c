r"""
Calling Singular whatever state a user has left it in

Singular reads global options: with a bound on the degree it stops early and answers wrongly. An interrupted call leaves
options of its own behind, after which every module of syzygies is empty. A local term order turns the ring into
its localisation, where `1 + x` is a unit.
"""

import threading
from functools import cache, lru_cache

from sage.all import PolynomialRing
from sage.libs.singular.function import singular_function
from sage.libs.singular.option import opt, opt_verb
from sage.rings.polynomial.multi_polynomial_ring_base import MPolynomialRing_base
from sage.rings.ring import Ring
from sage.structure.element import Matrix

from sage_ringalg.support.threads import require_pari
from sage_ringalg.support.types import Opaque

LARGEST_NATIVE_PRIME = 2**29
load_function = cache(singular_function)
ONE_AT_A_TIME = threading.RLock()  # the options belong to the process


def call_singular(name: str, *arguments: Opaque, standard_basis: bool = False) -> Opaque:
    r"""
    Call a function of Singular under its standard options, and restore the user's in any case.

    With ``standard_basis``, the last argument is known to be one.

    EXAMPLES::

        sage: from sage.libs.singular.option import opt, opt_ctx
        sage: from sage_ringalg.support.singular import call_singular
        sage: P.<x, y> = GF(5)[]
        sage: with opt_ctx(deg_bound=2):
        ....:     print(call_singular("std", P.ideal(x^3*y + 1, x^4)), opt["deg_bound"])
        [1] 2
    """
    with ONE_AT_A_TIME:
        options, verbose = opt.save(), int(opt_verb)
        try:
            opt.reset_default()
            opt_verb.reset_default()
            return load_function(name)(*arguments, attributes={arguments[-1]: {"isSB": 1}} if standard_basis else None)
        finally:
            opt_verb.load((verbose, *options[1:]))
            opt.load(options)


def require_buildable(field: Ring) -> None:
    r"""
    Raise ``RuntimeError`` unless this thread can build multivariate and Laurent rings. For a large prime that calls PARI.

    EXAMPLES::

        sage: from sage_ringalg.support.singular import require_buildable
        sage: require_buildable(GF(2^61 - 1))
    """
    if field.characteristic() >= LARGEST_NATIVE_PRIME:
        require_pari(f"building a polynomial ring for Singular over {field}")


@lru_cache(maxsize=64)
def singular_ring(field: Ring, names: tuple[str, ...], implementation: str | None = "singular") -> MPolynomialRing_base:
    r"""
    Return a ring of Sage's multivariate kind, and keep it for other threads.

    EXAMPLES::

        sage: from sage_ringalg.support.singular import singular_ring
        sage: singular_ring(QQ, ("z",))
        Multivariate Polynomial Ring in z over Rational Field
    """
    require_buildable(field)
    return PolynomialRing(field, len(names), names, implementation=implementation)


def with_global_order(G: Matrix) -> Matrix:
    r"""
    Return a polynomial matrix over a ring whose term order is global: itself, if it has one.

    EXAMPLES::

        sage: from sage_ringalg.support.singular import with_global_order
        sage: P.<x, y> = PolynomialRing(QQ, order="negdegrevlex")
        sage: (1 + x).lm(), with_global_order(matrix([[1 + x]]))[0, 0].lm()
        (1, x)
    """
    ring = G.base_ring()
    if not isinstance(ring, MPolynomialRing_base) or ring.term_order().is_global():
        return G
    return G.change_ring(ring.change_ring(order="degrevlex"))
