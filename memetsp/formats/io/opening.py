"""Open a file or standard input, and put its name on every error and warning."""

import gzip
import os
import sys
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import IO

from memetsp.errors import InputError, warn
from memetsp.formats.io.source import Source
from memetsp.formats.text import printable

File = str | os.PathLike[str] | IO[bytes]


def file_name(file: File) -> str:
    """The path as given, or nothing for a stream."""
    return os.fsdecode(file) if isinstance(file, str | os.PathLike) and file != "-" else ""


def absolute_paths(*files: object) -> tuple[str, ...]:
    """Of those that are paths, or files that were opened by one."""
    names = (file if isinstance(file, str | os.PathLike) else getattr(file, "name", None) for file in files)
    return tuple(os.path.realpath(name) for name in names if isinstance(name, str | os.PathLike))


@contextmanager
def opened(file: File) -> Iterator[Source]:
    """The file as a source. Its warnings are given at the end, and only if reading it succeeds."""
    name = printable(file_name(file)) or ("standard input" if file == "-" else "the stream")
    try:
        with ExitStack() as stack:
            source = Source(_stream(file, stack), name)
            yield source
    except InputError as error:
        raise error.within(f"{name}: ", kind="file") from None
    except (gzip.BadGzipFile, zlib.error, EOFError) as error:
        raise InputError(
            f"{name}: the gzip file is damaged or cut short: {printable(str(error))}", kind="file"
        ) from None
    except OSError as error:
        raise InputError(f"{name}: cannot be read: {error.strerror or error}", kind="file") from None
    except MemoryError:
        raise InputError(f"{name}: there is not enough memory for a matrix of this size") from None
    for warning in {str(warning): warning for warning in source.warnings}.values():
        warn(f"{name}: " + warning)


def _stream(file: File, stack: ExitStack) -> IO[bytes]:
    if file == "-":
        if sys.stdin is None:
            raise InputError("it is closed")
        return sys.stdin.buffer
    if isinstance(file, str | os.PathLike):
        try:
            return stack.enter_context(open(file, "rb"))
        except ValueError:
            raise InputError("this is not a valid file name") from None
    if not hasattr(file, "read") or not isinstance(file.read(0), bytes):
        raise InputError(f"expected a path or a file opened in binary mode, not {type(file).__name__}")
    return file
