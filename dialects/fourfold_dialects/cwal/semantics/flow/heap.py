"""What containers hold: their properties, items and prototypes."""

from collections.abc import Callable, Collection, Iterable
from enum import Enum, auto
from typing import TYPE_CHECKING, Final

from fourfold_dialects.cwal.semantics.flow.member_index import AS_METHODS, NOWHERE
from fourfold_dialects.cwal.semantics.values import (
    ANY_EXCEPTION,
    COMPUTED,
    ESCAPES,
    HEIRS,
    ITEM_KEYS,
    ITEMS,
    KEYS,
    LIST_KINDS,
    PROTOTYPE,
    UNKNOWN,
    AbstractValue,
    BuiltinObject,
    EnumEntry,
    Instance,
    Scalar,
    Slot,
    ValueInContext,
    builtin_object,
    drop_call_string,
    scalar,
    without_context,
)
from fourfold_dialects.cwal.syntax.ir import (
    ANY_KEY,
    ANY_SOLE,
    ITEM,
    ITEM_KEY,
    PROPERTY_KEY,
    ElementRole,
    Function,
    Object,
)

if TYPE_CHECKING:
    from fourfold_dialects.cwal.semantics.value_flow import ValueFlow

# A cell of its own says that a key is set, so that asking for a member does not ask for what it holds.
_IS_SET: Final = Slot("true if it has the key")
_SOURCES: Final = Slot("the values whose properties are copied to it")
_STRING: Final = scalar("string")
_INTEGER: Final = scalar("integer")


class Presence(Enum):
    MISSING = auto()
    POSSIBLE = auto()  # the value may have members that we do not know of
    FOUND = auto()


MISSING, POSSIBLE, FOUND = Presence


