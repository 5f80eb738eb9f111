from memetsp.core.symmetric.population import SymmetricPopulation

class SymmetricEax:
    def __init__(self, population: SymmetricPopulation) -> None: ...
