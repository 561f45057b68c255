"""A document's text and its line index, both cheap to edit."""

import re
from bisect import bisect_right
from typing import Literal

Encoding = Literal["utf-8", "utf-16", "utf-32"]

# Only these end a line in LSP; `str.splitlines` knows eight more.
_LINE_END = re.compile(r"\r\n?|\n")


class Text:
    """Offsets are code points, and lines count from 0.

    Line starts from `_pivot` on are stored `_shift` too low, so that an edit touches only the
    lines between it and the edit before.
    """

    __slots__ = ("_pivot", "_shift", "_starts", "value")

    def __init__(self, value: str) -> None:
        self.value = value
        self._starts: list[int] = []
        self._pivot = 0
        self._shift = 0

    def _index(self) -> list[int]:
        if not self._starts:
            self._starts = [0, *(match.end() for match in _LINE_END.finditer(self.value))]
        return self._starts

    @property
    def line_count(self) -> int:
        return len(self._index())

    def line_of(self, offset: int) -> int:
        starts, pivot = self._index(), self._pivot
        if pivot < len(starts) and offset >= starts[pivot] + self._shift:
            return bisect_right(starts, offset - self._shift, pivot) - 1
        return max(bisect_right(starts, offset, 0, pivot) - 1, 0)

    def line_start(self, line: int) -> int:
        """Where a line starts; the end of the text for a line past the last."""
        starts = self._index()
        if line >= len(starts):
            return len(self.value)
        return starts[line] + (self._shift if line >= self._pivot else 0)

    def line_end(self, line: int) -> int:
        """Where a line's content ends, before its line break."""
        if line + 1 >= self.line_count:
            return len(self.value)
        after = self.line_start(line + 1)
        return after - (2 if self.value.endswith("\r\n", 0, after) else 1)

    def line(self, line: int) -> str:
        return self.value[self.line_start(line) : self.line_end(line)]

    def position(self, offset: int, encoding: Encoding = "utf-32") -> tuple[int, int]:
        """The line and column of an offset, the column in code units of `encoding`."""
        offset = min(max(offset, 0), len(self.value))
        line = self.line_of(offset)
        start = self.line_start(line)
        if encoding == "utf-32" or self.value.isascii():
            return line, offset - start
        return line, width(self.value[start:offset], encoding)

    def offset(self, line: int, column: int, encoding: Encoding = "utf-32") -> int:
        """The offset of a position. A column past the line's end, or inside a character, rounds down."""
        line, column = max(line, 0), max(column, 0)
        start = self.line_start(line)
        content = self.value[start : min(self.line_end(line), start + column)]
        if encoding == "utf-32" or content.isascii():
            return start + len(content)
        for index, character in enumerate(content):
            column -= width(character, encoding)
            if column < 0:
                return start + index
        return start + len(content)

    def replace(self, start: int, end: int, inserted: str) -> None:
        if self._starts:
            # One character of margin, since an edit can join or split a CRLF.
            first = self.line_of(max(start - 1, 0)) + 1
            last = self.line_of(end + 1) + 1
            self._move_pivot(last)
        self.value = "".join((self.value[:start], inserted, self.value[end:]))
        if self._starts:
            stop = start + len(inserted) + 1
            breaks = _LINE_END.finditer(self.value, max(start - 1, 0), stop + 1)
            fresh = [match.end() for match in breaks if match.end() <= stop]
            self._starts[first:last] = fresh
            self._pivot = first + len(fresh)
            self._shift += len(inserted) - (end - start)

    def _move_pivot(self, pivot: int) -> None:
        low, high = sorted((self._pivot, pivot))
        shift = self._shift if pivot > self._pivot else -self._shift
        if shift:
            self._starts[low:high] = [start + shift for start in self._starts[low:high]]
        self._pivot = pivot


def width(text: str, encoding: Encoding) -> int:
    """The length of `text` in code units."""
    if encoding == "utf-32" or text.isascii():
        return len(text)
    if encoding == "utf-8":
        return len(text.encode("utf-8", "surrogatepass"))
    return len(text.encode("utf-16-le", "surrogatepass")) // 2
