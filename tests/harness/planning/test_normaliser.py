import pytest

from harness import machine
from harness.planning.normaliser import ReferenceTime, factor_here
from harness.storage.records import Budget
from tests.harness.samples import outcomes


def test_the_papers_machines_give_its_factor():
    budget = Budget("optimum", speed_by="clock", reference_speed=2.93, own_speed=2.5, language_factor=1.25)
    assert factor_here(budget, ReferenceTime(10)) == (pytest.approx(1.465), "clock 2.93/2.5")


def test_a_time_measured_on_this_machine_is_taken_as_it_is():
    reference = ReferenceTime(10, machine.describe_machine(), score=123.0)
    assert factor_here(Budget("optimum"), reference) == (1, "same machine")


def test_a_time_from_a_machine_twice_as_fast_is_doubled():
    factor, source = factor_here(
        Budget("optimum"), ReferenceTime(10, "other", 2 * machine.calibration_score())
    )
    assert factor == 2
    assert source.startswith("calibration")


def test_the_same_work_on_unlike_machines_gives_one_reference():
    slow, fast = outcomes((1, 6.0), (1, 2.0))
    reference = ReferenceTime.measured([slow._replace(score=100), fast._replace(machine="fast", score=300)])
    assert (reference.seconds, reference.score) == (3, 200)
