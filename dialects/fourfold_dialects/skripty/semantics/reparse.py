"""A script's lines, kept up to date under edits."""

from collections.abc import Iterator

from fourfold_dialects.core.units import Block
from fourfold_dialects.skripty.semantics.variables import Variables
from fourfold_dialects.skripty.syntax.blocks import START, BlockState, advance, blank_line_problem
from fourfold_dialects.skripty.syntax.lines import Line, Sentence, read_lines
from fourfold_dialects.skripty.syntax.vocabulary.index import Vocabulary
from fourfold_dialects.skripty.syntax.vocabulary.scopes import Scopes


class ParsedScript:
    """The lines lie in one flat block. Each keeps the section parser's state, which holds the nesting."""

    def __init__(self, scopes: Scopes, text: str) -> None:
        self.scopes = scopes
        self.vocabulary = scopes.everywhere
        self.lines = read_lines(text, 0, len(text), is_last=True)
        self._root = Block(0, len(text), self.lines)
        self.variables = Variables()
        self.with_errors: set[Line] = set()
        self.unchecked: set[Line] = set()  # lines that may use a part of the host that was not read
        self.code_lines = 0
        self.matched_at_top = 0
        self._place(0, len(self.lines))

    def edit(self, text: str, start: int, end: int, inserted: int) -> None:
        """`text` is the new text, in which `inserted` characters replace the old span."""
        # An edit just after a CR can make a CRLF of it.
        first = self.index_at(start - 1 if text.endswith("\r", 0, start) else start)
        last = self.index_at(end) + 1
        old, delta = self.lines[first:last], inserted - (end - start)
        new = read_lines(text, old[0].start, old[-1].end + delta, last == len(self.lines))
        self._root.splice(first, last, new, delta)
        self._place(first, first + len(new))
        for line in old:
            self._remove(line)

    def _add(self, line: Line, sentence: Sentence) -> None:
        line.sentence = sentence
        self.code_lines += 1
        if sentence.tree and not line.indent:
            self.matched_at_top += 1
        if sentence.unread:
            self.unchecked.add(line)
        if sentence.mentions:
            self.variables.add(line, sentence.mentions)

    def _remove(self, line: Line) -> None:
        self.with_errors.discard(line)
        if sentence := line.sentence:
            self.code_lines -= 1
            if sentence.tree and not line.indent:
                self.matched_at_top -= 1
            self.unchecked.discard(line)
            self.variables.remove(line, sentence.mentions)

    def _before(self, index: int) -> tuple[BlockState, tuple[Vocabulary, ...]]:
        return (
            (self.lines[index - 1].state, self.lines[index - 1].scopes)
            if index
            else (START, (self.scopes.top,))
        )

    def _scopes_at(
        self, state: BlockState, scopes: tuple[Vocabulary, ...], indent: str
    ) -> tuple[Vocabulary, ...]:
        """The vocabulary of each block around a line, given what holds before it. Its own comes last."""
        return scopes[: len(advance(state, indent, "no")[0].blocks)]

    def _place(self, first: int, last: int) -> None:
        """Match and place the new lines, and then old ones until the state is as it was."""
        state, scopes = self._before(first)
        is_flat, vocabulary = self.scopes.is_flat, self.vocabulary
        sentences: dict[tuple[Vocabulary, str], Sentence] = {}
        for index in range(first, len(self.lines)):
            line = self.lines[index]
            if line.code:
                if not is_flat:
                    scopes = self._scopes_at(state, scopes, line.indent)
                    # A line with wrong indentation may be meant for another block.
                    vocabulary = self.vocabulary if advance(state, line.indent, "no")[1] else scopes[-1]
                sentence = line.sentence
                if sentence is None or sentence.vocabulary is not vocabulary:
                    if sentence:
                        self._remove(line)
                    sentence = sentences.get((vocabulary, line.code)) or Sentence(vocabulary, line.code)
                    sentences[vocabulary, line.code] = sentence
                    self._add(line, sentence)
                if not is_flat:
                    scopes = (
                        *scopes,
                        self.scopes.under(vocabulary, sentence.tree.pattern if sentence.tree else None),
                    )
                state, line.problem = advance(state, line.indent, sentence.opens)
            else:
                line.problem = blank_line_problem(line.indent)
            if line.problem or (line.sentence and line.sentence.verdict != "matched"):
                self.with_errors.add(line)
            else:
                self.with_errors.discard(line)
            if index >= last and line.state == state and line.scopes == scopes:
                return
            line.state, line.scopes = state, scopes

    def vocabulary_at(self, offset: int) -> Vocabulary:
        """That of the block in which the line at an offset stands, even if it has no code yet."""
        index = self.index_at(offset)
        return self._scopes_at(*self._before(index), self.lines[index].indent)[-1]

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
