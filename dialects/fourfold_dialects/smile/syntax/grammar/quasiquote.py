"""Raw expressions after a backtick, and the templates that `(...)`, `{...}`, `@` and `@@` make of them."""

from fourfold_dialects.smile.syntax.grammar.state import LINES, Reader
from fourfold_dialects.smile.syntax.grammar.strings import interpolated
from fourfold_dialects.smile.syntax.scopes import KEYWORD, TEMPLATE, VARIABLE, Declaration
from fourfold_dialects.smile.syntax.sexpr import MISSING, Form, Node, Text, call_to, list_method
from fourfold_dialects.smile.syntax.tokens import CLOSER_OF, CONSTANTS, ENDINGS, NAMES, REGEX, STRING, Token

# What a raw expression is: data, code that builds one item, or code that builds several.
DATA, ITEM, SPLICE = range(3)


def parenthesised(reader: Reader) -> Node:
    reader.deeper()
    opener = reader.advance()
    if opener.start not in reader.world.unpaired:
        node = reader.statement(LINES)
        reader.close(opener)
    else:
        node = _unclosed_parentheses(reader, opener)
    reader.depth -= 1
    return Form([], opener.start, reader.end) if node is None else node


def _unclosed_parentheses(reader: Reader, opener: Token) -> Node | None:
    """Without its `)`, a `(` must not take in the statements on later lines."""
    token = reader.token
    is_empty = token.kind in ENDINGS or (token.first and reader.is_cut(opener, reader.margin_for(opener)))
    node = MISSING if is_empty else reader.statement(0)
    if reader.close(opener) and reader.grammar.loanwords:
        # The scan took a loanword's text for code.
        reader.problems.append(reader.problem(opener, "", "", "hint")._replace(hidden=True, bracket=")"))
    return node


def quotation(reader: Reader, first: Token, mode: int) -> Node:
    """What follows a backtick or `[$quote`."""
    node, kind = (parenthesised(reader), DATA) if reader.token.kind == "(" else raw_term(reader, mode)
    return node if kind else reader.made(first, ["$quote", node], first.start)


def raw_term(reader: Reader, mode: int) -> tuple[Node, int]:
    token = reader.token
    kind = token.kind
    if kind in NAMES:
        _note_symbol(reader, reader.advance())
        return token, DATA
    if kind in CONSTANTS or kind == REGEX:
        return reader.advance(), DATA
    if kind == "[":
        return _raw_list(reader)
    if kind == "(":
        return parenthesised(reader), ITEM
    if kind == "{":
        return reader.block(), ITEM
    if kind == STRING:
        node = interpolated(reader)
        return node, DATA if isinstance(node, Text) else ITEM
    if kind == "`":
        while reader.take("`"):
            pass
        is_code = reader.token.kind in ("(", "{")
        node, inner = raw_term(reader, mode)
        return node, DATA if is_code else min(inner, ITEM)
    if kind in ("@", "@@"):
        return _insertion(reader)
    reader.expected("a name, a constant or a list")
    if kind not in ENDINGS and kind not in CLOSER_OF and not token.first:
        reader.advance()
    return MISSING, DATA


def _note_symbol(reader: Reader, token: Token) -> None:
    """A symbol in a rule's template becomes code, so there it is a use of the variable."""
    declaration = reader.visible[token.text]
    is_variable = declaration and declaration.kind != KEYWORD and declaration.scope.kind != TEMPLATE
    if declaration and is_variable and reader.visible.scope.kind == TEMPLATE:
        reader.use(token, declaration)
    else:
        reader.mark(token, "symbol")


def _insertion(reader: Reader) -> tuple[Node, int]:
    sign = reader.advance()
    if sign.kind == "@" and reader.token.kind == "(":
        return parenthesised(reader), SPLICE
    if reader.token.kind not in NAMES:
        reader.error(
            sign, "Expected a name or `(` after `@`." if sign.kind == "@" else "Expected a name after `@@`."
        )
        return MISSING, DATA
    name = reader.advance()
    if declaration := reader.visible[name.text]:
        reader.use(name, declaration)
    elif name.text.startswith("$") and reader.visible.scope.kind == TEMPLATE:
        # A loanword's last capture has a value, though Smile does not declare it.
        reader.mark(name, "read", Declaration(name.text, VARIABLE, reader.visible.scope, 0, 0, 0))
    else:
        reader.mark(name, "unresolved")
    return name, ITEM if sign.kind == "@" else SPLICE


def _raw_list(reader: Reader) -> tuple[Node, int]:
    reader.deeper()
    opener = reader.advance()
    parts: list[tuple[Node, int]] = []
    margin = reader.margin_for(opener)
    while (
        not (cut := reader.token.first and reader.is_cut(opener, margin)) and reader.token.kind not in ENDINGS
    ):
        start = reader.token.start
        parts.append(_raw_dotted(reader))
        if reader.end <= start:
            reader.advance()
    reader.close(opener, cut)
    reader.depth -= 1
    start, end = opener.start, reader.end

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


def _raw_dotted(reader: Reader) -> tuple[Node, int]:
    start, depth = reader.token.start, reader.depth
    node, kind = raw_term(reader, 0)
    while reader.take("."):
        reader.deeper()
        if not (name := reader.name("a property name after `.`")):
            break
        reader.mark(name, "property")
        end = reader.end
        if kind == DATA:
            node = Form(["$dot", node, name], start, end)
        else:
            dot, quoted_name = Form(["$quote", "$dot"], start, end), Form(["$quote", name], start, end)
            node = Form([list_method("of", start, end), dot, node, quoted_name], start, end)
    reader.depth = depth
    return node, kind
