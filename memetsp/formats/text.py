"""Keep users' text as text wherever it is written."""

import re

from memetsp.errors import Message, Option, joined

# Control codes, line separators, direction overrides and the lone surrogates of undecodable file names.
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")
# Apostrophes before the sign count too, so that `plain_cell` can tell ours from the user's.
FORMULA = re.compile(r"'*(?:\s*[=+\-@\uff1d\uff0b\uff0d\uff20]|[\t\r])")
_LONGEST_QUOTED = 40  # characters, which tell most addresses apart
_LONGEST_EXCERPT = 300  # characters: a sentence or two


def printable(text: str) -> str:
    """`text` on one line, with the characters that a terminal would obey spelled out."""
    return _UNPRINTABLE.sub(lambda match: ascii(match[0])[1:-1], text)


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def quoted(cell: object) -> str:
    """A short, printable quotation for a message."""
    text = str(cell)
    short = text if len(text) <= _LONGEST_QUOTED else text[: _LONGEST_QUOTED - 3] + "..."
    return f"'{printable(short)}'"


def either(option: str, *values: object) -> Message:
    """The option with each of these values, as choices in a message."""
    return joined((Option(option, value) for value in values), " or ")


def excerpt(message: object) -> str:
    """The printable start of another program's message."""
    return printable(str(message)[:_LONGEST_EXCERPT])


def plain_cell(text: str) -> str:
    """Without the apostrophe that keeps a spreadsheet from taking the text for a formula."""
    return text[1:] if text.startswith("'") and FORMULA.match(text, 1) else text
