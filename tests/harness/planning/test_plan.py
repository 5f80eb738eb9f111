import pytest

from harness.planning.plan import PlanSettings, make_plan
from memetsp import InputError
from tests.harness.samples import matrix, plan, solved_entry


def test_several_suites_make_one_plan_and_sizes_go_to_synthetic():
    settings = PlanSettings(("soler-like", "synthetic"), instances=("turns64", "uniform-12"), sizes=(12,))
    assert [(e.suite, e.n) for e in make_plan(settings).entries] == [("soler-like", 64), ("synthetic", 12)]


def test_soler_without_its_files_runs_the_stand_in_and_says_so():
    made = make_plan(PlanSettings(("soler",)))
    assert {(entry.suite, entry.published) for entry in made.entries} == {("soler-like", None)}
    assert "No Soler files" in made.notes[0]


def test_missing_soler_files_are_named(tmp_path):
    (tmp_path / "ND41140").write_text("64\n" + " ".join(map(str, matrix(64).ravel())))
    made = make_plan(PlanSettings(("soler",), data=tmp_path))
    assert [entry.name for entry in made.entries] == ["D41140"]
    assert any("(125)" in note and "D61440" in note for note in made.notes)


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"runs": 0}, "--runs"),
        ({"time_limit": float("nan")}, "--time-limit"),
        ({"workers": -1}, "--workers"),
        ({"time_limit": None, "own_speed": 2.0}, "--speed-by"),
        ({"time_limit": None, "speed_by": "clock"}, "--reference-speed"),
        ({"time_limit": None, "speed_by": "score", "reference_speed": 900}, "--own-speed"),
    ],
)
def test_bad_settings_name_their_option(path, settings, cause):
    with pytest.raises(InputError, match=cause):
        plan(path, [solved_entry()], **settings)


def test_an_instance_without_a_reference_time_is_named_before_any_run(tmp_path, path):
    (tmp_path / "times.csv").write_text("one,1\n")
    entries = [solved_entry(), solved_entry(name="two")]
    with pytest.raises(InputError, match="no time for two"):
        plan(path, entries, time_limit=None, reference_times=tmp_path / "times.csv")


def test_the_held_back_instances_of_several_suites_are_picked_together():
    plan = make_plan(PlanSettings(suites=("soler-like", "soler-fresh"), instances=("held-back", "turns64")))
    assert [entry.suite for entry in plan.entries] == ["soler-like", *["soler-fresh"] * 30]
