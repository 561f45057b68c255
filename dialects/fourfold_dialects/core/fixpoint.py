"""A fixed point over sets of values, which stays right when a rule is taken away."""

from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Collection, Hashable, Iterable
from typing import Any, NamedTuple

Key = Hashable
Rule = Hashable

# Each reader of a cell works through all its values, so a cell with many of both is given up on.
_MANY_VALUES = 64
_MOST_WORK = 20_000


class _Spill(NamedTuple):
    key: Key


class Cells(ABC):
    """Rules read cells and write values into others, and run again when what they read changes.

    A value's first writer is the one that it rests on: any later one may have got it round a cycle.
    When that writer goes, the value and all that followed from it go too, and are derived anew.
    """

    def __init__(self) -> None:
        self.values: dict[Key, dict[Any, dict[Rule, None]]] = {}
        self._readers: dict[Key, set[Rule]] = {}
        self._reads: dict[Rule, list[Key]] = {}
        self._writes: dict[Rule, list[tuple[Key, Any]]] = {}
        self._queue: deque[Rule] = deque()
        self._queued: set[Rule] = set()
        self._running: Rule = None
        self._crowded: set[Key] = set()
        self._written: list[tuple[Key, Any]] = []

    @abstractmethod
    def run(self, rule: Any) -> None:
        """Apply a rule, through `read` and `write`."""

    @abstractmethod
    def changed(self, key: Key) -> None:
        """A cell gained or lost a value."""

    @abstractmethod
    def spill(self, values: Collection[Any]) -> None:
        """Deal with the values of a cell that is too crowded to be read."""

    def add(self, rule: Rule) -> None:
        if rule not in self._queued:
            self._queued.add(rule)
            self._queue.append(rule)

    def remove(self, rule: Rule) -> None:
        for key in self._reads.pop(rule, ()):
            readers = self._readers[key]
            readers.discard(rule)
            if not readers:
                del self._readers[key]
        self._withdraw([(rule, self._writes.pop(rule, []))])
        self._queued.discard(rule)

    def doubt(self, rules: Iterable[Rule]) -> None:
        """Run rules from scratch, since something that they rest on is not as it was."""
        for rule in tuple(rules):
            self.add(rule)
            self._withdraw([(rule, self._writes.pop(rule, []))])

    def doubt_readers(self, key: Key) -> None:
        self.doubt(self._readers.get(key, ()))

    def read(self, key: Key) -> Collection[Any]:
        rule = self._running
        if rule is not None:
            readers = self._readers.get(key)
            if readers is None:
                readers = self._readers[key] = set()
            if rule not in readers:
                readers.add(rule)
                self._reads.setdefault(rule, []).append(key)
        cell = self.values.get(key, ())
        if (
            len(cell) > _MANY_VALUES
            and rule is not None
            and key not in self._crowded
            and self._is_crowded(key)
        ):
            self._crowded.add(key)
            self.add(_Spill(key))
            self._wake(key)
        return () if self._crowded and key in self._crowded and type(rule) is not _Spill else cell

    def _is_crowded(self, key: Key) -> bool:
        size = len(self.values.get(key, ()))
        return size > _MANY_VALUES and size * len(self._readers.get(key, ())) > _MOST_WORK

    def _wake(self, key: Key) -> None:
        for reader in self._readers.get(key, ()):
            self.add(reader)

    def write(self, key: Key, value: Any) -> None:
        self._written.append((key, value))

    def solve(self) -> None:
        queue, queued = self._queue, self._queued
        for key in [key for key in self._crowded if not self._is_crowded(key)]:
            self._crowded.remove(key)
            self.remove(_Spill(key))
            self._wake(key)
        while queue:
            rule = self._running = queue.popleft()
            if rule not in queued:
                continue
            queued.remove(rule)
            written = self._written = []
            if type(rule) is _Spill:
                self.spill(self.read(rule.key))
            else:
                self.run(rule)
            before = self._writes.pop(rule, None)
            if written:
                self._writes[rule] = written
                self._store(rule, written)
            if before:
                self._withdraw([(rule, list(set(before).difference(written)))])
        self._running = None

    def _store(self, rule: Rule, written: list[tuple[Key, Any]]) -> None:
        for key, value in written:
            cell = self.values.get(key)
            if cell is None:
                cell = self.values[key] = {}
            if value in cell:
                cell[value][rule] = None
                continue
            cell[value] = {rule: None}
            self.changed(key)
            if key in self._crowded:
                self.add(_Spill(key))
            elif key in self._readers:
                self._wake(key)

    def _withdraw(self, pending: list[tuple[Rule, list[tuple[Key, Any]]]]) -> None:
        while pending:
            rule, written = pending.pop()
            for key, value in written:
                cell = self.values.get(key, {})
                writers = cell.get(value)
                if writers is None or rule not in writers:
                    continue
                was_first = next(iter(writers)) == rule
                del writers[rule]
                if not was_first:
                    continue
                del cell[value]
                if not cell:
                    del self.values[key]
                self.changed(key)
                for writer in writers:
                    self.add(writer)
                for reader in self._readers.get(key, ()):
                    self.add(reader)
                    if reader in self._writes:
                        pending.append((reader, self._writes.pop(reader)))
