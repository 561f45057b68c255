"""The nodes for what a statement does with values. None stands for a value that is unknown."""

from collections.abc import Sequence
from enum import Enum, auto
from typing import Final, TypeAlias

from fourfold_dialects.cwal.syntax.ir.names import (
    NO_FLAGS,
    Body,
    Declare,
    Import,
    ImportSymbols,
    Located,
    PendingDiagnostic,
    Scope,
    ScopeFlags,
    Use,
)


class Literal:
    """A value of a builtin kind, such as "string". `value` is None unless it is a known constant.

    A string's span leaves its quotes out.
    """

    __slots__ = ("end", "kind", "start", "value")

    def __init__(self, kind: str, value: float | str | None = None, start: int = 0, end: int = 0) -> None:
        self.kind = kind
        self.value = value
        self.start = start
        self.end = end


UNDEFINED: Final = Literal("undefined")
NULL: Final = Literal("null")
TRUE: Final = Literal("bool", True)
FALSE: Final = Literal("bool", False)
BOOL: Final = Literal("bool")
NUMBER: Final = Literal("number")
INTEGER: Final = Literal("integer")
STRING: Final = Literal("string")
FILE_FOLDER: Final = Literal("string")  # `__FILEDIR`
# As the key of a `Property`: its value's properties are copied.
SPREAD: Final = Literal("string")


class Builtin:
    """A keyword whose value is the global of that name in the table of builtins."""

    __slots__ = ("name",)

    def __init__(self, name: str) -> None:
        self.name = name


class Implicit:
    """A value that depends only on where it stands."""

    __slots__ = ()


THIS: Final = Implicit()
ARGUMENTS: Final = Implicit()  # `argv`
USING: Final = Implicit()  # the `using` object of the running function
CAUGHT: Final = Implicit()  # what a `catch` gives


class Subject:
    """The subject of a `with` around it. `depth` is 1 for the innermost."""

    __slots__ = ("depth",)

    def __init__(self, depth: int) -> None:
        self.depth = depth


class Either:
    """A value that is one of several, as from `a ||| b`."""

    __slots__ = ("options",)

    def __init__(self, options: Sequence["Value | None"]) -> None:
        self.options = options


class ElementRole(Enum):
    ITEM = auto()  # of a list or a string, or the value of a hash's entry
    ITEM_KEY = auto()  # an index, or the key of a hash's entry
    PROPERTY = auto()
    PROPERTY_KEY = auto()
    ANY_VALUE = auto()  # a list's item, or else a property
    ANY_KEY = auto()
    ANY_SOLE = auto()  # a list's item, or else a property's key


ITEM, ITEM_KEY, PROPERTY, PROPERTY_KEY, ANY_VALUE, ANY_KEY, ANY_SOLE = ElementRole


class Element:
    """What a loop, or `@`, takes out of a container."""

    __slots__ = ("container", "role")

    def __init__(self, container: "Value | None", role: ElementRole) -> None:
        self.container = container
        self.role = role


class Access(Enum):
    DOT = auto()  # also `[…]`
    HASH = auto()  # `#`
    ENUM_VALUE = auto()  # `::`
    ENUM_SEARCH = auto()  # `->`
    SUBCOMMAND = auto()  # the word after a command, which names a method unless the command is a function


DOT, HASH, ENUM_VALUE, ENUM_SEARCH, SUBCOMMAND = Access


class Usage(Enum):
    READ = auto()
    TESTED = auto()  # the script asks whether it is there, or what it is
    OPERAND = auto()  # read as a number
    BASE = auto()  # a member of it is taken
    CALLED = auto()
    WRITTEN = auto()
    UPDATED = auto()
    REMOVED = auto()


READ, TESTED, OPERAND, BASE, CALLED, WRITTEN, UPDATED, REMOVED = Usage


class Member(Located):
    """`base.name`; the span is the name's. With no name it is computed from `key`; "" is yet to be typed.

    The node that takes it as a base, a callee, an operand or a target sets its `usage`.
    """

    __slots__ = ("access", "base", "key", "name", "usage")

    def __init__(
        self,
        base: "Value | None",
        name: str | None,
        start: int,
        end: int,
        key: "Value | None" = None,
        access: Access = DOT,
    ) -> None:
        self.base = base
        self.name = name
        self.start = start
        self.end = end
        self.key = key
        self.access = access
        self.usage = READ
        if type(base) is Member:
            base.usage = BASE

    @property
    def label(self) -> str:
        owner = self.base.name if isinstance(self.base, Use | Member) else None
        return f"{owner}.{self.name}" if owner and self.name else self.name or ""


def mark_tested(value: "Value | None") -> None:
    """The script tests this value's truth or type, so it may well be missing or of several types."""
    options = [value]
    for option in options:
        if type(option) is Use:
            option.is_tested = True
        elif type(option) is Member and option.usage in (READ, OPERAND):
            option.usage = TESTED
        elif type(option) is Either:
            options += option.options