class Heap:
    def __init__(self, flow: "ValueFlow") -> None:
        self.flow = flow
        self.builtins = flow.builtins

    def prototypes(self, value: AbstractValue) -> list[AbstractValue]:
        kind, types = value.kind, self.builtins.types
        if type(value) is Scalar:
            kinds = ("integer", "double") if kind == "number" else (kind,)
            return [builtin_object(each) for each in kinds if each in types]
        assigned = self.flow.read((value, PROTOTYPE))
        found = list(map(without_context, assigned)) if assigned else []
        if type(value) is Instance:
            maker = value.maker
            is_constructor = type(maker) is Function and self.builtins.language.function_is_class
            return found + (self.prototypes(maker) if is_constructor else [maker])
        if type(value) is BuiltinObject:
            kind = types[kind].prototype if kind in types else ""
        elif (
            type(value) is Object
            and self.flow.defined(PROTOTYPE) is not NOWHERE
            and PROTOTYPE in value.properties
        ):
            return found
        # An assignment may come at any time, so the prototype that a value starts with always counts.
        return [*found, builtin_object(kind)] if kind else found

    def chain(self, values: Iterable[AbstractValue]) -> list[AbstractValue]:
        """Values and all their prototypes, the nearest first."""
        return _closure(values, self.prototypes)

    def family(self, value: AbstractValue) -> list[AbstractValue]:
        """A value and all that inherit from it."""
        return _closure([value], lambda each: self.flow.read((each, HEIRS)))

    def has_own(self, holder: AbstractValue, name: str | Slot) -> bool:
        if type(holder) is Object and name in holder.properties:
            return True
        return bool(self.flow.read((holder, name, _IS_SET)))

    def lookup(
        self, receivers: Collection[AbstractValue], name: str, values: set[ValueInContext] | None = None
    ) -> Presence:
        """Whether some receiver has a member. What it holds is added to `values`, if they are given."""
        flow, builtins = self.flow, self.builtins
        if name == PROTOTYPE:
            if values is not None:
                for receiver in receivers:
                    values.update([UNKNOWN] if receiver is UNKNOWN else self.prototypes(receiver))
            return FOUND
        defined, builtin_owners = flow.defined(name), builtins.owners.get(name, ())
        is_found = is_possible = is_rooted = False
        # A name that nothing defines can only come from code that we cannot see.
        is_unknown = (
            defined is NOWHERE
            and not builtin_owners
            and not all(_is_entry_value(each, name) for each in receivers)
        )
        chain, seen = list(receivers), set(receivers)
        for holder in chain:
            if type(holder) is Scalar:
                is_rooted = True
                if holder is UNKNOWN:
                    is_unknown = is_possible = True
            else:
                is_builtin = type(holder) is BuiltinObject
                is_rooted = is_rooted or is_builtin
                # An entry's `value` is the only own member that no script defines.
                if defined is not NOWHERE or type(holder) is EnumEntry:
                    is_found = self.has_own(holder, name) or is_found
                if values is not None and (defined is not NOWHERE or not is_builtin):
                    values.update(flow.read((holder, name)))
                if is_builtin and holder.kind in builtin_owners:
                    is_found = True
                    flow.use_builtin(builtins.own_members(holder.kind)[name], receivers, values)
                    continue
                if (type(holder) is Object and name in holder.properties) or _is_entry_value(holder, name):
                    is_unknown = is_unknown or (defined is not AS_METHODS and self.escapes(holder))
                    continue
                # Nothing out of our sight is taken to replace a builtin, or a method of the script.
                if not (builtin_owners and builtins.row(holder.kind, name)):
                    if self.is_open(holder):
                        is_possible, is_unknown = True, is_unknown or defined is not AS_METHODS
                    if self.has_own(holder, COMPUTED):
                        is_possible = True
                        if values is not None:
                            values.update(flow.read((holder, COMPUTED)))
            prototypes = self.prototypes(holder)
            is_possible = is_possible or not (prototypes or type(holder) in (Scalar, BuiltinObject))
            for prototype in prototypes:
                if prototype not in seen:
                    seen.add(prototype)
                    chain.append(prototype)
        if is_unknown and values is not None:
            values.add(UNKNOWN)
        return FOUND if is_found else POSSIBLE if is_possible or not is_rooted else MISSING

    def escapes(self, value: AbstractValue) -> bool:
        return bool(self.flow.read((value, ESCAPES)))

    def is_open(self, value: AbstractValue) -> bool:
        """Whether code that we cannot see may have put something in a value."""
        if type(value) is BuiltinObject:
            return value.kind in self.builtins.types and self.builtins.types[value.kind].open
        return value == ANY_EXCEPTION or (value.kind != "enum" and self.escapes(value))

    def items(self, container: AbstractValue, slot: Slot = ITEMS) -> set[ValueInContext]:
        """Its items, or those of a list or hash that it inherits from. With ITEM_KEYS, their keys."""
        if container.kind == "string":
            return {_STRING if slot is ITEMS else _INTEGER}
        found: set[ValueInContext] = set()
        is_namespace = type(container) is BuiltinObject and container.kind not in (*LIST_KINDS, "hash")
        for holder in self.chain([container]):
            if holder.kind in LIST_KINDS and slot is ITEM_KEYS:
                found.add(_INTEGER)
            elif type(holder) is not Scalar:
                found.update(self.flow.read((holder, slot)))
            if holder is UNKNOWN or self.is_open(holder) or is_namespace:
                found.add(UNKNOWN)
        return found

    def properties(self, container: AbstractValue, inherited: bool) -> set[ValueInContext]:
        """What any of its properties or items holds."""
        found = self.items(container) if container.kind != "hash" else set()
        read = self.flow.read
        for holder in self.chain([container]) if inherited else [container]:
            if type(holder) is not Scalar and (type(holder) is not BuiltinObject or holder is container):
                found.update(read((holder, COMPUTED)))
                for name in self.keys(holder):
                    found.update(read((holder, name)))
        return found

    def keys(self, holder: AbstractValue) -> list[str]:
        return [name for name in self.flow.read((holder, KEYS)) if type(name) is str]

    def elements(self, container: AbstractValue, role: ElementRole) -> set[ValueInContext]:
        is_list = container.kind in LIST_KINDS or container.kind == "string"
        if role is ITEM or (role is ANY_SOLE and is_list):
            return self.items(container) if container.kind != "enum" else {UNKNOWN}
        if role is ITEM_KEY or (role is ANY_KEY and is_list):
            return self.items(container, ITEM_KEYS)
        if role in (PROPERTY_KEY, ANY_KEY, ANY_SOLE):
            return {_STRING, *self.items(container, ITEM_KEYS)}
        return self.properties(container, inherited=False) | self.items(container)

    def store(
        self,
        owner: AbstractValue,
        key: str | Slot,
        values: Callable[[], Iterable[ValueInContext]],
    ) -> None:
        """Put values in a container. They are worked out only once something can get at them."""
        flow = self.flow
        if type(owner) is Scalar:
            if owner is UNKNOWN:
                flow.escape(values())
            return
        if not (key == PROTOTYPE or flow.is_wanted((owner, key)) or self.escapes(owner)):
            return
        held = list(values())
        for value in held:
            flow.write((owner, key), drop_call_string(value))
            if key == PROTOTYPE:
                self.inherit(owner, without_context(value))
        if self.escapes(owner):
            flow.escape(held)

    def inherit(self, heir: AbstractValue, prototype: AbstractValue) -> None:
        if prototype is UNKNOWN:
            self.flow.escape([heir])  # the methods that it inherits get it as `this`
        elif type(prototype) not in (Scalar, BuiltinObject):
            self.flow.write((prototype, HEIRS), heir)

    def set_property(
        self,
        owner: AbstractValue,
        name: str,
        values: Callable[[], Iterable[ValueInContext]],
    ) -> None:
        if type(owner) is not Scalar and name != PROTOTYPE:
            self.flow.write((owner, name, _IS_SET), True)
            self.flow.write((owner, KEYS), name)
        self.store(owner, name, values)

    def set_computed(
        self,
        owner: AbstractValue,
        keys: Callable[[], Iterable[ValueInContext]],
        values: Callable[[], Iterable[ValueInContext]],
    ) -> None:
        if owner.kind in LIST_KINDS:
            self.store(owner, ITEMS, values)
            return
        if type(owner) is not Scalar:
            self.flow.write((owner, COMPUTED, _IS_SET), True)
        self.store(owner, ITEM_KEYS, keys)
        self.store(owner, COMPUTED, values)

    def copy(self, source: AbstractValue, target: AbstractValue) -> None:
        """Give one value the own properties of another."""

        def reader(key: str | Slot) -> Callable[[], Collection[ValueInContext]]:
            return lambda: self.flow.read((source, key))

        if source is UNKNOWN or type(source) is BuiltinObject or self.is_open(source):
            self.set_computed(target, lambda: (), lambda: (UNKNOWN,))
        if type(source) is not Scalar:
            self.flow.write((target, _SOURCES), source)
            for name in self.keys(source):
                self.set_property(target, name, reader(name))
            if self.has_own(source, COMPUTED):
                self.set_computed(target, reader(ITEM_KEYS), reader(COMPUTED))

    def copied_from(self, holder: AbstractValue, name: str) -> list[AbstractValue]:
        """The values from which a property may have been copied to a holder, directly or not."""
        sources = _closure([holder], lambda each: self.flow.read((each, _SOURCES)))
        return [source for source in sources[1:] if self.has_own(source, name)]


def _is_entry_value(holder: AbstractValue, name: str) -> bool:
    return type(holder) is EnumEntry and name == "value"


def _closure(
    values: Iterable[AbstractValue], step: Callable[[AbstractValue], Iterable[AbstractValue]]
) -> list[AbstractValue]:
    found = list(dict.fromkeys(values))
    seen = set(found)
    for value in found:
        for other in step(value):
            if other not in seen:
                seen.add(other)
                found.append(other)
    return found
