"""Use the installed package as a newcomer would, from an empty folder. Any failure ends with an error."""

import json
import os
import select
import subprocess
import sys
import sysconfig
import tempfile
import time
from importlib.util import find_spec
from pathlib import Path

import numpy as np

import memetsp

COSTS = [[0, 1, 9, 9], [9, 0, 9, 1], [1, 9, 0, 9], [9, 9, 1, 0]]
BEST = [0, 1, 3, 2]
CTRL_Q = b"\x11"


def run(*command: str) -> str:
    return subprocess.run(
        command, check=True, stdout=subprocess.PIPE, encoding="utf-8", errors="replace"
    ).stdout


def script(name: str) -> str:
    return str(Path(sysconfig.get_path("scripts"), name))


def try_library() -> None:
    assert "site-packages" in memetsp.__file__, f"{memetsp.__file__} is not an installed copy"
    dear = np.array(COSTS) == 9
    for costs in (
        COSTS,
        np.where(dear, np.inf, np.pi),
        np.where(dear, 1e308, 0.1),
        np.where(dear, np.uint64(2**64 - 1), np.uint64(1)),
    ):
        for algorithm in ("auto", "ma", "eax"):
            assert memetsp.solve(costs, algorithm).tour == BEST
    points = np.random.default_rng(0).random((40, 2))
    distances = np.linalg.norm(points[:, None] - points, axis=2)
    assert memetsp.solve(distances, closed=False, prove=True).status == "optimal"
    if find_spec("networkx"):
        import networkx

        graph = networkx.from_numpy_array(np.array(COSTS), create_using=networkx.DiGraph)
        assert memetsp.solve(graph).tour == BEST


def try_commands() -> None:
    np.savetxt("costs.txt", COSTS, fmt="%d")
    assert json.loads(run(script("memetsp"), "solve", "costs.txt", "--json"))["tour"] == BEST
    experiment = ["--suite", "soler", "--runs", "2", "--time-limit", "0.02"]
    assert "soler-like" in run(sys.executable, "-m", "harness", *experiment)
    assert "soler-like" in run(script("memetsp-bench"), "report")
    assert "D122644m" in run(script("memetsp-bench"), "reference", "--format", "csv")
    assert "--suite" in run(sys.executable, "-m", "tui", "--help")
    assert "--suite" in run(script("memetsp-tui"), "--help")


def try_dashboard() -> None:
    """Start it in a terminal, wait for its first screen, and quit."""
    ours, theirs = os.openpty()
    terminal = {**os.environ, "TERM": "xterm-256color", "COLUMNS": "100", "LINES": "30"}
    command = [sys.executable, "-m", "tui"]
    dashboard = subprocess.Popen(command, stdin=theirs, stdout=theirs, stderr=theirs, env=terminal)
    shown, deadline = b"", time.monotonic() + 120
    try:
        while dashboard.poll() is None and time.monotonic() < deadline:
            if select.select([ours], [], [], 0.5)[0]:
                shown += os.read(ours, 65536)
            elif b"soler-like" in shown:
                os.write(ours, CTRL_Q)
    finally:
        dashboard.kill()
    assert dashboard.wait() == 0 and b"soler-like" in shown, shown[-3000:]


if __name__ == "__main__":
    home = Path.cwd()
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        try:
            try_library()
            try_commands()
            if hasattr(os, "openpty"):
                try_dashboard()
        finally:
            os.chdir(home)
    print(f"memetsp {memetsp.__version__} works with NumPy {np.__version__}")
