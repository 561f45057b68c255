"""Strings in double quotes, with their escapes and the expressions between their braces."""

import re

from fourfold_dialects.core.diagnostics import Edit, Fix
from fourfold_dialects.core.facts import Region
from fourfold_dialects.core.rules import INVALID_TOKEN
from fourfold_dialects.smile.syntax.characters import unescape
from fourfold_dialects.smile.syntax.grammar.state import PLAIN, ParserState
from fourfold_dialects.smile.syntax.lexer import Lexer
from fourfold_dialects.smile.syntax.parse_trace import Step
from fourfold_dialects.smile.syntax.sexpr import MISSING, Form, Node, Text, list_method
from fourfold_dialects.smile.syntax.tokens import END, STRING, Token

_SPECIAL = r"\{\{|\}\}|\{[^{}]*+\}|[{}\\]|\r\n|\n\r"
# The rest of a `{...}` that holds strings of its own, and then the rest of the string around it.
_QUOTE_INSIDE = r"""(?:[^"{}\r\n]*+"[^"\r\n]*+")++[^"{}\r\n]*+\}(?:[^"{\r\n]|\{[^{}\r\n]*+\})*+\""""


def interpolated(p: ParserState) -> Node:
    token, source = p.token, p.source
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
                _report(p, match.start(), "Smile knows no such escape. For a backslash, write `\\\\`.")
        elif (
            found == "{"
            and quotes == 1
            and (whole := re.compile(_QUOTE_INSIDE).match(source, position, p.lexer.stop))
        ):
            _report_quote(p, token, whole)
            break
        elif len(found) == 1:
            error = "closes nothing" if found == "}" else "has no `}` before the next `{` or the string's end"
            _report(p, match.start(), f"This `{found}` {error}. For a plain brace, write `{found * 2}`.")
        else:
            if text := "".join(literal):
                pieces.append(Text(text, shown, match.start()))
            _note_text(p, shown, match.start() + 1)
            pieces.append(_embedded(p, match.start() + 1, position - 1))
            literal, shown = [], position - 1
    text = "".join(literal) + source[position:stop]
    if p.trace is not None:
        p.trace.regions.append(Region(token.start, token.end, "text"))
    p.token = Token.make(
        STRING, source[shown : token.end], shown, token.end, token.first and not pieces, token.indent
    )
    p.advance()
    if not pieces:
        return Text(text, token.start, token.end)
    if text:
        pieces.append(Text(text, shown, token.end))
    start, end = token.start, token.end
    parts = Form([list_method("of", start, end), *pieces], start, end)
    return Form([Form(["$dot", parts, "join"], start, end)], start, end)


def _report(p: ParserState, position: int, message: str) -> None:
    p.error(Token.make(STRING, "", position, position + 1), message, INVALID_TOKEN)


def _report_quote(p: ParserState, string: Token, whole: re.Match[str]) -> None:
    """In `"{f "a"}"`, the second quote ends the string. `whole` ends where it was meant to."""
    quote, end = string.end - 1, whole.end()
    fix = Fix("Use triple quotes", (Edit(string.start, string.start, '""'), Edit(end, end, '""')))
    advice = "Put the whole string between `\"\"\"`, or write the inner one as `''text''`."
    message = f"This quote ends the string, in the middle of its `{{...}}`. {advice}"
    p.error(Token.make(STRING, "", quote, quote + 1), message, INVALID_TOKEN, fix)


def _note_text(p: ParserState, start: int, end: int) -> None:
    if p.trace is not None:
        whole = p.token
        part = Token.make(
            STRING, p.source[start:end], start, end, whole.first and start == whole.start, whole.indent
        )
        p.trace.steps.append(Step(part, p.visible.scope, p.grammar))


def _embedded(p: ParserState, start: int, stop: int) -> Node:
    outer = p.lexer, p.tokens, p.token, p.ahead
    count = len(p.diagnostics)
    p.lexer = Lexer(p.source, stop, p.lexer.remarks)
    p.resume(start, p.token.indent)
    if (escaped := p.source.find('\\"', start, stop)) >= 0 and '"' not in p.source[start:escaped]:
        advice = "Put the whole string between `\"\"\"` and drop the backslashes, or write `''text''`."
        _report(p, escaped, f"Between a string's braces, a backslash does not escape a quote. {advice}")
    node = p.inner_statement(PLAIN)
    if p.token.kind != END:
        p.expected("the `}` that ends the expression")
        node = MISSING
        while p.token.kind != END:
            p.advance()
    # The brackets in a string pair up with none outside it.
    p.diagnostics[count:] = [pending._replace(bracket="") for pending in p.diagnostics[count:]]
    p.lexer, p.tokens, p.token, p.ahead = outer
    return node
