"""Sphinx's settings."""

import sys
from pathlib import Path

import sage_ringalg

sys.path.insert(0, str(Path(__file__).parent / "_extensions"))

project = "sage_ringalg"
release = sage_ringalg.__version__
extensions = ["sphinx.ext.autodoc", "sphinx.ext.mathjax", "sphinx-mathjax-offline", "sage_style"]
exclude_patterns = ["_build"]
default_role = "math"
highlight_language = "sage-console"

autodoc_default_options = {"members": True}
autodoc_member_order = "bysource"
autodoc_typehints = "none"
add_module_names = False

mathjax3_config = {"tex": {"macros": {"ZZ": r"\mathbf{Z}", "QQ": r"\mathbf{Q}", "GF": [r"\mathbf{F}_{#1}", 1]}}}

html_theme = "furo"
html_title = "sage_ringalg"
html_show_copyright = False
