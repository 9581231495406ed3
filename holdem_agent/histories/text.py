"""From bytes to numbered lines, in whatever encoding and with whatever line ends a file was saved."""

import codecs
import io
import itertools
import unicodedata
from collections.abc import Iterable, Iterator

from ..errors import InputError

MAX_LINE = 65_536
"""In characters. A longer line costs its hand."""
MAX_RUNAWAY_LINE = 16 << 20
"""A line this long ends the reading."""
MAX_HAND_LINES = 2_000
LONG_LINE = "\0long line"
"""Stands in for a line past `MAX_LINE`."""
LONG_LINE_DETAIL = f"a line is longer than the limit of {MAX_LINE:,} characters"

Lines = Iterator[tuple[int, str]]
"""Lines that are not blank, stripped, each with its number."""

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)


class LimitError(InputError):
    """Input past a stated limit, which stops the reading at once."""


def _as_windows_1252(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


_FALLBACK = "holdem-windows-1252"
codecs.register_error(_FALLBACK, _as_windows_1252)


def encoding_of(head: bytes) -> str | None:
    """The encoding of a file that starts with these bytes; None if it is not text."""
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 4 and min(even, odd) <= len(head) / 50:
        return "utf-16-be" if even > odd else "utf-16-le"
    return "utf-8" if head.rstrip(b"\0").count(0) <= len(head) / 500 + 1 and head.strip(b"\0") else None


def read_lines(chunks: Iterable[bytes], encoding: str, source: str) -> Lines:
    """Bytes that are not UTF-8 are read as Windows-1252, so that files glued together keep their names."""
    decoder = codecs.getincrementaldecoder(encoding)(_FALLBACK if encoding == "utf-8" else "replace")
    newlines = io.IncrementalNewlineDecoder(decoder, translate=True)
    texts = itertools.chain(map(newlines.decode, chunks), map(newlines.decode, [b""], [True]), "\n")
    number, rest, dropped = 1, "", 0
    for text in texts:
        *lines, rest = (rest + text.replace("\ufeff", "").replace("\0", "").replace("\x1a", "")).split("\n")
        if lines:
            if dropped or max(map(len, lines)) > MAX_LINE:
                lines = [LONG_LINE if len(line) > MAX_LINE else line for line in lines]
                lines[0], dropped = LONG_LINE if dropped else lines[0], 0
            if not all(map(str.isascii, lines)):
                lines = [unicodedata.normalize("NFC", line) for line in lines]
            yield from [pair for pair in enumerate(map(str.strip, lines), number) if pair[1]]
            number += len(lines)
        if len(rest) > MAX_LINE:
            rest, dropped = "", dropped + len(rest)
            if dropped > MAX_RUNAWAY_LINE:
                raise LimitError(f"{source}, line {number}: {LONG_LINE_DETAIL}, and does not end")
