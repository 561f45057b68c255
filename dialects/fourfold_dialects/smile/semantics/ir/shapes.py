"""Recognises S-expressions by their shape, without looking into any block."""

from fourfold_dialects.smile.syntax.sexpr import MISSING, Form, Node
from fourfold_dialects.smile.syntax.tokens import NAMES, Token

_TRUTH_OF = {"true": True, "1": True, "false": False, "0": False, "null": False}


def name_of(node: Node) -> str | None:
    if isinstance(node, Token):
        return node.text if node.kind in NAMES else None
    return node if type(node) is str and node is not MISSING else None


def is_static_receiver(node: Node) -> bool:
    """A method call on a name with a capital letter, as in `[List.of 1]`, does not pass its receiver."""
    name = None if type(node) is Form else name_of(node)
    return name is not None and "A" <= name < "["  # the character after `Z`


def items_of(node: Node, head: str, count: int) -> list[Node] | None:
    if type(node) is Form and len(node.items) == count:
        first = node.items[0]
        if first == head or name_of(first) == head:
            return node.items
    return None


def constant_condition(node: Node) -> bool | None:
    negations = 0
    while negation := items_of(node, "$not", 2):
        node, negations = negation[1], negations + 1
    truth = _TRUTH_OF.get(node.text) if isinstance(node, Token) else None
    return truth if truth is None or negations % 2 == 0 else not truth
