import pytest

from harness.report import cells


@pytest.mark.parametrize(
    ("format", "value", "text"),
    [
        (cells.cost, 1389320.07, "1389320.07"),
        (cells.cost, 1200.0, "1200"),
        (cells.cost, 0.00123456, "0.00123456"),
        (cells.seconds, 0.000123, "0.123 ms"),
        (cells.seconds, 0.9999, "1.00 s"),
        (cells.seconds, 1234.0, "1230 s"),
        (cells.share, 0.99999, "99.9 %"),
        (cells.percent, 0.00002, "0.00002"),
    ],
)
def test_a_number_keeps_the_digits_that_matter(format, value, text):
    assert format(value) == text
