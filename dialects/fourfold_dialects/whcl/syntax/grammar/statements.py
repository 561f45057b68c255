"""Commands and blocks, and the grammar that the incremental driver calls."""

import re
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from typing import Final

from fourfold_dialects.core.brackets import Repairs, Skeleton
from fourfold_dialects.core.indentation_blocks import ClosedBlocks
from fourfold_dialects.core.rules import LIMIT_EXCEEDED
from fourfold_dialects.cwal.syntax.ir import (
    BLOCK,
    TESTED,
    WRITTEN,
    Body,
    Deferred,
    Member,
    Node,
    PendingDiagnostic,
    Return,
    Scope,
    Statement,
    Use,
    Value,
)
from fourfold_dialects.cwal.syntax.reparse import last_break, limit_of
from fourfold_dialects.whcl.syntax.bracket_scan import skeleton
from fourfold_dialects.whcl.syntax.command_table import CALLEE, CODE, COMMANDS, DATA, MAX_WORDS
from fourfold_dialects.whcl.syntax.grammar import control, declarations, introspection, literals
from fourfold_dialects.whcl.syntax.grammar.arguments import Invocation, check_count, scan_for_uses, take_flags
from fourfold_dialects.whcl.syntax.grammar.calls import read_call
from fourfold_dialects.whcl.syntax.grammar.control import read_orphan_else
from fourfold_dialects.whcl.syntax.grammar.expressions import read_expression
from fourfold_dialects.whcl.syntax.grammar.parse_errors import surplus_value
from fourfold_dialects.whcl.syntax.grammar.pitfalls import check_comment
from fourfold_dialects.whcl.syntax.grammar.state import BlockKind, Context, ParserState
from fourfold_dialects.whcl.syntax.grammar.words import read_argument
from fourfold_dialects.whcl.syntax.lexer import Tokens
from fourfold_dialects.whcl.syntax.rules import WRONG_ARGUMENT_COUNT
from fourfold_dialects.whcl.syntax.token_tree import relink
from fourfold_dialects.whcl.syntax.tokens import BUILTIN, FLAG, NEWLINE, SEMICOLON, SEPARATORS, Word

# How many builtin commands may be each other's last arguments, as in `return set x decl y 1`.
MAX_TAILS = 10
_ELSE = frozenset({"else", "elseif"})
# A script that ends in another command hardly means to hand its result to whoever loads it.
_GIVE_A_RESULT = frozenset({"eval", "expr", "object", "array", "new"})
_FILE: Final = BlockKind.FILE
_PAIRS: Final = BlockKind.PAIRS
_RESULT: Final = BlockKind.RESULT
_COMMANDS_BY_SPELLING: Final = {
    dollar + name: (name, command) for name, command in COMMANDS.items() for dollar in ("", "$")
}
_READERS: Final = control.READERS | declarations.READERS | introspection.READERS | literals.READERS


class WhclStatementParser:
    root_context = Context(0, False, 0, BlockKind.FILE)
    trivia = re.compile(r"(?:^[ \t]*+#[^\n\\]*+(?=\n)|[ \t]++|\r?\n|/\*.*?\*/)*+", re.DOTALL | re.MULTILINE)

    def read(self, text: str, start: int, end: int, body: Body, repairs: Repairs) -> list[Statement] | None:
        context, tokens = body.context, Tokens()
        assert isinstance(context, Context)
        if start != body.inside.start:
            # The end of the command before.
            kind, spelling = (SEMICOLON, ";") if text[start - 1] == ";" else (NEWLINE, "\n")
            tokens.words.append(Word(kind, start - 1, start, spelling))
        elif start and text.startswith("{{{", start - 1):
            return None  # the block's opener now starts a heredoc
        words = (
            relink(tokens, end, repairs, context.depth)
            if tokens.scan(text, start, end, repairs.cuts)
            else None
        )
        if words is None:
            return None
        if start != end != limit_of(body, text) and not _ends_statement(words, end, context.kind):
            return None
        tokens.words = []
        return TokenDroppingParser(text, context, tokens).statements(words, start, end)

    def skeleton(self, text: str, known: ClosedBlocks) -> Skeleton:
        return skeleton(text, known)


