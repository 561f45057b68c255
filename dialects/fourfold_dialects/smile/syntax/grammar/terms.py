"""Terms: calls, parentheses, functions, objects and literals."""

from fourfold_dialects.core.diagnostics import Span, quoted
from fourfold_dialects.smile.syntax.grammar.quasiquote import parenthesised, quotation, raw_term
from fourfold_dialects.smile.syntax.grammar.special_forms import SPECIAL_FORMS
from fourfold_dialects.smile.syntax.grammar.state import MEMBER, Reader
from fourfold_dialects.smile.syntax.grammar.strings import interpolated
from fourfold_dialects.smile.syntax.grammar.undeclared_names import suspect_callee
from fourfold_dialects.smile.syntax.macros.rule_table import OR
from fourfold_dialects.smile.syntax.parse_trace import Call, Definition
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

_NEEDLESS = {
    ";": "Smile does not end statements with `;`.",
    ",": "A `,` cannot stand here: lists and members are separated by spaces alone.",
}


def term(reader: Reader, mode: int) -> Node:
    """Any term but a name."""
    token = reader.token
    kind = token.kind
    if kind == "[":
        return _call(reader)
    if kind == "(":
        return parenthesised(reader)
    if kind == "|":
        return function(reader, mode)
    if kind in CONSTANTS:
        return reader.advance()
    if kind == STRING:
        return interpolated(reader)
    if kind == "`":
        reader.advance()
        return quotation(reader, token, mode)
    if kind == "{":
        return reader.block()
    if kind == REGEX:
        return _regex(reader.advance())
    if kind == LOANWORD and token.text not in ("#include", "#brk"):
        from fourfold_dialects.smile.syntax.macros.loanwords import loanword

        return loanword(reader, mode)
    if kind in _NEEDLESS:
        needless(reader)
    elif kind == "=":
        advice = "To compare, write `==`; to assign inside a list, use parentheses."
        reader.error(reader.advance(), f"Nothing that can be assigned to stands before this `=`. {advice}")
    else:
        reader.expected("a value")
        if kind == BAD or not (kind in ENDINGS or token.first):
            reader.advance()
    return MISSING


def needless(reader: Reader) -> None:
    token = reader.advance()
    reader.error(token, _NEEDLESS[token.kind], fix=reader.removal(token))


def _regex(token: Token) -> Form:
    from fourfold_dialects.smile.syntax.regex_parser import split_literal

    start, end = token.start, token.end
    parts = [Text(part, start, end) for part in split_literal(token.text)]
    return Form([Form(["$dot", "Regex", "of"], start, end), *parts], start, end)


def _call(reader: Reader) -> Node:
    reader.deeper()
    opener = reader.advance()
    if reader.token.text in SPECIAL_FORMS:
        head = reader.advance()
        reader.mark(head, "read", reader.visible[head.text])
        node = SPECIAL_FORMS[head.text](reader, opener)
        reader.depth -= 1
        return node
    items: list[Node] = []
    spans: list[Span] = []
    margin, cut = reader.margin_for(opener), False
    if not (reader.token.first and _is_list_cut(reader, opener, margin)):
        suspect_callee(reader)
    while (
        not (cut := reader.token.first and _is_list_cut(reader, opener, margin))
        and reader.token.kind not in ENDINGS
    ):
        start = reader.token.start
        items.append(reader.expression(OR, 0))
        if reader.end <= start:
            reader.advance()
        if reader.record is not None:
            spans.append(Span(start, reader.end))
    closed = reader.close(opener, cut)
    reader.depth -= 1
    form = Form(items, opener.start, reader.end)
    if reader.record is not None:
        reader.record.calls.append(Call(form, spans, closed))
    return form


def _is_list_cut(reader: Reader, opener: Token, margin: int) -> bool:
    """A list that lacks its `]` also ends before a line that can only be a statement."""
    if opener.start not in reader.world.unpaired:
        return False
    return (
        reader.is_cut(opener, margin) or reader.token.text in STATEMENT_KEYWORDS or reader.peek().kind == "="
    )


def function(reader: Reader, mode: int) -> Node:
    grammar = reader.enter(HEADER)
    bar = reader.advance()
    parameters: list[Node] = []
    while reader.token.kind != "|":
        if reader.token.kind == "," and not parameters:
            needless(reader)
        elif parameters:
            reader.take(",")
        if reader.token.kind not in NAMES:
            if "\n" in reader.source[bar.end : reader.token.start]:
                reader.error(bar, "These parameters lack their closing `|`.")
            reader.expected("a parameter's name or the closing `|`")
            break
        parameters.append(_parameter(reader))
    else:
        reader.advance()
    listed = Form(parameters, bar.start, reader.end)
    body = reader.inner_statement(mode)
    reader.leave(grammar)
    reader.take(";")
    return reader.made(bar, ["$fn", listed, body], bar.start)


def _parameter(reader: Reader) -> Node:
    name = reader.advance()
    if reader.take(":"):
        reader.error(name, "Typed parameters are not implemented by Smile.", "not-implemented")
        name = reader.name("a parameter's name") or name
    reader.declare(name, PARAMETER, here=True)
    items: list[Node] = [name]
    if reader.take("="):
        default, is_template = raw_term(reader, 0)
        if is_template:
            reader.error(name, f"The default value of {quoted(name.text)} must be a constant.")
        items += ("default", default)
    if reader.take("..."):
        if len(items) > 1:
            reader.error(name, f"The rest parameter {quoted(name.text)} cannot have a default value.")
        if reader.token.kind != "|":
            reader.error(name, f"The rest parameter {quoted(name.text)} must be the last one.")
        items.append("rest")
    return Form(items, name.start, reader.end) if len(items) > 1 else name


def members(reader: Reader, first: Token, base: Node) -> Node:
    """The braces of `new Base {...}` or of its shorthand, which starts at `first`."""
    if reader.token.kind != "{":
        reader.expected("`{` and the members of the new object")
        return MISSING
    reader.deeper()
    opener = reader.advance()
    outer_margin, margin, muted = reader.margin, reader.margin_for(opener), reader.muted
    found: list[Node] = []
    while not (cut := reader.token.first and reader.is_cut(opener, margin)):
        name = reader.token
        if name.kind in _NEEDLESS:
            needless(reader)
            continue
        if name.kind == BAD and name.start in reader.world.unpaired:
            reader.error(reader.advance(), "")
            continue
        if name.kind not in NAMES:
            if name.kind in CONSTANTS and reader.peek().kind == ":":
                reader.error(name, "A member is named by a plain name, as in `size: 1`.")
            break
        if name.first and reader.peek().kind == ":":
            reader.margin, reader.muted, reader.suspect = name.indent, muted, None
        reader.mark(reader.advance(), "member")
        if not reader.take(":"):
            advice = " In an expression, `{` starts an object; write a block as `({...})`." * (
                first is opener
            )
            reader.error(name, f"Expected `:` after the member {quoted(name.text)}.{advice}")
            reader.take("=")
        value = reader.expression(OR, MEMBER)
        found.append(Form([name, value], name.start, reader.end))
        if reader.record is not None:
            reader.record.starts.add(name.start)
            reader.record.definitions.append(Definition(name, value, Span(name.start, reader.end)))
    reader.margin = outer_margin
    reader.close(opener, cut)
    reader.depth -= 1
    return reader.made(first, ["$new", base, Form(found, opener.start, reader.end)], first.start)
