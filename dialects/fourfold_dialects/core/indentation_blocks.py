"""Keeps the repair of brackets to the part of a file that is broken.

An indentation block is a line of code with the deeper lines below it, and with any later line at its own
depth that starts with a closer. A block is *closed* if its brackets pair up among themselves. No bracket
of a closed block is ever blamed, so such a block need not be scanned again until it is edited.
"""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator
from functools import lru_cache
from itertools import chain

from fourfold_dialects.core.brackets import OPENER_OF, Skeleton
from fourfold_dialects.core.limits import MAX_NESTING
from fourfold_dialects.core.named_tuple import NamedTuple

# Looking for a closer that is not there costs a pass over the file. After this many, each text ends with
# its line.
MAX_SEARCHES = 50
# A block that is a large part of its file is remembered by the blocks inside it, so an edit loses little.
MIN_LARGE_BLOCK = 2000
_LARGE_BLOCKS_PER_FILE = 32
_ANY_LINE = re.compile(r"^([ \t]*+)(?=\S)", re.MULTILINE)

# Adds what starts between two offsets to a skeleton. Returns the second, or the end of a text across it.
ScanSpan = Callable[[int, int, Skeleton], int]


class _Run(NamedTuple):
    """Closed blocks in a row, equally indented. Another block at their depth follows them."""

    bounds: list[int]  # where each starts and where the last ends, all `shift` too low
    shift: int
    indent: int

    @property
    def start(self) -> int:
        return self.bounds[0] + self.shift

    @property
    def end(self) -> int:
        return self.bounds[-1] + self.shift


class ClosedBlocks:
    """The closed blocks that are known in one text. What is known saves time, and never changes a result."""

    def __init__(self) -> None:
        self._runs: list[_Run] = []
        self._depth = 0  # no known block nests its brackets deeper

    def edit(self, text: str, start: int, end: int, delta: int) -> None:
        """Forget the blocks around a span of the old `text` that is about to grow by `delta`."""
        # How a line starts also decides where the block before it ends.
        line_start, kept = text.rfind("\n", 0, start) + 1, []
        for run in self._runs:
            if run.end < line_start:
                kept.append(run)
            elif run.start > end:
                kept.append(_Run(run.bounds, run.shift + delta, run.indent))
            else:
                before = run.bounds[: bisect_left(run.bounds, line_start - run.shift)]
                after = run.bounds[bisect_right(run.bounds, end - run.shift) :]
                parts = _Run(before, run.shift, run.indent), _Run(after, run.shift + delta, run.indent)
                kept += [part for part in parts if len(part.bounds) > 1]
        self._runs = kept

    def scan(self, size: int, scan_span: ScanSpan) -> Skeleton:
        """The skeleton of a text, less the known blocks that start outside any string or comment."""
        skipped: dict[int, int] = {}
        found, offset = Skeleton([], {}, {}, [], skipped), 0
        for run in self._runs:
            # After a lost quote, most blocks start inside a string. Trying ever fewer of them costs little.
            stride = 0
            while (index := bisect_left(run.bounds, offset - run.shift) + stride) < len(run.bounds) - 1:
                start = run.bounds[index] + run.shift
                offset = scan_span(offset, start, found) if offset < start else offset
                if offset == start and len(found.unclosed) < MAX_SEARCHES:
                    offset = skipped[start] = run.end
                stride = stride * 2 + 1
        scan_span(offset, size, found)
        return found

    def residue(self, text: str, skeleton_of: Callable[[str, "ClosedBlocks"], Skeleton]) -> Skeleton:
        """The skeleton without the brackets of closed blocks. Their lines are hidden, as a string's are."""
        skeleton = skeleton_of(text, self)
        outline = _Outline(text, skeleton, list(self._runs_among(skeleton)))
        if outline.depth + self._depth > MAX_NESTING and skeleton.skipped:
            self._runs, self._depth = [], 0
            return self.residue(text, skeleton_of)
        if outline.depth > MAX_NESTING:
            return skeleton
        closed, memorable = outline.closed_blocks()
        self._runs = _joined(memorable) if len(skeleton.unclosed) < MAX_SEARCHES else []
        self._depth = max(self._depth, outline.depth)
        closed = _joined(closed, inner_bounds=False)
        hidden = skeleton.texts | {run.start: run.end for run in closed}
        return Skeleton(_outside(closed, skeleton.brackets), skeleton.comments, hidden, skeleton.unclosed)

    def _runs_among(self, skeleton: Skeleton) -> Iterator[_Run]:
        start_of = {end: start for start, end in skeleton.skipped.items()}
        for run in self._runs:
            if (start := start_of.get(run.end)) is not None:
                yield run._replace(bounds=run.bounds[bisect_left(run.bounds, start - run.shift) :])


