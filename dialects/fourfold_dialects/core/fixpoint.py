"""A fixed point over sets of values, which stays right when a constraint is taken away."""

from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Collection, Hashable, Iterable, Sequence
from typing import Any, ClassVar

from fourfold_dialects.core.named_tuple import NamedTuple

Key = Hashable
Constraint = Hashable
Fact = tuple[Key, Any]  # a cell has a value

# Each reader of a cell works through all its values, so a cell with many of both is given up on.
MAX_FREE_VALUES = 64
MAX_CELL_WORK = 20_000
# A cell that an analysis calls a hub feeds many others, so it is given up on much sooner.
MAX_HUB_VALUES = 12
# Ranks are spread out, so that the facts of an edited statement fit between those that stay.
_RANK_STEP = 64
_ASSUMPTION_RANK = 1 << 29
# A constraint that is not monotone could make a fact come and go for ever. It then stays until the next time.
_MAX_DELETIONS = 16
# A cell with more readers than this wakes them once for all the values that it gains in one round.
_MAX_READERS_WOKEN_AT_ONCE = 16
# A constraint that reads more cells than this lets the cheap ones finish first, and so runs less often.
_MAX_CHEAP_READS = 8


class _Widening(NamedTuple):
    key: Key


class _Writers(dict[Constraint, int]):
    """The constraints that write a fact, each with the highest rank among the facts that it had read."""

    __slots__ = ("rank",)
    rank: int


class _Cell(dict[Any, _Writers]):
    __slots__ = ("rank",)
    rank: int  # none of its facts has a higher one


