from memetsp.core.ascent import Ascent
from memetsp.core.neighbours import Neighbours

def guided_lists(ascent: Ascent, width: int) -> Neighbours | None: ...
