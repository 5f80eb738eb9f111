import csv
import io

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from memetsp import InputError, InputWarning, Instance
from memetsp.output.problem_file import grid_lines

pytestmark = pytest.mark.filterwarnings("error")
COSTS = [[0, 1, 2], [3, 0, 4], [5, 6, 0]]
CLEAN = ",A,B,C\nA,0,1,2\nB,3,0,4\nC,5,6,0\n"


@pytest.mark.parametrize(
    "text",
    [
        CLEAN,
        *(CLEAN.replace(",", delimiter) for delimiter in (";", "\t", "|", " , ", ",\t", "   ")),
        *(
            CLEAN.replace(",0", "," + diagonal)
            for diagonal in ("", "-", "x", "M", "9999", "1e30", "nan", "inf")
        ),
        CLEAN.replace("\n", ",,\n"),
        CLEAN.replace("\n", "\r\n,,,\r\n\r\n"),
        CLEAN.replace("0", "").replace(",", "\t").rstrip(),
        "From/To" + CLEAN,
        "sep=;\n" + CLEAN.replace(",", ";"),
        "Changeovers, line 2\nExported:,2025-01-31\n\n" + CLEAN + "\nSource: the planning office, week 5\n",
        ",,To,,\n,,A,B,C\nFrom,A,0,1,2\n,B,3,0,4\n,C,5,6,0\n",
        ",,,,\n,,A,B,C\n,A,0,1,2\n,B,3,0,4\n,C,5,6,0\n",
        ",C,A,B\nA,2,-,1\nB,4,3,-\nC,-,5,6\n",
        ",a,b,c\nA,0,1,2\nB,3,0,4\nC,5,6,0\n",
        '"A" "B" "C"\n"A" 0 1 2\n"B" 3 0 4\n"C" 5 6 0\n',
        '"","A","B","C"\n"A","0","1","2"\n"B","3","0","4"\n"C","5","6","0"\n',
        "to,A,B,C\nfrom,,,\nA,0,1,2\nB,3,0,4\nC,5,6,0\n",
        "C,B,A,From/To\n2,1,0,A\n4,0,3,B\n0,6,5,C\n",
        CLEAN.replace("C\n", "C\n,-,km,-\n", 1),
        "A,B,C\n0,1,2\n3,0,4\n5,6,0\n",
        "A,0,1,2\nB,3,0,4\nC,5,6,0\n",
    ],
)
def test_every_way_of_saving_gives_the_same_problem(load, arcs, text):
    instance = load(text)
    assert (arcs(instance), instance.labels) == (COSTS, ["A", "B", "C"])
    assert instance.costs.dtype == np.int64 and instance.costs.flags.c_contiguous


@pytest.mark.parametrize(
    ("text", "labels"),
    [
        (",007,20,5\n007,0,1,2\n20,3,0,4\n5,5,6,0\n", ["007", "20", "5"]),
        ("SKU,20,10,30\n10,1,,2\n20,,3,4\n30,6,5,\n", ["10", "20", "30"]),
        (",1,2,3\n1,,1,2\n2,3,,4\n3,5,6,\n", ["1", "2", "3"]),
        ("0,1,2\n0,1,2\n3,0,4\n5,6,0\n", ["0", "1", "2"]),
        (",1A,2B,5 kg\n1A,0,1,2\n2B,3,0,4\n5 kg,5,6,0\n", ["1A", "2B", "5 kg"]),
        (",Start,End,NA\nStart,0,1,2\nEnd,3,0,4\nNA,5,6,0\n", ["Start", "End", "NA"]),
        (',"a, b","c\nd",5" e\n"a, b",0,1,2\n"c\nd",3,0,4\n5" e,5,6,0\n', ["a, b", "c\nd", '5" e']),
        (",A,B,Total\nA,0,1,2\nB,3,0,4\nTotal,5,6,0\n", ["A", "B", "Total"]),
        ("Start,Target,End\n0,1,2\n3,0,4\n5,6,0\n", ["Start", "Target", "End"]),
        ("Exported,May\n\nA,,1,2\nB,3,,4\nC,5,6,\n", ["A", "B", "C"]),
        ("1\t\t1\t2\n2\t3\t\t4\n3\t5\t6\t\n", ["1", "2", "3"]),
        (",a;x,b;y,c;z\na;x,0,1,2\nb;y,3,0,4\nc;z,5,6,0\n", ["a;x", "b;y", "c;z"]),
        (",1,2\n3,,4\n5,6,\n", None),
        ("-,1,2\n3,-,4\n5,6,-\n", None),
        ("M,1,2\n3,M,4\n5,6,M\n", None),
        ("M,1,2\n3,M,4\nChecked, in May\n5,6,M\n", None),
    ],
)
def test_labels_are_told_from_costs(load, arcs, text, labels):
    instance = load(text)
    assert (arcs(instance), instance.labels) == (COSTS, labels)


