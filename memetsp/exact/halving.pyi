from memetsp.exact.arcs import Floats, Indices, Sets
from memetsp.exact.rows import Row

def odd_coefficients(
    tails: Indices, heads: Indices, position: Indices, values: Floats, sets: Sets, cuts: list[Row]
) -> tuple[Floats, Indices, Indices, Indices]: ...
def zero_half_cut(
    tails: Indices,
    heads: Indices,
    columns: Indices,
    degrees: Sets,
    sets: Sets,
    cuts: list[Row],
    is_symmetric: bool,
) -> Row | None: ...
