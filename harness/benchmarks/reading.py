"""The cost of reading large files, and of refusing huge ones.

Each figure comes from a fresh process. Time is CPU time, and memory is the growth of the peak resident size.
Memory is measured and capped only where the `resource` module exists.
"""

import gzip
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import click
import numpy as np

from harness.benchmarks.choices import option
from harness.benchmarks.isolation import in_new_process
from harness.benchmarks.table import LiveTable
from harness.report import cells
from memetsp import InputError, read
from memetsp.instance import MAX_STOPS

_CAP = 10**9  # bytes of address space, for the refusals
_SWOLLEN = {  # a beginning, and what follows it for 4 GB
    "a billion vertices": (b"DIMENSION: 1000000000\nEDGE_WEIGHT_SECTION\n", b"0 "),
    "gzip of spaces": (b"DIMENSION: 1000\nEDGE_WEIGHT_SECTION\n", b" "),
    "gzip of zeros": (b"", b"0 "),
    "gzip of rows": (b"", b"0,0,0,0\n"),
    "gzip of empty lines": (b"", b"\n"),
    "gzip of JSON": (b'{"durations": [[', b"0,"),
    "nested JSON": (b"", b"["),
}


@click.command()
@option("--size", click.IntRange(5, MAX_STOPS), 5000, "The number of stops.")
def reading(size: int) -> None:
    """Time and memory to read a large file, beside numpy.loadtxt."""
    headings = "file", "time", "loadtxt", "ratio", "memory / matrix"
    table = LiveTable(f"Reading {size} x {size} costs. loadtxt gets the bare numbers.", *headings)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for kind, dtype in ("integers", np.int64), ("fractions", np.float64):
            _write(folder, size, fractions=dtype is np.float64)
            base, _ = in_new_process(_load, partial(np.loadtxt, dtype=dtype), folder / "bare")
            for form in "TSPLIB", "CSV":
                seconds, memory = in_new_process(_load, read, folder / form)
                ratios = f"{seconds / max(base, 1e-9):.2f}", f"{memory / (8 * size * size):.2f}"
                table.add(f"{form}, {kind}", cells.seconds(seconds), cells.seconds(base), *ratios)


@click.command()
def refusals() -> None:
    """Time to refuse files that swell to 4 GB, under a 1 GB cap."""
    table = LiveTable("Refusing huge files under a 1 GB cap.", "file", "time", "message")
    with tempfile.TemporaryDirectory() as name:
        path = Path(name, "swollen")
        for case, (start, filler) in _SWOLLEN.items():
            member = gzip.compress(filler * ((1 << 22) // len(filler)))
            path.write_bytes(gzip.compress(start) + member * 1024)
            seconds, message = in_new_process(_refuse, path)
            table.add(case, cells.seconds(seconds), message)


def _peak() -> int:
    if sys.platform == "win32":
        return 0
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)


def _load(reader: Callable[[Path], object], path: Path) -> tuple[float, int]:
    began, before = time.process_time(), _peak()
    reader(path)
    return time.process_time() - began, _peak() - before


def _refuse(path: Path) -> tuple[float, str]:
    if sys.platform == "linux":
        import resource

        resource.setrlimit(resource.RLIMIT_AS, (_CAP, _CAP))
    began = time.process_time()
    try:
        read(path)
    except InputError as error:
        return time.process_time() - began, str(error).removeprefix(f"{path}: ")
    return time.process_time() - began, "NOT REFUSED"


def _write(folder: Path, n: int, fractions: bool) -> None:
    """The same numbers bare, as a labelled CSV grid and as TSPLIB."""
    random = np.random.default_rng(0)
    with (
        open(folder / "bare", "w") as bare,
        open(folder / "CSV", "w") as grid,
        open(folder / "TSPLIB", "w") as lib,
    ):
        grid.write("".join(f",stop {i}" for i in range(n)) + "\n")
        lib.write(f"TYPE: ATSP\nDIMENSION: {n}\nEDGE_WEIGHT_FORMAT: FULL_MATRIX\nEDGE_WEIGHT_SECTION\n")
        rows = [random.integers(0, 10**6, n) for _ in range(50)]  # repeated, to write quickly
        lines = [" ".join(map(str, (row / 100 if fractions else row).tolist())) + "\n" for row in rows]
        for i in range(n):
            line = lines[i % len(lines)]
            bare.write(line)
            lib.write(line)
            grid.write(f"stop {i},{line.replace(' ', ',')}")