def test_a_symmetric_matrix_with_a_blank_diagonal_needs_the_labels_option(load):
    text = ",10,25\n10,,7\n25,7,\n"
    with pytest.raises(InputError, match="labels='both' or labels='none'"):
        load(text)
    assert (load(text, labels="none").n, load(text, labels="both").labels) == (3, ["10", "25"])


def test_a_top_row_of_the_costs_own_size_is_read_as_costs_aloud(load):
    with pytest.warns(InputWarning, match="read as costs, which labels='both' changes"):
        assert load(",10,25\n10,,17\n25,17,\n").n == 3


def test_a_column_of_remarks_is_dropped_with_a_warning(load, arcs):
    with pytest.warns(InputWarning, match="'Remarks' has no row and no costs"):
        assert arcs(load(",A,Remarks,B,C\nA,0,checked,1,2\nB,3,,0,4\nC,5,new,6,0\n")) == COSTS


def test_totals_are_dropped_with_a_warning(load, arcs):
    with pytest.warns(InputWarning, match="'Total' holds totals"):
        instance = load(",A,B,C,Total\nA,,1,2,3\nB,3,,4,7\nC,5,6,,11\nTotal,8,7,6,21\n")
    assert arcs(instance) == COSTS


@pytest.mark.parametrize("blank", ["", "-", "n/a"])
def test_a_blank_off_the_diagonal_needs_the_blank_option(load, arcs, blank):
    text = CLEAN.replace("4", blank)
    with pytest.raises(InputError, match=r"line 3, column 4: no cost from 'B' to 'C'.*blank='zero'"):
        load(text)
    assert arcs(load(text, blank="zero"))[1] == [3, 0, 0]
    assert arcs(load(text, blank="forbidden"))[1] == [3, 0, None]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (CLEAN.replace("4", "4o4"), "line 3, column 4: '4o4' is not a number"),
        (CLEAN.removesuffix(",0\n"), "line 4: the row has 3 cells"),
        ("id,a,b\n1,2,3\n2,1,4\n3,1,5\n4,2,6\n5,3,7\n", "not square"),
        (CLEAN.replace("B,3,0,4", "B,3"), "line 3: the row has 2 cells"),
        (CLEAN.replace("B,3,0,4", "B,3,0,4,5"), "line 3"),
        (CLEAN.replace("C", "A"), "line 4, column 1: the label 'A' is also at line 2"),
        (CLEAN.replace("C,5", "D,5"), "line 4, column 1: the row 'D' has no column"),
        (CLEAN.replace("C,5,6,0\n", ""), "line 1, column 4: the column 'C' has no row"),
        (",10,20,30\n10,0,1,2\n20,3,0,4\n31,5,6,0\n", "the row '31' has no column"),
        ("SKU,10,20\n30,0,1\n40,2,0\n", "line 1, column 1: .* do not name the same stops; .* labels='none'"),
        ("0,1,2\n3,0,4\n", "2 rows and 3 columns"),
        ("0,1,?\n3,0,4\n5,6,0\n", "line 1, column 3: '\\?' is not a number"),
    ],
)
def test_a_malformed_grid_gets_its_cell_and_cause(load, text, message):
    with pytest.raises(InputError, match=message):
        load(text)


@settings(max_examples=30)
@given(st.integers(3, 7), st.randoms(use_true_random=False), st.sampled_from(",;\t"), st.sampled_from([0, 1]))
def test_shuffled_columns_are_matched_to_their_rows(load, arcs, n, random, delimiter, quoting):
    costs = [[(i != j) * round(random.uniform(-99, 99), 2) for j in range(n)] for i in range(n)]
    labels, order = [f"stop {i}, left" for i in range(n)], random.sample(range(n), n)
    text = io.StringIO()
    writer = csv.writer(text, delimiter=delimiter, quoting=quoting)
    writer.writerow(["", *(labels[j] for j in order)])
    writer.writerows([labels[i], *(costs[i][j] for j in order)] for i in range(n))
    instance = load(text.getvalue())
    assert (arcs(instance), instance.labels) == (costs, labels)


def test_a_written_grid_holds_no_formula_and_reads_back_the_same(load, arcs):
    labels = ["=1+1", "-x", "'@y"]
    text = "".join(grid_lines(Instance(np.ma.masked_equal(COSTS, 4), labels)))
    assert [row[0] for row in csv.reader(io.StringIO(text))][1:] == ["'=1+1", "'-x", "''@y"]
    assert (arcs(load(text)), load(text).labels) == ([[0, 1, 2], [3, 0, None], [5, 6, 0]], labels)


def test_a_grid_of_many_blocks_equals_its_numbers(load):
    costs = np.random.default_rng(0).integers(0, 10**9, (500, 500))
    text = "".join(grid_lines(Instance(costs, [f"é{i}" for i in range(500)])))
    assert np.array_equal(load(text).costs, costs)


def test_a_written_grid_keeps_its_unit(load):
    again = load("".join(grid_lines(Instance(np.array(COSTS), list("ABC"), unit="s"))))
    assert (again.unit, again.time_unit) == ("s", "s")


