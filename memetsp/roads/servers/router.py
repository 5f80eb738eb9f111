"""What Valhalla and OSRM have in common: their requests, two kinds of refusal, and replies to be checked."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from memetsp.errors import InputError, Text
from memetsp.model.stops import Points
from memetsp.roads.servers.connection import Connection, Reply
from memetsp.roads.straight import kilometres

_TOO_LARGE = (413, 414, 431)  # HTTP's statuses for a body, a URL and headers that are too long
_LEAST_COST = -1  # OSRM's rounding can leave a cost just below zero
_GREATEST_COST = 1e12  # far beyond any journey, and safe to sum


class TooLarge(InputError):
    """The request holds more stops than the server allows."""


class NoRoad(InputError):
    """The request holds a stop that is off the map, cut off, or too far from another."""


@dataclass(frozen=True)
class Block:
    """A part of the matrix, and each source's metres to its road.

    A cell is inf where the server found no road. Metres are negative where it miscounted them.
    """

    seconds: NDArray[np.float64]
    metres: NDArray[np.float64] | None
    offsets: NDArray[np.float64]


class Router(ABC):
    """A routing server, and the profile to ask it for.

    A request is for a few stops `among` all those of the problem, and is answered as if it held them all.

    Attributes:
        options: What is kept of the options in a pasted request.
        notes: Warnings for the user.
        misses_roads: Whether the matrix service may find no road where the route service finds one.
    """

    misses_roads = False

    def __init__(self, connection: Connection, profile: str, options: dict[str, Any]) -> None:
        self.connection, self.profile, self.options = connection, profile, options
        self.notes: list[Text] = []

    @property
    def identity(self) -> str:
        """What decides the answers."""
        return f"{type(self).__name__} {self.profile} {self.options} {self.connection.address.identity}"

    @abstractmethod
    def table(
        self, sources: Points, targets: Points, with_metres: bool, among: Points | None = None
    ) -> Block:
        """The costs from each source to each target."""

    @abstractmethod
    def route(self, stops: Points, among: Points) -> list[Points]:
        """The points of each leg, from each stop to the next."""

    @abstractmethod
    def leg(self, ends: Points, among: Points) -> tuple[float, float]:
        """The seconds and metres from one stop to another, by the route service."""

    def refusal(self, reply: Reply, is_too_large: bool, has_no_road: bool) -> InputError:
        """The error for a reply without a result. A proxy before the server may refuse a size too."""
        is_too_large = is_too_large or reply.status in _TOO_LARGE
        kind = TooLarge if is_too_large else NoRoad if has_no_road else InputError
        return kind(self.connection.about(self.connection.describe(reply)), kind="router")

    @contextmanager
    def reading(self, what: str) -> Iterator[None]:
        """Report a reply that lacks the shape that the code inside expects."""
        try:
            yield
        except (ArithmeticError, AttributeError, LookupError, TypeError, ValueError):
            raise self.connection.error(f"sent a reply that is short or malformed: expected {what}") from None


def as_grid(rows: Any, sources: Points, targets: Points, least: float = _LEAST_COST) -> NDArray[np.float64]:
    """A reply's rows of costs, with inf for null. A ValueError means that they are something else."""
    if not all(cell is None or _is_cost(cell, least) for row in rows for cell in row):
        raise ValueError("not a cost")
    grid = np.array(rows, float)
    if grid.shape != (len(sources), len(targets)):
        raise ValueError("another shape")
    grid[(grid > _LEAST_COST) & (grid < 0)] = 0
    return np.where(np.isnan(grid), math.inf, grid)


def as_cost(cell: Any) -> float:
    """A ValueError means that it is something else."""
    if not _is_cost(cell, _LEAST_COST):
        raise ValueError("not a cost")
    return max(float(cell), 0)


def as_points(pairs: Any) -> Points:
    """Pairs of latitude and longitude. A ValueError means that they are something else."""
    points = np.array(pairs, float)
    if points.ndim != 2 or not (np.abs(points) <= (90, 180)).all():
        raise ValueError("not positions")
    return points


def metres_moved(sources: Points, on_roads: Any) -> NDArray[np.float64]:
    """How far the server moved each source, given the pairs of latitude and longitude where it put them."""
    return 1000 * kilometres(sources, as_points(on_roads).reshape(sources.shape))


def _is_cost(cell: object, least: float) -> bool:
    return isinstance(cell, int | float) and not isinstance(cell, bool) and least < cell < _GREATEST_COST
