"""Assignments and operators, through every precedence class."""

from fourfold_dialects.core.diagnostics import Edit, Fix, quoted
from fourfold_dialects.smile.syntax.grammar import terms
from fourfold_dialects.smile.syntax.grammar.assignments import assign, check_target
from fourfold_dialects.smile.syntax.grammar.macros.expansion import apply_infix, apply_rule, word_of
from fourfold_dialects.smile.syntax.grammar.state import DECLARING, LINES, MEMBER, Mode, ParserState
from fourfold_dialects.smile.syntax.grammar.undeclared_names import blame, lacks_operand, suspect_unary
from fourfold_dialects.smile.syntax.rule_table import (
    ADD,
    AND,
    BINARY,
    CMP,
    COLON,
    HOOKS,
    MUL,
    NOT,
    OR,
    POSTFIX,
    PREFIX,
    RANGE,
)
from fourfold_dialects.smile.syntax.scopes import KEYWORD, VARIABLE, Declaration
from fourfold_dialects.smile.syntax.sexpr import MISSING, Form, Node, cons, is_assignable
from fourfold_dialects.smile.syntax.tokens import CONSTANTS, NAME, NAMES, SIGN, Token

LEVELS = {
    "or": OR,
    "and": AND,
    **dict.fromkeys(("is", "===", "!==", "==", "!=", "<", ">", "<=", ">="), CMP),
    **dict.fromkeys(("+", "-"), ADD),
    **dict.fromkeys(("*", "/"), MUL),
    ":": COLON,
    "..": RANGE,
    "new": 0,
}
_PRIMITIVE_OF = {"or": "$or", "and": "$and", "is": "$is", "===": "$eq", "!==": "$ne", ":": "$index"}
_NEVER_UNARY = ("new", "===", "!==")
# These start an operand in their own way, even where a script has declared them.
_PREFIX_WORDS = frozenset(("not", "typeof", "new"))
_SUFFIXES = frozenset((".", "##"))


def compound_assignment(p: ParserState, mode: Mode) -> Node:
    """`a += b`, for any operator."""
    start, node = p.token.start, assignment(p, mode)
    if p.token.kind not in NAMES or p.visible[p.token.text] is not None:
        return node
    pending: list[tuple[int, Node, Token]] = []
    while _at_compound(p) and is_assignable(node):
        check_target(p, node, start, compound=True)
        pending.append((start, node, p.advance()))
        p.mark(pending[-1][2], "binary")
        p.advance()
        start, node = p.token.start, assignment(p, mode)
    for start, target, operator in reversed(pending):
        node = p.made(operator, ["$opset", operator, target, node], start)
    return node


def _at_compound(p: ParserState) -> bool:
    token = p.token
    return (
        token.kind in NAMES
        and p.visible[token.text] is None
        and p.source[token.end : token.end + 1] == "="
        and p.peek().kind == "="
    )


def assignment(p: ParserState, mode: Mode) -> Node:
    # A loop, so that a long chain of assignments is not deep nesting.
    pending: list[tuple[int, Node, Token, Declaration | None]] = []
    while True:
        token = p.token
        node: Node
        if token.kind in NAMES and p.visible[token.text] is None and p.peek().kind == "=":
            node = p.advance()
            if declaration := p.declare(token, VARIABLE):
                declaration.implicit = True
        else:
            node = expression(p, OR, mode)
            if p.token.kind != "=" or not is_assignable(node):
                break
            check_target(p, node, token.start)
            declaration = None
        pending.append((token.start, node, p.advance(), declaration))
    while pending:
        start, target, equals, declaration = pending.pop()
        node = assign(p, equals, start, target, node, declaration)
    return node


