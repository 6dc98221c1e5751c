r"""
What only the main thread may do

PARI keeps its stack in the thread that loaded it, and a call from any other thread ends the process. Our own code
avoids PARI where it can (see :mod:`~sage_ringalg.support.primes`), and asks here first where it cannot.
"""

import threading

from sage.rings.finite_rings.finite_field_pari_ffelt import FiniteField_pari_ffelt
from sage.rings.ring import Ring

# Fixed at import: a process forked from a worker thread calls that thread its main one, but has no stack for PARI.
PARI_THREAD = threading.main_thread().ident


def can_call_pari() -> bool:
    r"""
    Return whether this is the thread in which PARI works.

    EXAMPLES::

        sage: from concurrent.futures import ThreadPoolExecutor
        sage: from sage_ringalg.support.threads import can_call_pari
        sage: can_call_pari(), ThreadPoolExecutor().submit(can_call_pari).result()
        (True, False)
    """
    return threading.get_ident() == PARI_THREAD


def require_pari(task: str) -> None:
    r"""
    Raise ``RuntimeError`` unless this thread may call PARI, which ``task`` needs.

    EXAMPLES::

        sage: from concurrent.futures import ThreadPoolExecutor
        sage: from sage_ringalg.support.threads import require_pari
        sage: ThreadPoolExecutor().submit(require_pari, "building this field").result()
        Traceback (most recent call last):
        ...
        RuntimeError: building this field needs PARI, which works only in the main thread;
        do it there, or use a process pool
    """
    if not can_call_pari():
        raise RuntimeError(
            f"{task} needs PARI, which works only in the main thread; do it there, or use a process pool"
        )


def computes_in_pari(field: Ring) -> bool:
    r"""
    Return whether the elements of ``field`` are PARI's, as by default in odd extensions beyond `2^{16}` elements.

    EXAMPLES::

        sage: from sage_ringalg.support.threads import computes_in_pari
        sage: computes_in_pari(GF(257^2)), computes_in_pari(GF(2^17))
        (True, False)
    """
    return isinstance(field, FiniteField_pari_ffelt)


def require_arithmetic(field: Ring) -> None:
    r"""
    Raise ``RuntimeError`` unless this thread can compute with the elements of ``field``.

    EXAMPLES::

        sage: from concurrent.futures import ThreadPoolExecutor
        sage: from sage_ringalg.support.threads import require_arithmetic
        sage: ThreadPoolExecutor().submit(require_arithmetic, GF(257^2)).result()
        Traceback (most recent call last):
        ...
        RuntimeError: Sage's arithmetic in GF(257^2) needs PARI, ...
    """
    if computes_in_pari(field):
        require_pari(f"Sage's arithmetic in GF({field.characteristic()}^{field.degree()})")
