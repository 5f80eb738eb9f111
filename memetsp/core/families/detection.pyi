from collections.abc import Sequence

from memetsp.core.search import Search

def find_changeovers(search: Search, tour: Sequence[int], most: int) -> list[int]: ...
