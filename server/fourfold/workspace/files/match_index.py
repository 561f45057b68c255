"""The places of a short pattern in a text, kept up to date without searching the text again."""

import re
from collections.abc import Iterator


class MatchIndex:
    """Matches after the last edit are stored by their distance from the end, which edits leave alone.

    The pattern may look at no more than `reach` characters from where it starts, and at none before.
    """

    __slots__ = ("_after_edit", "_before_edit", "_length", "_pattern", "_reach")

    def __init__(self, pattern: re.Pattern[str], reach: int, text: str) -> None:
        self._pattern = pattern
        self._reach = reach
        self._length = len(text)
        self._before_edit = [match.start() for match in pattern.finditer(text)]
        self._after_edit: list[int] = []

    def __iter__(self) -> Iterator[int]:
        yield from self._before_edit
        for distance in reversed(self._after_edit):
            yield self._length - distance

    def __bool__(self) -> bool:
        return bool(self._before_edit or self._after_edit)

    def edited(self, start: int, end: int, text: str) -> None:
        """`text` is what came of replacing the span from `start` to `end`."""
        before, after, length = self._before_edit, self._after_edit, self._length
        while after and length - after[-1] < end:
            before.append(length - after.pop())
        while before and before[-1] >= end:
            after.append(length - before.pop())
        first = max(start - self._reach, 0)
        while before and before[-1] >= first:
            before.pop()
        stop = end + len(text) - length
        matches = self._pattern.finditer(text, first, stop + self._reach)
        before.extend(match.start() for match in matches if match.start() < stop)
        self._length = len(text)
