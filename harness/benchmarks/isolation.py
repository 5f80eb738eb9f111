"""Measurements in processes of their own, so that they share no libraries, memory or signals."""

import multiprocessing
import re
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar

from harness.errors import HarnessError

Item = TypeVar("Item")
Returned = TypeVar("Returned")


def in_new_process(function: Callable[..., Returned], *arguments: Any) -> Returned:
    """What the function returns when a fresh interpreter calls it."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        try:
            return pool.submit(function, *arguments).result()
        except BrokenProcessPool:
            raise HarnessError("the measuring process died; it may have run out of memory") from None


def forget_peak() -> None:
    """From now on `peak_bytes` counts anew."""
    with suppress(OSError):
        Path("/proc/self/clear_refs").write_text("5")


def peak_bytes() -> int | None:
    """The most memory that this process has had resident."""
    return resident_bytes("VmHWM")


def resident_bytes(field: str = "VmRSS") -> int | None:
    """Only Linux tells this for the process alone, without what it inherited."""
    try:
        found = re.search(rf"{field}:\s*(\d+) kB", Path("/proc/self/status").read_text())
    except OSError:
        return None
    return 1024 * int(found[1]) if found else None


def side_by_side(
    function: Callable[[Item], Returned], items: Iterable[Item], workers: int
) -> Iterator[Returned]:
    """What it returns for each item, in order, from so many threads. An error drops the rest."""
    with ThreadPoolExecutor(workers) as pool:
        yield from pool.map(function, items)
