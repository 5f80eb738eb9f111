"""Choose the scale that keeps the most of a problem's digits within the kernels' integers."""

import math
import sys
from collections.abc import Callable, Iterator
from fractions import Fraction
from typing import Any

from numpy.typing import NDArray

from memetsp.model import Matrix
from memetsp.model.sums import Exact
from memetsp.model.survey import Survey, present_costs, small_cost
from memetsp.reduction.scale import Scale
from memetsp.reduction.tiers import Tier, top_tier

FLOAT_BITS = 30  # kept of each float where there is room, which keeps rounding within FLOAT_TOLERANCE
FEWEST_STEPS = 2**20  # that tiers must leave to the small costs
WHOLE_FLOATS = 2**52  # up to here, a float64 holds every integer and every difference of two
NARROW_STOPS = 5000  # beyond this, a 64-bit copy takes over 200 MB
NARROW = 2**31 - 1
SPARE_BITS = 20  # of FLOAT_BITS, which a first search may do without if it then needs no such copy
LARGE_FLOAT = 1e308  # near the largest, with room to round up
ANY_BITS = -2000  # finer than the smallest float, for costs that fit with any step


def choose_scale(
    matrix: Matrix, survey: Survey, arc_limit: int, arcs: int, check_time: Callable[[], None]
) -> Scale:
    """The scale that keeps most of the costs' digits, for cycles of so many priced arcs."""
    lowest, highest = survey.lowest, survey.highest
    limit = _limit(matrix, arc_limit, survey.has_missing)
    room = limit // (arcs + 1) if survey.has_missing else limit  # a missing arc outweighs all the others
    if (step := _exact_step(survey, room)) is not None:
        scale = Scale(lowest, highest, step, arcs, limit, has_missing=survey.has_missing)
        scale.is_exact = True
        return scale

    # Take off tiers of big numbers until the rest fits with the step that it should have.
    tiers: list[Tier] = []
    small = None if survey.decimals == 0 else small_cost(matrix, survey)
    while _bits_to_fit(lowest, highest, room) > _wanted_bits(small, lowest, highest):
        tier = top_tier(_rests(matrix, tiers, check_time), max(-lowest, highest), arcs)
        if tier is None or room // (1 + arcs * tier.span) < FEWEST_STEPS:
            break
        tiers.append(tier)
        lowest, highest, room = tier.lowest_rest, tier.highest_rest, room // (1 + arcs * tier.span)

    wanted = _wanted_bits(small, lowest, highest)
    is_computed = survey.decimals is None and not (tiers or survey.has_missing)
    if (
        is_computed
        and matrix.n > NARROW_STOPS
        and _bits_to_fit(lowest, highest, NARROW) <= wanted + SPARE_BITS
    ):
        limit = room = min(room, NARROW)  # `scale_below` is still there for a proof
    bits = max(wanted, _bits_to_fit(lowest, highest, room))
    scale = Scale(lowest, highest, _power_of_two(bits), arcs, limit, tiers, survey.has_missing)
    scale.is_coarse = bits > wanted
    scale.is_exact = survey.decimals == 0 and not scale.is_coarse
    return scale


def scale_below(matrix: Matrix, survey: Survey, arc_limit: int, arcs: int, ceiling: Exact) -> Scale | None:
    """A scale that spends no digits on costs above `ceiling`, or None if no such cost can be written."""
    if matrix.is_float and not -LARGE_FLOAT < ceiling < LARGE_FLOAT:
        return None
    highest = math.nextafter(float(ceiling), math.inf) if matrix.is_float else math.ceil(ceiling) + 1
    limit = _limit(matrix, arc_limit, has_missing=False)
    small = None if survey.decimals == 0 else small_cost(matrix, survey)
    wanted = _wanted_bits(small, survey.lowest, highest)
    bits = max(wanted, _bits_to_fit(survey.lowest, highest, limit))
    scale = Scale(survey.lowest, highest, _power_of_two(bits), arcs, limit)
    scale.ceiling = min(highest, survey.highest)
    scale.is_coarse = bits > wanted
    scale.is_exact = survey.decimals == 0 and not scale.is_coarse
    return scale


def _exact_step(survey: Survey, room: int) -> Exact | None:
    """The step of whole numbers or of decimals, if the costs are such and fit in `room` steps as they are."""
    largest = max(-survey.lowest, survey.highest)
    if survey.decimals == 0:
        fits = survey.highest - survey.lowest < room or (largest < room and not survey.has_missing)
        return 1 if fits else None
    # With a quarter of the room, a float times a power of ten still rounds to the right whole number.
    if survey.decimals is not None and largest * 10**survey.decimals < room / 4:
        return Fraction(1, 10**survey.decimals)
    return None


def _limit(matrix: Matrix, arc_limit: int, has_missing: bool) -> int:
    """The largest integer that an arc may have."""
    if not matrix.is_float:
        return arc_limit
    if matrix.values.itemsize <= 4 and matrix.n > NARROW_STOPS and not has_missing:
        return NARROW
    return min(arc_limit, WHOLE_FLOATS)


def _rests(matrix: Matrix, tiers: list[Tier], check_time: Callable[[], None]) -> Iterator[NDArray[Any]]:
    """What the tiers leave of the costs, a block at a time."""
    for index, costs in enumerate(present_costs(matrix)):
        if index:
            check_time()
        for tier in tiers:
            tier.peel(costs)
        yield costs


def _wanted_bits(small: float | None, lowest: float, highest: float) -> int:
    """log2 of the step that loses nothing of whole numbers (`small` is None), and little of others."""
    if small is None:
        return 0
    size = min(small, highest - lowest or abs(highest) or 1.0, LARGE_FLOAT)
    return math.frexp(size)[1] - 1 - FLOAT_BITS


def _bits_to_fit(lowest: float, highest: float, room: int) -> int:
    """log2 of a step, within a factor of 4 of the finest, that spans the costs in fewer than `room` steps."""
    if highest == lowest:
        return ANY_BITS
    if isinstance(highest, float) or isinstance(lowest, float):
        width = highest - lowest
        span = math.frexp(width)[1] if width < math.inf else sys.float_info.max_exp + 1
    else:
        span = (highest - lowest).bit_length()
    return span - ((room - 4).bit_length() - 1)  # a few steps are kept free for rounding at both ends


def _power_of_two(bits: int) -> Exact:
    return 1 << bits if bits >= 0 else Fraction(1, 1 << -bits)
