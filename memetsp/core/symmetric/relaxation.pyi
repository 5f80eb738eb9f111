from memetsp.core.genetic.population import Population
from memetsp.core.neighbours import Neighbours
from memetsp.core.search import Search
from memetsp.core.symmetric.graph import Graph
from memetsp.core.work_queue import WorkQueue

def relax(lists: Neighbours) -> Search: ...

class RelaxedInitialiser:
    def __init__(self, population: Population, graph: Graph) -> None: ...
    def build(self, queue: WorkQueue) -> None: ...
