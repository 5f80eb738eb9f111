from memetsp.core.search import Search

class Numbering:
    def __init__(self, search: Search) -> None: ...