def _joined(runs: list[_Run], inner_bounds: bool = True) -> list[_Run]:
    joined: list[_Run] = []
    for run in runs:
        if not joined or (joined[-1].end, joined[-1].indent) != (run.start, run.indent):
            joined.append(run._replace(bounds=[run.bounds[0]]))
        shift, added = run.shift - joined[-1].shift, run.bounds[1:] if inner_bounds else run.bounds[-1:]
        joined[-1].bounds.extend([bound + shift for bound in added] if shift else added)
    return joined


class _Line(NamedTuple):
    start: int
    indent: int
    continues: bool = False  # it starts with a closer
    run: _Run | None = None  # the known blocks that start here


@lru_cache(maxsize=64)
def _line_break_before(indent: int) -> re.Pattern[str]:
    """Matches before each line that is indented no further, and before some with tabs that are."""
    return re.compile(rf"\n([ \t]{{0,{indent}}}+)(?=\S)")


class _Outline:
    """Finds the closed blocks among the scanned lines. It looks inside a block only where it has to."""

    def __init__(self, text: str, skeleton: Skeleton, skipped: list[_Run]) -> None:
        self._text = text
        self._skeleton = skeleton
        self._skipped = skipped
        self._skipped_starts = [*(run.start for run in skipped), len(text)]
        self._cuts = {each.start for each in skeleton.unclosed}
        # How these are read depends on the rest of the file.
        self._uncertain = sorted(chain(self._cuts, skeleton.texts))
        self._spans = skeleton.comments | skeleton.texts
        self._span_starts = sorted(self._spans)
        self._innermost, self.depth = _innermost_unpaired(text, skeleton.brackets)

    def closed_blocks(self) -> tuple[list[_Run], list[_Run]]:
        """The outermost closed blocks, and the closed blocks that are worth remembering."""
        outermost: list[_Run] = []
        memorable: list[_Run] = []
        size = len(self._text)
        large = max(size // _LARGE_BLOCKS_PER_FILE, MIN_LARGE_BLOCK)
        line, reached = self._line_from(0), 0
        while line.start < size:
            run, after = line.run, None
            if run:
                memorable.append(run)
                after = self._line_from(run.end)
            elif not line.continues and self._is_closed(line.start, (end := self._end_of(line)).start):
                run = _Run([line.start, end.start], 0, line.indent)
                if end.indent == line.indent and end.start - line.start < large and self._is_certain(run):
                    memorable.append(run)
                    after = end
            if run and run.start >= reached:
                outermost.append(run)
                reached = run.end
            line = after or self._line_from(line.start + 1)
        return outermost, memorable

    def _is_closed(self, start: int, end: int) -> bool:
        brackets = self._skeleton.brackets
        return self._innermost[bisect_left(brackets, start)] == self._innermost[bisect_left(brackets, end)]

    def _is_certain(self, run: _Run) -> bool:
        return bisect_left(self._uncertain, run.start) == bisect_left(self._uncertain, run.end)

    def _end_of(self, first: _Line) -> _Line:
        """The line after a block."""
        line = self._line_from(first.start + 1, first.indent)
        while line.continues and line.indent == first.indent:
            line = self._line_from(line.start + 1, first.indent)
        return line

    def _line_from(self, offset: int, max_indent: int | None = None) -> _Line:
        """The next line of code that is indented no further. The end of the text has an indent of -1."""
        text, index = self._text, bisect_left(self._skipped_starts, offset)
        pattern = _ANY_LINE if max_indent is None else _line_break_before(max_indent)
        while True:
            for match in pattern.finditer(text, offset, self._skipped_starts[index]):
                start, first = match.span(1)
                indent = len(match[1].expandtabs())
                if (max_indent is None or indent <= max_indent) and self._is_code(start, first):
                    return _Line(start, indent, text[first] in ")]}\\")
            if index == len(self._skipped):
                return _Line(len(text), -1)
            run = self._skipped[index]
            if max_indent is None or run.indent <= max_indent:
                return _Line(run.start, run.indent, run=run)
            offset, index = run.end - 1, index + 1

    def _is_code(self, start: int, first: int) -> bool:
        if first in self._skeleton.comments or first in self._cuts:
            return False
        index = bisect_left(self._span_starts, start)
        return index == 0 or self._spans[self._span_starts[index - 1]] <= start


def _innermost_unpaired(text: str, brackets: list[int]) -> tuple[list[int], int]:
    """The last unpaired bracket before each bracket and at the end, and the most that were ever unpaired.

    The brackets between two places pair up among themselves exactly if that is the same at both.
    """
    stack, depth = [-1], 1
    innermost = [-1]
    for offset in brackets:
        if len(stack) > 1 and OPENER_OF.get(text[offset]) == text[stack[-1]]:
            stack.pop()
        else:
            stack.append(offset)
            if len(stack) > depth:
                depth += 1
        innermost.append(stack[-1])
    return innermost, depth - 1


def _outside(runs: list[_Run], offsets: list[int]) -> list[int]:
    kept, taken = [], 0
    for run in runs:
        kept += offsets[taken : bisect_left(offsets, run.start)]
        taken = bisect_left(offsets, run.end)
    return kept + offsets[taken:]
