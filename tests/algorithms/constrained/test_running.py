import math

import numpy as np
import pytest

from memetsp import algorithms
from memetsp.algorithms.constrained import exact_search, policy, run
from memetsp.algorithms.constrained.exact_search import ExactSearch
from memetsp.algorithms.constrained.relaxation import PlainRelaxation
from memetsp.core.constrained.problem import NEVER, ConstrainedProblem
from memetsp.core.constrained.search import ConstrainedSearch
from memetsp.core.constrained.tightening import Domains, given_order
from memetsp.core.search import Search
from tests.core.constrained.cases import draw_problem, larger_cases, pairs_on_a_plane, small_cases, value_of


def solved(problem, prove=False, **settings):
    search = ConstrainedSearch(problem, **settings)
    run(search, prove=prove)
    return search


def test_a_proof_gives_the_optimum_or_a_nearest_miss():
    for problem, *_, optimum in small_cases() + larger_cases():
        search = solved(problem, prove=True)
        assert (search.stop_reason, search.infeasible) == ("optimal", optimum == math.inf)
        if search.infeasible:
            assert problem.keeps_precedences(search.nearest_miss())
        else:
            assert value_of(problem, search.best_tour()) == search.best_cost == search.lower_bound == optimum


def test_a_proof_ends_even_with_hardly_any_memory(monkeypatch):
    monkeypatch.setattr(policy, "MEMORY", 4000)
    for problem, optimum in larger_cases()[::5]:
        search = solved(problem, prove=True)
        assert (math.inf if search.infeasible else search.lower_bound) == optimum


def test_the_population_alone_finds_the_optimum(monkeypatch):
    monkeypatch.setattr(ExactSearch, "advance", lambda *_: None)
    monkeypatch.setattr(PlainRelaxation, "solve", lambda *_: None)
    monkeypatch.setattr(policy, "MERGED", ())
    for problem, optimum in larger_cases():
        if optimum < math.inf:
            search = solved(problem, max_iterations=20_000, target=int(optimum))
            assert value_of(problem, search.best_tour()) == optimum


@pytest.mark.parametrize("iterations", [0, 3, 60])
def test_a_search_that_is_cut_short_has_a_valid_bound_and_an_order_to_show(iterations):
    for problem, *_, optimum in small_cases()[:100] + larger_cases():
        search = solved(problem, max_iterations=iterations)
        assert search.lower_bound <= optimum
        assert (search.best_tour() is None) != (search.nearest_miss() is None)


def spy_on(monkeypatch, module, name):
    """The list of all that the module makes of this class."""
    made, make = [], getattr(module, name)
    monkeypatch.setattr(module, name, lambda *arguments: made.append(make(*arguments)) or made[-1])
    return made


@pytest.mark.parametrize(("n", "iterations"), [(21, 9000), (41, 300), (41, 1200), (41, 4000)])
def test_the_exact_search_does_no_work_beyond_the_limit(monkeypatch, n, iterations):
    beams, tables = (spy_on(monkeypatch, exact_search, name) for name in ("Beam", "Completions"))
    costs = pairs_on_a_plane(n).costs
    problem = ConstrainedProblem(costs, precedences=[(1, 2), (2, 3), (3, 4), (4, 5), (5, 6)])
    monkeypatch.setattr(policy, "PROOF_SHARE", 1000)
    solved(problem, prove=True, max_iterations=iterations)
    assert 0 < sum(beam.work for beam in beams) <= 1.05 * iterations * policy.ARCS_PER_STEP
    assert not tables


def test_the_relaxation_does_no_work_beyond_the_limit():
    problem = pairs_on_a_plane(301)
    search = ConstrainedSearch(problem, max_iterations=100)
    search.count_iterations(60)
    relaxation = PlainRelaxation(search, Domains(problem, given_order(problem)))
    relaxation.solve(1)
    assert (relaxation.plain.iterations, search.stop_reason) == (40, "max_iterations")


def test_a_target_that_only_the_plain_problem_meets_at_once_does_not_end_the_search():
    for problem, tours, optimum in small_cases()[:100]:
        if len(tours):
            assert solved(problem, target=int(optimum) + 2).best_cost <= optimum + 2


@pytest.mark.parametrize("problem", [pairs_on_a_plane(151), draw_problem(3, 150)])
def test_fixed_work_gives_the_same_tour_on_any_number_of_threads(problem):
    one, two = (solved(problem, seed=5, threads=threads, max_iterations=4000) for threads in (1, 2))
    assert one.has_tour
    assert (one.best_tour(), one.lower_bound) == (two.best_tour(), two.lower_bound)


def test_with_no_limit_the_search_ends_by_itself_with_a_bound_near_its_tour():
    search = solved(pairs_on_a_plane(61))
    assert search.stop_reason is None
    assert 0.75 * search.best_cost < search.lower_bound < search.best_cost


def test_rules_that_bind_nothing_are_settled_by_the_plain_prover():
    costs = pairs_on_a_plane(61).costs
    plain = Search(costs)
    algorithms.run("auto", plain, prove=True)
    search = solved(
        ConstrainedProblem(costs, None, costs, np.zeros(61, int), np.full(61, NEVER // 2)), prove=True
    )
    assert search.best_cost == search.lower_bound == plain.best_cost


def test_a_starting_tour_is_never_made_worse():
    problem = pairs_on_a_plane(61)
    good = solved(problem, max_iterations=2000)
    search = ConstrainedSearch(problem, max_iterations=5)
    search.offer(good.best_tour())
    run(search)
    assert search.best_cost <= good.best_cost


def test_the_callback_and_ctrl_c_stop_an_endless_search():
    def interrupt(_):
        raise KeyboardInterrupt

    for callback, reason in ((lambda search: search.has_tour, "callback"), (interrupt, "interrupted")):
        search = solved(pairs_on_a_plane(151), prove=True, on_progress=callback)
        assert (search.stop_reason, search.has_tour) == (reason, True)


def test_a_cycle_of_precedences_is_infeasible():
    assert solved(ConstrainedProblem(np.ones((5, 5), int), precedences=[(1, 2), (2, 1)])).infeasible
