"""The IR nodes that some words of a statement were lowered to, and what a command calls."""

from collections.abc import Sequence
from typing import NamedTuple

from fourfold_dialects.cwal.ide.members import functions_among
from fourfold_dialects.cwal.semantics.builtin_table import Row
from fourfold_dialects.cwal.semantics.flow.suspicions import Held
from fourfold_dialects.cwal.semantics.model import SemanticModel
from fourfold_dialects.cwal.semantics.values import UNKNOWN
from fourfold_dialects.cwal.syntax.ir import Call, Function, Member
from fourfold_dialects.whcl.syntax.tokens import Word, key_name


class Callee(NamedTuple):
    """A function that a command can run, and how many of the command's words name it."""

    function: Function | Row
    words: int


def call_at(model: SemanticModel, head: Word) -> Call | None:
    """The call that a command starts with this word."""
    calls = (node for node in model.nodes(head.start, head.end) if type(node) is Call)
    return next((call for call in calls if call.unit.span(call.start, call.end)[0] == head.start), None)


def member_at(model: SemanticModel, key: Word) -> Member | None:
    """The member that a `.key` or a `[key]` reads. Those inside a computed key come before it."""
    members = (node for node in model.nodes(key.start, key.end) if type(node) is Member)
    inside = [each for each in members if key.start < each.unit.span(each.start, each.end)[0] <= key.end]
    return inside[-1] if inside else None


def receivers_of_command(model: SemanticModel, head: Word) -> Held:
    """What a command's first word holds, other than functions. The next word names a method of these."""
    call = call_at(model, head)
    held = model.values.of(call.callee, call.scope) if call else frozenset()
    return frozenset(value for value in held if value.kind != "function")


def callees(model: SemanticModel, words: Sequence[Word]) -> list[Callee]:
    """What a command can run. For a receiver that is not known, the builtins with that method's name."""
    call, values = call_at(model, words[0]), model.values
    if call is None:
        return [Callee(row, 1) for row in _rows_named_by(model, words[0])]
    found = values.callees(call)
    if call.constructs:
        return [Callee(function, 2) for function in found]
    held = values.of(call.callee, call.scope)
    commands = values.read(held - {UNKNOWN}, model.builtins.language.command_key)
    if commands and not any(value.kind == "function" for value in held):
        found = [*functions_among(commands), *sorted((row for row in commands if type(row) is Row), key=repr)]
        return [Callee(function, 1) for function in found]
    if not found and type(call.callee) is Member and values.receivers(call.callee) <= {UNKNOWN}:
        return [Callee(row, 1) for row in _rows_named_by(model, words[0])]
    if call.subcommand is None:
        return [Callee(function, 1) for function in found]
    # The word that names a method may be the one that is being typed, and so not among `words`.
    named = (Callee(function, 1 if function in held else 2) for function in found)
    return [callee for callee in named if callee.words <= len(words)]


def _rows_named_by(model: SemanticModel, head: Word) -> list[Row]:
    name = key_name(head.keys[-1], model.text.value) if head.keys else None
    return [row for row in model.builtins.rows_named(name or "") if row.is_function]


def flags_of(function: Function | Row) -> list[str]:
    if isinstance(function, Row):
        return [parameter.name for parameter in function.parameters if parameter.is_flag]
    assert isinstance(function.options, tuple)
    return list(function.options)
