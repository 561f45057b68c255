"""The statement tree of an s2 or whcl file, kept in step with edits."""

import re
from collections.abc import Callable, Sequence
from typing import Protocol

from fourfold_dialects.core.brackets import NO_REPAIRS, Repairs, Skeleton, repair
from fourfold_dialects.core.indentation_blocks import ClosedBlocks
from fourfold_dialects.core.named_tuple import NamedTuple
from fourfold_dialects.core.text import Text
from fourfold_dialects.cwal.syntax.ir import Body, Node, PendingDiagnostic, Scope, Statement
from fourfold_dialects.cwal.syntax.subtree_reuse import (
    NO_REUSE,
    ReusedSubtrees,
    blanked,
    match_subtrees,
    untouched_bodies,
)

_PROSE = re.compile(r"[\w .]*")


class StatementParser(Protocol):
    """A dialect's parser, as the driver needs it."""

    @property
    def root_context(self) -> object:
        """The `Body.context` of a file's top level."""

    @property
    def trivia(self) -> re.Pattern[str]:
        """Matches what stands before a statement and has no node, such as comments. It may stop short."""

    def read(self, text: str, start: int, end: int, body: Body, repairs: Repairs) -> list[Statement] | None:
        """The statements of `body` that cover `start` to `end` without gaps, with all inside them.

        `start` is a statement boundary. If `end` is `body`'s virtual EOF (`end == limit_of(body, text)`),
        the last statement ends there in any case. The answer is None unless a parse of the whole file
        would give these very statements: so where, after `repairs`, brackets do not pair up within the
        span or nest past the limit; where a string, heredoc or comment is unclosed or runs across
        `end`; and where the last statement would go on. It is never None for a whole repaired file.
        A statement that holds a repair needs no syntax error of its own.
        """

    def skeleton(self, text: str, known: ClosedBlocks) -> Skeleton:
        """A quick scan of a file but for its `known` blocks, which hides brackets exactly as `read` does."""


def limit_of(body: Body, text: str) -> int:
    """Where the inside of a body that is being reparsed ends in the edited `text`."""
    root = body
    while root.owner is not None:
        root = root.owner.parent  # type: ignore[assignment]
    return body.inside.end + len(text) - root.length


def last_break(text: str, bodies: Sequence[Body], start: int, end: int) -> int:
    """The last line break in a span, or -1. A body counts as one, since its owner may not look inside."""
    closers = (body.origin + body.length - 1 for body in bodies)
    return max([text.rfind("\n", start, end), *(closer for closer in closers if start <= closer < end)])


class Change(NamedTuple):
    """The statements of `body` from `first` up to `last` are to give way to `fresh`."""

    body: Body
    first: int
    last: int
    fresh: list[Statement]
    delta: int
    reused: ReusedSubtrees = NO_REUSE

    @property
    def size(self) -> int:
        """How much old text loses its statements."""
        kept = sum(body.length for body in self.reused.bodies)
        return sum(statement.length for statement in self.body.units[self.first : self.last]) - kept

    def apply(self, detach: Callable[[Statement], None] | None = None) -> None:
        """`detach` sees each old statement, without what is kept of it."""
        self.reused.move_statements()
        if detach:
            for statement in self.body.units[self.first : self.last]:
                detach(statement)
        self.reused.keep_scopes(self.fresh)
        self.body.splice(self.first, self.last, self.fresh, self.delta)


