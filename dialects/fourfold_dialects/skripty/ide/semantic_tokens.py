"""Semantic tokens: a pattern's literal parts stand out from its inputs."""

from collections.abc import Iterator

from fourfold_dialects.core.facts import Token, TokenClass, TokenModifier
from fourfold_dialects.skripty.semantics.model import SemanticModel
from fourfold_dialects.skripty.syntax.lexer import LITERAL
from fourfold_dialects.skripty.syntax.lines import MAX_LINE_LENGTH, Line, Sentence
from fourfold_dialects.skripty.syntax.matcher import ParseNode
from fourfold_dialects.skripty.syntax.vocabulary.patterns import STATEMENT, TITLE


def tokens(model: SemanticModel, start: int, end: int) -> list[Token]:
    found = (token for line in model.script.between(start, end) for token in _of_line(model, line))
    return [token for token in found if token.start <= end and start <= token.end]


def _of_line(model: SemanticModel, line: Line) -> Iterator[Token]:
    start, sentence = line.start, line.sentence
    if sentence:
        base = start + line.margin
        if sentence.tokens is None:
            sentence.tokens = _of_sentence(sentence)
        for first, last, kind, modifiers in sentence.tokens:
            if kind == "variable":
                name = sentence.code[first + 1 : last - 1]
                if modifiers and model.script.variables.first_set(name) == base + first:
                    modifiers = ("declaration",)
                elif name in model.external_names:
                    modifiers = (*modifiers, "defaultLibrary")
            yield Token(base + first, base + last, kind, modifiers)
    if line.comment < line.content:
        yield Token(start + line.comment, start + line.content, "comment")


def _of_sentence(sentence: Sentence) -> list[Token]:
    code, whole = sentence.code, sentence.tree
    found = [token for node in (whole.walk() if whole else ()) for token in _of_node(code, node)]
    unread = LITERAL.finditer(code, whole.end if whole else 0, MAX_LINE_LENGTH)
    found += (Token(*match.span(), "string") for match in unread if match[0][0] == '"')
    for start, name, role in sentence.mentions:
        modifiers: tuple[TokenModifier, ...] = ("modification",) if role == "sets" else ()
        found.append(Token(start, start + len(name) + 2, "variable", modifiers))
    if sentence.is_title:
        found.append(Token(sentence.length - 1, sentence.length, "operator"))
    return sorted(found)


def _of_node(code: str, node: ParseNode) -> Iterator[Token]:
    pattern = node.pattern
    if node.unread:
        quoted = LITERAL.finditer(code, node.start, node.end)
        yield from (Token(*match.span(), "string") for match in quoted if match[0][0] == '"')
        return
    if pattern is None:
        if not node.is_variable(code):
            is_number = code[node.start : node.end].lstrip("+-.")[:1].isdigit()
            yield Token(node.start, node.end, "number" if is_number else "string")
        return
    kind: TokenClass = "function" if pattern.texts[0] else "operator"
    kind = "keyword" if node.type in (STATEMENT, TITLE) else kind
    yield from (Token(start, end, kind) for start, end in node.word_spans())
