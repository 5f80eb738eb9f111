"""Warnings that depend on how a problem is posed, or on its tour."""

import warnings

from memetsp.cli.itinerary import Itinerary
from memetsp.errors import InputWarning
from memetsp.formats.text import quoted
from memetsp.formats.tsplib.problems import FixedEdge
from memetsp.instance import Instance


def warn_of_direction(instance: Instance, has_ends: bool) -> None:
    """A symmetric tour can be turned round to suit a fixed edge, unless something else sets its direction."""
    has_rules = len(instance.fixed_arcs) > 1 or instance.precedences or instance.windows
    if (has_ends or has_rules) and any(isinstance(arc, FixedEdge) for arc in instance.fixed_arcs):
        message = (
            "the file's fixed edge is kept in the direction in which it is written; the other may cost less"
        )
        warnings.warn(message, InputWarning, stacklevel=2)


def warn_of_midnight(itinerary: Itinerary) -> None:
    """A day that starts at midnight keeps every deadline, and is hardly what was meant."""
    windows = itinerary.instance.windows
    if windows and itinerary.clock.is_time_of_day and windows[itinerary.rows[0]][0] is None:
        remedy = "give it one" if itinerary.closed else "give it one, or pass --start"
        message = (
            f"the day starts at midnight, as {quoted(itinerary.names[0])} has no earliest time; {remedy}"
        )
        warnings.warn(message, InputWarning, stacklevel=2)
