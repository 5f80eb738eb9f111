import os

import numpy as np
import pytest

from memetsp import InputError, InputWarning
from memetsp.roads import Travel
from tests.roads.loopback import measure, metres, town, true_matrix


def position(places, row):
    return tuple(places.coordinates[row].tolist())


@pytest.mark.parametrize(("n", "limit"), [(1, 100), (2, 100), (51, 100), (120, 100), (37, 25), (5, 3)])
def test_blocks_within_any_limit_make_up_the_servers_matrix(osrm, n, limit):
    osrm.max_table, places, reports = limit, town(n), []
    instance = measure(places, Travel(osrm.url), lambda *report: reports.append(report))
    assert (instance.costs == true_matrix(places)).all()
    assert (instance.unit, instance.time_unit) == ("s", "s")
    assert reports == sorted(reports) and reports[0] == (0, n * n)
    assert osrm.pairs == n * n + 4  # each pair once, and the probe


def test_a_url_that_a_proxy_finds_too_long_is_shortened(osrm):
    osrm.fault = lambda _, handler: len(handler.path) > 400 and handler.send(414, "<html>Too long</html>")
    assert (measure(town(30), Travel(osrm.url)).costs == true_matrix(town(30))).all()


def test_a_server_that_takes_no_size_is_given_up(osrm):
    osrm.max_table = 1
    with pytest.raises(InputError, match="TooBig"):
        measure(town(30), Travel(osrm.url))


def test_distances_come_with_times_and_rules_in_seconds(osrm):
    places = town(3, windows=[[(540, None)], [(None, 600.5)], [(550, 560)]], service=[0, 0.1, 5])
    instance = measure(places, Travel(osrm.url, metric="distance"))
    assert (instance.costs == true_matrix(places, metres)).all() and instance.unit == "m"
    assert (instance.durations == true_matrix(places)).all()
    assert instance.windows == [(32400, None), (None, 36030), (33000, 33600)]
    assert instance.service == [0, 6, 300]


def test_the_url_of_a_request_needs_no_probe_and_keeps_its_profile(osrm):
    measure(town(3), Travel(f"{osrm.url}/maps/table/v1/truck/1,2;3,4?sources=0&exclude=toll"))
    (request,) = osrm.requests
    assert request.path.startswith("/maps/table/v1/truck/24.") and request.path.endswith("?exclude=toll")


@pytest.mark.parametrize(("profile", "name"), [("bicycle", "bike"), ("truck", "truck")])
def test_osrm_is_asked_for_the_profile_with_a_warning_that_it_may_not_have_it(osrm, profile, name):
    with pytest.warns(InputWarning, match=f"prepared for.*{profile}"):
        measure(town(3), Travel(osrm.url, profile))
    assert f"/v1/{name}/" in osrm.requests[-1].path


def test_the_smaller_part_is_the_one_that_is_cut_off_even_with_the_first_stop(osrm):
    places = town(6)
    osrm.islands = {position(places, 0), position(places, 4)}
    with pytest.warns(InputWarning, match=r"cut off.*: 'Stop 0', 'Stop 4'$"):
        costs = np.ma.filled(measure(places, Travel(osrm.url)).costs.astype(float), np.inf)
    assert np.isinf(costs).sum() == 2 * 2 * 4


def test_stops_far_from_a_road_are_named_farthest_first(osrm):
    places = town(60)
    osrm.moved = {position(places, 1): 30, position(places, 2): 450, position(places, 57): 12_000}
    with pytest.warns(InputWarning, match=r": 'Stop 57' \(12.0 km\), 'Stop 2' \(450 m\)$"):
        measure(places, Travel(osrm.url))


def test_stops_for_which_whole_blocks_are_refused_are_found_in_few_requests(osrm):
    places = town(120)
    osrm.off_map = {position(places, 0), position(places, 77)}
    with pytest.raises(InputError, match=r"NoSegment.*: 'Stop 0', 'Stop 77'$") as caught:
        measure(places, Travel(osrm.url))
    assert (caught.value.kind, caught.value.stops) == ("router", (0, 77))
    assert len(osrm.requests) < 35


