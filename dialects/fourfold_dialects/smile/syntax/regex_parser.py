"""Reads the regular expressions of Smile, a subset of Oniguruma's, into a tree."""

import re
from functools import lru_cache

from fourfold_dialects.core.diagnostics import quoted
from fourfold_dialects.core.limits import MAX_NESTING
from fourfold_dialects.core.regex.engine import UNBOUNDED, Node, NodeKind, Regex

MAX_REPEATS = 100_000
_CONTROLS = dict(zip("tnrfvae", "\t\n\r\f\v\a\x1b", strict=True))
# These are compiled when first used, since few scripts have a regex.
_INTERVAL = r"\{(?=,?[0-9])([0-9]*)(,?)([0-9]*)\}"
_CODE = r"(?s)x([0-9a-fA-F]{1,2})|u([0-9a-fA-F]{4})|([0-7]{1,3})|c(.)"
_GROUP = r"\?(?:([:=!>~]|<[=!])|<([^>]*)>|'([^']*)'|([imsx-]+)([:)])|(#)[^)]*\)|\([^)]*\))"
_REFERENCE = r"([1-9][0-9]{0,2})|k<([^>]*)>"


class _Invalid(Exception):
    pass


def regex_error(pattern: str, flags: str) -> str | None:
    if unknown := flags.strip("aimnsx"):
        return f"{quoted(unknown[0])} is not a regex flag. Smile knows `a`, `i`, `m`, `n`, `s` and `x`."
    try:
        read_regex(pattern, flags)
    except _Invalid as error:
        return f"This regular expression {error}."
    return None


def split_literal(literal: str) -> tuple[str, str]:
    """The pattern and flags of `#/pattern/flags`."""
    pattern, _, flags = literal[2:].rpartition("/")
    return pattern, flags


@lru_cache(maxsize=256)
def read_regex(pattern: str, flags: str) -> Regex:
    parser = _RegexParser(pattern, set(flags))
    root = parser.choice(0)
    if parser.position < len(pattern):
        raise _Invalid("has a `)` that closes nothing")
    for reference in parser.references:
        if reference not in parser.names and not (
            reference.isdecimal() and int(reference) <= parser.captures
        ):
            raise _Invalid(f"refers back to a group {quoted(reference)} that it does not have")
    return Regex(root, parser.captures, parser.names)


