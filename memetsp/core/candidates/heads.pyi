import numpy as np
from numpy.typing import NDArray

from memetsp.core.search import Search

def cheapest_heads(search: Search, width: int) -> NDArray[np.int32] | None: ...
