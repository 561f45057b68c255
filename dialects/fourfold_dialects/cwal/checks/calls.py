"""Calls of what is no function, and calls that a builtin refuses."""

from fourfold_dialects.core.diagnostics import Diagnostic, listed, quoted
from fourfold_dialects.core.rules import NOT_CALLABLE, WRONG_ARGUMENTS
from fourfold_dialects.cwal.checks.certainty import is_sure
from fourfold_dialects.cwal.checks.reporting import diagnostic_at
from fourfold_dialects.cwal.semantics.builtin_table import Row
from fourfold_dialects.cwal.semantics.flow.suspicions import NoConstructor, NotCallable, WrongCount, WrongKind
from fourfold_dialects.cwal.semantics.model import SemanticModel
from fourfold_dialects.cwal.semantics.values import CONSTRUCTOR, NULLISH, builtin_object
from fourfold_dialects.cwal.syntax.ir import Call, Literal, Located, Member, Use, Value


def not_callable(model: SemanticModel, call: Call, suspicion: NotCallable) -> Diagnostic | None:
    callee = call.subcommand or call.callee
    # The parser has reported a call of a literal. A computed key may name a method that we did not expect.
    if type(callee) is Literal or (type(callee) is Member and not callee.name):
        return None
    if not is_sure(model, callee, call.scope, suspicion.callees):
        return None
    if type(callee) is Member and suspicion.callees <= NULLISH:
        return None  # a hook that is yet to be set, most likely
    held = model.values.describe(suspicion.callees)
    message = f"{_subject(callee)} holds {held}, which cannot be called."
    if type(callee) is Member and not call.arguments[call.subcommand is not None :]:
        message += " To read it, leave the call out."
    return diagnostic_at(_place(callee, call), NOT_CALLABLE, message)


def no_constructor(model: SemanticModel, call: Call, suspicion: NoConstructor) -> Diagnostic | None:
    # `new` on the prototype of all objects makes a plain one.
    if builtin_object("object") in suspicion.classes or not is_sure(
        model, call.callee, call.scope, suspicion.classes
    ):
        return None
    subject = _subject(call.callee)
    if suspicion.is_inherited:
        message = (
            f"{subject} only inherits `{CONSTRUCTOR}`, but `new` needs a class that has its own. "
            f"Give it one, which may call the inherited one."
        )
    elif all(value.kind in ("object", "function") for value in suspicion.classes):
        message = f"{subject} has no `{CONSTRUCTOR}` method, which `new` needs as the constructor."
    else:
        message = f"{subject} holds {model.values.describe(suspicion.classes)}, which is no class for `new`."
    return diagnostic_at(_place(call.callee, call), NOT_CALLABLE, message)


def wrong_count(model: SemanticModel, call: Call, suspicion: WrongCount) -> Diagnostic:
    row, given = suspicion
    required = [parameter for parameter in row.positional if not parameter.is_optional]
    if given < len(required):
        lacking = listed([f"`{parameter.name}`" for parameter in required[given:]], "and")
        needed = _arguments(len(required))
        message = f"{_title(row, call)} needs {needed}, but gets {given or 'none'}. Add {lacking}."
    else:
        limit = f"at most {_arguments(len(row.positional))}" if row.positional else "no arguments"
        message = f"{_title(row, call)} takes {limit}, but gets {given}."
    return diagnostic_at(_place(call.subcommand or call.callee, call), WRONG_ARGUMENTS, message)


def wrong_kind(model: SemanticModel, call: Call, suspicion: WrongKind) -> Diagnostic | None:
    row, position, argument, held = suspicion
    if not is_sure(model, argument, call.scope, held):
        return None
    parameter, types = row.positional[position], model.builtins.types
    wanted = listed([types[kind].noun if kind in types else kind for kind in parameter.kinds])
    message = (
        f"{_title(row, call)} needs {wanted} as `{parameter.name}`, but gets {model.values.describe(held)}."
    )
    return diagnostic_at(
        _place(argument, _place(call.subcommand or call.callee, call)), WRONG_ARGUMENTS, message
    )


def _arguments(count: int) -> str:
    return "1 argument" if count == 1 else f"{count} arguments"


def _title(row: Row, call: Call) -> str:
    is_named = row.name.startswith("__") and isinstance(call.callee, Use | Member)
    return _subject(call.callee) if is_named else quoted(row.name)


def _subject(callee: Value | None) -> str:
    return quoted(callee.name) if isinstance(callee, Use | Member) and callee.name else "This value"


def _place(value: Value | None, otherwise: Located) -> Located:
    return value if isinstance(value, Use | Member) and value.end > value.start else otherwise
