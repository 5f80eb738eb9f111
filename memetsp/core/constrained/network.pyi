from memetsp.core.constrained.graph import Graph
from memetsp.core.constrained.problem import Flags
from memetsp.core.constrained.tightening import Domains

class Network:
    n: int
    arcs: Flags
    graph: Graph
    density: float
    is_timed: bool
    has_penalties: bool
    has_optional: bool
    is_paired: bool
    has_late_costs: bool
    offset: int
    time_allowed: int
    usual_cost: float
    usual_time: float
    def __init__(self, domains: Domains, row_prices: list[int], column_prices: list[int]) -> None: ...
