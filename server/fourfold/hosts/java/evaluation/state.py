"""The evaluator's state: the call stack, the heap, and the calls that have left the program.

Where a condition is unknown, both paths are taken and their variables are joined. The heap is not copied.
Instead each such path gets a new, higher `branch` number, and a change to an object that is older than
the branch is recorded as one that may not happen.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence
from typing import TYPE_CHECKING, NamedTuple

from fourfold.hosts.java.class_index import ClassIndex
from fourfold.hosts.java.declarations import Field, JavaClass, JavaFile, Method
from fourfold.hosts.java.values import Collection, Thrown, join, unknown
from fourfold_dialects.core.diagnostics import Place
from fourfold_dialects.core.host_program import HostObject, HostResult, JavaLibrary
from fourfold_dialects.core.hosted import HostClass, HostValue

if TYPE_CHECKING:
    from tree_sitter import Node

Variables = dict[str, object]


class OutOfSteps(Exception):
    """The evaluator has passed its `step_limit`."""


class Fields:
    """Those of an object, or the static ones of a class."""

    def __init__(self, branch: int) -> None:
        self.values: dict[str, object] = {}
        self.branch = branch


class Instance(HostObject):
    def __init__(
        self,
        place: Place,
        host_class: HostClass,
        supertypes: frozenset[str],
        declared: JavaClass,
        branch: int,
    ) -> None:
        super().__init__(place, host_class, supertypes)
        self.declared = declared
        self.fields = Fields(branch)
        self.creator: Frame | None = None  # an inner class sees the code that made it
        self.constant: tuple[str, int] | None = None  # the name and the ordinal of an enum's constant


class Function(HostObject):
    """A lambda or a method reference, with the frame that made it. A reference holds its `target`."""

    def __init__(self, place: Place, node: "Node", creator: "Frame", target: object = None) -> None:
        super().__init__(place, None, frozenset())
        self.node = node
        self.creator = creator
        self.target = target
        self.has_run = False


class JumpTarget(NamedTuple):
    """A loop, a switch or a labelled statement, with the variables at each jump to it."""

    kind: str
    label: str
    breaks: list[Variables]
    continues: list[Variables]
    yielded: list[object]


class Frame:
    def __init__(
        self, file: JavaFile, owner: JavaClass | None, this: Instance | None, method: Method | None = None
    ) -> None:
        self.file = file
        self.owner = owner
        self.this = this
        self.method = method
        self.variables: Variables = {}
        self.types: dict[str, str] = {}
        self.is_live = True  # False after a jump, until another path joins
        self.returned: list[object] = []
        self.targets: list[JumpTarget] = []
        self.jumps = 0

    def snapshot(self) -> "Frame":
        copy = Frame(self.file, self.owner, self.this, self.method)
        copy.variables, copy.types = dict(self.variables), dict(self.types)
        return copy

    def merge(self, others: Sequence[Variables]) -> None:
        """Let other paths join the current one."""
        paths = [self.variables, *others] if self.is_live else others
        self.is_live = bool(paths)
        if len(paths) == 1:
            self.variables = paths[0]
        elif paths:
            names = {name: None for path in paths for name in path}
            self.variables = {name: join(path[name] for path in paths if name in path) for name in names}


class State(ABC):
    frame: Frame

    def __init__(self, index: ClassIndex, library: JavaLibrary | None) -> None:
        self.index = index
        self.library_names = library.names if library else frozenset()
        self.branch = self._last_branch = 0
        self.is_certain = True
        # The limit is lower than the ceiling in code that has not yet shown any use of the library.
        self.steps = self.step_limit = self.step_ceiling = 0
        self.stack: list[Method | Function] = []
        self.call_sites: list[tuple[Node, Method]] = []  # where the methods that are running were called
        self.pending_constants: set[Field] = set()
        self.statics: dict[JavaClass, Fields] = {}
        self.instances: dict[JavaClass, list[Instance]] = {}
        self.calls: list[HostResult] = []
        self.library_calls = 0
        # While the library calls back, nothing is recorded, and an exception ends the call.
        self.is_callback = False
        self.callback_branch = 0
        # What the search for entry points gives, and what it is told.
        self.relevant: set[Method] = set()
        self.distrusted: set[Field] = set()
        self.entry_point = 0
        self.in_unused_helper = False
        self.has_run: set[Method] = set()
        self.closures: list[Function | Instance] = []
        self.changeable_fields: dict[Field, None] = {}
        self.late_writers: set[int] = set()  # entry points that changed a collection which another had read
        # In a large program, the files that mention the library. Code that others lead to is remote.
        self.core_files: set[JavaFile] | None = None
        self.is_remote = False
        self.has_widened = False  # a number or a string on the heap has become less certain
        self.detour = 0  # the depth of calls since the last relevant method

    @abstractmethod
    def evaluate(self, node: "Node | None") -> object: ...

    @abstractmethod
    def execute(self, node: "Node | None") -> None: ...

    @abstractmethod
    def apply(self, function: object, arguments: Sequence[object], is_certain: bool) -> object:
        """Call a lambda, or an object with one method."""

    def place(self, node: "Node") -> Place:
        return self.frame.file.source.place(node)

    def resolve(self, name: str) -> JavaClass | None:
        return self.index.resolve(name, self.frame.owner or self.frame.file)

    def enter_branch(self, is_certain: bool = False) -> None:
        self.branch = self._last_branch = self._last_branch + 1
        self.is_certain = is_certain

    def fork(self, paths: Iterable[Callable[[], object]]) -> list[object]:
        """Take each of several paths, and join them. It gives the values of those that go on."""
        frame, outer = self.frame, (self.branch, self.is_certain)
        before, jumps = frame.variables, frame.jumps
        ends, values = [], []
        for path in paths:
            self.enter_branch()
            frame.variables, frame.is_live = dict(before), True
            try:
                value = path()
            except Thrown:
                continue
            if frame.is_live:
                ends.append(frame.variables)
                values.append(value)
        frame.is_live = False
        frame.merge(ends)
        if frame.jumps == jumps:
            self.branch, self.is_certain = outer
        else:
            self.enter_branch()  # what follows is skipped by the paths that jumped
        return values

    def either(self, paths: Sequence[Callable[[], object]]) -> object:
        """The value of an expression that takes one of several paths."""
        if len(paths) == 1:
            return paths[0]()
        values = self.fork(paths)
        if not values:
            self.frame.is_live = True
            return self.throw()
        return join(values)

    def throw(self) -> object:
        """Set-up code goes on after a call that throws, so that a wrong guess loses no registration."""
        if self.is_callback:
            raise Thrown
        return unknown()

    def write(self, fields: Fields, name: str, value: object) -> None:
        if fields.branch < self.branch:
            old = fields.values.get(name)
            value = weakly_written(old, value)
            self.has_widened |= isinstance(old, int | HostValue)
        fields.values[name] = value

    def changing(self, collection: Collection) -> None:
        collection.is_vague |= collection.branch < self.branch
        if collection.read_by not in (0, self.entry_point):
            self.late_writers.add(self.entry_point)

    def items(self, collection: Collection) -> list[object]:
        collection.read_by = self.entry_point
        # One that is empty when scripts are parsed is most likely filled by the running application.
        if self.is_callback and not collection.items and collection.branch < self.callback_branch:
            collection.forget()
        return [*collection.items, unknown()] if collection.is_open else list(collection.items)


def weakly_written(old: object, new: object) -> object:
    """What a field holds after a write that may not happen, or may happen many times."""
    if isinstance(new, int):
        return unknown()
    is_unset = old is None or (isinstance(old, HostResult) and old.place is None)
    return new if is_unset else join([old, new])
