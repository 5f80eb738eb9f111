"""How one gets from place to place."""

from collections.abc import Callable
from dataclasses import dataclass, field
from numbers import Real
from typing import Any

from memetsp.errors import InputError, Option
from memetsp.model import Stops
from memetsp.roads.servers.address import Address

OnFetched = Callable[[int, int], object]  # takes how much of a fetch is done, and how much there is in all

PROFILES = ("car", "truck", "bicycle", "foot")
_LARGEST_FACTOR = 1e100  # by which a cost can be multiplied or divided, and still be a float


@dataclass(frozen=True)
class Travel:
    """The keyword arguments of `read` that turn places into costs, checked.

    Attributes:
        router: The URL of a Valhalla or OSRM server. Without it, the costs are straight lines.
        profile: One of `PROFILES`, for the router.
        metric: "duration" or "distance". Other files give it other meanings, so `measure` checks it.
        speed: Along straight lines, in kilometres an hour, or in units of x and y an hour.
        slowdown: A factor on the travel times. It is for the caller of `measure` to apply.
    """

    router: str | None = field(default=None, repr=False)  # it may hold a key
    profile: str | None = None
    metric: str | None = None
    speed: float | None = None
    slowdown: float | None = None

    def __post_init__(self) -> None:
        router, profile, speed = map(Option, ("router", "profile", "speed"))
        if self.profile not in (None, *PROFILES):
            raise InputError(profile + f" must be one of {', '.join(PROFILES)}, not {self.profile!r}")
        _check_factor("speed", self.speed, "a positive number, in km/h")
        _check_factor("slowdown", self.slowdown, "a number above 0")
        if self.router is not None:
            Address(self.router)  # refuses what is no URL
            if self.speed is not None:
                raise InputError(
                    speed + " is for straight lines; with " + router + " the server gives the times"
                )
        elif self.profile is not None:
            raise InputError(profile + " needs " + router + "; straight lines take " + speed + " instead")


def check_on_globe(places: Stops) -> None:
    """Before a router is asked."""
    if not places.is_geographic:
        cause = " needs latitudes and longitudes, and these places have plain x and y"
        raise InputError(Option("router") + cause)


def _check_factor(option: str, value: Any, what: str) -> None:
    is_number = isinstance(value, Real) and not isinstance(value, bool)
    if value is not None and not (is_number and 1 / _LARGEST_FACTOR < value < _LARGEST_FACTOR):
        raise InputError(Option(option) + f" must be {what}, not {value!r}")
