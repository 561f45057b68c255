"""Which functions lie deep in a chain of calls, judged by names alone.

Numbers, strings and other scalars are followed through at most `MAX_CALL_DEPTH` nested calls, in and out.
Beyond that they are unknown. Without this bound, one edit could change what every function of a long
chain holds, and each keystroke would cost as much as the whole file.
"""

MAX_CALL_DEPTH = 4


class CallDepth:
    """The length of the longest path that leads to each name, up to the bound, as edges come and go."""

    def __init__(self) -> None:
        self.changed: set[str] = set()  # the names that have become deep, or ceased to be
        self._edges: dict[str, dict[str, int]] = {}
        # For each length, how many edges bring a path that is at least one longer to each name.
        self._support: list[dict[str, int]] = [{} for _ in range(MAX_CALL_DEPTH)]

    def is_deep(self, name: str) -> bool:
        return name in self._support[-1]

    def count(self, source: str, target: str, step: int) -> None:
        """Add an edge with a `step` of 1, or take one away with -1."""
        targets = self._edges.setdefault(source, {})
        if not _crosses_zero(targets, target, step):
            return
        lengths = [n for n in range(MAX_CALL_DEPTH) if n == 0 or source in self._support[n - 1]]
        if not targets:
            del self._edges[source]
        for length in lengths:
            self._support_changed(length, target, step)

    def _support_changed(self, length: int, name: str, step: int) -> None:
        if not _crosses_zero(self._support[length], name, step):
            return
        if length + 1 == MAX_CALL_DEPTH:
            self.changed.add(name)
        else:
            for target in self._edges.get(name, ()):
                self._support_changed(length + 1, target, step)


def _crosses_zero(counts: dict[str, int], key: str, step: int) -> bool:
    count = counts[key] = counts.get(key, 0) + step
    if not count:
        del counts[key]
    return count == 0 or (count == 1 and step > 0)
