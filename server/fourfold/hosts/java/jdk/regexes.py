"""`Pattern` and `Matcher`, for the regular expressions that Python reads as Java does."""

import re
from collections.abc import Sequence
from functools import lru_cache

from fourfold.hosts.java.values import AtLeast, Unmodelled, exact_text, is_integer, string, unknown
from fourfold_dialects.core.diagnostics import Place
from fourfold_dialects.core.host_program import UNREAD
from fourfold_dialects.core.regex.python_syntax import Regex

_MAX_REGEX_STEPS = 20_000
_POSIX_CLASSES = {"Digit": r"\d", "Space": r"\s", "Alpha": "[a-zA-Z]", "Alnum": "[a-zA-Z0-9]"}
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


def split(text: str, separator: str) -> list[str]:
    parts, start, position = [], 0, 0
    while position < len(text):
        end = found[0][1] if (found := match_at(separator, text, position)) else None
        if end == position:
            raise Unmodelled
        if end:
            parts.append(text[start:position])
            start = end
        position = end or position + 1
    parts.append(text[start:])
    while text and parts and not parts[-1]:
        parts.pop()
    return parts


@lru_cache(maxsize=64)
def _compiled(source: str) -> Regex | None:
    source = re.sub(r"\\p\{(\w+)\}|\\.", lambda one: _POSIX_CLASSES.get(one[1], one[0]), source)
    if _FOREIGN_REGEX.search(source):
        return None
    python = re.sub(r"\\.|\(\?<(?=\w)", lambda one: {"\\z": "\\Z", "(?<": "(?P<"}.get(one[0], one[0]), source)
    try:
        return Regex(f"(?a){python}")
    except (re.error, ValueError, OverflowError):
        return None


def match_at(source: str, text: str, start: int) -> dict[int, tuple[int, int]] | None:
    """A partly known text will do, if the match does not come near its unknown part."""
    regex, steps = _compiled(source), iter(range(_MAX_REGEX_STEPS))

    def spend(_: int) -> None:
        if next(steps, None) is None:
            raise Unmodelled

    if regex is None:
        raise Unmodelled
    known, mark, _ = text.partition(UNREAD)
    matcher = regex.matcher(exact_text(string(known)), spend)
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
            found = next(filter(None, (match_at(source, text[first:last], start) for start in starts)), None)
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
