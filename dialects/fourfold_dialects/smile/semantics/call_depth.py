"""Which functions lie deep in a chain of calls, judged by names alone.

Numbers, strings and other scalars are followed through at most `MAX_CALL_DEPTH` nested calls, in and out.
Beyond that they are unknown. Without this bound, one edit could change what every function of a long
chain holds, and each keystroke would cost as much as the whole file.
"""

from collections import Counter
from collections.abc import Iterable
from itertools import chain

MAX_CALL_DEPTH = 4


class CallDepth:
    """The length of the longest path that leads to each name, up to the bound, as edges come and go."""

    def __init__(self) -> None:
        self._changed: set[str] = set()
        self._edges: dict[str, dict[str, int]] = {}
        # For each length, how many edges bring a path that is at least one longer to each name.
        # The first edges come all at once, so it is empty until they are there.
        self._support: list[dict[str, int]] = []

    def is_deep(self, name: str) -> bool:
        return name in self._support[-1]

    def take_changed(self) -> set[str]:
        """The names that have become deep, or ceased to be. Only after this does `is_deep` hold."""
        if not self._support:
            sources: Iterable[str] = self._edges
            for _ in range(MAX_CALL_DEPTH):
                sources = Counter(chain.from_iterable([self._edges.get(name, ()) for name in sources]))
                self._support.append(dict(sources))
            self._changed = set(sources)
        changed, self._changed = self._changed, set()
        return changed

    def count(self, source: str, target: str, step: int) -> None:
        """Add an edge with a `step` of 1, or take one away with -1."""
        targets = self._edges.setdefault(source, {})
        if not _crosses_zero(targets, target, step):
            return
        if not targets:
            del self._edges[source]
        if self._support:
            for length in [n for n in range(MAX_CALL_DEPTH) if n == 0 or source in self._support[n - 1]]:
                self._support_changed(length, target, step)

    def _support_changed(self, length: int, name: str, step: int) -> None:
        if not _crosses_zero(self._support[length], name, step):
            return
        if length + 1 == MAX_CALL_DEPTH:
            self._changed.add(name)
        else:
            for target in self._edges.get(name, ()):
                self._support_changed(length + 1, target, step)


def _crosses_zero(counts: dict[str, int], key: str, step: int) -> bool:
    count = counts[key] = counts.get(key, 0) + step
    if not count:
        del counts[key]
    return count == 0 or (count == 1 and step > 0)