def _ends_statement(words: list[Word], end: int, kind: BlockKind) -> bool:
    return any(statement_end == end for _, statement_end in statements_in(words, kind))


def statements_in(words: Sequence[Word], kind: BlockKind) -> Iterator[tuple[Sequence[Word], int | None]]:
    return _entries_in(words) if kind is _PAIRS else commands_in(words)


def _entries_in(words: Sequence[Word]) -> Iterator[tuple[Sequence[Word], int | None]]:
    """The keys and values of an object, cut at each line end after a whole pair. No cut follows a `;`."""
    entry: list[Word] = []
    has_semicolon = False
    for word in words:
        if word.kind is not NEWLINE:
            entry.append(word)
            has_semicolon = has_semicolon or word.kind is SEMICOLON
        elif entry and len(entry) % 2 == 0 and not has_semicolon:
            yield entry, word.end
            entry = []
    if entry:
        yield entry, None


def commands_in(words: Sequence[Word]) -> Iterator[tuple[Sequence[Word], int | None]]:
    """The words of each command in a chain, and where the `;` or line end after it ends."""
    first = 0
    for index, word in enumerate(words):
        if word.kind in SEPARATORS:
            if index > first:
                yield words[first:index], word.end
            first = index + 1
    if first < len(words):
        yield words[first:], None


