"""A suite of the user's own: a folder, an archive or one file."""

from collections import Counter
from collections.abc import Sequence
from functools import partial
from pathlib import Path

from instances.benchmark_files import objective_of, read_benchmark
from instances.catalogue import checksum_with_rules, read_catalogue
from instances.collected import COLLECTED
from instances.entry import Entry, Suite, choose
from instances.files import find, stem
from memetsp import InputError

_NOT_INSTANCES = (".md", ".rst", ".pdf", ".png", ".html", ".py", ".tour", ".sqlite", "-wal", "-shm", ".log")


def folder_suite(place: Path, names: Sequence[str] | None) -> Suite:
    """Each readable file at `place`. A catalogued instance gets its best known cost, whatever its name."""
    # The slash keeps a folder called "soler" from passing as that suite.
    suite = place.resolve().name + ("/" if place.is_dir() else "")
    paths = _by_name(
        find(place, lambda name: name == place.name or not name.lower().endswith(_NOT_INSTANCES))
    )
    catalogued = {known.checksum: known for part in COLLECTED for known in read_catalogue(part).values()}
    entries, notes = [], []
    for name in choose(suite, paths, names):
        source = partial(read_benchmark, paths[name])
        try:
            instance = source()
        except InputError as error:
            notes.append(f"Left out: {error}")
            continue
        known = None if instance.fixed_arcs else catalogued.get(checksum_with_rules(instance))
        entry = Entry(suite, name, instance.n, source, path=paths[name], minimize=objective_of(paths[name]))
        entries.append(entry.with_catalogue_row(known))
    return Suite(suite, tuple(entries), notes=tuple(notes))


def _by_name(paths: Sequence[Path]) -> dict[str, Path]:
    """Name each file by its stem, or where stems clash by its whole name, or else by its folder too."""
    stems, wholes = Counter(stem(path.name) for path in paths), Counter(path.name for path in paths)
    named: dict[str, Path] = {}
    for path in paths:
        if stems[stem(path.name)] == 1 and stem(path.name) not in wholes.keys() - {path.name}:
            name = stem(path.name)
        else:
            name = path.name if wholes[path.name] == 1 else f"{path.parent.name}/{path.name}"
        named[path.as_posix() if name in named else name] = path
    return named
