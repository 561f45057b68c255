"""The places of a short pattern in a text, kept up to date without searching the text again."""

import re
from collections.abc import Iterator


class MatchIndex:
    """Matches behind the last edit are stored by their distance from the end, which edits leave alone.

    The pattern may look at no more than `reach` characters from where it starts, and at none before.
    """

    __slots__ = ("_ahead", "_behind", "_length", "_pattern", "_reach")

    def __init__(self, pattern: re.Pattern[str], reach: int, text: str) -> None:
        self._pattern = pattern
        self._reach = reach
        self._length = len(text)
        self._ahead = [match.start() for match in pattern.finditer(text)]
        self._behind: list[int] = []

    def __iter__(self) -> Iterator[int]:
        yield from self._ahead
        for distance in reversed(self._behind):
            yield self._length - distance

    def __bool__(self) -> bool:
        return bool(self._ahead or self._behind)

    def edited(self, start: int, end: int, text: str) -> None:
        """`text` is what came of replacing the span from `start` to `end`."""
        ahead, behind, length = self._ahead, self._behind, self._length
        while behind and length - behind[-1] < end:
            ahead.append(length - behind.pop())
        while ahead and ahead[-1] >= end:
            behind.append(length - ahead.pop())
        first = max(start - self._reach, 0)
        while ahead and ahead[-1] >= first:
            ahead.pop()
        stop = end + len(text) - length
        matches = self._pattern.finditer(text, first, stop + self._reach)
        ahead.extend(match.start() for match in matches if match.start() < stop)
        self._length = len(text)
