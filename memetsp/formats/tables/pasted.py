"""Tables that were drawn or printed for the eye: Markdown, boxes, LaTeX, and the output of R and the like."""

import re
from collections.abc import Iterator
from itertools import pairwise, takewhile

from memetsp.errors import InputError
from memetsp.formats.tables.notation import is_word
from memetsp.formats.tables.rows import Cell, Table, TableRow, line_and_column, trim

ABRIDGED = "the matrix was printed with '...' in place of some costs; print it in full, or save it as CSV"

_BARS = str.maketrans(dict.fromkeys("\u2502\u2503\u2551", "|"))
_RULE = re.compile(r"(?=.*(?:--|==|[\u2500\u2501\u2550]|\|[ :]*-[ :]*\|))[ \t|+:=\-\u2500-\u257f]+")
_LATEX_RULE = re.compile(r"\\(?:hline|(?:top|mid|bottom)rule|cline\{.*?\}|(?:begin|end)\{.*)|\\\\|\$")
_LATEX_STYLE = re.compile(r"\\(?:text|math)\w*\{([^{}]*)\}")
_EMPHASIS = re.compile(r"(\*\*|__|`)(.+?)\1")
_R_INDEX = re.compile(r"\[(?:,\d+|\d+,)\]")
_R_INDEX_LINE = re.compile(r"\s*\[(?:(,)\d+|\d+,)\](?:\s|$)")
_MATLAB_BLOCK = re.compile(r" *Columns? \d+(?: (?:through|and) \d+)?:?")
_FOOTER = re.compile(r"\[\d+ rows x \d+ columns\]|```.*|> .*|>>> .*")
_WORDED_ARC = re.compile(r"([^,;|\t]{1,100}?)(?: to |->|\u2192)([^,;|\t]{1,100}?)[:=] ?(-?\d[\w. ]{0,30})")
_GAP = re.compile(r"\s{2,}")
_MAX_LABEL_WORDS = 12  # enough for an address
_JUDGED_LINES = 50  # among which a table shows how it was drawn

_Line = tuple[int, str]  # with its number


def pasted_table(text: str, delimiter: str) -> Table | None:
    """The table in a short text whose cells a `delimiter` alone would not part rightly."""
    lines = [(number, line.rstrip()) for number, line in enumerate(text.split("\n"), 1) if line.strip()]
    if rows := _drawn_rows(lines) or _worded_arcs(lines):
        return Table(iter(rows), "|", line_and_column)
    lines = [(number, line.removeprefix("## ")) for number, line in lines if not _FOOTER.fullmatch(line)]
    if '"' in text or not (
        delimiter == " " or any(_R_INDEX_LINE.match(line) for _, line in lines[:_JUDGED_LINES])
    ):
        return None
    lines = [(number, line) for number, line in lines if not (_RULE.fullmatch(line) or line[0] == "#")]
    if re.search(r"\s\.\.\.\s+[-\d]", text):
        raise InputError(ABRIDGED)
    if re.search(r"(?m)^ *1\.0+e[-+]\d+ \*$", text):
        raise InputError(
            "MATLAB printed these costs rounded, with a common factor; save them with writematrix"
        )
    rows = _matlab_rows(lines) or _printed_rows(lines) or _aligned_rows(lines)
    return Table(iter(rows), " ", line_and_column) if rows else None


def _drawn_rows(lines: list[_Line]) -> list[TableRow]:
    """The rows of a table with bars between its cells and a rule somewhere. Other lines are prose."""
    if any(re.search(r"\\begin\{(?:tabular|array|.?matrix)", line) for _, line in lines[:_JUDGED_LINES]):
        lines = [(number, _without_latex(line)) for number, line in lines]
    elif not any(_RULE.fullmatch(line) for _, line in lines[:_JUDGED_LINES]):
        return []
    barred = [(number, line.translate(_BARS).strip()) for number, line in lines if not _RULE.fullmatch(line)]
    barred = [(number, line) for number, line in barred if "|" in line]
    is_framed = all(line.startswith("|") for _, line in barred)
    rows = []
    for number, line in barred:
        cells = re.split(
            r"(?<!\\)\|", _EMPHASIS.sub(r"\2", line[1:].removesuffix("|") if is_framed else line)
        )
        rows.append(TableRow(number, [trim(cell.replace(r"\|", "|")) for cell in cells]))
    return rows if len(rows) > 1 else []


def _worded_arcs(lines: list[_Line]) -> list[TableRow]:
    """Lines such as "A to B = 5" or "A -> B: 5"."""
    matches = list(takewhile(bool, (_WORDED_ARC.fullmatch(line) for _, line in lines)))
    if len(matches) < max(len(lines), 2):
        return []
    arcs = zip(lines, filter(None, matches), strict=True)
    return [
        TableRow(0, ["from", "to", "cost"]),
        *(TableRow(n, list(map(trim, arc.groups()))) for (n, _), arc in arcs),
    ]


