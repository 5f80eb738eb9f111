from memetsp.core.search import Search

class Tickets:
    def __init__(self, search: Search, start: int, end: int) -> None: ...
