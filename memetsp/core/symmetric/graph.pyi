from memetsp.core.symmetric.ascent import OneTreeAscent

class Graph:
    n: int
    width: int
    def __init__(self, ascent: OneTreeAscent, variety: float = 0) -> None: ...
    def of(self, vertex: int) -> list[int]: ...
