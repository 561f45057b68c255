"""Which cells of the flow are worked out: only those that something reads, and only as far as it needs."""

from collections.abc import Callable, Collection, Iterable
from typing import Final, TypeVarTuple

from fourfold_dialects.core.fixpoint import IncrementalFixpoint, Key
from fourfold_dialects.cwal.semantics.frames import FunctionInfo
from fourfold_dialects.cwal.semantics.values import Scalar, Slot, ValueInContext
from fourfold_dialects.cwal.syntax.ir import Call, Declare, Located, Operation, Scope

Ts = TypeVarTuple("Ts")

# The cell `(DEMAND, key)` stays empty. A constraint reads it in order to run again once `key` is read.
DEMAND: Final = Slot("something starts to read a cell")


class LazyFlow(IncrementalFixpoint):
    def __init__(self) -> None:
        super().__init__()
        self.wanted: set[Key] = set()  # the nodes whose cells have been read
        # Those of them that were read only to see what escapes, so that no scalar need get there.
        self.shallow: set[Key] = set()
        self.reads_shallowly = False

    def demanded(self, key: Key) -> None:
        if type(key) is tuple:
            # Of the tuples, only a pair of a value and its key is ever waited for.
            if len(key) == 2 and (DEMAND, key) in self._readers:
                self.wake((DEMAND, key))
        elif isinstance(key, Located):
            self._activate(key)

    def want(self, node: Located) -> None:
        """Have all that a node holds worked out."""
        self._activate(node)
        if node in self.shallow:
            self.shallow.remove(node)
            self.wake((DEMAND, node))

    def read_node(self, node: Located) -> Collection[ValueInContext]:
        if self.reads_shallowly:
            if node not in self.wanted:
                self.shallow.add(node)
        elif node in self.shallow and self._running is not None:
            self.want(node)
        return self.read(node)

    def containers(
        self, compute: Callable[[*Ts], Iterable[ValueInContext]], *arguments: *Ts
    ) -> list[ValueInContext]:
        """The values that a computation gives, without the scalars, which need not be worked out for it."""
        self.reads_shallowly = True
        found = [value for value in compute(*arguments) if type(value) is not Scalar]
        self.reads_shallowly = False
        return found

    def due(
        self, target: Located, compute: Callable[[*Ts], Iterable[ValueInContext]], *arguments: *Ts
    ) -> Iterable[ValueInContext]:
        """As many of some values as the readers of a node need."""
        if target not in self.shallow:
            return compute(*arguments)
        self.read((DEMAND, target))
        return self.containers(compute, *arguments)

    def _activate(self, node: Located) -> None:
        if node in self.wanted:
            return
        self.wanted.add(node)
        self.wake((DEMAND, node))
        if not isinstance(node, Scope):
            self.add(node)
        if type(node) is Declare and node.kind == "parameter":
            self.wake_callers(node.scope.frame)

    def wake_callers(self, frame: FunctionInfo) -> None:
        """The running constraint may be among them, though its edges are not in the graph yet."""
        for edge in frame.callers:
            self.add(edge.sites[0])
        if type(self._running) in (Call, Operation):
            self.add(self._running)

    def is_wanted(self, key: Key) -> bool:
        """Whether something reads a cell. If not, the running constraint runs again once something does."""
        if key in self.wanted or self.readers(key):
            return True
        self.read((DEMAND, key))
        return False
