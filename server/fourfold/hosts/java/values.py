"""The values that the evaluator has besides those of `core.host_program`, and how values are joined."""

from collections.abc import Callable, Iterable, Sequence
from itertools import product
from math import prod
from typing import NamedTuple

from fourfold.hosts.java.declarations import JavaClass
from fourfold_dialects.core.diagnostics import Place
from fourfold_dialects.core.host_program import UNREAD, HostChoice, HostList, HostResult, options_of
from fourfold_dialects.core.hosted import HostValue

MAX_OPTIONS = 32
MAX_TEXT_LENGTH = 65535  # the class file format's own limit for a constant
MAX_ITEMS = 20_000
NOWHERE = Place("", 0, 0)


class Char(int):
    """A `char`, which is a number except when it is joined to a string."""


class AtLeast(NamedTuple):
    """A number of which only a lower bound is known, such as the length of a partly known string."""

    bound: int


class ClassName(NamedTuple):
    """What stands before the dot of a static member. `declared` is None for a class of a library."""

    name: str
    declared: JavaClass | None


class Entry(NamedTuple):
    key: object
    value: object


class Collection(HostList):
    """An array, a list, a set, a stream or an `Optional`. For a map, the items are entries."""

    def __init__(self, items: Iterable[object], kind: str, branch: int, is_frozen: bool = False) -> None:
        super().__init__(list(items), is_frozen)
        self.kind = kind
        self.branch = branch  # in which it was made; a change in any other may not happen
        self.read_by = 0  # the last entry point that looked at its items

    @property
    def is_exact(self) -> bool:
        return not (self.is_vague or self.is_open)

    def forget(self) -> None:
        """Something that is not followed may have changed it."""
        if not self.is_frozen:
            self.is_vague = self.is_open = True


class Builder:
    """A `StringBuilder`."""

    def __init__(self, text: str, branch: int) -> None:
        self.text = text
        self.branch = branch


class Thrown(Exception):
    """The code is certain to throw here."""


class Unmodelled(Exception):
    """The evaluator has no rule for a method of the JDK with these arguments."""


def unknown(declared_type: str = "") -> HostResult:
    value = HostResult()
    value.type = declared_type
    return value


def string(text: str, place: Place = NOWHERE) -> HostValue:
    return HostValue(text.replace(UNREAD * 2, UNREAD) if len(text) <= MAX_TEXT_LENGTH else UNREAD, place)


def is_integer(value: object) -> bool:
    return isinstance(value, int) and not isinstance(value, bool)


def is_same(first: object, second: object) -> bool:
    if first is second:
        return True
    if isinstance(first, HostValue) and isinstance(second, HostValue):
        return first.text == second.text
    return isinstance(first, int) and type(first) is type(second) and first == second


def join(values: Iterable[object]) -> object:
    """A value that stands for any of these."""
    options: list[object] = []
    for value in values:
        for option in options_of(value):
            if not any(is_same(option, other) for other in options):
                options.append(option)
        if len(options) > MAX_OPTIONS:
            return unknown()
    return options[0] if len(options) == 1 else HostChoice(tuple(options)) if options else unknown()


def for_each_option(operation: Callable[..., object], operands: Sequence[object]) -> object:
    """An operation without side effects, on every combination of what the operands may be."""
    if not any(isinstance(operand, HostChoice) for operand in operands):
        return operation(*operands)
    options = [options_of(operand) for operand in operands]
    if prod(map(len, options)) > MAX_OPTIONS:
        return unknown()
    try:
        return join(operation(*combination) for combination in product(*options))
    except Thrown:
        return unknown()


def truth(value: object) -> bool | None:
    return value if isinstance(value, bool) else None


def as_text(value: object) -> str:
    """What a value adds to a string."""
    if isinstance(value, HostValue | Builder):
        return value.text
    if isinstance(value, bool) or value is None:
        return {True: "true", False: "false", None: "null"}[value]
    if isinstance(value, int):
        return chr(value) if isinstance(value, Char) else str(value)
    return UNREAD


def exact_text(value: object) -> str:
    """A string, a character or a builder that is wholly known, and whose indices are the same in Java."""
    text = as_text(value) if isinstance(value, HostValue | Char | Builder) else UNREAD
    if not text.isascii() and max(text) >= UNREAD:
        raise Unmodelled
    return text
