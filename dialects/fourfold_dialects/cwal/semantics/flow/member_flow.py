"""The constraints of members that are read or written, and of the entries of literals."""

from collections.abc import Collection
from functools import partial
from typing import TYPE_CHECKING

from fourfold_dialects.cwal.semantics.flow.heap import FOUND, MISSING, Presence
from fourfold_dialects.cwal.semantics.flow.member_index import AS_METHODS, NOWHERE, function_literal, key_of
from fourfold_dialects.cwal.semantics.flow.suspicions import (
    ChangedInLoop,
    EnumChanged,
    MethodAsNumber,
    MissingMember,
    Suspicion,
)
from fourfold_dialects.cwal.semantics.frames import scopes_out
from fourfold_dialects.cwal.semantics.values import (
    CONSTRUCTOR,
    ITEM_KEYS,
    ITEMS,
    KEYS,
    LIST_KINDS,
    NULLISH,
    PROTOTYPE,
    RECEIVERS,
    UNKNOWN,
    AbstractValue,
    EnumEntry,
    Instance,
    Scalar,
    ValueInContext,
    scalar,
    without_context,
)
from fourfold_dialects.cwal.syntax.ir import (
    BASE,
    CALLED,
    ENUM_VALUE,
    HASH,
    ITEM,
    ITERATES,
    OPERAND,
    REMOVED,
    SPREAD,
    STRING,
    THIS,
    UPDATED,
    WRITTEN,
    Function,
    Literal,
    Member,
    Object,
    Property,
    Scope,
    Store,
    Use,
)

if TYPE_CHECKING:
    from fourfold_dialects.cwal.semantics.value_flow import ValueFlow


def read_member(flow: "ValueFlow", member: Member) -> None:
    name, usage, is_wanted = key_of(member), member.usage, member in flow.wanted
    if not name:
        if is_wanted:
            for receiver in flow.held(member.base, member.scope):
                flow.add_all(member, _computed(flow, receiver, member))
        elif usage is not REMOVED:
            return
    receivers = flow.held(member.base, member.scope)
    if usage is REMOVED:
        flow.suspect(member, forbidden_change(flow, member.base, member.scope, receivers))
    if not name:
        return
    may_be_method = usage is OPERAND and (flow.defined(name) is AS_METHODS or name in flow.builtins.owners)
    values: set[ValueInContext] | None = set() if is_wanted or may_be_method else None
    flow.watch_reads(member)
    presences = [flow.heap.lookup(receivers, name, values)] if receivers else []
    if values and member.access is ENUM_VALUE:
        values = _unwrapped(flow, values)
    if values and is_wanted:
        flow.add_all(member, values)
    if usage is CALLED or usage is WRITTEN or usage is REMOVED:
        return  # the node that calls or changes it judges it
    suspicion: Suspicion | None = missing(flow, member, receivers, presences)
    if may_be_method and values and all(without_context(value).kind == "function" for value in values):
        suspicion = MethodAsNumber(frozenset(map(without_context, values)))
    flow.suspect(member, suspicion)


def missing(
    flow: "ValueFlow", member: Member, receivers: Collection[AbstractValue], presences: list[Presence]
) -> MissingMember | None:
    name = member.name
    if not name or FOUND in presences:
        return None
    is_closed = bool(presences) and all(presence is MISSING for presence in presences)
    if flow.defined(name) is NOWHERE and name not in flow.builtins.owners:
        return MissingMember(frozenset(receivers), is_closed)
    function = member.scope.frame.function
    is_in_callback = member.base is THIS and function is not None and function.named_by is None
    is_needed = member.usage is CALLED or member.usage is BASE or is_in_callback
    if is_closed and (is_needed or all(each.kind == "enum" or each in NULLISH for each in receivers)):
        return MissingMember(frozenset(receivers), is_closed)
    return None


def _computed(flow: "ValueFlow", receiver: AbstractValue, member: Member) -> set[ValueInContext]:
    if member.name == "" or member.access is ENUM_VALUE:
        return {UNKNOWN}
    if member.access is HASH:
        return flow.heap.elements(receiver, ITEM)
    if receiver.kind in LIST_KINDS or type(receiver) is Scalar:
        return flow.heap.items(receiver)
    found = flow.heap.properties(receiver, inherited=True)
    # An enum also maps each entry to its name.
    return found | {scalar("string")} if receiver.kind == "enum" else found


