"""Compile every .pyx file. MEMETSP_CHECKED=1 turns on bounds checks and the kernels' assertions.

A kernel's C and its compiled module are each cached under a digest of what they are made from. The dates of
files would not do, because pip builds in a new folder each time, with a new copy of Cython.
"""

import copy
import hashlib
import multiprocessing
import os
import shutil
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import Cython
import setuptools
from Cython.Build import cythonize
from Cython.Build.Dependencies import create_dependency_tree
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

CHECKED = os.environ.get("MEMETSP_CHECKED") == "1"
CACHE = Path(os.environ.get("MEMETSP_BUILD_CACHE") or "build/cache")
CORES = os.cpu_count() or 1
HEADERS = sorted(Path("memetsp").rglob("*.h"))
# Memoryview support is compiled once, into this module, rather than into each kernel.
SHARED = "memetsp.core._cyutility"
COMPILER_VARIABLES = (
    *("CC", "CFLAGS", "CPPFLAGS", "LDFLAGS", "LDSHARED"),
    *("ARCHFLAGS", "MACOSX_DEPLOYMENT_TARGET"),  # macOS
    *("CL", "LINK"),  # Windows
)


def extension(name: str, source: str) -> Extension:
    # Python's own flags ask for debug information, which is large and slow to make. CFLAGS replaces them.
    keeps_flags = os.name == "nt" or CHECKED or "CFLAGS" in os.environ
    return Extension(
        name,
        [source],
        include_dirs=sorted({header.parent.as_posix() for header in HEADERS}),
        define_macros=[] if CHECKED else [("CYTHON_WITHOUT_ASSERTIONS", None)],
        extra_compile_args=[] if keeps_flags else ["-g0"],
    )


def digest(files: list[Path], *settings: object) -> str:
    contents = sorted((file.name, file.read_bytes()) for file in files)
    return hashlib.sha256(repr((contents, settings)).encode()).hexdigest()[:16]


def cached_c(kernel: Extension) -> Path:
    """Cython's C is the same for every Python and compiler."""
    sources = [] if kernel.name == SHARED else create_dependency_tree().all_dependencies(kernel.sources[0])
    files = [Path(file) for file in ("setup.py", *sources)]
    return CACHE / f"{kernel.name}-{digest(files, Cython.__version__, CHECKED)}.c"


def store(file: str | Path, cached: Path) -> None:
    """Copy into the cache in one step, so that a build that is interrupted leaves no part of a file."""
    CACHE.mkdir(parents=True, exist_ok=True)
    with TemporaryDirectory(dir=CACHE) as folder:
        os.replace(shutil.copy(file, folder), cached)


class CachingBuild(build_ext):
    """Makes only what the cache lacks, or everything with --force."""

    def build_extensions(self) -> None:
        missing = {kernel.name: kernel for kernel in self.extensions if self.lacks(cached_c(kernel))}
        for translated in cythonize(
            list(missing.values()),
            build_dir=self.build_temp,
            force=True,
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
        ):
            store(translated.sources[0], cached_c(missing[translated.name]))
        super().build_extensions()

    def build_extension(self, kernel: Extension) -> None:
        c_file, module = cached_c(kernel), Path(self.get_ext_fullpath(kernel.name))
        tools = sys.version, setuptools.__version__, module.name, self.plat_name
        flags = self.debug, self.define, self.undef, [os.environ.get(name) for name in COMPILER_VARIABLES]
        cached = CACHE / f"{c_file.stem}-{digest(HEADERS, tools, flags)}{module.suffix}"
        if self.lacks(cached):
            translated = copy.copy(kernel)
            translated.sources = [str(c_file)]
            module.unlink(missing_ok=True)  # or setuptools would judge it by its date
            super().build_extension(translated)
            store(module, cached)
        else:
            module.parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(cached, module)

    def lacks(self, cached: Path) -> bool:
        return self.force or not cached.exists()


kernels = [
    extension(".".join(path.with_suffix("").parts), path.as_posix())
    for path in sorted(Path("memetsp").rglob("*.pyx"))
]

# In a lasting build folder, a module that has since been removed would still reach the wheel.
with TemporaryDirectory() as build_folder:
    setup(
        ext_modules=[*kernels, extension(SHARED, "memetsp/core/_cyutility.c")],
        cmdclass={"build_ext": CachingBuild},
        options={"build": {"build_base": build_folder}, "build_ext": {"parallel": CORES}},
    )
