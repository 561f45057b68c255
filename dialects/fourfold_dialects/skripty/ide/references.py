"""Where a pattern is used: asked from a script, or from the place where the host defines it."""

from collections.abc import Iterator

from fourfold_dialects.core.diagnostics import Place
from fourfold_dialects.core.facts import Name
from fourfold_dialects.skripty.semantics.model import SemanticModel
from fourfold_dialects.skripty.syntax.lines import Line
from fourfold_dialects.skripty.syntax.matcher import ParseNode
from fourfold_dialects.skripty.syntax.vocabulary.patterns import Pattern


def _uses(model: SemanticModel, lines: list[Line]) -> Iterator[tuple[Pattern, list[Place]]]:
    """Each use of a pattern, with the places of its words."""
    for line in lines:
        for node in line.sentence.tree.walk() if line.sentence and line.sentence.tree else ():
            if node.pattern:
                yield node.pattern, _words(model.path, line.code_start, node)


def _words(path: str, base: int, node: ParseNode) -> list[Place]:
    spans = node.word_spans() or [(node.start, node.end)]
    return [Place(path, base + start, base + end) for start, end in spans]


def members(model: SemanticModel, start: int, end: int) -> list[Name]:
    found = (
        Name(pattern.written.text, place, "read")
        for pattern, places in _uses(model, model.script.between(start, end))
        for place in places
        if place.start <= end and start <= place.end
    )
    return sorted(found, key=lambda name: name.place)


def member_references(model: SemanticModel, member: Name) -> list[Name]:
    """One for each use, at its first words, and the definition."""
    around = model.script.between(member.place.start, member.place.start)
    asked = next((pattern for pattern, places in _uses(model, around) if member.place in places), None)
    if asked is None:
        return [member]
    definition = asked.written.locate()
    found = [Name(member.text, definition, "declaration")] if definition else []
    for other in model.project_models.values():
        patterns = other.script.scopes.patterns
        same = {
            one for one in patterns if one.written.text == member.text and one.written.locate() == definition
        }
        found += (
            Name(member.text, member.place if member.place in places else places[0], "read")
            for pattern, places in _uses(other, other.script.lines if same else [])
            if pattern in same
        )
    return found


def host_uses(model: SemanticModel, path: str, offset: int) -> list[tuple[Place, Place]]:
    def is_under_cursor(place: Place | None) -> bool:
        # The place of a string leaves out its quotes.
        return place is not None and place.path == path and place.start - 1 <= offset <= place.end + 1

    patterns = model.script.scopes.patterns
    asked = {one for one in patterns if is_under_cursor(one.written.locate())}
    asked = asked or {one for one in patterns if any(map(is_under_cursor, one.expression.anchors))}
    return [
        (places[0], definition)
        for pattern, places in _uses(model, model.script.lines if asked else [])
        if pattern in asked and (definition := pattern.written.locate())
    ]
