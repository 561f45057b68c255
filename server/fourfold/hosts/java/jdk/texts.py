"""Strings, characters and numbers."""

import re
import string as ascii
from collections.abc import Sequence

from fourfold.hosts.java.jdk.regexes import JavaPattern, match_at, split
from fourfold.hosts.java.operators import is_equal
from fourfold.hosts.java.values import (
    AtLeast,
    Builder,
    Char,
    Collection,
    Thrown,
    Unmodelled,
    as_text,
    exact_text,
    is_integer,
    string,
    unknown,
)
from fourfold_dialects.core.diagnostics import Place
from fourfold_dialects.core.host_program import NEW, UNREAD, HostResult
from fourfold_dialects.core.hosted import HostValue

_WORD = ascii.ascii_letters + ascii.digits
_CHARACTER_CLASSES = {
    "isDigit": ascii.digits,
    "isLetter": ascii.ascii_letters,
    "isAlphabetic": ascii.ascii_letters,
    "isLetterOrDigit": _WORD,
    "isUpperCase": ascii.ascii_uppercase,
    "isLowerCase": ascii.ascii_lowercase,
    "isWhitespace": ascii.whitespace + "\x1c\x1d\x1e\x1f",
    "isSpaceChar": " ",
    "isJavaIdentifierStart": ascii.ascii_letters + "_$",
    "isJavaIdentifierPart": _WORD + "_$",
}
_ENCODINGS = {"UTF_8": "utf-8", "UTF-8": "utf-8", "US_ASCII": "ascii", "ISO_8859_1": "latin-1"}
_INTEGER = r"[-+]?\d+"
_DECIMAL = r"(?s)\s*[-+]?(?:NaN|Infinity|(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?[fFdD]?|0[xX].*)\s*"
_NUMBER_SYNTAX = {
    "Integer": _INTEGER, "Long": _INTEGER, "Short": _INTEGER, "BigInteger": _INTEGER,
    "Double": _DECIMAL, "Float": _DECIMAL, "BigDecimal": _DECIMAL,
}  # fmt: skip


def _slice(text: str, start: object, end: object) -> str:
    known, mark, _ = text.partition(UNREAD)
    exact_text(string(known))
    if isinstance(start, int) and 0 <= start <= len(known):
        if end is None:
            return text[start:]
        if isinstance(end, int) and start <= end <= len(known):
            return known[start:end]
        if isinstance(end, AtLeast) or (isinstance(end, int) and mark and end >= start):
            return known[start : end.bound if isinstance(end, AtLeast) else end] + UNREAD
    raise Unmodelled


def string_method(text: str, name: str, arguments: Sequence[object], place: Place, branch: int) -> object:
    """These work on a partly known string too."""
    known, mark, _ = text.partition(UNREAD)
    match name, *arguments:
        case ("toString" | "intern",):
            return string(text, place)
        case "toLowerCase" | "toUpperCase", *_:
            return string(text.lower() if name == "toLowerCase" else text.upper(), place)
        case ("trim" | "strip",):
            return string(text.strip(ascii.whitespace), place)
        case "concat", other:
            return string(text + as_text(other), place)
        case "formatted", *values:
            return string(_formatted(text, values), place)
        case "replace", old, new if not mark or len(exact_text(old)) == 1:
            return string(text.replace(exact_text(old), as_text(new)), place)
        case ("length",):
            size = len(exact_text(string(known)))
            return AtLeast(size) if mark else size
        case ("isEmpty",) if known or not mark:
            return not known
        case "charAt" | "codePointAt", int(index):
            character = ord(exact_text(string(_slice(text, index, index + 1))))
            return Char(character) if name == "charAt" else character
        case "substring" | "subSequence", start, *end:
            return string(_slice(text, start, end[0] if end else None), place)
        case "equals" | "contentEquals" | "equalsIgnoreCase", HostValue(other):
            texts = (text.lower(), other.lower()) if name == "equalsIgnoreCase" else (text, other)
            return _decided(is_equal(*map(string, texts)))
        case "startsWith", prefix, *offset:
            rest, wanted = _slice(text, offset[0] if offset else 0, None), exact_text(prefix)
            if mark and not rest.startswith(wanted) and wanted.startswith(rest.partition(UNREAD)[0]):
                raise Unmodelled
            return rest.startswith(wanted)
        case "indexOf", part, *start if all(isinstance(one, int) and one >= 0 for one in start):
            wanted = chr(part & 0xFFFF) if isinstance(part, int) else exact_text(part)
            index = exact_text(string(known)).find(wanted, *(one for one in start if isinstance(one, int)))
            return unknown() if mark and index < 0 else index
    return _whole_string_method(exact_text(string(text)), name, arguments, place, branch)