def expression(p: ParserState, level: int, mode: Mode) -> Node:
    """Operands joined by operators of at least the precedence `level`."""
    first = p.token
    ceiling = RANGE  # no operator above it can follow: its class has had its turn
    node: Node
    if first.text in _PREFIX_WORDS or first.text in p.grammar.leading:
        node, ceiling = _led_by_word(p, level, mode)
    elif first.kind is NAME and (declaration := p.visible[first.text]) and declaration.kind is not KEYWORD:
        node = p.advance()
        p.use(first, declaration)
        if p.token.kind in _SUFFIXES:
            node = _suffixed(p, node, first.start, mode)
    elif first.kind in NAMES or first.kind == "{":
        node = _prefixed(p, mode)
    else:
        node = p.advance() if first.kind in CONSTANTS else terms.term(p, mode)
        if p.token.kind in _SUFFIXES:
            node = _suffixed(p, node, first.start, mode)
    if p.trace is not None:
        p.trace.note_operand(node, first.start, p.end)
    chain: Form | None = None
    while True:
        token = p.token
        if token.first and not mode & LINES:
            rank = 0
        elif token.text in LEVELS:
            rank = LEVELS[token.text]
        elif token.kind in NAMES and p.visible[token.text] is None and _is_operator(p, token, mode):
            rank = BINARY
        else:
            rank = 0
        if rank < level and not p.grammar.infix:
            return node
        if token.kind is SIGN and p.source[token.end : token.end + 1] == "=" and _at_compound(p):
            return node
        if p.grammar.infix and (
            hook := apply_infix(p, max(level, rank if rank <= ceiling else 0), ceiling, mode)
        ):
            ceiling = hook
            continue
        if rank < level or rank > ceiling or (rank == COLON and mode & MEMBER):
            return node
        p.advance()
        start = first.start
        if rank == BINARY:
            node = _binary_call(p, node, token, start, mode)
        else:
            right = expression(p, rank + 1, mode)
            if token.text not in _PRIMITIVE_OF:
                method = Form(["$dot", node, "range-to" if rank == RANGE else token], start, token.end)
                node = Form([method, right], start, p.end)
            elif chain is node and rank == ceiling <= AND:
                chain.items.append(right)
                chain.end = p.end
            else:
                node = chain = Form([_PRIMITIVE_OF[token.text], node, right], start, p.end)
        if p.trace is not None and isinstance(node, Form):
            p.mark(token, "binary", level=rank)
            p.trace.forms[token.start] = node
            if rank >= BINARY:
                p.trace.note_operand(node, start, p.end)
        ceiling = COLON if rank == RANGE else rank


def _led_by_word(p: ParserState, level: int, mode: Mode) -> tuple[Node, int]:
    """An operand that may start with a rule's word or `not`, and the highest precedence that can follow."""
    if hook := _hook(p, level):
        return apply_rule(p, HOOKS[hook], mode) or MISSING, hook - 1
    if p.token.text == "not" and level <= NOT:
        return _negation(p, mode), AND
    return _prefixed(p, mode), RANGE


def _hook(p: ParserState, level: int) -> int:
    for hook in p.grammar.leading.get(p.token.text, ()):
        negation_comes_first = p.token.text == "not" and level <= NOT < hook
        if level <= hook < POSTFIX and not negation_comes_first and word_of(p) == p.token.text:
            return hook
    return 0


def _is_operator(p: ParserState, token: Token, mode: Mode) -> bool:
    """Whether an undeclared name after an operand is an operator."""
    return token.text not in p.follow and not (mode & MEMBER and p.peek().kind == ":")


def _binary_call(p: ParserState, left: Node, operator: Token, start: int, mode: Mode) -> Form:
    items: list[Node] = [Form(["$dot", left, operator], start, operator.end)]
    if operator.kind == NAME:
        p.suspect = operator
        if mode & MEMBER and p.token.first and p.token.kind in NAMES and p.peek().kind == ":":
            # What follows is the name of the next member.
            return Form([*items, blame(p, [operator])], start, p.end)
        if lacks_operand(p):
            blame(p, [operator])
    elif operator.text in ("++", "--") and (lacks_operand(p) or _starts_assignment(p)):
        assignment = f" {operator.text[0]}= 1"
        fix = Fix(f"Change to `{assignment.strip()}`", (Edit(operator.start, operator.end, assignment),))
        p.error(operator, f"Smile has no postfix `{operator.text}`. Write `{assignment.strip()}`.", fix=fix)
    items.append(expression(p, COLON, mode))
    while not mode & DECLARING and p.take(","):
        items.append(expression(p, COLON, mode))
    return Form(items, start, p.end)


