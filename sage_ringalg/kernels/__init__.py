r"""
Compiled kernels on plain buffers

This layer knows nothing of Sage. The C code is in ``c/``, and ``_native`` holds the wrappers that check
types and lengths before calling it.
"""

from typing import Any

_native: Any  # the compiled module, which type checkers cannot read
