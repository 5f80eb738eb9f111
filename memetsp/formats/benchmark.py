"""python -m memetsp.formats.benchmark [N]: the cost of reading large files, and of refusing huge ones.

Each figure comes from a fresh process. Time is CPU time, and memory is the growth of the peak resident size.
Memory is measured and capped only where the `resource` module exists.
"""

import gzip
import multiprocessing
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from memetsp.errors import InputError
from memetsp.formats import read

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


def _in_new_process(function: Callable[..., Any], *arguments: object) -> Any:
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        return pool.apply(function, arguments)


def main(n: int = 5000) -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        print(f"{f'{n} x {n}':22}{'seconds':>9}{'loadtxt':>9}{'ratio':>7}{'memory / matrix':>17}")
        for kind, dtype in ("integers", np.int64), ("fractions", np.float64):
            _write(folder, n, fractions=dtype is np.float64)
            base, _ = _in_new_process(_load, partial(np.loadtxt, dtype=dtype), folder / "bare")
            for form in "TSPLIB", "CSV":
                seconds, memory = _in_new_process(_load, read, folder / form)
                ratios = f"{seconds / base:7.2f}{memory / (8 * n * n):17.2f}"
                print(f"{form + ', ' + kind:22}{seconds:9.2f}{base:9.2f}{ratios}")
        print(f"\n{'under a 1 GB cap':22}{'seconds':>9}  message")
        for case, (start, filler) in _SWOLLEN.items():
            member = gzip.compress(filler * ((1 << 22) // len(filler)))
            (folder / "swollen").write_bytes(gzip.compress(start) + member * 1024)
            seconds, message = _in_new_process(_refuse, folder / "swollen")
            print(f"{case:22}{seconds:9.2f}  {message}")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:2]))
