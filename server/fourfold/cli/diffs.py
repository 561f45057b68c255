"""Unified diffs in linear time. Left to match lines itself, difflib is quadratic where changes are many."""

from collections.abc import Iterator
from difflib import Match, SequenceMatcher


class _NearestMatcher(SequenceMatcher[bytes]):
    """After a change, goes on at the nearest line that both sides have."""

    def __init__(self, before: list[bytes], after: list[bytes]) -> None:
        super().__init__(a=(), b=())
        self._before, self._after = before, after

    def get_matching_blocks(self) -> list[Match]:
        before, after = self._before, self._after
        blocks, old, new = [], 0, 0
        while meeting := self._meeting(old, new):
            (old, new), size = meeting, 1
            max_size = min(len(before) - old, len(after) - new)
            while size < max_size and before[old + size] == after[new + size]:
                size += 1
            blocks.append(Match(old, new, size))
            old, new = old + size, new + size
        return [*blocks, Match(len(before), len(after), 0)]

    def _meeting(self, old: int, new: int) -> tuple[int, int] | None:
        before, after = self._before, self._after
        in_before: dict[bytes, int] = {}
        in_after: dict[bytes, int] = {}
        for step in range(max(len(before) - old, len(after) - new)):
            lines = before[old + step : old + step + 1], after[new + step : new + step + 1]
            for line in lines[0]:
                in_before.setdefault(line, old + step)
            for line in lines[1]:
                in_after.setdefault(line, new + step)
            for line in lines[0] + lines[1]:
                if line in in_before and line in in_after:
                    return in_before[line], in_after[line]
        return None


def unified_diff(before: list[bytes], after: list[bytes], label: bytes) -> Iterator[bytes]:
    """The lines of the diff. Each keeps the end that it came with."""
    yield from (b"--- %s\n" % label, b"+++ %s\n" % label)
    for hunk in _NearestMatcher(before, after).get_grouped_opcodes():
        yield b"@@ -%s +%s @@\n" % (_range(hunk[0][1], hunk[-1][2]), _range(hunk[0][3], hunk[-1][4]))
        for change, old, old_end, new, new_end in hunk:
            if change == "equal":
                yield from (b" " + line for line in before[old:old_end])
            else:
                yield from (b"-" + line for line in before[old:old_end])
                yield from (b"+" + line for line in after[new:new_end])


def _range(start: int, end: int) -> bytes:
    """An empty range is named by the line before it."""
    return b"%d" % end if end - start == 1 else b"%d,%d" % (start + 1 if end > start else start, end - start)
