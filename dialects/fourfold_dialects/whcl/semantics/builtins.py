"""The signatures and meanings in builtins.toml, and which of them a word has."""

import tomllib
from collections.abc import Sequence
from functools import cache
from importlib.resources import files
from typing import NamedTuple

from fourfold_dialects.cwal.semantics.model import SemanticModel
from fourfold_dialects.whcl.syntax.statement_view import read_at
from fourfold_dialects.whcl.syntax.tokens import (
    BRACES,
    BRACKETS,
    BUILTIN,
    CONSTANT,
    FLAG,
    HEREDOC,
    NAME,
    NUMBER,
    STRING,
    VARIABLE,
    Word,
    key_name,
)

# What `whcl.install-api` offers in every build.
APIS = ("fs", "json", "math", "ob", "os", "PathFinder", "require", "Script", "time", "tmpl")
_PROTOTYPES = {
    "Integer": "Number", "Double": "Number", "ARGV": "Array",
    **dict.fromkeys(("Array", "Buffer", "Exception", "Function", "PathFinder", "Script"), "Object"),
}  # fmt: skip
_RESULTS = {
    "array": "Array", "catch": "Exception", "concat": "String", "exception": "Exception",
    "object": "Object", "proc": "Function",
}  # fmt: skip
_MAX_STEPS = 12


class Builtin(NamedTuple):
    name: str
    owner: str  # the type, namespace or command that has it
    parameters: str | None  # None for a plain value
    meaning: str
    result: str | None = None

    @property
    def title(self) -> str:
        if self.owner in ("values", "globals"):
            return self.name
        if self.owner in ("info", "pragma"):
            return f"{self.owner} {self.name}"
        is_namespace = self.owner in table(".whcl") and table(".whcl")[self.owner].result == self.owner
        is_class = self.owner[0].isupper() and self.owner != "ARGV"
        return f"{'whcl.' if is_namespace and not is_class else ''}{self.owner}.{self.name}"

    @property
    def signature(self) -> str:
        return f"{self.title} {self.parameters or ''}".rstrip()


@cache
def _tables() -> dict[str, dict[str, Builtin]]:
    data = tomllib.loads(files(__package__).joinpath("builtins.toml").read_text(encoding="utf-8"))
    tables = {f".{owner}": rows for owner, rows in data.pop("members").items()} | data
    return {
        key: {
            name: Builtin(name, key.lstrip("."), None if parameters is False else parameters, *rest)
            for name, (parameters, *rest) in rows.items()
        }
        for key, rows in tables.items()
    }


def table(name: str) -> dict[str, Builtin]:
    """One of `values`, `globals`, `info` and `pragma`."""
    return _tables()[name]


def members(owner: str | None) -> dict[str, Builtin]:
    """The members of a type or a namespace, inherited ones included."""
    if owner is None:
        return {}
    return members(_PROTOTYPES.get(owner)) | _tables().get(f".{owner}", {})


def methods_named(name: str | None = None) -> list[Builtin]:
    """What a value of unknown type may have: the methods of every type, or those of one name."""
    rows = (row for key, rows in _tables().items() if key[1].isupper() for row in rows.values())
    return [row for row in rows if row.parameters is not None and name in (None, row.name)]


class Types:
    """Tells the builtin types of a document's words, as far as their declarations show them."""

    def __init__(self, model: SemanticModel) -> None:
        self.model = model
        self.steps = 0

    def of(self, word: Word, keys: Sequence[Word]) -> str | None:
        """The type of a word with some of its keys."""
        found = self._of_base(word)
        for key in keys:
            name = key_name(key, self.model.text.value) or ""
            if name == "__prototype":
                continue
            member = members(found).get(name)
            is_method = member and member.parameters is not None and member.owner != "whcl"
            found = "Function" if is_method else member.result if member else None
        return found

    def member(self, word: Word, keys: Sequence[Word]) -> Builtin | None:
        """The builtin that the last of the keys names."""
        return members(self.of(word, keys[:-1])).get(key_name(keys[-1], self.model.text.value) or "")

    def callee(self, words: Sequence[Word]) -> tuple[Builtin | None, int]:
        """The builtin function that a command calls, and how many words name it."""
        head = words[0]
        if len(words) > 1 and words[1].kind in (NAME, BUILTIN) and not words[1].keys:
            owner = self.of(head, head.keys)
            if owner != "Function" and (method := members(owner).get(words[1].text)):
                return method, 2
        return (self.member(head, head.keys) if head.keys else table("globals").get(head.text)), 1

    def _of_base(self, word: Word) -> str | None:
        self.steps += 1
        if self.steps > _MAX_STEPS:
            return None
        if word.kind is CONSTANT:
            return table("values")[word.bare].result
        if word.kind in (STRING, HEREDOC, BRACES):
            return "String"
        if word.kind is NUMBER:
            return "Double" if "." in word.text else "Integer"
        if word.kind is BRACKETS:
            return self._result(word.inner) if word.inner else None
        return self._of_variable(word) if word.kind in (NAME, VARIABLE) else None

    def _result(self, words: Sequence[Word]) -> str | None:
        if words[0].kind is not BUILTIN:
            callee, count = self.callee(words)
            if callee is not None and callee.name == "install-api" and len(words) > count:
                return words[-1].text if words[-1].text in APIS else None
            return callee.result if callee else None
        if words[0].bare != "new":
            return _RESULTS.get(words[0].bare)
        maker = next((word for word in words[1:] if word.kind is not FLAG), None)
        made = self.of(maker, maker.keys) if maker else None
        return "Object" if made == "Function" else made

    def _of_variable(self, word: Word) -> str | None:
        """The type of a variable's first value, if it has one declaration in this file."""
        if word.bare == "argv":
            return "Array"
        model = self.model
        places = [
            found.place for name in model.names(word.end, word.end)[:1] for found in model.bindings(name)
        ]
        if len(places) != 1 or places[0].path != model.path:
            return None
        for command in read_at(model.syntax, places[0].start).commands:
            index = next((i for i, name in enumerate(command) if name.start == places[0].start), 0)
            value = command[index + 1 :]
            if index and command[0].bare in ("proc", "catch"):
                return _RESULTS[command[0].bare]
            if index and value and command[0].bare in ("decl", "const"):
                if value[0].kind is BUILTIN:
                    return self._result(value)
                return (
                    "String"
                    if value[0].kind is NAME and not value[0].keys
                    else self.of(value[0], value[0].keys)
                )
        return None
