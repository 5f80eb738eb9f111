"""Elements that give a cost of 0 where a program found no route, and say so in another field."""

import re
from functools import lru_cache
from typing import Any

from memetsp.formats.documents.cells import cell_of, fields_of
from memetsp.formats.tables.headings import words
from memetsp.formats.tables.notation import is_number, is_zero_or_no_cost
from memetsp.formats.tables.rows import Cell
from memetsp.formats.text import printable

_ERROR_KEYS = {"error", "errors", "failed"}
_NO_ERROR = {"ok", "none", "null", "no", "false", "0", "no error"}
_BAD_STATUS = re.compile("zero.?results|not.?found|no.?route|unreachable|fail|error|invalid", re.IGNORECASE)


def has_failed(element: Any, metrics: list[str]) -> bool:
    """Whether the element reports a failure beside a 0 under one of these keys."""
    for key in _reporting_keys(tuple(element)) if isinstance(element, dict) else ():
        if element[key] and _is_failure(key, str(element[key])):
            fields = fields_of(element)
            return any(_is_zero(cell_of(fields[name])) for name in fields.keys() & metrics)
    return False


def doubts_about_failures(paths: list[str]) -> tuple[str, ...]:
    """The warning, if any elements have failed."""
    if not paths:
        return ()
    others = f", and likewise {len(paths) - 1:,} more" if len(paths) > 1 else ""
    return (f"{printable(paths[0])}: a cost of 0 beside an error is taken for a missing arc{others}",)


def _is_zero(cell: Cell) -> bool:
    """Also as text, such as "0 km"."""
    return is_number(cell) and is_zero_or_no_cost(cell)


@lru_cache
def _reporting_keys(keys: tuple[str, ...]) -> list[str]:
    return [key for key in keys if words(key) & (_ERROR_KEYS | {"status"})]


@lru_cache
def _is_failure(key: str, report: str) -> bool:
    if words(key) & _ERROR_KEYS:
        return report.lower() not in _NO_ERROR
    return bool(_BAD_STATUS.search(report))
