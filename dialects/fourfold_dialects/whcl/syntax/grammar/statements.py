"""Commands and blocks, and the grammar that the incremental driver calls."""

from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence

from fourfold_dialects.core.brackets import Repairs, Skeleton
from fourfold_dialects.cwal.syntax.ir import Body, Node, PendingDiagnostic, Scope, Statement, Use, Value
from fourfold_dialects.cwal.syntax.reparse import last_break, limit_of
from fourfold_dialects.whcl.syntax.command_table import CALLEE, CODE, COMMANDS, MAX_WORDS
from fourfold_dialects.whcl.syntax.grammar.arguments import Invocation
from fourfold_dialects.whcl.syntax.grammar.introspection import Queries
from fourfold_dialects.whcl.syntax.grammar.state import Context
from fourfold_dialects.whcl.syntax.lexer import Flaw, Tokens
from fourfold_dialects.whcl.syntax.token_tree import relink
from fourfold_dialects.whcl.syntax.tokens import BUILTIN, FLAG, NEWLINE, SEPARATORS, Word

# How many builtin commands may be each other's last arguments, as in `return set x decl y 1`.
MAX_TAILS = 10
_ELSE = frozenset({"else", "elseif"})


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
        return _Consumer(text, context, tokens.flaws).statements(words, start, end)

    def skeleton(self, text: str) -> Skeleton:
        from fourfold_dialects.whcl.syntax.bracket_scan import skeleton

        return skeleton(text)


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


class Parser(Queries):
    __slots__ = ("flaws", "tails")

    def __init__(self, text: str, context: Context, flaws: list[Flaw]) -> None:
        super().__init__(text, context)
        self.flaws = flaws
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
            if self.flaws:
                self._settle_flaws(start, end, command)
            if len(bodies) > 1:
                bodies.sort(key=lambda body: body.origin)  # `using` is read before the proc's body
            statements.append(Statement(start, end, nodes, bodies or ()))
            start = end
        if start < limit:
            self.nodes = []
            self._settle_flaws(start, limit, ())
            statements.append(Statement(start, limit, self.nodes))
        return statements

    def _settle_flaws(self, start: int, end: int, words: Sequence[Word]) -> None:
        """One mistake gives one message: a command that does not compile has no other faults."""
        low, high = (bisect_left(self.flaws, offset, key=lambda flaw: flaw.start) for offset in (start, end))
        own = self.flaws[low:high]
        del self.flaws[low:high]
        if not own or not words or own[-1].start < words[0].start:
            return
        _mute(self.nodes)
        self.excuse(words, words[-1].stop)
        if all(flaw.diagnostic for flaw in own):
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
        context = Context(block.depth, self.in_loop, self.withs)
        statements = self.statements(block.inner, block.start + 1, block.inner_end)
        body = Body(block.start, block.end, statements, context, 1, block.is_closed)
        self.nodes, self.bodies, self.declared, self.probes = outside
        self.bodies.append(body)
        return body

    def inline(self, block: Word) -> None:
        block.role = CODE
        for command, _ in commands_in(block.inner):
            self.command(command, False)

    def command(self, words: Sequence[Word], is_nested: bool) -> Value | None:
        head = words[0]
        if len(words) > MAX_WORDS:
            message = f"whcl runs no command of more than {MAX_WORDS} words. Put a long list in `array (…)`."
            self.fault(words[MAX_WORDS], message, "wrong-argument-count")
        if head.kind is BUILTIN:
            # The limit is on one chain, and brackets start another.
            tails, self.tails = self.tails, 0
            value = self.builtin(words, is_nested)
            self.tails = tails
            return value
        if head.text in _ELSE and not (is_nested or head.keys):
            self.orphan_else(words)
            return None
        return self.call(words)

    def builtin(self, words: Sequence[Word], is_nested: bool) -> Value | None:
        words[0].role = CALLEE
        name = words[0].text.removeprefix("$")
        command = COMMANDS[name]
        call = Invocation(name, command, words, is_nested)
        if len(words) > 1 and words[1].kind is FLAG and (command.flags or name == "const"):
            call.flags = self.take_flags(name, call.arguments, command.flags)
            call.arguments = call.arguments[len(call.flags) :]
        count = len(call.arguments)
        is_counted = count >= command.fewest and (command.most is None or count <= command.most)
        if is_counted or self.miscounted(call):
            return _READERS[name](self, call)
        self.skim(call.arguments)
        self.excuse(words, call.end)
        return None

    def tail(self, words: Sequence[Word], name: str) -> Value | None:
        if words[0].kind is not BUILTIN:
            if len(words) == 1:
                return self.value(words[0])
            from fourfold_dialects.whcl.syntax.grammar.parse_errors import surplus_value

            self.fault(words[words[0].text != "="], surplus_value(name, words), "wrong-argument-count")
            self.skim(words)
            return None
        if self.tails >= MAX_TAILS:
            message = (
                f"More than {MAX_TAILS} commands are each other's last arguments, which is Fourfold's limit."
            )
            self.fault(words[0], f"{message} The rest is not checked.", "limit-exceeded", severity="warning")
            return None
        self.tails += 1
        value = self.builtin(words, True)
        self.tails -= 1
        return value


class _Consumer(Parser):
    """Lets go of each block's words once it has read them: in a large file they outweigh its nodes."""

    __slots__ = ()

    def statements(self, words: Sequence[Word], start: int, limit: int) -> list[Statement]:
        statements = super().statements(words, start, limit)
        for word in words:
            if word.inner:
                word.inner = ()
        return statements


def _mute(nodes: Sequence[Node]) -> None:
    assert isinstance(nodes, list)
    nodes[:] = [node for node in nodes if type(node) is not PendingDiagnostic]
    for node in nodes:
        if type(node) is Use:
            node.suppressed = True
        elif isinstance(node, Scope):
            _mute(node.nodes)


_READERS: dict[str, Callable[[Parser, Invocation], Value | None]] = {
    "__debug": Parser.read_debug,
    "affirm": Parser.read_assert,
    "alias": Parser.read_alias,
    "array": Parser.read_array,
    "assert": Parser.read_assert,
    "break": Parser.read_jump,
    "catch": Parser.read_catch,
    "concat": Parser.read_values,
    "const": Parser.read_decl,
    "continue": Parser.read_jump,
    "decl": Parser.read_decl,
    "decr": Parser.read_step,
    "define": Parser.read_define,
    "do": Parser.read_do,
    "echo": Parser.read_echo,
    "eval": Parser.read_eval,
    "exception": Parser.read_exception,
    "exit": Parser.read_throw,
    "expr": Parser.read_expr,
    "for": Parser.read_for,
    "foreach": Parser.read_foreach,
    "if": Parser.read_if,
    "incr": Parser.read_step,
    "info": Parser.read_info,
    "new": Parser.read_new,
    "object": Parser.read_object,
    "pragma": Parser.read_pragma,
    "proc": Parser.read_proc,
    "return": Parser.read_return,
    "set": Parser.read_set,
    "throw": Parser.read_throw,
    "unset": Parser.read_unset,
    "while": Parser.read_while,
    "with": Parser.read_with,
}
