import numpy as np
import pytest

import memetsp
from memetsp import exact
from memetsp.core.bounds.assignment import Assignment
from memetsp.core.search import Search
from memetsp.exact import budget, cutting, proof, tree
from memetsp.exact.simplex import LpStatus, Simplex
from tests.exact.cases import KINDS, largest_cost, nearly_symmetric, prism, tour_cost
from tests.oracles.held_karp import integer_optimum


def prove(search, improve=None):
    assignment = Assignment(search)
    assignment.solve()
    exact.prove(search, assignment, improve)


def assert_proved(costs):
    """From the tour 0, 1, 2, ..., with no heuristic."""
    optimum, search = integer_optimum(costs), Search(costs, time_limit=30)
    prove(search)
    assert search.stop_reason == "optimal"
    assert search.lower_bound == search.best_cost == tour_cost(costs, search.best_tour()) == optimum


def problems(kind, count, sizes):
    rng = np.random.default_rng(list(KINDS).index(kind))
    for _ in range(count):
        n = rng.choice(sizes)
        order = rng.permutation(n)
        costs = np.ascontiguousarray(KINDS[kind](rng, n)[np.ix_(order, order)])
        np.fill_diagonal(costs, rng.choice([0, np.iinfo(costs.dtype).min, np.iinfo(costs.dtype).max]))
        yield costs


@pytest.mark.parametrize("kind", KINDS)
def test_a_proof_ends_at_the_optimum_of_dynamic_programming(kind):
    for costs in problems(kind, 100, range(4, 10)):
        assert_proved(costs)


@pytest.mark.parametrize("kind", ["prism", "two_scales", "missing_arcs", "multiples"])
def test_branching_alone_finds_the_optimum(kind, monkeypatch):
    monkeypatch.setattr(cutting, "zero_half_cuts", lambda *_: [])
    for costs in problems(kind, 4, [10, 14]):
        assert_proved(costs)


def test_depth_first_search_finds_the_optimum(monkeypatch):
    monkeypatch.setattr(cutting, "zero_half_cuts", lambda *_: [])
    monkeypatch.setattr(tree, "OPEN_ARCS", 0)
    for costs in problems("prism", 4, [10]):
        assert_proved(costs)


@pytest.mark.parametrize("kind", ["prism", "twins", "two_scales"])
def test_a_tree_that_had_too_few_arcs_claims_nothing_of_the_others(kind, monkeypatch):
    monkeypatch.setattr(proof, "FIRST_TREE_ARCS", 0)
    monkeypatch.setattr("memetsp.exact.root.FIRST_ARCS", 1)
    for costs in problems(kind, 6, [6, 10]):
        assert_proved(costs)


@pytest.mark.parametrize("fault", ["failure", "false infeasibility", "wrong multipliers"])
def test_a_faulty_lp_solver_cannot_make_a_proof_wrong(fault, monkeypatch):
    rng, run, solution = np.random.default_rng(0), Simplex.run, Simplex.solution

    def faulty_run(self, *arguments, **options):
        outcome = run(self, *arguments, **options)
        lie = LpStatus.FAILED if fault == "failure" else LpStatus.INFEASIBLE
        return lie if rng.random() < 0.3 else outcome

    def noisy_solution(self):
        values, duals = solution(self)
        return values, duals + rng.normal(0, 2, len(duals))

    if fault == "wrong multipliers":
        monkeypatch.setattr(Simplex, "solution", noisy_solution)
    else:
        monkeypatch.setattr(Simplex, "run", faulty_run)
        monkeypatch.setattr(Simplex, "ray", lambda self: rng.normal(0, 1, self.highs.getNumRow()))
    for costs in problems("prism", 3, [6]):
        assert_proved(costs)


def test_ties_among_huge_costs_are_proved_without_enumerating_them():
    """Every tour needs a missing arc, and only the last few bits of the sum tell tours apart."""
    n, rng = 40, np.random.default_rng(0)
    small = rng.integers(0, 2, (n, n))
    crossing = (np.arange(n)[:, None] % 3) != np.arange(n) % 3
    search = Search(small + crossing * (largest_cost(n) - 1), time_limit=20)
    prove(search)
    assert search.stop_reason == "optimal"
    assert search.best_cost == 3 * (largest_cost(n) - 1)


def test_a_tour_from_the_heuristic_is_taken_up(monkeypatch):
    monkeypatch.setattr(budget, "FIRST_TURN", 0)
    costs = prism(np.random.default_rng(0), 14)
    solved, search = Search(costs), Search(costs, target=integer_optimum(costs))
    prove(solved)
    prove(search, lambda: search.offer(solved.best_tour()))
    assert search.best_tour() == solved.best_tour()
    assert search.lower_bound < search.best_cost


def test_a_proof_stops_at_the_time_limit_with_a_tour_and_a_bound():
    costs = nearly_symmetric(np.random.default_rng(0), 1500)
    search = Search(costs, time_limit=0.2)
    prove(search)
    assert search.stop_reason == "time_limit"
    assert search.lower_bound < search.best_cost == tour_cost(costs, search.best_tour())


def test_ctrl_c_ends_a_proof_and_keeps_its_bound(monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(cutting, "zero_half_cuts", interrupt)
    costs = prism(np.random.default_rng(0), 14)
    search = Search(costs)
    with pytest.raises(KeyboardInterrupt):
        prove(search)
    assert 0 < search.lower_bound <= integer_optimum(costs)


@pytest.mark.parametrize(("name", "optimum"), [("ft70", 38673), ("ftv47", 1776), ("kro124p", 36230)])
def test_published_optima_are_proved(shared_data, name, optimum):
    result = memetsp.solve(memetsp.read(shared_data / "tsplib" / f"{name}.atsp.gz"), prove=True)
    assert (result.status, result.cost, result.lower_bound) == ("optimal", optimum, optimum)
