"""A run of `--program`: the problem goes out as a TSPLIB file, and the tour comes back in another."""

import io
import time
import warnings
from pathlib import Path

from harness.evaluation import rules_of
from harness.execution.external.supervision import Child, SolverError, Task
from harness.execution.solver_output import SolverOutput
from harness.planning.external import fill_in
from instances.rules import windows_of
from memetsp import InputWarning, Instance
from memetsp.formats.tours import read_tour
from memetsp.output.problem_file import problem_lines

_SPARE_SECONDS = 0.5  # for starting, reading the problem and writing the tour
# The keywords of `solve` that each type of file can state: ATSP or TSPTW, and SOP.
_STATED = {"fixed_arcs", "windows", "service"}, {"closed", "start", "end", "precedences"}


def why_unfit(instance: Instance, minimize: str) -> str | None:
    """Why no TSPLIB file states this problem, or None if one does."""
    rules = rules_of(instance, minimize).keys() - _STATED[instance.is_path]
    if any(len(windows) > 1 for windows in windows_of(instance)):
        rules.add("several windows")
    return f"a TSPLIB file cannot state its {', '.join(sorted(rules))}" if rules else None


def solve(task: Task, folder: str, scratch: Path) -> SolverOutput:
    """Its time is that of the whole program, from its start."""
    problem, answer = scratch / "problem.tsp", scratch / "solution.tour"
    with problem.open("w") as file, warnings.catch_warnings():
        warnings.simplefilter("ignore", InputWarning)  # of labels and the like, which a race does without
        file.writelines(problem_lines(task.instance, is_tsplib=True))
    values = {
        "problem": problem,
        "seed": task.seed,
        "seconds": f"{task.time_limit:.6f}".rstrip("0").rstrip("."),
        "target": "none" if task.target is None else task.target,
        "tour": answer,
    }
    began = time.monotonic()
    with Child(fill_in(task.solver.parameters["command"], values), folder) as child:
        while (code := child.wait_briefly()) is None:
            task.check_time(child.seconds(), time.monotonic() - began, _SPARE_SECONDS)
        if code:
            raise SolverError(f"it ended with {child.cause_of_death()}")
        child.end()
        seconds = child.seconds()
    task.check_time(seconds, 0, _SPARE_SECONDS)
    if not answer.is_file() or not answer.stat().st_size:
        raise SolverError("it wrote no tour")
    try:
        # From memory, to keep a path that differs from run to run out of the reason.
        tour, _ = task.checked(read_tour(io.BytesIO(answer.read_bytes()), task.instance))
    except ValueError as error:
        raise SolverError(f"it wrote no valid tour: {error}") from None
    return SolverOutput(tour, seconds)
