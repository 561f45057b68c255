"""Java's operators and casts, on values that are not choices."""

import operator
from collections.abc import Callable

from fourfold.hosts.java.values import AtLeast, Char, Collection, as_text, is_integer, string, unknown
from fourfold_dialects.core.diagnostics import Place
from fourfold_dialects.core.host_program import UNREAD, HostObject, HostResult, HostType
from fourfold_dialects.core.hosted import HostValue

_INT_LIMIT = 1 << 31  # a result beyond it depends on whether the operands are `int` or `long`
_COMPARISONS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
_MIRRORED = {"<": ">", "<=": ">=", ">": "<", ">=": "<=", "+": "+"}
_BITWISE = {"&": operator.and_, "|": operator.or_, "^": operator.xor}
_ARITHMETIC: dict[str, Callable[[int, int], int | None]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": lambda left, right: left // right if left >= 0 and right > 0 else None,
    "%": lambda left, right: left % right if left >= 0 and right > 0 else None,
    "<<": lambda left, right: left << right if 0 <= right < 32 else None,
    ">>": lambda left, right: left >> right if 0 <= right < 32 else None,
    **_BITWISE,
}


def binary(symbol: str, place: Place, left: object, right: object) -> object:
    if symbol in ("==", "!="):
        equal = is_identical(left, right)
        return unknown() if equal is None else equal == (symbol == "==")
    if symbol == "+" and (isinstance(left, HostValue) or isinstance(right, HostValue)):
        return string(as_text(left) + as_text(right), place)
    if isinstance(left, int) and isinstance(right, int):
        if symbol in _COMPARISONS:
            return _COMPARISONS[symbol](left, right)
        result = _ARITHMETIC[symbol](left, right) if symbol in _ARITHMETIC else None
        return result if result is not None and -_INT_LIMIT <= result < _INT_LIMIT else unknown()
    if isinstance(left, int) and isinstance(right, AtLeast) and symbol in _MIRRORED:
        return _bounded(_MIRRORED[symbol], right.bound, left)
    if isinstance(left, AtLeast) and isinstance(right, int):
        return _bounded(symbol, left.bound, right)
    return unknown()


def _bounded(symbol: str, bound: int, number: int) -> object:
    if symbol in ("+", "-"):
        return AtLeast(bound + number if symbol == "+" else bound - number)
    if symbol in _COMPARISONS and (bound > number or (bound == number and symbol in ("<", ">="))):
        return symbol.startswith(">")
    return unknown()


def is_identical(left: object, right: object) -> bool | None:
    """The result of `==`, or None if it is not known."""
    if isinstance(left, int) and isinstance(right, int):
        return left == right
    for one, other in ((left, right), (right, left)):
        if isinstance(one, AtLeast) and isinstance(other, int):
            return False if one.bound > other else None
        if one is None and isinstance(other, HostResult):
            return False if other.owner and other.type == other.owner else None
    if left is None or right is None:
        return left is right
    if isinstance(left, HostObject | Collection) and isinstance(right, HostObject | Collection):
        return left is right
    return None


def is_equal(left: object, right: object) -> bool | None:
    """The result of `equals`, or None if it is not known."""
    if isinstance(left, HostValue) and isinstance(right, HostValue):
        if UNREAD not in left.text and UNREAD not in right.text:
            return left.text == right.text
        for one, other in ((left.text, right.text), (right.text, left.text)):
            start = one.partition(UNREAD)[0]
            if not other.startswith(start) and (UNREAD not in other or not start.startswith(_known(other))):
                return False
        return None
    if isinstance(left, HostType) and isinstance(right, HostType):
        return left.name == right.name
    if isinstance(left, HostObject) and isinstance(right, HostObject):
        return True if left is right else False if "Enum" in left.supertypes else None
    return None if isinstance(left, Collection) else is_identical(left, right)


def _known(text: str) -> str:
    return text.partition(UNREAD)[0]


def unary(symbol: str, operand: object) -> object:
    if isinstance(operand, int):
        return {"!": not operand, "-": -operand, "+": int(operand), "~": ~int(operand)}[symbol]
    return unknown()


def converted(declared_type: str, value: object) -> object:
    """A value as a cast, or a variable of some type, makes it."""
    if isinstance(value, int) and is_integer(value):
        match declared_type:
            case "char":
                return Char(value & 0xFFFF)
            case "byte":
                return (value + 0x80) % 0x100 - 0x80
            case "short" | "int" | "long":
                return int(value)
            case "float" | "double":
                return unknown()
    return value
