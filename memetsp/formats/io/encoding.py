"""Tell a text's encoding from its first bytes."""

import codecs
import re

from memetsp.errors import InputError

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",  # before UTF-16, whose mark it begins with
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_CODE_PAGES = [f"cp{number}" for number in (*range(1250, 1258), 874, 932, 936, 949, 950)]
_JUDGED_FOR_NULLS = 4096  # bytes
_JUDGED_FOR_WORDS = 65536  # bytes
_MAX_WORDS = 500  # enough to tell code pages apart, which is slow
_SHORT = 1 << 20  # a shorter head is the whole file, so it cannot end inside a character


def detect_encoding(head: bytes) -> tuple[str, bool]:
    """The encoding, and whether it is certain. A code page never is."""
    for mark, encoding in _MARKS.items():
        if head.startswith(mark):
            return encoding, True
    start = head[:_JUDGED_FOR_NULLS]
    if b"\0" in start:
        even, odd = start[::2].count(0), start[1::2].count(0)
        # UTF-16 without a mark has a null in every other byte of its digits. Binary data has them anywhere.
        if max(even, odd) > len(start) // 8 + 4 * min(even, odd):
            return "utf-16-be" if even > odd else "utf-16-le", True
        raise InputError("this is neither text nor a workbook nor a NumPy array (npy)")
    if _decodes(head, "utf-8"):
        return "utf-8", True
    return _guess_code_page(head), False


def _guess_code_page(head: bytes) -> str:
    words = re.findall(rb"[A-Za-z\x80-\xff]+", head[:_JUDGED_FOR_WORDS])
    words = [word for word in words if not word.isascii()]
    # Western text has an accent here and there. Other scripts have runs of high bytes.
    if any(re.search(rb"[\x80-\xff]{3}", word) for word in words) or not _decodes(head, "cp1252"):
        from charset_normalizer import from_bytes

        best = from_bytes(b" ".join(words[:_MAX_WORDS]), cp_isolation=_CODE_PAGES).best()
        if best is not None and _decodes(head, best.encoding):
            return best.encoding
    return "cp1252" if _decodes(head, "cp1252") else "latin-1"


def _decodes(head: bytes, encoding: str) -> bool:
    try:
        codecs.getincrementaldecoder(encoding)().decode(head, final=len(head) < _SHORT)
    except UnicodeError:
        return False
    return True
