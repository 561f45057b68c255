"""What checks and editor features ask about values and their members."""

from collections.abc import Collection, Iterable

from fourfold_dialects.core.named_tuple import NamedTuple
from fourfold_dialects.cwal.semantics.builtin_table import Row, Terms
from fourfold_dialects.cwal.semantics.flow.arguments import Arguments
from fourfold_dialects.cwal.semantics.flow.builtin_calls import BuiltinCall
from fourfold_dialects.cwal.semantics.flow.calls import Invocation
from fourfold_dialects.cwal.semantics.flow.heap import POSSIBLE
from fourfold_dialects.cwal.semantics.flow.member_index import Occurrence, key_of
from fourfold_dialects.cwal.semantics.flow.suspicions import Held
from fourfold_dialects.cwal.semantics.frames import place_of
from fourfold_dialects.cwal.semantics.program import Program
from fourfold_dialects.cwal.semantics.values import (
    CONSTRUCTOR,
    LIST_KINDS,
    NULLISH,
    NUMBER_KINDS,
    UNKNOWN,
    AbstractValue,
    BuiltinObject,
    EnumEntry,
    Instance,
    Scalar,
    ValueInContext,
    without_context,
)
from fourfold_dialects.cwal.syntax.ir import (
    ENUM_VALUE,
    SUBCOMMAND,
    WRITTEN,
    Call,
    Function,
    Member,
    Object,
    Property,
    Scope,
    Value,
)

_MAX_DESCRIBED = 4


class MemberInfo(NamedTuple):
    """A member as some values have it. `depth` is 0 for their own, and grows along the prototypes."""

    name: str
    depth: int
    definitions: list[Occurrence]  # in text order
    rows: list[Row]


