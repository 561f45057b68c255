"""Parentheses as inlay hints, only where a reader could group a line in another way than Skripty does."""

from collections.abc import Iterator

from fourfold_dialects.core.facts import Hint
from fourfold_dialects.skripty.semantics.model import SemanticModel
from fourfold_dialects.skripty.syntax.matcher import ParseNode

_FIRST, _LAST = 0, -1


def hints(model: SemanticModel, start: int, end: int) -> list[Hint]:
    found = (
        Hint(line.code_start + position, mark, "grouping")
        for line in model.script.between(start, end)
        if line.sentence and line.sentence.tree
        for node in _ambiguous(line.sentence.tree)
        for position, mark in ((node.start, "("), (node.end, ")"))
    )
    return sorted(hint for hint in found if start <= hint.offset <= end)


def _ambiguous(tree: ParseNode) -> Iterator[ParseNode]:
    for parent in tree.walk():
        for outer, accepted in zip(
            parent.inputs, parent.pattern.accepted if parent.pattern else (), strict=True
        ):
            for side, other_side in ((_FIRST, _LAST), (_LAST, _FIRST)):
                if _can_swap(outer, side, other_side) and outer.inputs[side].type in accepted:
                    yield outer.inputs[side]


def _can_swap(outer: ParseNode, side: int, other_side: int) -> bool:
    """Whether a node and the input at one end could swap roles: `a - (b - c)` for `(a - b) - c`."""
    if outer.pattern is None or outer.pattern.texts[side] or not outer.inputs:
        return False
    inner = outer.inputs[side]
    if inner.pattern is None or inner.pattern.texts[other_side] or not inner.inputs:
        return False
    shared = inner.inputs[other_side]
    return shared.type in outer.pattern.accepted[side] and outer.type in inner.pattern.accepted[other_side]
