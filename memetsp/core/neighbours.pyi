from memetsp.core.entry_prices import EntryPrices
from memetsp.core.search import Search

class Neighbours:
    n: int
    width: int
    @staticmethod
    def by_cost(search: Search, width: int) -> Neighbours | None: ...
    @staticmethod
    def by_reduced_cost(prices: EntryPrices, width: int) -> Neighbours | None: ...
    def of(self, vertex: int) -> list[int]: ...
