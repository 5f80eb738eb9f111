"""The suites of other people's files, which are known by their catalogues."""

from collections.abc import Mapping, Sequence
from functools import partial
from pathlib import Path

from instances.benchmark_files import read_benchmark
from instances.catalogue import CatalogueRow, checksum_with_rules, read_catalogue
from instances.download import download_tsplib
from instances.entry import Entry, Suite, choose
from instances.files import cache_folder, find, stem
from memetsp import InputError, Instance

FIELD = ("dimacs", "road", "flowshop")
CONSTRAINED = ("sop", "soplib", "afg", "ohlmann", "potvin", "lyon")
PRICED = ("oplib", "optw", "wtsds")
GROUPS = {"field": FIELD, "constrained": CONSTRAINED}
COLLECTED = ("tsplib", *FIELD, "tsp", *CONSTRAINED, "pdtsp", *PRICED)  # catalogues of other people's files
# TSPLIB's archive lacks these eight. They are the leading rows and columns of ftv170.
_CUT_FROM = {f"ftv{size}": "ftv170" for size in range(90, 170, 10)}


def tsplib_suite(suite: str, data: Path | None, names: Sequence[str] | None, download: bool) -> Suite:
    """`tsplib` or `rbg`: from `data` if that holds any of them, else from the cache, filled on first use."""
    catalogue = read_catalogue("tsplib")
    available = [name for name in catalogue if suite == "tsplib" or name.startswith("rbg")]
    spelled = [name.lower().replace("gbg", "rbg") for name in names or ()]  # as the paper has it
    wanted = {name: catalogue[name] for name in choose(suite, available, spelled)}
    if data is not None:
        found = _collect(suite, wanted, data)
        if found.entries or found.notes:
            return found
    folder = cache_folder() / "tsplib"
    found = _collect(suite, wanted, folder if folder.is_dir() else None)
    if found.missing and download:
        originals = {name: known.checksum for name, known in catalogue.items() if name not in _CUT_FROM}
        download_tsplib(originals, folder)
        found = _collect(suite, wanted, folder)
    notes = ("TSPLIB is downloaded on first use.",) if found.missing else ()
    return Suite(suite, found.entries, found.missing, notes)


def collected_suite(suite: str, data: Path | None, names: Sequence[str] | None) -> Suite:
    """A catalogued suite, or a group of them. An entry keeps the name of its own suite."""
    catalogues = {part: read_catalogue(part) for part in GROUPS.get(suite, (suite,))}
    chosen = choose(suite, [name for catalogue in catalogues.values() for name in catalogue], names)
    parts = [
        _collect(part, {name: catalogue[name] for name in chosen if name in catalogue}, data)
        for part, catalogue in catalogues.items()
    ]
    entries = tuple(entry for part in parts for entry in part.entries)
    notes = [note for part in parts for note in part.notes]
    if not entries:
        notes.append(f"Give --data a folder or an archive with the files of {suite}, such as {chosen[0]}.")
    return Suite(suite, entries, tuple(name for part in parts for name in part.missing), tuple(notes))


def _collect(suite: str, wanted: Mapping[str, CatalogueRow], place: Path | None) -> Suite:
    """The wanted instances whose very numbers are at `place`, with a note on each file that holds others."""
    stems = {*map(str.lower, wanted), *(_CUT_FROM[name] for name in wanted if name in _CUT_FROM)}
    paths = find(place, lambda name: stem(name).lower() in stems) if place and wanted else []
    entries, notes = {}, []
    for name, known in wanted.items():
        sources = [(path, None) for path in paths if stem(path.name).lower() == name.lower()]
        cuts = [(path, known.n) for path in paths if stem(path.name).lower() == _CUT_FROM.get(name)]
        faults = []
        for path, size in (*sources, *cuts):
            source = partial(_read_leading, path, size)
            try:
                if checksum_with_rules(source()) != known.checksum:
                    raise InputError(f"{path} holds other costs; to run it all the same, give it as --suite")
            except InputError as error:
                faults.append(f"Left out {name}: {error}")
            else:
                whole = path if size is None else None
                entries[name] = Entry(suite, name, known.n, source, path=whole).with_catalogue_row(known)
                break
        else:
            notes += faults
    missing = tuple(name for name in wanted if name not in entries)
    return Suite(suite, tuple(entries.values()), missing, tuple(notes))


def _read_leading(path: Path, size: int | None) -> Instance:
    whole = read_benchmark(path)
    return whole if size is None else Instance(whole.costs[:size, :size].copy())
