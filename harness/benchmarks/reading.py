"""The cost of reading large files.

Each figure comes from a fresh process. Time is CPU time, and memory is the growth of the peak resident size.
Memory is measured only where the `resource` module exists.
"""

import sys
import tempfile
from collections.abc import Callable
from functools import partial
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import click
import numpy as np

from harness.analysis.statistics import SHORTEST_SECONDS
from harness.benchmarks.isolation import in_new_process
from harness.benchmarks.live_table import LiveTable
from harness.benchmarks.options import option
from harness.benchmarks.table_files import arc_rows, grid_rows, write_csv, write_ods, write_xlsx
from harness.errors import HarnessError
from harness.execution.lifetime import cpu_seconds
from harness.report import cells
from memetsp import read
from memetsp.instance import MAX_STOPS

_MOST_LISTED = 1000  # stops; a sheet has no rows for the arcs of many more
_DISTINCT_ROWS = 50  # of a grid, which repeats them so that it is quick to write


@click.command()
@option(
    "--size", click.IntRange(5, MAX_STOPS), 5000, "The number of stops; lists and workbooks get 1000 at most."
)
@click.option(
    "--only", type=click.Choice(["grids", "tables"]), help="Text grids, or lists of arcs and workbooks."
)
def reading(size: int, only: str | None) -> None:
    """Time and memory to read large files, beside numpy.loadtxt, pandas and python-calamine."""
    if only != "grids" and not find_spec("pandas"):
        raise HarnessError(
            "lists of arcs are measured beside pandas: pip install pandas, or pass --only grids"
        )
    if only != "tables":
        _read_grids(size)
    if only is None:
        click.echo()
    if only != "grids":
        _read_tables(min(size, _MOST_LISTED))


def _read_grids(size: int) -> None:
    headings = "file", "time", "loadtxt", "ratio", "memory / matrix"
    table = LiveTable(f"Reading {size} x {size} costs. loadtxt gets the bare numbers.", *headings)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for kind, dtype in ("integers", np.int64), ("fractions", np.float64):
            _write_grids(folder, size, fractions=dtype is np.float64)
            base, _ = in_new_process(_measure, partial(np.loadtxt, dtype=dtype), folder / "bare")
            for form in "TSPLIB", "CSV":
                seconds, memory = in_new_process(_measure, read, folder / form)
                matrix_bytes = size * size * np.dtype(dtype).itemsize
                table.add(f"{form}, {kind}", *_beside(seconds, base), f"{memory / matrix_bytes:.2f}")


def _read_tables(size: int) -> None:
    import pandas

    title = f"Reading {size} x {size} fractions, beside pandas.read_csv or python-calamine's bare cells."
    table = LiveTable(title, "file", "time", "library", "ratio")
    costs = np.random.default_rng(0).integers(1, 10**6, (size, size)) / 100
    forms: list[tuple[str, Any, Any, Callable[[Path], object]]] = [
        ("arcs.csv", write_csv, arc_rows, pandas.read_csv),
        ("grid.xlsx", write_xlsx, grid_rows, _bare_cells),
        ("arcs.xlsx", write_xlsx, arc_rows, _bare_cells),
        ("grid.ods", write_ods, grid_rows, _bare_cells),
    ]
    with tempfile.TemporaryDirectory() as folder:
        for name, write, rows, library in forms:
            write(path := Path(folder, name), rows(costs))
            base, seconds = (in_new_process(_measure, reader, path)[0] for reader in (library, read))
            table.add(name, *_beside(seconds, base))


def _beside(seconds: float, base: float) -> tuple[str, str, str]:
    """Our time, the library's, and their ratio."""
    return cells.seconds(seconds), cells.seconds(base), f"{seconds / max(base, SHORTEST_SECONDS):.2f}"


def _bare_cells(path: Path) -> object:
    from python_calamine import CalamineWorkbook

    return CalamineWorkbook.from_path(path).get_sheet_by_index(0).to_python()


def _peak_bytes() -> int:
    if sys.platform == "win32":
        return 0
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)


def _measure(reader: Callable[[Path], object], path: Path) -> tuple[float, int]:
    began, before = cpu_seconds(), _peak_bytes()  # some workbooks are loaded in a child process
    reader(path)
    return cpu_seconds() - began, _peak_bytes() - before


def _write_grids(folder: Path, n: int, fractions: bool) -> None:
    """The same numbers bare, as a labelled CSV grid and as TSPLIB."""
    random = np.random.default_rng(0)
    with (
        open(folder / "bare", "w") as bare,
        open(folder / "CSV", "w") as grid,
        open(folder / "TSPLIB", "w") as lib,
    ):
        grid.write("".join(f",stop {i}" for i in range(n)) + "\n")
        lib.write(f"TYPE: ATSP\nDIMENSION: {n}\nEDGE_WEIGHT_FORMAT: FULL_MATRIX\nEDGE_WEIGHT_SECTION\n")
        rows = [random.integers(0, 10**6, n) for _ in range(_DISTINCT_ROWS)]
        lines = [" ".join(map(str, (row / 100 if fractions else row).tolist())) + "\n" for row in rows]
        for i in range(n):
            line = lines[i % len(lines)]
            bare.write(line)
            lib.write(line)
            grid.write(f"stop {i},{line.replace(' ', ',')}")
