from memetsp.core.population import Population
from memetsp.core.tour import Tour

class Recombination:
    child: Tour
    def __init__(self, population: Population, node_cap: int) -> None: ...
    def cross(self, a: int, b: int) -> bool: ...
