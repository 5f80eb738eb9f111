"""Users' text in HTML."""

from html import escape

from memetsp.formats.text import printable


def as_text(text: object) -> str:
    """Neither a tag nor a control code in it has any effect, between tags or in an attribute."""
    return escape(printable(str(text)))


def as_lines(text: str) -> str:
    """As `as_text`, but a cell of several lines keeps them."""
    return "<br>".join(map(as_text, text.splitlines()))
