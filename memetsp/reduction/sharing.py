"""Exact arithmetic is slow, so stops that have the same rules share its results."""

from collections.abc import Callable, Hashable, Iterable
from typing import Any, TypeVar

_CALLS_PER_LOOK = 500  # at the clock

_T = TypeVar("_T")


def each(
    function: Callable[[Any], _T],
    items: Iterable[Any],
    key: Callable[[Any], Hashable] | None = None,
    check_time: Callable[[], None] | None = None,
) -> list[_T]:
    """As `map`, but items that are equal, or have equal keys, share one result."""
    known: dict[Hashable, _T] = {}
    results = []
    for item in items:
        name = item if key is None else key(item)
        if name not in known:
            known[name] = function(item)
            if check_time and not len(known) % _CALLS_PER_LOOK:
                check_time()
        results.append(known[name])
    return results


def distinct(items: Iterable[_T]) -> list[_T]:
    """Each object once. Equal fractions may remain, since comparing them is what takes the time."""
    return list({id(item): item for item in items}.values())
