"""Which words each operator of an expression works on."""

from collections.abc import Sequence

from fourfold_dialects.core.diagnostics import Span
from fourfold_dialects.whcl.syntax.tokens import LOGICAL, OPERATOR, PRECEDENCE, PREFIXES, Word

_PREFIX_LEVEL = max(PRECEDENCE.values()) + 1


def operations(words: Sequence[Word]) -> dict[Word, Span]:
    """Each operator, with the span of it and its operands. Empty for a malformed expression."""
    found: dict[Word, Span] = {}
    operands: list[Span] = []
    waiting: list[tuple[int, Word]] = []

    def reduce(lowest: int) -> None:
        while waiting and waiting[-1][0] >= lowest:
            level, operator = waiting.pop()
            end = operands.pop().end
            found[operator] = Span(operator.start if level == _PREFIX_LEVEL else operands.pop().start, end)
            operands.append(found[operator])

    wants_operand = True
    for word in words:
        if wants_operand and word.kind is not OPERATOR:
            operands.append(Span(word.start, word.end_with_keys))
            wants_operand = False
        elif wants_operand and word.text in PREFIXES:
            waiting.append((_PREFIX_LEVEL, word))
        elif not wants_operand and word.text in PRECEDENCE:
            level = PRECEDENCE[word.text]
            reduce(level + 1 if level == LOGICAL else level)  # `&&` and `||` group to the right
            waiting.append((level, word))
            wants_operand = True
        else:
            return {}
    if wants_operand:
        return {}
    reduce(LOGICAL)
    return found