def _whole_string_method(
    text: str, name: str, arguments: Sequence[object], place: Place, branch: int
) -> object:
    match name, *arguments:
        case ("isBlank",):
            return not text.strip()
        case "endsWith", suffix:
            return text.endswith(exact_text(suffix))
        case "contains", part:
            return exact_text(part) in text
        case "regionMatches", *folded, int(start), HostValue() as other, int(offset), int(size):
            ours, theirs = text[start : start + size], exact_text(other)[offset : offset + size]
            if folded not in ([], [True], [False]) or min(start, offset, size) < 0:
                raise Unmodelled
            return len(ours) == size and (ours.lower() == theirs.lower() if any(folded) else ours == theirs)
        case "matches", pattern:
            return match_at(f"(?:{exact_text(pattern)})\\z", text, 0) is not None
        case "split", pattern:
            return Collection(
                (string(part, place) for part in split(text, exact_text(pattern))), "array", branch
            )
        case ("lines",):
            return Collection((string(line, place) for line in text.splitlines()), "stream", branch)
        case ("chars",):
            return Collection(map(ord, text), "stream", branch)
        case ("toCharArray",):
            return Collection(map(Char, map(ord, text)), "array", branch)
        case "getBytes", *charset:
            encoded = text.encode(_encoding(charset), "replace")
            return Collection(memoryview(encoded).cast("b"), "array", branch)
    raise Unmodelled


def _decided(result: bool | None) -> object:
    return unknown() if result is None else result


def _formatted(template: str, values: Sequence[object]) -> str:
    following = iter(values)

    def filled(field: re.Match[str]) -> str:
        position, conversion = field.groups()
        if conversion in ("%", "n"):
            return "%" if conversion == "%" else "\n"
        chosen = iter(values[int(position) - 1 :]) if position else following
        value = next(chosen, unknown())
        return as_text(value) if conversion in ("s", "d", "c") else UNREAD

    return re.sub(r"%(?:(\d{1,3})\$)?([-#+ ,.\d]*[a-zA-Z%])", filled, template)


def _encoding(charset: Sequence[object]) -> str:
    match charset:
        case []:
            return "utf-8"
        case [HostResult(name=name) | HostValue(text=name)] if name in _ENCODINGS:
            return _ENCODINGS[name]
    raise Unmodelled


def _decoded(array: Collection, arguments: Sequence[object]) -> str:
    start, count, *charset = arguments if len(arguments) > 1 else (0, None, *arguments)
    if array.is_vague or not isinstance(start, int) or start < 0:
        raise Unmodelled
    items, is_whole = array.items[start:], not array.is_open
    if isinstance(count, int):
        items, is_whole = items[:count], 0 <= count <= len(items)
    elif count is not None:
        items, is_whole = items[: max(count.bound, 0)] if isinstance(count, AtLeast) else [], False
    numbers = [item for item in items if isinstance(item, int)]
    if len(numbers) < len(items):
        raise Unmodelled
    if any(isinstance(item, Char) for item in items):
        text = "".join(map(as_text, items))
    else:
        text = bytes(number & 0xFF for number in numbers).decode(_encoding(charset), "replace")
    return text if is_whole else text + UNREAD


def static_method(owner: str, name: str, arguments: Sequence[object], place: Place, branch: int) -> object:
    match owner, name, *arguments:
        case "String", str(), Collection(kind="array") as array, *rest if name == NEW:
            return string(_decoded(array, rest), place)
        case "String" | "Character" | "Integer", "valueOf" | "toString", value if (
            owner == "String" or name == "toString"
        ):
            return string(as_text(value), place)
        case "String", "format", HostValue(template), *values:
            return string(_formatted(template, values), place)
        case "String", "join", separator, *parts:
            if len(parts) == 1 and isinstance(listed := parts[0], Collection):
                parts = listed.items if listed.is_exact else [unknown()]
            return string(as_text(separator).join(map(as_text, parts)), place)
        case "StringBuilder" | "StringBuffer", str(), *start if name == NEW:
            return Builder("".join(as_text(one) for one in start if not is_integer(one)), branch)
        case "Character", str(), int(code) if 0 <= code < 0x80:
            return _character_method(name, code)
        case "Character", "digit", int(code), int(radix) if 0 <= code < 0x80 and 2 <= radix <= 36:
            return (ascii.digits + ascii.ascii_lowercase)[:radix].find(chr(code).lower())
        case "Math", "min" | "max", int(left), int(right):
            return min(left, right) if name == "min" else max(left, right)
        case "Pattern", "compile", source, *flags:
            if not all(isinstance(one, HostResult) and one.name == "CASE_INSENSITIVE" for one in flags):
                raise Unmodelled
            return JavaPattern(f"(?i:{exact_text(source)})" if flags else exact_text(source))
        case str(), str(), HostValue() as digits if owner in _NUMBER_SYNTAX:
            is_parse = name in (NEW, "valueOf") or name.startswith("parse")
            if is_parse and not re.fullmatch(_NUMBER_SYNTAX[owner], exact_text(digits)):
                raise Thrown
            return unknown()
    raise Unmodelled


def _character_method(name: str, code: int) -> object:
    if name in _CHARACTER_CLASSES:
        return chr(code) in _CHARACTER_CLASSES[name]
    if name in ("toLowerCase", "toUpperCase"):
        return Char(ord(chr(code).lower() if name == "toLowerCase" else chr(code).upper()))
    raise Unmodelled


def builder_method(
    builder: Builder, name: str, arguments: Sequence[object], place: Place, branch: int
) -> object:
    if name == "append" and len(arguments) == 1:
        builder.text = string(
            builder.text + (as_text(arguments[0]) if builder.branch >= branch else UNREAD)
        ).text
        return builder
    if name in ("toString", "length", "isEmpty", "charAt", "substring", "indexOf"):
        return string_method(builder.text, name, arguments, place, branch)
    builder.text = UNREAD
    return builder if name in ("append", "insert", "reverse", "delete", "deleteCharAt") else unknown()
