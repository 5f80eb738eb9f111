"""The two suites that need no files: `synthetic` and `soler-like`."""

import re
from collections.abc import Sequence
from functools import partial

from instances import soler_like, synthetic
from instances.catalogue import read_catalogue
from instances.entry import Entry, Suite, choose
from instances.rules import RULES
from instances.stream import RandomStream
from memetsp import InputError, Instance

_DEFAULT_SIZES = (100, 300, 1000)
_DEFAULT_KINDS = ("uniform", "near-symmetric", "symmetric", "clustered", "streets", "flowshop", "families")
SOLER_LIKE_SIZES = {f"turns{n}": n for n in soler_like.SIZES}
_NAME = re.compile(
    rf"(?P<kind>[a-z-]+?)(-(?P<n>[0-9]{{1,9}})(-s(?P<seed>[0-9]{{1,19}}))?)?(-(?P<rule>{'|'.join(RULES)}))?"
)


def soler_like_suite(names: Sequence[str] | None) -> Suite:
    """Our stand-ins for the Soler library."""
    catalogue = read_catalogue("soler-like")
    sizes = {name: SOLER_LIKE_SIZES[name] for name in choose("soler-like", SOLER_LIKE_SIZES, names)}
    entries = [
        Entry("soler-like", name, n, partial(_soler_like_instance, n)).with_catalogue_row(catalogue.get(name))
        for name, n in sizes.items()
    ]
    return Suite("soler-like", tuple(entries))


def synthetic_suite(names: Sequence[str] | None, sizes: Sequence[int] | None) -> Suite:
    """A name is KIND-N, KIND-N-sSEED, or a bare KIND for each of `sizes`. It may end in -pairs or -slots."""
    catalogue = read_catalogue("synthetic")
    entries = {}
    for asked in names or _DEFAULT_KINDS:
        match = _NAME.fullmatch(asked.lower())
        if match is None:
            raise InputError(
                f"{asked!r} names no synthetic instance; write streets, streets-500 or streets-500-s1"
            )
        kind, seed, rule = match["kind"], int(match["seed"] or 0), match["rule"]
        for n in [int(match["n"])] if match["n"] else sizes or _DEFAULT_SIZES:
            synthetic.check(kind, n)
            name = f"{kind}-{n}" + (f"-s{seed}" if seed else "") + (f"-{rule}" if rule else "")
            source = partial(synthetic_instance, kind, n, seed, rule)
            entries[name] = Entry("synthetic", name, n, source).with_catalogue_row(catalogue.get(name))
    return Suite("synthetic", tuple(entries.values()))


def synthetic_instance(kind: str, n: int, seed: int = 0, rule: str | None = None) -> Instance:
    """A generated matrix, under one of `RULES` or none."""
    costs = synthetic.generate(kind, n, seed)
    return RULES[rule](costs, RandomStream(kind, n, seed, rule)) if rule else Instance(costs)


def _soler_like_instance(n: int) -> Instance:
    return Instance(soler_like.generate(n))