class ValueQueries:
    def __init__(self, program: Program) -> None:
        self._query = program.query
        self._flow = program.flow
        self._heap = program.flow.heap
        self._builtins = program.flow.builtins

    def of(self, value: Value | None, scope: Scope) -> Held:
        return frozenset(self._query(lambda: self._flow.held(value, scope)))

    def receivers(self, member: Member) -> Held:
        return frozenset(self._query(lambda: self._receivers(member)))

    def _receivers(self, occurrence: Occurrence) -> set[AbstractValue]:
        if isinstance(occurrence, Property):
            return {occurrence.owner}
        held = self._flow.held(occurrence.base, occurrence.scope)
        return {each for each in held if each.kind != "function"} if occurrence.access is SUBCOMMAND else held

    def is_member(self, member: Member) -> bool:
        """False for a word after a command that is only a function's argument."""
        if member.access is not SUBCOMMAND:
            return True
        held = self.of(member.base, member.scope)
        return not held or any(value.kind != "function" for value in held)

    def read(self, held: Iterable[AbstractValue], name: str) -> Held:
        """What a member of these values holds."""
        receivers = list(held)
        return frozenset(map(without_context, self._query(lambda: self._read(receivers, name))))

    def _read(self, receivers: Iterable[AbstractValue], name: str) -> set[ValueInContext]:
        found = set[ValueInContext]()
        for receiver in receivers:
            own = set[ValueInContext]()
            self._heap.lookup((receiver,), name, own)
            # The flow cannot rule a builtin out, since that would rest on what else it has found so far.
            is_overridden = any(type(without_context(value)) is Function for value in own)
            found.update(value for value in own if not (is_overridden and type(value) is Row))
        return found

    def items(self, held: Iterable[AbstractValue]) -> Held:
        containers = list(held)
        found = self._query(lambda: [item for each in containers for item in self._heap.items(each)])
        return frozenset(map(without_context, found))

    def properties(self, container: AbstractValue) -> Held:
        """What a value's own properties hold."""
        return frozenset(map(without_context, self._query(lambda: self._heap.properties(container, False))))

    def escapes(self, value: AbstractValue) -> bool:
        return self._flow.escapes(value)

    def chain(self, held: Iterable[AbstractValue]) -> list[AbstractValue]:
        return self._heap.chain(held)

    def family(self, value: AbstractValue) -> list[AbstractValue]:
        """A value and all that inherit from it."""
        return self._heap.family(value)

    def _depths(self, held: Iterable[AbstractValue]) -> dict[AbstractValue, int]:
        depths = dict.fromkeys(held, 0)
        pending = list(depths)
        for value in pending:
            for prototype in self._heap.prototypes(value):
                if prototype not in depths:
                    depths[prototype] = depths[value] + 1
                    pending.append(prototype)
        return depths

    def own_names(self, holder: AbstractValue) -> list[str]:
        rows = self._builtins.own_members(holder.kind) if type(holder) is BuiltinObject else ()
        return [*self._heap.keys(holder), *rows]

    def names(self, held: Iterable[AbstractValue]) -> dict[str, int]:
        """The members that some of these values have, with their depths. The nearest come first."""
        by_rank: dict[tuple[bool, int], list[str]] = {}
        for holder, depth in self._depths(held).items():
            rank = type(holder) is BuiltinObject and depth > 0, depth
            by_rank.setdefault(rank, []).extend(self.own_names(holder))
        found: dict[str, int] = {}
        for (_, depth), names in sorted(by_rank.items()):
            found |= dict.fromkeys(sorted(set(names).difference(found)), depth)
        return found

    def members(self, held: Collection[AbstractValue]) -> dict[str, MemberInfo]:
        """As `names`, with where each is defined. That costs time for each of them."""
        return {name: info for name in self.names(held) if (info := self.member(held, name))}

    def member(self, held: Collection[AbstractValue], name: str) -> MemberInfo | None:
        holders = {holder for receiver in held for holder in self._holders_for(receiver, name)} - {UNKNOWN}
        if not holders:
            return None
        candidates = self._flow.members.definitions.get(name, ())
        definitions = [each for each in candidates if not holders.isdisjoint(self._receivers(each))]
        builtin = sorted(holder.kind for holder in holders if type(holder) is BuiltinObject)
        rows = [row for kind in builtin if (row := self._builtins.own_members(kind).get(name))]
        if not definitions and not rows:
            sources = {source for holder in holders for source in self._heap.copied_from(holder, name)}
            definitions = [each for each in candidates if not sources.isdisjoint(self._receivers(each))]
        depth = min(depth for holder, depth in self._depths(held).items() if holder in holders)
        return MemberInfo(name, depth, sorted(definitions, key=place_of), rows)

    def _holders_for(self, receiver: AbstractValue, name: str) -> list[AbstractValue]:
        """Those in a receiver's chain that have the member, without a builtin that the script overrides."""
        heap, owners = self._heap, self._builtins.owners.get(name, ())
        chain = heap.chain([receiver])
        found: list[AbstractValue] = [
            each for each in chain if type(each) is not Scalar and heap.has_own(each, name)
        ]
        builtin = [each for each in chain if type(each) is BuiltinObject and each.kind in owners]
        is_number = receiver.kind == "number"
        found = found or [*builtin[: 2 if is_number else 1]]
        return found or [each for each in chain if each is UNKNOWN]

    def occurrences(self, name: str | None) -> Collection[Occurrence]:
        """All with this spelling in the program; given None, those with computed keys."""
        return self._flow.members.occurrences.get(name, ())

    def holders(self, occurrence: Occurrence) -> Held:
        """The values on which it finds or sets the member, and those whose member that one overrides.

        UNKNOWN is among them if a receiver is unknown, or may have the member without our knowing.
        """
        name, found = key_of(occurrence) or "", set[AbstractValue]()
        is_definition = isinstance(occurrence, Property) or occurrence.usage is WRITTEN
        receivers = {occurrence.owner} if isinstance(occurrence, Property) else self.receivers(occurrence)
        for receiver in receivers:
            holders = self._holders_for(receiver, name)
            found.update(holders)
            if not (holders or is_definition) and self._heap.lookup((receiver,), name) is POSSIBLE:
                found.add(UNKNOWN)
        return frozenset(found)

    def same_member(self, occurrence: Occurrence) -> list[Occurrence]:
        """The occurrences that must be spelt as this one is, since shared holders tie them to it."""
        name = key_of(occurrence)
        if not name:
            return [occurrence]
        links = {each: self._links(each, name) for each in self.occurrences(name)}
        by_link: dict[object, list[Occurrence]] = {}
        for each, shared in links.items():
            for link in shared:
                by_link.setdefault(link, []).append(each)
        found, seen = [occurrence], {occurrence}
        for each in found:
            for link in links.get(each, ()):
                fresh = [other for other in by_link.pop(link, ()) if other not in seen]
                seen.update(fresh)
                found += fresh
        return sorted(found, key=place_of)

    def _links(self, occurrence: Occurrence, name: str) -> set[AbstractValue]:
        links = {holder for holder in self.holders(occurrence) if holder is not UNKNOWN}
        # A property that is copied to another object takes its name along.
        return links | {source for holder in links for source in self._heap.copied_from(holder, name)}

    def callees(self, call: Call) -> list[Function | Row]:
        """The functions and builtins that a call names, and those that `call` or `apply` runs."""
        scope, word = call.scope, call.subcommand
        if type(call.callee) is Member and call.callee.name and call.callee.access is not ENUM_VALUE:
            named = self.read(self.receivers(call.callee), call.callee.name)
        else:
            named = self.of(call.callee, scope)
        found = {each for each in named if each.kind == "function"}
        if call.constructs:
            found = found if self._builtins.language.function_is_class else set()
            found |= self.read(named - found, CONSTRUCTOR)
        elif word is not None and word.name:
            found |= self.read(named - found, word.name)
        rows = sorted((each for each in found if type(each) is Row), key=repr)
        if any(row.effect in ("call", "apply") for row in rows) or not found:
            edges = self._flow.graph.edges.get(call, ())
            found.update(
                edge.target.scope
                for edge in edges
                if edge.certain or rows
                if type(edge.target.scope) is Function
            )
        return [*sorted((each for each in found if type(each) is Function), key=place_of), *rows]

    def term(self, call: Call, row: Row, terms: Terms) -> Held:
        """What some terms of a builtin's row stand for at a call of it."""

        def compute() -> set[ValueInContext]:
            arguments, member = Arguments(call.arguments, call.spread), call.callee
            if call.subcommand is not None and call.subcommand.name == row.name:
                arguments, member = arguments.after(1), call.subcommand
            receivers = self._receivers(member) if type(member) is Member else set()
            return BuiltinCall(Invocation(self._flow, call), row, receivers, arguments).terms(terms)

        return frozenset(map(without_context, self._query(compute)))

    def describe(self, held: Collection[AbstractValue], with_items: bool = True) -> str:
        """Such as "a string or an array of numbers". It is empty if nothing is known."""
        known = [value for value in held if value is not UNKNOWN]
        lists = {
            kind: [each for each in known if each.kind == kind and type(each) is not BuiltinObject]
            for kind in (LIST_KINDS if with_items else ())
        }
        phrases = {self._list_noun(kind, group) for kind, group in lists.items() if group}
        others = [value for value in known if value not in lists.get(value.kind, ())]
        if len({value.kind for value in others} & NUMBER_KINDS) > 1:
            phrases.add("a number")
            others = [value for value in others if value.kind not in NUMBER_KINDS]
        phrases.update(map(self.noun, others))
        last = {self.noun(value) for value in NULLISH}
        ordered = sorted(phrases, key=lambda phrase: (phrase in last, phrase.split(" ", 1)[-1]))
        if len(ordered) > _MAX_DESCRIBED or (ordered and UNKNOWN in held):
            ordered = [*ordered[:_MAX_DESCRIBED], "something else"]
        return " or ".join(filter(None, (", ".join(ordered[:-1]), *ordered[-1:])))

    def _list_noun(self, kind: str, lists: list[AbstractValue]) -> str:
        noun, items = self._builtins.types[kind].noun, self.items(lists)
        kinds = {item.kind for item in items}
        if len(kinds) > 1 and kinds <= NUMBER_KINDS:
            return f"{noun} of numbers"
        nouns = {self.noun(item) for item in items}
        if len(nouns) != 1 or UNKNOWN in items or not (one := nouns.pop()).startswith(("a ", "an ")):
            return noun
        head, of, tail = one.split(" ", 1)[1].partition(" of ")
        plural = head[:-1] + "ies" if head.endswith("try") else head + ("es" if head.endswith("sh") else "s")
        return f"{noun} of {plural}{of}{tail}"

    def noun(self, value: AbstractValue) -> str:
        """Such as "a string", or "an instance of `Point`"."""
        if type(value) is Instance and (name := label_of(value.maker)):
            return f"an instance of `{name}`"
        if type(value) is EnumEntry and (name := label_of(value.definition.owner)):
            return f"an entry of `{name}`"
        known = self._builtins.types.get(value.kind)
        noun = known.noun if known else f"a {value.kind}"
        if type(value) is BuiltinObject and noun.startswith(("a ", "an ")) and "." not in value.kind:
            return f"the prototype of {noun}"
        return noun


def label_of(value: AbstractValue) -> str:
    """What the script calls a function or an object, if anything."""
    return value.named_by.label if isinstance(value, Function | Object) and value.named_by else ""
