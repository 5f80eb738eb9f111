import gzip
import io

import numpy as np
import pytest

from memetsp import InputError

COSTS = np.array([[0, 1, 2], [3, 0, 4], [5, 6, 0]])


def saved(array):
    np.save(data := io.BytesIO(), array)
    return data.getvalue()


@pytest.mark.parametrize("dtype", ["u1", ">i4", "i8", "u8", "f2", ">f8"])
@pytest.mark.parametrize("order", "CF")
def test_any_real_type_and_order_is_read(load, dtype, order):
    costs = load(gzip.compress(saved(COSTS.astype(dtype, order=order)))).costs
    assert np.array_equal(costs, COSTS) and costs.flags.c_contiguous
    assert costs.dtype == (np.float64 if "f" in dtype else np.int64)


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (saved(COSTS.astype(object)), "pickled objects"),
        (saved(COSTS[:2]), r"\(2, 3\)"),
        (saved(np.where(COSTS == 4, np.nan, COSTS)), "from stop 1 to stop 2 is nan"),
        (saved(COSTS)[:-1], "ends after 71 of"),
        (saved(COSTS)[:30], "header"),
        (saved(COSTS).replace(b"(3, 3), }" + b" " * 10, b"(999999, 999999), }"), "size limit"),
    ],
    ids=range(6),
)
def test_other_arrays_are_refused(load, data, message):
    with pytest.raises(InputError, match=message):
        load(data)


@pytest.mark.skipif(np.finfo(np.longdouble).maxexp <= 1024, reason="needs a wider float than 64 bits")
def test_a_cost_beyond_64_bits_does_not_become_a_missing_arc(load):
    with pytest.raises(InputError, match="too large"):
        load(saved(COSTS * np.longdouble("1e400")))
