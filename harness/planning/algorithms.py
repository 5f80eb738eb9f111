"""The algorithms that a plan can name."""

import dataclasses
import hashlib
import json
from collections.abc import Collection, Iterable
from contextlib import suppress
from functools import cache
from importlib import metadata
from pathlib import Path
from typing import Any

import memetsp
from memetsp import InputError
from memetsp.algorithms import KINDS

_TUNED = {"MAX_CANDIDATES": 6, "MOVE_TYPE": 3, "PATCHING_C": 3, "PATCHING_A": 2}
# For round trips without rules, the likeliest winner first. INITIAL_PERIOD shortens the ascent, which
# otherwise takes most of LKH's time, and ASCENT_CANDIDATES thins the graph on which it runs.
LKH_PLAIN_SETTINGS: dict[str, dict[str, Any]] = {
    "lkh-tuned-sparse": _TUNED | {"INITIAL_PERIOD": 10, "ASCENT_CANDIDATES": 10},
    "lkh-tuned-short": _TUNED | {"INITIAL_PERIOD": 10},
    "lkh-default-short": {"INITIAL_PERIOD": 30},
    "lkh-tuned": _TUNED,
    "lkh-default": {},
}
# For rules, as its author runs it: short runs until the time is up, whose tours SPECIAL recombines.
# The short ascent and ten candidates, twice its default, give better tours within seconds.
_LKH_SPECIAL = {
    "SPECIAL": None,
    "MAX_TRIALS": 10_000,
    "RUNS": 10**6,
    "INITIAL_PERIOD": 10,
    "MAX_CANDIDATES": 10,
}
LKH_SETTINGS = LKH_PLAIN_SETTINGS | {"lkh-special": _LKH_SPECIAL}
# `seeded_by` keeps these runs apart from stored ones that were copies of each other.
_OR_TOOLS = {
    "first_solution": "PATH_CHEAPEST_ARC",
    "metaheuristic": "GUIDED_LOCAL_SEARCH",
    "seeded_by": "noisy first tour",
}

# Folders of the package memetsp whose changes leave our version as it is.
_OUTSIDE_A_SOLVE = ("cli/", "formats/", "roads/")
_RIVAL_PACKAGES = {"lkh": "elkai", "lkh3": "elkai", "ortools": "ortools", "pyvrp": "pyvrp"}
# By name: the kind of algorithm, and the parameters that the name fixes.
_PRESETS: dict[str, tuple[str, dict[str, Any]]] = {
    "ma": ("ma", {"population": 300, "restart": "schnabel"}),
    "ma-sc100": ("ma", {"population": 100, "restart": "schnabel"}),
    "ma-cl300": ("ma", {"population": 300, "restart": "classic"}),
    "ma-cl100": ("ma", {"population": 100, "restart": "classic"}),
    "ma-plus": (
        "ma",
        {
            "crossover": "adaptive",
            "improver": "or-opt",
            "replacement": "parent",
            "population": 100,
            "mutation": 0,
        },
    ),
    "eax": ("eax", {}),
    "auto": ("auto", {}),
    **{name: ("lkh", setting) for name, setting in LKH_PLAIN_SETTINGS.items()},
    "lkh-special": ("lkh3", _LKH_SPECIAL),
    "pyvrp": ("pyvrp", {}),
    "ortools": ("ortools", _OR_TOOLS),
}
_ALIASES = {
    "ma-sc300": ("ma",),
    "paper": ("ma", "ma-sc100", "ma-cl300", "ma-cl100", "eax"),
    "lkh": tuple(LKH_SETTINGS),
}
NAMES = (*_PRESETS, *_ALIASES)
RIVALS = tuple(name for name, (kind, _) in _PRESETS.items() if kind in _RIVAL_PACKAGES)


@dataclasses.dataclass(frozen=True)
class Algorithm:
    """A solver with every parameter spelled out, so that a changed default makes another series of runs."""

    name: str
    kind: str  # ma, eax, auto, lkh, lkh3, ortools or pyvrp; or function or program, which are the user's
    parameters: dict[str, Any]
    version: str

    @property
    def is_rival(self) -> bool:
        """Whether this is another project's solver."""
        return self.kind in _RIVAL_PACKAGES

    def parameter_object(self) -> Any:
        """What `memetsp.solve` takes as its algorithm."""
        return KINDS[self.kind](**self.parameters)


def resolve(names: Iterable[str], external: Iterable[Algorithm] = ()) -> list[Algorithm]:
    """The algorithms behind names such as `ma`, `lkh` and `ma:population=50:mutation=0`, each once."""
    defined = {solver.name.lower(): solver for solver in external}
    spelled = (member for name in names for member in _ALIASES.get(name.lower(), (name.lower(),)))
    return [defined.get(name) or algorithm_named(name, defined) for name in dict.fromkeys(spelled)]


def algorithm_named(name: str, external: Collection[str] = ()) -> Algorithm:
    """One algorithm, with any changes to its parameters."""
    preset, *changes = name.split(":")
    if preset in _ALIASES and changes:
        raise InputError(f"{name}: parameters go with one algorithm, such as ma:population=50")
    if preset in external:
        raise InputError(f"{name}: the parameters of {preset} are fixed")
    if preset not in _PRESETS:
        names = ", ".join([*NAMES, *external])
        raise InputError(f"unknown algorithm {preset!r}; choose from {names}, or give --solver or --program")
    kind, parameters = _PRESETS[preset]
    if kind in _RIVAL_PACKAGES:
        if changes:
            raise InputError(f"{name}: the parameters of {preset} are fixed")
        return Algorithm(name, kind, parameters, installed_version(kind))

    parameter_class = KINDS[kind]
    known = [field.name for field in dataclasses.fields(parameter_class)]
    parameters = dict(parameters)
    for change in changes:
        key, equals, value = change.partition("=")
        if key not in known or not equals:
            raise InputError(f"{name}: expected NAME=VALUE with a name from {', '.join(known)}")
        parameters[key] = value
        with suppress(ValueError):
            parameters[key] = json.loads(value)
    return Algorithm(name, kind, dataclasses.asdict(parameter_class(**parameters)), installed_version(kind))


def preset_parameters(name: str) -> dict[str, Any]:
    """What a built-in name fixes, or nothing for any other name."""
    return _PRESETS[name][1] if name in _PRESETS else {}


@cache
def installed_version(kind: str) -> str:
    """The version of the code that runs `kind` here. Ours ends in a digest of the search's sources."""
    if package := _RIVAL_PACKAGES.get(kind):
        try:
            return f"{package} {metadata.version(package)}"
        except metadata.PackageNotFoundError:
            raise InputError(
                f'{kind} needs the package {package}: pip install {package}, or ".[peers]" in a checkout'
            ) from None
    return f"memetsp {memetsp.__version__}+{source_digest(Path(memetsp.__file__).parent)}"


def source_digest(package: Path) -> str:
    """A digest of every source in the package that can change a solve, at any depth."""
    digest = hashlib.sha256()
    for name in sorted(path.relative_to(package).as_posix() for path in package.rglob("*")):
        if name.endswith((".py", ".pyx", ".pxd", ".h")) and not name.startswith(_OUTSIDE_A_SOLVE):
            digest.update(name.encode() + b"\0" + (package / name).read_bytes().replace(b"\r\n", b"\n"))
    return digest.hexdigest()[:7]
