"""The suites `road-pairs` and `road-slots`: stops drawn from the road suite, under seeded rules."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np

from instances.collected import collected_suite
from instances.entry import Entry, Suite, choose
from instances.rules import RULES
from instances.stream import RandomStream
from memetsp import Instance

ROAD_RULES = tuple(f"road-{rule}" for rule in RULES)


class _Sample(NamedTuple):
    road: str
    n: int  # odd, so that every stop but the depot has a partner
    divisor: int = 1


_SAMPLES = {
    "moscow": _Sample("moscow-100", 51),
    "nyc": _Sample("nyc-n200-3", 75),
    "belgium": _Sample("belgium-road-time-n500", 101, divisor=1000),  # from milliseconds to seconds
    "bar": _Sample("bar-n400-1", 151),
    "ber": _Sample("ber-n600-1", 201),
    "poa": _Sample("poa-n1000-1", 249),
}


def road_rules_suite(suite: str, data: Path | None, names: Sequence[str] | None) -> Suite:
    """One of `ROAD_RULES`, as far as the road files are at `data`."""
    rule = suite.removeprefix("road-")
    samples = {f"{place}-{sample.n}-{rule}": sample for place, sample in _SAMPLES.items()}
    chosen = {name: samples[name] for name in choose(suite, samples, names)}
    roads = collected_suite("road", data, [sample.road for sample in chosen.values()])
    present = {entry.name: entry for entry in roads.entries}
    entries = tuple(
        Entry(suite, name, sample.n, partial(_draw, present[sample.road], sample, rule))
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
    return RULES[rule](drawn, stream)
