from collections.abc import Sequence

from memetsp.core.symmetric.graph import Graph

class LinKernighan:
    def __init__(self, graph: Graph) -> None: ...
    def improved(self, order: Sequence[int]) -> list[int]: ...
