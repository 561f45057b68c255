"""What a document keeps of a parse: statements and blocks, with their declarations and diagnostics."""

from collections.abc import Hashable, Iterator, Sequence
from typing import Any, Literal

from fourfold_dialects.core.diagnostics import Diagnostic
from fourfold_dialects.core.named_tuple import NamedTuple
from fourfold_dialects.core.units import Block, Unit
from fourfold_dialects.smile.syntax.rule_table import RuleTable, SyntaxRule
from fourfold_dialects.smile.syntax.scopes import Declaration, Scope
from fourfold_dialects.smile.syntax.sexpr import Node
from fourfold_dialects.smile.syntax.tokens import Token

ANY_EDIT = "any edit"
# Bare members have no `new` before them, so their author may have meant a block.
Content = Literal["statements", "members", "bare members"]


class PendingDiagnostic(NamedTuple):
    """A diagnostic as it was parsed. What depends on other statements is added when it is reported."""

    diagnostic: Diagnostic
    scope: Scope
    hidden: bool = False  # it follows from an earlier error, or only carries the fields below
    suspects: tuple[Token, ...] = ()  # undeclared names that may be the real cause
    guess: bool = False  # reported only if a suspect resembles a declared name
    rule: SyntaxRule | None = None
    follow: frozenset[str] = frozenset()  # the words that the rule being matched waits for
    blames_rule: bool = False
    previous: str = ""  # a name whose declaration explains it
    bracket: str = ""  # an unclosed opener or a stray closer
    closes_at: int = 0
    copies: int = 0  # how often a rule inserts this text, which holds a block
    invalidated_by: str = ""  # the parse looked far ahead: an edit near this character can change it


class Include(NamedTuple):
    start: int
    end: int
    target: str | None


class Statement(Unit):
    """The statements from one that starts a line up to the next that does.

    In an object's braces, a unit holds members instead. `reach` is the end of the last token that the
    parser looked at, and `grammar` is in force after it.
    """

    __slots__ = (
        "cached_facts",
        "declarations",
        "diagnostics",
        "grammar",
        "includes",
        "reach",
        "reads",
        "trees",
    )
    declarations: Sequence[Declaration]
    grammar: RuleTable
    includes: Sequence[Include]
    parent: "Body"
    diagnostics: Sequence[PendingDiagnostic]
    reach: int
    reads: Sequence[Declaration]  # of names that blocks declare
    cached_facts: dict[object, tuple[Hashable, int, list[Any]]] | None  # see `PerStatementCache`

    trees: Sequence[Node]  # dropped once the value analysis has read them

    def declared_in(self, scope: Scope) -> Iterator[Declaration]:
        """What it declares in its own body's scope, which includes what its objects' members declare."""
        yield from (entry for entry in self.declarations if entry.scope is scope)
        for body in self.bodies:
            for unit in body.units if body.leaks else ():
                yield from unit.declared_in(scope)

    @property
    def bodies(self) -> Sequence["Body"]:
        return self.blocks  # type: ignore[return-value]


class Context(NamedTuple):
    """All that the parse of a block's inside depends on, besides declarations and rules."""

    depth: int = 0
    indent: int = 0  # of the opener's line
    margin: int = -1  # its statements are indented further than this
    follow: frozenset[str] = frozenset()  # words that end a slot of the rule being matched
    unpaired: bool = False  # it lacks its closer, so it ends where indentation says
    holds: Content = "statements"


class Body(Block[Statement]):
    """A file, a `{...}` scope or an object's braces.

    It is `opened` if the parse around it depends on its inside. An object `leaks`, and so is opened, if a
    member declares something.
    """

    __slots__ = ("closer_indent", "context", "grammar", "leaks", "opened", "scope")

    def __init__(
        self, start: int, end: int, units: list[Statement], scope: Scope, grammar: RuleTable, context: Context
    ) -> None:
        super().__init__(start, end, units)
        self.scope = scope
        self.grammar = grammar
        self.context = context
        self.closer_indent = 0
        self.opened = self.leaks = False

    def grammar_before(self, index: int) -> RuleTable:
        return self.units[index - 1].grammar if index else self.grammar

    def body_around(self, start: int, end: int) -> "Body":
        """The innermost body around a span that can be parsed by itself."""
        body = self.block_around(start, end)
        while body.leaks and body.outer:
            body = body.outer
        return body

    @property
    def outer(self) -> "Body | None":
        return self.owner.parent if self.owner else None
