"""Where members are named, and which of those places mean the same member."""

from collections.abc import Callable, Iterable
from typing import TypeAlias

from fourfold_dialects.core.diagnostics import Place
from fourfold_dialects.core.facts import Name
from fourfold_dialects.core.hosted import HostName
from fourfold_dialects.cwal.semantics.builtin_table import Row
from fourfold_dialects.cwal.semantics.display import doc_comment
from fourfold_dialects.cwal.semantics.flow.member_index import Occurrence, key_of
from fourfold_dialects.cwal.semantics.flow.suspicions import Held
from fourfold_dialects.cwal.semantics.frames import place_of
from fourfold_dialects.cwal.semantics.model import SemanticModel
from fourfold_dialects.cwal.semantics.values import NULLISH, UNKNOWN, AbstractValue
from fourfold_dialects.cwal.syntax.ir import (
    REMOVED,
    UPDATED,
    WRITTEN,
    Declare,
    Function,
    Located,
    Member,
    Object,
    Property,
    Use,
    Value,
)

# How a dialect shows a builtin, such as `array.push(values...)`.
RowLabel: TypeAlias = Callable[[Row], str]


def occurrences(model: SemanticModel, start: int, end: int) -> list[Occurrence]:
    """The members and keys that touch a span, in order."""
    exported, found = model.program.flow.exported, []
    for node in model.nodes(start, end):
        occurrence = exported.get(node) if type(node) is Declare else node
        if isinstance(occurrence, Member | Property) and key_of(occurrence):
            span = occurrence.unit.span(occurrence.start, occurrence.end)
            if start <= span.end and span.start <= end and is_written(model, occurrence):
                found.append(occurrence)
    return sorted(found, key=place_of)


def is_written(model: SemanticModel, occurrence: Occurrence) -> bool:
    """Whether it stands in the code as a member, and is not merely a word of a string or an argument."""
    if occurrence.end <= occurrence.start or model.is_text(occurrence.scope):
        return False
    return isinstance(occurrence, Property) or model.values.is_member(occurrence)


def member_at(model: SemanticModel, offset: int) -> Occurrence | None:
    return next(reversed(occurrences(model, offset, offset)), None)


def receivers_of(model: SemanticModel, occurrence: Occurrence) -> Held:
    if isinstance(occurrence, Property):
        return frozenset({occurrence.owner})
    return model.values.receivers(occurrence)


def name_of(occurrence: Occurrence) -> Name:
    name, place = occurrence.name or "", place_of(occurrence)
    if isinstance(occurrence, Member):
        return Name(name, place, "write" if occurrence.usage in (WRITTEN, UPDATED, REMOVED) else "read")
    value = occurrence.value
    if type(value) is Use and value.start == occurrence.start and value.before:
        # A shorthand such as `{x}` is spelt out with the new key, and keeps its variable.
        before, _, separator = value.before.partition(name)
        return Name(name, place, "declaration", before, separator + name + value.after)
    return Name(name, place, "declaration")


def members(model: SemanticModel, start: int, end: int) -> list[Name]:
    return [name_of(occurrence) for occurrence in occurrences(model, start, end)]


def occurrence_of(model: SemanticModel, name: Name) -> Occurrence | None:
    found = occurrences(model, name.place.start, name.place.end)
    return next((each for each in found if place_of(each) == name.place), None)


def same_member(model: SemanticModel, occurrence: Occurrence) -> list[Occurrence]:
    """Those that no known value has count as one member, since nothing tells them apart."""
    values = model.values
    if values.holders(occurrence) - {UNKNOWN}:
        tied = values.same_member(occurrence)
    else:
        tied = [each for each in values.occurrences(occurrence.name) if not values.holders(each) - {UNKNOWN}]
    return sorted((each for each in tied if is_written(model, each)), key=place_of)


def member_references(model: SemanticModel, name: Name) -> list[Name]:
    occurrence = occurrence_of(model, name)
    return list(dict.fromkeys(map(name_of, same_member(model, occurrence)))) if occurrence else [name]


def functions_among(held: Iterable[AbstractValue | Row]) -> list[Function]:
    return sorted((each for each in held if type(each) is Function and not each.quoted), key=place_of)


def is_open(receivers: Held) -> bool:
    """Whether a receiver may be a value that we know nothing of."""
    return UNKNOWN in receivers or receivers <= NULLISH


def definitions_of(model: SemanticModel, occurrence: Occurrence) -> list[Occurrence]:
    """Where a member is set, the nearest along the prototypes first. For an unknown receiver, anywhere."""
    name, receivers = occurrence.name or "", receivers_of(model, occurrence)
    if isinstance(occurrence, Property):
        return [occurrence]
    if info := model.values.member(receivers, name):
        # What a receiver sets for itself hides what it inherits.
        hidden = {value for receiver in receivers for value in _overridden(model, receiver, name)}
        own = [each for each in info.definitions if not receivers_of(model, each) <= hidden - receivers]
        return own or info.definitions
    candidates = model.program.flow.members.definitions.get(name, ()) if is_open(receivers) else ()
    return sorted((each for each in candidates if is_written(model, each)), key=place_of)


def _overridden(model: SemanticModel, receiver: AbstractValue, name: str) -> list[AbstractValue]:
    chain = model.values.chain([receiver])
    literal = next((each for each in chain if type(each) is Object and name in each.properties), None)
    return model.values.chain([literal])[1:] if literal else []


def host_members(model: SemanticModel, occurrence: Occurrence) -> list[HostName]:
    """The members of that name that the host installs on something that is called as the receiver is."""
    if isinstance(occurrence, Property):
        return []
    owner = getattr(occurrence.base, "name", None)
    installed = model.external.members.get(occurrence.name or "", ())
    return [each for each in installed if (each.owner or "").rpartition(".")[2] in (owner, "")]


def definitions(model: SemanticModel, offset: int) -> list[Place]:
    occurrence = member_at(model, offset)
    if occurrence is None:
        return []
    installed = [member.place for member in host_members(model, occurrence)]
    if installed and is_open(receivers_of(model, occurrence)):
        return installed
    return [place_of(each) for each in definitions_of(model, occurrence)] or installed


def definition_doc(definition: Occurrence) -> str:
    """The comment above `key: value`, or above the statement `object.key = value`."""
    first: Value | Property | None = definition
    while type(first) is Member and isinstance(first.base, Use | Member):
        first = first.base
    return doc_comment(definition, first.start) if isinstance(first, Located) else ""
