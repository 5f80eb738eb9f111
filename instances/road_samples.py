"""Stops drawn from the road suite: `road-fresh`, and under seeded rules `road-pairs` and `road-slots`."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np

from instances.catalogue import read_catalogue
from instances.collected import collected_suite
from instances.entry import Entry, Suite, choose
from instances.rules import RULES
from instances.stream import RandomStream
from memetsp import Instance


class _Sample(NamedTuple):
    road: str
    n: int
    divisor: int = 1


_UNDER_RULES = {  # of odd sizes, so that every stop but the depot has a partner
    "moscow": _Sample("moscow-100", 51),
    "nyc": _Sample("nyc-n200-3", 75),
    "belgium": _Sample("belgium-road-time-n500", 101, divisor=1000),  # from milliseconds to seconds
    "bar": _Sample("bar-n400-1", 151),
    "ber": _Sample("ber-n600-1", 201),
    "poa": _Sample("poa-n1000-1", 249),
}
_PLAIN = {
    "nyc-100": _Sample("nyc-n200-3", 100),
    "poa-120": _Sample("poa-n1000-1", 120),
    "belgium-km-150": _Sample("belgium-road-km-n500", 150),
    "ber-200": _Sample("ber-n600-1", 200),
    "bar-250": _Sample("bar-n400-1", 250),
    "belgium-time-300": _Sample("belgium-road-time-n500", 300, divisor=1000),
    "poa-350": _Sample("poa-n1000-1", 350),
    "ber-400": _Sample("ber-n600-1", 400),
}
ROAD_SAMPLES = {"road-fresh": _PLAIN} | {
    f"road-{rule}": {f"{place}-{sample.n}-{rule}": sample for place, sample in _UNDER_RULES.items()}
    for rule in RULES
}


def road_samples_suite(suite: str, data: Path | None, names: Sequence[str] | None) -> Suite:
    """One of `ROAD_SAMPLES`, as far as the road files are at `data`."""
    rule, samples = suite.removeprefix("road-"), ROAD_SAMPLES[suite]
    catalogue = {} if rule in RULES else read_catalogue(suite)
    chosen = {name: samples[name] for name in choose(suite, samples, names)}
    roads = collected_suite("road", data, [sample.road for sample in chosen.values()])
    present = {entry.name: entry for entry in roads.entries}
    entries = tuple(
        Entry(suite, name, sample.n, partial(_draw, present[sample.road], sample, rule)).with_catalogue_row(
            catalogue.get(name)
        )
        for name, sample in chosen.items()
        if sample.road in present
    )
    missing = tuple(name for name, sample in chosen.items() if sample.road not in present)
    return Suite(suite, entries, missing, roads.notes)


def _draw(road: Entry, sample: _Sample, rule: str) -> Instance:
    costs, stream = road.load().costs, RandomStream(sample.road, sample.n, rule)
    stops = [0, *(stream.permutation(len(costs) - 1)[: sample.n - 1] + 1)]
    drawn = np.asarray(costs[np.ix_(stops, stops)] // sample.divisor)
    np.fill_diagonal(drawn, 0)
    return RULES[rule](drawn, stream) if rule in RULES else Instance(drawn)
