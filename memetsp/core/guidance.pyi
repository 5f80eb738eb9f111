from memetsp.core.neighbours import Neighbours
from memetsp.core.ascent import Ascent

def guided_lists(ascent: Ascent, width: int) -> Neighbours | None: ...
