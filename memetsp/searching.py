"""Search a reduced problem until its tour is good enough or a limit is reached."""

from dataclasses import replace
from functools import partial
from typing import Any, cast

from memetsp.errors import InputError
from memetsp.incumbent import Incumbent, Outcome
from memetsp.model import Model
from memetsp.reduction.base import AnySearch, Reduction
from memetsp.reduction.closed_tour import ClosedTourReduction
from memetsp.reduction.contraction import Contraction
from memetsp.reduction.first_cycles import LARGE
from memetsp.result import StopReason
from memetsp.settings import OutOfTimeError, Settings

# Beyond this, a proof that must be brief is too unlikely to be worth the wait.
MAX_STOPS_OF_BRIEF_PROOF = 250


def find_best(model: Model, settings: Settings, initial_tour: list[int] | None) -> Outcome:
    """The best tour, with the bound and the reason for stopping. Raises `NoTourError` if none is found."""
    reduction = _reduce(model, settings)
    best = Incumbent(reduction)
    try:
        best.stop_reason = _search(reduction, best, initial_tour)
    except OutOfTimeError:
        best.stop_reason = "time_limit"
    except KeyboardInterrupt:
        best.stop_reason = "interrupted"
    if initial_tour is not None and best.tour is None and not best.proved:
        best.offer(initial_tour, settings.seconds())
    # The set-up may have been cut short. A large problem's search has had the quick orders to begin with.
    is_hasty = best.stop_reason == "time_limit" and not best.iterations and reduction.contraction.size < LARGE
    if (best.tour is None or is_hasty) and not best.proved:
        any(best.offer(order, settings.seconds()) for order in reduction.quick_orders())
    if best.tour is None:
        raise KeyboardInterrupt if best.stop_reason == "interrupted" else reduction.no_tour_error(best.proved)
    return best


def _reduce(model: Model, settings: Settings) -> Reduction[Any]:
    """Rules that allow every order and leave its cost alone need no search of their own."""
    contraction = Contraction(model if model.ways is None else replace(model, ways=None))
    if not model.has_rules:
        return ClosedTourReduction(contraction, settings)
    is_ruled = len(model.precedences) or model.times_matter or model.has_prices or model.minimize != "cost"
    if not settings.is_auto and (is_ruled or model.stops.windows):
        raise InputError(
            "the algorithms 'ma' and 'eax' cannot keep precedences or time windows, nor minimize anything "
            "but the legs; use 'auto'"
        )
    from memetsp.reduction.constrained import ConstrainedReduction  # most solves never load it

    return (ConstrainedReduction if is_ruled else ClosedTourReduction)(contraction, settings)


def _search(reduction: Reduction[Any], best: Incumbent, initial_tour: list[int] | None) -> StopReason:
    """Return why the solve ends."""
    settings = reduction.settings
    best.bound = reduction.objective.first_bound()
    if initial_tour is not None:
        best.offer(initial_tour, settings.seconds())
    if reduction.has_one_tour:
        best.offer(reduction.any_order(), settings.seconds())
        best.bound, best.proved = best.cost, True
        return "optimal"

    reason = _search_until_done(reduction, best, initial_tour)
    if reason == "converged" and best.tour is None and not settings.is_auto:
        settings.algorithm = "auto"  # where arcs are few, it finds tours that the others miss
        reason = _search_until_done(reduction, best, initial_tour)
    if (
        reason == "converged"
        and settings.proof_seconds
        and reduction.contraction.size <= MAX_STOPS_OF_BRIEF_PROOF
    ):
        settings.begin_proof(settings.proof_seconds)
        try:
            reason = _search_until_done(reduction, best, initial_tour)
        except (OutOfTimeError, InputError):  # the time is up, or HiGHS cannot be loaded
            return "converged"
        return "converged" if reason == "time_limit" else reason
    return reason


def _search_until_done(
    reduction: Reduction[Any], best: Incumbent, initial_tour: list[int] | None
) -> StopReason:
    """One search is nearly always enough. Another follows if rounding has misled it."""
    while (reason := _search_once(reduction, best, initial_tour)) is None:
        pass
    return reason


def _search_once(
    reduction: Reduction[Any], best: Incumbent, initial_tour: list[int] | None
) -> StopReason | None:
    """Return why the solve ends, or None to search again. The search's matrix is freed on return."""
    settings = reduction.settings
    search = reduction.new_search(
        best.tour or initial_tour, best.iterations, partial(_on_progress, reduction, best)
    )
    reduction.run(search)
    reason = cast(StopReason, search.stop_reason or "converged")

    if (refused := best.absorb(search)) is not None:
        if reason in ("callback", "interrupted", "time_limit"):
            return reason
        return None if reduction.exclude(refused) else "converged"  # a wasted search counts as no work
    best.count_work(search)
    if reason not in ("optimal", "target"):
        return reason
    if best.meets(settings.target):
        return reason if best.proved else "target"
    if best.proved:
        return "optimal"
    if settings.max_iterations is not None and best.iterations >= settings.max_iterations:
        return "max_iterations"
    if best.tour is not None and reduction.objective.refine(best.tour, search.best_cost, reason == "target"):
        return None
    return "converged"


def _on_progress(reduction: Reduction[Any], best: Incumbent, search: AnySearch) -> object:
    """Called from inside a search about 20 times a second. A true value stops the solve."""
    settings = reduction.settings
    if reduction.proves_no_tour(search):
        return True
    # Give up early on a search whose best tour breaks a rule. The moment of this call depends on the
    # clock, so not under a limit in work, which must give the same tour every time. On a long
    # tour the check would take as long as the search.
    if reduction.is_lenient and settings.max_iterations is None and reduction.contraction.size < LARGE:
        tour = reduction.best_tour(search)
        if tour is not None and tour != best.tour and not best.offer(tour, search.history[-1][0]):
            search.stop("target")
    return settings.on_progress is not None and settings.on_progress(best.progress(search))
