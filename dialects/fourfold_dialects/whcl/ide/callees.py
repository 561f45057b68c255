"""The IR nodes that some words of a statement were lowered to, and what a command calls."""

from collections.abc import Sequence
from typing import NamedTuple

from fourfold_dialects.cwal.semantics.builtin_table import Row
from fourfold_dialects.cwal.semantics.flow.suspicions import Held
from fourfold_dialects.cwal.semantics.frames import place_of
from fourfold_dialects.cwal.semantics.model import SemanticModel
from fourfold_dialects.cwal.semantics.values import UNKNOWN
from fourfold_dialects.cwal.syntax.ir import Call, Function, Member
from fourfold_dialects.whcl.syntax.tokens import Word


class Callee(NamedTuple):
    """A function that a command can run, and how many of the command's words name it."""

    function: Function | Row
    words: int


def call_at(model: SemanticModel, head: Word) -> Call | None:
    """The call that a command starts with this word."""
    calls = (node for node in model.nodes(head.start, head.end) if type(node) is Call)
    found = [call for call in calls if call.unit.span(call.start, call.end)[0] == head.start]
    # In `[a].b c` both calls would do but for the bracket, and the outer one is the later node.
    return found[-1] if found else None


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
    call, values, key = call_at(model, words[0]), model.values, model.builtins.language.command_key
    if call is None:
        return [Callee(row, 1) for row in _rows_of_special_form(model, words[0])]
    found = values.callees(call)
    if call.constructs:
        return [Callee(function, 2) for function in found]
    held = values.of(call.callee, call.scope)
    commands = {each for each in values.read(held - {UNKNOWN}, key) if isinstance(each, Function | Row)}
    if commands and not any(value.kind == "function" for value in held):
        found = sorted((each for each in commands if type(each) is Function), key=place_of)
        return [Callee(function, 1) for function in found or sorted(commands, key=repr)]
    if not found and type(member := call.callee) is Member and values.receivers(member) <= {UNKNOWN}:
        return [Callee(row, 1) for row in model.builtins.rows_named(member.name or "") if row.is_function]
    is_method = call.subcommand is not None and len(words) > 1
    return [
        Callee(function, 2 if is_method and function not in held else 1)
        for function in found
        if len(words) > 1 or function in held or not call.subcommand
    ]


def _rows_of_special_form(model: SemanticModel, head: Word) -> list[Row]:
    """`import-symbols` is lowered to a node of its own, and not to a call."""
    member = member_at(model, head.keys[-1]) if head.keys else None
    return model.builtins.rows_named(member.name) if member and member.name else []


def flags_of(function: Function | Row) -> list[str]:
    if isinstance(function, Row):
        return [parameter.name for parameter in function.parameters if parameter.is_flag]
    assert isinstance(function.options, tuple)
    return list(function.options)
