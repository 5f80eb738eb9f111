from itertools import pairwise, permutations, product

import networkx as nx
import numpy as np
import pytest

from instances.soler_like import SIZES, TURN_PENALTIES, routing_problem, to_atsp
from instances.stream import RandomStream
from instances.town import build_town


def best_drive(town, tasks):
    """By brute force over the order of the tasks and the direction of each."""
    turns = nx.DiGraph()
    for a, b in product(range(len(town.tail)), repeat=2):
        if town.head[a] == town.tail[b]:
            penalty = TURN_PENALTIES[(town.heading[b] - town.heading[a]) % 4]
            turns.add_edge(a, b, weight=penalty + town.length[b])
    drive = {lane: nx.single_source_dijkstra_path_length(turns, lane) for task in tasks for lane in task}
    drives = (lanes for rest in permutations(tasks[1:]) for lanes in product(tasks[0], *rest))
    return min(sum(drive[a][b] for a, b in pairwise([*lanes, lanes[0]])) for lanes in drives)


@pytest.mark.parametrize("seed", range(12))
def test_the_best_tour_is_the_best_drive_plus_the_tolls(seed):
    town = build_town(RandomStream(seed), 5)
    lanes = RandomStream(seed).permutation(len(town.tail))
    edges = lanes[town.opposite[lanes] > lanes][: seed % 4]
    arcs = lanes[town.opposite[lanes] < 0][: 7 - 2 * len(edges)]
    costs, tolls = to_atsp(town, arcs, edges)
    tours = np.array([(0, *rest) for rest in permutations(range(1, len(costs)))])
    tasks = [(arc,) for arc in arcs] + [(edge, town.opposite[edge]) for edge in edges]
    assert costs[tours, np.roll(tours, -1, axis=1)].sum(axis=1).min() == best_drive(town, tasks) + tolls


def test_thirty_problems_span_the_library_and_require_both_arcs_and_edges():
    assert (len(set(SIZES)), min(SIZES), max(SIZES)) == (30, 64, 315)
    for n in SIZES:
        town, arcs, edges = routing_problem(n)
        assert len(arcs) > len(edges) > 0
        assert len({*arcs, *edges, *town.opposite[edges]}) == n
