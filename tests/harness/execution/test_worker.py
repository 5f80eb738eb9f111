import subprocess
import sys
import textwrap

import pytest

from harness.execution.job import Job
from harness.execution.worker import Worker
from harness.planning.algorithms import algorithm_named
from memetsp import Instance
from tests.harness.samples import ROOT, is_gone, matrix, wait_for, workers_of

pytest.importorskip("elkai")
CRASH, SPIN, SLEEP, NONSENSE = 11, 12, 13, 14


@pytest.fixture
def faulty_lkh(tmp_path, monkeypatch):
    """An elkai that misbehaves on certain seeds. Like the real one, it spins without giving up the GIL."""
    (tmp_path / "elkai").mkdir()
    (tmp_path / "elkai" / "__init__.py").touch()
    source = f"""
        import os, pathlib, re, time
        def solve_problem(parameters, problem):
            seed = int(re.search(r"SEED = (\\d+)", parameters)[1])
            print("chatter", flush=True)
            if seed == {CRASH}:
                os._exit(3)
            if seed == {SPIN}:
                pathlib.Path(__file__).with_name("spinning").touch()
                sum(range(10**10))
            if seed == {SLEEP}:
                time.sleep(120)
            n = int(re.search(r"DIMENSION : (\\d+)", problem)[1])
            return [1] * n if seed == {NONSENSE} else list(range(1, n + 1))
    """
    (tmp_path / "elkai" / "_elkai.py").write_text(textwrap.dedent(source))
    monkeypatch.syspath_prepend(tmp_path)
    return tmp_path


def test_a_crash_a_hang_or_a_false_tour_fails_one_run_and_the_next_goes_on(faulty_lkh):
    lkh, instance = algorithm_named("lkh-tuned"), Instance(matrix(5))
    with Worker() as worker:
        assert "exit code 3" in worker.run(Job(lkh, CRASH, 0.01), instance).error
        for seed in (SPIN, SLEEP):
            assert "far past its time limit" in worker.run(Job(lkh, seed, 0.01, grace=0.1), instance).error
        assert "each of the 5 stops" in worker.run(Job(lkh, NONSENSE, 0.01), instance).error
        assert worker.run(Job(lkh, 1, 0.01), instance).tour == [0, 1, 2, 3, 4]


@pytest.mark.skipif(sys.platform != "linux", reason="elsewhere such a worker lasts until its run ends")
def test_a_worker_that_holds_the_gil_dies_with_its_parent(faulty_lkh):
    program = f"""
        import sys; sys.path.insert(0, {str(faulty_lkh)!r})
        import numpy, memetsp
        from harness.planning.algorithms import algorithm_named
        from harness.execution.job import Job
        from harness.execution.worker import Worker
        Worker().run(Job(algorithm_named("lkh-tuned"), {SPIN}, 600), memetsp.Instance(numpy.eye(5)))
    """
    with subprocess.Popen([sys.executable, "-c", textwrap.dedent(program)], cwd=ROOT) as parent:
        try:
            wait_for((faulty_lkh / "elkai" / "spinning").exists)
            (child,) = workers_of(parent.pid)
        finally:
            parent.kill()
    assert wait_for(lambda: is_gone(child), 20)
