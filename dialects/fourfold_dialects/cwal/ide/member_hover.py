"""The hover of a member, and the line that says what something holds."""

from heapq import nsmallest

from fourfold_dialects.core.diagnostics import listed, quoted
from fourfold_dialects.core.prose import (
    Bullets,
    Code,
    Explanation,
    Inline,
    Link,
    Listing,
    Marked,
    Passage,
    paragraph,
)
from fourfold_dialects.cwal.ide.members import (
    RowLabel,
    definition_doc,
    definitions_of,
    functions_among,
    host_members,
    is_open,
    member_at,
    receivers_of,
)
from fourfold_dialects.cwal.semantics.display import parameter_texts
from fourfold_dialects.cwal.semantics.flow.member_index import Occurrence
from fourfold_dialects.cwal.semantics.flow.suspicions import Held
from fourfold_dialects.cwal.semantics.frames import place_of
from fourfold_dialects.cwal.semantics.model import SemanticModel
from fourfold_dialects.cwal.semantics.values import PROTOTYPE, UNKNOWN
from fourfold_dialects.cwal.syntax.ir import Object

_MAX_PLACES = 4
_MAX_KEYS = 6


def holds(model: SemanticModel, held: Held) -> list[Passage]:
    described = model.values.describe(held)
    return [paragraph(Marked(f"Holds {described}{_keys(held)}."))] if described else []


def _keys(held: Held) -> str:
    """Plain objects have no name that tells them apart, so their first keys are listed."""
    literals = [value for value in held if type(value) is Object and value.kind in ("object", "enum")]
    if len(literals) != len(held):
        return ""
    keys = nsmallest(_MAX_KEYS + 1, {key for literal in literals for key in literal.properties} - {PROTOTYPE})
    shown = [*map(quoted, keys[:_MAX_KEYS]), *(["more"] if len(keys) > _MAX_KEYS else [])]
    return f" with {listed(shown, 'and')}" if shown else ""


def explain_member(model: SemanticModel, offset: int, label: RowLabel) -> Explanation | None:
    occurrence = member_at(model, offset)
    if occurrence is None:
        return None
    start, end = occurrence.unit.span(occurrence.start, occurrence.end)
    return Explanation(start, end, tuple(_passages(model, occurrence, label)))


def _passages(model: SemanticModel, occurrence: Occurrence, label: RowLabel) -> list[Passage]:
    values, name, receivers = model.values, occurrence.name or "", receivers_of(model, occurrence)
    if name == PROTOTYPE:
        meaning = paragraph("The value that this one inherits its members from.")
        return [meaning, *holds(model, values.read(receivers, name))]
    info = values.member(receivers, name)
    if info is None:
        if installed := host_members(model, occurrence):
            place, doc = installed[0].place, installed[0].doc
            line = paragraph(Code(name), " is a member that the host program installs at ", Link(place), ".")
            return [line, paragraph(doc)] if doc else [line]
        return _undefined(model, occurrence, label)
    passages: list[Passage] = []
    if info.definitions:
        passages += _defined(model, occurrence, values.read(receivers, name))
    for row in info.rows:
        passages += [Listing(label(row), model.language), paragraph(Marked(row.doc))]
    return passages or [paragraph("property ", Code(name)), *holds(model, values.read(receivers, name))]


def _defined(model: SemanticModel, occurrence: Occurrence, held: Held) -> list[Passage]:
    definitions, methods, name = (
        definitions_of(model, occurrence),
        functions_among(held),
        occurrence.name or "",
    )
    places: list[Inline] = [
        part for each in definitions[:_MAX_PLACES] for part in (", ", Link(place_of(each)))
    ]
    if len(definitions) > _MAX_PLACES:
        places.append(f" and {len(definitions) - _MAX_PLACES} more")
    is_method = bool(methods) and all(value.kind == "function" for value in held)
    if is_method:
        own = next((each for each in methods if each.named_by in definitions), methods[0])
        kind, name = "method ", f"{name}({', '.join(parameter_texts(own))})"
    else:
        kind = (
            "enum entry "
            if all(each.kind == "enum" for each in receivers_of(model, occurrence))
            else "property "
        )
    passages: list[Passage] = [paragraph(kind, Code(name), " at ", *places[1:])]
    if doc := next(filter(None, map(definition_doc, definitions[:_MAX_PLACES])), ""):
        passages.append(paragraph(doc))
    return passages if is_method else passages + holds(model, held)


def _undefined(model: SemanticModel, occurrence: Occurrence, label: RowLabel) -> list[Passage]:
    """No value that we know of has the member."""
    name, receivers = occurrence.name or "", receivers_of(model, occurrence)
    if not is_open(receivers):
        if UNKNOWN in model.values.holders(occurrence):
            line = paragraph(
                Code(name), " may be set under a computed key, or by code that Fourfold cannot see."
            )
            return [line, *holds(model, model.values.read(receivers, name))]
        described = model.values.describe(receivers, with_items=False)
        return [paragraph(Marked(f"The value is {described}, which has no member {quoted(name)}."))]
    items: list[tuple[Inline, ...]] = [
        (Code(each.label), " at ", Link(place_of(each)))
        for each in definitions_of(model, occurrence)[:_MAX_PLACES]
    ]
    items += [(Code(label(row)), ": ", Marked(row.doc)) for row in model.builtins.rows_named(name)]
    line = paragraph(Code(name), " is a member of a value that is not known.", " It may be:" if items else "")
    return [line, Bullets(tuple(items))] if items else [line]
