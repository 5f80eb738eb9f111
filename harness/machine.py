"""Describes the machine that a run took place on, and measures its speed."""

import os
import platform
import re
import time
from functools import cache
from pathlib import Path

import numpy as np


@cache
def describe_machine() -> str:
    """One line, the same in every process on this machine."""
    system = f"{platform.system()} {platform.machine()}"
    return f"{_processor()}, {os.cpu_count()} cores, {system}, Python {platform.python_version()}"


@cache
def clock_ghz() -> float | None:
    """The processor's clock rate, if the system tells it."""
    if nominal := re.search(r"([\d.]+)\s*GHz", _processor()):
        return float(nominal[1])
    megahertz = _cpu_info("cpu MHz")
    return float(megahertz) / 1000 if megahertz else None


@cache
def calibration_score() -> float:
    """Millions of arcs priced in a CPU second by a fixed kernel, which takes about 20 ms.

    Stored scores are compared with new ones, so the kernel must never change.
    """
    n, tours, lap_count = 307, 300, 40
    costs = np.arange(n * n, dtype=np.int64) % 1009
    stops = np.outer(np.arange(1, tours + 1), np.arange(n)) % n  # n is prime, so each row is a tour
    arcs = (stops * n + np.roll(stops, -1, axis=1)).ravel()
    legs = np.empty_like(costs, shape=arcs.shape)
    laps = []
    for _ in range(lap_count):
        began = time.perf_counter()  # the quickest of many short laps was not interrupted
        np.take(costs, arcs, out=legs, mode="wrap").sum()
        laps.append(time.perf_counter() - began)
    return round(len(arcs) / min(laps) / 1e6, 1)


def _processor() -> str:
    return _cpu_info("model name") or platform.processor() or "unknown processor"


def _cpu_info(key: str) -> str | None:
    try:
        found = re.search(rf"^{key}\s*:\s*(.+)$", Path("/proc/cpuinfo").read_text(), re.MULTILINE)
    except OSError:
        return None
    return found[1].strip() if found else None
