from numpy.typing import ArrayLike

from memetsp.core.neighbours import Neighbours
from memetsp.core.search import Search

def lists_by_price(search: Search, width: int, prices: ArrayLike) -> Neighbours | None: ...
