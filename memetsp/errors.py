"""What the library raises and warns of."""

from memetsp.result import Visit

MAX_NAMED = 10  # stops in one message, so that it stays a few lines long


class InputError(ValueError):
    """A file, matrix or argument cannot be used. The message names the cause."""


class NoTourError(Exception):
    """No tour was found that avoids the missing arcs and keeps the rules.

    Attributes:
        proved: Whether none exists.
        late: By how much the nearest miss reaches each of its late stops, by row. If one stop cannot be
            reached in time in any order, this holds that stop alone. A round trip's start is its return.
        schedule: Of the nearest miss, if there is one.
        summary: The message without the `details`, which give times in plain numbers.
    """

    def __init__(
        self,
        message: str,
        proved: bool = False,
        *,
        details: str | None = None,
        late: dict[int, float] | None = None,
        schedule: list[Visit] | None = None,
    ) -> None:
        super().__init__(message if details is None else f"{message}; {details}")
        self.summary, self.proved, self.late, self.schedule = message, proved, late or {}, schedule


class InputWarning(UserWarning):
    """The input can be solved, but is probably not what its owner meant."""
