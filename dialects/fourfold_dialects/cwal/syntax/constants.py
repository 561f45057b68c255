"""The constant evaluator: what an expression is worth where its literals alone decide that."""

import operator
from collections.abc import Callable, Mapping, Sequence
from typing import Any, Final

from fourfold_dialects.cwal.syntax.ir import FALSE, TRUE, Either, Function, Literal, Object, Operation, Value

# The value of an expression that never gives one, such as `throw`.
NOTHING: Final = Either(())

_MAX_DEPTH: Final = 20
_MAX_INTEGER: Final = 2**31  # an interpreter may be built with integers of 32 bits
_NULLISH: Final = ("undefined", "null")
_COMPARISONS: Final[dict[str, Callable[[Any, Any], bool]]] = {
    "<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge,
    "==": operator.eq, "!=": operator.ne,
}  # fmt: skip
_ARITHMETIC: Final[dict[str, Callable[[Any, Any], float]]] = {
    "+": operator.add, "-": operator.sub, "*": operator.mul,
}  # fmt: skip
_BITWISE: Final[dict[str, Callable[[int, int], int]]] = {
    "&": operator.and_, "|": operator.or_, "^": operator.xor,
}  # fmt: skip


def constant_truth(value: Value | None) -> bool | None:
    if type(value) is Literal:
        return False if value.kind in _NULLISH else None if value.value is None else bool(value.value)
    is_function = type(value) is Function and not value.quoted
    return True if is_function or type(value) is Object else None


def constant_text(value: Value | None) -> str | None:
    return value.value if type(value) is Literal and type(value.value) is str else None


def is_empty_list(value: Value | None) -> bool:
    return type(value) is Object and value.kind in ("array", "tuple") and not value.items


def fold(symbol: str, operands: Sequence[Value | None]) -> Literal | None:
    """The result of an operator, if it is the same on every run."""
    if symbol == "!":
        truth = constant_truth(operands[0])
        return None if truth is None else _boolean(not truth)
    if symbol in ("&&", "||"):
        truths, deciding = [constant_truth(operand) for operand in operands], symbol == "||"
        return (
            _boolean(deciding) if deciding in truths else None if None in truths else _boolean(not deciding)
        )
    left, right = operands[0], operands[-1]
    if not (type(left) is Literal and type(right) is Literal and _is_constant(left) and _is_constant(right)):
        return None
    if symbol in ("===", "!=="):
        return _boolean((left.kind == right.kind and left.value == right.value) == (symbol == "==="))
    if type(left.value) is str and type(right.value) is str:
        return _boolean(_COMPARISONS[symbol](left.value, right.value)) if symbol in ("==", "!=") else None
    if not (isinstance(left.value, int | float) and isinstance(right.value, int | float)):
        return None
    if len(operands) == 1:
        return _number(_ARITHMETIC[symbol](0, left.value)) if symbol in ("+", "-") else None
    return _fold_numbers(symbol, left.value, right.value)


def _fold_numbers(symbol: str, left: float, right: float) -> Literal | None:
    if symbol in _COMPARISONS:
        return _boolean(_COMPARISONS[symbol](left, right))
    if symbol in _ARITHMETIC:
        return _number(_ARITHMETIC[symbol](left, right))
    if not (type(left) is int and type(right) is int):
        return None
    if symbol in _BITWISE:
        return _number(_BITWISE[symbol](left, right))
    # C and Python round a negative quotient in different directions.
    if symbol in ("/", "%") and left >= 0 and right > 0:
        return _number(left // right if symbol == "/" else left % right)
    return None


def evaluate(value: Value | None, given: Mapping[Literal, Literal], depth: int = 0) -> Value | None:
    """An expression, folded as far as it can be once some of its unknown literals are `given` values."""
    if type(value) is Literal:
        return given.get(value, value)
    if type(value) is not Operation or depth > _MAX_DEPTH:
        return value
    return fold(value.operator, [evaluate(operand, given, depth + 1) for operand in value.operands]) or value


def _is_constant(literal: Literal) -> bool:
    return literal.value is not None or literal.kind in _NULLISH


def _boolean(truth: bool) -> Literal:
    return TRUE if truth else FALSE


def _number(number: float) -> Literal | None:
    kind = "double" if isinstance(number, float) else "integer"
    return Literal(kind, number) if abs(number) < _MAX_INTEGER else None
