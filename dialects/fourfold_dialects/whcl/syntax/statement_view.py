"""One statement read again for the editor, with the role of each word.

Statements keep only their nodes, which saves memory. StatementView one again skips its bodies, so it
costs no more than its own text.
"""

from bisect import bisect_left
from collections.abc import Callable, Iterable, Iterator, Sequence

from fourfold_dialects.core.diagnostics import Span
from fourfold_dialects.core.named_tuple import NamedTuple
from fourfold_dialects.core.units import Block
from fourfold_dialects.cwal.syntax.ir import Body, Statement, Value
from fourfold_dialects.cwal.syntax.reparse import Tree
from fourfold_dialects.whcl.syntax.command_table import CODE, DATA, EXPRESSION
from fourfold_dialects.whcl.syntax.grammar.state import BlockKind, Context
from fourfold_dialects.whcl.syntax.grammar.statements import Parser, statements_in
from fourfold_dialects.whcl.syntax.lexer import Tokens
from fourfold_dialects.whcl.syntax.token_tree import relink
from fourfold_dialects.whcl.syntax.tokens import BRACES, BUILTIN, Word

# Statements are read in runs. These limits bound the memory that one run takes.
_MAX_RUN_STATEMENTS, _MAX_RUN_LENGTH = 50, 5000


class StatementView(NamedTuple):
    words: Sequence[Word]
    comments: Sequence[Span]
    commands: Sequence[Sequence[Word]]  # an outer one before those in it
    expressions: Sequence[Sequence[Word]]
    lists_pairs: bool  # its words are the keys and values of an object, and not a command

    def walk(self) -> Iterator[Word]:
        """Every word, in text order, but none inside a block that is only a string."""
        pending = list(reversed(self.words))
        while pending:
            word = pending.pop()
            yield word
            if word.keys:
                pending += reversed(word.keys)
            if word.inner and not is_string_block(word):
                pending += reversed(word.inner)

    def comments_in_code(self) -> list[Span]:
        """The comments that are not part of a string."""
        strings = [word for word in self.walk() if is_string_block(word)] if self.comments else []
        starts = [word.start for word in strings]
        before = (bisect_left(starts, comment.start) - 1 for comment in self.comments)
        pairs = zip(self.comments, before, strict=True)
        return [comment for comment, index in pairs if index < 0 or strings[index].end <= comment.start]

    def around(self, offset: int) -> list[Word]:
        """The words that hold an offset or end at it, the outermost first; an owner comes before its key."""
        found: list[Word] = []
        chain = self.words
        while word := next((w for w in reversed(chain) if w.start <= offset <= w.end_with_keys), None):
            found.append(word)
            if key := next((key for key in reversed(word.keys) if key.start < offset <= key.end), None):
                found.append(word := key)
            chain = () if is_string_block(word) else word.inner
        return found


def is_string_block(word: Word) -> bool:
    return word.kind is BRACES and word.role not in (CODE, EXPRESSION, DATA)


def is_inside(group: Word, offset: int) -> bool:
    return group.start < offset <= group.inner_end


class TracingParser(Parser):
    """Records the words of each command and expression that it reads."""

    __slots__ = ("commands", "expressions", "is_code")

    def __init__(self, text: str, context: Context, is_code: Callable[[Word], bool]) -> None:
        super().__init__(text, context, Tokens())
        self.is_code = is_code
        self.commands: list[Sequence[Word]] = []
        self.expressions: list[Sequence[Word]] = []

    def statements(self, words: Sequence[Word], start: int, limit: int) -> list[Statement]:
        for command, _ in statements_in(words, self.block_kind):
            self.nodes, self.bodies = [], []
            self.statement(command)
        return []

    def quoted_block(self, block: Word) -> Value | None:
        return super().quoted_block(block) if self.is_code(block) else None

    def command(self, words: Sequence[Word], is_nested: bool) -> Value | None:
        if words[0].kind is not BUILTIN:
            self.commands.append(words)
        return super().command(words, is_nested)

    def builtin(self, words: Sequence[Word], is_nested: bool) -> Value | None:
        self.commands.append(words)
        return super().builtin(words, is_nested)

    def expression(self, words: Sequence[Word]) -> Value | None:
        self.expressions.append(words)
        return super().expression(words)


class StatementReader:
    """`is_text` tells whether a body lies in a quoted block that counts as a string, and not as code."""

    def __init__(self, tree: Tree, is_text: Callable[[Body], bool]) -> None:
        self.tree = tree
        self.is_text = is_text

    def read(self, statement: Statement) -> StatementView:
        holes = [inner.inside for inner in statement.blocks]
        return self._read(statement.parent, statement.start, statement.end, holes)

    def read_span(self, start: int, end: int) -> Iterator[StatementView]:
        """All the statements that touch a span. Short ones are read in runs with their bodies, for speed."""
        pending: list[Body] = [self.tree.root]
        while pending:
            body, run = pending.pop(), list[Statement]()
            for statement in body.units[body.index_at(start) : body.index_at(end) + 1]:
                is_long = bool(statement.blocks) and statement.length > min(_MAX_RUN_LENGTH, end - start)
                if run and (is_long or len(run) == _MAX_RUN_STATEMENTS):
                    yield self._read(body, run[0].start, run[-1].end)
                    run = []
                if is_long:
                    yield self.read(statement)
                    touched = (b for b in statement.blocks if b.start <= end and start <= b.start + b.length)
                    pending += [inner for inner in touched if not self.is_text(inner)]
                else:
                    run.append(statement)
            if run:
                yield self._read(body, run[0].start, run[-1].end)

    def read_at(self, offset: int) -> StatementView:
        """The statement that holds an offset. In an empty block there is none, and so no word."""
        statement, body = self._statement_at(offset)
        return self.read(statement) if statement else StatementView((), (), (), (), _lists_pairs(body))

    def string_blocks(self, offsets: Iterable[int]) -> list[Word]:
        """The blocks that are only strings, in the statements that hold some offsets."""
        statements = {statement for offset in offsets if (statement := self._statement_at(offset)[0])}
        return [word for each in statements for word in self.read(each).walk() if is_string_block(word)]

    def _statement_at(self, offset: int) -> tuple[Statement | None, Body]:
        body = self.tree.root.block_around(offset, offset)
        statement = body.units[body.index_at(offset)] if body.units else None
        while body.owner is not None and self.is_text(body):
            statement = body.owner
            assert isinstance(statement.parent, Body)
            body = statement.parent
        return statement, body

    def _is_code(self, block: Word) -> bool:
        body = self.tree.root.block_around(block.start + 1, block.start + 1)
        return body.start == block.start and not self.is_text(body)

    def _read(
        self, body: Block[Statement], start: int, end: int, holes: Sequence[Span] = ()
    ) -> StatementView:
        text, repairs, tokens = self.tree.text.value, self.tree.repairs, Tokens()
        assert isinstance(body, Body) and isinstance(body.context, Context)
        if repairs.hopeless:
            return StatementView((), (), (), (), False)
        reached = start
        for inner_start, inner_end in holes:
            tokens.scan(text, reached, inner_start, repairs.cuts)
            reached = inner_end
        tokens.scan(text, reached, end, repairs.cuts)
        words = relink(tokens, end, repairs) or []
        parser = TracingParser(text, body.context, self._is_code)
        parser.statements(words, start, end)
        return StatementView(words, tokens.comments, parser.commands, parser.expressions, _lists_pairs(body))


def _lists_pairs(body: Body) -> bool:
    return isinstance(body.context, Context) and body.context.kind is BlockKind.PAIRS