class Object(Scope):
    """A literal of a container, whose `kind` is "object", "array", "tuple", "hash", "enum" or "exception".

    Its entries are the `Property` nodes in it, also those in a `Body`. `items`: the values of a list.
    """

    __slots__ = ("items", "kind", "named_by", "properties")
    properties: dict[str, list["Property"]]

    def __init__(
        self,
        start: int,
        end: int,
        nodes: Sequence["Node"],
        kind: str = "object",
        items: Sequence["Value | None"] = (),
        flags: ScopeFlags = NO_FLAGS,
    ) -> None:
        self.start = start
        self.end = end
        self.nodes = nodes
        self.flags = flags
        self.subject = None
        self.kind = kind
        self.items = items
        self.named_by: Declare | Use | Member | Property | None = None


class Property(Located):
    """An entry of the `Object` around it; the span is the key's. With no name it is computed from `key`.

    The property "prototype" is followed when a member is not found.
    """

    __slots__ = ("key", "name", "owner", "value")
    owner: Object

    def __init__(
        self, name: str | None, start: int, end: int, value: "Value | None", key: "Value | None" = None
    ) -> None:
        self.name = name
        self.start = start
        self.end = end
        self.value = value
        self.key = key

    @property
    def label(self) -> str:
        holder = self.owner.named_by
        if self.name and holder and type(holder) is not Property:
            return f"{holder.label}.{self.name}"
        return self.name or ""


class Call(Located):
    """A call, from the start of its callee to its end. It happens at `end - 1`.

    `starts`: where each argument starts, if they line up with the parameters. `spread`: the position
    of the first argument that stands for any number of them, or -1. `constructs`: it is a `new`.
    `subcommand`: the first argument, read as a member of the callee. `evaluates`: it runs the callee
    as text, so only a quoted function counts. `modules`: what it loads, should it be a `require`.
    """

    __slots__ = (
        "arguments", "callee", "constructs", "evaluates", "modules", "spread", "starts", "subcommand",
    )  # fmt: skip

    def __init__(
        self,
        start: int,
        end: int,
        callee: "Value | None",
        arguments: Sequence["Value | None"],
        starts: Sequence[int] = (),
        *,
        spread: int = -1,
        constructs: bool = False,
        subcommand: Member | None = None,
        evaluates: bool = False,
        modules: Sequence[Import | None] = (),
    ) -> None:
        self.start = start
        self.end = end
        self.callee = callee
        self.arguments = arguments
        self.starts = starts
        self.spread = spread
        self.constructs = constructs
        self.subcommand = subcommand
        self.evaluates = evaluates
        self.modules = modules
        if subcommand is not None:
            subcommand.usage = CALLED
        if type(callee) is Member and not evaluates:
            callee.usage = BASE if constructs else CALLED


class Operation(Located):
    """An operator with its operands. `kind`: the type of its result, unless it is overloaded.

    `method`: the key of the overload that the first operand may have. Only then must it be a node.
    `numeric`: the operands are read as numbers.
    """

    __slots__ = ("kind", "method", "operands", "operator")

    def __init__(
        self,
        start: int,
        end: int,
        operator: str,
        operands: Sequence["Value | None"],
        kind: str,
        method: str | None = None,
        numeric: bool = False,
    ) -> None:
        self.start = start
        self.end = end
        self.operator = operator
        self.operands = operands
        self.kind = kind
        self.method = method
        for operand in operands if numeric else ():
            if type(operand) is Member and operand.usage is READ:
                operand.usage = OPERAND


class Store(Located):
    """`value` goes into a variable or a member, which is a node too, or somewhere unknown (None)."""

    __slots__ = ("target", "value")

    def __init__(self, start: int, end: int, target: Use | Member | None, value: "Value | None") -> None:
        self.start = start
        self.end = end
        self.target = target
        self.value = value
        if type(target) is Member:
            target.usage = WRITTEN


class Destination(Enum):
    FUNCTION = auto()  # or file
    BLOCK = auto()  # the nearest scope that YIELDS
    BREAK = auto()  # the nearest LOOP
    THROW = auto()


FUNCTION, BLOCK, BREAK, THROW = Destination


class Return(Located):
    """`value` is the result of something around it. `if_last`: only if it ends its block."""

    __slots__ = ("if_last", "target", "to", "value")
    target: Scope | None  # what it is the result of

    def __init__(
        self, start: int, end: int, value: "Value | None", if_last: bool = False, to: Destination = FUNCTION
    ) -> None:
        self.start = start
        self.end = end
        self.value = value
        self.if_last = if_last
        self.to = to


# These values of `Deferred.check` name no check. They mark places that a rename must know of.
SPELLS_NAME: Final = "spells-name"  # it turns a name into a string, as s2's `nameof` does
RUNS_TEXT: Final = "runs-text"  # it runs its one value as code that sees the names around it
READS_BOUND_NAMES: Final = "reads-bound-names"  # it gives the names bound to a function, as an object


class Deferred(Located):
    """A place that only values can judge. It goes to the dialect's check of that name."""

    __slots__ = ("check", "data", "values")

    def __init__(
        self, start: int, end: int, check: str, values: Sequence["Value | None"] = (), data: object = None
    ) -> None:
        self.start = start
        self.end = end
        self.check = check
        self.values = values
        self.data = data


Value: TypeAlias = (
    Use | Declare | Scope | Member | Call | Operation | Import
    | Literal | Builtin | Implicit | Subject | Either | Element
)  # fmt: skip
Node: TypeAlias = (
    Use | Declare | Scope | Body | Member | Property | Call | Operation | Import
    | Store | Return | ImportSymbols | Deferred | PendingDiagnostic
)  # fmt: skip