def _without_latex(line: str) -> str:
    line = _LATEX_STYLE.sub(r"\1", _LATEX_RULE.sub("", line)).replace(r"\infty", "inf")
    return f"|{line.replace('&', '|')}|" if "&" in line else ""


def _matlab_rows(lines: list[_Line]) -> list[TableRow]:
    """MATLAB prints a wide matrix in blocks, each below a line such as "Columns 1 through 13"."""
    starts = [index for index, (_, line) in enumerate(lines) if _MATLAB_BLOCK.fullmatch(line)]
    blocks = [lines[start + 1 : end] for start, end in pairwise([*starts, len(lines)])]
    if len(set(map(len, blocks))) != 1:
        return []
    return [
        TableRow(parts[0][0], [cell for _, line in parts for cell in line.split()])
        for parts in zip(*blocks, strict=True)
    ]


def _printed_rows(lines: list[_Line]) -> list[TableRow]:
    """R and pandas indent the header, and print a wide matrix in blocks of columns, one below the other."""
    starts = [index for index, (_, line) in enumerate(lines) if _is_header(line)]
    blocks = [lines[start:end] for start, end in pairwise([*starts, len(lines)])]
    if not blocks or any(len(block) < 3 for block in blocks) or len(set(map(len, blocks[:-1]))) > 1:
        return []
    header = [word for block in blocks for word in block[0][1].removesuffix("\\").split()]
    joined = f" {' '.join(header)} "
    rows: dict[str, tuple[int, list[Cell]]] = {}
    for block in blocks:
        labelled = [(number, *_split_label(line, joined)) for number, line in block[1:]]
        labels = [label for _, label, _ in labelled]
        if len(set(labels)) < len(labels) or (rows and labels[: len(rows)] != list(rows)):
            return []
        for number, label, cells in labelled:
            rows.setdefault(label, (number, []))[1].extend(cells)
    is_named = sum(f" {label} " in joined for label in rows) >= max(len(rows) - 1, 2)
    has_indices = _R_INDEX.fullmatch(header[0]), _R_INDEX.fullmatch(next(iter(rows)))
    headings = list(_headings(header, set(rows)))
    if not (is_named or any(has_indices)) or max(len(cells) for _, cells in rows.values()) != len(headings):
        return []
    corner: list[Cell] = [] if has_indices[1] else [""]
    top = [] if has_indices[0] else [TableRow(blocks[0][0][0], [*corner, *headings])]
    return top + [
        TableRow(n, cells if has_indices[1] else [label, *cells]) for label, (n, cells) in rows.items()
    ]


def _is_header(line: str) -> bool:
    index = _R_INDEX_LINE.match(line)
    return bool(index[1]) if index else line.startswith(" ")


def _split_label(line: str, header: str) -> tuple[str, list[str]]:
    """A label may have several words: as many as the header has in a row, or else those before the costs."""
    cells = line.removesuffix("\\").split() or [""]
    size = 1
    while is_word(cells[0]) and size < min(len(cells), _MAX_LABEL_WORDS):
        is_name = is_word(cells[size]) and f" {cells[0]} " not in header
        if not (is_name or f" {' '.join(cells[: size + 1])} " in header):
            break
        size += 1
    return " ".join(cells[:size]), cells[size:]


def _headings(header: list[str], labels: set[str]) -> Iterator[str]:
    """The header's words, joined where they make a row's label. What comes before the first is one label."""
    start = 0
    while start < len(header):
        ends = range(min(start + _MAX_LABEL_WORDS, len(header)), start, -1)
        end = next((end for end in ends if " ".join(header[start:end]) in labels), None)
        if end is None and start == 0 and is_word(header[0]):
            firsts = {label.partition(" ")[0] for label in labels}
            end = next((index for index in range(1, len(header)) if header[index] in firsts), None)
        yield " ".join(header[start : end or start + 1])
        start = end or start + 1


def _aligned_rows(lines: list[_Line]) -> list[TableRow]:
    """Columns that are two or more spaces apart may hold labels with single spaces."""
    cells = [_GAP.split(line.strip()) for _, line in lines]
    widths = {len(row) for row in cells[1:]}
    is_aligned = len(widths) == 1 and min(widths) > 2 and len(cells[0]) >= min(widths) - 1
    spaced = [cell for row in cells for cell in row if " " in cell] if is_aligned else []
    if spaced and all(re.search(r"[^\W\d_eE]", cell) for cell in spaced):
        return [TableRow(number, list(row)) for (number, _), row in zip(lines, cells, strict=True)]
    return []
