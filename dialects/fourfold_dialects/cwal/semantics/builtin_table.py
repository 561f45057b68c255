"""What a dialect's builtins are and do, as its builtins.json tells it. docs/values.md describes the rows."""

import json
from collections.abc import Mapping
from functools import cache, cached_property
from typing import Any, Literal

from fourfold_dialects.core.named_tuple import NamedTuple
from fourfold_dialects.core.package_data import read_package_data

_MEMBERS = "members."


class Term(NamedTuple):
    """One alternative of a value in a row: `this`, `&array`, or `array` with the term of its `items`."""

    word: str
    items: "Term | None" = None


Terms = tuple[Term, ...]


@cache
def parse_terms(text: str) -> Terms:
    return tuple(_parse_term(part.strip()) for part in text.split("|") if part.strip())


def _parse_term(text: str) -> Term:
    word, _, items = text.partition("<")
    return Term(word, _parse_term(items[:-1]) if items else None)


class Parameter(NamedTuple):
    name: str
    kinds: tuple[str, ...]  # the only kinds that it takes; empty if it takes any
    is_optional: bool
    is_repeated: bool
    is_flag: bool


def _parse_parameter(word: str) -> Parameter:
    inner = word.strip("[]")
    name, _, kinds = inner.replace("...", "").partition(":")
    is_repeated = "..." in inner
    is_optional = word.startswith("[") or is_repeated
    return Parameter(name, tuple(filter(None, kinds.split("|"))), is_optional, is_repeated, name[:1] == "-")


class Callback(NamedTuple):
    """How a builtin calls one of its arguments."""

    position: int
    arguments: tuple[Terms, ...]
    this: Terms
    stack: Literal["caller", "sealed", "later"]


class Row:
    """One builtin. As an abstract value, it is that builtin function."""

    kind = "function"

    def __init__(self, owner: str, name: str, fields: Mapping[str, Any]) -> None:
        self.owner = owner  # the type or namespace that has it, or the name of its section
        self.name = name
        self.doc: str = fields.get("doc", "")
        self.signature: str = fields.get("signature", "")
        self.is_function = "params" in fields
        self.is_constructor = name in ("__new", "__command")  # what it stores goes into its result
        self.parameters = tuple(map(_parse_parameter, fields.get("params", "").split()))
        self.positional = tuple(parameter for parameter in self.parameters if not parameter.is_flag)
        self.options = frozenset(parameter.name for parameter in self.parameters if parameter.is_flag)
        self.strict: bool = fields.get("strict", False)
        self.value = parse_terms(fields.get("value", "unknown"))
        self.result = parse_terms(fields.get("result", "unknown"))
        self.setter_result = (
            parse_terms(fields["setter_result"]) if "setter_result" in fields else self.result
        )
        self.stores = {part: parse_terms(text) for part, text in fields.get("stores", {}).items()}
        self.calls = _parse_callback(fields["calls"]) if "calls" in fields else None
        self.escapes = parse_terms(fields.get("escapes", ""))
        self.reflects = parse_terms(fields.get("reflects", ""))
        self.effect: str = fields.get("effect", "")
        self.mutates: bool = fields.get("mutates", False)
        self.check: str = fields.get("check", "")
        self.extra: Mapping[str, Any] = fields.get("extra", {})
        has_effect = self.calls or self.escapes or self.stores or self.effect or self.mutates or self.check
        can_refuse = self.strict or any(each.kinds or not each.is_optional for each in self.positional)
        self.is_inert = not (has_effect or can_refuse)  # nothing but its result matters to the flow

    def __repr__(self) -> str:
        return f"{self.owner}.{self.name}"


def _parse_callback(fields: Mapping[str, Any]) -> Callback:
    arguments = tuple(map(parse_terms, fields.get("with", ())))
    this = parse_terms(fields.get("this", "unknown"))
    return Callback(fields.get("arg", 0), arguments, this, fields.get("stack", "caller"))


class BuiltinType(NamedTuple):
    """A kind of value, or a namespace."""

    noun: str
    prototype: str = ""
    container: bool = False  # it takes properties
    open: bool = False  # it has members that the table cannot list


class Language(NamedTuple):
    """Where s2 and whcl differ in how they call and construct."""

    inherits_constructor: bool = False
    function_is_class: bool = False
    plain_call_this: Literal["callee", "undefined"] = "callee"
    prototype_key: str = "prototype"
    command_key: str = ""  # the method that runs when a value that is no function is called
    call_seals_stack: bool = False  # a function that `call` or `apply` runs sees none of its callers


class BuiltinTable:
    """The rows of a section are made when it is first needed, since a script uses few of them."""

    def __init__(self, package: str | None) -> None:
        self._package = package or ""
        self._rows: dict[str, dict[str, Row]] = {}
        # The flow asks these for every member that it looks up.
        self.own_members = cache(self._own_members)
        self._inherited_row = cache(self._find_row)
        self._all_call_back = cache(lambda name: all(row.calls for row in self.rows_named(name)))

    @cached_property
    def _sections(self) -> dict[str, dict[str, Any]]:
        return dict(json.loads(read_package_data(self._package, "builtins.json")))

    def _data(self, header: str) -> dict[str, Any]:
        return self._sections.get(header, {})

    @cached_property
    def language(self) -> Language:
        return Language(**self._data("language"))

    @cached_property
    def types(self) -> dict[str, BuiltinType]:
        return {name: BuiltinType(**fields) for name, fields in self._data("types").items()}

    def section(self, header: str) -> dict[str, Row]:
        if header not in self._rows:
            owner = header.removeprefix(_MEMBERS)
            self._rows[header] = {name: Row(owner, name, row) for name, row in self._data(header).items()}
        return self._rows[header]

    def _own_members(self, kind: str) -> dict[str, Row]:
        return self.section(_MEMBERS + kind)

    def lineage(self, kind: str) -> list[str]:
        """A type and those that it inherits from, the nearest first."""
        kinds = []
        while kind in self.types and kind not in kinds:
            kinds.append(kind)
            kind = self.types[kind].prototype
        return kinds

    def members(self, kind: str) -> dict[str, Row]:
        """A type's members, its own before those that it inherits."""
        found: dict[str, Row] = {}
        for owner in self.lineage(kind):
            for name, row in self.own_members(owner).items():
                found.setdefault(name, row)
        return found

    def row(self, kind: str, name: str) -> Row | None:
        return self._inherited_row(kind, name) if name in self.owners else None

    def _find_row(self, kind: str, name: str) -> Row | None:
        owners = self.owners[name]
        return next((self.own_members(each)[name] for each in self.lineage(kind) if each in owners), None)

    @cached_property
    def owners(self) -> dict[str, list[str]]:
        """For the name of each member, the types that have it as their own."""
        found: dict[str, list[str]] = {}
        for header, rows in self._sections.items():
            for name in rows if header.startswith(_MEMBERS) else ():
                found.setdefault(name, []).append(header.removeprefix(_MEMBERS))
        return found

    def rows_named(self, name: str) -> list[Row]:
        return [self.own_members(kind)[name] for kind in self.owners.get(name, ())]

    def only_calls_back(self, name: str) -> bool:
        """Whether builtins have a member of this name, and each of them calls one of its arguments."""
        return name in self.owners and self._all_call_back(name)

    def habit(self, kind: str, name: str) -> str | None:
        """What to write for a member that another language has: the name of ours, or a sentence."""
        habits = (self._data(f"habits.{each}").get(name) for each in self.lineage(kind))
        return next(filter(None, habits), None)
