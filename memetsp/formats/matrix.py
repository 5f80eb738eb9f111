"""The steps that every reader shares, from raw numbers to a matrix of costs."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from memetsp.errors import InputError, Option, Text
from memetsp.formats._numbers import MISSING, UNKNOWN, Numbers
from memetsp.formats.io.source import Source
from memetsp.formats.options import Options
from memetsp.formats.text import either, quoted
from memetsp.instance import MAX_STOPS, Instance

TIME_UNITS = ("s", "min", "h")
MAX_MAGNITUDE = 1e18  # of a time or a coordinate, so that sums and distances still fit 64 bits
_MAX_WHOLE_FLOAT = 9.2e18  # just below 2**63
ASK_BLANK = "a blank may mean zero or no arc, so pass " + either("blank", "zero", "forbidden")
UNEVEN_DIAGONAL = "the diagonal holds different numbers; are these the costs from one stop to another?"
_WORDS = {b"infinity": np.inf, b"+inf": np.inf, "\u221e".encode(): np.inf, b"nan": np.nan}


def check_size(n: int, where: str = "") -> None:
    """Refuse a number of stops before anything is allocated for it."""
    if n < 1:
        raise InputError(f"{where}there are no stops")
    if n > MAX_STOPS:
        raise InputError(f"{where}{n:,} stops are past the size limit of {MAX_STOPS:,}")


def read_numbers(source: Source, count: int, what: str) -> NDArray[Any]:
    """Exactly `count` numbers, wrapped anywhere, which the messages say that `what` needs."""
    values = read_next_numbers(source, count, what)
    word = source.peek_word().lower().lstrip(b"+-.")
    if word[:1].isdigit() or word == b"inf" or word in _WORDS:
        raise source.error(f"{what} needs {count:,} numbers, but there are more")
    return values


def read_next_numbers(source: Source, count: int, what: str) -> NDArray[Any]:
    """The same, where further numbers may follow."""
    numbers = Numbers(count)
    while numbers.count < count:
        word = source.peek_word()
        before = numbers.count
        source.position = numbers.scan_words(source.buffer, source.position)
        if numbers.count == before:
            if word.lower() not in _WORDS:
                found = quoted(word.decode(errors="replace")) if word else "the end of the file"
                raise source.error(f"{what} needs {count:,} numbers, but after {before:,} comes {found}")
            numbers.extend(1)
            numbers.put(before, _WORDS[word.lower()])
            source.position += len(word)
        source.allow(numbers.count - before)
    return numbers.array()


def is_staircase(lengths: Sequence[int]) -> bool:
    """Whether rows of these lengths are half a matrix."""
    return len(lengths) > 2 and {below - above for above, below in pairwise(lengths)} in ({1}, {-1})


def is_unknown(values: NDArray[Any]) -> NDArray[np.bool_]:
    """Where `Numbers` holds no number."""
    return np.isnan(values) if values.dtype.kind == "f" else values == UNKNOWN


def missing_mark(values: NDArray[Any]) -> float:
    """What stands for a missing arc among these numbers."""
    return np.inf if values.dtype.kind == "f" else MISSING


def stop_name(labels: Sequence[Hashable] | None, row: int) -> str:
    """A stop as a message names it."""
    return f"stop {row}" if labels is None else quoted(labels[row])


def settle_blanks(
    values: NDArray[Any],
    labels: Sequence[str] | None,
    locate: Callable[[int, int], str],
    options: Options,
    warnings: list[Text],
) -> None:
    """Fill the unknown cells off the diagonal: from across it if this is half a matrix, else as told."""
    blank = is_unknown(values)
    np.fill_diagonal(blank, False)
    if not blank.any():
        return
    n = len(values)
    pairs = n * (n - 1) // 2
    one_way = blank & ~blank.T
    halves = {"upper": np.triu(blank).sum(), "lower": np.tril(blank).sum()}
    empty = [name for name, count in halves.items() if count == pairs]
    is_half = len(empty) == 1 and n > 2
    if options.symmetric or (is_half and options.blank is None):
        values[one_way] = values.T[one_way]
        blank &= ~one_way
        if not options.symmetric:
            warnings.append(f"the {empty[0]} triangle is blank, so each cost is taken for both directions")
    if options.blank is not None:
        values[blank] = 0 if options.blank == "zero" else missing_mark(values)
    elif blank.any():
        gaps = blank & ~one_way  # which no mirroring would fill
        if not gaps.any():
            gaps = blank
        elif empty == ["upper"]:
            gaps = np.tril(gaps)
        row, column = divmod(int(gaps.argmax()), n)
        arc = f" from {stop_name(labels, row)} to {stop_name(labels, column)}" if labels else ""
        advice = ASK_BLANK
        if is_half and not options.symmetric:
            advice += ", with " + Option("symmetric", True) + " since one triangle is blank"
        elif not options.symmetric and 2 * one_way.sum() > pairs and n > 2:
            mirror = "most pairs have a cost one way only: " + Option("symmetric", True)
            advice = mirror + " takes it for both; otherwise " + advice
        raise InputError(f"{locate(row, column)}: no cost{arc}; " + advice)


def refuse_nan(is_nan: NDArray[np.bool_]) -> None:
    if is_nan.any():
        row, column = divmod(int(is_nan.argmax()), len(is_nan))
        raise InputError(f"the cost from stop {row} to stop {column} is nan; write inf to forbid an arc")


def as_costs(values: NDArray[Any]) -> NDArray[Any]:
    """Costs from a square of `Numbers`: integers if all are whole, missing arcs as in `Instance`."""
    diagonal = values.diagonal()  # which stays, unless it is blank, missing or as good as infinite
    np.fill_diagonal(values, np.where(np.abs(diagonal.astype(float)) < _MAX_WHOLE_FLOAT, diagonal, 0))
    lowest = values.min()
    if lowest <= UNKNOWN or np.isnan(lowest):
        refuse_nan(is_unknown(values))
    if values.dtype.kind == "f":
        if not all(map(_is_whole, values)):
            return values
        wholes = values.view(np.int64)
        for i, row in enumerate(values):
            wholes[i] = np.where(row == np.inf, MISSING, row)  # -2**63 is exact as a float
        values, lowest = wholes, wholes.min()
    if lowest != MISSING:
        return values
    mask = values == MISSING
    values[mask] = 0
    return np.ma.MaskedArray(values, mask)


def has_arc(costs: NDArray[Any]) -> NDArray[np.bool_]:
    """Where the costs of an instance have an arc."""
    return costs != np.inf if costs.dtype.kind == "f" else ~np.ma.getmaskarray(costs)


def without_arcs(values: NDArray[Any], missing: NDArray[np.bool_]) -> NDArray[Any]:
    """The values with these arcs missing, in the form of `Instance.costs`."""
    np.fill_diagonal(missing, False)
    if values.dtype.kind == "f":
        return np.where(missing, np.inf, values)
    return np.ma.MaskedArray(np.where(missing, 0, values), missing) if missing.any() else values


def with_unit(instance: Instance, unit: str | None) -> Instance:
    """The instance with the unit of its costs, which is also that of its times if the costs are times."""
    return replace(instance, unit=unit, time_unit=unit if unit in TIME_UNITS else instance.time_unit)


def without_nulls(
    instance: Instance, is_null: NDArray[np.bool_], name: str, warnings: list[Text]
) -> Instance:
    """The instance without the arcs for which another metric, of this name, says that there is no way."""
    is_arc = has_arc(instance.costs)
    if not (count := np.count_nonzero(is_null & is_arc) - np.count_nonzero(is_null.diagonal())):
        return instance
    warnings.append(f"{count} of the arcs are taken as missing, as {quoted(name)} is null")
    return replace(instance, costs=without_arcs(np.ma.getdata(instance.costs), is_null | ~is_arc))


def _is_whole(row: NDArray[Any]) -> bool:
    return bool(((row == np.inf) | ((np.abs(row) < _MAX_WHOLE_FLOAT) & (row == np.floor(row)))).all())