def test_a_map_that_holds_no_stop_is_suspected(osrm):
    osrm.off_map = set(map(tuple, town(20).coordinates.tolist()))
    with pytest.raises(InputError, match="Does its map cover the places"):
        measure(town(20), Travel(osrm.url))


def test_a_stop_that_was_moved_a_long_way_is_off_the_map(osrm):
    places = town(60)
    osrm.moved = {position(places, 2): 450, position(places, 57): 412_000}
    with pytest.raises(InputError, match=r"off the routing server's map.*: 'Stop 57' \(412.0 km\)\. "):
        measure(places, Travel(osrm.url))


def test_blocks_from_before_a_refusal_of_their_size_are_not_mixed_in(osrm, cache):
    def shrink(number, _):
        if number == 3:  # after the probe and one block
            osrm.max_table, osrm.pairs = 40, 0

    osrm.fault = shrink
    assert (measure(town(60), Travel(osrm.url)).costs == true_matrix(town(60))).all()
    assert osrm.pairs == 3600 and not list((cache / "roads").iterdir())


def interrupt(osrm, places, url=None, after=900):
    def stop(done, _):
        if done >= after:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        measure(places, Travel(url or osrm.url), stop)
    osrm.pairs = 0


@pytest.mark.parametrize(("limit", "after"), [(100, 900), (25, 288)])
def test_an_interrupted_fetch_asks_only_for_the_rest_and_then_leaves_nothing(osrm, cache, limit, after):
    osrm.max_table, places = limit, town(60)
    osrm.moved = {position(places, 1): 900}
    interrupt(osrm, places, after=after)
    with pytest.warns(InputWarning, match="'Stop 1'"):
        assert (measure(places, Travel(osrm.url)).costs == true_matrix(places)).all()
    assert osrm.pairs == 3600 - after + 4
    assert not list((cache / "roads").iterdir())


def test_a_fetch_that_the_server_broke_off_says_that_it_resumes(osrm):
    osrm.fault = lambda number, handler: number > 2 and handler.send(503)
    with pytest.raises(InputError, match=r"503.*resumes") as caught:
        measure(town(60), Travel(osrm.url))
    assert caught.value.kind == "router"


@pytest.mark.parametrize("change", ["place", "metric", "path", "option", "factor", "bands", "damage", "age"])
def test_blocks_that_may_be_wrong_are_not_reused(osrm, cache, monkeypatch, change):
    places = town(60)
    interrupt(osrm, places)
    (block,) = cache.rglob("*.npz")
    if change == "place":
        places.coordinates[3] = (60.15, 24.95)
    elif change == "bands":
        monkeypatch.setattr("memetsp.roads.matrix._BLOCK_SIDE", 15)
    elif change == "damage":
        block.write_bytes(block.read_bytes()[:3000])
    elif change == "age":
        os.utime(block.parent, (0, 0))
    url = osrm.url + {"path": "/bike", "option": "?exclude=toll", "factor": "?scale_factor=2"}.get(change, "")
    measure(places, Travel(url, metric="distance" if change == "metric" else None))
    assert osrm.pairs == 3600 + 4


def test_a_fetch_resumes_with_another_key(osrm):
    interrupt(osrm, town(60), f"{osrm.url}?api_key=spent")
    measure(town(60), Travel(f"{osrm.url}?api_key=fresh"))
    assert osrm.pairs == 2700 + 4


def test_a_cache_that_cannot_be_written_costs_only_a_warning(osrm, cache):
    cache.write_text("a file")
    with pytest.warns(InputWarning, match="MEMETSP_CACHE") as caught:
        assert (measure(town(60), Travel(osrm.url)).costs == true_matrix(town(60))).all()
    assert len(caught) == 1


def test_only_our_own_folders_are_cleared_from_the_cache(osrm, cache):
    (theirs := cache / "roads" / "surveys").mkdir(parents=True)
    os.utime(theirs, (0, 0))
    measure(town(3), Travel(osrm.url))
    assert theirs.exists()
