import numpy as np
import pytest

from memetsp import InputError, Instance, solve

COSTS = np.random.default_rng(0).integers(1, 100, (5, 5))
LABELLED = Instance(COSTS, list("ABCDE"))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"fixed_arcs": [("A", "B"), ("A", "C")]}, "'A' to stop 'C' contradicts .* 'A' to stop 'B'"),
        ({"fixed_arcs": [("A", "C"), ("B", "C")]}, "'B' to stop 'C' contradicts .* 'A' to stop 'C'"),
        ({"fixed_arcs": [("B", "B")]}, "'B' cannot come right after itself"),
        ({"fixed_arcs": [(1, 2), (2, 1)]}, "loop through stop 'C', stop 'B', which leaves out"),
        ({"fixed_arcs": [(v, (v + 1) % 5) for v in range(5)], "closed": False}, "loop .* on an open path"),
        ({"fixed_arcs": [(1, 0)], "closed": False, "start": 0}, "contradicts the start at stop 'A'"),
        ({"fixed_arcs": [(4, 0)], "closed": False, "end": 4}, "contradicts the end at stop 'E'"),
        ({"fixed_arcs": [(0, 4)], "closed": False, "start": 0, "end": 4}, "from the start to the end"),
        ({"fixed_arcs": (0, 1)}, "each of fixed_arcs must be a list or tuple"),
        ({"fixed_arcs": [(0, 1, 2)]}, "must be a pair"),
        ({"start": 5}, "start: there is no row 5"),
        ({"start": -1}, "start: there is no row -1"),
        ({"start": "Z"}, "no stop has that label"),
        ({"start": [0]}, "not a row number"),
        ({"end": 2}, "closed=False"),
        ({"closed": False, "start": 1, "end": "B"}, "same stop"),
        ({"closed": "no"}, "True or False"),
        ({"initial_tour": [0, 1, 2, 3]}, "leaves out stop 'E'"),
        ({"initial_tour": [0, 1, 1, 3, 4]}, "visits stop 'B' twice"),
        ({"initial_tour": range(5), "fixed_arcs": [(2, 1)]}, "does not keep the fixed arc from stop 'C'"),
        ({"initial_tour": range(5), "closed": False, "start": 3}, "does not keep the start at stop 'D'"),
    ],
)
def test_constraints_that_cannot_hold_are_named(options, message):
    with pytest.raises(InputError, match=message):
        solve(LABELLED, **options)


def test_labels_and_row_numbers_name_the_same_stops():
    by_label = solve(LABELLED, closed=False, start="C", end="A", fixed_arcs=[("E", "B")])
    by_row = solve(COSTS, closed=False, start=np.int8(2), end=0, fixed_arcs=np.array([[4, 1]]))
    assert by_label.tour == by_row.tour
    assert by_label.labels == ["ABCDE"[stop] for stop in by_row.tour]
    assert by_row.labels is None


def test_an_instances_fixed_arcs_hold_beside_the_callers():
    instance = Instance(COSTS, fixed_arcs=[(0, 3), (3, 1)])
    assert solve(instance).tour[:3] == [0, 3, 1]
    assert solve(instance, fixed_arcs={1: 4, 0: 3}.items()).tour == [0, 3, 1, 4, 2]


def test_a_closed_starting_tour_may_begin_anywhere_and_repeat_its_first_stop():
    best = solve(COSTS).tour
    assert solve(COSTS, initial_tour=best[2:] + best[:3], max_iterations=0).tour == best
