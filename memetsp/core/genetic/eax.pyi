from memetsp.core.genetic.exchanges import ExchangeTables
from memetsp.core.genetic.population import Population

class Eax:
    def __init__(
        self,
        population: Population,
        width: int,
        undirected: bool = False,
        tables: ExchangeTables | None = None,
    ) -> None: ...
    def children(self, a: int, b: int) -> list[tuple[dict[int, int], int]]: ...
