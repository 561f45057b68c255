"""Prints S-expressions as `fourfold parse` shows them, in ASCII."""

import struct

from fourfold_dialects.smile.syntax.characters import unescape
from fourfold_dialects.smile.syntax.numbers import read_number
from fourfold_dialects.smile.syntax.rule_table import Slot, SyntaxRule
from fourfold_dialects.smile.syntax.sexpr import Form, Nested, Node, Text, opened
from fourfold_dialects.smile.syntax.tokens import CHAR, NAMES, NUMBER, REGEX, Token

_WIDTH = 60
MAX_INDENT = 40
_BITS = {"Integer64": 64, "Integer32": 32, "Integer16": 16}
_PRECISION = {"Real64": 16, "Real32": 7}
MAX_FLOAT32 = 3.4028235677973362e38


def show(root: Node, most: int, open_blocks: bool = False) -> str:
    """The text of a tree, cut off with `...` after about `most` characters."""
    parts: list[str] = []
    # Text to print as it is comes wrapped in a list, since a plain string is a symbol.
    pending: list[Node | list[str]] = [root]
    while pending and most > 0:
        node = pending.pop()
        if isinstance(node, Nested):
            pending.append(["{...}"] if node.value is None else opened(node) if open_blocks else node.value)
            continue
        if isinstance(node, Form):
            pending.append(["]"])
            if node.tail is not None:
                pending += (node.tail, [" ## "])
            for item in node.items[:0:-1]:
                pending += (item, [" "])
            pending += node.items[:1]
            text = "["
        elif isinstance(node, SyntaxRule):
            pending += (["]"], node.template)
            text = _rule_head(node)
        else:
            text = node[0] if isinstance(node, list) else _atom(node)
        parts.append(text)
        most -= len(text)
    return "".join(parts) + ("..." if pending else "")


def show_indented(root: Node, most: int) -> str:
    """Like `show`, but a list that is too wide for a line has one item on each."""
    lines: list[str] = []
    pending = [(root, 0, "", "")]  # with its depth, and the brackets that open before it and close after it
    while pending and most > 0:
        node, depth, before, after = pending.pop()
        while isinstance(node, Nested) and node.value is not None:
            node = node.value
        if isinstance(node, Form) and node.tail is None and len(show(node, _WIDTH + 1)) > _WIDTH:
            inner, last = min(depth + len(before) + 1, MAX_INDENT), len(node.items) - 1
            for index in range(last, -1, -1):
                closers = "]" + after if index == last else ""
                pending.append(
                    (node.items[index], inner, "", closers)
                    if index
                    else (node.items[0], depth, before + "[", closers)
                )
        else:
            lines.append("  " * depth + before + show(node, most) + after)
            most -= len(lines[-1])
    return "\n".join(lines) + ("..." if pending else "")


def string_value(token: Token) -> str:
    """What stands between a string's quotes."""
    text = token.text
    count = len(text) - len(text.lstrip(text[0]))
    return text[count:-count]


def _atom(node: Token | Text | str) -> str:
    if isinstance(node, str):
        return _symbol(node)
    if isinstance(node, Text):
        return _escaped(node.value, '"')
    if node.kind in NAMES:
        return _symbol(node.text)
    if node.kind == NUMBER:
        return _number(node.text)
    if node.kind == CHAR:
        return _character(node.text)
    if node.kind == REGEX:
        return _escaped(node.text, "")
    return _escaped(string_value(node), '"')


def _rule_head(rule: SyntaxRule) -> str:
    if rule.regex:
        return f"#loanword[{_symbol(rule.name)} " + "".join(_escaped(part, '"') + " " for part in rule.regex)
    items = (_slot(item) if isinstance(item, Slot) else _symbol(item) for item in rule.pattern)
    return f"#syntax[{_symbol(rule.name)} [{' '.join(items)}] "


def _slot(slot: Slot) -> str:
    fields = f"{_symbol(slot.kind)} {_symbol(slot.name)} {slot.repeat or '[]'} {slot.separator or '[]'}"
    return f"#nt[{fields} [{' '.join(map(_symbol, slot.with_names))}]]"


def _symbol(name: str) -> str:
    odd_start = not name or name[0] in "#'0123456789" or (name[0] == "-" and name[1:2].isdigit())
    if odd_start or not (name.isascii() and name.isprintable()) or not set(name).isdisjoint(' []"|\\'):
        return _escaped(name, "|")
    return name


def _escaped(text: str, delimiter: str) -> str:
    return _escaped_bytes(text.encode("utf-8", "surrogatepass"), delimiter)


def _escaped_bytes(data: bytes, delimiter: str) -> str:
    def spelt(byte: int) -> str:
        if chr(byte) in (delimiter, "\\"):
            return "\\" + chr(byte)
        return chr(byte) if 0x20 <= byte < 0x7F else f"\\x{byte:02X}"

    return delimiter + "".join(map(spelt, data)) + delimiter


def _character(literal: str) -> str:
    value = (unescape(literal, 2, len(literal))[0] or "") if literal[1] == "\\" else literal[1]
    if literal[1] > "\x7f" or literal[1:3] in ("\\u", "\\U"):
        return f"'\\u{ord(value):04X}'"
    return _escaped_bytes(bytes([ord(value)]), "'")


def _number(literal: str) -> str:
    if literal.isdecimal() and literal[0] != "0" and len(literal) < 19:
        return literal
    from decimal import MAX_EMAX, MIN_EMIN, Context  # slow to load, and rarely needed

    kind, digits, suffix, _ = read_number(literal, 0, len(literal))
    if kind in _PRECISION:
        rounded = Context(_PRECISION[kind], Emin=MIN_EMIN, Emax=MAX_EMAX).create_decimal(digits)
        whole, _, fraction = f"{rounded:f}".partition(".")
        return f"{whole}.{fraction.rstrip('0') or 0}{suffix}"
    if kind == "Float64":
        return f"{float(digits):.17g}f"
    if kind == "Float32":
        value = float(digits) if float(digits) < MAX_FLOAT32 else float("inf")
        return f"{struct.unpack('f', struct.pack('f', value))[0]:.9g}tf"
    if kind == "Byte":
        return f"{int(digits) % 256}x"
    half = 1 << (_BITS[kind] - 1)
    return f"{(int(digits) + half) % (2 * half) - half}{suffix}"
