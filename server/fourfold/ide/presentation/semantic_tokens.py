"""Semantic tokens, as the rows of numbers that editors take, and the difference between two such."""

from collections.abc import Sequence
from functools import cache
from typing import get_args

from fourfold.ide.edits import shared_ends
from fourfold_dialects.core.diagnostics import Span
from fourfold_dialects.core.document import Document
from fourfold_dialects.core.facts import TokenClass, TokenModifier
from fourfold_dialects.core.text import Encoding, width

TYPES: tuple[str, ...] = get_args(TokenClass)
MODIFIERS: tuple[str, ...] = get_args(TokenModifier)
_TYPE_NUMBERS = {name: number for number, name in enumerate(TYPES)}


class Encoder:
    """Takes the spans of a document in order. `data` has five numbers for each line of each token."""

    def __init__(self, document: Document, encoding: Encoding) -> None:
        self._document = document
        self._encoding = encoding
        self._last_line = self._last_column = 0
        self._done = 0
        self.data: list[int] = []

    def add(self, span: Span) -> None:
        text, encoding = self._document.text, self._encoding
        value, next_line_start = text.value, 0
        line = line_end = measured = column = 0
        for start, end, kind, modifiers in self._document.tokens(*span):
            if end <= span.start or start >= span.end:
                continue
            start, end = max(start, self._done), min(end, len(value))
            while start < end:
                if start >= next_line_start:
                    line = text.line_of(start)
                    line_end, next_line_start = text.line_end(line), text.line_start(line + 1)
                    measured, column = text.line_start(line), 0
                # Columns are summed along the line, so that one very long line is measured once.
                column += width(value[measured:start], encoding)
                measured = start
                if length := width(value[start : min(end, line_end)], encoding):
                    across = column - self._last_column if line == self._last_line else column
                    self.data += line - self._last_line, across, length, _TYPE_NUMBERS[kind], _bits(modifiers)
                    self._last_line, self._last_column = line, column
                start = self._done = min(end, next_line_start)


@cache
def _bits(modifiers: tuple[str, ...]) -> int:
    return sum(1 << MODIFIERS.index(modifier) for modifier in set(modifiers))


def difference(old: Sequence[int], new: Sequence[int]) -> tuple[int, int, Sequence[int]]:
    """One splice of whole tokens that turns `old` into `new`: where, how many to delete, what to insert."""
    head, tail = shared_ends(old, new, unit=5)
    return head, len(old) - head - tail, new[head : len(new) - tail]