def test_a_square_with_one_labelled_edge_and_a_full_diagonal_is_doubted(outcome):
    text = "Jan,4,5,6\nFeb,7,8,9\nMar,3,2,5\n"
    assert "the diagonal holds different numbers" in outcome(text).warnings
    assert outcome(text, labels="rows").warnings == ""
    assert "the diagonal holds different numbers" in outcome("1 37 52\n2 49 49\n3 52 64\n").warnings


def test_a_corner_that_puts_to_before_from_is_warned_of_where_direction_matters(outcome):
    assert "swap the rows and columns" in outcome("To/From,A,B\nA,,1.5\nB,2,\n").warnings
    assert outcome("To/From,A,B\nA,,1.5\nB,1.5,\n").warnings == ""


def test_edges_that_count_from_a_zero_in_the_corner_are_warned_of(outcome):
    text = "0,1,2,3,4\n1,0,7,8,9\n2,7,0,5,6\n3,8,5,0,7\n4,9,6,7,0\n"
    assert "labels='both'" in outcome(text).warnings
    assert outcome(text, labels="both")[1:] == (list("1234"), "")


def test_the_numbered_rows_that_r_writes_need_no_corner(outcome):
    costs, _, _ = outcome('"V1" "V2" "V3"\n"1" 0 7 8\n"2" 4 0 5\n"3" 9 6 0\n')
    assert costs == [[0, 7, 8], [4, 0, 5], [9, 6, 0]]


@pytest.mark.parametrize("first", [0, 1, 0.0])
def test_numbers_that_count_along_both_edges_are_labels_unless_the_stops_lie_in_a_line(outcome, first):
    costs, numbers = (
        np.random.default_rng(0).integers(1, 99, (5, 5)) * (1 - np.eye(5, dtype=int)),
        np.arange(5),
    )
    grid = np.block([[0, numbers + first], [numbers[:, None] + first, costs + costs.T]])
    found, labels, said = outcome("\n".join(",".join(map(str, row)) for row in grid))
    assert (found, labels[0]) == ((costs + costs.T).tolist(), str(first)) and "labels='none'" in said
    line = abs(np.arange(7) - np.arange(7)[:, None])
    assert outcome("\n".join(",".join(map(str, row)) for row in line)).costs == line.tolist()


@pytest.mark.parametrize(
    ("text", "start"),
    [
        (",A,B,C\nCold,7,8,9\nA,0,1,2\nB,3,0,4\nC,5,6,0\n", 0),
        (",1,2,3\n0,7,8,9\n1,0,1,2\n2,3,0,4\n3,5,6,0\n", 0),
        (CLEAN + "Start,7,8,9\n", 3),
    ],
)
def test_a_start_with_a_row_and_no_column_is_a_stop_that_nothing_leads_to(outcome, text, start):
    expected = np.insert(np.insert(np.array(COSTS, object), start, [7, 8, 9], 0), start, None, 1)
    expected[start, start] = 0
    costs, _, said = outcome(text)
    assert costs == expected.tolist() and "only be the start" in said


def test_a_last_column_that_was_cut_off_makes_no_start(load):
    with pytest.raises(InputError, match="the row 'D' has no column"):
        load(CLEAN + "D,7,8,9\n")


@pytest.mark.parametrize(
    "text",
    [
        ",A,B\nA,2.5,1\nB,3,\n",
        "from,to,cost\nA,A,2.5\nA,B,1\nB,A,3\n",
        "from,to,cost\nA,A,2.5 min\nA,B,1 min\nB,A,3 min\nB,B,-\n",
        "[[2.5, 1], [3, null]]",
        '{"A": {"A": 2.5, "B": 1}, "B": {"A": 3}}',
        '{"km": [[{"km": 2.5}, {"km": 1}], [{"km": 3}, {}]]}',
    ],
)
def test_the_diagonal_is_kept_as_written_and_a_blank_there_is_zero(load, text):
    assert load(text).costs.tolist() == [[2.5, 1], [3, 0]]


def test_the_marker_of_missing_arcs_is_no_cost_on_the_diagonal(load):
    assert load("-1,1,2\n3,-1,-1\n5,6,-1\n", no_arc=-1).costs.diagonal().tolist() == [0, 0, 0]


@pytest.mark.parametrize("first", ["Depot", "Pier 1"])
def test_names_that_end_in_numbers_leave_the_comma_the_delimiter(outcome, first):
    text = f"name,x,y\n{first},1.5,2\nMill Lane 4 114 55,3.5,4\nQuay 2 118 20,5.5,7\n"
    assert outcome(text).labels == [first, "Mill Lane 4 114 55", "Quay 2 118 20"]


def test_one_of_several_grids_is_chosen_by_the_column_that_tells_them_apart(load):
    text = "line,from,A,B,C\nL1,A,0,7,7\nL1,B,7,0,7\nL1,C,7,7,0\nL2,A,0,1,2\nL2,B,3,0,4\nL2,C,5,6,0\n"
    with pytest.raises(InputError, match="choose one with where"):
        load(text)
    assert load(text, where={"line": "L2"}).costs.tolist() == COSTS
