import networkx as nx
import pytest

from instances.stream import RandomStream
from instances.town import build_town, shortest_paths


@pytest.mark.parametrize("side", range(2, 12))
def test_distances_equal_those_of_networkx_and_reach_everywhere(side):
    town = build_town(RandomStream(side), side)
    graph = nx.DiGraph()
    graph.add_weighted_edges_from(zip(town.tail, town.head, town.length, strict=True))
    sources = RandomStream(1).permutation(town.crossings)
    rows = shortest_paths(town.crossings, town.tail, town.head, town.length, sources)
    for source, row in zip(sources, rows, strict=True):
        assert dict(enumerate(row)) == nx.single_source_dijkstra_path_length(graph, source)


def test_a_lane_has_an_opposite_exactly_when_its_block_is_two_way():
    town = build_town(RandomStream(0), 9)
    lanes = {ends: lane for lane, ends in enumerate(zip(town.tail, town.head, strict=True))}
    assert town.opposite.tolist() == [lanes.get((head, tail), -1) for tail, head in lanes]
    assert 0.1 < (town.opposite < 0).mean() < 0.9
