"""Best known costs. Each is tied to its instance by a checksum, and never applied to another instance."""

import csv
import hashlib
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any, cast

import numpy as np
from numpy.typing import NDArray

from instances.rules import further_rules, has_rules, windows_of
from memetsp import Instance
from memetsp.result import Objective

FOLDER = Path(__file__).with_name("catalogues")
DECIMAL_PLACES = 2  # of costs that are not whole numbers, as the sources publish them
TUNING_PARTS = ("tuned-on", "held-back")  # the instances that the solver was tuned on, and the others


@dataclass(frozen=True)
class CatalogueRow:
    """What is known of one instance."""

    name: str
    n: int
    best_known: float
    lower_bound: float
    checksum: str
    minimize: Objective = "cost"
    family: str | None = None  # of instances whose results are also reported together
    is_held_back: bool = False  # from tuning

    @property
    def proved(self) -> bool:
        return self.best_known == self.lower_bound


def checksum(costs: NDArray[Any]) -> str:
    """128 bits of the SHA-256 of the costs off the diagonal, whatever file form or dtype they came in."""
    digest = hashlib.sha256()
    for index in range(len(costs)):
        row = np.ma.filled(costs[index].astype("<f8"), np.inf)
        row[index] = 0
        digest.update(row.tobytes())
    return digest.hexdigest()[:32]


def checksum_with_rules(instance: Instance) -> str:
    """`checksum`, over the rules too if there are any. Arcs that a path or a precedence bars do not count."""
    if not has_rules(instance):
        return checksum(instance.costs)
    n = instance.n
    before = np.zeros((n, n), dtype=bool)
    before[tuple(np.array(instance.precedences, dtype=int).reshape(-1, 2).T)] = True
    if instance.is_path:
        before[0, 1:] = before[:-1, -1] = True
    windows = [np.array(own, dtype=float).ravel().tolist() for own in windows_of(instance)]
    parts = [
        checksum(np.ma.masked_array(instance.costs, before.T)),
        np.packbits(before).tobytes().hex(),
        instance.is_path,
        instance.windows is not None and windows,
        instance.service is not None and np.array(instance.service, dtype=float).tolist(),
        instance.durations is not None and checksum(instance.durations),
        *((name, np.array(value, dtype=float).tolist()) for name, value in further_rules(instance).items()),
    ]
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:32]


def read_rows(path: Path) -> list[dict[str, str]]:
    """The rows of a catalogue, without the `#` lines that give its credit."""
    lines = path.read_text(encoding="utf-8").splitlines()
    return list(csv.DictReader(line for line in lines if not line.startswith("#")))


def read_catalogue(suite: str) -> dict[str, CatalogueRow]:
    """A suite's catalogue, by name."""
    return {
        row["name"]: CatalogueRow(
            row["name"],
            int(row["n"]),
            _number(row["best_known"]),
            _number(row["lower_bound"]),
            row["checksum"],
            cast(Objective, row.get("minimize") or "cost"),
            row.get("family") or None,
            row.get("held_back") == "yes",
        )
        for row in read_rows(FOLDER / f"{suite}.csv")
    }


def family_of(suite: str, name: str) -> str | None:
    """The family that the catalogue puts an instance in, such as "crane and stilt"."""
    known = _rows_for_reports(suite).get(name)
    return known.family if known else None


def tuning_part(suite: str, name: str) -> str | None:
    """One of `TUNING_PARTS`, or None for an instance that no catalogue has."""
    known = _rows_for_reports(suite).get(name)
    return TUNING_PARTS[known.is_held_back] if known else None


def is_settled_by_assignment(suite: str, name: str) -> bool:
    """Whether it is one of TSPLIB's four rbg instances, whose optimum equals the assignment bound."""
    return family_of(suite, name) == "rbg"


@cache
def _rows_for_reports(suite: str) -> dict[str, CatalogueRow]:
    suite = "tsplib" if suite == "rbg" else suite
    catalogued = {path.stem for path in FOLDER.glob("*.csv")} - {"soler"}  # that is the paper's table
    return read_catalogue(suite) if suite in catalogued else {}


def _number(text: str) -> float:
    return float(text) if "." in text else int(text)
