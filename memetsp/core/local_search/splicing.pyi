from collections.abc import Iterable

from memetsp.core.search import Search

def splice(search: Search, dropped: Iterable[tuple[int, int]], added: Iterable[tuple[int, int]]) -> bool: ...
