r"""
The check at import that Sage and NumPy are recent enough

An install into an existing Sage leaves its packages alone, so nothing else has checked them.
"""

import re

import numpy
import sage.version

OLDEST_SAGE = (10, 6)  # the first with PolynomialRing_generic and monomial_coefficients()
OLDEST_NUMPY = (2, 0)


def require_version(name: str, version: str, oldest: tuple[int, int]) -> None:
    r"""
    Raise ``ImportError`` if ``version`` is before ``oldest``.

    EXAMPLES::

        sage: from sage_ringalg._requirements import require_version
        sage: require_version("Sage", "10.10.beta2", (10, 6))
        sage: require_version("Sage", "10.5", (10, 6))
        Traceback (most recent call last):
        ...
        ImportError: sage_ringalg needs Sage 10.6 or later, but this is Sage 10.5
    """
    if tuple(int(part) for part in re.findall(r"\d+", version)[:2]) < oldest:
        raise ImportError(f"sage_ringalg needs {name} {oldest[0]}.{oldest[1]} or later, but this is {name} {version}")


require_version("Sage", sage.version.version, OLDEST_SAGE)
require_version("NumPy", numpy.__version__, OLDEST_NUMPY)
