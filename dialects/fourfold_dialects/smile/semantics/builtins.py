"""Smile's own words, types and members. The data, and a key to its format, is in builtins.txt."""

import re
from functools import cache, cached_property

from fourfold_dialects.core.named_tuple import NamedTuple
from fourfold_dialects.core.package_data import read_package_data

_WHOLE = ("Byte", "Integer16", "Integer32", "Integer64")
NUMBERS = (*_WHOLE, "Real32", "Real64", "Float32", "Float64")
UNKNOWN_KIND = "unknown"
_KIND_GROUPS = {
    "Whole": _WHOLE,
    "Number": NUMBERS,
    "Pattern": ("String", "Char", "Uni", "Regex"),
    "List": ("List", "Null"),
}
_SYNONYMS = {"Integer": "Integer64", "Real": "Real64", "Float": "Float64", "IntegerRange": "Integer64Range"}
_PARAMETER = r"([\w-]+)(?::([\w|]+))?(?:\((.*)\))?(=|\.\.\.)?"
MANY = 1 << 30


class Parameter(NamedTuple):
    """`kinds` are the types that it takes, or empty for any. `passes` is what a function there is given."""

    label: str  # with `=` after an optional one, and `...` after a repeated one
    kinds: frozenset[str] = frozenset()
    passes: tuple[str, ...] = ()


class Row:
    """A built-in method or, without `parameters`, a property. As a value it is that method."""

    kind = "Fn"
    is_scalar = False

    def __init__(self, name: str, owner: str, signature: str, doc: str) -> None:
        self.name = name
        self.owner = owner
        self.doc = doc
        self.is_method = signature.startswith("|")
        listed, _, outcome = signature[1:].rpartition("| ")
        result, _, self.effect = outcome.strip().partition(" !")
        # The terms of the result. A `|` inside `list<...>` is not split here.
        self.result = tuple(_resolved(term, owner) for term in re.findall(r"list<.*>|[^|]+", result))
        words = listed.split()
        self.takes_receiver = words[:1] in (["."], ["_"])
        self.ignores_receiver = words[:1] == ["~"]
        self.parameters = tuple(_parameter(word, owner) for word in words if word != "~")
        labels = [parameter.label for parameter in self.parameters]
        self.min_count = sum(1 for label in labels if not label.endswith(("=", "...")))
        self.max_count = MANY if labels and labels[-1].endswith("...") else len(labels)

    @property
    def type(self) -> "BuiltinObject":
        return builtin_object("Fn")

    def parameter(self, index: int) -> Parameter:
        return self.parameters[index if index < len(self.parameters) else -1]


def _resolved(term: str, owner: str) -> str:
    """A type's name in place of `T`, `TRange`, `E` or `Step`."""
    element = owner.removesuffix("Range")
    step = element if element in NUMBERS else "Integer64"
    meanings = {
        "T": owner,
        "TRange": owner + "Range",
        "E": element,
        "Step": step,
        "list<T>": f"list<{owner}>",
    }
    return meanings.get(term, term)


@cache
def _parameter(word: str, owner: str) -> Parameter:
    if word == "_":
        return Parameter("self")
    match = re.fullmatch(_PARAMETER, "self:T" if word == "." else word)
    assert match is not None, word
    name, listed, passes, suffix = match.groups("")
    groups = [_resolved(term, owner) for term in listed.split("|") if term]
    kinds = {kind for group in groups for kind in _KIND_GROUPS.get(group, (group,))}
    accepted = frozenset((*kinds, UNKNOWN_KIND) if kinds else ())
    return Parameter(name + suffix, accepted, tuple(passes.split(",")) if passes else ())


class BuiltinObject:
    """A type such as `List`, as the value that its name holds. Scripts can add members to it."""

    kind = "Object"
    is_scalar = False

    def __init__(self, name: str, base: str, noun: str) -> None:
        self.name = name
        self.noun = noun
        self.type = self
        self.chain: tuple[BuiltinObject, ...] = (self, *(builtin_object(base).chain if base else ()))

    @cached_property
    def own_rows(self) -> dict[str, Row]:
        lines = (line for types, lines in _sections().items() if self.name in types for line in lines)
        return {name: Row(name, self.name, rest, doc) for names, rest, doc in lines for name in names}

    @cached_property
    def rows(self) -> dict[str, Row]:
        """Its own members and those that it inherits."""
        return {name: row for holder in reversed(self.chain) for name, row in holder.own_rows.items()}


@cache
def _sections() -> dict[tuple[str, ...], list[tuple[list[str], str, str]]]:
    """For each heading, its lines as names, what follows them, and the meaning."""
    sections: dict[tuple[str, ...], list[tuple[list[str], str, str]]] = {}
    heading: tuple[str, ...] = ()
    for line in read_package_data(__package__, "builtins.txt").splitlines():
        if line.startswith("["):
            heading = tuple(line.strip("[]").split())
        elif line and heading:
            head, _, doc = line.partition(" -- ")
            mark = " <" if heading == ("types",) else " |" if " |" in head else " = "
            names, _, rest = head.partition(mark)
            sections.setdefault(heading, []).append((names.split(), mark.strip() + rest, doc))
    return sections


@cache
def builtin_object(name: str) -> BuiltinObject:
    if name in _SYNONYMS:
        return builtin_object(_SYNONYMS[name])
    base, noun = next((rest, doc) for names, rest, doc in _sections()["types",] if name in names)
    return BuiltinObject(name, base[1:].strip(), noun)


def meaning(word: str) -> str:
    """Of a keyword, primitive form or built-in name."""
    return _meanings().get(word, "")


@cache
def _meanings() -> dict[str, str]:
    return {name: doc for names, _, doc in _sections()["words",] for name in names}


@cache
def member_owners() -> dict[str, tuple[str, ...]]:
    """For each name of a built-in member, the types that define it."""
    owners: dict[str, tuple[str, ...]] = {}
    for types, lines in _sections().items():
        for names, _, _ in lines if types not in (("words",), ("types",)) else ():
            for name in names:
                owners[name] = owners.get(name, ()) + types
    return owners


def rows_named(name: str) -> list[Row]:
    """The built-in members with a name, with one for all the types that share a meaning."""
    rows = (builtin_object(owner).own_rows[name] for owner in member_owners().get(name, ()))
    plainest = sorted(rows, key=lambda row: row.owner.removesuffix("Range") not in ("Integer64", "Real64"))
    return list({row.doc: row for row in reversed(plainest)}.values())[::-1]
