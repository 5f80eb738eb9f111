import csv
import os
import signal
import threading
from pathlib import Path

import psutil
import pytest
from click.testing import CliRunner
from textual.widgets import Footer

from harness.execution.runner import Runner
from harness.planning.plan import PlanSettings, make_plan
from instances.synthetic import generate
from tests.harness.samples import ROOT, is_gone, workers_of
from tests.instances.samples import grid, matrix, wrapped
from tests.tui.driving import dashboard, in_a_terminal, in_event_loop, outcomes
from tui.cli import main

ENDLESS = ["--instances=turns315", "--algorithms=ma", "--time-limit=30", "--stop-at=never", "--workers=1"]
SMALL = {"suites": ["synthetic"], "algorithms": ["auto", "eax"], "time_limit": 0.02, "workers": 1}


@pytest.fixture(autouse=True)
def store(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return tmp_path / "memetsp-results.sqlite"


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    path = tmp_path_factory.mktemp("tui") / "finished.sqlite"
    names = ["uniform-12", "streets-30", "families-8"]
    Runner(make_plan(PlanSettings(instances=names, runs=2, store=path, **SMALL))).run()
    return path


@in_event_loop
async def test_enter_on_the_set_up_screen_runs_a_comparison_into_the_store(store):
    async with dashboard("--workers=1") as user:
        await user.sees("soler-like", "Enter starts")
        for text in ("turns64", "auto,eax", "two"):
            await user.press("down")
            await user.type(text)
        await user.press("enter")
        await user.sees("Runs takes a whole number, not 'two'")
        await user.type("2")
        await user.press("down")
        await user.type("0.05")
        await user.press("enter")
        await user.sees(
            "Done", "4 of 4 runs", "Reference: our eax", "signed-rank", "◆ restart", "our eax mean"
        )
        await user.until(lambda: user.line("turns64 ")[2:3] == ["2"])
        assert int(user.line("turns64 ")[3]) == min(run.cost for run in outcomes(store) if run.series == 1)
    assert not workers_of()


@in_event_loop
async def test_pause_holds_a_search_and_stop_ends_its_worker():
    async with dashboard(*ENDLESS) as user:
        await user.sees("No Soler files", "Running", "restarts", "diversity", "No reference")
        [worker] = workers_of()
        await user.press("p")
        await user.sees("Paused", "Resume")
        await user.until(lambda: worker.cpu_percent(0.3) == 0)
        held = sum(worker.cpu_times()[:2])
        await user.press("p")
        await user.until(lambda: sum(worker.cpu_times()[:2]) > held + 0.1)
        await user.press("x")
        await user.sees("Stopped")
        assert not workers_of()
        await user.press("p")
        await user.until(workers_of)
        await user.press("q")
    assert not workers_of()


@in_event_loop
async def test_a_crashed_worker_is_told_and_the_next_run_goes_on(store):
    async with dashboard(*ENDLESS) as user:
        await user.sees("ma run 1: iteration")
        workers_of()[0].kill()
        await user.sees("Error: Run 1 of ma on turns315 failed", "turns315 !", "Running", "1 of 10 runs")
        await user.until(workers_of)
    assert [run.cost for run in outcomes(store)] == [None]


@in_event_loop
async def test_a_file_is_solved_once_and_its_name_stays_text(tmp_path, store):
    (tmp_path / "[b]a,\x1b[2J.txt").write_bytes(grid(generate("uniform", 9)))
    async with dashboard("[b]a,\x1b[2J.txt") as user:
        await user.sees("Done", "1 of 1 runs", r"[b]a,\x1b[2J: 9 stops, best found", r"[b]a,\x1b[2J: gap")
        assert "\x1b" not in user.screen()
    assert len(outcomes(store)) == 1


@in_event_loop
async def test_a_file_whose_windows_no_tour_can_keep_ends_without_a_tour(tmp_path, store):
    (tmp_path / "late.txt").write_text("3\n0 5.5 5.5\n5.5 0 5.5\n5.5 5.5 0\n0 100\n0 6\n0 6\n")
    async with dashboard("late.txt") as user:
        await user.sees("Done", "late !", "no tour", "auto: no feasible tour in 1 of 1 run")
    assert [(run.cost, run.error) for run in outcomes(store)] == [(None, None)]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["absent.atsp"], "'./absent.atsp' is no file"),
        (["bad.txt"], "Left out: bad.txt"),
        (["--suite=tsplib"], "cannot download TSPLIB"),
        (["--store=bad.txt"], "cannot read bad.txt as a memetsp store"),
        (["--instances=turns64", "--store=no/such"], "does its folder exist"),
    ],
)
@in_event_loop
async def test_what_is_wrong_is_shown_in_place(tmp_path, monkeypatch, arguments, message):
    monkeypatch.setattr("instances.download.sys.executable", "no-such-python")
    (tmp_path / "bad.txt").write_text("3\n1 2 3\n4 five 6\n" * 20)
    async with dashboard(*arguments, size=(120, 30)) as user:
        await user.sees("Error: ", message)
        assert user.app.is_running


