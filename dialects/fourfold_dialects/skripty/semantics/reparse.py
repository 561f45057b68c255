"""A script's lines, kept up to date under edits."""

from collections.abc import Iterator

from fourfold_dialects.core.units import Block
from fourfold_dialects.skripty.semantics.variables import Variables
from fourfold_dialects.skripty.syntax.blocks import START, advance, blank_line_problem
from fourfold_dialects.skripty.syntax.lines import Line, read_lines
from fourfold_dialects.skripty.syntax.vocabulary.index import Vocabulary


class ParsedScript:
    """The lines lie in one flat block. Each keeps the section parser's state, which holds the nesting."""

    def __init__(self, vocabulary: Vocabulary, text: str) -> None:
        self.vocabulary = vocabulary
        self.lines = read_lines(vocabulary, text, 0, len(text), is_last=True)
        self._root = Block(0, len(text), self.lines)
        self.variables = Variables()
        self.with_errors: set[Line] = set()
        self.code_lines = 0
        self.matched_at_top = 0
        self._account([], self.lines)
        self._place(0, len(self.lines))

    def edit(self, text: str, start: int, end: int, inserted: int) -> None:
        """`text` is the new text, in which `inserted` characters replace the old span."""
        # An edit just after a CR can make a CRLF of it.
        first = self.index_at(start - 1 if text.endswith("\r", 0, start) else start)
        last = self.index_at(end) + 1
        old, delta = self.lines[first:last], inserted - (end - start)
        new = read_lines(self.vocabulary, text, old[0].start, old[-1].end + delta, last == len(self.lines))
        self._root.splice(first, last, new, delta)
        self._account(old, new)
        self._place(first, first + len(new))

    def _account(self, old: list[Line], new: list[Line]) -> None:
        self.variables.replace(old, new)
        self.with_errors.difference_update(old)
        for lines, sign in ((old, -1), (new, 1)):
            self.code_lines += sign * sum(1 for line in lines if line.sentence)
            top = (line.sentence for line in lines if not line.indent)
            self.matched_at_top += sign * sum(1 for sentence in top if sentence and sentence.tree)

    def _place(self, first: int, last: int) -> None:
        """Place the new lines in their blocks, and then old ones until the state is as it was."""
        state = self.lines[first - 1].state if first else START
        for index in range(first, len(self.lines)):
            line = self.lines[index]
            if sentence := line.sentence:
                state, line.problem = advance(state, line.indent, sentence.opens)
            else:
                line.problem = blank_line_problem(line.indent)
            if line.problem or (sentence and sentence.verdict != "matched"):
                self.with_errors.add(line)
            else:
                self.with_errors.discard(line)
            if index >= last and line.state == state:
                return
            line.state = state

    def index_at(self, offset: int) -> int:
        return self._root.index_at(offset)

    def line_at(self, offset: int) -> Line:
        return self.lines[self.index_at(offset)]

    def between(self, start: int, end: int) -> list[Line]:
        return self.lines[self.index_at(start) : self.index_at(end) + 1]

    def code_before(self, index: int) -> Line:
        """The last line with code before an index. There must be one."""
        return next(self.lines[i] for i in range(index - 1, -1, -1) if self.lines[i].sentence)

    def blocks(self) -> Iterator[tuple[Line, Line]]:
        """The title and the last line of code of each block, inner blocks first."""
        titles: list[Line] = []
        previous: Line | None = None
        for line in self.lines:
            if line.sentence:
                while previous and len(titles) > line.depth:
                    yield titles.pop(), previous
                if previous and len(titles) < line.depth:
                    titles.append(previous)
                previous = line
        while previous and titles:
            yield titles.pop(), previous
