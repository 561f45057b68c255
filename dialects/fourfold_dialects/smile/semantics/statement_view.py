"""The editor's facts about part of a file, found by parsing that part again with a trace.

A view lasts until the next edit, so `check` and a keystroke never pay for these facts.
"""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property
from typing import TYPE_CHECKING, Any

from fourfold_dialects.core.diagnostics import Span
from fourfold_dialects.core.units import Block
from fourfold_dialects.smile.semantics.reparse import block_at
from fourfold_dialects.smile.syntax.grammar.state import LimitExceeded
from fourfold_dialects.smile.syntax.lexer import COMMENT
from fourfold_dialects.smile.syntax.parse_trace import Definition, Mark, ParseTrace, Step, Use
from fourfold_dialects.smile.syntax.scopes import Scope
from fourfold_dialects.smile.syntax.statement_tree import Body, Statement
from fourfold_dialects.smile.syntax.tokens import LOANWORD, NAMES, Token

if TYPE_CHECKING:
    from fourfold_dialects.smile.semantics.model import SemanticModel

_ANY_COMMENT = rf"{COMMENT}|/\*.*?\*/"
MAX_COMMENT_LINES = 30
_DEFINITION_HEAD = r"""\s*(?:(?:var|const|auto)\s+|\[\$set\s+)?(?:[^\s.|=:(\[{"]+\.)*"""


class StatementView:
    """It covers `extent`, which lies in `body`. Blocks that do not touch the span asked for are skipped."""

    def __init__(self, model: "SemanticModel", span: Span) -> None:
        self.model = model
        self.source = model.text.value
        parsed = model.parsed
        body = self.body = parsed.root.body_around(*span)
        first = body.index_at(span.start - 1)
        start = body.units[first].start if body.units else body.inside.start
        self.grammar = body.grammar_before(first)

        def untouched(offset: int, _: Scope) -> Body | None:
            block = block_at(body, offset)
            return block if block and (offset >= span.end or offset + block.length <= span.start) else None

        parser = parsed.parser(body, first, start)
        parser.trace = self.trace = ParseTrace()
        parser.known = untouched
        with suppress(LimitExceeded):
            for unit in parser.units(body.context):
                _untie(unit)
                if parser.end > span.end or parser.token.start > span.end:
                    break
        self.extent = Span(start, max(parser.token.start, parser.end))
        self.steps = self.trace.steps
        self.marks = self.trace.marks

    def index_before(self, offset: int) -> int:
        """The index of the last token that starts before an offset, or -1."""
        return bisect_left(self.steps, offset, key=lambda step: step.token.start) - 1

    def touching(self, start: int, end: int) -> list[Step]:
        first = bisect_left(self.steps, start, key=lambda step: step.token.end)
        return self.steps[first : bisect_right(self.steps, end, key=lambda step: step.token.start)]

    def step_at(self, offset: int) -> Step | None:
        """The token under the cursor. Between two, a name wins, and else the second."""
        steps = self.touching(offset, offset)
        names = [step for step in steps if step.token.kind in (*NAMES, LOANWORD)]
        return (names or steps)[-1] if steps else None

    def mark_of(self, token: Token) -> Mark | None:
        return self.marks.get(token.start)

    def use_with(self, token: Token) -> Use | None:
        """The match of a rule in which a token is one of the rule's own words."""
        return self._uses.get(token.start)

    @cached_property
    def _uses(self) -> dict[int, Use]:
        return {word.start: use for use in self.trace.uses for word in use.words}

    @cached_property
    def definitions(self) -> dict[int, Definition]:
        """By the start of the name defined."""
        return {entry.name.start: entry for entry in self.trace.definitions}

    @cached_property
    def comments(self) -> list[Span]:
        skipped = {span.start for span in self.trace.skipped}
        gaps = (gap for gap in self._gaps() if gap.end - gap.start > 1 and gap.start not in skipped)
        return [
            Span(*match.span())
            for gap in gaps
            for match in re.compile(_ANY_COMMENT, re.DOTALL).finditer(self.source, *gap)
        ]

    def _gaps(self) -> Iterator[Span]:
        position = self.extent.start
        for step in self.steps:
            if step.token.start > position + 1:
                yield Span(position, step.token.start)
            position = step.token.end
        yield Span(position, self.extent.end)


# In the compiled wheel, the attribute cannot be deleted instead.
_NO_PARENT: Any = Block(0, 0, [])


def _untie(statement: Statement) -> None:
    """Cut the links upwards, so that what a view has parsed goes with it and waits for no collector."""
    for unit in statement.walk():
        for body in unit.bodies:
            body.owner = None
            for inner in body.units:
                inner.parent = _NO_PARENT


def doc_comment(model: "SemanticModel", offset: int) -> str:
    """The `//` lines right above a name, if it is the first thing that its line defines."""
    text, lines = model.text, list[str]()
    below = text.line_of(offset)
    if not re.compile(_DEFINITION_HEAD).fullmatch(text.value, text.line_start(below), offset):
        return ""
    for line in range(below - 1, max(below - MAX_COMMENT_LINES, 0) - 1, -1):
        content = text.line(line).strip()
        if not content.startswith("//") or "fourfold: ignore" in content:
            break
        lines.append(content.lstrip("/").strip())
    return " ".join(reversed(lines)).strip()
