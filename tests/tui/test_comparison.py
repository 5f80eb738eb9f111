import pytest

from harness.analysis.results import Results
from harness.analysis.statistics import Figures
from harness.storage.store import Store
from tests.harness.analysis.samples import LATE, fill_some_late
from tests.harness.samples import case, fill, wait_for
from tui.comparison import sheet_of, totals_line
from tui.detail import detail_of
from tui.drawing import Canvas, draw_gaps
from tui.significance import SignificanceTests
from tui.traces import Traces


def test_totals_cover_only_the_instances_that_both_sides_have_run():
    easy, hard = Figures(100, 100, 0, True), Figures(110, 110, 10, False)
    assert (
        totals_line("ma", [[easy, None], [easy, hard]])
        == "ma: ▲0 =1 ▼0 · always hit 1 vs 1 · mean dev % 0 vs 0"
    )


def test_runs_without_a_tour_lose_and_are_explained_under_the_variants_label(tmp_path):
    with Store(tmp_path / "runs.sqlite", write=True) as store:
        fill_some_late(store, case(), "ma:distinct=true", [LATE, LATE])
        fill_some_late(store, case(), "eax", [105])
        (section,) = Results(store).sections()
        detail = detail_of(section, section.rows[0], Traces(), store)
    sheet = sheet_of(section, "ma:distinct=true")
    ((_, cells),) = sheet.rows
    shown = {c.title: cell.text for c, cell in zip(sheet.columns, cells, strict=True) if "variant" in c.group}
    assert (shown["mean"], shown["expected"], shown["verdict"]) == ("no tour", "never", "▼ worse ")
    assert detail.lines[0] == "ma:distinct=true (our variant): no feasible tour in 2 of 2 runs"
    assert draw_gaps(detail, Canvas(60, 10, True)).legend[0][0] == "━ ma:distinct=true (our variant)"


@pytest.mark.parametrize(
    ("others", "ending"),
    [
        ([], "signed-rank 0.031, significantly better"),  # six wins: 2 / 64
        (["ma"], "Holm paired 0.062, not significant"),
        (["ma", "ma-cl300"], "Holm paired 0.094, not significant"),
    ],
)
def test_significance_is_corrected_for_the_pairs_that_the_report_tests(tmp_path, others, ending):
    with Store(tmp_path / "runs.sqlite", write=True) as store:
        for k in range(1, 7):
            for algorithm in ("auto", "eax", *others):
                fill(store, case(str(k)), algorithm, [(100 if algorithm == "auto" else 100 + k, 1)])
        (section,) = Results(store).sections()
    tests = SignificanceTests()
    assert wait_for(lambda: tests.line(section, "auto")).endswith(ending)
    if "ma-cl300" in others:  # the report sets it only against ma
        assert wait_for(lambda: tests.line(section, "ma-cl300")).endswith("1.000, not significant")
    tests.close()
