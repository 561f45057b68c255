"""What could have come next, read from the tables of a matcher that has run."""

from collections.abc import Iterator

from fourfold_dialects.core.named_tuple import NamedTuple
from fourfold_dialects.skripty.syntax.matcher import Matcher, ParseNode
from fourfold_dialects.skripty.syntax.vocabulary.index import Vocabulary
from fourfold_dialects.skripty.syntax.vocabulary.patterns import Input, Pattern


class Slot(NamedTuple):
    """A position where a value is wanted: for `pattern.inputs[which]`, or as the whole line."""

    position: int
    accepted: frozenset[str]
    pattern: Pattern | None = None
    which: int = 0

    @property
    def input(self) -> Input | None:
        return self.pattern.inputs[self.which] if self.pattern else None


class NextText(NamedTuple):
    """The literal `pattern.texts[which]`, which could stand at a position."""

    position: int
    pattern: Pattern
    which: int

    @property
    def text(self) -> str:
        return self.pattern.texts[self.which]


def slots(matcher: Matcher, goals: frozenset[str]) -> list[Slot]:
    inputs = (Slot(at, pattern.accepted[which], pattern, which) for pattern, which, at in matcher.attempts)
    return [Slot(0, goals), *inputs]


def nodes_at(matcher: Matcher, slot: Slot) -> list[ParseNode]:
    return matcher.nodes.get(slot.position, [])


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


def follower(slot: Slot, node: ParseNode) -> NextText | None:
    """The literal that comes next once a node fills a slot."""
    if slot.pattern and node.type in slot.accepted and slot.pattern.texts[slot.which + 1]:
        return NextText(node.end, slot.pattern, slot.which + 1)
    return None
