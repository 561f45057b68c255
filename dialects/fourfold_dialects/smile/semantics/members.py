"""What values can be at a place, which members they have, and how to say so."""

from collections.abc import Collection, Iterator
from copy import copy
from typing import Any

from fourfold_dialects.core.diagnostics import Place, listed, quoted
from fourfold_dialects.core.named_tuple import NamedTuple
from fourfold_dialects.smile.semantics.builtins import (
    UNKNOWN_KIND,
    BuiltinObject,
    Row,
    builtin_object,
    rows_named,
)
from fourfold_dialects.smile.semantics.cells import NAMES_OF
from fourfold_dialects.smile.semantics.ir.binder import BlockFlow
from fourfold_dialects.smile.semantics.ir.lowering import Lowering
from fourfold_dialects.smile.semantics.ir.nodes import (
    Expression,
    Function,
    Member,
    Property,
    Put,
    Send,
    UnitFlow,
    Variable,
)
from fourfold_dialects.smile.semantics.model import SemanticModel
from fourfold_dialects.smile.semantics.program import Program
from fourfold_dialects.smile.semantics.properties import chain, lookup
from fourfold_dialects.smile.semantics.resolution import rule_place
from fourfold_dialects.smile.semantics.values import (
    UNCERTAIN,
    UNKNOWN,
    AbstractValue,
    ListSite,
    ObjectSite,
    Values,
)
from fourfold_dialects.smile.syntax.sexpr import Form, Node
from fourfold_dialects.smile.syntax.statement_tree import Body
from fourfold_dialects.smile.syntax.tokens import Inserted

MAX_DESCRIBED = 5


class Occurrence(NamedTuple):
    """A member's name in the IR of some file."""

    model: SemanticModel
    unit: UnitFlow
    member: Member

    @property
    def place(self) -> Place | None:
        """Where the name is written: in a rule's template, if one supplied it. `a:b` does not write its."""
        member = self.member
        if member.origin:
            return template_place(self.model, self.unit, member.origin)
        start, end = self.unit.statement.span(member.start, member.end)
        is_written = end - start == len(member.name) and self.model.text.value.startswith(member.name, start)
        return Place(self.model.path, start, end) if is_written else None

    @property
    def is_definition(self) -> bool:
        return type(self.member) is Property or (type(self.member) is Put and not self.member.updates)

    def receivers(self) -> list[AbstractValue]:
        return self.model.program.values_of(self.unit, self.member.receiver)


def template_place(model: SemanticModel, unit: UnitFlow, token: Inserted) -> Place | None:
    rule = rule_place(model, token.rule, unit.statement.parent.scope) if token.offset >= 0 else None
    return rule and Place(rule.path, rule.start + token.offset, rule.start + token.offset + len(token.text))


def occurrences(model: SemanticModel, name: str) -> Iterator[Occurrence]:
    """In the whole program, in no order."""
    models = model.files.models
    return (
        Occurrence(models[unit.file.path], unit, member) for unit, member in model.program.occurrences(name)
    )


def occurrences_at(model: SemanticModel, name: str, start: int) -> list[Occurrence]:
    """A template's name has one for each use of its rule."""
    unit, place = unit_at(model, start), Place(model.path, start, start + len(name))
    named = (Occurrence(model, unit, each) for each in unit.members if each.name == name) if unit else ()
    found = [each for each in named if each.place == place]
    return found or [each for each in occurrences(model, name) if each.member.origin and each.place == place]


def unit_at(model: SemanticModel, offset: int) -> UnitFlow | None:
    statements = model.parsed.root.units_at(offset)
    return model.flow.units[statements[0]] if statements else None


def _bound_at(unit: UnitFlow, offset: int) -> dict[str, Variable]:
    spans = ((unit.statement.span(start, end), bound) for start, end, bound in reversed(unit.scopes))
    return next((bound for span, bound in spans if span.start <= offset < span.end), {})


def variable_at(model: SemanticModel, name: str, offset: int) -> Variable | None:
    """The variable that Smile's compiler finds for a name at an offset."""
    unit = unit_at(model, offset)
    if unit is None:
        return None
    return _bound_at(unit, offset).get(name) or model.flow.resolve(unit.statement.parent, name)


class _ViewLowering(Lowering):
    """Lowers part of a statement that a view has parsed again, and changes nothing that is kept."""

    def __init__(self, model: SemanticModel, unit: UnitFlow) -> None:
        super().__init__(self._known_block)
        self.unit = UnitFlow(unit.file, unit.statement)
        self.model = model
        sends = (each for each in unit.members if isinstance(each, Send) and not each.origin)
        self.sends = {unit.statement.span(send.first, send.last): send for send in sends}

    def _known_block(self, body: Body) -> BlockFlow:
        blocks, inside = self.model.flow.blocks, body.origin + 1
        known = copy(blocks.get(body) or blocks[self.model.parsed.root.block_around(inside, inside)])
        known.is_reached = True
        return known

    def expression(self, node: Node, name: str = "") -> Expression:
        # Only the call that the solver ran knows the items of the lists that it makes.
        known = self.sends.get((node.start, node.end)) if isinstance(node, Form) else None  # type: ignore[call-overload]
        return known or super().expression(node, name)


