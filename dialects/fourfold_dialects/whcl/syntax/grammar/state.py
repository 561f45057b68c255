"""The parser's state, and the steps that all its parts share."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from enum import Enum, auto

from fourfold_dialects.core.diagnostics import Fix, quoted
from fourfold_dialects.core.limits import MAX_NESTING
from fourfold_dialects.core.named_tuple import NamedTuple
from fourfold_dialects.core.rules import SYNTAX_ERROR, Rule
from fourfold_dialects.cwal.syntax.ir import (
    NO_FLAGS,
    RUN_TIME,
    Body,
    Declare,
    Function,
    Literal,
    Node,
    PendingDiagnostic,
    Scope,
    ScopeFlags,
    Store,
    Use,
    Value,
)
from fourfold_dialects.whcl.syntax.command_table import CODE
from fourfold_dialects.whcl.syntax.rules import IGNORED_WORDS
from fourfold_dialects.whcl.syntax.tokens import NAME, Word

_DECLARERS = frozenset({"decl", "const", "proc"})
_MAX_WORDS_TO_NAME = 5  # words after the command


class BlockKind(Enum):
    """How the statements of a `Body` are read."""

    COMMANDS = auto()
    FILE = auto()  # the last command gives the file's value
    RESULT = auto()  # the last command gives the value of an `eval`
    THIS_OBJECT = auto()  # the block of `object -this`, in which a property of `this` is also a variable
    PAIRS = auto()  # the keys and values of an object


class Context(NamedTuple):
    """What a block's commands need to know of those around it."""

    depth: int  # of brackets
    in_loop: bool
    with_depth: int  # how many `with` blocks are around it, within its proc
    kind: BlockKind


class ParserState(ABC):
    """The grammar's functions take this as `p`. They recurse through the abstract methods."""

    __slots__ = (
        "block_kind",
        "bodies",
        "declared",
        "in_loop",
        "lists_entries",
        "nodes",
        "probes",
        "text",
        "with_depth",
    )

    def __init__(self, text: str, context: Context) -> None:
        self.text = text
        self.in_loop = context.in_loop
        self.with_depth = context.with_depth
        self.block_kind = context.kind
        # Whether the statement needs to know the keys of an object, whose block then cannot be a `Body`.
        self.lists_entries = False
        self.nodes: list[Node] = []
        self.bodies: list[Body] = []
        # Counts declarations. A construct gets a Scope node only if the count changed inside it.
        self.declared = 0
        # The names that `info` asked about, and whether a true answer means that they exist.
        self.probes: list[tuple[str, bool]] = []

    @abstractmethod
    def command(self, words: Sequence[Word], is_nested: bool) -> Value | None:
        """One command. A nested one stands in `[…]`, or is another's last arguments."""

    @abstractmethod
    def tail(self, words: Sequence[Word], name: str) -> Value | None:
        """The last arguments of the command `name`: one value, or a builtin command."""

    @abstractmethod
    def expression(self, words: Sequence[Word]) -> Value | None: ...

    @abstractmethod
    def body(self, block: Word, kind: BlockKind = BlockKind.COMMANDS) -> Body:
        """A block that can be reparsed alone. The caller adds it to the nodes."""

    @abstractmethod
    def inline(self, block: Word) -> None:
        """A block of commands whose nodes are the current statement's own."""

    def quoted_block(self, block: Word) -> Value | None:
        """A `{…}` that is a string, but that a proc may evaluate. Only the value flow can tell."""
        outside = self.in_loop, self.with_depth
        # Its commands run wherever it is evaluated, so there may be a loop or a `with` around them.
        self.in_loop, self.with_depth = True, MAX_NESTING
        function = Function(block.start, block.end, [self.body(block)], (), block.start, quoted=True)
        self.in_loop, self.with_depth = outside
        self.nodes.append(function)
        return function

    def spelling(self, word: Word) -> str:
        """A word as it is quoted in a message. What a block holds is left out, since it may change."""
        source = self.text[word.start : min(word.end_with_keys, word.start + 100)]
        head, brace, _ = source.partition("{")
        return quoted(f"{head}{{…}}" if brace and word.text[0] not in "\"'" else source)

    def report(self, word: Word, message: str, rule: Rule = SYNTAX_ERROR, *fixes: Fix) -> None:
        """Add a diagnostic. whcl notices such errors only at run time, so a `catch` catches them."""
        end = word.start + 1 if word.text in "{[(" else word.end_with_keys
        self.nodes.append(PendingDiagnostic(rule.diagnostic(word.start, end, message, fixes=fixes), RUN_TIME))

    def report_ignored(self, word: Word, after: str) -> None:
        message = f"whcl silently ignores all that follows {after}, from {self.spelling(word)} on."
        self.report(word, message, IGNORED_WORDS)

    def use(self, word: Word) -> Use:
        """Read the variable that a word names, with a `$` or without."""
        text, start = (word.text, word.start) if word.kind is NAME else (word.bare, word.bare_start)
        use = Use(text, start, word.end)
        self.nodes.append(use)
        return use

    def escape(self, word: Word, value: Value | None) -> None:
        """The value goes where we cannot follow it."""
        if value is not None and type(value) is not Literal:
            self.nodes.append(Store(word.start, word.end_with_keys, None, value))

    def guards(self, names: Sequence[str], offset: int) -> list[Node]:
        return [Declare(name, offset, offset, "guard", offset) for name in dict.fromkeys(names)]

    def declare_for_recovery(self, words: Sequence[Word], offset: int) -> None:
        """Take the names that a malformed command may have meant to declare as declared."""
        names, near = list[str](), 0
        pending = list(reversed(words))
        while pending:
            word = pending.pop()
            if word.kind is NAME and near > 0:
                names.append(word.text)
            near = _MAX_WORDS_TO_NAME if word.text in _DECLARERS else near - 1
            if not word.is_body and word.role is not CODE:
                pending += reversed(word.inner)
        self.nodes += self.guards(names, offset)

    def enclose(
        self, mark: int, start: int, end: int, flags: ScopeFlags = NO_FLAGS, subject: Value | None = None
    ) -> Scope:
        """Put the nodes from `mark` on in a scope."""
        scope = Scope(start, end, self.nodes[mark:], flags, subject)
        self.nodes[mark:] = [scope]
        return scope

    def scoped_body(self, block: Word, flags: ScopeFlags = NO_FLAGS, before: Sequence[Node] = ()) -> None:
        self.nodes.append(Scope(block.start, block.end, [*before, self.body(block)], flags))
