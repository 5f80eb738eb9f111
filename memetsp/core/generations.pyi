from memetsp.core.assembly import Assembly
from memetsp.core.population import Population
from memetsp.core.tickets import Tickets

class Generations:
    record: int
    stale: int
    improved: int
    def __init__(
        self, population: Population, children: int, keep_diverse: bool, undirected: bool
    ) -> None: ...
    def pair_off(self) -> Tickets: ...
    def cross(self, assembly: Assembly, tickets: Tickets) -> None: ...
    def replace(self) -> None: ...
