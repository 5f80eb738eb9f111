"""Standard output and standard error, which may be terminals, pipes that close early or full disks."""

import contextlib
import enum
import errno
import io
import os
import sys
import textwrap
from collections.abc import Iterable
from typing import TextIO

from memetsp.errors import InputError
from memetsp.formats.text import printable

USUAL_WIDTH = 80  # columns, for a terminal that does not tell its own


class Exit(enum.IntEnum):
    SUCCESS = 0
    NO_TOUR = 1
    BAD_INPUT = 2
    INTERRUPTED = 130


def prepare_streams() -> None:
    """Let neither a closed stream nor a label that its encoding lacks stop the command."""
    for name in ("stdout", "stderr"):
        stream = getattr(sys, name)
        if stream is None:
            setattr(sys, name, io.StringIO())
        elif isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")


def show(pieces: Iterable[str]) -> None:
    """Write results. A reader that has seen enough, as `head` has, is no error."""
    try:
        sys.stdout.writelines(pieces)
        sys.stdout.flush()
    except OSError as error:
        _abandon(sys.stdout)
        if error.errno not in (errno.EPIPE, errno.EINVAL):  # Windows reports a broken pipe as the second
            raise InputError(f"standard output cannot be written: {error.strerror}") from None


def tell(message: str) -> None:
    """Write a line that is no result. A terminal gets it broken between words."""
    text = printable(message)
    if width := width_of(sys.stderr):
        text = textwrap.fill(
            text, width, subsequent_indent="  ", break_long_words=False, break_on_hyphens=False
        )
    write_status(text + "\n")


def write_status(text: str) -> None:
    """Write to standard error as it stands."""
    try:
        print(text, end="", file=sys.stderr, flush=True)
    except OSError:
        _abandon(sys.stderr)


def width_of(stream: TextIO) -> int | None:
    """The terminal's columns, or None if the stream is no terminal."""
    try:
        return (os.get_terminal_size(stream.fileno()).columns or USUAL_WIDTH) if stream.isatty() else None
    except (OSError, ValueError):
        return None


def _abandon(stream: TextIO) -> None:
    """Send the rest nowhere, or Python would fail again when it flushes at exit."""
    with contextlib.suppress(OSError, ValueError), open(os.devnull, "wb") as nowhere:
        os.dup2(nowhere.fileno(), stream.fileno())
