"""Compile every .pyx file. MEMETSP_CHECKED=1 turns on bounds checks and the kernels' assertions."""

import multiprocessing
import os
import sys
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup

CHECKED = os.environ.get("MEMETSP_CHECKED") == "1"
BUILD = "build/checked" if CHECKED else "build/fast"
# Memoryview support is compiled once, into this module, rather than into each kernel.
SHARED = "memetsp.core._cyutility"
CORES = os.cpu_count() or 1


def extension(name: str, source: str) -> Extension:
    return Extension(
        name,
        [source],
        include_dirs=["memetsp/core"],
        define_macros=[] if CHECKED else [("CYTHON_WITHOUT_ASSERTIONS", None)],
        extra_compile_args=[] if os.name == "nt" or CHECKED else ["-g0"],
    )


kernels = [
    extension(".".join(path.with_suffix("").parts), path.as_posix())
    for path in sorted(Path("memetsp").rglob("*.pyx"))
]

if not {"sdist", "egg_info", "dist_info"}.intersection(sys.argv):  # these need no C
    kernels = cythonize(
        [*kernels, extension(SHARED, "memetsp/core/_cyutility.c")],
        build_dir=BUILD,
        shared_utility_qualified_name=SHARED,
        # A spawned worker would run this script again.
        nthreads=CORES if multiprocessing.get_start_method() == "fork" else 0,
        compiler_directives={
            "language_level": 3,
            "boundscheck": CHECKED,
            "initializedcheck": CHECKED,
            "wraparound": False,
            "cdivision": True,
            "auto_pickle": False,
        },
    )

setup(ext_modules=kernels, options={"build": {"build_base": BUILD}, "build_ext": {"parallel": CORES}})
