"""Strings, characters, numbers and regular expressions."""

import re
import string as ascii
from collections.abc import Sequence
from functools import lru_cache

from fourfold.hosts.java.operators import is_equal
from fourfold.hosts.java.values import (
    AtLeast,
    Builder,
    Char,
    Collection,
    Thrown,
    Unmodelled,
    as_text,
    is_integer,
    string,
    unknown,
)
from fourfold_dialects.core.diagnostics import Place
from fourfold_dialects.core.host_program import NEW, UNREAD, HostResult
from fourfold_dialects.core.hosted import HostValue
from fourfold_dialects.core.python_regex import Regex

_MAX_REGEX_STEPS = 20_000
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
# Parts of Java's regular expressions that Python reads in another way, and parts whose time has no bound.
_FOREIGN_REGEX = re.compile(r"\\[1-9hHvVRXkQpPeZ]|&&|\[[^\]]*(?<!\\)\[|\(\?[a-zA-Z]*[uUdx]")


# Parts that the matcher tests in one step, however much text they look at.
_LOOKS_FAR = re.compile(r"\(\?[=!>]|[*+?}]\+|\$")


class JavaPattern:
    def __init__(self, source: str) -> None:
        self.source = source


class JavaMatcher:
    def __init__(self, source: str, text: str) -> None:
        self.source = source
        self.text = text
        self.is_followed = True
        self.region = 0, len(text)
        self.groups: dict[int, tuple[int, int]] | None = None


def _exact(value: object) -> str:
    """A string, a character or a builder that is wholly known, and whose indices are the same in Java."""
    text = as_text(value) if isinstance(value, HostValue | Char | Builder) else UNREAD
    if not text.isascii() and max(text) >= UNREAD:
        raise Unmodelled
    return text


def _slice(text: str, start: object, end: object) -> str:
    known, mark, _ = text.partition(UNREAD)
    _exact(string(known))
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
        case "replace", old, new if not mark or len(_exact(old)) == 1:
            return string(text.replace(_exact(old), as_text(new)), place)
        case ("length",):
            size = len(_exact(string(known)))
            return AtLeast(size) if mark else size
        case ("isEmpty",) if known or not mark:
            return not known
        case "charAt" | "codePointAt", int(index):
            character = ord(_exact(string(_slice(text, index, index + 1))))
            return Char(character) if name == "charAt" else character
        case "substring" | "subSequence", start, *end:
            return string(_slice(text, start, end[0] if end else None), place)
        case "equals" | "contentEquals" | "equalsIgnoreCase", HostValue(other):
            texts = (text.lower(), other.lower()) if name == "equalsIgnoreCase" else (text, other)
            return _decided(is_equal(*map(string, texts)))
        case "startsWith", prefix, *offset:
            rest, wanted = _slice(text, offset[0] if offset else 0, None), _exact(prefix)
            if mark and not rest.startswith(wanted) and wanted.startswith(rest.partition(UNREAD)[0]):
                raise Unmodelled
            return rest.startswith(wanted)
        case "indexOf", part, *start if all(isinstance(one, int) and one >= 0 for one in start):
            wanted = chr(part & 0xFFFF) if isinstance(part, int) else _exact(part)
            index = _exact(string(known)).find(wanted, *(one for one in start if isinstance(one, int)))
            return unknown() if mark and index < 0 else index
    return _whole_string_method(_exact(string(text)), name, arguments, place, branch)


