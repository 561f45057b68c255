"""The primitive forms that the parser reads in ways of their own, such as `[$fn [x] ...]`."""

from collections.abc import Callable

from fourfold_dialects.core.diagnostics import quoted
from fourfold_dialects.smile.syntax.grammar.assignments import assign, check_target
from fourfold_dialects.smile.syntax.grammar.quasiquote import quotation, raw_term
from fourfold_dialects.smile.syntax.grammar.state import PLAIN, ParserState
from fourfold_dialects.smile.syntax.rule_table import OR
from fourfold_dialects.smile.syntax.rules import NOT_IMPLEMENTED
from fourfold_dialects.smile.syntax.scopes import (
    AUTO,
    CONSTANT,
    FLAG,
    HEADER,
    LISTED,
    PARAMETER,
    VARIABLE,
    DeclarationKind,
)
from fourfold_dialects.smile.syntax.sexpr import MISSING, Form, Node, is_assignable, opened, symbol_of
from fourfold_dialects.smile.syntax.tokens import ENDINGS, NAME, NAMES, Token

_MODIFIERS = {"auto": AUTO, "set-once": CONSTANT}


def _finish(p: ParserState, opener: Token, *items: Node) -> Form:
    p.close(opener)
    return p.made(opener, list(items), opener.start)


def _list_of(p: ParserState, what: str, item: Callable[[], Node | None]) -> Form:
    """A `[...]` of the items that a function reads, up to the first that it cannot."""
    opener = p.token
    items: list[Node] = []
    if p.take("["):
        while p.token.kind not in ENDINGS and (node := item()) is not None:
            items.append(node)
        p.close(opener)
    else:
        p.expected(f"a `[` and {what}")
    return Form(items, opener.start, p.end)


def _declare_once(p: ParserState, name: Token, kind: DeclarationKind) -> None:
    """Smile does not mind a name that a form lists twice."""
    if previous := p.visible.declared_in(p.visible.scope, name.text):
        p.mark(name, "write", previous)
    else:
        p.declare(name, kind, here=True)


def _quote(p: ParserState, opener: Token) -> Node:
    node = quotation(p, opener, PLAIN)
    p.close(opener)
    return node


def _set(p: ParserState, opener: Token) -> Node:
    token, declaration = p.token, None
    target: Node
    if token.kind in NAMES and p.visible[token.text] is None:
        target = p.advance()
        if declaration := p.declare(token, VARIABLE):
            declaration.implicit = True
    else:
        target = p.expression(OR, PLAIN)
        if is_assignable(target):
            check_target(p, target, token.start)
        else:
            p.error(opener, "`[$set]` assigns only to a variable, a property or an index.")
    value = p.inner_statement(PLAIN)
    p.close(opener)
    return assign(p, opener, opener.start, target, value, declaration)


def _scope(p: ParserState, opener: Token) -> Node:
    def variable() -> Node | None:
        if p.token.kind != "[":
            if name := p.name("a variable's name"):
                _declare_once(p, name, VARIABLE)
            return name
        first = p.token
        entry = _list_of(p, "", lambda: p.name("a variable's name or modifier"))
        words = [item for item in entry.items if isinstance(item, Token)]
        for word in words[1:]:
            p.mark(word, "keyword")
            if word.text not in _MODIFIERS:
                p.error(word, f"{quoted(word.text)} is not a modifier. Write `auto` or `set-once`.")
        if words:
            _declare_once(p, words[0], _MODIFIERS.get(words[-1].text, VARIABLE) if words[1:] else VARIABLE)
        else:
            p.error(first, "Expected a variable's name in this list.")
        return entry

    grammar = p.enter(HEADER)
    names = _list_of(p, "the scope's variables", variable)
    p.visible.scope.kind = LISTED
    body: list[Node] = []
    margin = p.margin_for(opener)
    while not (cut := p.token.first and p.is_cut(opener, margin)) and p.token.kind not in ENDINGS:
        start = p.token.start
        if (node := p.statement(PLAIN)) is not None:
            body.append(node)
        if p.end <= start:
            p.advance()
    p.leave(grammar)
    p.close(opener, cut)
    return p.made(opener, ["$scope", names, *body], opener.start)


def _function(p: ParserState, opener: Token) -> Node:
    grammar = p.enter(HEADER)
    start = p.token.start
    listed, is_template = raw_term(p, PLAIN)
    listed = opened(listed)
    if is_template or not isinstance(listed, Form):
        p.error(opener, "`[$fn]` starts with a list of parameter names.")
    else:
        for item in map(opened, listed.items):
            name = opened(item.items[0]) if isinstance(item, Form) and item.items else item
            if (text := symbol_of(name)) is None:
                p.error(opener, "Each parameter of `[$fn]` is a name, or a list that starts with one.")
            elif type(name) is Token and start <= name.start < p.end:
                p.declare(name, PARAMETER, here=True)
            elif text != MISSING:
                p.declare(Token.make(NAME, text, opener.start, opener.end), PARAMETER, here=True)
    body = p.inner_statement(PLAIN)
    p.leave(grammar)
    return _finish(p, opener, "$fn", listed, body)


def _pair(p: ParserState, what: str, check: Callable[[Token], None]) -> Node | None:
    """A `[name expression]`."""
    opener = p.token
    if not p.take("["):
        return None
    name = p.name(what)
    if name:
        check(name)
    return _finish(p, opener, name or MISSING, p.inner_statement(PLAIN))


def _new(p: ParserState, opener: Token) -> Node:
    def member() -> Node | None:
        return _pair(p, "a member's name", lambda name: p.mark(name, "member"))

    base = p.inner_statement(PLAIN)
    return _finish(p, opener, "$new", base, _list_of(p, "the object's members", member))


def _till(p: ParserState, opener: Token) -> Node:
    def flag() -> Node | None:
        if name := p.name("a flag's name"):
            _declare_once(p, name, FLAG)
        return name

    def check(name: Token) -> None:
        # Smile looks for the flag in the scope around the loop.
        if not p.visible.declared_in(p.visible.scope, name.text):
            message = "The `when` clauses of `[$till]` are not implemented by Smile. Write `till ... when`."
            p.error(name, message, NOT_IMPLEMENTED)

    grammar = p.enter(HEADER)
    flags = _list_of(p, "the loop's flags", flag)
    if not flags.items:
        p.error(opener, "`[$till]` needs at least one flag.")
    items: list[Node] = ["$till", flags, p.inner_statement(PLAIN)]
    p.leave(grammar)
    if p.token.kind == "[":
        clauses = _list_of(p, "", lambda: _pair(p, "a flag's name", check))
        items += [clauses] if clauses.items else []
    return _finish(p, opener, *items)


SPECIAL_FORMS: dict[str, Callable[[ParserState, Token], Node]] = {
    "$quote": _quote,
    "$set": _set,
    "$scope": _scope,
    "$fn": _function,
    "$new": _new,
    "$till": _till,
}