class Parser(ParserState):
    """Supplies the rules through which the grammar recurses, so that its modules need no import cycle."""

    __slots__ = ("errors", "has_hash_word", "tails")

    def __init__(self, text: str, context: Context, tokens: Tokens) -> None:
        super().__init__(text, context)
        self.errors = tokens.errors
        self.has_hash_word = tokens.has_hash_word
        self.tails = 0

    def statements(self, words: Sequence[Word], start: int, limit: int) -> list[Statement]:
        """Whatever follows the last command becomes an empty statement."""
        statements = []
        for command, end in statements_in(words, self.block_kind):
            nodes: list[Node] = []
            bodies: list[Body] = []
            self.nodes, self.bodies = nodes, bodies
            self.statement(command)
            end = end or limit
            if self.errors:
                self._report_lex_errors(start, end, command)
            if len(bodies) > 1:
                bodies.sort(key=lambda body: body.origin)  # `using` is read before the proc's body
            statements.append(Statement(start, end, nodes, bodies or ()))
            start = end
        if start < limit:
            self.nodes = []
            self._report_lex_errors(start, limit, ())
            statements.append(Statement(start, limit, self.nodes))
        return statements

    def statement(self, words: Sequence[Word]) -> None:
        kind = self.block_kind
        if kind is _PAIRS:
            literals.read_pairs(self, literals.until_semicolon(self, words))
            return
        # A body starts with no chain of tails, so a builtin can go the short way.
        is_builtin = words[0].kind is BUILTIN and len(words) <= MAX_WORDS
        value = self.builtin(words, False) if is_builtin else self.command(words, False)
        if self.has_hash_word:
            check_comment(self, words)
        if kind is _RESULT:
            self.nodes.append(Return(words[0].start, words[-1].end_with_keys, value, True, BLOCK))
        elif kind is _FILE and words[0].text != "return":
            result = value if words[0].text in _GIVE_A_RESULT else None
            self.nodes.append(Return(words[0].start, words[-1].end_with_keys, result, True))

    def _report_lex_errors(self, start: int, end: int, words: Sequence[Word]) -> None:
        """Report the errors in a command's tokens, at most one a line, in place of its other diagnostics."""
        low, high = (
            bisect_left(self.errors, offset, key=lambda error: error.start) for offset in (start, end)
        )
        own = self.errors[low:high]
        del self.errors[low:high]
        if not own or not words or own[-1].start < words[0].start:
            return
        _suppress_cascade(self.nodes)
        self.declare_for_recovery(words, words[-1].end_with_keys)
        if all(error.diagnostic for error in own):
            reached = start
            for offset, diagnostic in own:
                if diagnostic and (
                    reached == start or last_break(self.text, self.bodies, reached, offset) >= 0
                ):
                    self.nodes.append(PendingDiagnostic(diagnostic))
                reached = diagnostic.end if diagnostic else offset

    def body(self, block: Word, kind: BlockKind = BlockKind.COMMANDS) -> Body:
        block.role, block.is_body = DATA if kind is _PAIRS else CODE, True
        outside = self.nodes, self.bodies, self.declared, self.probes, self.block_kind, self.lists_entries
        tails, self.tails = self.tails, 0
        self.probes, self.block_kind, self.lists_entries = [], kind, False
        context = Context(block.depth, self.in_loop, self.with_depth, kind)
        statements = self.statements(block.inner, block.start + 1, block.inner_end)
        body = Body(block.start, block.end, statements, context, 1, block.end - block.inner_end)
        self.nodes, self.bodies, self.declared, self.probes, self.block_kind, self.lists_entries = outside
        self.tails = tails
        self.bodies.append(body)
        return body

    def expression(self, words: Sequence[Word]) -> Value | None:
        return read_expression(self, words)

    def inline(self, block: Word) -> None:
        block.role = CODE
        for command, _ in commands_in(block.inner):
            self.command(command, False)

    def command(self, words: Sequence[Word], is_nested: bool) -> Value | None:
        head = words[0]
        if len(words) > MAX_WORDS:
            message = f"whcl runs no command of more than {MAX_WORDS} words. Put a long list in `array (…)`."
            self.report(words[MAX_WORDS], message, WRONG_ARGUMENT_COUNT)
        if head.kind is BUILTIN:
            # The limit is on one chain, and brackets start another.
            tails, self.tails = self.tails, 0
            value = self.builtin(words, is_nested)
            self.tails = tails
            return value
        if head.text in _ELSE and not (is_nested or head.keys):
            read_orphan_else(self, words)
            return None
        return read_call(self, words)

    def builtin(self, words: Sequence[Word], is_nested: bool) -> Value | None:
        words[0].role = CALLEE
        name, command = _COMMANDS_BY_SPELLING[words[0].text]
        call = Invocation(name, command, words, is_nested)
        if len(words) > 1 and words[1].kind is FLAG and (command.flags or name == "const"):
            call.flags = take_flags(self, name, call.arguments, command.flags)
            call.arguments = call.arguments[len(call.flags) :]
        count = len(call.arguments)
        is_counted = count >= command.min_count and (command.max_count is None or count <= command.max_count)
        if is_counted or check_count(self, call):
            return _READERS[name](self, call)
        scan_for_uses(self, call.arguments)
        self.declare_for_recovery(words, call.end)
        return None

    def tail(self, words: Sequence[Word], name: str) -> Value | None:
        if words[0].kind is not BUILTIN:
            if len(words) == 1:
                return read_argument(self, words[0])
            culprit = words[0] if words[0].text == "=" else words[1]
            self.report(culprit, surplus_value(name, words), WRONG_ARGUMENT_COUNT)
            scan_for_uses(self, words)
            return None
        if self.tails >= MAX_TAILS:
            message = (
                f"More than {MAX_TAILS} commands are each other's last arguments, which is Fourfold's limit."
            )
            self.report(words[0], f"{message} The rest is not checked.", LIMIT_EXCEEDED)
            return None
        self.tails += 1
        value = self.builtin(words, True)
        self.tails -= 1
        return value


class TokenDroppingParser(Parser):
    """Drops each block's words once it has read them. In a large file they take more memory than the IR."""

    __slots__ = ()

    def statements(self, words: Sequence[Word], start: int, limit: int) -> list[Statement]:
        statements = super().statements(words, start, limit)
        for word in words:
            if word.inner:
                word.inner = ()
        return statements


def _suppress_cascade(nodes: Sequence[Node]) -> None:
    if not isinstance(nodes, list):
        return  # it is empty
    nodes[:] = [node for node in nodes if not isinstance(node, PendingDiagnostic | Deferred)]
    for node in nodes:
        if type(node) is Use:
            node.suppressed = True
        elif type(node) is Member and node.usage is not WRITTEN:
            node.usage = TESTED
        elif isinstance(node, Scope):
            _suppress_cascade(node.nodes)
