"""What the dialects and the readers of host programs tell each other."""

from typing import Literal

from fourfold_dialects.core.diagnostics import Place
from fourfold_dialects.core.named_tuple import NamedTuple


class HostName(NamedTuple):
    """A name that a C program installs: a variable, or a member of the object `owner`."""

    name: str
    place: Place
    doc: str = ""
    is_function: bool = False
    owner: str | None = None  # None for a variable; "" for an object whose name is not known


class Installer(NamedTuple):
    """Which arguments of a C call, counted from 0, say what it installs.

    Without a `target`, or with a NULL one, the name goes into a scope. `value` is a C function for the
    kind `callback`. For the kind `table`, `name` is an array of names and callbacks.
    """

    name: int
    target: int | None = None
    value: int | None = None
    kind: Literal["value", "callback", "table"] = "value"


class Installers(NamedTuple):
    calls: dict[str, Installer]
    table_entries: tuple[str, ...]  # macros that take a name and then a callback
    entry_points: dict[str, tuple[int, str]]  # a shell's hook, its parameter, and the object passed there
    scopes: tuple[str, ...]  # calls that give a scope's variables as an object
    string_makers: dict[str, int]  # calls that make a script string, and the argument with its text
    function_makers: tuple[str, ...]  # calls that make a script function of their second argument


class HostValue(NamedTuple):
    """A string of a host program. `place` covers a literal's content, or else the expression."""

    text: str
    place: Place


class HostAnnotation(NamedTuple):
    name: str
    place: Place
    values: tuple[HostValue, ...] = ()  # arrays flattened
    nested: tuple["HostAnnotation", ...] = ()


class HostParameter(NamedTuple):
    type: str
    annotations: tuple[HostAnnotation, ...]
    place: Place


class HostMethod(NamedTuple):
    """An annotated method. `place` covers its name."""

    name: str
    place: Place
    annotations: tuple[HostAnnotation, ...]
    parameters: tuple[HostParameter, ...]
    returns: str
    is_public: bool


class HostClass(NamedTuple):
    """An annotated Java class. `place` covers its name."""

    name: str
    place: Place
    doc: str
    annotations: tuple[HostAnnotation, ...]
    methods: tuple[HostMethod, ...] = ()
    is_public: bool = True
