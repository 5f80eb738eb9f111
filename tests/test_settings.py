import math

import pytest

from memetsp import InputError, Memetic, solve


@pytest.mark.parametrize(
    "option",
    [
        {"algorithm": "lkh"},
        {"algorithm": Memetic},
        {"time_limit": -1},
        {"time_limit": math.nan},
        {"time_limit": "5"},
        {"max_iterations": 1.5},
        {"max_iterations": -1},
        {"target": math.nan},
        {"seed": -1},
        {"seed": 2**64},
        {"seed": None},
        {"threads": -1},
        {"threads": True},
        {"prove": "yes"},
        {"on_progress": 3},
    ],
    ids=str,
)
def test_a_bad_argument_is_refused_by_name(option):
    with pytest.raises(InputError, match=f"^{next(iter(option))} must be"):
        solve([[0, 1], [1, 0]], **option)
