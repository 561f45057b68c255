"""The expression parser: Skripty's greedy matching, memoised by position.

Skripty keeps every reading at a position, so its lists double with each level of nesting. What follows
a reading depends only on its end and its type, so we keep the first of each such pair. That gives the
same verdict and the same tree.
"""

from collections.abc import Iterator
from typing import NamedTuple

from fourfold_dialects.skripty.syntax.vocabulary.index import Vocabulary
from fourfold_dialects.skripty.syntax.vocabulary.patterns import TEXT, VARIABLE, Pattern

MAX_STEPS = 500_000
_MAX_DEPTH = 100
_QUOTED = {'"': ('"', TEXT), "{": ("}", VARIABLE)}


class Reading(NamedTuple):
    """A span of a line's code, read as a literal or as a pattern with its inputs in text order."""

    start: int
    end: int
    type: str
    pattern: Pattern | None = None
    inputs: tuple["Reading", ...] = ()

    def is_variable(self, code: str) -> bool:
        """Whether this is a name in braces, and not some other value of that type."""
        return self.type == VARIABLE and self.pattern is None and code[self.start] == "{"

    def walk(self) -> Iterator["Reading"]:
        waiting = [self]
        while waiting:
            reading = waiting.pop()
            yield reading
            waiting += reversed(reading.inputs)

    def around(self, position: int) -> list["Reading"]:
        """This reading and those in it that touch a position, outermost first."""
        chain = [self]
        while inner := [one for one in chain[-1].inputs if one.start <= position <= one.end]:
            chain.append(inner[-1])
        return chain


# A pattern, the index of one of its inputs, and the position where that input is to start.
Attempt = tuple[Pattern, int, int]
_Rest = tuple[int, tuple[Reading, ...]]


class TooComplexError(Exception):
    """The line needs more than `MAX_STEPS`."""


class _TooDeepError(Exception):
    """Unwinds the stack, so that `attempt` can be made from its bottom."""

    def __init__(self, attempt: Attempt) -> None:
        self.attempt = attempt


class Matcher:
    """Matches one line. Its tables then tell all that was tried, which explains a failure."""

    __slots__ = ("attempts", "code", "forgiven", "readings", "steps", "vocabulary")

    def __init__(
        self, vocabulary: Vocabulary, code: str, forgiven: tuple[Attempt, str] | None = None
    ) -> None:
        self.vocabulary = vocabulary
        self.code = code
        self.forgiven = (
            forgiven  # an input that takes one more type, to see whether that is all that is wrong
        )
        self.readings: dict[int, list[Reading]] = {}
        self.attempts: dict[Attempt, _Rest | None] = {}
        self.steps = 0

    def read(self) -> list[Reading]:
        """Every reading that starts the line, in Skripty's order of preference."""
        deferred: list[Attempt] = []
        while True:
            try:
                if not deferred:
                    return self._at(0, 0)
                self._rest(*deferred[-1], 0)
                deferred.pop()
            except _TooDeepError as deep:
                deferred.append(deep.attempt)

    def whole(self, wanted: str) -> Reading | None:
        """The reading of the whole line that has a type."""
        for reading in self.read():
            if reading.end == len(self.code) and reading.type == wanted:
                return reading
        return None

    def literals(self, position: int) -> list[Reading]:
        code, found = self.code, []
        if quoted := _QUOTED.get(code[position : position + 1]):
            end = code.find(quoted[0], position + 1) + 1
            if end:
                found.append(Reading(position, end, quoted[1]))
        for kind in self.vocabulary.literals:
            if (end := kind.regex.end(code, position, self._spend)) > position:
                found.append(Reading(position, end, kind.type))
        return found

    def _at(self, position: int, depth: int) -> list[Reading]:
        if (known := self.readings.get(position)) is not None:
            return known
        code, vocabulary = self.code, self.vocabulary
        waiting = self.literals(position)
        for pattern in vocabulary.by_first.at(code, position):
            end = position + len(pattern.texts[0])
            if not pattern.inputs:
                waiting.append(Reading(position, end, pattern.returns, pattern))
            elif rest := self._rest(pattern, 0, end, depth):
                waiting.append(Reading(position, rest[0], pattern.returns, pattern, rest[1]))
        waiting.reverse()
        found: dict[tuple[int, str], Reading] = {}
        while waiting:
            reading = waiting.pop()
            if found.setdefault((reading.end, reading.type), reading) is reading and reading.end < len(code):
                for pattern in reversed(vocabulary.by_second.at(code, reading.end)):
                    if wrapped := self._wrap(reading, pattern, depth):
                        waiting.append(wrapped)
        known = self.readings[position] = list(found.values())
        return known

    def _wrap(self, first: Reading, pattern: Pattern, depth: int) -> Reading | None:
        """A pattern that starts with an input, around a reading that is that input."""
        self._spend(1)
        if first.type not in pattern.accepted[0] and self.forgiven != ((pattern, 0, first.start), first.type):
            return None
        end = first.end + len(pattern.texts[1])
        rest = self._rest(pattern, 1, end, depth) if len(pattern.inputs) > 1 else (end, ())
        return rest and Reading(first.start, rest[0], pattern.returns, pattern, (first, *rest[1]))

    def _rest(self, pattern: Pattern, index: int, position: int, depth: int) -> _Rest | None:
        """The longest match of a pattern from one of its inputs on: its end, and those inputs."""
        attempt = pattern, index, position
        if attempt in self.attempts:
            return self.attempts[attempt]
        if depth > _MAX_DEPTH:
            raise _TooDeepError(attempt)
        accepted, after = pattern.accepted[index], pattern.texts[index + 1]
        if self.forgiven and self.forgiven[0] == attempt:
            accepted |= {self.forgiven[1]}
        is_last = index + 1 == len(pattern.inputs)
        readings = self._at(position, depth + 1)
        self._spend(1 + len(readings))
        best: _Rest | None = None
        for reading in readings:
            if reading.type in accepted and self.code.startswith(after, reading.end):
                end = reading.end + len(after)
                rest = (end, ()) if is_last else self._rest(pattern, index + 1, end, depth + 1)
                if rest and (best is None or rest[0] > best[0]):
                    best = rest[0], (reading, *rest[1])
        self.attempts[attempt] = best
        return best

    def _spend(self, steps: int) -> None:
        self.steps += steps
        if self.steps > MAX_STEPS:
            raise TooComplexError
