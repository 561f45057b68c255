"""The primitive forms that the parser reads in ways of their own, such as `[$fn [x] ...]`."""

from collections.abc import Callable

from fourfold_dialects.core.diagnostics import quoted
from fourfold_dialects.smile.syntax.grammar.assignments import assign, check_target
from fourfold_dialects.smile.syntax.grammar.quasiquote import quotation, raw_term
from fourfold_dialects.smile.syntax.grammar.state import Reader
from fourfold_dialects.smile.syntax.macros.rule_table import OR
from fourfold_dialects.smile.syntax.scopes import AUTO, CONSTANT, FLAG, HEADER, LISTED, PARAMETER, VARIABLE
from fourfold_dialects.smile.syntax.sexpr import MISSING, Form, Node, is_assignable, opened, symbol_of
from fourfold_dialects.smile.syntax.tokens import ENDINGS, NAME, NAMES, Token

_MODIFIERS = {"auto": AUTO, "set-once": CONSTANT}


def _finish(reader: Reader, opener: Token, *items: Node) -> Form:
    reader.close(opener)
    return reader.made(opener, list(items), opener.start)


def _list_of(reader: Reader, what: str, item: Callable[[], Node | None]) -> Form:
    """A `[...]` of the items that a function reads, up to the first that it cannot."""
    opener = reader.token
    items: list[Node] = []
    if reader.take("["):
        while reader.token.kind not in ENDINGS and (node := item()) is not None:
            items.append(node)
        reader.close(opener)
    else:
        reader.expected(f"a `[` and {what}")
    return Form(items, opener.start, reader.end)


def _declare_once(reader: Reader, name: Token, kind: str) -> None:
    """Smile does not mind a name that a form lists twice."""
    if previous := reader.visible.declared_in(reader.visible.scope, name.text):
        reader.mark(name, "write", previous)
    else:
        reader.declare(name, kind, here=True)


def _quote(reader: Reader, opener: Token) -> Node:
    node = quotation(reader, opener, 0)
    reader.close(opener)
    return node


def _set(reader: Reader, opener: Token) -> Node:
    token, declaration = reader.token, None
    target: Node
    if token.kind in NAMES and reader.visible[token.text] is None:
        target = reader.advance()
        if declaration := reader.declare(token, VARIABLE):
            declaration.implicit = True
    else:
        target = reader.expression(OR, 0)
        if is_assignable(target):
            check_target(reader, target, token.start)
        else:
            reader.error(opener, "`[$set]` assigns only to a variable, a property or an index.")
    value = reader.inner_statement(0)
    reader.close(opener)
    return assign(reader, opener, opener.start, target, value, declaration)


def _scope(reader: Reader, opener: Token) -> Node:
    def variable() -> Node | None:
        if reader.token.kind != "[":
            if name := reader.name("a variable's name"):
                _declare_once(reader, name, VARIABLE)
            return name
        first = reader.token
        entry = _list_of(reader, "", lambda: reader.name("a variable's name or modifier"))
        words = [item for item in entry.items if isinstance(item, Token)]
        for word in words[1:]:
            reader.mark(word, "keyword")
            if word.text not in _MODIFIERS:
                reader.error(word, f"{quoted(word.text)} is not a modifier. Write `auto` or `set-once`.")
        if words:
            _declare_once(
                reader, words[0], _MODIFIERS.get(words[-1].text, VARIABLE) if words[1:] else VARIABLE
            )
        else:
            reader.error(first, "Expected a variable's name in this list.")
        return entry

    grammar = reader.enter(HEADER)
    names = _list_of(reader, "the scope's variables", variable)
    reader.visible.scope.kind = LISTED
    body: list[Node] = []
    margin = reader.margin_for(opener)
    while (
        not (cut := reader.token.first and reader.is_cut(opener, margin)) and reader.token.kind not in ENDINGS
    ):
        start = reader.token.start
        if (node := reader.statement(0)) is not None:
            body.append(node)
        if reader.end <= start:
            reader.advance()
    reader.leave(grammar)
    reader.close(opener, cut)
    return reader.made(opener, ["$scope", names, *body], opener.start)


def _function(reader: Reader, opener: Token) -> Node:
    grammar = reader.enter(HEADER)
    start = reader.token.start
    listed, is_template = raw_term(reader, 0)
    listed = opened(listed)
    if is_template or not isinstance(listed, Form):
        reader.error(opener, "`[$fn]` starts with a list of parameter names.")
    else:
        for item in map(opened, listed.items):
            name = opened(item.items[0]) if isinstance(item, Form) and item.items else item
            if (text := symbol_of(name)) is None:
                reader.error(opener, "Each parameter of `[$fn]` is a name, or a list that starts with one.")
            elif isinstance(name, Token) and start <= name.start < reader.end:
                reader.declare(name, PARAMETER, here=True)
            elif text != MISSING:
                reader.declare(Token(NAME, text, opener.start, opener.end, False, 0), PARAMETER, here=True)
    body = reader.inner_statement(0)
    reader.leave(grammar)
    return _finish(reader, opener, "$fn", listed, body)


def _pair(reader: Reader, what: str, check: Callable[[Token], None]) -> Node | None:
    """A `[name expression]`."""
    opener = reader.token
    if not reader.take("["):
        return None
    name = reader.name(what)
    if name:
        check(name)
    return _finish(reader, opener, name or MISSING, reader.inner_statement(0))


def _new(reader: Reader, opener: Token) -> Node:
    def member() -> Node | None:
        return _pair(reader, "a member's name", lambda name: reader.mark(name, "member"))

    base = reader.inner_statement(0)
    return _finish(reader, opener, "$new", base, _list_of(reader, "the object's members", member))


def _till(reader: Reader, opener: Token) -> Node:
    def flag() -> Node | None:
        if name := reader.name("a flag's name"):
            _declare_once(reader, name, FLAG)
        return name

    def check(name: Token) -> None:
        # Smile looks for the flag in the scope around the loop.
        if not reader.visible.declared_in(reader.visible.scope, name.text):
            message = "The `when` clauses of `[$till]` are not implemented by Smile. Write `till ... when`."
            reader.error(name, message, "not-implemented")

    grammar = reader.enter(HEADER)
    flags = _list_of(reader, "the loop's flags", flag)
    if not flags.items:
        reader.error(opener, "`[$till]` needs at least one flag.")
    items: list[Node] = ["$till", flags, reader.inner_statement(0)]
    reader.leave(grammar)
    if reader.token.kind == "[":
        clauses = _list_of(reader, "", lambda: _pair(reader, "a flag's name", check))
        items += [clauses] if clauses.items else []
    return _finish(reader, opener, *items)


SPECIAL_FORMS: dict[str, Callable[[Reader, Token], Node]] = {
    "$quote": _quote,
    "$set": _set,
    "$scope": _scope,
    "$fn": _function,
    "$new": _new,
    "$till": _till,
}
