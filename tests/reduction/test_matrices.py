"""The quick ways through a large matrix give what the general ones do."""

import numpy as np
import pytest

from memetsp import InputError, solve
from memetsp.inputs import pose
from memetsp.model import Matrix
from memetsp.model.survey import survey_of
from memetsp.reduction import scale_choice
from memetsp.reduction.contraction import Contraction
from memetsp.reduction.lazy import lazily_between_chains
from memetsp.reduction.matrices import between_chains, scaled_between_chains
from memetsp.reduction.total_cost import TotalCost

N = 300
FORMS = {
    "int32": lambda costs: costs.astype(np.int32),
    "by columns": np.asfortranarray,
    "decimals": lambda costs: costs / 1000,
    "decimals by columns": lambda costs: np.asfortranarray(costs / 10),
    "computed": lambda costs: costs / 7,
    "float32": lambda costs: (costs / 7).astype(np.float32),
    "negative": lambda costs: (costs - 500) / 7,
}


def drawn(form):
    costs = FORMS[form](np.random.default_rng(0).integers(0, 10**6, (N, N)))
    np.fill_diagonal(costs, np.nan if costs.dtype.kind == "f" else -7)
    return costs


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("ends", [{"start": 5}, {"closed": False, "end": 9, "fixed_arcs": [(3, 1)]}])
def test_the_kernel_and_the_lazy_matrix_give_the_integers_of_the_scale(form, ends):
    contraction = Contraction(pose(drawn(form), **ends))
    scale, is_arc = TotalCost(contraction, None, lambda: None).scale, ~np.eye(contraction.size, dtype=bool)
    general = between_chains(
        contraction, lambda rows: scale.encode(*contraction.costs.block(rows)), np.int64, lambda: None, True
    )
    lazy = lazily_between_chains(contraction, contraction.costs, scale.encode, scale.largest)
    assert (scaled_between_chains(contraction, scale, np.int64, lambda: None, True) == general)[is_arc].all()
    assert (lazy[np.nonzero(is_arc)] == general[is_arc]).all()


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("last_cell", [5, 5.12345, 1 / 3, 1e17])
def test_the_survey_in_place_is_that_of_a_masked_copy(form, last_cell):
    costs = drawn(form)
    costs[-1, -2] = last_cell if costs.dtype.kind == "f" else 5
    quick, general = survey_of(Matrix(costs)), survey_of(Matrix(costs, np.zeros((N, N), bool)))
    assert (quick.lowest, quick.highest, quick.decimals) == (
        general.lowest,
        general.highest,
        general.decimals,
    )


@pytest.mark.parametrize("bad", [np.nan, -np.nan, -np.inf])
def test_what_is_no_cost_is_refused_in_a_large_matrix_too(bad):
    costs = drawn("decimals")
    costs[200, 7] = bad
    with pytest.raises(InputError, match=r"costs\[200\]\[7\]"):
        solve(costs, time_limit=0)


def test_computed_floats_that_are_first_searched_in_32_bits_are_still_proved(monkeypatch):
    costs = drawn("computed")
    wide = solve(costs, prove=True)
    monkeypatch.setattr(scale_choice, "NARROW_STOPS", 100)
    assert TotalCost(Contraction(pose(costs)), None, lambda: None).scale.largest < 2**31
    narrow = solve(costs, prove=True)
    assert (narrow.status, narrow.cost) == ("optimal", wide.cost)