def _starts_assignment(p: ParserState) -> bool:
    return p.token.first and p.token.kind == NAME and p.peek().kind == "="


def _negation(p: ParserState, mode: Mode) -> Node:
    operators = []
    while p.token.text == "not":
        operators.append(p.advance())
    node = expression(p, CMP, mode)
    for operator in reversed(operators):
        p.mark(operator, "unary", level=NOT)
        node = p.made(operator, ["$not", node], operator.start)
    return node


def _prefixed(p: ParserState, mode: Mode) -> Node:
    token = p.token
    if token.kind in CONSTANTS:
        return _suffixed(p, p.advance(), token.start, mode)
    is_operator = token.kind in NAMES and (p.visible[token.text] is None or token.text == "typeof")
    return _unary(p, mode) if is_operator and token.text not in _NEVER_UNARY else _operand(p, mode)


def _unary(p: ParserState, mode: Mode) -> Node:
    operators = [p.advance()]
    while (token := p.token).kind in NAMES and (mode & LINES or not token.first):
        if p.visible[token.text] is not None and token.text != "typeof":
            break
        operators.append(p.advance())
    if (token.first and not mode & LINES) or lacks_operand(p):
        node = blame(p, operators)
        return _suffixed(p, node, operators[0].start, mode)
    suspect_unary(p, operators)
    node, start = _operand(p, mode), token.start
    for operator in reversed(operators):
        if p.trace is not None:
            p.trace.operands_after[start], start = node, operator.start
        p.mark(operator, "unary", level=PREFIX)
        if operator.text == "typeof":
            node = p.made(operator, ["$typeof", node], operator.start)
        else:
            node = p.made(operator, [Form(["$dot", node, operator], operator.start, p.end)], operator.start)
    return node


def _operand(p: ParserState, mode: Mode) -> Node:
    token = p.token
    if token.kind == "{":
        return terms.members(p, token, "Object")
    if token.text == "new":
        p.mark(p.advance(), "keyword")
        p.deeper()
        base = "Object" if p.token.kind == "{" else _dotted(p, p.token.start, term(p, mode))
        p.depth -= 1
        return terms.members(p, token, base)
    if POSTFIX in p.grammar.leading.get(token.text, ()) and word_of(p) == token.text:
        return apply_rule(p, HOOKS[POSTFIX], mode) or MISSING
    return _suffixed(p, term(p, mode), token.start, mode)


def _suffixed(p: ParserState, node: Node, start: int, mode: Mode) -> Node:
    node = _dotted(p, start, node)
    if p.token.kind != "##":
        return node
    items, operator = [node], p.token
    while p.take("##"):
        items.append(_dotted(p, p.token.start, term(p, mode)))
    form = cons(items[:-1], items[-1], start, p.end)
    if p.trace is not None:
        p.trace.forms[operator.start] = form
    return form


def _dotted(p: ParserState, start: int, node: Node) -> Node:
    while p.token.kind == ".":
        if p.trace is not None:
            p.trace.receivers[p.token.start] = node, start
        p.advance()
        if name := p.name("a property name after `.`"):
            p.mark(name, "property")
            node = p.made(name, ["$dot", node, name], start)
    return node


def term(p: ParserState, mode: Mode) -> Node:
    token = p.token
    if token.kind not in NAMES:
        return terms.term(p, mode)
    declaration = p.visible[token.text]
    if declaration is None:
        return blame(p, [p.advance()])
    if declaration.kind != KEYWORD:
        p.use(p.advance(), declaration)
        return token
    if token.text in ("if", "unless", "while", "until", "do", "till", "try"):
        p.error(token, f"`{token.text}` starts a statement. To use its value, put it in parentheses.")
        return p.inner_statement(mode)
    p.error(token, f"Expected a value, but found the keyword {quoted(token.text)}.")
    p.mark(token, "read", declaration)
    return MISSING
