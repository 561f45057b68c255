"""Hover and definition: how a line is grouped, and which pattern or variable stands at a place."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from fourfold_dialects.core.diagnostics import Place, excerpt
from fourfold_dialects.core.prose import (
    Bullets,
    Code,
    Explanation,
    Inline,
    Link,
    Listing,
    Paragraph,
    Passage,
    paragraph,
)
from fourfold_dialects.skripty.semantics.variables import braced
from fourfold_dialects.skripty.syntax.lines import Line, Mention
from fourfold_dialects.skripty.syntax.matcher import Reading
from fourfold_dialects.skripty.syntax.vocabulary.patterns import ANY, STATEMENT, TITLE, LiteralKind, Pattern

if TYPE_CHECKING:
    from fourfold_dialects.skripty.document import SkriptyDocument

_MOST_LINKS = 8


def _at(line: Line, offset: int) -> tuple[Mention | None, list[Reading]]:
    """The variable at an offset, and the readings around it, outermost first."""
    sentence, position = line.sentence, offset - line.code_start
    if sentence is None:
        return None, []
    mentions = (one for one in sentence.mentions if one.start <= position < one.start + len(one.name) + 2)
    whole = sentence.reading
    chain = whole.around(position) if whole and 0 <= position <= whole.end else []
    if chain and position < chain[0].end:
        chain = [reading for reading in chain if position < reading.end]
    return next(mentions, None), chain


def _literal_kind(document: "SkriptyDocument", reading: Reading) -> LiteralKind | None:
    kinds = document.script.vocabulary.literals if reading.pattern is None else ()
    return next((kind for kind in kinds if kind.type == reading.type), None)


def definitions(document: "SkriptyDocument", offset: int) -> list[Place]:
    mention, chain = _at(document.script.line_at(offset), offset)
    if mention:
        return [document.name_place(at, mention.name) for at in document.script.variables.sets(mention.name)]
    if not chain:
        return []
    defined = chain[-1].pattern.expression if chain[-1].pattern else _literal_kind(document, chain[-1])
    place = defined.locate() if defined else None
    return [place] if place else []


def explain(document: "SkriptyDocument", offset: int) -> Explanation | None:
    line = document.script.line_at(offset)
    mention, chain = _at(line, offset)
    if line.sentence is None or not (mention or chain):
        return None
    code, base = line.sentence.code, line.code_start
    passages: list[Passage] = []
    if mention:
        start, end = mention.start, mention.start + len(mention.name) + 2
        passages += _variable(document, mention.name)
    else:
        start, end = chain[-1].start, chain[-1].end
        if kind := _literal_kind(document, chain[-1]):
            passages.append(paragraph("A literal of type ", Code(kind.type), f". {kind.doc}".rstrip()))
    if chain:
        passages.append(Listing(grouped(code, chain[0]), "skripty"))
    for reading in reversed(chain):
        if reading.pattern:
            passages += _pattern(code, reading, reading.pattern)
            break
    return Explanation(base + start, base + end, tuple(passages))


def grouped(code: str, whole: Reading) -> str:
    """The code, with parentheses around each input that is itself a pattern."""
    nested = [reading for reading in whole.walk() if reading.pattern and reading is not whole]
    marks = sorted([(one.end, 0, ")") for one in nested] + [(one.start, 1, "(") for one in nested])
    pieces, position = [], 0
    for at, _, mark in marks:
        pieces += [code[position:at], mark]
        position = at
    return "".join(pieces) + code[position : whole.end]


def _variable(document: "SkriptyDocument", name: str) -> Iterator[Passage]:
    sets = document.script.variables.sets(name)
    parts: list[Inline] = [Code(braced(name))]
    for index, offset in enumerate(sets[:_MOST_LINKS]):
        parts += [", " if index else " is set at ", Link(document.name_place(offset, name))]
    if len(sets) > _MOST_LINKS:
        parts.append(f" and {len(sets) - _MOST_LINKS:,} more")
    if not sets:
        parts.append(
            " is set by the host" if name in document.supplied else " is set by no line of this script"
        )
    yield paragraph(*parts, ".")
    if sets and (doc := _comment_for(document, sets[0])):
        yield paragraph(doc)


def _comment_for(document: "SkriptyDocument", offset: int) -> str:
    """The comment on the line at an offset, or else the comment lines just above it."""
    script = document.script
    first = last = script.index_at(offset)
    if script.lines[last].comment == script.lines[last].content:
        while first and not (above := script.lines[first - 1]).sentence and above.comment < above.content:
            first -= 1
    lines = script.lines[first : last + 1]
    comments = (document.text.value[line.start + line.comment : line.start + line.content] for line in lines)
    kept = (
        text.lstrip("#").strip() for text in comments if not text.startswith("#!") and "fourfold:" not in text
    )
    return " ".join(kept).strip()


def _pattern(code: str, reading: Reading, pattern: Pattern) -> Iterator[Passage]:
    expression = pattern.expression
    role = {STATEMENT: ", so it is a statement.", TITLE: ", so it is a block's title."}
    returns: Inline = (
        "a type that its source does not tell" if expression.returns == ANY else Code(reading.type)
    )
    yield paragraph(Code(pattern.written.text), " returns ", returns, role.get(reading.type, "."))
    items: list[tuple[Inline, ...]] = []
    for declared, one in zip(pattern.inputs, reading.inputs, strict=True):
        types = Code("/".join(declared.types) + "?" * declared.optional)
        given = Code(excerpt(code[one.start : one.end], 60))
        items.append(
            (Code(f"{{{declared.number}}}"), " takes ", types, ": here ", given, ", of type ", Code(one.type))
        )
    if items:
        yield Bullets(tuple(items))
    yield from (Paragraph((text,)) for text in expression.doc.split("\n\n") if text)
    if place := expression.locate():
        yield paragraph("Defined in ", Link(place, expression.source), ".")
    elif not expression.source:
        yield paragraph("Part of Simpleskript.")
