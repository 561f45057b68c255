"""The statements that start with a keyword."""

from collections.abc import Callable

from fourfold_dialects.core.diagnostics import quoted
from fourfold_dialects.core.rules import UNRESOLVED_NAME
from fourfold_dialects.smile.syntax.grammar.assignments import assign
from fourfold_dialects.smile.syntax.grammar.expressions import compound_assignment
from fourfold_dialects.smile.syntax.grammar.includes import include
from fourfold_dialects.smile.syntax.grammar.state import DECLARING, LINES, Mode, ParserState
from fourfold_dialects.smile.syntax.grammar.terms import function
from fourfold_dialects.smile.syntax.scopes import AUTO, CONSTANT, FLAG, HEADER, KEYWORD, PARAMETER, VARIABLE
from fourfold_dialects.smile.syntax.sexpr import MISSING, Form, Nested, Node, call_to
from fourfold_dialects.smile.syntax.tokens import ENDINGS, NAME, Token

_KIND_OF = {"var": VARIABLE, "const": CONSTANT, "auto": AUTO}
_NAME_AFTER = {word: f"a name after `{word}`" for word in _KIND_OF}
_CATCH_ADVICE = "`catch` takes a function, as in `catch |error| ...`."


def _require(p: ParserState, word: str, first: Token) -> None:
    if not p.take_word(word):
        p.expected(f"the `{word}` of this `{first.text}`", insert=f" {word}")


def _condition(p: ParserState, keyword: Token, mode: Mode) -> Node:
    p.deeper()
    node = compound_assignment(p, Mode(mode | LINES))
    p.depth -= 1
    return Form(["$not", node], keyword.start, p.end) if keyword.text in ("unless", "until") else node


def _is_null(node: Node | None) -> bool:
    while isinstance(node, Nested):
        node = node.value
    return isinstance(node, Form) and not node.items


def _variables(p: ParserState, first: Token, mode: Mode) -> Node | None:
    kind = _KIND_OF[first.text]
    items: list[Node] = ["$progn"]
    while name := p.name(_NAME_AFTER[first.text]):
        if p.token.kind == "=":
            equals = p.advance()
            value = compound_assignment(p, Mode(mode | DECLARING))
            items.append(assign(p, equals, name.start, name, value, p.declare(name, kind)))
        else:
            if kind != VARIABLE:
                p.expected(f"`=` and the value of {quoted(name.text)}")
            p.declare(name, kind)
        if p.token.kind != ",":
            break
        p.advance()
    return p.made(first, items, first.start) if len(items) > 1 else None


def _keywords(p: ParserState, first: Token, mode: Mode) -> None:
    while name := p.name("a name after `keyword`"):
        if p.visible.scope.kind == HEADER:
            p.depends_on_all(name)
        p.declare(name, KEYWORD, here=True)
        if not p.take(","):
            break


def _if(p: ParserState, keyword: Token, mode: Mode) -> Node:
    # A loop, so that a long `else if` chain is not deep nesting.
    branches: list[tuple[Token, list[Node]]] = []
    node: Node | None = None
    while True:
        condition = _condition(p, keyword, mode)
        _require(p, "then", keyword)
        branches.append((keyword, ["$if", condition, p.inner_statement(mode)]))
        if not p.take_word("else"):
            break
        keyword = p.token
        if not (p.take_word("if") or p.take_word("unless")):
            node = p.inner_statement(mode)
            break
    for keyword, items in reversed(branches):
        node = p.made(keyword, items if node is None or _is_null(node) else [*items, node], keyword.start)
    return node or MISSING


def _while(p: ParserState, first: Token, mode: Mode) -> Node:
    condition = _condition(p, first, mode)
    _require(p, "do", first)
    return p.made(first, ["$while", condition, p.inner_statement(mode)], first.start)


def _do(p: ParserState, first: Token, mode: Mode) -> Node:
    body, keyword = p.inner_statement(mode), p.token
    if not (p.take_word("while") or p.take_word("until")):
        p.expected("the `while` or `until` of this `do`")
        return body
    condition = _condition(p, keyword, mode)
    return p.made(first, ["$while", body, condition, Form([], p.end, p.end)], first.start)


def _return(p: ParserState, first: Token, mode: Mode) -> Node:
    if p.token.kind in ENDINGS:
        p.error(p.here(), "`return` needs a value. Write `return null`.")
    return p.made(first, ["$return", _condition(p, first, mode)], first.start)


def _try(p: ParserState, first: Token, mode: Mode) -> Node:
    body = p.inner_statement(Mode(mode | LINES))
    if not p.take_word("catch"):
        p.expected("the `catch` of this `try`")
        return body
    token = p.token
    if token.kind in ("(", NAME):
        return _foreign_catch(p, mode)
    handler = function(p, mode) if token.kind == "|" else p.term(mode) if token.kind == "[" else MISSING
    if not call_to(handler, "$fn"):
        p.error(token, _CATCH_ADVICE)
    return p.made(first, ["$catch", body, handler], first.start)


def _foreign_catch(p: ParserState, mode: Mode) -> Node:
    """Reads `catch (error) {...}` as it was meant."""
    p.error(p.token, _CATCH_ADVICE)
    grammar = p.enter(HEADER)
    p.take("(")
    if p.token.kind == NAME:
        p.declare(p.advance(), PARAMETER, here=True)
    p.take(")")
    if p.token.kind == "{":
        p.block()
    p.leave(grammar)
    return MISSING


def _till(p: ParserState, first: Token, mode: Mode) -> Node:
    grammar = p.enter(HEADER)
    scope = p.visible.scope
    flags: list[Node] = []
    while name := p.name("a flag's name after `till`"):
        p.declare(name, FLAG, here=True)
        flags.append(name)
        if not p.take(","):
            break
    items: list[Node] = ["$till", Form(flags, first.end, p.end)]
    _require(p, "do", first)
    items.append(p.inner_statement(mode))
    p.leave(grammar)
    clauses: list[Node] = []
    start, handled = p.token.start, set()
    while p.take_word("when") and (name := p.name("a flag's name after `when`")):
        if name.text not in scope.names:
            p.error(name, f"{quoted(name.text)} is not a flag of this `till` loop.", UNRESOLVED_NAME)
        else:
            p.mark(name, "read", scope.names[name.text][0])
            if name.text in handled:
                p.error(name, f"This loop already has a `when` for {quoted(name.text)}.")
        handled.add(name.text)
        clauses.append(Form([name, p.inner_statement(mode)], name.start, p.end))
    return p.made(first, [*items, Form(clauses, start, p.end)] if clauses else items, first.start)


def _include(p: ParserState, first: Token, mode: Mode) -> Node:
    return include(p, first)


STATEMENTS: dict[str, Callable[[ParserState, Token, Mode], Node | None]] = {
    **dict.fromkeys(_KIND_OF, _variables),
    **dict.fromkeys(("if", "unless"), _if),
    **dict.fromkeys(("while", "until"), _while),
    "keyword": _keywords,
    "do": _do,
    "return": _return,
    "try": _try,
    "till": _till,
    "#include": _include,
    "#brk": lambda p, first, _: p.made(first, ["$brk"], first.start),
}
