"""From a suite's name to its instances."""

import os
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from instances.catalogue import TUNING_PARTS, tuning_part
from instances.collected import COLLECTED, CONSTRAINED, FIELD, GROUPS, PRICED, collected_suite, tsplib_suite
from instances.entry import Suite, matches
from instances.generated import SOLER_LIKE_SEEDS, SOLER_LIKE_SIZES, soler_like_suite, synthetic_suite
from instances.own_files import folder_suite
from instances.road_samples import ROAD_SAMPLES, road_samples_suite
from instances.soler import HOW_TO_ADD, soler_suite
from instances.weeks import weeks_suite
from memetsp import InputError

Place = str | os.PathLike[str]

_NEED_DATA = {*COLLECTED, *GROUPS, *ROAD_SAMPLES} - {"tsplib"}
_STAND_IN = (
    "No Soler files were found, so this is the suite soler-like: generated instances of the same kind,"
    " whose results cannot be compared with the published ones."
)


def suite_names() -> list[str]:
    """The built-in suites."""
    plain = ["soler", *SOLER_LIKE_SEEDS, "tsplib", "rbg", *FIELD, "field", "tsp", "synthetic"]
    return [*plain, *ROAD_SAMPLES, *CONSTRAINED, "constrained", "pdtsp", "weeks", *PRICED]


def load_suite(
    name_or_folder: Place,
    data: Place | None = None,
    *,
    names: Sequence[str] | None = None,
    sizes: Sequence[int] | None = None,
    download: bool = True,
) -> Suite:
    """A built-in suite, or the user's folder, archive or file. It has at least one entry.

    `data` is a folder or an archive in which to look for a built-in suite's files, `names` picks instances,
    and `sizes` are those of `synthetic`. With no Soler files, "soler" gives the suite soler-like.
    The one name "tuned-on" or "held-back" picks that part of the suite.
    """
    name = os.fspath(name_or_folder)
    if names and len(names) == 1 and (part := names[0].lower()) in TUNING_PARTS:
        return _part_of(load_suite(name, data, sizes=sizes, download=download), part)
    if data is None and name in _NEED_DATA and os.path.exists(name):
        name = os.path.join(os.curdir, name)  # the user's own folder, such as "tsp"
    if sizes and name.lower() != "synthetic":
        raise InputError(f"only the suite synthetic takes sizes, and {name} has instances of its own")
    if name.lower() == "soler" and names and any(asked.lower() in SOLER_LIKE_SIZES for asked in names):
        return replace(soler_like_suite(names), notes=(_STAND_IN.replace("found", "asked for"), HOW_TO_ADD))
    suite = _look_for(name, data, names, sizes, download)
    if suite.name == "soler" and not names and not suite.entries and suite.notes == (HOW_TO_ADD,):
        return replace(soler_like_suite(None), notes=(_STAND_IN, HOW_TO_ADD))
    if not suite.entries:
        raise InputError("\n".join([f"found no instance of {name}", *suite.notes]))
    return suite


def survey(data: Place | None = None) -> list[Suite]:
    """Every built-in suite with what is present of it, which may be nothing. Downloads nothing."""
    return [_look_for(name, data, None, None, download=False) for name in suite_names()]


def picks(asked: str, suite: str, name: str) -> bool:
    """Whether a word of `--instances` means this instance: by its name, or as one of `TUNING_PARTS`."""
    parts = {tuning_part(own, name) for own in GROUPS.get(suite, (suite,))}
    return matches(name, asked) or asked.lower() in parts


def _part_of(suite: Suite, part: str) -> Suite:
    entries = tuple(entry for entry in suite.entries if picks(part, entry.suite, entry.name))
    if not entries:
        raise InputError(f"found no {part} instance of {suite.name}")
    return replace(
        suite, entries=entries, missing=tuple(n for n in suite.missing if picks(part, suite.name, n))
    )


def _look_for(
    name: str, data: Place | None, names: Sequence[str] | None, sizes: Sequence[int] | None, download: bool
) -> Suite:
    place = None if data is None else Path(data).expanduser()
    if place is not None and not os.path.exists(place):
        raise InputError(f"--data {place}: no such folder or file")
    match suite := name.lower():
        case "soler":
            return soler_suite(place, names)
        case _ if suite in SOLER_LIKE_SEEDS:
            return soler_like_suite(names, suite)
        case "weeks":
            return weeks_suite(names)
        case "synthetic":
            return synthetic_suite(names, sizes)
        case "tsplib" | "rbg" | "gbg":
            return tsplib_suite(suite.replace("gbg", "rbg"), place, names, download)
        case _ if suite in (*COLLECTED, *GROUPS):
            return collected_suite(suite, place, names)
        case _ if suite in ROAD_SAMPLES:
            return road_samples_suite(suite, place, names)
    own = os.path.expanduser(name)
    if not os.path.exists(own):
        raise InputError(f"{name!r} is no file, folder or suite; the suites are {', '.join(suite_names())}")
    return folder_suite(Path(own), names)
