"""The abstract values: what an expression is taken to hold. Each has a `kind` of the builtin table."""

from functools import cache
from typing import Final, TypeAlias

from fourfold_dialects.core.named_tuple import NamedTuple
from fourfold_dialects.cwal.semantics.builtin_table import Row
from fourfold_dialects.cwal.semantics.frames import FunctionInfo
from fourfold_dialects.cwal.syntax.ir import Call, Function, Import, Object, Operation, Property

PROTOTYPE: Final = "prototype"
CONSTRUCTOR: Final = "__new"
LIST_KINDS: Final = frozenset({"array", "tuple"})
NUMBER_KINDS: Final = frozenset({"number", "integer", "double"})


class Scalar:
    """Any value of a kind that takes no properties, such as a string."""

    __slots__ = ("kind",)

    def __init__(self, kind: str) -> None:
        self.kind = kind

    def __repr__(self) -> str:
        return self.kind


class BuiltinObject:
    """The prototype of a builtin type, or a namespace such as `s2.fs`."""

    __slots__ = ("kind",)

    def __init__(self, kind: str) -> None:
        self.kind = kind

    def __repr__(self) -> str:
        return f"&{self.kind}"


# One of each for a kind, so that they compare by identity.
scalar: Final = cache(Scalar)
builtin_object: Final = cache(BuiltinObject)

UNKNOWN: Final = scalar("unknown")
NULLISH: Final = frozenset({scalar("undefined"), scalar("null")})


class Instance(NamedTuple):
    """Every object that `new` makes from one class or constructor."""

    maker: "AbstractValue"

    @property
    def kind(self) -> str:
        return "object"


class Made(NamedTuple):
    """A container that the interpreter makes: the result of a builtin, or the `argv` of a function."""

    origin: Call | Operation | Function | Row | None
    kind: str


class EnumEntry(NamedTuple):
    definition: Property

    @property
    def kind(self) -> str:
        return "entry"


ANY_EXCEPTION: Final = Made(None, "exception")

AbstractValue: TypeAlias = Scalar | BuiltinObject | Row | Function | Object | Instance | Made | EnumEntry


class Passed(NamedTuple):
    """A function that came as an argument to `holder`, through the calls `call_string`, the latest first.

    Calling it then involves only the callers that passed it. With no holder, its way is not known.
    """

    value: Function
    call_string: tuple[Call | Operation, ...]
    holder: FunctionInfo | None


class Loaded(NamedTuple):
    """The value of a module that a loader function imports at `site`. It goes back only to `call`."""

    value: AbstractValue
    call: Call
    site: Import


ValueInContext: TypeAlias = AbstractValue | Passed | Loaded


def without_context(value: ValueInContext) -> AbstractValue:
    return value.value if isinstance(value, (Passed, Loaded)) else value


def drop_call_string(value: ValueInContext) -> ValueInContext:
    """A value that is stored may be fetched on any path."""
    return Passed(value.value, (), None) if type(value) is Passed else value


class Slot:
    """A cell that a value has besides its properties. Its key is the pair of the value and the slot."""

    __slots__ = ("name",)

    def __init__(self, name: str) -> None:
        self.name = name

    def __repr__(self) -> str:
        return self.name


KEYS: Final = Slot("the names of its properties")
COMPUTED: Final = Slot("the values of its properties with computed keys")
ITEMS: Final = Slot("its items, or the values of its entries")
ITEM_KEYS: Final = Slot("its computed keys, or the keys of its entries")
HEIRS: Final = Slot("the values whose prototype it is")
ESCAPES: Final = Slot("true if code that we cannot see can get at it")
RECEIVERS: Final = Slot("what `this` holds in it")
IMPORTED_SYMBOLS: Final = Slot("the places that bind names to it")
THROWN: Final = Slot("the exceptions that the program throws")  # a key by itself
