import json
from pathlib import Path

import pytest

TSPLIB = "DIMENSION: 3\nEDGE_WEIGHT_SECTION\n0 1 2 3 0 4 5 6 0"


def test_each_leg_of_the_given_order_is_priced(run):
    Path("costs.txt").write_text("0 1 2\n3 0 4\n5 6 0\n")
    Path("order.txt").write_text("1 0 2")
    priced = json.loads(run("evaluate costs.txt order.txt --json").out)
    assert priced.pop("reading")["kind"] == "grid"
    assert priced == {
        "tour": [1, 0, 2],
        "labels": None,
        "legs": [3, 2, 6],
        "cost": 11,
    }
    assert "Cost 5 for a path through 3 stops" in run("evaluate costs.txt order.txt --open").out


@pytest.mark.parametrize(
    ("problem", "order", "shown", "error"),
    [
        ("from,to,cost\nA,B,1\nB,C,1\nC,A,1\nA,C,1\n", "A\nC\nB\n", "no arc", "missing arc from 'C' to 'B'"),
        (f"{TSPLIB}\nFIXED_EDGES_SECTION\n1 3\n-1", "0 1 2", "Cost 10", "fixed arc from '0' to '2'"),
    ],
)
def test_an_arc_that_is_missing_or_not_kept_exits_with_1(run, problem, order, shown, error):
    Path("problem.txt").write_text(problem)
    Path("order.txt").write_text(order)
    done = run("evaluate problem.txt order.txt")
    assert done.code == 1 and shown in done.out and error in done.err


def test_each_broken_rule_is_reported(run):
    Path("order.txt").write_text("Depot\nHotel\nSchool\nClinic\nBakery\nMarket\n")
    command = "evaluate delivery.csv order.txt --stops today.csv --before Market School"
    done = run(command)
    assert done.code == 1 and done.err.splitlines() == [
        "Error: this order does not have 'Bakery' before 'Hotel'",
        "Error: this order does not have 'Market' before 'School'",
        "Error: this order reaches 'Clinic' at 09:40, 0:10 after its latest time of 09:30",
        "Error: this order reaches 'Bakery' at 10:02, 1:32 after its latest time of 08:30",
    ]
    priced = json.loads(run(f"{command} --json --minimize finish").out)
    assert (priced["cost"], len(priced["broken"]), priced["schedule"][3]["late"]) == (10 * 60 + 36, 4, 10)


def test_a_round_trip_is_timed_from_its_start_wherever_the_list_begins(run):
    Path("order.txt").write_text("Hotel\nMarket\nDepot\nClinic\nSchool\nBakery\n")
    done = run("evaluate delivery.csv order.txt --stops today.csv")
    assert done.code == 1 and "reaches 'Bakery' at" in done.err and "starts at 'Depot'" in done.err


def test_compare_shows_what_the_best_order_saves(run):
    Path("costs.txt").write_text("0 1 2\n3 0 4\n5 7 0\n")
    Path("order.txt").write_text("0 2 1")
    assert (
        "The best order costs 10, which saves 2 (16.67 %)."
        in run("evaluate costs.txt order.txt --compare").out
    )
    priced = json.loads(run("evaluate costs.txt order.txt --compare --json").out)
    assert (priced["cost"], priced["saving"], priced["best"]["tour"]) == (12, 2, [0, 1, 2])
    Path("order.txt").write_text("0 1 2")
    assert "No order costs less." in run("evaluate costs.txt order.txt --compare").out


def test_an_order_that_breaks_a_rule_has_no_saving(run):
    Path("costs.txt").write_text("0 1 2\n3 0 4\n5 7 0\n")
    Path("order.txt").write_text("0 1 2")
    done = run("evaluate costs.txt order.txt --compare --before 2 1 -o out.json")
    assert done.code == 1 and "costs 12 and, unlike this one, keeps every rule" in done.out
    assert json.loads(Path("out.json").read_text())["saving"] is None


def test_an_order_is_priced_even_if_none_can_be_compared_with_it(run):
    Path("day.csv").write_text("stop,earliest,latest\nDepot,8:00,\nBakery,,8:01\n")
    Path("order.txt").write_text("Depot Bakery")
    done = run("evaluate delivery.csv order.txt --stops day.csv --compare")
    assert done.code == 1 and "Cost 21" in done.out and "no order to compare with" in done.err


def test_the_order_is_never_overwritten(run):
    run("solve delivery.csv -o plan.xlsx")
    before = Path("plan.xlsx").read_bytes()
    done = run("evaluate delivery.csv plan.xlsx -o ./plan.xlsx")
    assert (
        done.code == 2 and "the order to be checked" in done.err and Path("plan.xlsx").read_bytes() == before
    )
