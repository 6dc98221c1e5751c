"""Compile the kernels. Everything else is declared in pyproject.toml."""

import os
from glob import glob

import numpy
from Cython.Build import cythonize
from setuptools import Extension, setup

kernels = Extension(
    "sage_ringalg.kernels._native",
    sources=["sage_ringalg/kernels/_native.pyx", *sorted(glob("sage_ringalg/kernels/c/*.c"))],
    depends=sorted(glob("sage_ringalg/kernels/c/*.h")),
    include_dirs=["sage_ringalg/kernels/c", numpy.get_include()],
    define_macros=[("NPY_NO_DEPRECATED_API", "NPY_1_7_API_VERSION")],
    extra_compile_args=[
        os.environ.get("SAGE_RINGALG_OPTIMISE", "-O3"),
        "-g0",
        "-std=gnu11",
        "-fno-strict-aliasing",
        "-pthread",
    ],
    extra_link_args=["-pthread"],
)

setup(ext_modules=cythonize([kernels], build_dir="build/cython", language_level=3))
