"""Best known costs. Each is tied to its matrix by a checksum, and never applied to another matrix."""

import csv
import hashlib
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

FOLDER = Path(__file__).with_name("catalogues")


@dataclass(frozen=True)
class Known:
    """What is known of one matrix."""

    name: str
    n: int
    best_known: int
    lower_bound: int
    checksum: str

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


def read_rows(path: Path) -> list[dict[str, str]]:
    """The rows of a catalogue, without the `#` lines that give its credit."""
    lines = path.read_text(encoding="utf-8").splitlines()
    return list(csv.DictReader(line for line in lines if not line.startswith("#")))


def read_catalogue(suite: str) -> dict[str, Known]:
    """A suite's catalogue, by name."""
    return {
        row["name"]: Known(
            row["name"], int(row["n"]), int(row["best_known"]), int(row["lower_bound"]), row["checksum"]
        )
        for row in read_rows(FOLDER / f"{suite}.csv")
    }
