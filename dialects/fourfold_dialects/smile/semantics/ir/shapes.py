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
    if type(node) is Form:
        return False
    name = node.text if type(node) is Token else name_of(node) or ""
    return "A" <= name < "["  # the character after `Z`, and only a name starts with a letter


def is_property(form: Form) -> bool:
    """Whether a list is `[$dot owner name]`."""
    if len(form.items) != 3:
        return False
    head, _, name = form.items
    is_named = name.kind in NAMES if type(name) is Token else bool(name_of(name))
    return is_named and (head == "$dot" or name_of(head) == "$dot")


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
