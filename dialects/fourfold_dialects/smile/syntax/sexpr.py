"""Smile's S-expressions. A leaf is the token that it was read from, so every node has a span."""

from collections.abc import Callable
from typing import TYPE_CHECKING, TypeAlias

from fourfold_dialects.core.named_tuple import NamedTuple
from fourfold_dialects.smile.syntax.tokens import NAMES, Token

if TYPE_CHECKING:
    from fourfold_dialects.smile.syntax.rule_table import SyntaxRule
    from fourfold_dialects.smile.syntax.statement_tree import Body

    # A plain `str` is a symbol that the parser supplies, such as `$set`.
    Node: TypeAlias = "Token | Form | str | Text | Nested | SyntaxRule"
else:  # Annotations use it with `|`, which a string does not have.
    Node = object


class Form:
    """A list. One with no items is null, and one with a `tail` is improper."""

    __slots__ = ("end", "items", "start", "tail")

    def __init__(self, items: list[Node], start: int, end: int) -> None:
        self.items = items
        self.start = start
        self.end = end
        self.tail: Node | None = None


class Text(NamedTuple):
    """A decoded string."""

    value: str
    start: int
    end: int


class Nested:
    """A `{...}` block. Few callers look at its value, so that is built only when one does."""

    __slots__ = ("_build", "_value", "body")

    def __init__(self, body: "Body", build: Callable[[], Node] | None) -> None:
        self.body = body
        self._build = build
        self._value: Node | None = None

    @property
    def value(self) -> Node | None:
        """None for a block that this parse stepped over."""
        if self._build:
            self._value, self._build = self._build(), None
        return self._value


NULL = Form([], 0, 0)
# Stands for what could not be read, and passes every later check, so that it is reported only once.
MISSING = "<missing>"


def opened(node: Node) -> Node:
    """What a node is beneath its braces. An edit in a block so opened can change the code around it."""
    while isinstance(node, Nested):
        node.body.opened = True
        node = MISSING if node.value is None else node.value
    return node


def symbol_of(node: Node) -> str | None:
    node = opened(node)
    if isinstance(node, Token):
        return node.text if node.kind in NAMES else None
    return node if isinstance(node, str) else None


def call_to(node: Node, *heads: str) -> list[Node]:
    """The items of a proper list that starts with one of some symbols, or nothing."""
    node = opened(node)
    if isinstance(node, Form) and node.items and node.tail is None and symbol_of(node.items[0]) in heads:
        return node.items
    return []


def is_assignable(node: Node) -> bool:
    return symbol_of(node) is not None or len(call_to(node, "$dot", "$index")) == 3


def cons(items: list[Node], rest: Node, start: int, end: int) -> Form:
    form, rest = Form(items, start, end), opened(rest)
    if isinstance(rest, Form):
        items += rest.items
        form.tail = rest.tail
    else:
        form.tail = rest
    return form


def list_method(name: str, start: int, end: int) -> Form:
    return Form(["$dot", "List", name], start, end)