def _whole_string_method(
    text: str, name: str, arguments: Sequence[object], place: Place, branch: int
) -> object:
    match name, *arguments:
        case ("isBlank",):
            return not text.strip()
        case "endsWith", suffix:
            return text.endswith(_exact(suffix))
        case "contains", part:
            return _exact(part) in text
        case "regionMatches", *folded, int(start), HostValue() as other, int(offset), int(size):
            ours, theirs = text[start : start + size], _exact(other)[offset : offset + size]
            if folded not in ([], [True], [False]) or min(start, offset, size) < 0:
                raise Unmodelled
            return len(ours) == size and (ours.lower() == theirs.lower() if any(folded) else ours == theirs)
        case "matches", pattern:
            return _match(f"(?:{_exact(pattern)})\\z", text, 0) is not None
        case "split", pattern if re.fullmatch(r"\\\W|[ ,;:/=\n\t_-]+", separator := _exact(pattern)):
            parts = text.split(separator.removeprefix("\\"))
            while text and parts and not parts[-1]:
                parts.pop()
            return Collection((string(part, place) for part in parts), "array", branch)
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
        case "Math", "min" | "max", int(left), int(right):
            return min(left, right) if name == "min" else max(left, right)
        case "Pattern", "compile", source, *flags:
            if not all(isinstance(one, HostResult) and one.name == "CASE_INSENSITIVE" for one in flags):
                raise Unmodelled
            return JavaPattern(f"(?i:{_exact(source)})" if flags else _exact(source))
        case str(), str(), HostValue() as digits if owner in _NUMBER_SYNTAX:
            is_parse = name in (NEW, "valueOf") or name.startswith("parse")
            if is_parse and not re.fullmatch(_NUMBER_SYNTAX[owner], _exact(digits)):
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


@lru_cache(maxsize=64)
def _compiled(source: str) -> Regex | None:
    if _FOREIGN_REGEX.search(source):
        return None
    python = re.sub(r"\\.|\(\?<(?=\w)", lambda one: {"\\z": "\\Z", "(?<": "(?P<"}.get(one[0], one[0]), source)
    try:
        return Regex(f"(?a){python}")
    except (re.error, ValueError, OverflowError):
        return None


def _match(source: str, text: str, start: int) -> dict[int, tuple[int, int]] | None:
    """A partly known text will do, if the match does not come near its unknown part."""
    regex, steps = _compiled(source), iter(range(_MAX_REGEX_STEPS))

    def spend(_: int) -> None:
        if next(steps, None) is None:
            raise Unmodelled

    if regex is None:
        raise Unmodelled
    known, mark, _ = text.partition(UNREAD)
    matcher = regex.matcher(_exact(string(known)), spend)
    found = matcher.match(start)
    if mark and (matcher.furthest > len(known) or _LOOKS_FAR.search(source)):
        raise Unmodelled
    return found


def matcher_method(matcher: JavaMatcher, name: str, arguments: Sequence[object], place: Place) -> object:
    text, groups = matcher.text, matcher.groups
    if not matcher.is_followed:
        raise Unmodelled
    first, last = matcher.region
    matcher.is_followed = False  # until this call has turned out to be one that is
    result: object
    match name, *arguments:
        case "region", int(start), int(end) if 0 <= start <= end <= len(text.partition(UNREAD)[0]):
            matcher.region, result = (start, end), matcher
        case "region", int(start), AtLeast(bound) if 0 <= start <= bound == text.find(UNREAD):
            matcher.region, result = (start, len(text)), matcher
        case ("lookingAt" | "matches" | "find",) if groups is None:
            source = f"(?:{matcher.source})\\z" if name == "matches" else matcher.source
            starts = range(last - first + 1 if name == "find" else 1)
            found = next(filter(None, (_match(source, text[first:last], start) for start in starts)), None)
            matcher.groups = found and {n: (start + first, end + first) for n, (start, end) in found.items()}
            result = found is not None
        case "start" | "end" | "group", *number if groups and all(map(is_integer, number)):
            span = groups.get(next((one for one in number if isinstance(one, int)), 0))
            if name == "group":
                result = span and string(text[span[0] : span[1]], place)
            else:
                result = -1 if span is None else span[0] if name == "start" else span[1]
        case "group", _:
            result = unknown()
        case _:
            raise Unmodelled
    matcher.is_followed = True
    return result
