"""The grammar that TSPLIB's problem and tour files share: `KEY: value` lines and named sections."""

import re
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from memetsp.errors import InputError
from memetsp.formats.io.source import Source
from memetsp.formats.matrix import MAX_MAGNITUDE, check_size, read_numbers
from memetsp.formats.text import quoted

_SIGNATURE = re.compile(
    rb"^[ \t]*(?:DIMENSION[ \t:=]+\d+[ \t]*$|EDGE_WEIGHT_TYPE[ \t:=]+\w+[ \t]*$"
    rb"|TYPE[ \t]*:[ \t]*(?:A?TSP|TSPTW|TOUR|SOP|CVRP|HCP)\s|(?:EDGE_WEIGHT|NODE_COORD|TOUR)_SECTION[\s:])",
    re.IGNORECASE | re.MULTILINE,
)
_KEY = re.compile(rb"[A-Za-z_]\w*")
_STATED_ONCE = ("DIMENSION", "TYPE", "EDGE_WEIGHT_TYPE", "EDGE_WEIGHT_FORMAT")
_MAX_KEYS = 10_000  # lines, which ends an endless run of comments
_JUDGED_BYTES = 65536  # room for long comments above the first telling key


def looks_like_tsplib(source: Source) -> bool:
    return _SIGNATURE.search(source.head, 0, _JUDGED_BYTES) is not None


class Keywords:
    """A file's keys as far as it has been read, each with its value and line."""

    def __init__(self, source: Source) -> None:
        self._source = source
        self._entries: dict[str, tuple[str, int]] = {}

    def sections(self) -> Iterator[str]:
        """Read keys up to EOF, and pause at each section for the caller to read its data."""
        source = self._source
        for _ in range(_MAX_KEYS):
            word, line = source.peek_word(), source.line
            match = _KEY.match(word)
            key = match[0].decode().upper() if match else ""
            if not word or key == "EOF":
                return
            if not key and not word.startswith(b"#"):
                found = quoted(word.decode(errors="replace"))
                raise source.error(f"expected a keyword, such as EDGE_WEIGHT_SECTION, but found {found}")
            source.position += len(key)
            source.skip(b" \t:=")
            key = "FIXED_EDGES_SECTION" if key == "FIXED_EDGES" else key
            if key.endswith("_SECTION"):
                if key in self._entries:
                    raise source.error(f"a second {key}")
                self._entries[key] = "", line
                yield key
                continue
            value = (source.read_line() or b"").decode(errors="replace").strip()
            if key in _STATED_ONCE and key in self and value.upper() != self.text(key).upper():
                raise InputError(f"line {line}: {key} contradicts line {self._entries[key][1]}")
            self._entries[key] = value, line
        raise source.error(f"more than {_MAX_KEYS:,} keyword lines are past the size limit")

    def __contains__(self, key: str) -> bool:
        return key in self._entries

    def text(self, key: str) -> str:
        return self._entries.get(key, ("", 0))[0]

    def word(self, key: str) -> str:
        """The value's first word in capitals: remarks may follow it."""
        return "".join(self.text(key).upper().split()[:1])

    def error(self, key: str, cause: str) -> InputError:
        """An error at the key's line."""
        return InputError(f"line {self._entries[key][1]}: {cause}")

    def dimension(self) -> int:
        if "DIMENSION" not in self:
            raise self._source.error("DIMENSION must come before the data")
        if not re.fullmatch(r"[0-9]{1,30}", word := self.word("DIMENSION")):
            raise self.error("DIMENSION", f"DIMENSION must be a whole number, not {quoted(word)}")
        check_size(int(word), f"line {self._entries['DIMENSION'][1]}: ")
        return int(word)


def read_vertices(source: Source, most: int) -> list[int]:
    """Vertex numbers as written, up to a -1, a keyword or the end."""
    vertices: list[int] = []
    while (word := source.peek_word()) and not word[:1].isalpha():
        if not re.fullmatch(rb"-1|\d{1,18}", word):
            raise source.error(f"{quoted(word.decode(errors='replace'))} is not a vertex number")
        source.position += len(word)
        if word == b"-1":
            break
        if len(vertices) == most:
            raise source.error(f"more than {most} vertex numbers, or no -1 after them")
        vertices.append(int(word))
    return vertices


def read_vertex_rows(source: Source, n: int, width: int, section: str) -> NDArray[Any]:
    """For each vertex in order, the `width` numbers that follow its own on its line of a section."""
    where = f"line {source.line}: {section}"
    rows = read_numbers(source, n * (width + 1), f"{section} with DIMENSION {n}").reshape(n, width + 1)
    rows = rows[np.argsort(rows[:, 0])]
    floats = rows.astype(np.float64)
    if floats[0, 0] not in (0, 1) or (floats[:, 0] != floats[0, 0] + np.arange(n)).any():
        raise InputError(f"{where} must give each of the vertices 1 to {n} once, {width + 1} numbers a line")
    if not (np.abs(floats) < MAX_MAGNITUDE).all():
        raise InputError(f"{where} holds a value that is not a number below {MAX_MAGNITUDE:g}")
    return rows[:, 1:]
