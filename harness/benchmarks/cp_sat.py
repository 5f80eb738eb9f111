"""The rival in proofs: the circuit model of OR-Tools CP-SAT. Run it in a process without HiGHS."""

import time
from dataclasses import dataclass

from harness.evaluation import costs_and_missing
from instances import has_rules
from memetsp import Instance


@dataclass(frozen=True)
class Attempt:
    """What a solver found, and the CPU time that it took."""

    cost: float | None
    bound: float
    proved: bool
    seconds: float


def fits_cp_sat(instance: Instance) -> bool:
    """Whether the circuit model alone poses the problem: a round trip on whole costs, with no other rule."""
    costs, _ = costs_and_missing(instance)
    return instance.n >= 2 and not (instance.fixed_arcs or has_rules(instance) or (costs % 1).any())


def prove_with_cp_sat(instance: Instance, time_limit: float) -> Attempt:
    """One worker. The time leaves out building the model."""
    from ortools.sat.python import cp_model

    costs, missing = costs_and_missing(instance)
    model = cp_model.CpModel()
    stops = range(instance.n)
    arcs = [(i, j, model.new_bool_var("")) for i in stops for j in stops if i != j and not missing[i, j]]
    model.add_circuit(arcs)
    model.minimize(cp_model.LinearExpr.weighted_sum([a[2] for a in arcs], [int(costs[a[:2]]) for a in arcs]))
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    solver.parameters.linearization_level = 2  # below that, a lone worker adds no subtour cuts
    solver.parameters.max_time_in_seconds = time_limit
    began = time.process_time()
    status = solver.solve(model)
    seconds = time.process_time() - began
    found = status in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    cost = sum(int(costs[i, j]) for i, j, used in arcs if solver.boolean_value(used)) if found else None
    return Attempt(cost, solver.best_objective_bound, status == cp_model.OPTIMAL, seconds)
