"""What a caller can say about a file that its content leaves open."""

import io
from dataclasses import dataclass

from memetsp.errors import InputError

CHOICES = {
    "format": ("tsplib", "plain", "grid", "arcs", "json"),
    "labels": ("both", "rows", "columns", "none"),
    "blank": ("zero", "forbidden"),
    "decimal": ("point", "comma"),
}


@dataclass(frozen=True)
class Options:
    """The keyword arguments of `read`, checked. None means: tell from the content."""

    format: str | None = None
    labels: str | None = None
    blank: str | None = None
    decimal: str | None = None
    metric: str | None = None
    sheet: str | None = None
    encoding: str | None = None

    def __post_init__(self) -> None:
        for name, value in vars(self).items():
            if value is not None and name in CHOICES and value not in CHOICES[name]:
                raise InputError(f"{name} must be one of {', '.join(CHOICES[name])}, not {value!r}")
            if not isinstance(value, str | None):
                raise InputError(f"{name} must be a string, not {value!r}")
        if self.encoding is not None:
            try:
                io.TextIOWrapper(io.BytesIO(), self.encoding)
            except (LookupError, ValueError):
                raise InputError(f"{self.encoding!r} is not a text encoding, such as cp1252") from None
