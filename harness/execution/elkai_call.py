"""One timed call of LKH through elkai, here or in a new process. Few imports keep that quick to start."""

import json
import os
import subprocess
import sys
import time
from collections.abc import Mapping
from typing import Any

from harness.execution.lifetime import end_with_parent
from harness.execution.solver_output import SolverOutput


def call_lkh(text: str, parameters: Mapping[str, Any]) -> SolverOutput:
    """Solves the problem in `text`, or in the PROBLEM_FILE. A parameter of None is a bare keyword."""
    from elkai import _elkai

    lines = "".join(
        f"{key}\n" if value is None else f"{key} = {value}\n" for key, value in parameters.items()
    )
    began = time.thread_time()
    tour = _elkai.solve_problem(lines, text)
    seconds = time.thread_time() - began
    return SolverOutput([stop - 1 for stop in tour], seconds)


def call_lkh_in_new_process(parameters: Mapping[str, Any]) -> SolverOutput:
    """For problems with rules, of which LKH keeps the precedences and its population from call to call."""
    done = subprocess.run(
        [sys.executable, "-m", __name__, json.dumps(parameters)],
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
        errors="replace",
        env=os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)},
    )
    if done.returncode:
        cause = done.stderr.strip().rpartition("\n")[2]
        raise RuntimeError(f"LKH ended with the code {done.returncode}" + (f": {cause}" if cause else ""))
    return SolverOutput(*json.loads(done.stdout.splitlines()[-1]))


if __name__ == "__main__":
    end_with_parent()
    output = call_lkh("", json.loads(sys.argv[1]))
    print(json.dumps([output.tour, output.seconds]))