class _RegexParser:
    def __init__(self, pattern: str, flags: set[str]) -> None:
        self.pattern = pattern
        self.flags = flags
        self.position = 0
        self.captures = 0
        self.names: dict[str, int] = {}
        self.references: list[str] = []

    def _take(self, text: str) -> bool:
        found = self.pattern.startswith(text, self.position)
        if found:
            self.position += len(text)
        return found

    def _match(self, pattern: str) -> re.Match[str] | None:
        if match := re.compile(pattern).match(self.pattern, self.position):
            self.position = match.end()
        return match

    def _next(self, at_end: str) -> str:
        if self.position >= len(self.pattern):
            raise _Invalid(at_end)
        self.position += 1
        return self.pattern[self.position - 1]

    def choice(self, depth: int) -> Node:
        if depth > MAX_NESTING:
            raise _Invalid(f"is nested more than {MAX_NESTING} levels deep, which is Fourfold's limit")
        options = [self._sequence(depth)]
        while self._take("|"):
            options.append(self._sequence(depth))
        return options[0] if len(options) == 1 else Node("choice", children=tuple(options))

    def _sequence(self, depth: int) -> Node:
        items: list[Node] = []
        while self.position < len(self.pattern) and self.pattern[self.position] not in "|)":
            if bounds := self._bounds():
                if not items or items[-1].kind == "anchor":
                    raise _Invalid("has a repeat with nothing to repeat")
                manner = "?" if self._take("?") else "+" if self._take("+") else ""
                items[-1] = Node("repeat", manner, (items[-1],), *bounds)
            elif item := self._atom(depth):
                items.append(item)
        return Node("sequence", children=tuple(items))

    def _bounds(self) -> tuple[int, int] | None:
        for sign, bounds in (("*", (0, UNBOUNDED)), ("+", (1, UNBOUNDED)), ("?", (0, 1))):
            if self._take(sign):
                return bounds
        if not (match := self._match(_INTERVAL)):
            return None
        low = int(match[1][:9] or 0)
        high = int(match[3][:9] or UNBOUNDED) if match[2] else low
        if max(low, high) > MAX_REPEATS:
            raise _Invalid(f"repeats something more than {MAX_REPEATS:,} times")
        if 0 <= high < low:
            raise _Invalid("has a repeat whose upper bound is below its lower one")
        return low, high

    def _test(self, pattern: str, kind: NodeKind = "test") -> Node:
        return Node(kind, f"(?{''.join(sorted(self.flags & {'a', 'i'}))}s:{pattern})")

    def _atom(self, depth: int) -> Node | None:
        character = self._next("")
        if "x" in self.flags and (character.isspace() or character == "#"):
            if character == "#":
                self.position = self.pattern.find("\n", self.position) + 1 or len(self.pattern)
            return None
        if character == "(":
            return self._group(depth)
        if character == "[":
            return self._test(self._set())
        if character == ".":
            return self._test("." if "m" in self.flags else r"[^\n]")
        if character in "^$":
            whole = r"\A" if character == "^" else r"(?=\n?\Z)"
            return Node("anchor", whole if "s" in self.flags else f"(?m:{character})")
        return self._escape() if character == "\\" else self._test(re.escape(character))

    def _group(self, depth: int) -> Node | None:
        outer, number, text = self.flags, 0, ""
        kind: NodeKind = "sequence"
        if match := self._match(_GROUP):
            if match[6]:
                return None
            if match[4]:
                added, _, removed = match[4].partition("-")
                self.flags = (outer | set(added) - {"s"}) - set(removed)
                if match[5] == ")":
                    return None
            elif (name := match[2] if match[3] is None else match[3]) is not None:
                if not name or name[0].isdigit() or not (name[0].isalnum() or name[0] == "_"):
                    raise _Invalid(f"has a group with the invalid name {quoted(name)}")
                self.captures += 1
                kind, number = "capture", self.captures
                self.names[name] = number
            elif match[1] != ":":
                kind, text = ("unsupported", "") if match[1] in ("~", None) else ("look", match[1])
        elif self._take("?"):
            raise _Invalid("has a `(?` group of an unknown kind")
        elif "n" not in self.flags:
            self.captures += 1
            kind, number = "capture", self.captures
        inner = self.choice(depth + 1)
        self.flags = outer
        if not self._take(")"):
            raise _Invalid("has a `(` that is never closed")
        return Node(kind, text, (inner,), number)

    def _escape(self) -> Node:
        before = self.position
        if match := self._match(_REFERENCE):
            if not match[1] or int(match[1]) <= max(self.captures, 9):
                self.references.append(match[1] or match[2][:100])
                return Node("backreference", self.references[-1])
            self.position = before
        for letter, anchor in (("A", r"\A"), ("z", r"\Z"), ("Z", r"(?=\n?\Z)"), ("b", r"\b"), ("B", r"\B")):
            if self._take(letter):
                return self._test(anchor, "anchor")
        for letter, pattern in (("R", r"\r\n|[\n-\r\x85]"), ("N", r"[^\n]"), ("O", "."), ("X", ".")):
            if self._take(letter):
                return self._test(pattern)
        escaped = self._escaped()
        return self._test(escaped if len(escaped) > 1 else re.escape(escaped))

    def _escaped(self) -> str:
        """The character after a backslash, or a class such as `\\d` with its backslash."""
        if match := self._match(_CODE):
            if match[4]:
                return chr(ord(match[4]) & 0x1F)
            return chr(int(match[3], 8) if match[3] else int(match[1] or match[2], 16))
        character = self._next("ends in a backslash")
        return "\\" + character if character in "dDwWsS" else _CONTROLS.get(character, character)

    def _set(self) -> str:
        negated, parts = self._take("^"), list[str]()
        while not parts or not self._take("]"):
            low = self._member()
            dash = self.pattern[self.position : self.position + 2]
            if len(low) == 1 and dash != "-]" and self._take("-"):
                high = self._member()
                if len(high) > 1 or high < low:
                    raise _Invalid("has a range whose ends are in the wrong order")
                parts.append(f"{re.escape(low)}-{re.escape(high)}")
            else:
                parts.append(low if len(low) > 1 else re.escape(low))
        return f"[{'^' if negated else ''}{''.join(parts)}]"

    def _member(self) -> str:
        character = self._next("has a `[` that is never closed")
        if character != "\\":
            return character
        return "\b" if self._take("b") else self._escaped()
