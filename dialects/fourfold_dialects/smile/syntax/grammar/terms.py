"""Terms: calls, parentheses, functions, objects and literals."""

from fourfold_dialects.core.diagnostics import Span, quoted
from fourfold_dialects.smile.syntax.grammar.macros.loanwords import loanword
from fourfold_dialects.smile.syntax.grammar.quasiquote import parenthesised, quotation, raw_term
from fourfold_dialects.smile.syntax.grammar.special_forms import SPECIAL_FORMS
from fourfold_dialects.smile.syntax.grammar.state import MEMBER, PLAIN, Mode, ParserState
from fourfold_dialects.smile.syntax.grammar.strings import interpolated
from fourfold_dialects.smile.syntax.grammar.undeclared_names import suspect_callee
from fourfold_dialects.smile.syntax.parse_trace import Call, Definition
from fourfold_dialects.smile.syntax.regex_parser import split_literal
from fourfold_dialects.smile.syntax.rule_table import OR
from fourfold_dialects.smile.syntax.rules import NOT_IMPLEMENTED
from fourfold_dialects.smile.syntax.scopes import HEADER, PARAMETER, STATEMENT_KEYWORDS
from fourfold_dialects.smile.syntax.sexpr import MISSING, Form, Node, Text
from fourfold_dialects.smile.syntax.tokens import (
    BAD,
    CONSTANTS,
    ENDINGS,
    LOANWORD,
    NAMES,
    REGEX,
    STRING,
    Token,
)

_AFTER_PARAMETER = frozenset((":", "=", "..."))
_NEEDLESS = {
    ";": "Smile does not end statements with `;`.",
    ",": "A `,` cannot stand here: lists and members are separated by spaces alone.",
}


def term(p: ParserState, mode: Mode) -> Node:
    """Any term but a name."""
    token = p.token
    kind = token.kind
    if kind == "[":
        return _call(p)
    if kind == "(":
        return parenthesised(p)
    if kind == "|":
        return function(p, mode)
    if kind in CONSTANTS:
        return p.advance()
    if kind == STRING:
        return interpolated(p)
    if kind == "`":
        p.advance()
        return quotation(p, token, mode)
    if kind == "{":
        return p.block()
    if kind == REGEX:
        return _regex(p.advance())
    if kind == LOANWORD and token.text not in ("#include", "#brk"):
        return loanword(p, mode)
    if kind in _NEEDLESS:
        needless(p)
    elif kind == "=":
        advice = "To compare, write `==`; to assign inside a list, use parentheses."
        p.error(p.advance(), f"Nothing that can be assigned to stands before this `=`. {advice}")
    else:
        p.expected("a value")
        if kind == BAD or not (kind in ENDINGS or token.first):
            p.advance()
    return MISSING


def needless(p: ParserState) -> None:
    token = p.advance()
    p.error(token, _NEEDLESS[token.kind], fix=p.removal(token))


def _regex(token: Token) -> Form:
    start, end = token.start, token.end
    parts = [Text(part, start, end) for part in split_literal(token.text)]
    return Form([Form(["$dot", "Regex", "of"], start, end), *parts], start, end)


def _call(p: ParserState) -> Node:
    p.deeper()
    opener = p.advance()
    if p.token.text in SPECIAL_FORMS:
        head = p.advance()
        p.mark(head, "read", p.visible[head.text])
        node = SPECIAL_FORMS[head.text](p, opener)
        p.depth -= 1
        return node
    items: list[Node] = []
    spans: list[Span] = []
    is_unpaired = opener.start in p.environment.unpaired
    if not (is_unpaired and _is_list_cut(p, opener)):
        suspect_callee(p)
    while not (cut := is_unpaired and _is_list_cut(p, opener)) and p.token.kind not in ENDINGS:
        start = p.token.start
        items.append(p.expression(OR, PLAIN))
        if p.end <= start:
            p.advance()
        if p.trace is not None:
            spans.append(Span(start, p.end))
    closed = p.close(opener, cut)
    p.depth -= 1
    form = Form(items, opener.start, p.end)
    if p.trace is not None:
        p.trace.calls.append(Call(form, spans, closed))
    return form


def _is_list_cut(p: ParserState, opener: Token) -> bool:
    """A list that lacks its `]` also ends before a line that can only be a statement."""
    return p.token.first and (
        p.is_cut(opener, p.margin_for(opener)) or p.token.text in STATEMENT_KEYWORDS or p.peek().kind == "="
    )


def function(p: ParserState, mode: Mode) -> Node:
    grammar = p.enter(HEADER)
    bar = p.advance()
    parameters: list[Node] = []
    while p.token.kind != "|":
        if p.token.kind == "," and not parameters:
            needless(p)
        elif p.token.kind == ",":
            p.advance()
        if p.token.kind not in NAMES:
            if "\n" in p.source[bar.end : p.token.start]:
                p.error(bar, "These parameters lack their closing `|`.")
            p.expected("a parameter's name or the closing `|`")
            break
        parameters.append(_parameter(p))
    else:
        p.advance()
    listed = Form(parameters, bar.start, p.end)
    body = p.inner_statement(mode)
    p.leave(grammar)
    if not p.take(";") and p.trace is not None:
        p.trace.open_ends.add(p.end)
    return p.made(bar, ["$fn", listed, body], bar.start)


def _parameter(p: ParserState) -> Node:
    name = p.advance()
    if p.token.kind not in _AFTER_PARAMETER:
        p.declare(name, PARAMETER, here=True)
        return name
    if p.take(":"):
        p.error(name, "Typed parameters are not implemented by Smile.", NOT_IMPLEMENTED)
        name = p.name("a parameter's name") or name
    p.declare(name, PARAMETER, here=True)
    items: list[Node] = [name]
    if p.take("="):
        default, is_template = raw_term(p, PLAIN)
        if is_template:
            p.error(name, f"The default value of {quoted(name.text)} must be a constant.")
        items += ("default", default)
    if p.take("..."):
        if len(items) > 1:
            p.error(name, f"The rest parameter {quoted(name.text)} cannot have a default value.")
        if p.token.kind != "|":
            p.error(name, f"The rest parameter {quoted(name.text)} must be the last one.")
        items.append("rest")
    return Form(items, name.start, p.end) if len(items) > 1 else name


def members(p: ParserState, first: Token, base: Node) -> Node:
    """The braces of `new Base {...}` or of its shorthand, which starts at `first`."""
    if p.token.kind != "{":
        p.expected("`{` and the members of the new object")
        return MISSING
    body = p.block("bare members" if first is p.token else "members")
    return p.made(first, ["$new", base, body], first.start)


def member(p: ParserState, is_bare: bool) -> Node | None:
    """One `name: value`, or None after passing over something else."""
    name = p.token
    if name.kind in _NEEDLESS:
        needless(p)
        return None
    if name.kind not in NAMES:
        if name.kind in CONSTANTS and p.peek().kind == ":":
            p.error(name, "A member is named by a plain name, as in `size: 1`.")
        p.expected("a member's name or `}`")
        if name.kind != BAD:
            p.statement(PLAIN)
        return None
    p.mark(p.advance(), "member")
    if not p.take(":"):
        advice = " In an expression, `{` starts an object; write a block as `({...})`." if is_bare else ""
        p.error(name, f"Expected `:` after the member {quoted(name.text)}.{advice}")
        p.take("=")
    value = p.expression(OR, MEMBER)
    if p.trace is not None:
        p.trace.starts.add(name.start)
        p.trace.definitions.append(Definition(name, value, Span(name.start, p.end)))
    return Form([name, value], name.start, p.end)
