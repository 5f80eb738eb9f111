"""What the page says first: the totals, and who is late or left out."""

import math
from collections.abc import Iterator

from memetsp.errors import listing
from memetsp.formats.text import counted
from memetsp.output.maps.drawing import Drawing, span_text
from memetsp.output.number_text import percent, plain
from memetsp.output.page.markup import as_text
from memetsp.output.summary import faults
from memetsp.result import Result

_MOST_NAMED = 6  # in each list of exceptions. The itinerary has them all.
_MOST_FAULTS = 5  # that show without a click


def totals(drawing: Drawing, legs: str) -> str:
    """`legs` is what to call them."""
    itinerary, result, unit = drawing.itinerary, drawing.itinerary.result, drawing.itinerary.plan.unit
    parts = [itinerary.title.capitalize() + f", with {len(itinerary.done):,} done" * bool(itinerary.done)]
    if math.isfinite(itinerary.travel):
        cost = itinerary.number(itinerary.travel)
        is_cost = itinerary.plan.minimize == "cost" and not itinerary.penalty
        parts.append(
            f"<b>{cost} {as_text(unit)}</b>" if unit else f"{'cost' if is_cost else 'legs'} <b>{cost}</b>"
        )
        if unit in ("s", "min"):
            parts[-1] += f" ({span_text(itinerary.travel, unit)})" * (itinerary.travel >= 60) + f" {legs}"
        parts += [f"penalty <b>{plain(itinerary.penalty)}</b>"] * (0 < itinerary.penalty < math.inf)
        parts += _times(drawing)
    if isinstance(result, Result):
        parts.append(
            "proved optimal" if result.status == "optimal" else f"gap {as_text(percent(result.gap))}"
        )
    return "\xa0\xb7 ".join(parts)


def _times(drawing: Drawing) -> Iterator[str]:
    visits, clock = drawing.itinerary.schedule, drawing.itinerary.clock
    if not visits or not math.isfinite(visits[-1].departure):
        return
    start, end = visits[0].start, visits[-1].departure
    since = f"{clock.day_of(start, with_year=True)} {clock.brief(start, start)}".lstrip()
    until = clock.brief(end, start, is_end=end > start)
    yield f"from <b>{since}</b> to <b>{until}</b>"
    if waiting := sum(drawing.itinerary.waits):
        yield f"{drawing.span_text(waiting)} of waiting"


def exceptions(drawing: Drawing) -> str:
    """Each name leads to its row of the itinerary."""
    itinerary, visited = drawing.itinerary, len(drawing.itinerary.rows)

    def link(index: int, row: int) -> str:
        return f'<a href="#row-{index}" dir="auto">{as_text(drawing.stops.names[row])}</a>'

    lateness = sorted(((drawing.late(index), index) for index in range(visited)), key=lambda pair: -pair[0])
    lists = {
        "late": [
            f"<span>{link(k, itinerary.rows[k])} by {drawing.span_text(late)}</span>"
            for late, k in lateness
            if late
        ],
        "left out": [link(index, row) for index, row in enumerate(itinerary.left_out, visited)],
    }
    lines = [
        f"<p><strong>{len(stops):,} {what}:</strong> {listing(stops, _MOST_NAMED)}</p>"
        for what, stops in lists.items()
        if stops
    ]
    if broken := [f"<li>It {as_text(fault)}.</li>" for fault in faults(itinerary)]:
        summary = f"<summary><strong>This order breaks {counted(len(broken), 'rule')}</strong></summary>"
        lines.append(
            f"<details{' open' * (len(broken) <= _MOST_FAULTS)}>{summary}<ul>{''.join(broken)}</ul></details>"
        )
    return f'<div id="exceptions">{"".join(lines)}</div>' if lines else ""
