from memetsp.core.numbering import Numbering
from memetsp.core.search import Search

class OneTreeAscent:
    steps: int
    def __init__(self, search: Search, numbering: Numbering | None, width: int) -> None: ...
    def climb(self, steps: int) -> bool: ...