class IncrementalFixpoint(ABC):
    """Constraints read cells and write to others, and run again when what they read changes.

    Removal works by delete and rederive (DRed), cut short by ranks. A fact ranks above those that it was
    first derived from. It stays as long as some writer derives it from facts of lower ranks alone, which
    rules out a cycle. Otherwise it goes, and is derived again if it still holds once all else has gone.
    New constraints run first, so that a statement which gives way to its like changes nothing further.
    An old one whose cells merely grew waits for the deletions, so that it runs once when one value takes
    the place of another.
    """

    # Python finds methods more slowly on an object with over 30 attributes that are no slots.
    __slots__ = (
        "_blocked", "_deleted", "_doubted", "_grown", "_postponed", "_queue", "_queued", "_ran", "_rank_read",
        "_ranks_written", "_readers", "_reads", "_running", "_saturated", "_writes", "_written",
        "has_rederived", "values",
    )  # fmt: skip

    # What a saturated cell gives its readers in place of its values.
    widened: ClassVar[Collection[Any]] = ()

    def __init__(self) -> None:
        self.values: dict[Key, _Cell] = {}
        self._readers: dict[Key, set[Constraint]] = {}
        self._reads: dict[Constraint, list[Key]] = {}
        self._writes: dict[Constraint, list[Fact]] = {}
        self._queue: deque[Constraint] = deque()
        self._queued: set[Constraint] = set()
        self._saturated: set[Key] = set()
        self.has_rederived = False  # some fact was deleted and came back; the subclass resets it
        self._doubted: list[Fact] = []  # they have lost a writer
        self._deleted: set[Fact] = set()  # they may not come back while any fact is in doubt
        self._blocked: dict[Constraint, None] = {}  # they write a deleted fact
        self._grown: dict[Key, None] = {}  # their many readers are yet to be woken
        self._ran: set[Constraint] = set()  # since a fact was first doubted
        self._postponed: dict[Constraint, None] = {}  # they wait for the queue and the deletions
        # Of the constraint that is running.
        self._running: Constraint = None
        self._written: list[Fact] = []
        self._ranks_written: list[int] = []
        self._rank_read = 0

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

    def is_hub(self, key: Key) -> bool:
        """Whether the values of a cell spread to so many others that even a few are too many."""
        return False

    def is_obsolete(self, value: Any) -> bool:
        """Whether a value may refer to code that is gone. It is then deleted before any constraint runs."""
        return True

    def add(self, constraint: Constraint) -> None:
        if constraint not in self._queued:
            self._queued.add(constraint)
            self._queue.append(constraint)

    def add_late(self, constraint: Constraint) -> None:
        """Add a constraint that would have to run again if it ran before the others."""
        if self._doubted:
            self.add(constraint)  # it may keep a fact in place
        else:
            self._postponed[constraint] = None

    def prefer(self, constraints: Sequence[Constraint]) -> None:
        """Run these before the others, if they are due. The order changes no result, only the work."""
        self._queue.extendleft(reversed(constraints))

    def _forget_reads(self, constraint: Constraint) -> None:
        for key in self._reads.pop(constraint, ()):
            readers = self._readers[key]
            readers.discard(constraint)
            if not readers:
                del self._readers[key]

    def remove(self, constraint: Constraint) -> None:
        self._forget_reads(constraint)
        self._retract(constraint, self._writes.pop(constraint, ()))
        self._queued.discard(constraint)
        self._blocked.pop(constraint, None)
        self._postponed.pop(constraint, None)

    def invalidate(self, constraints: Iterable[Constraint]) -> None:
        """Run constraints from scratch, since something that they rest on is not as it was."""
        for constraint in tuple(constraints):
            self.add(constraint)
            self._retract(constraint, self._writes.pop(constraint, ()))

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
                if constraint in self._reads:
                    self._reads[constraint].append(key)
                else:
                    self._reads[constraint] = [key]
        cell = self.values.get(key)
        if cell is None:
            return ()
        if cell.rank > self._rank_read:
            self._rank_read = cell.rank
        if len(cell) > MAX_HUB_VALUES and type(constraint) is not _Widening:
            if constraint is not None and key not in self._saturated and self._is_saturated(key):
                self._saturated.add(key)
                self.add(_Widening(key))
                self.wake(key)
            if key in self._saturated:
                return self.widened
        return cell

    def read_assumption(self) -> None:
        """The running constraint relies on something from outside, which may itself rest on the cells.

        What it writes next can then keep no fact in place that was derived without it.
        """
        self._rank_read = max(self._rank_read, _ASSUMPTION_RANK)

    def depend(self, constraint: Constraint, key: Key) -> None:
        """Make a constraint a reader of a cell without running it."""
        self._readers.setdefault(key, set()).add(constraint)
        self._reads.setdefault(constraint, []).append(key)

    def readers(self, key: Key) -> Collection[Constraint]:
        return self._readers.get(key, ())

    def wake(self, key: Key) -> None:
        """Run a cell's readers again."""
        for reader in self._readers.get(key, ()):
            self.add(reader)

    def write(self, key: Key, value: Any) -> None:
        """A write rests on the reads before it, so it pays to write as early as possible."""
        self._written.append((key, value))
        self._ranks_written.append(self._rank_read)

    def add_all(self, key: Key, values: Iterable[Any]) -> None:
        for value in values:
            self._written.append((key, value))
            self._ranks_written.append(self._rank_read)

    def solve(self) -> None:
        self._delete_obsolete()
        deletions: dict[Fact, int] = {}
        kept: list[Fact] = []
        saturated = list(self._saturated)  # each may be freed once, or it could come and go for ever
        while True:
            self._run_queue()
            if self._grown:
                grown, self._grown = self._grown, {}
                for key in grown:
                    self._wake_after_growth(self._readers.get(key, ()))
                continue
            if self._doubted:
                doubted, self._doubted = self._doubted, []
                for fact in doubted:
                    if (count := deletions.get(fact, 0)) == _MAX_DELETIONS:
                        kept.append(fact)
                    elif self._delete_if_unfounded(fact):
                        deletions[fact] = count + 1
                continue
            if self._postponed:
                for constraint in self._postponed:
                    self.add(constraint)
                self._postponed.clear()
                continue
            self._deleted.clear()
            self.has_rederived = self.has_rederived or bool(self._blocked)
            for constraint in self._blocked:
                self.add(constraint)
            self._blocked.clear()
            for key in [key for key in saturated if not self._is_saturated(key)]:
                saturated.remove(key)
                self._saturated.remove(key)
                self.remove(_Widening(key))
                self.invalidate_readers(key)
            if not (self._queue or self._doubted):
                self._doubted = kept
                self._ran.clear()
                return

    def _is_saturated(self, key: Key) -> bool:
        size = len(self.values.get(key, ()))
        if size > MAX_HUB_VALUES and self.is_hub(key):
            return True
        return size > MAX_FREE_VALUES and size * len(self._readers.get(key, ())) > MAX_CELL_WORK

    def _run_queue(self) -> None:
        queue, queued = self._queue, self._queued
        while queue:
            constraint = self._running = queue.popleft()
            if constraint not in queued:
                continue
            queued.remove(constraint)
            if self._doubted:
                self._ran.add(constraint)
            if self._postponed:
                self._postponed.pop(constraint, None)
            written = self._written = []
            self._ranks_written, self._rank_read = [], 0
            if type(constraint) is _Widening:
                self.widen(self.read(constraint.key))
            else:
                self.run(constraint)
            before = self._writes.pop(constraint, None)
            if written:
                self._writes[constraint] = written
                self._store(constraint, written)
            if before and before != written:
                self._retract(constraint, set(before).difference(written))
        self._running = None

    def _store(self, constraint: Constraint, written: list[Fact]) -> None:
        step = 1 if self._doubted else _RANK_STEP
        for (key, value), rank_read in zip(written, self._ranks_written, strict=False):
            cell = self.values.get(key)
            if cell is not None and value in cell:
                cell[value].setdefault(constraint, rank_read)
                continue
            if self._deleted and (key, value) in self._deleted:
                self._blocked[constraint] = None
                continue
            rank = rank_read + step
            if cell is None:
                cell = self.values[key] = _Cell()
                cell.rank = rank
            elif rank > cell.rank:
                cell.rank = rank
            writers = cell[value] = _Writers()
            writers[constraint], writers.rank = rank_read, rank
            self.changed(key)
            if self._saturated and key in self._saturated:
                self.add(_Widening(key))
            elif readers := self._readers.get(key):
                if len(readers) > _MAX_READERS_WOKEN_AT_ONCE:
                    self._grown[key] = None
                else:
                    self._wake_after_growth(readers)

    def _wake_after_growth(self, readers: Iterable[Constraint]) -> None:
        for reader in readers:
            if self._doubted:
                must_wait = reader not in self._ran
            else:
                must_wait = len(self._reads[reader]) > _MAX_CHEAP_READS
            if must_wait:
                self._postponed[reader] = None
            else:
                self.add(reader)

    def _retract(self, constraint: Constraint, facts: Iterable[Fact]) -> None:
        for fact in facts:
            cell = self.values.get(fact[0])
            writers = None if cell is None else cell.get(fact[1])
            if writers and writers.pop(constraint, writers.rank) < writers.rank:
                self._doubted.append(fact)

    def _delete_obsolete(self) -> None:
        kept = []
        while self._doubted:
            fact = self._doubted.pop()
            if not self.is_obsolete(fact[1]):
                kept.append(fact)
            elif self._delete_if_unfounded(fact):
                # They may have read cells of the value itself, whose keys would keep the old code in memory.
                for reader in tuple(self.readers(fact[0])):
                    self._forget_reads(reader)
        self._doubted = kept

    def _delete_if_unfounded(self, fact: Fact) -> bool:
        key, value = fact
        cell = self.values.get(key)
        if cell is None or (writers := cell.get(value)) is None:
            return False
        for rank_read in writers.values():
            if rank_read < writers.rank:
                return False
        del cell[value]
        if not cell:
            del self.values[key]
        elif len(cell) <= MAX_FREE_VALUES:
            cell.rank = max(others.rank for others in cell.values())
        self._deleted.add(fact)
        self._blocked.update(dict.fromkeys(writers))
        self.changed(key)
        if key in self._readers:
            self.invalidate_readers(key)
        return True
