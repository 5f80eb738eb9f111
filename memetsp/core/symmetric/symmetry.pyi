from memetsp.core.search import Search

MOST_VERTICES: int

def is_symmetric(search: Search) -> bool: ...
