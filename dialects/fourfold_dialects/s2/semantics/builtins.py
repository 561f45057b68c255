"""The signatures and meanings in builtins.toml, and which of them a receiver has."""

import tomllib
from functools import cache
from importlib.resources import files
from typing import NamedTuple

from fourfold_dialects.cwal.semantics.model import SemanticModel
from fourfold_dialects.s2.syntax.statement_view import StatementView
from fourfold_dialects.s2.syntax.tokens import END, HEREDOC, NAME, NUMBER, STRING, TERMINATORS, WORDS

_PROTOTYPES = {
    "integer": "number", "double": "number", "import": "function", "s2": "object",
    **dict.fromkeys(("array", "buffer", "exception", "function", "hash", "pathfinder"), "object"),
}  # fmt: skip
_LITERAL_TYPES = {
    STRING: "string", HEREDOC: "string", "__FILE": "string", "__FILEDIR": "string", "__FLC": "string",
    "import": "import", "exception": "exception",
}  # fmt: skip
_KEYWORD_TYPES = {"proc": "function", "function": "function", "enum": "enum", "catch": "exception"}
_MAX_STEPS = 12


class Builtin(NamedTuple):
    name: str
    signature: str
    meaning: str

    @property
    def is_callable(self) -> bool:
        return "(" in self.signature

    @property
    def result(self) -> str | None:
        return self.signature.partition(" -> ")[2] or None


@cache
def _tables() -> dict[str, dict[str, Builtin]]:
    data = tomllib.loads(files(__package__).joinpath("builtins.toml").read_text(encoding="utf-8"))
    tables = {f".{owner}": table for owner, table in data.pop("members").items()} | data
    return {key: {name: Builtin(name, *row) for name, row in table.items()} for key, table in tables.items()}


def table(name: str) -> dict[str, Builtin]:
    """One of `globals`, `keywords`, `operators`, `typeinfo` and `pragma`."""
    return _tables()[name]


def members(owner: str | None) -> dict[str, Builtin]:
    """The members of a type or a namespace, inherited ones included."""
    if owner is None:
        return {}
    return members(_PROTOTYPES.get(owner)) | _tables().get(f".{owner}", {})


def methods_named(name: str | None = None) -> list[Builtin]:
    """What a receiver of unknown type may have: the methods of every type, or those of one name."""
    types = [
        table for key, table in _tables().items() if key[0] == "." and not key.startswith((".s2", ".import"))
    ]
    rows = (row for table in types for row in table.values() if row.signature.split(".")[0] != "s2")
    return [row for row in rows if row.is_callable and name in (None, row.name)]


def builtin_at(model: SemanticModel, view: StatementView, index: int, steps: int = 0) -> Builtin | None:
    """The builtin that a word means, as far as the text around it tells."""
    word = view.words[index]
    if view.is_member(index):
        return members(type_at(model, view, index - 2, steps + 1)).get(word)
    return table("globals" if view.kinds[index] is NAME and word != "else" else "keywords").get(word)


def type_at(model: SemanticModel, view: StatementView, index: int, steps: int = 0) -> str | None:
    """The type or namespace of the operand that ends at a token."""
    if index < 0 or steps > _MAX_STEPS:
        return None
    kind, word = view.kinds[index], view.words[index]
    if view.is_member(index):
        member = builtin_at(model, view, index, steps) if kind in WORDS else None
        if member and f".{member.signature}" in _tables():
            return member.signature
        is_value = member and (member.signature.startswith("new ") or not member.is_callable)
        return member.result if member and is_value else None
    if kind is NUMBER:
        return "double" if "." in word else "integer"
    if kind is NAME:
        return {"s2": "s2", "S2": "s2", "argv": "array"}.get(word) or _declared_type(
            model, view, index, steps
        )
    if kind is END and index in view.partner:
        return _group_type(model, view, view.partner[index], steps)
    return _LITERAL_TYPES.get(kind)


def _group_type(model: SemanticModel, view: StatementView, opener: int, steps: int) -> str | None:
    kinds = view.kinds
    kind, before = kinds[opener], kinds[opener - 1] if opener else ";"
    if kind == "(":
        callee = builtin_at(model, view, opener - 1, steps) if before in WORDS else None
        return callee.result if callee else None
    if before in ("catch", "enum"):
        return _KEYWORD_TYPES[before]
    if before in (NAME, END, STRING, "scope", "eval"):
        return None
    marked = kinds[opener + 1] == "#"
    return ("tuple" if marked else "array") if kind == "[" else ("hash" if marked else "object")


def _declared_type(model: SemanticModel, view: StatementView, index: int, steps: int) -> str | None:
    """The type of a variable's first value, if it has one declaration in this file."""
    start = view.starts[index]
    places = [found.place for name in model.names(start, start)[:1] for found in model.bindings(name)]
    if len(places) != 1 or places[0].path != model.path:
        return None
    home = StatementView(model.syntax, places[0].start, places[0].end)
    first = home.index_before(places[0].end) + 2
    if first >= home.count or home.kinds[first - 1] not in ("=", ":=", ":"):
        return None
    if home.kinds[first] in _KEYWORD_TYPES:
        return _KEYWORD_TYPES[home.kinds[first]]
    last = first + (home.kinds[first] == "new")
    last = max(home.partner.get(last, last), last)
    while home.kinds[last + 1 : last + 2] in (["."], ["("]):
        last = last + 2 if home.kinds[last + 1] == "." else home.partner.get(last + 1, home.count)
    is_whole = last < home.count and home.kinds[last + 1] in (",", *TERMINATORS)
    return type_at(model, home, last, steps + 1) if is_whole else None