def values_at(model: SemanticModel, node: Node, start: int) -> list[AbstractValue]:
    """What an expression of a view can be. It starts at the offset `start`."""
    unit = unit_at(model, start)
    if unit is None:
        return []
    lowering = _ViewLowering(model, unit)
    lowering.bound = _bound_at(unit, start)
    expression, scratch = lowering.expression(node), lowering.unit
    named = {name: model.flow.resolve(unit.statement.parent, name) for name in scratch.variables}
    scratch.variables = unit.variables | named
    return model.program.values_of(scratch, expression)


def is_known(values: Values) -> bool:
    return bool(values) and UNKNOWN not in values and any(value is not UNCERTAIN for value in values)


def holders(program: Program, values: Values, name: str | None = None) -> list[AbstractValue]:
    """The objects in which members of some values are looked for, up to those that surely have `name`."""
    return list(dict.fromkeys(holder for value in values for holder in chain(program, value, name)))


def own_names(program: Program, holder: AbstractValue) -> Collection[Any]:
    """The members that scripts give an object. None among them stands for computed names."""
    return program.values.get((NAMES_OF, holder), ())


def has_own(program: Program, holder: AbstractValue, name: str | None) -> bool:
    return name in own_names(program, holder) or (type(holder) is BuiltinObject and name in holder.own_rows)


def member_names(program: Program, values: Values) -> dict[str, Row | None]:
    """The members of any of some values. A script's own have no row."""
    rows, scripted = builtin_and_scripted(program, values)
    return {**rows, **dict.fromkeys(scripted)}


def builtin_and_scripted(program: Program, values: Values) -> tuple[dict[str, Row], Collection[str]]:
    """The built-in members of any of some values, and those that scripts give them."""
    rows: dict[str, Row] = {}
    scripted: dict[Any, object] = {}
    known = [holder for holder in holders(program, values) if holder.kind != UNKNOWN_KIND]
    builtin = sorted(
        (each for each in known if isinstance(each, BuiltinObject)),
        key=lambda each: (len(each.chain), each.name),
    )
    for holder in builtin:
        rows.update(holder.own_rows)
    for each in known:
        scripted.update(program.values.get((NAMES_OF, each), {}))
    scripted.pop(None, None)
    return rows, scripted


def definitions(model: SemanticModel, receivers: Values, name: str) -> tuple[list[Place], list[Row]]:
    """Where scripts define a member of some values, and its built-in meanings. For unknown values, all."""
    found = [each for each in occurrences(model, name) if each.is_definition]
    rows = rows_named(name)
    if is_known(receivers):
        reached = set(holders(model.program, receivers, name))
        found = [each for each in found if not reached.isdisjoint(each.receivers())]
        owners = (
            holder for holder in reached if isinstance(holder, BuiltinObject) and name in holder.own_rows
        )
        rows = sorted((owner.own_rows[name] for owner in owners), key=lambda row: row.owner)
    # Those in an object's braces come first, since that is where a member is documented.
    ranked = {(type(each.member) is not Property, place) for each in found if (place := each.place)}
    return list(dict.fromkeys(place for _, place in sorted(ranked))), rows


def member_values(program: Program, receivers: Values, name: str) -> list[AbstractValue]:
    known = (receiver for receiver in receivers if receiver.kind != UNKNOWN_KIND)
    found = [value for receiver in known for value in lookup(program, receiver, name)]
    program.discard_effects()
    return list(dict.fromkeys(found + [value for value in receivers if value is UNKNOWN]))


def function_place(function: Function) -> Place:
    start = function.unit.statement.locate(function.start)
    return Place(function.unit.file.path, start, start + 1)


def describe(program: Program, values: Values, with_items: bool = True) -> str:
    """Such as "a string or a list of integers". It is empty if nothing is known."""
    known = [value for value in values if value.kind != UNKNOWN_KIND]
    nouns = _nouns(known)
    if lists := [value for value in known if type(value) is ListSite]:
        items = [item for site in lists for item in program.values.get(site, ())]
        plurals = {_plural(item) for item in items if item is not UNCERTAIN}
        has_items = with_items and is_known(items) and len(plurals) < MAX_DESCRIBED
        nouns.add(f"a list of {listed(sorted(plurals), 'and')}" if has_items else "a list")
    ordered = sorted(nouns, key=lambda noun: (noun == "null", noun))
    if len(ordered) > MAX_DESCRIBED:
        ordered[MAX_DESCRIBED - 1 :] = ["several other things"]
    return listed(ordered + (["something unknown"] if ordered and UNKNOWN in values else []))


def _nouns(values: Values) -> set[str]:
    sites = [value for value in values if isinstance(value, ObjectSite)]
    bases = {site.base_name for site in sites if not site.name[:1].isupper()} - {"", "Object"}
    nouns = {f"an object based on {listed(sorted(map(quoted, bases))[:MAX_DESCRIBED])}"} if bases else set()
    for value in values:
        if isinstance(value, BuiltinObject):
            nouns.add(f"the built-in `{value.name}`")
        elif isinstance(value, ObjectSite) and value.name[:1].isupper():
            nouns.update([] if value.name in bases else [f"the object {quoted(value.name)}"])
        elif not (
            isinstance(value, ListSite) or (isinstance(value, ObjectSite) and value.base_name in bases)
        ):
            nouns.add(value.type.noun)
    return nouns


def _plural(value: AbstractValue) -> str:
    noun = builtin_object("Object").noun if isinstance(value, BuiltinObject) else value.type.noun
    return noun.split(" ", 1)[-1] + ("es" if noun.endswith(("x", "ch")) else "s")
