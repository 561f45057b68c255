"""Keeps the untouched bodies of a statement that is reparsed, such as a function whose header is edited.

The statement is read with those bodies blanked out. Nothing in it may depend on what they hold, so
their old statements can then move into the new bodies, and stay linked to their old scopes.
"""

from collections.abc import Iterator, Sequence

from fourfold_dialects.core.named_tuple import NamedTuple
from fourfold_dialects.cwal.syntax.ir import (
    Body,
    Call,
    Declare,
    Deferred,
    Either,
    Element,
    Function,
    Import,
    ImportSymbols,
    Literal,
    Member,
    Node,
    Object,
    Operation,
    Property,
    Return,
    Scope,
    Statement,
    Store,
)

# The fields that hold a value, or a list of values.
_OPERANDS: dict[type, tuple[str, ...]] = {
    Call: ("callee", "arguments"),
    Declare: ("value",),
    Deferred: ("values",),
    Either: ("options",),
    Element: ("container",),
    Function: ("using",),
    Import: ("path", "loader"),
    ImportSymbols: ("target", "captures"),
    Member: ("base", "key"),
    Object: ("items",),
    Operation: ("operands",),
    Property: ("value", "key"),
    Return: ("value",),
    Scope: ("subject",),
    Store: ("value",),
}


class ReusedSubtrees(NamedTuple):
    bodies: dict[Body, Body]  # the new one, to the old one whose statements it takes
    scopes: dict[Scope, Scope]  # a new scope around such a body, to the old one that takes its place

    def move_statements(self) -> None:
        for new, old in self.bodies.items():
            new.take_units(old)

    def keep_scopes(self, statements: Sequence[Statement]) -> None:
        """Put the old scopes, with the new ones' contents, wherever the new ones stand."""
        for new, old in self.scopes.items():
            old.start, old.end, old.nodes, old.subject = new.start, new.end, new.nodes, new.subject
            if isinstance(old, Function) and isinstance(new, Function):
                old.parameters, old.header_end, old.using = new.parameters, new.header_end, new.using
                old.options = new.options
            elif isinstance(old, Object) and isinstance(new, Object):
                old.items = new.items
        holders: list[Statement | Scope] = list(statements) if self.scopes else []
        for holder in holders:
            holder.nodes = [self.scopes.get(e, e) if isinstance(e, Scope) else e for e in holder.nodes]
            holders += [node for node in holder.nodes if isinstance(node, Scope)]
            self._refer_to_old(holder.nodes)

    def _refer_to_old(self, nodes: Sequence[Node]) -> None:
        """Replace the new scopes among the operands of these nodes, at any depth."""
        pending: list[object] = list(nodes)
        for part in pending:
            for field in _OPERANDS.get(type(part), ()):
                held = getattr(part, field)
                operands = held if isinstance(held, list | tuple) else [held]
                kept = [self.scopes.get(operand, operand) for operand in operands]
                setattr(part, field, kept if operands is held else kept[0])
                # Any other operand is a node, and so has its own turn.
                pending += [each for each in kept if field == "captures" or _is_inline(each)]


NO_REUSE = ReusedSubtrees({}, {})


def expressions_of(node: Node) -> list[object]:
    """A node, and those of its operands at any depth that are no nodes themselves."""
    found: list[object] = [node]
    for part in found:
        for field in _OPERANDS.get(type(part), ()):
            held = getattr(part, field)
            operands = held if isinstance(held, list | tuple) else [held]
            found += [
                each for each in operands if field == "captures" or type(each) is Literal or _is_inline(each)
            ]
    return found


def _is_inline(value: object) -> bool:
    return type(value) in (Either, Element) or (type(value) is Operation and value.method is None)


def untouched_bodies(statements: Sequence[Statement], start: int, end: int, delta: int) -> dict[int, Body]:
    """The bodies that are untouched by an edit of the old span from `start` to `end`, by their new start."""
    found = {}
    for body in (body for statement in statements for body in statement.blocks):
        at = body.start
        if body.length > body.lead + body.trail and body.trail and (end <= at or at + body.length <= start):
            found[at + delta if end <= at else at] = body
    return found


def blanked(text: str, bodies: dict[int, Body]) -> str:
    """The text with one word in each of these bodies, and the same length."""
    pieces, reached = [], 0
    for start, body in sorted(bodies.items()):
        low, high = start + body.lead, start + body.length - body.trail
        pieces += [text[reached:low], "x".ljust(high - low)]
        reached = high
    return "".join([*pieces, text[reached:]])


def match_subtrees(
    statements: Sequence[Statement], bodies: dict[int, Body], declaration_scope: Scope
) -> ReusedSubtrees | None:
    """None unless each blanked body was read as before, within scopes like those that it had."""
    reused = ReusedSubtrees({}, {})
    for new, chain in (pair for statement in statements for pair in _bodies_in(statement.nodes, ())):
        if (old := bodies.get(new.origin)) is None:
            continue
        if (new.length, new.lead, new.trail, new.context) != (old.length, old.lead, old.trail, old.context):
            return None
        scope: Scope | None = old.scope
        for twin in reversed(chain):
            if scope is None or scope is declaration_scope or _shape(twin) != _shape(scope):
                return None
            if reused.scopes.setdefault(twin, scope) is not scope:
                return None
            scope = scope.outer or scope.frame.enclosing_scope
        if scope is not declaration_scope:
            return None
        reused.bodies[new] = old
    is_one_to_one = len(set(reused.scopes.values())) == len(reused.scopes)
    return reused if is_one_to_one and len(reused.bodies) == len(bodies) else None


def _bodies_in(nodes: Sequence[Node], chain: tuple[Scope, ...]) -> Iterator[tuple[Body, tuple[Scope, ...]]]:
    for node in nodes:
        if isinstance(node, Body):
            yield node, chain
        elif isinstance(node, Scope):
            yield from _bodies_in(node.nodes, (*chain, node))


def _shape(scope: Scope) -> tuple[object, ...]:
    kind = scope.kind if isinstance(scope, Function | Object) else None
    return scope.flags, kind, isinstance(scope, Function) and scope.sealed
