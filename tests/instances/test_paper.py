from instances import paper_table


def test_the_table_gives_the_counts_that_the_paper_states():
    rows = paper_table()
    assert len({row.name for row in rows}) == 126
    assert sum(row.ma_delta_percent == 0 for row in rows) == 82
    assert sum(row.eax_delta_percent == 0 for row in rows) == 68
    assert all(row.optimum <= row.ma_best <= row.ma_aver for row in rows)
