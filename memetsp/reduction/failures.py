"""Why a problem with rules has no tour."""

from memetsp.errors import MAX_NAMED, Kind, NoTourError
from memetsp.reduction.contraction import Contraction
from memetsp.reduction.obstacles import UNPROVED


def unreachable_error(contraction: Contraction, stop: int, late: float) -> NoTourError:
    """For a stop that is late by at least so much in every order. The dummy stands for the return."""
    name = contraction.name
    if stop == contraction.dummy and not contraction.closed:
        details = f"it would pass them by at least {_shown(late)}"
        return NoTourError(
            "no tour exists: no order ends within the working hours", True, details=details, kind="late"
        )
    if stop == contraction.dummy:
        stop = contraction.anchor
        cause = f"no order is back at {name(stop)} in time"
    else:
        cause = f"{name(stop)} cannot be reached in time"
    details = f"it would be late by at least {_shown(late)}"
    return NoTourError(f"no tour exists: {cause}", True, details=details, late={stop: late})


def nearest_miss_error(contraction: Contraction, miss: list[int], proved: bool) -> NoTourError:
    """For a search that came no nearer than the order `miss`, which keeps the precedences."""
    plan = contraction.model.evaluate(miss)
    schedule, late = (
        plan.schedule,
        {rule.stops[0]: rule.amount for rule in plan.broken if rule.kind == "late"},
    )
    uses_missing_arc = contraction.legs(miss) is None
    demand = "keeps the rules and avoids the missing arcs" if uses_missing_arc else "keeps the rules"
    summary = (
        f"no tour exists that {demand}" if proved else f"no tour was found that {demand}, but " + UNPROVED
    )

    def place(stop: int) -> str:
        name = contraction.name(stop)
        return f"its return to {name}" if contraction.closed and stop == miss[0] else name

    named = [f"{place(stop)} by {_shown(amount)}" for stop, amount in list(late.items())[:MAX_NAMED]]
    if len(late) > MAX_NAMED:
        named.append(f"{len(late) - MAX_NAMED} more")
    details = f"the nearest miss is late at {', '.join(named)}" if named else None
    overtime = next((f"the nearest miss {rule}" for rule in plan.broken if rule.kind == "hours"), None)
    kind: Kind = "late" if late or overtime else "missing_arcs"
    return NoTourError(summary, proved, details=details or overtime, late=late, schedule=schedule, kind=kind)


def _shown(time: float) -> str:
    return str(time) if isinstance(time, int) else f"{time:.7g}"
