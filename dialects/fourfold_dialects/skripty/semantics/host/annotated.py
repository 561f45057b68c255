"""An annotated class: its inputs, its return type and its patterns."""

import re

from fourfold_dialects.core.diagnostics import Place, quoted
from fourfold_dialects.core.host_program import UNREAD
from fourfold_dialects.core.hosted import HostAnnotation, HostClass, HostMethod, HostValue
from fourfold_dialects.core.named_tuple import NamedTuple
from fourfold_dialects.skripty.semantics.host.diagnostics import HostDiagnostics
from fourfold_dialects.skripty.semantics.host.rules import INCOMPLETE_EXPRESSION, INVALID_REGISTRATION
from fourfold_dialects.skripty.semantics.host.types import Types
from fourfold_dialects.skripty.syntax.vocabulary.patterns import ANY, SourceString, at

_TYPE_NAME = re.compile(r"[^\s/?]+")
_BOXES = {
    "int": "Integer", "long": "Long", "short": "Short", "byte": "Byte", "double": "Double", "float": "Float",
    "char": "Character", "boolean": "Boolean",
}  # fmt: skip
_NUMBERS = ("Integer", "Long", "Short", "Byte", "Double", "Float", "Number")
# The classes of which we know all that they can be assigned to.
_KNOWN_CLASSES = frozenset((*_BOXES, *_BOXES.values(), "Number", "String", "Object", "void", "ScopeEntry"))


class Signature(NamedTuple):
    inputs: tuple[SourceString, ...] | None  # None where they are not known
    returns: tuple[str, ...]  # there are several where it depends on a condition


def annotation(found: HostClass, name: str) -> HostAnnotation | None:
    return next((one for one in found.annotations if one.name == name), None)


def pattern_marks(found: HostClass) -> list[HostAnnotation]:
    marks = (one for outer in found.annotations for one in (outer, *outer.nested))
    return [mark for mark in marks if mark.name == "Pattern" and mark.values]


def text_of(value: HostValue) -> str:
    """A host that gives only its annotated classes leaves an argument that it cannot read empty."""
    return UNREAD if not value.text and value.place.start < value.place.end else value.text


def type_names_in(found: HostClass) -> list[str]:
    marks = (one for one in found.annotations if one.name in ("Inputs", "Returns"))
    return [
        name
        for mark in marks
        for value in mark.values
        for name in re.findall(r"(?:list<)?([^\s/?<>]+)", value.text)
    ]


def read_signature(found: HostClass, types: Types, diagnostics: HostDiagnostics, is_used: bool) -> Signature:
    """`is_used` tells that the host has Skripty read the annotations."""

    def resolved(value: HostValue, is_input: bool) -> str:
        if UNREAD in (text := text_of(value)):
            message = "This is no constant of the host's source, so any type is let through here."
            diagnostics.add_at(value.place, INCOMPLETE_EXPRESSION, message)
            return ANY
        names = _TYPE_NAME.sub(lambda name: types.checked(name[0], value.place, is_used, is_input), text)
        return ANY if ANY in names else names

    inputs, returns = annotation(found, "Inputs"), annotation(found, "Returns")
    if missing := [f"`@{name}`" for name, mark in (("Inputs", inputs), ("Returns", returns)) if mark is None]:
        lack = f"{quoted(found.name) if found.name else 'This class'} has no {' and no '.join(missing)}"
        if is_used:
            diagnostics.add_at(found.place, INVALID_REGISTRATION, f"{lack}, so `makeCallable` throws.")
        else:
            diagnostics.add_at(
                found.place, INCOMPLETE_EXPRESSION, f"{lack}, so any type is let through there."
            )
    signature = Signature(
        inputs and tuple(SourceString(resolved(value, True), at(value.place)) for value in inputs.values),
        (resolved(returns.values[0], False) if returns and returns.values else ANY,),
    )
    for method in found.methods if is_used else ():
        is_target = any(one.name == "CallTarget" for one in method.annotations)
        if is_target and (problem := _call_target_problem(found, method, signature, types)):
            diagnostics.add_at(problem[0], INVALID_REGISTRATION, f"{problem[1]}, so `makeCallable` throws.")
    return signature


def _call_target_problem(
    found: HostClass, method: HostMethod, signature: Signature, types: Types
) -> tuple[Place, str] | None:
    name = quoted(method.name)
    if not method.is_public:
        return method.place, f"The call target {name} is not public"
    if not found.is_public:
        return found.place, f"{quoted(found.name)} has a call target, but is not public"
    for parameter in method.parameters:
        for value in (value for one in parameter.annotations if one.name == "Type" for value in one.values):
            if UNREAD not in value.text:
                types.checked(value.text, value.place, is_used=True, may_be_list=False)
    wanted = types.java_classes.get(signature.returns[0], "")
    if _is_refused(wanted, method.returns):
        return (
            method.place,
            f"{name} returns `{method.returns}`, but the type `{signature.returns[0]}` is `{wanted}`",
        )
    if signature.inputs is None or not method.parameters:
        return None
    # A first parameter of a class of the host's own may be the runner's state, which is no input.
    may_be_state = method.parameters[0].type not in _KNOWN_CLASSES
    parameters = method.parameters[1:] if may_be_state else method.parameters
    if len(parameters) > len(signature.inputs):
        return method.place, f"{name} has more parameters than the expression has inputs"
    if may_be_state and len(parameters) < len(signature.inputs):
        return None
    for number, (parameter, written) in enumerate(zip(parameters, signature.inputs, strict=False)):
        classes = [types.java_classes.get(one, "") for one in _TYPE_NAME.findall(written.text)]
        if classes and all(_is_refused(one, parameter.type) for one in classes):
            return (
                parameter.place,
                f"No type of input {number}, {quoted(written.text)}, is held in `{parameter.type}`",
            )
    return None


def _is_refused(wanted: str, actual: str) -> bool:
    """Whether Skripty is sure to refuse a parameter or a result of one class, for a type of another."""
    if wanted not in _KNOWN_CLASSES or actual not in _KNOWN_CLASSES or wanted == actual:
        return False
    boxed = _BOXES.get(actual, actual)
    return not (
        wanted == boxed
        or (wanted == "Object" and actual != "void")
        or (wanted == "Number" and boxed in _NUMBERS)
    )
