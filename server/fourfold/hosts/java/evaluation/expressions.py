"""The value of each kind of expression."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from fourfold.hosts.java import operators
from fourfold.hosts.java.declarations import children, field_spelling, simple_name, spelling, type_name
from fourfold.hosts.java.evaluation import calls
from fourfold.hosts.java.evaluation.invocation import declare, typed
from fourfold.hosts.java.evaluation.names import assign, read_member, read_name, write_item
from fourfold.hosts.java.evaluation.reflection import class_literal
from fourfold.hosts.java.evaluation.state import Instance, State
from fourfold.hosts.java.evaluation.statements import switch
from fourfold.hosts.java.strings import literal_text
from fourfold.hosts.java.values import (
    MAX_ITEMS,
    Char,
    Collection,
    for_each_option,
    join,
    string,
    truth,
    unknown,
)
from fourfold_dialects.core.hosted import HostValue

if TYPE_CHECKING:
    from tree_sitter import Node


def _field(state: State, node: "Node", name: str) -> object:
    return state.evaluate(node.child_by_field_name(name))


def _string(state: State, node: "Node") -> object:
    literal = spelling(node)
    quotes = 3 if literal.startswith('"""') else 1
    return string(literal_text(literal), state.frame.file.source.place(node, quotes))


def _character(state: State, node: "Node") -> object:
    text = literal_text(spelling(node))
    return Char(ord(text)) if len(text) == 1 else unknown()


def _integer(state: State, node: "Node") -> object:
    digits = spelling(node).rstrip("lL").replace("_", "")
    try:
        number = int(digits, 8 if node.type == "octal_integer_literal" else 0)
    except ValueError:
        return unknown()
    return number if number < 1 << 31 else unknown()


def _printable(state: State, node: "Node", value: object) -> object:
    return calls.call(state, node, value, "toString", ()) if isinstance(value, Instance) else value


def _binary(state: State, node: "Node") -> object:
    symbol, left = field_spelling(node, "operator"), _field(state, node, "left")
    if symbol not in ("&&", "||"):
        operation = partial(operators.binary, symbol, state.place(node))
        operands = left, _field(state, node, "right")
        if symbol == "+":
            operands = _printable(state, node, operands[0]), _printable(state, node, operands[1])
        return for_each_option(operation, operands)
    decisive = symbol == "||"
    if truth(left) is not None:
        return decisive if left is decisive else _field(state, node, "right")
    return state.either([lambda: decisive, lambda: _field(state, node, "right")])


def _unary(state: State, node: "Node") -> object:
    return for_each_option(
        operators.unary, (field_spelling(node, "operator"), _field(state, node, "operand"))
    )


def _ternary(state: State, node: "Node") -> object:
    condition = truth(_field(state, node, "condition"))
    parts = {True: ["consequence"], False: ["alternative"], None: ["consequence", "alternative"]}[condition]
    return state.either([partial(_field, state, node, part) for part in parts])


def _assignment(state: State, node: "Node") -> object:
    target, symbol = node.child_by_field_name("left"), field_spelling(node, "operator")
    if target is None:
        return unknown()
    if target.type == "array_access" and symbol == "=":
        array, index = _field(state, target, "array"), _field(state, target, "index")
        value = _field(state, node, "right")
        write_item(state, array, index, value=value)
        return value
    old = state.evaluate(target) if symbol != "=" else None
    value = _field(state, node, "right")
    if symbol != "=":
        value = for_each_option(partial(operators.binary, symbol[:-1], state.place(node)), (old, value))
    assign(state, target, value)
    return value


def _update(state: State, node: "Node") -> object:
    target = children(node)[0]
    symbol = "+" if any(child.type == "++" for child in node.children) else "-"
    old = state.evaluate(target)
    new = for_each_option(partial(operators.binary, symbol, state.place(node)), (old, 1))
    assign(state, target, new)
    return old if node.children[0] == target else new


def _cast(state: State, node: "Node") -> object:
    return typed(_field(state, node, "value"), type_name(node.child_by_field_name("type")))


def _instanceof(state: State, node: "Node") -> object:
    value, name = _field(state, node, "left"), type_name(node.child_by_field_name("right"))
    if variable := field_spelling(node, "name"):
        declare(state, variable, name, value)
    if isinstance(value, Instance) and simple_name(name) in (value.declared.name, *value.supertypes):
        return True
    if isinstance(value, HostValue | int) and name in ("String", "Integer"):
        return isinstance(value, HostValue) == (name == "String")
    return False if value is None else unknown()


def _item(state: State, array: object, index: object) -> object:
    if not isinstance(array, Collection):
        return unknown()
    if isinstance(index, int) and not array.is_vague:
        return array.items[index] if 0 <= index < len(array.items) else unknown()
    return unknown() if array.is_open else join(state.items(array))


def _array_access(state: State, node: "Node") -> object:
    return for_each_option(
        partial(_item, state), (_field(state, node, "array"), _field(state, node, "index"))
    )


def _array_initializer(state: State, node: "Node") -> object:
    return Collection([state.evaluate(item) for item in children(node)], "array", state.branch)


def _array_creation(state: State, node: "Node") -> object:
    if initializer := node.child_by_field_name("value"):
        return state.evaluate(initializer)
    sizes = [
        state.evaluate(size) for part in node.children_by_field_name("dimensions") for size in children(part)
    ]
    match sizes:
        case [int(size)] if size < MAX_ITEMS:
            is_primitive = field_spelling(node, "type").islower()
            return Collection(
                (unknown() if is_primitive else None for _ in range(size)), "array", state.branch
            )
    array = Collection((), "array", state.branch)
    array.is_vague = True
    array.is_open = len(sizes) > 1 or field_spelling(node, "type").islower()
    return array


def _class_literal(state: State, node: "Node") -> object:
    name = type_name(children(node)[0])
    return class_literal(state, name, state.resolve(name))


def _this(state: State, node: "Node") -> object:
    return state.frame.this or unknown(state.frame.owner.name if state.frame.owner else "")


EVALUATORS: dict[str, Callable[[State, "Node"], object]] = {
    "string_literal": _string,
    "character_literal": _character,
    **{f"{base}_integer_literal": _integer for base in ("decimal", "hex", "octal", "binary")},
    "true": lambda state, node: True,
    "false": lambda state, node: False,
    "null_literal": lambda state, node: None,
    "identifier": read_name,
    "field_access": read_member,
    "this": _this,
    "super": _this,
    "parenthesized_expression": lambda state, node: state.evaluate(next(iter(children(node)), None)),
    "binary_expression": _binary,
    "unary_expression": _unary,
    "ternary_expression": _ternary,
    "assignment_expression": _assignment,
    "update_expression": _update,
    "cast_expression": _cast,
    "instanceof_expression": _instanceof,
    "array_access": _array_access,
    "array_initializer": _array_initializer,
    "element_value_array_initializer": _array_initializer,
    "array_creation_expression": _array_creation,
    "class_literal": _class_literal,
    "switch_expression": switch,
    "method_invocation": calls.method_call,
    "object_creation_expression": calls.creation,
    "lambda_expression": calls.function,
    "method_reference": calls.function,
}
