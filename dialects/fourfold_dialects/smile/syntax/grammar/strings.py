"""Strings in double quotes, with their escapes and the expressions between their braces."""

import re

from fourfold_dialects.core.facts import Region
from fourfold_dialects.smile.syntax.characters import unescape
from fourfold_dialects.smile.syntax.grammar.state import Reader
from fourfold_dialects.smile.syntax.lexer import Lexer
from fourfold_dialects.smile.syntax.parse_trace import Step
from fourfold_dialects.smile.syntax.sexpr import MISSING, Form, Node, Text, list_method
from fourfold_dialects.smile.syntax.tokens import END, STRING, Token

_SPECIAL = r"\{\{|\}\}|\{[^{}]*+\}|[{}\\]|\r\n|\n\r"


def interpolated(reader: Reader) -> Node:
    token, source = reader.token, reader.source
    quotes = len(token.text) - len(token.text.lstrip('"'))
    position, stop = token.start + quotes, token.end - quotes
    pieces: list[Node] = []
    literal, shown = [], token.start
    while position < stop and (match := re.compile(_SPECIAL).search(source, position, stop)):
        found = match[0]
        literal.append(source[position : match.start()])
        position = match.end()
        if found in ("{{", "}}"):
            literal.append(found[0])
        elif found in ("\r\n", "\n\r"):
            literal.append(found[0] * 2)  # as Smile does
        elif found == "\\" and source[position] in "{}":
            literal.append(source[position])
            position += 1
        elif found == "\\":
            character, position = unescape(source, position, stop)
            literal.append(character or "")
            if character is None:
                _fault(reader, match.start(), "Smile knows no such escape. For a backslash, write `\\\\`.")
        elif len(found) == 1:
            fault = "closes nothing" if found == "}" else "has no `}` before the next `{` or the string's end"
            _fault(reader, match.start(), f"This `{found}` {fault}. For a plain brace, write `{found * 2}`.")
        else:
            if text := "".join(literal):
                pieces.append(Text(text, shown, match.start()))
            _note_text(reader, shown, match.start() + 1)
            pieces.append(_embedded(reader, match.start() + 1, position - 1))
            literal, shown = [], position - 1
    text = "".join(literal) + source[position:stop]
    if reader.record is not None:
        reader.record.regions.append(Region(token.start, token.end, "text"))
    reader.token = Token(
        STRING, source[shown : token.end], shown, token.end, token.first and not pieces, token.indent
    )
    reader.advance()
    if not pieces:
        return Text(text, token.start, token.end)
    if text:
        pieces.append(Text(text, shown, token.end))
    start, end = token.start, token.end
    parts = Form([list_method("of", start, end), *pieces], start, end)
    return Form([Form(["$dot", parts, "join"], start, end)], start, end)


def _fault(reader: Reader, position: int, message: str) -> None:
    reader.error(Token(STRING, "", position, position + 1, False, 0), message, "invalid-token")


def _note_text(reader: Reader, start: int, end: int) -> None:
    if reader.record is not None:
        whole = reader.token
        part = Token(
            STRING, reader.source[start:end], start, end, whole.first and start == whole.start, whole.indent
        )
        reader.record.steps.append(Step(part, reader.visible.scope, reader.grammar))


def _embedded(reader: Reader, start: int, stop: int) -> Node:
    outer = reader.lexer, reader.next, reader.token, reader.ahead
    count = len(reader.problems)
    reader.lexer = Lexer(reader.source, stop, reader.lexer.remarks)
    reader.resume(start, reader.token.indent)
    node = reader.inner_statement(0)
    if reader.token.kind != END:
        reader.expected("the `}` that ends the expression")
        node = MISSING
        while reader.token.kind != END:
            reader.advance()
    # The brackets in a string pair up with none outside it.
    reader.problems[count:] = [problem._replace(bracket="") for problem in reader.problems[count:]]
    reader.lexer, reader.next, reader.token, reader.ahead = outer
    return node