@in_event_loop
async def test_real_soler_files_are_set_against_the_published_column(tmp_path):
    (tmp_path / "ND4940").write_bytes(wrapped(matrix(64)))
    options = ["--algorithms=auto", "--runs=1", "--time-limit=0.02"]
    async with dashboard(f"--data={tmp_path}", *options, size=(120, 40)) as user:
        await user.sees("Reference: the paper's published GA_EAX", "▲ better", "likely a wrong file")
        assert "422508" in user.line("D4940 !")


@in_event_loop
async def test_stored_results_can_be_sorted_filtered_and_exported(finished, tmp_path):
    async with dashboard("--store", finished) as user:
        await user.sees("Stored", "12 of 12 runs", "uniform-12: gap")
        await user.press("down", "v")
        await user.sees("streets-30: time to the best found")
        await user.press("s")
        await user.until(lambda: user.names() == ["families-8", "streets-30", "uniform-12"])
        await user.press("s", "r")
        await user.until(lambda: user.names() == ["streets-30", "uniform-12", "families-8"])
        await user.press("slash")
        await user.type("FAM")
        await user.press("enter")
        await user.sees("families-8: time to")
        assert user.names() == ["families-8"]
        await user.press("escape")
        await user.until(lambda: len(user.names()) == 3)

        (tmp_path / "out.csv").write_text("mine")
        await user.press("e")
        for name, answer in [("out.xyz", "end the name in one of"), ("out.csv", "Press Enter again")]:
            await user.type(name)
            await user.press("enter")
            await user.sees(answer)
        assert (tmp_path / "out.csv").read_text() == "mine"
        await user.press("enter")
        await user.sees("Wrote out.csv")
    assert any("streets-30" in row for row in csv.reader((tmp_path / "out.csv").read_text().splitlines()))
    assert len(outcomes(finished)) == 12


@in_event_loop
async def test_the_paper_and_the_help_need_no_files_and_no_footer_of_a_later_textual(monkeypatch):
    make_footer = Footer.__init__
    monkeypatch.setattr(Footer, "__init__", lambda footer: make_footer(footer))  # 6.0 takes no `compact`
    async with dashboard() as user:
        await user.sees("Set-up")
        await user.press("ctrl+t")
        await user.sees("D41140", "417880", "always hit 82 vs 68", "0.992 on mean")
        await user.press("end")
        await user.sees("▸D163744 ")
        await user.press("question_mark")
        await user.sees("pause, or resume", "goes on from them.")
        await user.press("escape", "escape")
        await user.sees("Set-up")


@in_event_loop
async def test_a_harness_that_starts_later_is_followed(store):
    async with dashboard("--store", store, size=(200, 50)) as user:
        await user.sees("there is no store")
        plan = make_plan(PlanSettings(instances=["uniform-9"], runs=3, store=store, **SMALL))
        harness = threading.Thread(target=Runner(plan).run)
        harness.start()
        await user.sees("6 of 6 runs", "= equal", "uniform-9: gap", "uniform-9: time to")
        harness.join()


@pytest.mark.skipif(not hasattr(os, "openpty"), reason="needs a pseudo-terminal")
def test_a_hang_up_leaves_no_worker_and_the_next_start_makes_only_the_other_runs(store, monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(Path(__file__).parents[2]))
    plan = [
        "--suite=synthetic",
        "--instances=symmetric-90",
        "--algorithms=ma",
        "--time-limit=0.02",
        "--workers=1",
    ]
    with in_a_terminal(*plan, "--runs=1000", until=b"left") as process:
        children = workers_of(process.pid)
        process.send_signal(signal.SIGHUP)
        process.wait(30)
    assert children
    assert all(map(is_gone, psutil.wait_procs(children, 2)[1]))
    before = outcomes(store)

    @in_event_loop
    async def resume():
        async with dashboard(*plan, f"--runs={len(before) + 1}") as user:
            await user.sees("Done")

    resume()
    assert before and outcomes(store)[:-1] == before


@pytest.mark.parametrize(
    ("arguments", "cause"), [([], "needs a terminal"), (["a", "--suite=rbg"], "not both")]
)
def test_bad_usage_ends_with_its_cause(arguments, cause):
    result = CliRunner().invoke(main, arguments)
    assert result.exit_code == 2 and cause in result.output


@in_event_loop
async def test_a_solver_of_the_users_shows_its_cost_as_it_runs_and_ends_with_the_dashboard():
    solver = f"--solver=mine={ROOT / 'examples' / 'annealing.py'}:solve"
    async with dashboard(*ENDLESS, "--algorithms=mine", "--runs=1", solver) as user:
        await user.sees("mine run 1: cost ")
        (worker,) = workers_of()
        (running,) = worker.children()
    assert is_gone(running) and is_gone(worker)
