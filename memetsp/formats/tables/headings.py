"""What the heading of a column, or a key in JSON, says about its values."""

import re
from collections.abc import Sequence, Set
from functools import lru_cache

from memetsp.errors import InputError, Option, Text
from memetsp.formats.tables.rows import Cell, label_of
from memetsp.formats.text import quoted


def _forms(text: str) -> frozenset[str]:
    """These words and their regular plurals."""
    return frozenset(word + ending for word in text.split() for ending in ("", "s"))


FROM = _forms("from origin orig source src start tail input von origen origem origine desde")
TO = _forms("to destination dest dst target end head nach ziel destino hasta")
NAMES = _forms(
    "name label id code title city cities town place location stop node vertex vertices site address "
    "addresses customer job product item station point index key"
)
COORDINATES = _forms("lat latitude lon lng long longitude x y easting northing coord coordinate")
# What else is commonly noted about a stop.
DETAILS = COORDINATES | _forms(
    "id no nr number index unnamed zip zipcode postcode postal demand earliest latest service population"
)
# These mark a time as that of a stop, and not of the way between two.
STOP_TIMES = _forms(
    "window tw service visit dwell processing open opening close closing ready due earliest latest deadline "
    "arrival departure"
)
# For each kind of metric, the words that name it, and then the units that suggest it.
_METRICS = {
    "cost": (_forms("cost weight"), frozenset[str]()),
    "duration": (_forms("duration time traveltime"), _forms("second sec minute min hour")),
    "distance": (_forms("distance dist length"), _forms("km kilometer kilometre mile meter metre")),
}
METRICS = frozenset(word for tiers in _METRICS.values() for tier in tiers for word in tier)
_UNITS = {
    word: unit
    for unit, forms in (
        ("s", "second sec"),
        ("min", "minute min"),
        ("h", "hour hr"),
        ("m", "meter metre"),
        ("km", "km kilometer kilometre"),
    )
    for word in _forms(forms)
}
MAX_CHOICES = 20  # that a message lists for an option
_SHOWN = 6  # headings, in a message that says what a table seems to be
_LONGEST_HEADING = 200  # characters; of a longer one, such as a path in JSON, the end says most
_WORD_START = re.compile(r"(?<=[a-z])(?=[A-Z])|(?i:(?:(?<=^from)|(?<=^to))(?=id$|node|stop|city|name|loc))")


@lru_cache(maxsize=1024)
def _split(heading: str) -> tuple[str, ...]:
    return tuple(re.findall(r"[^\W\d_]+|\d+", _WORD_START.sub(" ", heading).lower()))


def words(heading: Cell) -> frozenset[str]:
    """The words of a heading, in any of the forms from_id, FromID and "From id"."""
    return frozenset(_split(str(heading)[-_LONGEST_HEADING:]))


def is_from(heading: Cell) -> bool:
    return bool(words(heading) & FROM) and not words(heading) & TO


def is_to(heading: Cell) -> bool:
    return bool(words(heading) & TO) and not words(heading) & FROM


def is_end(heading: Cell) -> bool:
    return is_from(heading) or is_to(heading)


def is_only(heading: Cell, among: Set[str]) -> bool:
    """Whether the heading has words, and none but these."""
    return bool(words(heading)) and words(heading) <= among


def some_headings(headings: Sequence[Cell]) -> str:
    """The first few, for a message."""
    return ", ".join(quoted(heading) for heading in headings[:_SHOWN] if heading != "")


def counts_up(cells: Sequence[Cell]) -> bool:
    """Whether these are the numbers from 0 or from 1, in order."""
    return any(all(label_of(cell) == str(i) for i, cell in enumerate(cells, first)) for first in (0, 1))


def ranks_of(labels: list[str]) -> list[int] | None:
    """The labels as numbers from 0, if in some order they count from 0 or 1."""
    ordered = sorted(labels, key=lambda label: (len(label), label))
    return [int(label) - int(ordered[0]) for label in labels] if counts_up(ordered) else None


def unit_of(heading: Cell) -> str | None:
    """The unit that a heading ends in, as `Instance.unit` spells it."""
    *others, last = _split(str(heading)[-_LONGEST_HEADING:]) or ("",)
    if last in ("s", "m", "h") and others:  # "time (m)" is not in metres
        return None if last == "m" and words(heading) & _METRICS["duration"][0] else last
    return None if "per" in others else _UNITS.get(last)


def named_metrics(names: Sequence[str], metric: str) -> list[int]:
    """Which of the names `metric` means: by the whole name, else by its kind, else by some of its words."""
    if exact := [i for i, name in enumerate(names) if name.casefold() == metric.casefold()]:
        return exact
    asked = words(metric)
    tiers = _METRICS.get(metric.lower().removesuffix("s"), ())
    matches = [[i for i, name in enumerate(names) if words(name) & tier] for tier in tiers]
    matches.append([i for i, name in enumerate(names) if asked and asked <= words(name)])
    synonyms = next((tier for tier, _ in _METRICS.values() if metric.lower() in tier), frozenset[str]())
    matches.append([i for i, name in enumerate(names) if words(name) & synonyms])
    found = next(filter(None, matches), [])
    # Of "duration" and "duration in traffic", the plain one is meant.
    plain = [i for i in found if all(words(names[i]) <= words(names[j]) for j in found)]
    travel, total = ([i for i in found if word in words(names[i])] for word in ("travel", "total"))
    return plain or travel or total or found


def durations_beside(names: Sequence[str], costs: str) -> int | None:
    """Which name is that of the travel times that go with these costs, as "car time" does with "car km"."""
    times = [i for i, name in enumerate(names) if name != costs and not words(name) & STOP_TIMES]
    times = [times[i] for i in named_metrics([names[i] for i in times], "duration")]
    shared = [len(words(names[i]) & words(costs)) for i in times]
    if not times or shared.count(max(shared)) > 1 or named_metrics([costs], "duration"):
        return None
    return times[shared.index(max(shared))]


def choose_metric(
    names: Sequence[str], metric: str | None, kinds: Sequence[str], warnings: list[Text]
) -> int:
    """The index of the name that `metric` means, or without it of the first of these `kinds` to be there."""
    if metric is not None:
        chosen = named_metrics(names, metric)
    else:
        chosen = next(filter(None, (named_metrics(names, kind) for kind in kinds)), list(range(len(names))))
    listed = ", ".join(map(quoted, names[:MAX_CHOICES]))
    choices = Option("metric") + f" chooses among {listed}"
    if not chosen and metric is not None:
        raise InputError(f"there is no {quoted(metric)}; " + choices)
    if len(chosen) != 1:
        raise InputError(f"choose the costs among {listed} with " + Option("metric"))
    if metric is None and len(names) > 1:
        warnings.append(f"the costs are {quoted(names[chosen[0]])}; " + choices)
    return chosen[0]
