"""How the members of abstract values are looked up and stored."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from fourfold_dialects.smile.semantics import builtin_calls
from fourfold_dialects.smile.semantics.builtins import UNKNOWN_KIND, BuiltinObject
from fourfold_dialects.smile.semantics.cells import ANY_HOLDER, NAMES_OF
from fourfold_dialects.smile.semantics.ir.nodes import Function, Property, Put
from fourfold_dialects.smile.semantics.values import (
    UNCERTAIN,
    UNKNOWN,
    AbstractValue,
    ListSite,
    ObjectSite,
    Values,
)

if TYPE_CHECKING:
    from fourfold_dialects.smile.semantics.value_flow import ValueFlow

MAX_INHERITANCE = 32  # bases beyond this many are unknown


def chain(flow: "ValueFlow", first: AbstractValue, name: str | None = None) -> Iterator[AbstractValue]:
    """The objects in which a value's members are looked for, up to those that surely have `name`."""
    queue, seen = [(first, 0)], {first}
    for value, depth in queue:
        if depth > MAX_INHERITANCE:
            yield UNKNOWN
        elif type(value) is ObjectSite:
            yield value
            if (value, name) not in flow.declared:
                bases = [base for base in flow.read(value) if base not in seen]
                seen.update(bases)
                queue += [(base, depth + 1) for base in bases]
        elif value.kind == UNKNOWN_KIND:
            yield value
        else:
            for holder in value.type.chain:
                yield holder
                if name in holder.own_rows:
                    break


def lookup(flow: "ValueFlow", receiver: AbstractValue, name: str) -> Values:
    """What a member of a known value holds."""
    is_scripted = name in flow.defined or flow.computed_stores > 0
    if not is_scripted and type(receiver) is not ObjectSite:
        row = receiver.type.rows.get(name)
        return () if row is None else (row,) if row.is_method else builtin_calls.read(flow, row, receiver)
    found: list[AbstractValue] = [*flow.read((UNKNOWN, name))] if is_scripted else []
    if not found and not flow.computed_stores and (receiver, name) in flow.declared:
        return flow.read((receiver, name))  # no base can supply what stands in the object's braces
    # What `set-property` stores is taken to be data, and never to replace a built-in method.
    is_computed = flow.computed_stores > 0 and name not in receiver.type.rows
    for holder in chain(flow, receiver, name):
        if holder is UNKNOWN or holder is UNCERTAIN:
            found += _of_unknown(flow, holder, name)
            continue
        if is_scripted:
            found += flow.read((holder, name))
        if is_computed:
            found += flow.read((holder, None))
        if type(holder) is BuiltinObject and (row := holder.own_rows.get(name)):
            found += (row,) if row.is_method else builtin_calls.read(flow, row, receiver)
    return dict.fromkeys((*found, *flow.read((UNKNOWN, None))) if is_computed else found)


def member(flow: "ValueFlow", receiver: AbstractValue, name: str) -> Values:
    return (
        _of_unknown(flow, receiver, name) if receiver.kind == UNKNOWN_KIND else lookup(flow, receiver, name)
    )


def _of_unknown(flow: "ValueFlow", receiver: AbstractValue, name: str) -> Values:
    """An unknown value may be any object, so its member may hold what any member of that name does."""
    if receiver is UNKNOWN and name in flow.defined:
        return (receiver, *flow.read((ANY_HOLDER, name)))
    return (receiver,)


def put(flow: "ValueFlow", receiver: AbstractValue, node: Put | Property, values: Values) -> bool:
    """False if the receiver takes no such property."""
    name = node.name
    if name in ("a", "d") and (type(receiver) is ListSite or receiver is UNKNOWN):
        if receiver is UNKNOWN:
            flow.escape(values)
        else:
            flow.add_all(receiver, values if name == "a" else builtin_calls.items_of(flow, values))
            return True
    if not (type(receiver) in (ObjectSite, BuiltinObject) or receiver is UNKNOWN):
        return receiver is UNCERTAIN or receiver.kind.endswith("Range") or receiver.kind == "File"
    flow.add_all((receiver, name), values)
    flow.add_all((ANY_HOLDER, name), values)
    if not (isinstance(node, Put) and node.updates):
        flow.write((NAMES_OF, receiver), name)
    # A method knows its object even before anything calls it.
    if type(node.value) is Function and node.value.takes_self and type(receiver) is ObjectSite:
        flow.write(node.value.parameters[0], receiver)
    return True
