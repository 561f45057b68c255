"""What could have come next, read from the tables of a matcher that has run."""

from collections.abc import Iterator
from typing import NamedTuple

from fourfold_dialects.skripty.syntax.matcher import Matcher, Reading
from fourfold_dialects.skripty.syntax.vocabulary.index import Vocabulary
from fourfold_dialects.skripty.syntax.vocabulary.patterns import Input, Pattern


class Opening(NamedTuple):
    """A position where a value is wanted: for `pattern.inputs[which]`, or as the whole line."""

    position: int
    accepted: frozenset[str]
    pattern: Pattern | None = None
    which: int = 0

    @property
    def input(self) -> Input | None:
        return self.pattern.inputs[self.which] if self.pattern else None


class Pending(NamedTuple):
    """The literal `pattern.texts[which]`, which could stand at a position."""

    position: int
    pattern: Pattern
    which: int

    @property
    def text(self) -> str:
        return self.pattern.texts[self.which]


def openings(matcher: Matcher, goals: frozenset[str]) -> list[Opening]:
    inputs = (Opening(at, pattern.accepted[which], pattern, which) for pattern, which, at in matcher.attempts)
    return [Opening(0, goals), *inputs]


def readings(matcher: Matcher, opening: Opening) -> list[Reading]:
    return matcher.readings.get(opening.position, [])


def starters(vocabulary: Vocabulary, accepted: frozenset[str], typed: str) -> Iterator[Pattern]:
    """The patterns that start with `typed` and can lead to an accepted type."""
    useful = vocabulary.leading_to(accepted)
    return (pattern for pattern in vocabulary.by_first.starting_with(typed) if pattern.returns in useful)


def wrappers(vocabulary: Vocabulary, accepted: frozenset[str], first: str, typed: str) -> Iterator[Pattern]:
    """Likewise, the patterns that start with an input of type `first` and go on with `typed`."""
    useful = vocabulary.leading_to(accepted)
    for pattern in vocabulary.by_second.starting_with(typed):
        if first in pattern.accepted[0] and pattern.returns in useful:
            yield pattern


def follower(opening: Opening, reading: Reading) -> Pending | None:
    """The literal that comes next once a reading fills an opening."""
    if opening.pattern and reading.type in opening.accepted and opening.pattern.texts[opening.which + 1]:
        return Pending(reading.end, opening.pattern, opening.which + 1)
    return None
