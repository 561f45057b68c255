"""All that a project's scripts can say, indexed for matching."""

from collections.abc import Sequence
from copy import copy
from functools import cached_property

from fourfold_dialects.skripty.syntax.vocabulary.patterns import (
    ANY,
    CONFIGURATION,
    STATEMENT,
    TITLE,
    LiteralKind,
    Pattern,
)
from fourfold_dialects.skripty.syntax.vocabulary.radix import RadixTree


class Vocabulary:
    """Titles share the trees with the other patterns: their type keeps them out of inputs and statements."""

    def __init__(
        self, patterns: Sequence[Pattern], literals: Sequence[LiteralKind] = (), is_default: bool = False
    ) -> None:
        self.all_patterns = patterns
        self.unread_patterns = [pattern for pattern in patterns if pattern.is_unread]
        self.patterns = _without_duplicates([pattern for pattern in patterns if not pattern.is_unread])
        # Even a parser that is followed for most text may be beyond us for some.
        self.may_be_incomplete = bool(self.unread_patterns) or any(
            kind.source != CONFIGURATION for kind in literals
        )
        self.guesses_literals = False
        self.literals = literals  # besides text and variables
        self.is_default = is_default  # Simpleskript applies, because the project defines nothing
        self.by_first: RadixTree[Pattern] = RadixTree()
        self.by_second: RadixTree[Pattern] = RadixTree()
        for pattern in self.patterns:
            if pattern.texts[0]:
                self.by_first.add(pattern.texts[0], pattern)
            else:
                self.by_second.add(pattern.texts[1], pattern)
        self._leading: dict[frozenset[str], frozenset[str]] = {}

    @cached_property
    def guessing(self) -> "Vocabulary":
        """The same, but a literal whose end is not known is one word. That serves to explain a failure."""
        other = copy(self)
        other.guesses_literals = True
        return other

    @cached_property
    def quick(self) -> "Vocabulary":
        """The same, with estimates for its literals. A line that fails with it must be tried again."""
        if not any(kind.estimate for kind in self.literals):
            return self
        other = copy(self)
        other.literals = [kind._replace(match=kind.estimate or kind.match) for kind in self.literals]
        return other

    @cached_property
    def value_types(self) -> list[str]:
        accepted = {name for pattern in self.all_patterns for types in pattern.accepted for name in types}
        return sorted(accepted - {ANY, STATEMENT, TITLE})

    @cached_property
    def sets_variables(self) -> bool:
        return any(True in pattern.sets for pattern in self.patterns)

    @cached_property
    def returned_types(self) -> frozenset[str]:
        return frozenset(pattern.returns for pattern in self.patterns)

    @cached_property
    def _first_inputs(self) -> dict[str, set[str]]:
        found: dict[str, set[str]] = {}
        for pattern in self.by_second.starting_with(""):
            found.setdefault(pattern.returns, set()).update(pattern.accepted[0])
        return found

    def leading_to(self, accepted: frozenset[str]) -> frozenset[str]:
        """The types that can start a value of an accepted type, as `text` starts `"a" is "b"`."""
        if accepted not in self._leading:
            found, waiting = set(accepted), list(accepted)
            while waiting:
                new = self._first_inputs.get(waiting.pop(), set()) - found
                found |= new
                waiting += new
            self._leading[accepted] = frozenset(found)
        return self._leading[accepted]


def _without_duplicates(patterns: Sequence[Pattern]) -> list[Pattern]:
    """The patterns, without those whose every match an earlier one takes."""
    kept: list[Pattern] = []
    alike: dict[tuple[tuple[str, ...], str], list[Pattern]] = {}
    for pattern in patterns:
        earlier = alike.setdefault((pattern.texts, pattern.returns), [])
        if not any(map(pattern.is_covered_by, earlier)):
            earlier.append(pattern)
            kept.append(pattern)
    return kept
