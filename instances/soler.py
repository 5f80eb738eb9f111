"""A user's copy of the Soler library."""

import re
import warnings
from collections.abc import Sequence
from functools import partial
from pathlib import Path

import numpy as np

import memetsp
from instances.catalogue import checksum
from instances.entry import Entry, Suite, choose
from instances.files import find
from instances.paper import PaperRow, paper_table
from memetsp import InputError, InputWarning, Instance

HOW_TO_ADD = (
    "The 126 Soler files (ND41140 and so on) come from D. Soler, Universitat Politecnica de Valencia."
    " If you have them, give --data their folder or archive."
)
_SIZES = range(64, 316)
_KNOWN_SIZES = {"D163742": 301, "D204241": 291, "D204441": 315}


def soler_suite(data: Path | None, names: Sequence[str] | None) -> Suite:
    """The files that are at `data`, each with the paper's row."""
    table = {row.name: row for row in paper_table()}
    chosen = choose("soler", table, [re.sub("^[Nn]", "", name) for name in names or ()])
    keys = {name.lower() for name in chosen}
    paths = find(data, lambda name: _key(name) in keys) if data else []
    entries, notes = {}, []
    for name in chosen:
        copies = [path for path in paths if _key(path.name) == name.lower()]
        try:
            if copies:
                entries[name] = _entry(table[name], copies)
        except InputError as error:
            notes.append(f"Left out {name}: {error}")
    if not paths:
        notes.append(HOW_TO_ADD)
    missing = tuple(name for name in chosen if name not in entries)
    return Suite("soler", tuple(entries.values()), missing, tuple(notes))


def _read_soler(path: Path) -> Instance:
    """A matrix in which the value on the diagonal also marks the missing arcs.

    A mark is negative or at least as large as any cost. Any other diagonal, such as the zeros of a copy that
    was saved again, marks nothing.
    """
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", InputWarning)  # about a mark, which is dealt with here
        costs = memetsp.read(path).costs
    if costs.dtype.kind == "f":
        raise InputError(f"{path}: holds costs that are not whole numbers, which no Soler file does")
    values = np.ma.getdata(costs)
    marks = [mark for mark in np.unique(values.diagonal()) if mark < 0 or mark >= values.max() > 0]
    absent = np.isin(values, marks) | np.ma.getmaskarray(costs)
    np.fill_diagonal(absent, False)
    return Instance(np.ma.masked_array(values, absent) if absent.any() else values)


def _key(file_name: str) -> str:
    """A file's name as the paper's tables have it, in lower case: no leading N and no extension."""
    return file_name.partition(".")[0].strip().lower().removeprefix("n")


def _entry(row: PaperRow, copies: Sequence[Path]) -> Entry:
    """The entry for the files of one name. Those that hold a matrix must hold the same one."""
    readable, faults = {}, []
    for path in copies:
        try:
            instance = _read_soler(path)
            readable[checksum(instance.costs)] = path, instance.n
        except InputError as error:
            faults.append(error)
    if not readable:
        raise faults[0]
    if len(readable) > 1:
        raise InputError(" and ".join(str(path) for path, _ in readable.values()) + " differ; keep one")
    [(path, n)] = readable.values()
    if n not in _SIZES or n != _KNOWN_SIZES.get(row.name, n):
        expected = _KNOWN_SIZES.get(row.name, f"{_SIZES[0]} to {_SIZES[-1]}")
        raise InputError(f"{path} has {n} stops, not {expected}, so it is likely the wrong file")
    return Entry("soler", row.name, n, partial(_read_soler, path), row.optimum, published=row, path=path)
