"""Number literals: where they end, whether they are well formed, and their values."""

import re

from fourfold_dialects.core.diagnostics import quoted
from fourfold_dialects.core.named_tuple import NamedTuple
from fourfold_dialects.smile.syntax.characters import INNER, LETTER, classify
from fourfold_dialects.smile.syntax.rules import NOT_IMPLEMENTED
from fourfold_dialects.smile.syntax.tokens import Malformed

_DIGITS = r"""(?:[0-9](?:['"_](?=[0-9]))?)*+"""
_NUMBER = (
    rf"""(?:0[xX](?P<hex>[0-9a-fA-F][0-9a-fA-F'"_]*+)"""
    rf"""|(?=[0-9'"_]*+\.(?!\.))(?P<real>{_DIGITS}(?:\.{_DIGITS})?)"""
    rf"""|(?P<whole>[0-9][0-9'"_]*+))(?P<suffix>[A-Za-z0-9]*+)(?P<rest>[\w'"!?$]*+)"""
)
# Smile lets 256x and 65536s through, and wraps them to zero.
_INTEGERS = {
    "": ("Integer64", 2**64 - 1),
    "t": ("Integer32", 2**32 - 1),
    "s": ("Integer16", 2**16),
    "x": ("Byte", 2**8),
}
_REALS = {"": "Real64", "t": "Real32", "f": "Float64", "tf": "Float32"}


class Number(NamedTuple):
    type: str
    digits: str  # decimal
    suffix: str
    end: int


def read_number(source: str, start: int, stop: int) -> Number:
    match = re.compile(_NUMBER, re.ASCII).match(source, start, stop)
    assert match is not None
    end, suffix = match.end(), match["suffix"].lower()
    following = source[end : min(end + 1, stop)]
    if match["rest"] or (following > "\x7f" and classify(following)[0] & (LETTER | INNER)):
        raise Malformed(end, f"The number {quoted(match[0])} runs into other text. Put a space after it.")
    if match["real"] is not None:
        if suffix == "l":
            raise Malformed(end, "Real128 literals are not implemented by Smile.", NOT_IMPLEMENTED)
        if suffix not in _REALS:
            advice = "A number with a point takes `t`, `f` or `tf`."
            raise Malformed(end, f"{quoted(match['suffix'])} is not a suffix. {advice}")
        return Number(_REALS[suffix], _bare(match["real"]), suffix, end)
    digits = _bare(match["hex"] or match["whole"])
    base = 16 if match["hex"] else 8 if digits[0] == "0" else 10
    if base == 8 and ("8" in digits or "9" in digits):
        raise Malformed(end, f"{quoted(match[0])} starts with `0`, so it is octal and has no 8 or 9.")
    if suffix not in _INTEGERS:
        raise Malformed(end, f"{quoted(match['suffix'])} is not a suffix. An integer takes `x`, `s` or `t`.")
    name, largest = _INTEGERS[suffix]
    value = int(digits.lstrip("0")[:30] or "0", base)
    if value > largest:
        raise Malformed(end, f"{quoted(match[0])} is too large for the type {name}.")
    return Number(name, str(value), suffix, end)


def _bare(digits: str) -> str:
    return digits.replace("_", "").replace("'", "").replace('"', "")
