"""What a name means: a local variable, a field or a class."""

from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING

from fourfold.hosts.java.declarations import Field, JavaClass, children, simple_name, spelling
from fourfold.hosts.java.evaluation.invocation import in_frame, load_class, typed
from fourfold.hosts.java.evaluation.state import Fields, Frame, Instance, State, weakly_written
from fourfold.hosts.java.values import AtLeast, Builder, ClassName, Collection, for_each_option, unknown
from fourfold_dialects.core.host_program import HostChoice, HostResult, options_of

if TYPE_CHECKING:
    from tree_sitter import Node

_MAX_FIELD_DETOUR = 2  # fields that are read deeper in other code are not looked for elsewhere


def enclosing_scopes(state: State) -> Iterator[tuple[JavaClass, Instance | None, Frame | None]]:
    """The classes around the code, innermost first: each with its `this`, and the frame that it captured."""
    owner, this, captured = state.frame.owner, state.frame.this, None
    while owner:
        yield owner, this, captured
        captured = this.creator if this else None
        owner, this = owner.outer, captured.this if captured else None
        if owner and this and owner not in state.index.lineage(this.declared):
            this = None


def _find(state: State, name: str) -> tuple[Field, Instance | None] | Frame | None:
    """The frame that has a variable of this name, or else the field with its object."""
    if name in state.frame.variables:
        return state.frame
    for owner, this, captured in enclosing_scopes(state):
        if captured and name in captured.variables and captured.owner is owner:
            return captured
        if field := state.index.field(owner, name):
            return field, this
    for owner in state.index.static_imports(name, state.frame.file):
        if field := state.index.field(owner, name):
            return field, None
    return None


def read_name(state: State, node: "Node") -> object:
    name = spelling(node)
    found = _find(state, name)
    if isinstance(found, Frame):
        return found.variables[name]
    if found:
        return read_field(state, *found)
    imported = state.frame.file.imports.get(name, "")
    return HostResult(name, simple_name(imported.rpartition(".")[0]), place=state.place(node))


def _holder(state: State, field: Field, this: Instance | None) -> Fields | None:
    return load_class(state, field.owner) if field.is_static else this.fields if this else None


def read_field(state: State, field: Field, this: Instance | None) -> object:
    fields = _holder(state, field, this)
    if fields is None or field.name not in fields.values:
        # A constant may be used before the initializers have come to it.
        value: object = unknown(field.type)
        if field.is_final and field.type == "String" and field.initializer:
            value = _constant(state, field)
        if fields is None:
            return value
        fields.values[field.name] = value
    value = fields.values[field.name]
    is_container = isinstance(value, Builder) or (
        isinstance(value, Collection) and not value.is_frozen and value.kind != "array"
    )
    if is_container or not field.is_final:
        if state.detour <= _MAX_FIELD_DETOUR and not state.is_remote:
            state.changeable_fields[field] = None
        if field in state.distrusted or state.is_remote:
            if not isinstance(value, Collection):
                return unknown(field.type)
            value.forget()
    return value


def _constant(state: State, field: Field) -> object:
    if field in state.pending_constants:
        return unknown()
    state.pending_constants.add(field)
    try:
        frame = Frame(field.owner.file, field.owner, None)
        return in_frame(state, frame, lambda: state.evaluate(field.initializer))
    finally:
        state.pending_constants.discard(field)


def read_target(state: State, node: "Node") -> object:
    """What stands before a dot: a value, or the name of a class."""
    if node.type in ("identifier", "field_access", "type_identifier", "scoped_type_identifier"):
        parts = "".join(spelling(node).split()).split(".")
        if all(map(str.isidentifier, parts)) and "this" not in parts and _find(state, parts[0]) is None:
            name = ".".join(parts)
            declared = state.resolve(name)
            if declared or (parts[-1][0].isupper() and not parts[-1].isupper()):
                return ClassName(parts[-1], declared)
    return state.evaluate(node)


def read_member(state: State, node: "Node") -> object:
    target, name = node.child_by_field_name("object"), spelling(node.child_by_field_name("field"))
    if name == "this":
        named = simple_name(spelling(target))
        return (
            next((this for owner, this, _ in enclosing_scopes(state) if owner.name == named), None)
            or unknown()
        )
    receiver = read_target(state, target) if target else unknown()
    return for_each_option(partial(_member, state, node, name), [receiver])


def _member(state: State, node: "Node", name: str, receiver: object) -> object:
    if isinstance(receiver, Collection) and name == "length" and not receiver.is_vague:
        return AtLeast(len(receiver.items)) if receiver.is_open else len(receiver.items)
    if isinstance(receiver, ClassName) and receiver.declared is None:
        return HostResult(name, receiver.name, place=state.place(node))
    found = _field_of(state, receiver, name)
    return read_field(state, *found) if found else unknown()


def _field_of(state: State, receiver: object, name: str) -> tuple[Field, Instance | None] | None:
    declared = receiver.declared if isinstance(receiver, ClassName | Instance) else None
    if isinstance(receiver, HostResult) and receiver.type:
        declared = state.resolve(receiver.type)
    field = state.index.field(declared, name) if declared else None
    return (field, receiver if isinstance(receiver, Instance) else None) if field else None


def assign(state: State, target: "Node", value: object) -> None:
    if target.type == "identifier":
        name = spelling(target)
        found = _find(state, name)
        if isinstance(found, Frame):
            found.variables[name] = typed(value, found.types.get(name, ""), name)
        elif found:
            _write_field(state, *found, value)
    elif target.type == "field_access" and (holder := target.child_by_field_name("object")):
        receiver = read_target(state, holder)
        written = unknown() if isinstance(receiver, HostChoice) else value
        for option in options_of(receiver):
            if member := _field_of(state, option, spelling(target.child_by_field_name("field"))):
                _write_field(state, *member, written)
    elif target.type == "array_access":
        write_item(state, *map(state.evaluate, children(target)[:2]), value=value)


def _write_field(state: State, field: Field, this: Instance | None, value: object) -> None:
    if fields := _holder(state, field, this):
        state.write(fields, field.name, typed(value, field.type, field.name))


def write_item(state: State, array: object = None, index: object = None, *, value: object) -> None:
    for option in options_of(array):
        if not isinstance(option, Collection) or option.is_frozen:
            continue
        if isinstance(index, int) and 0 <= index < len(option.items) and not option.is_vague:
            is_sure = option is array and option.branch >= state.branch
            option.items[index] = value if is_sure else weakly_written(option.items[index], value)
        else:
            option.items.append(value)
            option.is_vague = True
