"""What a parse notes down for the editor features, when it is asked to."""

from typing import Literal

from fourfold_dialects.core.diagnostics import Span
from fourfold_dialects.core.facts import Region
from fourfold_dialects.core.named_tuple import NamedTuple
from fourfold_dialects.smile.syntax.rule_table import PatternState, RuleTable, SyntaxRule
from fourfold_dialects.smile.syntax.scopes import Declaration, Scope
from fourfold_dialects.smile.syntax.sexpr import Form, Node
from fourfold_dialects.smile.syntax.tokens import Token

Role = Literal[
    "declaration", "read", "write", "unresolved", "unary", "binary", "property", "member",
    "keyword", "terminal", "class", "symbol", "text",
]  # fmt: skip


class Mark(NamedTuple):
    role: Role
    declaration: Declaration | None = None
    level: int = 0  # the precedence of an operator


class Step(NamedTuple):
    """A token, and what was in force when it was read."""

    token: Token
    scope: Scope
    grammar: RuleTable


class Call(NamedTuple):
    """A `[...]` list, with the spans of its items."""

    form: Form
    spans: list[Span]
    closed: bool


class Definition(NamedTuple):
    """A variable, property or member with the value that it is given."""

    name: Token
    value: Node
    extent: Span
    owner: Node | None = None  # the `a` of `a.b = ...`


class Use:
    """A match of a syntax rule or loanword, whole or partial. `steps` are its items, as matched."""

    __slots__ = ("end", "expansion", "rule", "start", "steps", "words")

    def __init__(self, start: int, rule: SyntaxRule) -> None:
        self.start = self.end = start
        self.rule = rule
        self.words: list[Token] = []
        self.steps: list[tuple[Span, PatternState]] = []
        self.expansion: Node | None = None


class ParseTrace:
    def __init__(self) -> None:
        self.steps: list[Step] = []
        self.marks: dict[int, Mark] = {}  # by the token's start
        self.forms: dict[int, Form] = {}  # by the start of the operator or keyword that made them
        self.spans: list[Span] = []  # statements and expressions
        self.starts: set[int] = set()  # of statements and members
        self.regions: list[Region] = []
        self.calls: list[Call] = []
        self.uses: list[Use] = []
        self.rules: list[tuple[SyntaxRule, Span, Span]] = []  # with their heads and extents
        self.definitions: list[Definition] = []
        self.declarations: list[Declaration] = []
        # What a method typed at a place would be called on, each with its start.
        self.operands_before: dict[int, tuple[Node, int]] = {}  # by its end, for an infix operator
        self.operands_after: dict[int, Node] = {}  # by its start, for a prefix operator
        self.receivers: dict[int, tuple[Node, int]] = {}  # by the start of the `.` after it
        self.open_ends: set[int] = set()  # where a function or rule use ends that more text would extend
        self.skipped: list[Span] = []  # the insides of blocks that were stepped over

    def note_operand(self, node: Node, start: int, end: int) -> None:
        if end <= start:
            return
        self.operands_after.setdefault(start, node)
        if end not in self.open_ends:
            self.operands_before[end] = node, start
