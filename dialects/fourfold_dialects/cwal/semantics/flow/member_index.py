"""A program's members by name, as the text alone shows them."""

from collections import defaultdict
from enum import Enum, auto
from functools import cache
from typing import TypeVar

from fourfold_dialects.cwal.semantics.flow.near_names import NearNames
from fourfold_dialects.cwal.syntax.ir import (
    ENUM_SEARCH,
    HASH,
    Declare,
    Function,
    Member,
    Object,
    Operation,
    Property,
    Value,
)

Occurrence = Member | Property
_DERIVED_FROM = {"!=": ("==",), "<=": ("<", ">", "=="), ">=": ("<", ">", "==")}
K = TypeVar("K")
V = TypeVar("V")


class Definitions(Enum):
    """How a program defines a name. Unlike a cell, this is final before the flow runs."""

    NONE = auto()
    METHODS = auto()  # each of them is a function literal
    DATA = auto()


NOWHERE, AS_METHODS, AS_DATA = Definitions


class MemberIndex:
    def __init__(self) -> None:
        self.occurrences: dict[str | None, set[Occurrence]] = {}  # None has those with computed keys
        self.definitions: dict[str, set[Occurrence]] = {}
        self.operations: defaultdict[str | None, set[Operation]] = defaultdict(set)  # by their `method`
        self.overloads: set[str] = set()  # the keys of operators that were ever defined
        # For the checks, which keep here what they found out from the defined names alone.
        self.spellings: dict[object, tuple[str | None, bool]] = {}
        self.near = NearNames()
        self._data: dict[str, set[Occurrence]] = {}
        # How things stood when the program last settled, for those that were touched since.
        self._names_before: dict[str, Definitions] = {}
        self._entries_before: dict[tuple[Object, str], bool] = {}

    def defined(self, name: str) -> Definitions:
        return AS_DATA if name in self._data else AS_METHODS if name in self.definitions else NOWHERE

    def is_method(self, name: str) -> bool:
        """Whether some definition of a name is a function literal."""
        return len(self.definitions.get(name, ())) > len(self._data.get(name, ()))

    def add(self, occurrence: Occurrence) -> None:
        name = key_of(occurrence)
        if name in self.occurrences:
            self.occurrences[name].add(occurrence)
        else:
            self.occurrences[name] = {occurrence}
            self.near.add(name or "")

    def define(self, occurrence: Occurrence, value: Value | None) -> None:
        if not (name := key_of(occurrence)):
            return
        self._note(occurrence, name)
        self.definitions.setdefault(name, set()).add(occurrence)
        if "operator" in name:
            self.overloads.add(name)
        if function_literal(value) is None:
            self._data.setdefault(name, set()).add(occurrence)
        if type(occurrence) is Property:
            occurrence.owner.properties.setdefault(name, []).append(occurrence)

    def remove(self, occurrence: Occurrence) -> None:
        name = key_of(occurrence)
        _discard(self.occurrences, name, occurrence)
        if name not in self.occurrences:
            self.near.remove(name or "")
        if name and occurrence in self.definitions.get(name, ()):
            self._note(occurrence, name)
            _discard(self.definitions, name, occurrence)
            _discard(self._data, name, occurrence)
            if type(occurrence) is Property:
                properties = occurrence.owner.properties
                properties[name].remove(occurrence)
                if not properties[name]:
                    del properties[name]

    def operations_for(self, name: str) -> list[Operation]:
        """Those that may run an overload of this name."""
        return [
            each for key, group in self.operations.items() if name in overload_keys(key) for each in group
        ]

    def _note(self, occurrence: Occurrence, name: str) -> None:
        if name not in self._names_before:
            self._names_before[name] = self.defined(name)
        if type(occurrence) is Property:
            self._entries_before.setdefault((occurrence.owner, name), name in occurrence.owner.properties)

    def take_changes(self) -> set[str]:
        """The names that are now defined in another way, or that a literal gained or lost."""
        names = {name for name, before in self._names_before.items() if self.defined(name) is not before}
        entries = self._entries_before.items()
        names.update(name for (owner, name), before in entries if before != (name in owner.properties))
        if names:
            self.spellings.clear()
        self._names_before.clear()
        self._entries_before.clear()
        return names


@cache
def overload_keys(method: str | None) -> tuple[str, ...]:
    """The key of an operator's overload, and then those from which s2 derives it if it has none."""
    if method is None:
        return ()
    symbol = method.removeprefix("operator")
    is_assignment = symbol.endswith("=") and symbol != "=="
    others = _DERIVED_FROM.get(symbol, (symbol[:-1],) if is_assignment else ())
    return method, *(f"operator{other}" for other in others)


def key_of(occurrence: Occurrence) -> str | None:
    """Its name, unless that is computed or the key of a hash's entry."""
    if isinstance(occurrence, Property):
        return None if occurrence.owner.kind == "hash" else occurrence.name
    return None if occurrence.access is HASH or occurrence.access is ENUM_SEARCH else occurrence.name


def function_literal(value: Value | None) -> Function | None:
    literal = value.value if type(value) is Declare else value
    return literal if type(literal) is Function and not literal.quoted else None


def _discard(table: dict[K, set[V]], key: K, member: V) -> None:
    group = table.get(key)
    if group is not None:
        group.discard(member)
        if not group:
            del table[key]
