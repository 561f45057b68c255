"""What the readers of host programs hand to the dialects."""

from typing import NamedTuple

from fourfold_dialects.core.diagnostics import Place


class HostName(NamedTuple):
    """A name that a C program installs: a variable, or a member of the object `owner`."""

    name: str
    place: Place
    doc: str = ""
    is_function: bool = False
    owner: str | None = None  # None for a variable; "" for an object whose name is not known


class HostValue(NamedTuple):
    """An annotation's argument. `place` covers a string's content, without its quotes."""

    text: str
    place: Place


class HostAnnotation(NamedTuple):
    name: str
    place: Place
    values: tuple[HostValue, ...] = ()  # arrays flattened
    nested: tuple["HostAnnotation", ...] = ()


class HostClass(NamedTuple):
    """An annotated Java class. `place` covers its name."""

    name: str
    place: Place
    doc: str
    annotations: tuple[HostAnnotation, ...]
