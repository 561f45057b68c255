"""A fixed point over sets of values, which stays right when a constraint is taken away."""

from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Collection, Hashable, Iterable
from typing import Any, NamedTuple

Key = Hashable
Constraint = Hashable

# Each reader of a cell works through all its values, so a cell with many of both is given up on.
MAX_FREE_VALUES = 64
MAX_CELL_WORK = 20_000


class _Widening(NamedTuple):
    key: Key


class IncrementalFixpoint(ABC):
    """Constraints read cells and write to others, and run again when what they read changes.

    Removal works by delete and rederive (DRed). A value rests on its first writer, since a later one may
    have got it through a cycle. When that writer goes, so do the value and all that followed from it,
    and whatever still holds is derived again.
    """

    # What a saturated cell gives its readers in place of its values.
    widened: Collection[Any] = ()

    def __init__(self) -> None:
        self.values: dict[Key, dict[Any, dict[Constraint, None]]] = {}
        self._readers: dict[Key, set[Constraint]] = {}
        self._reads: dict[Constraint, list[Key]] = {}
        self._writes: dict[Constraint, list[tuple[Key, Any]]] = {}
        self._queue: deque[Constraint] = deque()
        self._queued: set[Constraint] = set()
        self._running: Constraint = None
        self._saturated: set[Key] = set()
        self._written: list[tuple[Key, Any]] = []

    @abstractmethod
    def run(self, constraint: Any) -> None:
        """Apply a constraint, through `read` and `write`."""

    @abstractmethod
    def changed(self, key: Key) -> None:
        """A cell gained or lost a value."""

    @abstractmethod
    def widen(self, values: Collection[Any]) -> None:
        """Deal with the values of a cell that is saturated: it has too many values and readers."""

    def demanded(self, key: Key) -> None:  # noqa: B027 (only a lazy analysis needs it)
        """A cell that had no reader has gained one."""

    def add(self, constraint: Constraint) -> None:
        if constraint not in self._queued:
            self._queued.add(constraint)
            self._queue.append(constraint)

    def remove(self, constraint: Constraint) -> None:
        for key in self._reads.pop(constraint, ()):
            readers = self._readers[key]
            readers.discard(constraint)
            if not readers:
                del self._readers[key]
        self._withdraw([(constraint, self._writes.pop(constraint, []))])
        self._queued.discard(constraint)

    def invalidate(self, constraints: Iterable[Constraint]) -> None:
        """Run constraints from scratch, since something that they rest on is not as it was."""
        for constraint in tuple(constraints):
            self.add(constraint)
            self._withdraw([(constraint, self._writes.pop(constraint, []))])

    def invalidate_readers(self, key: Key) -> None:
        self.invalidate(self._readers.get(key, ()))

    def read(self, key: Key) -> Collection[Any]:
        constraint = self._running
        if constraint is not None:
            readers = self._readers.get(key)
            if readers is None:
                readers = self._readers[key] = set()
                self.demanded(key)
            if constraint not in readers:
                readers.add(constraint)
                self._reads.setdefault(constraint, []).append(key)
        cell = self.values.get(key, ())
        if (
            len(cell) > MAX_FREE_VALUES
            and constraint is not None
            and key not in self._saturated
            and self._is_saturated(key)
        ):
            self._saturated.add(key)
            self.add(_Widening(key))
            self.wake(key)
        if self._saturated and key in self._saturated and type(constraint) is not _Widening:
            return self.widened
        return cell

    def depend(self, constraint: Constraint, key: Key) -> None:
        """Make a constraint a reader of a cell without running it."""
        self._readers.setdefault(key, set()).add(constraint)
        self._reads.setdefault(constraint, []).append(key)

    def has_readers(self, key: Key) -> bool:
        return key in self._readers

    def _is_saturated(self, key: Key) -> bool:
        size = len(self.values.get(key, ()))
        return size > MAX_FREE_VALUES and size * len(self._readers.get(key, ())) > MAX_CELL_WORK

    def wake(self, key: Key) -> None:
        """Run a cell's readers again."""
        for reader in self._readers.get(key, ()):
            self.add(reader)

    def write(self, key: Key, value: Any) -> None:
        self._written.append((key, value))

    def solve(self) -> None:
        queue, queued = self._queue, self._queued
        for key in [key for key in self._saturated if not self._is_saturated(key)]:
            self._saturated.remove(key)
            self.remove(_Widening(key))
            self.wake(key)
        while queue:
            constraint = self._running = queue.popleft()
            if constraint not in queued:
                continue
            queued.remove(constraint)
            written = self._written = []
            if type(constraint) is _Widening:
                self.widen(self.read(constraint.key))
            else:
                self.run(constraint)
            before = self._writes.pop(constraint, None)
            if written:
                self._writes[constraint] = written
                self._store(constraint, written)
            if before:
                self._withdraw([(constraint, list(set(before).difference(written)))])
        self._running = None

    def _store(self, constraint: Constraint, written: list[tuple[Key, Any]]) -> None:
        for key, value in written:
            cell = self.values.get(key)
            if cell is None:
                cell = self.values[key] = {}
            if value in cell:
                cell[value][constraint] = None
                continue
            cell[value] = {constraint: None}
            self.changed(key)
            if key in self._saturated:
                self.add(_Widening(key))
            elif key in self._readers:
                self.wake(key)

    def _withdraw(self, pending: list[tuple[Constraint, list[tuple[Key, Any]]]]) -> None:
        while pending:
            constraint, written = pending.pop()
            for key, value in written:
                cell = self.values.get(key, {})
                writers = cell.get(value)
                if writers is None or constraint not in writers:
                    continue
                was_first = next(iter(writers)) == constraint
                del writers[constraint]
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
