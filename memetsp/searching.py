"""Search a reduced problem until its tour is good enough or a limit is reached."""

from functools import partial
from typing import Any

from memetsp.errors import InputError
from memetsp.incumbent import Incumbent
from memetsp.reduction.base import AnySearch, Reduction
from memetsp.settings import OutOfTimeError

# Beyond this, a proof that must be brief is too unlikely to be worth the wait.
MAX_STOPS_OF_BRIEF_PROOF = 250


def find_best(reduction: Reduction[Any], initial_tour: list[int] | None) -> Incumbent:
    """The best tour, if any was found, with the bound and the reason for stopping."""
    best = Incumbent(reduction)
    try:
        best.stop_reason = _search(reduction, best, initial_tour)
    except OutOfTimeError:
        best.stop_reason = "time_limit"
    except KeyboardInterrupt:
        best.stop_reason = "interrupted"
    if best.tour is None and not best.proved:  # set-up may have been cut short
        best.offer(initial_tour or reduction.any_order(), reduction.settings.seconds())
    return best


def _search(reduction: Reduction[Any], best: Incumbent, initial_tour: list[int] | None) -> str:
    """Return why the solve ends."""
    settings = reduction.settings
    best.bound = reduction.objective.first_bound()
    if initial_tour is not None:
        best.offer(initial_tour, settings.seconds())
    if reduction.route.size <= 2:  # there is one order only
        best.offer(reduction.any_order(), settings.seconds())
        best.bound, best.proved = best.cost, True
        return "optimal"

    reason = _search_until_done(reduction, best, initial_tour)
    if reason == "converged" and best.tour is None and not settings.is_auto:
        settings.algorithm = "auto"  # where arcs are few, it finds tours that the others miss
        reason = _search_until_done(reduction, best, initial_tour)
    if reason == "converged" and settings.proof_seconds and reduction.route.size <= MAX_STOPS_OF_BRIEF_PROOF:
        settings.begin_proof(settings.proof_seconds)
        try:
            reason = _search_until_done(reduction, best, initial_tour)
        except (OutOfTimeError, InputError):  # the time is up, or HiGHS cannot be loaded
            return "converged"
        return "converged" if reason == "time_limit" else reason
    return reason


def _search_until_done(reduction: Reduction[Any], best: Incumbent, initial_tour: list[int] | None) -> str:
    """One search is nearly always enough. Another follows if rounding has misled it."""
    while (reason := _search_once(reduction, best, initial_tour)) is None:
        pass
    return reason


def _search_once(reduction: Reduction[Any], best: Incumbent, initial_tour: list[int] | None) -> str | None:
    """Return why the solve ends, or None to search again. The search's matrix is freed on return."""
    settings = reduction.settings
    search = reduction.new_search(
        best.tour or initial_tour, best.iterations, partial(_on_progress, reduction, best)
    )
    reduction.run(search)
    reason = search.stop_reason or "converged"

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
    # clock, so not under a limit in work, which must give the same tour every time.
    if reduction.is_lenient and settings.max_iterations is None:
        tour = reduction.best_tour(search)
        if tour is not None and tour != best.tour and not best.offer(tour, search.history[-1][0]):
            search.stop("target")
    return settings.on_progress is not None and settings.on_progress(best.progress(search))