class Tree:
    def __init__(self, parser: StatementParser, text: Text) -> None:
        self.parser = parser
        self.text = text
        self.repairs = NO_REPAIRS
        self._closed_blocks = ClosedBlocks()
        size = len(text.value)
        self.root = Body(0, size, [], parser.root_context, 0, 0)
        statements = parser.read(text.value, 0, size, self.root, NO_REPAIRS)
        if statements is None:
            self.repairs = self._repair()
            statements = self._read_all()
        self.root.splice(0, 0, statements, 0)

    def reparse(self, start: int, end: int, inserted: str) -> Change:
        """Edit the text, and work out the least change that brings the tree in step with it."""
        delta = len(inserted) - (end - start)
        self._closed_blocks.edit(self.text.value, start, end, delta)
        old_text, before = self.text.value, self.repairs
        self.text.replace(start, end, inserted)
        is_prose = before is NO_REPAIRS and _PROSE.fullmatch(old_text[start:end] + inserted)
        if is_prose and (change := self._shift_statement(old_text, start, end, delta)):
            return change
        if before is NO_REPAIRS and (change := self._reparse_span(start, end, delta, widen=False)):
            return change
        self.repairs = self._repair()
        if not (before.hopeless or self.repairs.hopeless):
            start, end = _damage(before, self.repairs, start, end, delta)
            if change := self._reparse_span(start, end, delta, widen=True):
                return change
        return Change(self.root, 0, len(self.root.units), self._read_all(), delta)

    def learn_closed_blocks(self) -> None:
        """Spare the first edit that leaves a bracket open its scan of the whole file."""
        self._repair()

    def _shift_statement(self, old_text: str, start: int, end: int, delta: int) -> Change | None:
        """An edit in the comments above a statement only moves it, so it keeps its nodes."""
        body = self.root.block_around(start, end)
        if not body.units:
            return None
        index = body.index_at(start)
        statement, match = body.units[index], self.parser.trivia.match
        low, high = statement.start, statement.end
        old, new = match(old_text, low, high), match(self.text.value, low, high + delta)
        if not (old and new and low < start and end < old.end() and new.end() == old.end() + delta):
            return None
        nearby = body.units[max(index - 1, 0) : index + 1]
        if any(_has_diagnostic(each.nodes) for each in nearby):
            return None
        if index and low + nearby[0].reach >= start:
            nearby[0].reach += delta
        statement.origin -= delta
        statement.length += delta
        return Change(body, index + 1, index + 1, [], delta)

    def _repair(self) -> Repairs:
        return repair(self.text, self._closed_blocks.residue(self.text.value, self.parser.skeleton))

    def _read_all(self) -> list[Statement]:
        text = self.text.value
        if self.repairs.hopeless:
            return [Statement(0, len(text), ())]
        statements = self.parser.read(text, 0, len(text), self.root, self.repairs)
        if statements is None:
            raise AssertionError("the parser and its skeleton scan disagree on this text")
        return statements

    def _reparse_span(self, start: int, end: int, delta: int, widen: bool) -> Change | None:
        """Reparse around a span of the old text, taking in more until the parser is back in step."""
        body = self.root.block_around(start, end)
        while True:
            units = body.units
            first = body.index_at(start)
            last = min(body.index_at(end) + 1, len(units))
            while first and units[first - 1].end + units[first - 1].reach >= start:
                first -= 1
            low = units[first].start if units else body.inside.start
            # A deleted terminator joins two statements, which is too common to pay for a scan.
            for extra in _steps(len(units) - last) if widen else _steps(min(1, len(units) - last)):
                high = units[last + extra - 1].end if units else body.inside.end
                kept = {} if widen else untouched_bodies(units[first : last + extra], start, end, delta)
                if kept:
                    fresh = self.parser.read(
                        blanked(self.text.value, kept), low, high + delta, body, NO_REPAIRS
                    )
                    if fresh is None:
                        continue
                    if reused := match_subtrees(fresh, kept, body.scope):
                        return Change(body, first, last + extra, fresh, delta, reused)
                fresh = self.parser.read(self.text.value, low, high + delta, body, self.repairs)
                if fresh is not None:
                    return Change(body, first, last + extra, fresh, delta)
            if body.owner is None or not widen:
                return None
            start, end = body.start, body.start + body.length
            body = body.owner.parent  # type: ignore[assignment]
            end = max(start, end - 1)


def _has_diagnostic(nodes: Sequence[Node]) -> bool:
    return any(
        type(node) is PendingDiagnostic or (isinstance(node, Scope) and _has_diagnostic(node.nodes))
        for node in nodes
    )


def _steps(most: int) -> list[int]:
    """0, 1, 8, 64 … up to `most`, so that all failed tries together cost less than the last."""
    steps = [most]
    while steps[-1] > 1:
        steps.append(max(steps[-1] // 8, 1))
    return sorted({0, *steps})


def _damage(before: Repairs, after: Repairs, start: int, end: int, delta: int) -> tuple[int, int]:
    """The span of the old text that holds the edit and every repair that came, went or moved."""

    def spans(repairs: Repairs, edit_end: int, shift: int) -> tuple[set[tuple[int, int, str]], list[int]]:
        def old(offset: int) -> int:
            return offset if offset < start else offset - shift if offset >= edit_end else start

        kept, touched = set(), []
        marks = [(opener, close, "end") for opener, close in repairs.ends.items()]
        marks += [(offset, offset + 1, "stray") for offset in repairs.strays]
        marks += [(offset, offset + 1, "cut") for offset in repairs.cuts]
        for low, high, kind in marks:
            if start <= low <= edit_end or start <= high <= edit_end:
                touched += [old(low), old(high)]
            else:
                kept.add((old(low), old(high), kind))
        return kept, touched

    old_marks, old_touched = spans(before, end, 0)
    new_marks, new_touched = spans(after, end + delta, delta)
    offsets = [start, end, *old_touched, *new_touched]
    for low, high, _ in old_marks ^ new_marks:
        offsets += [low, high]
    return min(offsets), max(offsets)
