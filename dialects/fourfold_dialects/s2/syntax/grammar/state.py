"""The parser's state, and what all its parts do with it: report, recover and open scopes.

A syntax error raises nothing. It is reported, and the parser goes into panic mode: it reads the
rest of the statement as well as it can, and reports no further error in it.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Container, Iterator, Sequence
from enum import Enum, auto
from typing import Final, NewType

from fourfold_dialects.core.diagnostics import Edit, Fix, Severity, quoted
from fourfold_dialects.core.limits import too_deep
from fourfold_dialects.core.named_tuple import NamedTuple
from fourfold_dialects.core.rules import SYNTAX_ERROR, Rule
from fourfold_dialects.cwal.syntax.ir import (
    ANY,
    BASE,
    CATCHES_SYNTAX,
    DEAD,
    NO_FLAGS,
    READ,
    RUN_TIME,
    Body,
    Declare,
    Deferred,
    Function,
    Literal,
    Member,
    Node,
    Object,
    PendingDiagnostic,
    Scope,
    ScopeFlags,
    Store,
    Use,
    Value,
)
from fourfold_dialects.cwal.syntax.ir.expressions import RUNS_TEXT
from fourfold_dialects.s2.syntax.lexer import Tokens, has_line_break
from fourfold_dialects.s2.syntax.rules import (
    TRAILING_COMMA,
)
from fourfold_dialects.s2.syntax.tokens import (
    END,
    HEREDOC,
    OPENERS,
    OPERAND_STARTS,
    STRING,
    TERMINATORS,
)

# What surrounds the code being read. A NewType, because the operators of IntFlag are slow.
ParseFlags = NewType("ParseFlags", int)
IN_LOOP: Final = ParseFlags(1)
IN_FUNCTION: Final = ParseFlags(2)
HAS_THIS: Final = ParseFlags(4)
IN_LITERAL: Final = ParseFlags(8)  # `return` cannot leave it
IN_CALL: Final = ParseFlags(16)  # a call turns a syntax error into an exception, which any `catch` catches
DEAD_EXPRESSION: Final = ParseFlags(32)  # a dead expression, whose grammar s2 checks all the same
DEAD_BLOCK: Final = ParseFlags(64)  # a dead block, which s2 never parses
INLINE: Final = ParseFlags(128)  # in a heredoc, where no block can be reparsed alone

SEPARATORS: Final[frozenset[str]] = frozenset({",", END})


class BlockRole(Enum):
    """What a body is, where that matters to how its statements are read."""

    PLAIN = auto()
    FILE = auto()  # its last statement gives the file's value
    YIELDING = auto()  # its last statement gives the value of a `scope` or an `eval`
    NOT_EMPTY = auto()
    OBJECT = auto()  # its units are entries, each with the comma before it
    HASH = auto()


ENTRY_ROLES: Final = (BlockRole.OBJECT, BlockRole.HASH)


class Context(NamedTuple):
    """A `Body.context`."""

    flags: ParseFlags
    depth: int  # of keywords and operators that nest
    brackets: int
    role: BlockRole = BlockRole.PLAIN


def holds_entries(body: Body) -> bool:
    return isinstance(body.context, Context) and body.context.role in ENTRY_ROLES


class ParserState(ABC):
    __slots__ = (
        "at",
        "block_end",
        "bodies",
        "broken",
        "declared",
        "depth",
        "ends",
        "flags",
        "function_end",
        "if_undeclared",
        "kinds",
        "nodes",
        "panicking",
        "partner",
        "peeked_past",
        "place_end",
        "starts",
        "text",
        "tokens",
        "words",
    )  # fmt: skip

    def __init__(self, text: str, tokens: Tokens, context: Context) -> None:
        self.text = text
        self.tokens = tokens
        self.words = tokens.words
        self.kinds = tokens.kinds
        self.starts = tokens.starts
        self.ends = tokens.ends
        self.partner = tokens.partner
        self.at = 0
        self.flags = context.flags
        self.depth = context.depth
        # Of the statement being read.
        self.nodes: list[Node] = []
        self.bodies: list[Body] = []
        self.declared = 0  # how many declarations it has made; only its changes matter
        self.broken = False
        self.panicking = False
        # The index after the latest property access, function literal, and block that may end a statement.
        self.place_end = self.function_end = self.block_end = -1
        self.peeked_past = -1  # the latest `;` after which an `else` or `while` might have followed
        # The results of `typeinfo(isdeclared x)` and its kin, each with its value if there is no `x`.
        self.if_undeclared: dict[Literal, Literal] = {}

    @abstractmethod
    def operand(self) -> Value | None:
        """Read a value with its prefixes, calls and property accesses."""

    @abstractmethod
    def primary(self) -> Value | None:
        """Read a value without prefixes or suffixes."""

    @abstractmethod
    def callee(self) -> Value | None:
        """Read an operand as far as its first call."""

    @abstractmethod
    def assignment_expression(self) -> Value | None:
        """Read an expression as far as a comma."""

    @abstractmethod
    def expression(self) -> Value | None:
        """Read an expression, commas included."""

    @abstractmethod
    def parenthesized(self) -> Value | None:
        """Read a group of statements that belong to the current one, as in parentheses."""

    @abstractmethod
    def block(
        self, flags: ParseFlags, role: BlockRole = BlockRole.PLAIN, checks_grammar: bool = False
    ) -> None:
        """Read a `{…}` or a heredoc as statements. `checks_grammar`: s2 parses it even if it is dead."""

    def report(
        self,
        first: int,
        last: int,
        rule: Rule,
        message: str,
        downgrade_when: ScopeFlags,
        fix: Fix | None = None,
        severity: Severity | None = None,
    ) -> None:
        """A diagnostic on some tokens that leaves the statement's structure clear."""
        if not self.panicking:
            fixes = (fix,) if fix else ()
            diagnostic = rule.diagnostic(
                self.starts[first], self.ends[last], message, severity=severity, fixes=fixes
            )
            self.nodes.append(PendingDiagnostic(diagnostic, downgrade_when))

    def fail(self, index: int, message: str, fix: Fix | None = None, rule: Rule = SYNTAX_ERROR) -> None:
        """An error at a token, after which the statement cannot be trusted."""
        if self.kinds[index] is END:
            index -= 1
        self.report(index, index, rule, message, self.grammar_downgrade, fix)
        self.broken = self.panicking = True

    @property
    def grammar_downgrade(self) -> ScopeFlags:
        """`syntax_downgrade`, for an error that s2 notices even in an expression that it skips."""
        return (
            ScopeFlags(self.syntax_downgrade & ~DEAD)
            if self.flags & DEAD_EXPRESSION
            else self.syntax_downgrade
        )

    @property
    def syntax_downgrade(self) -> ScopeFlags:
        """The kinds of scope in which a script survives a syntax error at this place."""
        return ScopeFlags(CATCHES_SYNTAX | (RUN_TIME if self.flags & IN_CALL else DEAD))

    def expected(self, what: str, fix: Fix | None = None) -> None:
        self.fail(self.at, f"Expected {what}, but found {self.describe(self.at)}.", fix)

    def describe(self, index: int) -> str:
        word = self.words[index]
        if self.kinds[index] is END:
            return "nothing more"
        if word == "`":
            return "a backtick"
        if len(word) == 1 and not word.isprintable():
            return f"the control character U+{ord(word):04X}"
        return HEREDOC if self.kinds[index] is HEREDOC else quoted(word)

    def insertion(self, text: str, safe: bool = False) -> Fix:
        """A fix that adds something after the latest token."""
        end = self.ends[self.at - 1]
        return Fix(f"Insert `{text}`", (Edit(end, end, text),), safe)

    def replacement(self, index: int, text: str) -> Fix:
        title = f"Write `{text}`" if text else f"Remove {self.describe(index)}"
        return Fix(title, (Edit(self.starts[index], self.ends[index], text),))

    def recover(self, stops: Container[str]) -> None:
        """Go on to one of `stops`, reading what lies between for the names and functions in it."""
        kinds, flags = self.kinds, self.flags
        self.flags = ParseFlags(flags & ~IN_LITERAL | IN_LOOP)
        while (kind := kinds[self.at]) not in stops and kind is not END:
            if kind == "{":
                self.recover_block()
            elif kind in OPERAND_STARTS:
                self.let_escape(self.assignment_expression())
            else:
                self.at += 1
        self.flags = flags

    def recover_block(self) -> None:
        """A `{` out of place is most likely the block of a misspelt keyword, whose names we missed."""
        mark, start, flags = len(self.nodes), self.starts[self.at], self.flags
        self.nodes.append(guard(ANY, start))
        self.flags = ParseFlags(flags & ~IN_LITERAL | IN_LOOP)
        self.parenthesized()
        self.flags = flags
        self.wrap(mark, start)

    def leave(self, closer: int, what: str) -> None:
        """Step out of a group, which should have nothing left in it."""
        if self.at != closer:
            self.expected(what)
            self.recover(())
        self.at = closer + 1

    def next_item(self, closer: int, what: str) -> bool:
        """Pass the comma after an item of a list, and tell whether another item follows."""
        if self.kinds[self.at] not in SEPARATORS:
            self.miss_comma(what)
        if self.eat(",") and self.at == closer:
            self.refuse_trailing_comma(what)
        return self.at != closer

    def miss_comma(self, what: str) -> None:
        """Neither a comma nor the end follows an item. Go on to one, or to an item that starts a line."""
        if self.kinds[self.at] == ";":
            fix = self.replacement(self.at, "" if self.kinds[self.at + 1] is END else ",")
            self.fail(self.at, f"A `;` cannot stand in {what}, where `,` separates the items.", fix)
        else:
            starts_item = self.kinds[self.at] in OPERAND_STARTS
            self.expected(f"`,` or the end of {what}", self.insertion(",") if starts_item else None)
            if starts_item and self.starts_line(self.at):
                return
        self.recover(SEPARATORS)

    def refuse_trailing_comma(self, what: str) -> None:
        comma = self.at - 1
        fix = self.replacement(comma, "")._replace(safe=True)
        message = f"s2 allows no comma at the end of {what}."
        self.report(comma, comma, TRAILING_COMMA, message, self.syntax_downgrade, fix)

    def give_up(self) -> None:
        """Pass over the rest of an expression that nests too deeply."""
        if not self.panicking:
            self.nodes.append(PendingDiagnostic(too_deep(self.starts[self.at], self.ends[self.at])))
        self.broken = self.panicking = True
        while self.kinds[self.at] not in TERMINATORS:
            self.skip()

    def eat(self, kind: str) -> bool:
        """Pass the next token if it is of this kind."""
        if self.kinds[self.at] != kind:
            return False
        self.at += 1
        return True

    def read_under(self, flags: ParseFlags, rule: Callable[[], Value | None]) -> Value | None:
        """Run a rule of the grammar with other flags."""
        outer, self.flags = self.flags, flags
        value = rule()
        self.flags = outer
        return value

    def skip(self) -> None:
        """Pass one token, or one whole group."""
        self.at = (self.partner[self.at] if self.kinds[self.at] in OPENERS else self.at) + 1

    def starts_line(self, index: int) -> bool:
        return has_line_break(self.text[self.ends[index - 1] : self.starts[index]])

    def wrap(
        self, mark: int, start: int, flags: ScopeFlags = NO_FLAGS, subject: Value | None = None
    ) -> Scope:
        """Put the nodes from `mark` on into a scope that ends with the latest token."""
        scope = Scope(start, self.ends[self.at - 1], self.nodes[mark:], flags, subject)
        self.nodes[mark:] = [scope]
        return scope

    def wrap_object(self, mark: int, start: int, kind: str, items: Sequence[Value | None] = ()) -> Object:
        """Put the nodes from `mark` on into a container that ends with the latest token."""
        made = Object(start, self.ends[self.at - 1], self.nodes[mark:], kind, items)
        self.nodes[mark:] = [made]
        return made

    def let_escape(self, value: Value | None) -> None:
        """A value goes where we do not follow it."""
        if value is not None and (type(value) is not Literal or value.kind == "string"):
            end = self.ends[self.at - 1]
            self.nodes.append(Store(end, end, None, value))

    def wrap_declarations(self, mark: int, start: int, declared: int) -> None:
        """Close a scope of the language. It needs a node only if something was declared in it."""
        if self.declared != declared:
            self.wrap(mark, start)
            self.declared = declared

    def confine_guard(self, first: int, declared: int) -> None:
        """What `typeinfo(isdeclared x)` at the token `first` found out holds only as far as here."""
        if self.kinds[first] == "typeinfo" and self.declared == declared:
            nodes, mark, start = self.nodes, len(self.nodes), self.starts[first]
            while mark and _start_of(nodes[mark - 1]) >= start:
                mark -= 1
            if not any(type(node) is Declare and node.kind != "guard" for node in nodes[mark:]):
                self.wrap(mark, start)

    def run_text(self, value: Value | None, first: int) -> None:
        """The value of the tokens from `first` up to here is run as code, if it is text."""
        self.let_escape(value)
        self.nodes.append(Deferred(self.starts[first], self.ends[self.at - 1], RUNS_TEXT, (value,)))

    def run_unknown_code(self) -> None:
        """Code that we cannot see runs in a scope of its own, and may read any name."""
        end = self.ends[self.at - 1]
        self.nodes.append(Scope(end, end, [guard(ANY, end)]))

    def plain_string(self, first: int, last: int) -> str | None:
        """The value of some tokens, if they are one string without escapes."""
        word = self.words[first]
        plain = last == first + 1 and self.kinds[first] is STRING and "\\" not in word
        return word[1:-1] if plain and len(word) > 1 and word[0] == word[-1] else None


def _start_of(node: Node) -> int:
    return node.origin if isinstance(node, Body) else node.start


def uses_in(nodes: Sequence[Node]) -> Iterator[Use]:
    """The uses among some nodes and in their scopes, but not in their functions or bodies."""
    for node in nodes:
        if type(node) is Use:
            yield node
        elif isinstance(node, Scope) and type(node) is not Function:
            yield from uses_in(node.nodes)


def mark_needed(value: Value | None) -> None:
    """The script looks inside this value, and fails if it is a member that is missing."""
    if type(value) is Member and value.usage is READ:
        value.usage = BASE


def guard(name: str, offset: int) -> Declare:
    return Declare(name, offset, offset, "guard", offset)


def dead_flags(flags: ParseFlags) -> ParseFlags:
    """The flags within an expression that a constant keeps from running."""
    return flags if flags & DEAD_BLOCK else ParseFlags(flags | DEAD_EXPRESSION)
