"""Parse JSON, or what source code writes in its place, within bounds."""

import json
import re
from typing import Any

from memetsp.errors import InputError
from memetsp.formats.documents.literals import looks_like_literal, parse_literal
from memetsp.formats.io.source import Source
from memetsp.formats.text import quoted

_MAX_CONTAINERS = 5_000_000  # each takes up to 200 bytes once parsed
# A table may begin with a bracket too, as in "[km]".
_START = re.compile(rb'\s*(?:\{\s*(?:["\'}]|$)|\[\s*(?:[\[\]{"]|-?[\d.]+\s*[,\]]|$))')
_LATE_START = re.compile(rb'\n(?:\[\s*)?\{\s*"\w+"\s*:')
_LATEST_START = 2000  # bytes, which HTTP headers fit in
_DEEP_LISTS = b"[" * 100
_TOO_DEEP = "the JSON is nested too deeply to hold a matrix"


def looks_like_json(source: Source) -> bool:
    """Even below a few other lines, such as HTTP headers."""
    return bool(_START.match(source.head) or _LATE_START.search(source.head, 0, _LATEST_START))


def looks_like_document(source: Source) -> bool:
    """Whether this is JSON, or the brackets of another language."""
    return looks_like_json(source) or looks_like_literal(source.head)


def parse_document(source: Source) -> Any:
    if _DEEP_LISTS in source.head:
        raise InputError(_TOO_DEEP)
    text = source.all_text()
    if text.count(b"[") + text.count(b"{") > _MAX_CONTAINERS:
        raise InputError(f"more than {_MAX_CONTAINERS:,} lists and objects are past the size limit for JSON")
    try:
        return json.loads(text.decode(), object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        try:
            return parse_literal(text)
        except InputError:
            if not re.match(rb'\s*[\[{][\s\[{]*"', text):
                raise
        cause = error.msg.removesuffix(" at").removesuffix(" starting")
        raise InputError(f"line {error.lineno}, column {error.colno}: not valid JSON: {cause}") from None
    except RecursionError:
        raise InputError(_TOO_DEEP) from None
    except InputError:
        raise
    except ValueError:
        raise InputError("the JSON holds a number with thousands of digits") from None


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """JSON lets the last of two entries win, which would silently drop a stop or a cost."""
    entries = dict(pairs)
    if len(entries) < len(pairs):
        for key, value in pairs:
            if value != entries[key] and not isinstance(value, str):
                raise InputError(f"the key {quoted(key)} is given twice in one object")
    return entries
