"""What the library raises and warns of.

A message names options as data, so that Python sees `prove=True` where the command shows `--prove`:

    raise InputError("no tour was found; pass " + Option("prove", True))
"""

import sys
import warnings
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias, TypeVar

from memetsp.result import Visit

MAX_NAMED = 10  # stops in one message, so that it stays a few lines long

Kind = Literal["input", "file", "router", "unknown_stop", "contradiction", "missing_arcs", "late"]
Text: TypeAlias = "str | Message | Option"
ErrorT = TypeVar("ErrorT", bound="MemetspError")


class _Part:
    """Of a message. Join parts and text with +, since an f-string would fix the library's wording."""

    def __add__(self: Any, other: Text) -> "Message":
        return Message(self, other)

    def __radd__(self: Any, other: Text) -> "Message":
        return Message(other, self)


@dataclass(frozen=True)
class Option(_Part):
    """A keyword argument that a message names, with the value to pass unless that is None.

    `is_of_read` marks an argument of `read` in the message of another function.
    """

    name: str
    value: object = None
    is_of_read: bool = False

    def __str__(self) -> str:
        keyword = self.name if self.value is None else f"{self.name}={self.value!r}"
        return keyword + " when reading" * self.is_of_read


class Message(_Part):
    """Text and options in turn."""

    def __init__(self, *texts: Text) -> None:
        self.parts: tuple[str | Option, ...] = tuple(
            part for text in texts for part in (text.parts if isinstance(text, Message) else (text,))
        )

    def worded(self, spell: Callable[[Option], str]) -> str:
        return "".join(spell(part) if isinstance(part, Option) else str(part) for part in self.parts)

    def names(self, option: str) -> bool:
        return any(isinstance(part, Option) and part.name == option for part in self.parts)

    def __str__(self) -> str:
        return self.worded(str)


class MemetspError(Exception):
    """The base of the library's errors.

    Attributes:
        kind: What went wrong. An `InputError` is "file", "router", "unknown_stop", "contradiction" (rules
            that no order can keep) or else "input". A `NoTourError` is "late" or "missing_arcs".
        stops: The rows of the stops concerned, where there are any.
        labels: Their labels, where `solve` knows any.
    """

    def __init__(self, message: Text = "", *more: object, kind: Kind = "input", stops: Iterable[int] = ()):
        super().__init__(str(message), *more)
        self.message, self.kind, self.stops = Message(message), kind, tuple(stops)
        self.labels: list[Hashable] | None = None

    def within(self: ErrorT, before: Text = "", after: Text = "", kind: Kind | None = None) -> ErrorT:
        """This error, with more text around its message, and with `kind` unless it has a nearer one."""
        self.message = Message(before, self.message, after)
        self.args = (str(self.message),)
        self.kind = kind if kind and self.kind == "input" else self.kind
        return self


class InputError(MemetspError, ValueError):
    """A file, matrix or argument cannot be used. The message names the cause."""


class NoTourError(MemetspError):
    """No tour was found that avoids the missing arcs and keeps the rules.

    Attributes:
        proved: Whether none exists.
        late: By how much the nearest miss reaches each of its late stops, by row. If one stop cannot be
            reached in time in any order, this holds that stop alone. A round trip's start is its return.
        schedule: Of the nearest miss, if there is one.
        summary: The message without the `details`, which give times in plain numbers, and the `advice`.
        advice: What would give the problem a tour.
    """

    def __init__(
        self,
        message: Text,
        proved: bool = False,
        *,
        details: str | None = None,
        late: dict[int, float] | None = None,
        schedule: list[Visit] | None = None,
        stops: Iterable[int] = (),
        advice: Sequence[Text] = (),
        kind: Kind = "missing_arcs",
    ) -> None:
        super().__init__(kind="late" if late else kind, stops=late or stops)
        self.summary, self.proved, self.late, self.schedule = str(message), proved, late or {}, schedule
        self._cause = message
        self.explain(details, advice)

    def explain(self, details: str | None, advice: Sequence[Text]) -> None:
        """Replace these parts of the message."""
        self.details, self.advice = details, list(advice)
        self.message = joined([self._cause, *filter(None, [details]), *advice], "; ")
        self.args = (str(self.message),)


class InputWarning(UserWarning):
    """The input can be solved, but is probably not what its owner meant."""

    def __init__(self, message: Text = "", *more: object) -> None:
        super().__init__(str(message), *more)
        self.message = Message(message)


def warn(message: Text) -> None:
    """An `InputWarning`, at the line that has called the library."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__name__", "").partition(".")[0] in ("memetsp", "contextlib"):
        frame, level = frame.f_back, level + 1
    warnings.warn(InputWarning(message), stacklevel=level)


def joined(texts: Iterable[Text], separator: str) -> Message:
    return Message(*[part for text in texts for part in (separator, text)][1:])


def listing(items: Sequence[str], most: int = MAX_NAMED) -> str:
    """The first few, for a message."""
    others = len(items) - most
    return ", ".join(items[:most]) + (f" and {others:,} more" if others > 0 else "")
