from types import SimpleNamespace

from harness.storage.records import Run, Series
from tui.traces import MAX_POINTS, Trace, Traces


def report(seconds, cost, restarts=0):
    return SimpleNamespace(seconds=seconds, cost=cost, restarts=restarts)


def test_a_trace_keeps_improvements_and_the_times_of_restarts():
    trace = Trace(0)
    for progress in [report(1, None), report(2, 50), report(3, 50, 1), report(4, 40, 1), report(5, 40, 2)]:
        trace = trace.after(progress)
    assert (trace.points, trace.restarts, trace.seconds) == (((2, 50), (4, 40)), (3, 5), 5)


def test_a_long_run_keeps_its_ends_and_a_bounded_number_of_points():
    trace = Trace(0)
    for step in range(5000):
        trace = trace.after(report(step, -step, step))
    assert max(len(trace.points), len(trace.restarts)) <= MAX_POINTS
    assert (trace.points[0], trace.points[-1]) == ((0, 0), (4999, -4999))


def test_finished_runs_do_not_pile_up():
    traces = Traces()
    for number in range(1000):
        series = Series(number // 2, None, "ma", {}, "", None)
        traces.report(series, number, report(1, 9))
        traces.finish(series, Run(series.id, number, 0, trace=[(1, 8)]))
    assert not traces.running()
    assert traces.latest(499) == Trace(999, points=((1, 8),))
    assert sum(traces.latest(series) is not None for series in range(500)) < 100
