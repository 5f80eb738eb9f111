"""Turn whatever `solve` is given into a `Problem`."""

from typing import Any

import numpy as np

from memetsp.errors import InputError
from memetsp.inputs import libraries
from memetsp.inputs.graphs import as_graph
from memetsp.inputs.plain import from_array, from_rows
from memetsp.inputs.problem import Problem
from memetsp.instance import Instance

__all__ = ["Problem", "as_problem"]


def as_problem(costs: Any) -> Problem:
    if isinstance(costs, np.ndarray):
        return from_array(costs)
    if isinstance(costs, (list, tuple)):
        return from_rows(costs)
    if isinstance(costs, Instance):
        problem = as_problem(costs.costs)
        if costs.labels is not None:
            problem.set_labels(costs.labels)
        problem.fixed_arcs = tuple(costs.fixed_arcs)
        return problem
    if graph := as_graph(costs):
        return graph.problem()
    if convert := libraries.converter_for(costs):
        return convert(costs)
    if hasattr(costs, "__array__") or isinstance(costs, memoryview):
        return from_array(np.asarray(costs))
    if isinstance(costs, str) or hasattr(costs, "__fspath__"):
        raise InputError("costs must be a matrix; to solve a file, pass memetsp.read(path)")
    raise InputError(
        f"costs must be a square matrix, a graph, a dict of dicts or an Instance, not {type(costs).__name__}"
    )
