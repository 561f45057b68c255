"""What a Java program does with the library that it embeds, as far as its source tells.

The reader follows the program's own code, and records each call that leaves it. A value is `None`, a
`bool`, an `int`, a `HostValue` for a string, or one of the classes here. Any other object is opaque.
"""

import re
from collections.abc import Callable, Mapping, Sequence
from typing import Protocol, runtime_checkable

from fourfold_dialects.core.diagnostics import Place
from fourfold_dialects.core.hosted import HostClass
from fourfold_dialects.core.named_tuple import NamedTuple

# In a string, this stands for a run of characters that the source does not tell.
UNREAD = "\uffff"
NEW = "<new>"  # the name of a constructor


class JavaLibrary(NamedTuple):
    """The library whose use is to be read."""

    marks: tuple[str, ...]  # a file that uses the library holds one of these
    set_up: re.Pattern[str]  # a method with a match is followed, and so are those that call it
    callback: re.Pattern[str]  # a method with a match is one that the library calls
    callback_arity: int
    own_package: re.Pattern[str]  # the library's own source is not followed, where a project holds it
    entry: str  # a class that only a program that loads scripts mentions
    names: frozenset[str]  # its methods and classes. They leave their arguments unchanged.

    def is_mentioned(self, text: str) -> bool:
        return any(mark in text for mark in self.marks)


class HostResult:
    """A value from outside the source: the result of a call or a field of a library.

    Without a `name`, nothing is known of its origin.
    """

    __slots__ = (
        "arguments", "doc", "in_unused_helper", "is_certain", "name", "owner", "place", "receiver", "type",
        "variable",
    )  # fmt: skip

    def __init__(
        self,
        name: str = "",
        owner: str = "",
        receiver: object = None,
        arguments: Sequence[object] = (),
        place: Place | None = None,
    ) -> None:
        self.name = name
        self.owner = owner  # the class of a constructor or a static member
        self.receiver = receiver
        self.arguments = arguments
        self.place = place
        # The declared type and the name of the first variable that held it.
        self.type = owner if name == NEW else ""
        self.variable = ""
        self.doc = ""
        self.is_certain = True  # not in a branch that may be skipped, nor in a `try`
        self.in_unused_helper = False  # in a method that takes a string, and that nothing calls


class HostChoice(NamedTuple):
    """One of several values."""

    options: tuple[object, ...]


class HostList:
    """An array or a collection."""

    def __init__(self, items: list[object], is_frozen: bool = False) -> None:
        self.items = items
        self.is_frozen = is_frozen
        self.is_vague = False  # an item may be missing, repeated or out of order
        self.is_open = False  # there may be other items


class HostObject:
    """An instance of one of the program's classes, or a lambda, which has no `host_class`."""

    def __init__(self, place: Place, host_class: HostClass | None, supertypes: frozenset[str]) -> None:
        self.place = place
        self.host_class = host_class
        self.supertypes = supertypes


class HostField(NamedTuple):
    name: str
    type: str  # as it is written, such as `SkriptType.Concrete`
    is_public: bool
    value: object
    place: Place


class HostType(NamedTuple):
    """A class literal. `static_fields` is None for a class whose source is not at hand."""

    name: str
    static_fields: Callable[[], Sequence[HostField]] | None
    declaration: object = None


class SourceSet(NamedTuple):
    """Files that are compiled together: those of a module's `main`, or of its tests."""

    module: str
    name: str = "main"

    @property
    def is_test(self) -> bool:
        return self.name != "main"


class Gap(NamedTuple):
    """A part of the program that could not be read at all."""

    place: Place | None
    reason: str
    is_reported: bool = False  # it has a finding of its own already


def _no_call(function: HostObject, method: str, arguments: Sequence[object]) -> object:
    return HostResult()


class HostProgram(NamedTuple):
    classes: Sequence[HostClass] = ()  # those with an annotation
    calls: Sequence[HostResult] = ()  # in the order in which they are made
    callbacks: Sequence[HostObject] = ()  # objects and lambdas with a method that the library may call
    gaps: Sequence[Gap] = ()
    source_sets: Mapping[str, SourceSet] = {}  # by file
    # What a method of an object, or a lambda, returns for some arguments.
    call: Callable[[HostObject, str, Sequence[object]], object] = _no_call
    # Whether a file with some text matters to all this, even if it does not mention the library.
    would_use: Callable[[str], bool] = lambda text: False


@runtime_checkable
class ProgramHost(Protocol):
    """A `Host` that can tell more of its Java than the annotated classes."""

    def host_program(self, script: str, library: JavaLibrary) -> HostProgram:
        """The program that loads a script. Scripts of the same program get the same object."""


@runtime_checkable
class HostUser(Protocol):
    """A `Document` that can tell where it uses a definition of its host."""

    def host_uses(self, path: str, offset: int) -> list[tuple[Place, Place]]:
        """Each use of what is defined at an offset of a host's file, with the place of the definition."""


def options_of(value: object) -> tuple[object, ...]:
    return value.options if isinstance(value, HostChoice) else (value,)
