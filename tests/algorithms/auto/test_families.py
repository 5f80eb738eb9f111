import numpy as np
import pytest

import memetsp
from instances import load_suite
from instances.catalogue import read_catalogue
from instances.synthetic import generate
from memetsp.algorithms.auto.families import FamilySearch
from memetsp.algorithms.auto.portfolio import Portfolio
from memetsp.algorithms.context import Context
from memetsp.core.search import Search
from tests.core.cases import cost_of
from tests.core.families.cases import changeovers

PROVED = 1115  # the optimum of changeovers(200, 25, 3), by the prover


def solve_contracted(context, patience):
    Portfolio(context).run_until_stagnation(patience)


def improved(costs, family, restarts=1, **settings):
    """The search after the families have been taken in the order of their numbers, and then improved."""
    context = Context(Search(costs, **settings), endless=False)
    context.search.offer(np.argsort(family, kind="stable").tolist())
    families = FamilySearch(context, solve_contracted)
    for restart in range(restarts):
        families.improve_best(restart, 16)
    context.threads.dismiss()
    assert context.search.best_cost == cost_of(costs, context.search.best_tour())
    return context.search, families


def test_it_finds_the_proved_optimum_without_any_population():
    costs, family = changeovers(200, 25, 3)
    search, families = improved(costs, family)
    assert search.best_cost == PROVED and families.suffices


@pytest.mark.parametrize("scale", [1000, 2**58 // 200 // 200])
def test_the_scale_and_the_sign_of_the_costs_change_nothing(scale):
    costs, family = changeovers(200, 25, 3)
    assert (
        improved((costs - 60) * scale, family)[0].best_cost
        == (improved(costs, family)[0].best_cost - 12000) * scale
    )


def test_it_finds_a_way_round_missing_arcs():
    costs, family = changeovers(200, 25, 3)
    is_missing, tour = np.random.default_rng(0).random(costs.shape) < 0.3, np.argsort(family, kind="stable")
    is_missing[tour, np.roll(tour, -1)] = False
    search, _ = improved(np.where(is_missing, 2**58 // 200, costs), family)
    assert search.best_cost < 1.12 * improved(costs, family)[0].best_cost


def test_families_too_large_for_a_table_improve_piece_by_piece():
    costs, family = changeovers(240, 4, 1)
    once, families = improved(costs, family)
    assert not families.suffices
    assert (
        improved(costs, family, restarts=2)[0].best_cost
        <= once.best_cost
        < 0.5 * cost_of(costs, np.argsort(family, kind="stable").tolist())
    )


def test_a_winner_that_splits_a_family_gets_a_round_of_its_own():
    costs, family = changeovers(200, 10, 1)
    is_other = family[:, None] != family
    costs[is_other] += (
        300 * ((family[:, None] != 0) & (family != 0))[is_other]
    )  # all short ways pass family 0
    search, families = improved(costs, family)
    before, tour = search.best_cost, np.argsort(family).tolist()
    tour.insert(int((family < 5).sum()) - 1, tour.pop(0))
    families.improve_winner(tour)
    assert search.best_cost < before - 200


def test_the_tour_and_the_work_are_the_same_for_any_number_of_threads():
    costs, family = changeovers(300, 60, 2)
    one, three = (improved(costs, family, 9, max_iterations=200, threads=k)[0] for k in (1, 3))
    assert (one.best_tour(), one.iterations) == (three.best_tour(), three.iterations)
    assert one.iterations == 200


@pytest.mark.parametrize("limit", [0.001, 0.004, 0.01, 0.03])
def test_a_time_limit_ends_it_at_any_stage_on_every_thread(limit):
    search, _ = improved(*changeovers(400, 20, 2), restarts=1000, time_limit=limit, threads=3)
    assert search.stop_reason == "time_limit"


@pytest.mark.parametrize("name", ["families-300", "families-1000"])
def test_a_solve_reaches_the_best_known_cost_in_little_work(name):
    known = read_catalogue("synthetic")[name]
    result = memetsp.solve(generate("families", known.n), max_iterations=1000, target=known.best_known)
    assert result.cost == known.best_known


def test_without_families_it_changes_nothing_and_draws_no_seed():
    costs = generate("uniform", 200)
    search, families = improved(costs, np.arange(200))
    assert search.best_tour() == list(range(200)) and not families.suffices
    assert search.draw_seed() == Search(costs).draw_seed()


@pytest.mark.parametrize("seed", range(3))
def test_a_few_remote_stops_on_real_roads_are_no_families(shared_data, monkeypatch, seed):
    (entry,), rounds = load_suite("road", shared_data, names=["nyc-n200-3"]).entries, []
    monkeypatch.setattr(FamilySearch, "_run_round", lambda *arguments: rounds.append(arguments))
    memetsp.solve(entry.load().costs, seed=seed, max_iterations=500)
    assert not rounds