def _unwrapped(flow: "ValueFlow", entries: set[ValueInContext]) -> set[ValueInContext]:
    found: set[ValueInContext] = set()
    for entry in entries:
        found.update(flow.read((entry, "value")) if type(entry) is EnumEntry else (UNKNOWN,))
    return found


def write_member(flow: "ValueFlow", store: Store, target: Member) -> None:
    heap, scope, name = flow.heap, store.scope, key_of(target)
    owners = flow.held(target.base, scope)
    values = partial(flow.evaluate, store.value, scope)
    for owner in owners:
        if name is None and target.access is HASH:
            heap.store(owner, ITEMS, values)
        elif name is None:
            heap.set_computed(owner, partial(flow.evaluate, target.key, scope), values)
        elif target.usage is UPDATED or owner.kind == "enum":
            heap.store(owner, name, values)
        else:
            heap.set_property(owner, name, values)
        if name and (method := function_literal(store.value)):
            _adopt(flow, owner, name, method)
    flow.suspect(store, forbidden_change(flow, target.base, scope, owners))


def forbidden_change(
    flow: "ValueFlow", base: object, scope: Scope, owners: Collection[AbstractValue]
) -> EnumChanged | ChangedInLoop | None:
    """Why the properties of these values cannot be changed here, if that is sure."""
    if owners and all(owner.kind == "enum" for owner in owners):
        return EnumChanged(frozenset(owners))
    if scope.context & ITERATES and owners and all(owner.kind in ("object", "function") for owner in owners):
        for loop in scopes_out(scope):
            if loop.flags & ITERATES and _is_same_place(loop.subject, base):
                return ChangedInLoop(loop)
    return None


def _is_same_place(one: object, other: object) -> bool:
    """One literal may make many objects, so only the same variable or path is the same object."""
    while type(one) is Member and type(other) is Member and one.name and one.name == other.name:
        one, other = one.base, other.base
    if type(one) is Use and type(other) is Use:
        return one.name == other.name and one.binding is other.binding
    return one is other and one is not None and type(one) is not Literal


def add_entry(flow: "ValueFlow", entry: Property) -> None:
    heap, owner, name, scope = flow.heap, entry.owner, entry.name, entry.scope
    values = partial(flow.evaluate, entry.value, scope)
    keys = partial(flow.evaluate, entry.key if name is None else STRING, scope)
    if entry.key is SPREAD:
        for source in flow.held(entry.value, scope):
            heap.copy(source, owner)
    elif owner.kind == "hash":
        heap.store(owner, ITEM_KEYS, keys)
        heap.store(owner, ITEMS, values)
    elif name is None:
        heap.set_computed(owner, keys, values)
    elif owner.kind == "enum" and name != PROTOTYPE:
        heap.set_property(owner, name, lambda: (EnumEntry(entry),))
        heap.set_property(EnumEntry(entry), "value", values)
    else:
        method = function_literal(entry.value)
        if method and name != PROTOTYPE:
            flow.write((owner, name), method)  # before anything is read, so that it rests on nothing
            _adopt(flow, owner, name, method)
        if method is None or method is not entry.value or name == PROTOTYPE:
            heap.set_property(owner, name, values)
            return
        flow.write((owner, KEYS), name)
        if heap.escapes(owner):
            flow.escape([method])


def add_items(flow: "ValueFlow", literal: Object) -> None:
    def values() -> set[ValueInContext]:
        return {value for item in literal.items for value in flow.evaluate(item, literal.scope)}

    if literal.kind == "exception":
        flow.escape(values())  # its message is read as unknown
    else:
        flow.heap.store(literal, ITEMS, values)


def _adopt(flow: "ValueFlow", owner: AbstractValue, name: str, method: Function) -> None:
    """A method runs on its owner and the owner's heirs, even if no call that we can see says so."""
    if type(owner) is Scalar or name == PROTOTYPE:
        return
    if name == CONSTRUCTOR:
        instance = instance_of(owner)
        flow.heap.inherit(instance, owner)
        flow.write((method, RECEIVERS), instance)
    else:
        # A constructor has the prototype of its instances as its own, but the methods are not meant for it.
        flow.write((method, RECEIVERS), owner)
        family = flow.heap.family(owner)
        flow.add_all((method, RECEIVERS), (each for each in family if type(each) is not Function))


def instance_of(maker: AbstractValue) -> Instance:
    """The instances of an instance count as more of its own kind, which keeps their number finite."""
    return maker if type(maker) is Instance else Instance(maker)
