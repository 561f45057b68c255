"""How whcl's builtins are written out for a reader."""

import re

from fourfold_dialects.cwal.semantics.builtin_table import Parameter, Row

_UNTITLED = frozenset({"values", "globals"})
_SUBCOMMANDS = frozenset({"info", "pragma", "whcl.ob"})


def title(row: Row) -> str:
    """Such as `Array.push`, `whcl.fs.mkdir` or `info is-local`."""
    owner = row.owner if row.owner.startswith("whcl") or row.owner in _SUBCOMMANDS else _type_name(row.owner)
    if row.owner in _UNTITLED:
        return row.name
    if row.name == "__new":
        return f"new {owner if '.' in owner else f'whcl.{owner}'}"
    if row.name == "__command":
        return owner
    return f"{owner} {row.name}" if row.owner in _SUBCOMMANDS else f"{owner}.{row.name}"


def _type_name(kind: str) -> str:
    return kind[0].upper() + kind[1:]


def labels(row: Row) -> list[str]:
    """A label for each of its flags and parameters."""
    if row.signature:
        return re.findall(r"\[[^]]*\]|\S+", row.signature)
    return [_label(parameter) for parameter in row.parameters]


def _label(parameter: Parameter) -> str:
    if parameter.is_repeated:
        return f"{parameter.name}..."
    return f"[{parameter.name}]" if parameter.is_optional else parameter.name


def signature(row: Row) -> str:
    return " ".join([title(row), *labels(row)])
