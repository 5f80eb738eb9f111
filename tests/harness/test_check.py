import json
import math
from statistics import NormalDist

import pytest
from scipy.stats import mannwhitneyu

from harness.check import rank_sum_z
from tests.harness.samples import harness

STRONG = "ma:population=10:local_search=true:zhang=true"
WEAK = "ma:population=10:local_search=false:zhang=false"


def test_the_rank_sum_statistic_agrees_with_scipy_on_tied_samples():
    new, old = [5, 5, 6, 9, 9, 7], [5, 5, 5, 6, 4]
    expected = mannwhitneyu(new, old, alternative="greater", method="asymptotic", use_continuity=False)
    assert NormalDist().cdf(-rank_sum_z(new, old)) == pytest.approx(expected.pvalue)
    assert rank_sum_z([1, 1], [1, 1]) == 0


@pytest.mark.parametrize(
    ("was", "now", "exit_code"), [(STRONG, STRONG, 0), (STRONG, WEAK, 1), (WEAK, STRONG, 0)]
)
def test_the_check_fails_for_a_weakened_algorithm_only(tmp_path, was, now, exit_code):
    baseline = tmp_path / "baseline.json"
    trial = {"algorithm": was, "suite": "synthetic", "instance": "uniform-60", "iterations": 5, "runs": 12}
    baseline.write_text(json.dumps([trial]))
    assert harness("check", "--baseline", baseline, "--refresh").exit_code == 0
    baseline.write_text(baseline.read_text().replace(was, now))
    result = harness("check", "--baseline", baseline)
    assert (result.exit_code, "WORSE" in result.stdout) == (exit_code, exit_code == 1)


def test_a_case_with_rules_is_solved_under_them(tmp_path):
    baseline = tmp_path / "baseline.json"
    trial = {"algorithm": "auto", "suite": "synthetic", "iterations": 50, "runs": 1}
    baseline.write_text(
        json.dumps([trial | {"instance": name} for name in ("streets-12", "streets-12-pairs")])
    )
    assert harness("check", "--baseline", baseline, "--refresh").exit_code == 0
    free, paired = json.loads(baseline.read_text())
    assert free["costs"][0] < paired["costs"][0] < math.inf


@pytest.mark.parametrize("text", ["", "[]", '[{"algorithm": "ma"}]'])
def test_a_baseline_that_checks_nothing_is_refused(tmp_path, text):
    (tmp_path / "baseline.json").write_text(text)
    assert harness("check", "--baseline", tmp_path / "baseline.json").exit_code == 2
