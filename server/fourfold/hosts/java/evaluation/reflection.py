"""What the JDK tells of the program's own classes: enums, records, class literals and annotations."""

from collections.abc import Sequence
from functools import partial

from fourfold.hosts.java.declarations import JavaClass, children, field_spelling, modifiers, simple_name
from fourfold.hosts.java.evaluation.invocation import in_frame, load_class
from fourfold.hosts.java.evaluation.state import Frame, Instance, State
from fourfold.hosts.java.operators import is_equal
from fourfold.hosts.java.values import Collection, Thrown, Unmodelled, join, string, unknown
from fourfold_dialects.core.diagnostics import Place
from fourfold_dialects.core.host_program import HostField, HostType


class Annotation:
    """An annotation that the program has asked a class for."""

    def __init__(self, elements: dict[str, object]) -> None:
        self.elements = elements


def class_literal(state: State, name: str, declared: JavaClass | None) -> HostType:
    if declared is None:
        return HostType(simple_name(name), None)
    # Only a class with such fields is loaded, since most class literals are never asked for theirs.
    wanted = [one for one in declared.fields.values() if one.is_static]
    wanted = [one for one in wanted if one.type.partition(".")[0] in state.library_names]
    values = load_class(state, declared).values if wanted else {}
    place = declared.file.source.place

    def static_fields() -> list[HostField]:
        return [
            HostField(one.name, one.type, one.is_public, values.get(one.name) or unknown(), place(one.node))
            for one in wanted
        ]

    return HostType(declared.name, static_fields, declared)


def object_method(
    state: State, this: Instance, name: str, arguments: Sequence[object], place: Place
) -> object:
    match name, *arguments:
        case ("name" | "toString",) if this.constant:
            return string(this.constant[0], this.place)
        case ("ordinal",) if this.constant:
            return this.constant[1]
        case ("getClass",):
            return class_literal(state, this.declared.name, this.declared)
        case "equals", other if (verdict := is_equal(this, other)) is not None:
            return verdict
        case (str(),) if this.declared.components and name in this.fields.values:
            return this.fields.values[name]
    raise Unmodelled


def enum_method(state: State, declared: JavaClass, name: str, arguments: Sequence[object]) -> object:
    values = load_class(state, declared).values
    names = [field_spelling(node, "name") for node in declared.constants]
    match name, *arguments:
        case ("values",) if names:
            return Collection((values.get(one) or unknown() for one in names), "array", state.branch)
        case "valueOf", wanted if names:
            possible = [one for one in names if is_equal(string(one), wanted) is not False]
            if not possible:
                raise Thrown
            return join(values.get(one) or unknown() for one in possible)
    raise Unmodelled


def class_method(
    state: State, literal: HostType, name: str, arguments: Sequence[object], place: Place
) -> object:
    declared = literal.declaration
    match name, *arguments:
        case ("getSimpleName",):
            return string(literal.name, place)
        case "getConstructor" | "getDeclaredConstructor", *_:
            return literal  # both have a `newInstance`
        case ("getEnumConstants",) if isinstance(declared, JavaClass):
            return enum_method(state, declared, "values", ())
        case "getAnnotation" | "getAnnotationsByType", HostType(wanted) if isinstance(declared, JavaClass):
            found = _annotations(state, declared, wanted)
            if name == "getAnnotation" and len(found) == 1:
                return found[0]
            if name == "getAnnotationsByType" and found:
                return Collection(found, "array", state.branch)
    raise Unmodelled


def _annotations(state: State, declared: JavaClass, name: str) -> list[Annotation]:
    found = []
    for node in modifiers(declared.node):
        if simple_name(field_spelling(node, "name")) == name:
            elements: dict[str, object] = {}
            for element in children(node.child_by_field_name("arguments")):
                is_pair = element.type == "element_value_pair"
                value = element.child_by_field_name("value") if is_pair else element
                frame = Frame(declared.file, declared, None)
                key = field_spelling(element, "key") if is_pair else "value"
                elements[key] = in_frame(state, frame, partial(state.evaluate, value))
            found.append(Annotation(elements))
    return found
