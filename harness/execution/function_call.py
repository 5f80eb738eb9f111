"""The process in which the user's function runs once. Few imports keep it quick to start.

It appends a line of JSON to a file for each event: its kind, the CPU time so far, and a tour or a reason.
"""

import json
import operator
import os
import pickle
import sys
from pathlib import Path
from typing import Any

from harness.execution.lifetime import cpu_seconds
from harness.planning.function_import import described, load

BEGAN, REPORTED, RETURNED, FAILED = "began", "reported", "returned", "failed"


def _call(request: Path, events: Path) -> None:
    log = events.open("ab", buffering=0)

    def tell(kind: str, content: object = None) -> None:
        log.write(json.dumps([kind, cpu_seconds(), content]).encode() + b"\n")

    try:
        module, name, costs, keywords = pickle.loads(request.read_bytes())
        _, function = load(module, name)
        if "report" in keywords:
            keywords["report"] = lambda tour: tell(REPORTED, _rows(tour))
        tell(BEGAN)
        tell(RETURNED, _rows(function(costs, **keywords)))
    except BaseException as error:
        tell(FAILED, described(error))


def _rows(tour: Any) -> list[int] | str:
    """The tour in plain integers, or else what it is."""
    if tour is None:
        return "None"
    try:
        stops = iter(tour.tolist() if hasattr(tour, "tolist") else tour)
    except TypeError:
        return f"a value of the type {type(tour).__name__}"
    rows = list(stops)
    try:
        return list(map(operator.index, rows))
    except TypeError:
        return "values that are not integers"


if __name__ == "__main__":
    paths = list(map(Path, sys.argv[1:]))
    del sys.argv[1:]
    _call(*paths)
    os._exit(0)  # whatever threads or processes the function has left running
