import numpy as np
import pytest

from harness.evaluation import price
from instances import load_suite
from instances.catalogue import checksum_with_rules, read_catalogue
from memetsp import InputError


def test_each_week_is_the_one_that_its_best_known_cost_is_for():
    catalogue = read_catalogue("weeks")
    made = {entry.name: checksum_with_rules(entry.load()) for entry in load_suite("weeks").entries}
    assert made == {name: row.checksum for name, row in catalogue.items()} and len(made) == 12


def test_a_new_name_makes_a_new_week_of_interchangeable_orders_with_a_deadline_a_day():
    (entry,) = load_suite("weeks", names=["week40-f4-d3-plus0-s9"]).entries
    week = entry.load()
    due = [latest + minutes for (_, latest), minutes in zip(week.windows[1:], week.service[1:], strict=True)]
    assert (entry.best_known, week.n, len(set(due)), len(np.unique(week.costs[1:], axis=0))) == (
        None,
        41,
        3,
        4,
    )
    with pytest.raises(ValueError, match="reaches stop"):
        price(week, range(41))


@pytest.mark.parametrize(
    ("name", "cause"), [("week0-f4-d3-plus0-s9", "at least one"), ("week40", "it has week")]
)
def test_a_bad_name_is_refused(name, cause):
    with pytest.raises(InputError, match=cause):
        load_suite("weeks", names=[name])
