"""The statements that start with a keyword."""

from collections.abc import Callable

from fourfold_dialects.core.diagnostics import quoted
from fourfold_dialects.smile.syntax.grammar.assignments import assign
from fourfold_dialects.smile.syntax.grammar.expressions import ExpressionReader
from fourfold_dialects.smile.syntax.grammar.state import DECLARING, LINES
from fourfold_dialects.smile.syntax.grammar.terms import function
from fourfold_dialects.smile.syntax.scopes import AUTO, CONSTANT, FLAG, HEADER, KEYWORD, PARAMETER, VARIABLE
from fourfold_dialects.smile.syntax.sexpr import MISSING, Form, Nested, Node, call_to
from fourfold_dialects.smile.syntax.tokens import ENDINGS, NAME, Token

_KIND_OF = {"var": VARIABLE, "const": CONSTANT, "auto": AUTO}
_CATCH_ADVICE = "`catch` takes a function, as in `catch |error| ...`."


def _require(reader: ExpressionReader, word: str, first: Token) -> None:
    if not reader.take_word(word):
        reader.expected(f"the `{word}` of this `{first.text}`", insert=f" {word}")


def _condition(reader: ExpressionReader, keyword: Token, mode: int) -> Node:
    reader.deeper()
    node = reader.compound_assignment(mode | LINES)
    reader.depth -= 1
    return Form(["$not", node], keyword.start, reader.end) if keyword.text in ("unless", "until") else node


def _is_null(node: Node | None) -> bool:
    while isinstance(node, Nested):
        node = node.value
    return isinstance(node, Form) and not node.items


def _variables(reader: ExpressionReader, first: Token, mode: int) -> Node | None:
    kind = _KIND_OF[first.text]
    items: list[Node] = ["$progn"]
    while name := reader.name(f"a name after `{first.text}`"):
        equals = reader.token
        if reader.take("="):
            value = reader.compound_assignment(mode | DECLARING)
            items.append(assign(reader, equals, name.start, name, value, reader.declare(name, kind)))
        else:
            if kind != VARIABLE:
                reader.expected(f"`=` and the value of {quoted(name.text)}")
            reader.declare(name, kind)
        if not reader.take(","):
            break
    return reader.made(first, items, first.start) if len(items) > 1 else None


def _keywords(reader: ExpressionReader, first: Token, mode: int) -> None:
    while name := reader.name("a name after `keyword`"):
        if reader.visible.scope.kind == HEADER:
            reader.depends_on_all(name)
        reader.declare(name, KEYWORD, here=True)
        if not reader.take(","):
            break


def _if(reader: ExpressionReader, keyword: Token, mode: int) -> Node:
    # A loop, so that a long `else if` chain is not deep nesting.
    branches: list[tuple[Token, list[Node]]] = []
    node: Node | None = None
    while True:
        condition = _condition(reader, keyword, mode)
        _require(reader, "then", keyword)
        branches.append((keyword, ["$if", condition, reader.inner_statement(mode)]))
        if not reader.take_word("else"):
            break
        keyword = reader.token
        if not (reader.take_word("if") or reader.take_word("unless")):
            node = reader.inner_statement(mode)
            break
    for keyword, items in reversed(branches):
        node = reader.made(
            keyword, items if node is None or _is_null(node) else [*items, node], keyword.start
        )
    return node or MISSING


def _while(reader: ExpressionReader, first: Token, mode: int) -> Node:
    condition = _condition(reader, first, mode)
    _require(reader, "do", first)
    return reader.made(first, ["$while", condition, reader.inner_statement(mode)], first.start)


def _do(reader: ExpressionReader, first: Token, mode: int) -> Node:
    body, keyword = reader.inner_statement(mode), reader.token
    if not (reader.take_word("while") or reader.take_word("until")):
        reader.expected("the `while` or `until` of this `do`")
        return body
    condition = _condition(reader, keyword, mode)
    return reader.made(first, ["$while", body, condition, Form([], reader.end, reader.end)], first.start)


def _return(reader: ExpressionReader, first: Token, mode: int) -> Node:
    if reader.token.kind in ENDINGS:
        reader.error(reader.here(), "`return` needs a value. Write `return null`.")
    return reader.made(first, ["$return", _condition(reader, first, mode)], first.start)


def _try(reader: ExpressionReader, first: Token, mode: int) -> Node:
    body = reader.inner_statement(mode | LINES)
    if not reader.take_word("catch"):
        reader.expected("the `catch` of this `try`")
        return body
    token = reader.token
    if token.kind in ("(", NAME):
        return _foreign_catch(reader, mode)
    handler = (
        function(reader, mode) if token.kind == "|" else reader.term(mode) if token.kind == "[" else MISSING
    )
    if not call_to(handler, "$fn"):
        reader.error(token, _CATCH_ADVICE)
    return reader.made(first, ["$catch", body, handler], first.start)


def _foreign_catch(reader: ExpressionReader, mode: int) -> Node:
    """Reads `catch (error) {...}` as it was meant."""
    reader.error(reader.token, _CATCH_ADVICE)
    grammar = reader.enter(HEADER)
    reader.take("(")
    if reader.token.kind == NAME:
        reader.declare(reader.advance(), PARAMETER, here=True)
    reader.take(")")
    if reader.token.kind == "{":
        reader.block()
    reader.leave(grammar)
    return MISSING


def _till(reader: ExpressionReader, first: Token, mode: int) -> Node:
    grammar = reader.enter(HEADER)
    scope = reader.visible.scope
    flags: list[Node] = []
    while name := reader.name("a flag's name after `till`"):
        reader.declare(name, FLAG, here=True)
        flags.append(name)
        if not reader.take(","):
            break
    items: list[Node] = ["$till", Form(flags, first.end, reader.end)]
    _require(reader, "do", first)
    items.append(reader.inner_statement(mode))
    reader.leave(grammar)
    clauses: list[Node] = []
    start, handled = reader.token.start, set()
    while reader.take_word("when") and (name := reader.name("a flag's name after `when`")):
        if name.text not in scope.names:
            reader.error(name, f"{quoted(name.text)} is not a flag of this `till` loop.", "unresolved-name")
        else:
            reader.mark(name, "read", scope.names[name.text][0])
            if name.text in handled:
                reader.error(name, f"This loop already has a `when` for {quoted(name.text)}.")
        handled.add(name.text)
        clauses.append(Form([name, reader.inner_statement(mode)], name.start, reader.end))
    return reader.made(first, [*items, Form(clauses, start, reader.end)] if clauses else items, first.start)


def _include(reader: ExpressionReader, first: Token, mode: int) -> Node:
    from fourfold_dialects.smile.syntax.grammar.includes import include

    return include(reader, first)


STATEMENTS: dict[str, Callable[[ExpressionReader, Token, int], Node | None]] = {
    **dict.fromkeys(_KIND_OF, _variables),
    **dict.fromkeys(("if", "unless"), _if),
    **dict.fromkeys(("while", "until"), _while),
    "keyword": _keywords,
    "do": _do,
    "return": _return,
    "try": _try,
    "till": _till,
    "#include": _include,
    "#brk": lambda reader, first, _: reader.made(first, ["$brk"], first.start),
}
