from memetsp.core.tour import Tour
from memetsp.core.population import Population

class Recombination:
    child: Tour
    def __init__(self, population: Population, node_cap: int) -> None: ...
    def cross(self, a: int, b: int) -> bool: ...
