"""What may be assigned to, and what an assignment defines."""

from fourfold_dialects.core.diagnostics import Span, quoted
from fourfold_dialects.core.rules import ASSIGN_TO_CONST, UNRESOLVED_NAME
from fourfold_dialects.smile.syntax.grammar.state import ParserState
from fourfold_dialects.smile.syntax.parse_trace import Definition
from fourfold_dialects.smile.syntax.scopes import ASSIGNABLE, Declaration
from fourfold_dialects.smile.syntax.sexpr import MISSING, Form, Nested, Node, symbol_of
from fourfold_dialects.smile.syntax.tokens import NAME, NAMES, Token


def check_target(p: ParserState, target: Node, start: int, compound: bool = False) -> None:
    """Called when the target, which starts at `start`, has just been read as an expression."""
    name = symbol_of(target)
    if name is None or name == MISSING:
        return
    declaration = p.visible[name]
    if type(target) is Token and (target.start, target.end) == (start, p.end):
        token = target
        if not compound and p.reads and p.reads[-1] is declaration:
            p.reads.pop()
        if declaration:
            p.mark(token, "write", declaration)
    else:
        # The name may come from a rule's template, and so stand nowhere in this statement.
        token = Token.make(NAME, name, start, p.end)
        p.depends_on_all(token)
    if declaration is None:
        if not compound:
            p.error(token, f"{quoted(name)} is not declared.", UNRESOLVED_NAME)
    elif declaration.kind not in ASSIGNABLE:
        message = f"{quoted(name)} is {declaration.kind}, so it cannot be assigned to."
        # Smile's parser lets `+=` through, whatever the name is.
        pending = p.diagnostic(token, ASSIGN_TO_CONST, message, "warning" if compound else "error")
        p.report(pending._replace(previous=name))


def assign(
    p: ParserState, sign: Token, start: int, target: Node, value: Node, declaration: Declaration | None
) -> Form:
    if declaration is not None:
        declaration.parameters = parameters_of(value)
    if p.trace is not None:
        extent = Span(start, p.end)
        if declaration is not None and isinstance(target, Token):
            p.trace.definitions.append(Definition(target, value, extent))
        elif isinstance(target, Form) and len(target.items) == 3 and target.items[0] == "$dot":
            _, owner, name = target.items
            if type(name) is Token and start <= name.start < p.end:
                p.mark(name, "member")
                p.trace.definitions.append(Definition(name, value, extent, owner))
    return p.made(sign, ["$set", target, value], start)


def parameters_of(value: Node) -> tuple[str, ...] | None:
    """The parameters of a function literal, as in `x`, `step=` and `rest...`."""
    if type(value) is not Form or len(value.items) != 3 or value.items[0] != "$fn":
        return None
    listed = value.items[1]
    return tuple(map(_parameter, listed.items)) if isinstance(listed, Form) else None


def _parameter(node: Node) -> str:
    if isinstance(node, Token):
        return node.text
    items = node.items if isinstance(node, Form) else []
    words = [symbol_of(item) for item in items if not isinstance(item, Nested)]
    name = items[0].text if items and isinstance(items[0], Token) and items[0].kind in NAMES else "?"
    return name + ("=" if words[1:2] == ["default"] else "..." if words[-1:] == ["rest"] else "")
