"""Hover and definition: how a line is grouped, and which pattern or variable stands at a place."""

from collections.abc import Iterator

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
from fourfold_dialects.skripty.checks.unread import unread_explanation
from fourfold_dialects.skripty.semantics.model import SemanticModel
from fourfold_dialects.skripty.semantics.variables import braced
from fourfold_dialects.skripty.syntax.lines import Line, Mention
from fourfold_dialects.skripty.syntax.matcher import ParseNode
from fourfold_dialects.skripty.syntax.vocabulary.patterns import ANY, STATEMENT, TITLE, LiteralKind, Pattern

_MAX_LINKS = 8


def _at(line: Line, offset: int) -> tuple[Mention | None, list[ParseNode]]:
    """The variable at an offset, and the nodes around it, outermost first."""
    sentence, position = line.sentence, offset - line.code_start
    if sentence is None:
        return None, []
    mentions = (one for one in sentence.mentions if one.start <= position < one.start + len(one.name) + 2)
    whole = sentence.tree
    chain = whole.around(position) if whole and 0 <= position <= whole.end else []
    if chain and position < chain[0].end:
        chain = [node for node in chain if position < node.end]
    return next(mentions, None), chain


def _literal_kind(line: Line, node: ParseNode) -> LiteralKind | None:
    if line.sentence is None or node.pattern:
        return None
    if isinstance(node.unread, LiteralKind):
        return node.unread
    code, wanted = line.sentence.code, (node.type, node.end)
    kinds = line.sentence.vocabulary.literals
    return next((kind for kind in kinds if wanted in kind.match(code, node.start, lambda _: None)), None)


def definitions(model: SemanticModel, offset: int) -> list[Place]:
    line = model.script.line_at(offset)
    mention, chain = _at(line, offset)
    if mention:
        return [model.name_place(at, mention.name) for at in model.script.variables.sets(mention.name)]
    if not chain:
        return []
    pattern = chain[-1].pattern or chain[-1].unread
    defined = pattern.expression if isinstance(pattern, Pattern) else _literal_kind(line, chain[-1])
    place = defined.locate() if defined else None
    return [place] if place else []


def explain(model: SemanticModel, offset: int) -> Explanation | None:
    line = model.script.line_at(offset)
    mention, chain = _at(line, offset)
    if line.sentence is None or not (mention or chain):
        return None
    code, base = line.sentence.code, line.code_start
    passages: list[Passage] = []
    if mention:
        start, end = mention.start, mention.start + len(mention.name) + 2
        passages += _variable(model, mention.name)
    else:
        start, end = chain[-1].start, chain[-1].end
        if unread := chain[-1].unread:
            passages.append(paragraph(f"This is not checked. {unread_explanation(unread)}"))
        elif kind := _literal_kind(line, chain[-1]):
            passages.append(paragraph("A literal of type ", Code(chain[-1].type), f". {kind.doc}".rstrip()))
    if chain:
        passages.append(Listing(grouped(code, chain[0]), "skripty"))
    for node in reversed(chain):
        if node.pattern:
            passages += _pattern(code, node, node.pattern)
            break
    return Explanation(base + start, base + end, tuple(passages))


def grouped(code: str, whole: ParseNode) -> str:
    """The code, with parentheses around each input that is itself a pattern."""
    nested = [node for node in whole.walk() if node.pattern and node is not whole]
    marks = sorted([(one.end, 0, ")") for one in nested] + [(one.start, 1, "(") for one in nested])
    pieces, position = [], 0
    for at, _, mark in marks:
        pieces += [code[position:at], mark]
        position = at
    return "".join(pieces) + code[position : whole.end]


def _variable(model: SemanticModel, name: str) -> Iterator[Passage]:
    sets = model.script.variables.sets(name)
    parts: list[Inline] = [Code(braced(name))]
    for index, offset in enumerate(sets[:_MAX_LINKS]):
        parts += [", " if index else " is set at ", Link(model.name_place(offset, name))]
    if len(sets) > _MAX_LINKS:
        parts.append(f" and {len(sets) - _MAX_LINKS:,} more")
    if not sets:
        parts.append(
            " is set by the host" if name in model.external_names else " is set by no line of this script"
        )
    yield paragraph(*parts, ".")
    if sets and (doc := _comment_for(model, sets[0])):
        yield paragraph(doc)


def _comment_for(model: SemanticModel, offset: int) -> str:
    """The comment on the line at an offset, or else the comment lines just above it."""
    script = model.script
    first = last = script.index_at(offset)
    if script.lines[last].comment == script.lines[last].content:
        while first and not (above := script.lines[first - 1]).sentence and above.comment < above.content:
            first -= 1
    lines = script.lines[first : last + 1]
    comments = (model.text.value[line.start + line.comment : line.start + line.content] for line in lines)
    kept = (
        text.lstrip("#").strip() for text in comments if not text.startswith("#!") and "fourfold:" not in text
    )
    return " ".join(kept).strip()


def _pattern(code: str, node: ParseNode, pattern: Pattern) -> Iterator[Passage]:
    expression = pattern.expression
    role = {STATEMENT: ", so it is a statement.", TITLE: ", so it is a block's title."}
    returns: Inline = "a type that its source does not tell" if expression.returns == ANY else Code(node.type)
    yield paragraph(Code(pattern.written.text), " returns ", returns, role.get(node.type, "."))
    items: list[tuple[Inline, ...]] = []
    for declared, one in zip(pattern.inputs, node.inputs, strict=True):
        types = Code("/".join(declared.types) + ("?" if declared.optional else ""))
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
