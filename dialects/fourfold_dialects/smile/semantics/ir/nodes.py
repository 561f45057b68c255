"""The nodes of the IR. Their positions are parsed ones, which `Unit.locate` turns into offsets."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, TypeAlias

from fourfold_dialects.core.named_tuple import NamedTuple
from fourfold_dialects.smile.semantics.builtins import builtin_object
from fourfold_dialects.smile.semantics.values import AbstractValue, ListSite, ObjectSite, Values
from fourfold_dialects.smile.syntax.scopes import Scope
from fourfold_dialects.smile.syntax.statement_tree import Statement
from fourfold_dialects.smile.syntax.tokens import Inserted, Token

if TYPE_CHECKING:
    from fourfold_dialects.smile.semantics.ir.binder import FileFlow

    # A `str` names a variable that the unit does not bind itself, and a tuple is constant values.
    Expression: TypeAlias = """(
        str | tuple[AbstractValue, ...] | Variable | Store | Choice | Call | Member | New | NewList
        | Function | Exported | Saved | Save | TypeTest
    )"""
else:  # Annotations use it with `|`, which a string does not have.
    Expression = object

# Names that no script can spell, bound and looked up as variables are.
RETURN = " return"  # the result of the function around
ROUTINE = " routine"  # a variable that has the name of the nearest named function
BLOCK_VALUE = " value"  # the value of the block, in its last unit


class Variable:
    """In the solver it is the key of what it holds. `users` are the units that name it without binding it.

    One that `is_widened` holds no scalars and counts as unknown too: see `call_depth`.
    """

    __slots__ = ("constant", "function", "is_widened", "name", "scope", "users")

    def __init__(self, name: str) -> None:
        self.name = name
        self.scope: Scope | None = None  # of the block that declares it
        self.constant: Values | None = None
        self.function: Function | None = None  # whose parameter it is
        self.is_widened = False
        self.users: list[UnitFlow] = []  # most have few, and a list is far smaller than a set


class Store:
    __slots__ = ("target", "value")

    def __init__(self, target: str | Variable, value: Expression) -> None:
        self.target = target
        self.value = value


class Choice:
    """Runs the `effects`, and then has the value of any of the `options`."""

    __slots__ = ("effects", "options")

    def __init__(self, effects: Sequence[Expression], options: Sequence[Expression]) -> None:
        self.effects = effects
        self.options = options


class Call:
    """`[callee arguments...]`. `site` stands for the lists that a built-in callee makes here."""

    __slots__ = ("arguments", "callee", "end", "site", "start")

    def __init__(self, callee: Expression, arguments: Sequence[Expression], start: int, end: int) -> None:
        self.callee = callee
        self.arguments = arguments
        self.start = start
        self.end = end
        self.site: ListSite | None = None


class Member:
    """A place that names a method or property of a `receiver`. Its span is the name's.

    A name that a rule's template supplied has that token as its `origin`, and the span of the rule's use.
    """

    __slots__ = ("end", "name", "origin", "receiver", "start")
    receiver: Expression
    name: str
    start: int
    end: int
    origin: Inserted | None


class Send(Member):
    """A method call, which reaches from `first` to `last`. One that `is_static` passes no receiver."""

    __slots__ = ("arguments", "first", "is_static", "last", "site")
    arguments: Sequence[Expression]
    first: int
    last: int
    is_static: bool
    site: ListSite | None


class Get(Member):
    """A read. It `is_needed` if the code around it fails on null, and `is_tested` in a condition."""

    __slots__ = ("is_needed", "is_tested")
    is_needed: bool
    is_tested: bool


class Put(Member):
    """An assignment. One that `updates`, as `+=` does, needs the property to be there already."""

    __slots__ = ("updates", "value")
    value: Expression
    updates: bool


class Property(Member):
    """A member in the braces of a `new`."""

    __slots__ = ("site", "value")
    site: ObjectSite
    value: Expression


class New(NamedTuple):
    site: ObjectSite
    base: Expression


class NewList(NamedTuple):
    site: ListSite
    items: Values


class Exported(NamedTuple):
    """A top-level variable of an included file."""

    path: str
    name: str


class TypeTest(NamedTuple):
    """A property that `is` or `typeof` looks at."""

    read: Get


class Saved:
    """The values of an expression that ran earlier in the same code."""

    __slots__ = ("values",)

    def __init__(self) -> None:
        self.values: Values = ()


class Save(NamedTuple):
    saved: Saved
    value: Expression


class Function:
    """A function literal and, as a value, the functions that it makes.

    Unless its body is a block, it is also the constraint that runs its `statements`.
    """

    __slots__ = (
        "labels",
        "max_count",
        "min_count",
        "name",
        "parameters",
        "rest",
        "result",
        "start",
        "statements",
        "takes_self",
        "unit",
    )
    kind = "Fn"
    is_scalar = False
    type = builtin_object("Fn")
    min_count: int
    max_count: int
    result: Variable
    takes_self: bool

    def __init__(self, unit: "UnitFlow", name: str, start: int) -> None:
        self.unit = unit
        self.start = start
        self.name = name
        self.parameters: list[Variable] = []  # without the rest parameter
        self.labels: list[str] = []  # as in `x`, `step=` and `rest...`
        self.rest: ListSite | None = None
        self.statements: Sequence[Expression] = ()


class Rarities:
    """What few units have, kept apart to save memory."""

    def __init__(self) -> None:
        self.symbols: dict[str, list[int]] = {}  # where each quoted name stands
        # The variables that are read without the parser having seen a declaration, such as a template's.
        self.unchecked: list[tuple[Token, str | Variable]] = []
        self.assigned: list[tuple[Inserted, str | Variable]] = []  # the variables that templates assign
        self.catches: list[int] = []
        self.pairs: list[tuple[int, int]] = []  # such as `a ## b`, which is no code
        self.dead: list[tuple[int, int]] = []  # branches that a constant keeps from running


class UnitFlow:
    """The IR of one unit, and the constraint that runs it. `variables` binds its free names."""

    __slots__ = (
        "calls",
        "edges",
        "file",
        "functions",
        "members",
        "rare",
        "scopes",
        "statement",
        "statements",
        "variables",
    )

    def __init__(self, file: "FileFlow", statement: Statement) -> None:
        self.file = file
        self.statement = statement
        self.statements: Sequence[Expression] = ()
        self.variables: dict[str, Any] = {}
        self.members: Sequence[Member] = ()
        self.functions: Sequence[Function] = ()
        self.calls: Sequence[tuple[str, str]] = ()  # by name; an empty caller is `ROUTINE`
        self.edges: Sequence[tuple[str, str]] = ()  # the same, as the call graph has them now
        # What its own forms bind, each with the span in which that holds.
        self.scopes: Sequence[tuple[int, int, dict[str, Variable]]] = ()
        self.rare: Rarities | None = None

    @property
    def unit(self) -> "UnitFlow":
        return self

    def constraints(self) -> list["Code"]:
        return [self, *(function for function in self.functions if function.statements)]


Code = UnitFlow | Function
