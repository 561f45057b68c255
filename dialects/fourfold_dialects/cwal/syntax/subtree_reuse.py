"""Keeps the untouched bodies of a statement that is reparsed, such as a long function whose header is edited.

The statement is read with those bodies blanked out. Nothing in it may depend on what they hold, so
their old statements can then move into the new bodies, and stay linked to their old scopes.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from fourfold_dialects.cwal.syntax.ir import (
    Bind,
    Body,
    Call,
    Declare,
    Either,
    Event,
    Function,
    Member,
    Object,
    Return,
    Scope,
    Statement,
    Store,
    Value,
)

# Blanking copies the file's text, which costs more than to reparse a few lines.
LEAST_WORTH_KEEPING = 2000


class Grafts(NamedTuple):
    bodies: dict[Body, Body]  # the new one, to the old one whose statements it takes
    scopes: dict[Scope, Scope]  # a new scope around such a body, to the old one that takes its place

    def move_statements(self) -> None:
        for new, old in self.bodies.items():
            new.take_units(old)

    def keep_scopes(self, statements: Sequence[Statement]) -> None:
        """Put the old scopes, with the new ones' contents, wherever the new ones stand."""
        for new, old in self.scopes.items():
            old.start, old.end, old.events = new.start, new.end, new.events
            if isinstance(old, Function) and isinstance(new, Function):
                old.parameters, old.header_end = new.parameters, new.header_end
        holders: list[Statement | Scope] = list(statements) if self.scopes else []
        for holder in holders:
            holder.events = [self.scopes.get(e, e) if isinstance(e, Scope) else e for e in holder.events]
            for event in holder.events:
                if isinstance(event, Scope):
                    holders.append(event)
                else:
                    self._refer_to_old(event)

    def _refer_to_old(self, event: Event) -> None:
        if isinstance(event, Declare | Store):
            event.value = event.value and self._old(event.value)
            if isinstance(event, Store) and event.target:
                self._old(event.target)
        elif isinstance(event, Return):
            event.value = self._old(event.value)
        elif isinstance(event, Call):
            event.callee = event.callee and self._old(event.callee)
            event.arguments = [argument and self._old(argument) for argument in event.arguments]
        elif isinstance(event, Object):
            for member in event.properties:
                member.value = member.value and self._old(member.value)
        elif isinstance(event, Bind):
            event.target = event.target and self._old(event.target)
            for capture in event.captures:
                self._refer_to_old(capture)

    def _old(self, value: Value) -> Value:
        def kept(part: Value) -> Value:
            old = self.scopes.get(part) if isinstance(part, Function) else None
            return old if isinstance(old, Function) else part

        parts = [value]
        for part in parts:
            if isinstance(part, Member) and part.base:
                parts.append(part.base)
                part.base = kept(part.base)
            elif isinstance(part, Either):
                parts += part.options
                part.options = [kept(option) for option in part.options]
        return kept(value)


NO_GRAFTS = Grafts({}, {})


def untouched_bodies(statements: Sequence[Statement], start: int, end: int, delta: int) -> dict[int, Body]:
    """The bodies worth keeping across an edit of the old span from `start` to `end`, by their new start."""
    found = {}
    for body in (body for statement in statements for body in statement.blocks):
        at = body.start
        if body.length > body.lead + body.trail and body.trail and (end <= at or at + body.length <= start):
            found[at + delta if end <= at else at] = body
    return found if sum(body.length for body in found.values()) >= LEAST_WORTH_KEEPING else {}


def blanked(text: str, bodies: dict[int, Body]) -> str:
    """The text with one word in each of these bodies, and the same length."""
    pieces, reached = [], 0
    for start, body in sorted(bodies.items()):
        low, high = start + body.lead, start + body.length - body.trail
        pieces += [text[reached:low], "x".ljust(high - low)]
        reached = high
    return "".join([*pieces, text[reached:]])


def find_grafts(statements: Sequence[Statement], bodies: dict[int, Body], home: Scope) -> Grafts | None:
    """None unless each blanked body was read as before, within scopes like those that it had."""
    grafts = Grafts({}, {})
    for new, chain in (pair for statement in statements for pair in _bodies_in(statement.events, ())):
        if (old := bodies.get(new.origin)) is None:
            continue
        if (new.length, new.lead, new.trail, new.context) != (old.length, old.lead, old.trail, old.context):
            return None
        scope: Scope | None = old.scope
        for twin in reversed(chain):
            if scope is None or scope is home or _shape(twin) != _shape(scope):
                return None
            if grafts.scopes.setdefault(twin, scope) is not scope:
                return None
            scope = scope.outer or scope.frame.around
        if scope is not home:
            return None
        grafts.bodies[new] = old
    is_one_to_one = len(set(grafts.scopes.values())) == len(grafts.scopes)
    return grafts if is_one_to_one and len(grafts.bodies) == len(bodies) else None


def _bodies_in(events: Sequence[Event], chain: tuple[Scope, ...]) -> Iterator[tuple[Body, tuple[Scope, ...]]]:
    for event in events:
        if isinstance(event, Body):
            yield event, chain
        elif isinstance(event, Scope):
            yield from _bodies_in(event.events, (*chain, event))


def _shape(scope: Scope) -> tuple[int, bool | None]:
    return scope.flags, scope.sealed if isinstance(scope, Function) else None
