"""Commands and blocks, and the grammar that the incremental driver calls."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from typing import Final

from fourfold_dialects.core.brackets import Repairs, Skeleton
from fourfold_dialects.core.indentation_blocks import ClosedBlocks
from fourfold_dialects.core.rules import LIMIT_EXCEEDED
from fourfold_dialects.cwal.syntax.ir import Body, Node, PendingDiagnostic, Scope, Statement, Use, Value
from fourfold_dialects.cwal.syntax.reparse import last_break, limit_of
from fourfold_dialects.whcl.syntax.bracket_scan import skeleton
from fourfold_dialects.whcl.syntax.command_table import CALLEE, CODE, COMMANDS, MAX_WORDS
from fourfold_dialects.whcl.syntax.grammar import control, declarations, introspection, literals
from fourfold_dialects.whcl.syntax.grammar.arguments import Invocation, check_count, scan_for_uses, take_flags
from fourfold_dialects.whcl.syntax.grammar.calls import read_call, read_value
from fourfold_dialects.whcl.syntax.grammar.control import read_orphan_else
from fourfold_dialects.whcl.syntax.grammar.expressions import read_expression
from fourfold_dialects.whcl.syntax.grammar.parse_errors import surplus_value
from fourfold_dialects.whcl.syntax.grammar.state import Context, ParserState
from fourfold_dialects.whcl.syntax.lexer import LexError, Tokens
from fourfold_dialects.whcl.syntax.rules import WRONG_ARGUMENT_COUNT
from fourfold_dialects.whcl.syntax.token_tree import relink
from fourfold_dialects.whcl.syntax.tokens import BUILTIN, FLAG, NEWLINE, SEPARATORS, Word

# How many builtin commands may be each other's last arguments, as in `return set x decl y 1`.
MAX_TAILS = 10
_ELSE = frozenset({"else", "elseif"})
_READERS: Final = control.READERS | declarations.READERS | introspection.READERS | literals.READERS


class WhclStatementParser:
    root_context = Context(0, False, 0)

    def read(self, text: str, start: int, end: int, body: Body, repairs: Repairs) -> list[Statement] | None:
        context, tokens = body.context, Tokens()
        assert isinstance(context, Context)
        if start != body.inside.start:
            tokens.words.append(Word(NEWLINE, start - 1, start, "\n"))  # the end of the command before
        elif start and text.startswith("{{{", start - 1):
            return None  # the block's opener now starts a heredoc
        words = (
            relink(tokens, end, repairs, context.depth)
            if tokens.scan(text, start, end, repairs.cuts)
            else None
        )
        if words is None or not (start == end or end == limit_of(body, text) or _ends_command(words, end)):
            return None
        tokens.words = []
        return TokenDroppingParser(text, context, tokens.errors).statements(words, start, end)

    def skeleton(self, text: str, known: ClosedBlocks) -> Skeleton:
        return skeleton(text, known)


def _ends_command(words: list[Word], end: int) -> bool:
    if len(words) < 2:
        return False
    return words[-1].kind in SEPARATORS and words[-1].end == end and words[-2].kind not in SEPARATORS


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

    __slots__ = ("errors", "tails")

    def __init__(self, text: str, context: Context, errors: list[LexError]) -> None:
        super().__init__(text, context)
        self.errors = errors
        self.tails = 0

    def statements(self, words: Sequence[Word], start: int, limit: int) -> list[Statement]:
        """Whatever follows the last command becomes an empty statement."""
        statements = []
        for command, end in commands_in(words):
            nodes: list[Node] = []
            bodies: list[Body] = []
            self.nodes, self.bodies = nodes, bodies
            self.command(command, False)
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

    def body(self, block: Word) -> Body:
        block.role = CODE
        outside = self.nodes, self.bodies, self.declared, self.probes
        self.probes = []
        context = Context(block.depth, self.in_loop, self.with_depth)
        statements = self.statements(block.inner, block.start + 1, block.inner_end)
        body = Body(block.start, block.end, statements, context, 1, block.is_closed)
        self.nodes, self.bodies, self.declared, self.probes = outside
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
        name = words[0].text.removeprefix("$")
        command = COMMANDS[name]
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
                return read_value(self, words[0])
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
    assert isinstance(nodes, list)
    nodes[:] = [node for node in nodes if type(node) is not PendingDiagnostic]
    for node in nodes:
        if type(node) is Use:
            node.suppressed = True
        elif isinstance(node, Scope):
            _suppress_cascade(node.nodes)
