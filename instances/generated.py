"""The two suites that need no files: `synthetic` and `soler-like`."""

import re
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from numpy.typing import NDArray

from instances import soler_like, synthetic
from instances.catalogue import Known, read_catalogue
from instances.entry import Entry, Suite, choose
from memetsp import InputError, Instance

DEFAULT_SIZES = (100, 300, 1000)
SOLER_LIKE_SIZES = {f"turns{n}": n for n in soler_like.SIZES}
_NAME = re.compile(r"([a-z-]+?)(?:-([0-9]{1,9})(?:-s([0-9]{1,19}))?)?")


def soler_like_suite(names: Sequence[str] | None) -> Suite:
    """Our stand-ins for the Soler library."""
    catalogue = read_catalogue("soler-like")
    sizes = {name: SOLER_LIKE_SIZES[name] for name in choose("soler-like", SOLER_LIKE_SIZES, names)}
    entries = [
        _entry("soler-like", name, n, partial(soler_like.generate, n), catalogue) for name, n in sizes.items()
    ]
    return Suite("soler-like", tuple(entries))


def synthetic_suite(names: Sequence[str] | None, sizes: Sequence[int] | None) -> Suite:
    """A name is KIND-N, KIND-N-sSEED, or a bare KIND for that kind at each of `sizes`."""
    catalogue = read_catalogue("synthetic")
    entries = {}
    for asked in names or synthetic.KINDS:
        match = _NAME.fullmatch(asked.lower())
        if match is None:
            raise InputError(
                f"{asked!r} names no synthetic instance; write streets, streets-500 or streets-500-s1"
            )
        kind, seed = match[1], int(match[3] or 0)
        for n in [int(match[2])] if match[2] else sizes or DEFAULT_SIZES:
            synthetic.check(kind, n)
            name = f"{kind}-{n}-s{seed}" if seed else f"{kind}-{n}"
            entries[name] = _entry(
                "synthetic", name, n, partial(synthetic.generate, kind, n, seed), catalogue
            )
    return Suite("synthetic", tuple(entries.values()))


def _entry(
    suite: str, name: str, n: int, generate: Callable[[], NDArray[Any]], catalogue: dict[str, Known]
) -> Entry:
    source = partial(_instance, generate)
    known = catalogue.get(name)
    return (
        Entry(suite, name, n, source, known.best_known, known.proved)
        if known
        else Entry(suite, name, n, source)
    )


def _instance(generate: Callable[[], NDArray[Any]]) -> Instance:
    return Instance(generate())
