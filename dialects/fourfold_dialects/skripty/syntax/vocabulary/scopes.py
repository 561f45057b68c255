"""The vocabulary of each block. A host can give the block under a title patterns of its own."""

from collections.abc import Iterable, Sequence

from fourfold_dialects.skripty.syntax.vocabulary.index import Vocabulary
from fourfold_dialects.skripty.syntax.vocabulary.patterns import TITLE, LiteralKind, Pattern


class HostScope:
    """One `Scope` object of the host. None stands for what is not known: any layers, title or scope."""

    def __init__(self, layers: frozenset[object] | None) -> None:
        self.layers = layers
        self.inner: list[tuple[object | None, HostScope | None]] = []  # a title's expression, and its scope


_Key = frozenset[HostScope]


class Scopes:
    """A block may be in one of several of the host's scopes, and then has the patterns of them all.

    A pattern that is not seen to be in any of the scopes counts in every block.
    """

    def __init__(
        self, patterns: Sequence[Pattern], literals: Sequence[LiteralKind], top: _Key | None, is_default: bool
    ) -> None:
        self.patterns = patterns
        self.everywhere = Vocabulary(patterns, literals, is_default)
        self._all = list(top or ())
        for scope in self._all:
            self._all += {inner for _, inner in scope.inner if inner and inner not in self._all}
        self._wired = {layer for scope in self._all for layer in scope.layers or ()}
        self._vocabularies: dict[_Key, Vocabulary] = {}
        self._keys: dict[Vocabulary, _Key] = {}
        self._inner: dict[tuple[Vocabulary, Pattern], Vocabulary] = {}
        self.is_flat = all(len(self._patterns_in([scope])) == len(patterns) for scope in self._all)
        self.top = self.everywhere if self.is_flat else self._vocabulary(top or ())

    def _patterns_in(self, scopes: Iterable[HostScope]) -> Sequence[Pattern]:
        hidden = set(self._wired)
        for scope in scopes:
            hidden -= self._wired if scope.layers is None else scope.layers
        return [pattern for pattern in self.patterns if pattern.expression.layer not in hidden]

    def _vocabulary(self, scopes: Iterable[HostScope | None]) -> Vocabulary:
        listed = list(scopes)
        if not listed or None in listed:
            return self.everywhere
        key = frozenset(filter(None, listed))
        if key not in self._vocabularies:
            vocabulary = self._vocabularies[key] = Vocabulary(
                self._patterns_in(key), self.everywhere.literals
            )
            self._keys[vocabulary] = key
        return self._vocabularies[key]

    def under(self, outer: Vocabulary, title: Pattern | None) -> Vocabulary:
        """The vocabulary of the block that a title opens. Under a line that is no known title, all of it."""
        if title is None or title.returns != TITLE:
            return self.everywhere
        if (outer, title) not in self._inner:
            alike = [one.expression.identity for one in outer.all_patterns if one.texts == title.texts]
            self._inner[outer, title] = self._vocabulary(
                inner
                for scope in self._keys.get(outer, self._all)
                for expression, inner in scope.inner
                if expression is None or expression in alike or None in alike
            )
        return self._inner[outer, title]

    def titles_with(self, pattern: Pattern) -> list[Pattern]:
        """The titles whose blocks have a pattern."""
        layer = pattern.expression.layer
        entries = [
            one
            for scope in self._all
            for one, inner in scope.inner
            if inner and layer in (inner.layers or ())
        ]
        return [
            one
            for one in self.everywhere.patterns
            if one.returns == TITLE and one.expression.identity in entries
        ]
