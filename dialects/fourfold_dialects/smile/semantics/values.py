"""The abstract values: what the analysis knows of something that an expression can be.

A value is unknown, a built-in kind, a built-in object or method, or a function, object or list that is
known by where it was made. The empty set of values means that nothing gets there.
"""

from collections.abc import Collection
from functools import cache
from typing import TYPE_CHECKING, TypeAlias

from fourfold_dialects.smile.semantics.builtins import UNKNOWN_KIND, BuiltinObject, Row, builtin_object

if TYPE_CHECKING:
    from fourfold_dialects.smile.semantics.ir.nodes import Function

    AbstractValue: TypeAlias = "Scalar | ListSite | ObjectSite | Function | BuiltinObject | Row"
else:  # Annotations use it with `|`, which a string does not have.
    AbstractValue = object
Values = Collection[AbstractValue]


class Scalar:
    """Some value of a built-in type that has no identity worth following, such as an integer."""

    __slots__ = ("kind", "type")
    is_scalar = True

    def __init__(self, kind: str, type_name: str) -> None:
        self.kind = kind
        self.type = builtin_object(type_name)


@cache
def scalar(kind: str) -> tuple[Scalar]:
    return (UNKNOWN,) if kind == UNKNOWN_KIND else (Scalar(kind, kind),)


# Anything at all, such as what the host supplies.
UNKNOWN = Scalar(UNKNOWN_KIND, "Object")
# No further value, but a reason to report nothing: the script may guard what it does with a type test.
UNCERTAIN = Scalar(UNKNOWN_KIND, "Object")
# The null that a built-in gives for "not found". Scripts test for it, so no call on it is followed.
NOT_FOUND = Scalar("Null", "Null")
NULL, BOOL, STRING, SYMBOL, INTEGER = map(scalar, ("Null", "Bool", "String", "Symbol", "Integer64"))


class ListSite:
    """The lists that one place makes. In the solver it is the key of their items."""

    __slots__ = ()
    kind = "List"
    is_scalar = False
    type = builtin_object("List")


class ObjectSite:
    """The objects that one `new` makes. In the solver it is the key of their bases."""

    __slots__ = ("base_name", "name")
    kind = "Object"
    is_scalar = False
    type = builtin_object("Object")

    def __init__(self) -> None:
        self.name = ""  # of the variable that it is first given to
        self.base_name = ""
