import numpy as np

from memetsp.exact import pool
from memetsp.exact.pool import CutPool
from memetsp.exact.rows import subtour_row
from tests.exact.cases import relaxation_of


def three_loops():
    """An LP whose solution is the loops 0-1, 2-3 and 4-5, and the subtour rows of these and of 1-2."""
    loop = np.arange(6) // 2
    relaxation = relaxation_of((loop[:, None] != loop).astype(np.int64))
    relaxation.solve(99)
    sets = [np.isin(range(6), pair).view(np.uint8) for pair in [(0, 1), (2, 3), (4, 5), (1, 2)]]
    return relaxation, [subtour_row(relaxation.arcs.tails, relaxation.arcs.heads, s) for s in sets]


def test_only_the_cuts_that_the_solution_breaks_return():
    (relaxation, rows), cuts = three_loops(), CutPool()
    cuts.add(rows)
    assert cuts.violated(relaxation) == rows[:3]


def test_a_full_pool_forgets_the_cut_that_has_been_idle_longest(monkeypatch):
    monkeypatch.setattr(pool, "MOST_CUTS", 2)
    (relaxation, rows), cuts = three_loops(), CutPool()
    cuts.add([rows[0], rows[1], rows[0], rows[2]])
    assert cuts.violated(relaxation) == [rows[0], rows[2]]
