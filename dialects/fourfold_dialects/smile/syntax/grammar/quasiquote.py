"""Raw expressions after a backtick, and the templates that `(...)`, `{...}`, `@` and `@@` make of them."""

from enum import IntEnum

from fourfold_dialects.smile.syntax.grammar.state import LINES, PLAIN, Mode, ParserState
from fourfold_dialects.smile.syntax.grammar.strings import interpolated
from fourfold_dialects.smile.syntax.scopes import KEYWORD, TEMPLATE, VARIABLE, Declaration
from fourfold_dialects.smile.syntax.sexpr import MISSING, Form, Node, Text, call_to, list_method
from fourfold_dialects.smile.syntax.tokens import (
    CLOSER_OF,
    CONSTANTS,
    ENDINGS,
    NAMES,
    REGEX,
    STRING,
    Token,
    Undeclared,
)


class RawKind(IntEnum):
    DATA = 0
    ITEM = 1  # code that builds one item
    SPLICE = 2  # code that builds several


DATA, ITEM, SPLICE = RawKind


def parenthesised(p: ParserState) -> Node:
    p.deeper()
    opener = p.advance()
    if opener.start not in p.environment.unpaired:
        node = p.statement(LINES)
        p.close(opener)
    else:
        node = _unclosed_parentheses(p, opener)
    p.depth -= 1
    return Form([], opener.start, p.end) if node is None else node


def _unclosed_parentheses(p: ParserState, opener: Token) -> Node | None:
    """Without its `)`, a `(` must not take in the statements on later lines."""
    token = p.token
    is_empty = token.kind in ENDINGS or (token.first and p.is_cut(opener, p.margin_for(opener)))
    node = MISSING if is_empty else p.statement(PLAIN)
    if p.close(opener) and p.grammar.loanwords:
        # The scan took a loanword's text for code.
        p.diagnostics.append(p.marker(opener.start, opener.end)._replace(bracket=")"))
    return node


def quotation(p: ParserState, first: Token, mode: Mode) -> Node:
    """What follows a backtick or `[$quote`."""
    node, kind = (parenthesised(p), DATA) if p.token.kind == "(" else raw_term(p, mode)
    return node if kind else p.made(first, ["$quote", node], first.start)


def raw_term(p: ParserState, mode: Mode) -> tuple[Node, RawKind]:
    token = p.token
    kind = token.kind
    if kind in NAMES:
        _note_symbol(p, p.advance())
        return token, DATA
    if kind in CONSTANTS or kind == REGEX:
        return p.advance(), DATA
    if kind == "[":
        return _raw_list(p)
    if kind == "(":
        return parenthesised(p), ITEM
    if kind == "{":
        return p.block(), ITEM
    if kind == STRING:
        node = interpolated(p)
        return node, DATA if isinstance(node, Text) else ITEM
    if kind == "`":
        while p.take("`"):
            pass
        is_code = p.token.kind in ("(", "{")
        node, inner = raw_term(p, mode)
        return node, DATA if is_code else min(inner, ITEM)
    if kind in ("@", "@@"):
        return _insertion(p)
    p.expected("a name, a constant or a list")
    if kind not in ENDINGS and kind not in CLOSER_OF and not token.first:
        p.advance()
    return MISSING, DATA


def _note_symbol(p: ParserState, token: Token) -> None:
    """A symbol in a rule's template becomes code, so there it is a use of the variable."""
    declaration = p.visible[token.text]
    is_variable = declaration and declaration.kind != KEYWORD and declaration.scope.kind != TEMPLATE
    if declaration and is_variable and p.visible.scope.kind == TEMPLATE:
        p.use(token, declaration)
    else:
        p.mark(token, "symbol")


def _insertion(p: ParserState) -> tuple[Node, RawKind]:
    sign = p.advance()
    if sign.kind == "@" and p.token.kind == "(":
        return parenthesised(p), SPLICE
    if p.token.kind not in NAMES:
        p.error(
            sign, "Expected a name or `(` after `@`." if sign.kind == "@" else "Expected a name after `@@`."
        )
        return MISSING, DATA
    name = p.advance()
    if declaration := p.visible[name.text]:
        p.use(name, declaration)
    elif name.text.startswith("$") and p.visible.scope.kind == TEMPLATE:
        # A loanword's last capture has a value, though Smile does not declare it.
        p.mark(name, "read", Declaration(name.text, VARIABLE, p.visible.scope, 0, 0, 0))
    else:
        p.mark(name, "unresolved")
        name = Undeclared.of(name)
    return name, ITEM if sign.kind == "@" else SPLICE


def _raw_list(p: ParserState) -> tuple[Node, RawKind]:
    p.deeper()
    opener = p.advance()
    parts: list[tuple[Node, RawKind]] = []
    margin = p.margin_for(opener)
    while not (cut := p.token.first and p.is_cut(opener, margin)) and p.token.kind not in ENDINGS:
        start = p.token.start
        parts.append(_raw_dotted(p))
        if p.end <= start:
            p.advance()
    p.close(opener, cut)
    p.depth -= 1
    start, end = opener.start, p.end

    def form(*items: Node) -> Form:
        return Form(list(items), start, end)

    kinds = [kind for _, kind in parts]
    if not any(kinds):
        return form(*(node for node, _ in parts)), DATA
    if SPLICE not in kinds:
        items = (node if kind else form("$quote", node) for node, kind in parts)
        return form(list_method("of", start, end), *items), ITEM
    combined, first_splice = form(list_method("combine", start, end)), kinds.index(SPLICE)
    for index, (node, kind) in enumerate(parts):
        if kind == ITEM and index < first_splice and len(quote := call_to(node, "$quote")) == 2:
            node, kind = quote[1], DATA
        if kind == DATA:
            node = form("$quote", form(node))
        combined.items.append(form(list_method("cons", start, end), node) if kind == ITEM else node)
    return combined, ITEM


def _raw_dotted(p: ParserState) -> tuple[Node, RawKind]:
    start, depth = p.token.start, p.depth
    node, kind = raw_term(p, PLAIN)
    while p.token.kind == ".":
        if p.trace is not None and kind is DATA:
            p.trace.receivers[p.token.start] = node, start
        p.advance()
        p.deeper()
        if not (name := p.name("a property name after `.`")):
            break
        p.mark(name, "property")
        end = p.end
        if kind == DATA:
            node = Form(["$dot", node, name], start, end)
        else:
            dot, quoted_name = Form(["$quote", "$dot"], start, end), Form(["$quote", name], start, end)
            node = Form([list_method("of", start, end), dot, node, quoted_name], start, end)
    p.depth = depth
    return node, kind
