"""A plain matrix: the number n, then n x n numbers wrapped anywhere. A bare square is read as a table.

The benchmarks with time windows add a line of "earliest latest" for each stop, and `#` comments.
"""

import math
import re

from memetsp.errors import InputError
from memetsp.formats.io.source import Source
from memetsp.formats.matrix import as_costs, check_size, is_staircase, read_next_numbers
from memetsp.instance import Instance

_COMMENT = re.compile(rb"#.*")
_COUNT_AND_LABEL = re.compile(rb"\s*\d+\s+(?!inf|nan)[a-z]", re.IGNORECASE)
_TIME = re.compile(rb"[-+]?(?:\d{1,30}\.?\d*|\.\d+)(?:e[-+]?\d{1,2})?|\+?inf", re.IGNORECASE)
_JUDGED_LINES = 50_000  # more than a square of the largest size has
_MANY_LINES = 100  # so many may fill the head of the file, and then the last is cut off


def looks_like_plain(source: Source) -> bool:
    """Whether the text begins with a count of stops, and not with a table's first cell."""
    head = _COMMENT.sub(b"", source.head) if b"#" in source.head else source.head
    start = re.match(rb"\s*(\d{1,18})(?=\s|$)", head)
    if start is None or re.search(rb"[,;|]", head):
        return False
    n = int(start[1])
    lines = head.split(b"\n", _JUDGED_LINES)[:_JUDGED_LINES]
    widths = [len(line.split()) for line in lines if line.strip()]
    whole = widths[:-1] if len(widths) > _MANY_LINES else widths
    if is_staircase(whole) or is_staircase(whole[1:]):
        return False  # half a matrix, which is read as a table
    if widths[0] == 1:  # the count stands alone, but may do so above a table too
        below = widths[1:]
        is_arcs = source.is_short and set(below) == {3} and n > 3 and sum(below) != n * n
        is_labelled = below[:1] == [n + 1] and _COUNT_AND_LABEL.match(head)
        return not (is_arcs or is_labelled) and (bool(below) or n > 0)
    if source.is_short:
        return len(head.rstrip().removesuffix(b"EOF").split()) == n * n + 1
    may_be_square = len(set(widths[:-1])) == 1 and len(widths) <= widths[0] + 1
    return n > 1 and not may_be_square


def read_plain(source: Source) -> Instance:
    word = _after_comments(source)
    if not re.fullmatch(rb"\d{1,18}", word):
        raise source.error("a plain matrix begins with its number of stops")
    n = int(word)
    check_size(n, f"line {source.line}: ")
    source.position += len(word)
    _after_comments(source)
    values = read_next_numbers(source, n * n, f"a matrix of {n} stops")
    windows = None
    if _TIME.fullmatch(_after_comments(source)):
        windows = [_read_window(source, n, done) for done in range(n)]
    if _after_comments(source).upper() not in (b"", b"EOF"):
        raise source.error("more follows the time windows" if windows else "text follows the matrix")
    return Instance(as_costs(values.reshape(n, n)), windows=windows)


def _after_comments(source: Source) -> bytes:
    """The next word that is in no comment, still unread."""
    while (word := source.peek_word()).startswith(b"#"):
        source.read_line()
    return word


def _read_window(source: Source, n: int, done: int) -> tuple[float | None, float | None]:
    _after_comments(source)
    line = source.line
    words = _COMMENT.sub(b"", source.read_line() or b"").split()
    if len(words) != 2 or not all(map(_TIME.fullmatch, words)):
        cause = f"a matrix of {n} stops needs {n * n:,} numbers, but there are more"
        if done:
            cause = f"{done} of the {n} stops have a time window"
        raise InputError(f'line {line}: {cause}; windows are a line of "earliest latest" for each stop')
    earliest, latest = (int(word) if word.lstrip(b"+-").isdigit() else float(word) for word in words)
    if earliest > latest or earliest == math.inf:
        raise InputError(f"line {line}: the time window opens at {earliest} but closes at {latest}")
    return earliest, None if latest == math.inf else latest
