from memetsp.core.local_search.or_opt import OrOpt
from memetsp.core.tour import Tour

class LinKernighan(OrOpt):
    def __init__(self, tour: Tour, deep: bool = True) -> None: ...
