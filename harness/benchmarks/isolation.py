"""Measurements in processes of their own, so that they share no libraries, memory or signals."""

import multiprocessing
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from typing import Any, TypeVar

import numpy as np

import memetsp
from harness.errors import HarnessError

Item = TypeVar("Item")
Answer = TypeVar("Answer")


def in_new_process(function: Callable[..., Answer], *arguments: Any) -> Answer:
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        try:
            return pool.submit(function, *arguments).result()
        except BrokenProcessPool:
            raise HarnessError("the measuring process died; it may have run out of memory") from None


def side_by_side(function: Callable[[Item], Answer], items: Iterable[Item], workers: int) -> Iterator[Answer]:
    """The answers in order, from so many threads. Items that have not begun are dropped on an error."""
    with ThreadPoolExecutor(workers) as pool:
        yield from pool.map(function, items)


def solve(costs: Any, **options: Any) -> memetsp.Result:
    """`memetsp.solve`, but Ctrl-C ends the benchmark and not just this solve."""
    result = memetsp.solve(costs, **options)
    if result.stop_reason == "interrupted":
        raise KeyboardInterrupt
    return result


def warm_up() -> None:
    """Keeps imports and first calls out of the first measurement."""
    costs = np.random.default_rng(0).integers(1, 100, (40, 40))
    solve(costs + 10 * np.minimum(costs, costs.T))
