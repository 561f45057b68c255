"""Follows a program's set-up code, and gives what it does with a library."""

from collections.abc import Mapping, Sequence
from functools import partial

from fourfold.hosts.java.annotations import annotated_classes
from fourfold.hosts.java.class_index import ClassIndex, TooManyFiles
from fourfold.hosts.java.declarations import Field, JavaClass, Method, package_of, read_parameters, spelling
from fourfold.hosts.java.entry_points import EntryPoints, TooManyMethods
from fourfold.hosts.java.evaluation.evaluator import Evaluator
from fourfold.hosts.java.evaluation.invocation import (
    allocate,
    instances_of,
    invoke,
    load_class,
    unknown_arguments,
)
from fourfold.hosts.java.evaluation.state import Function, Instance, OutOfSteps
from fourfold.hosts.java.values import unknown
from fourfold_dialects.core.host_program import NEW, Gap, HostObject, HostProgram, JavaLibrary, SourceSet
from fourfold_dialects.core.limits import reserve_stack

MAX_STEPS = 200_000  # of one pass over a program
MAX_CALLER_FILES = 300  # those that do not mention the library, but call code that does
_MAX_SMALL_PROGRAM = 150  # files
_MAX_PASSES = 3
# Of code that is followed only because it leads to a write of some field: the methods, and the new files.
_MAX_WRITERS = 100
_MAX_WRITER_FILES = 40


def read_program(
    texts: Mapping[str, str], source_sets: Mapping[str, SourceSet], library: JavaLibrary
) -> HostProgram:
    reserve_stack()
    own = {path: text for path, text in texts.items() if not library.own_package.match(package_of(text))}
    index = ClassIndex(own, source_sets)
    files = [index.file(path) for path, text in own.items() if library.is_mentioned(text)]
    if not files:
        return HostProgram()
    entry_points = EntryPoints(index, library, files)
    try:
        with index.parsing_at_most(MAX_CALLER_FILES):
            entry_points.add(entry_points.set_up)
    except TooManyFiles:
        # Their parameters are then unknown, and so is any pattern that comes from one.
        entry_points.relevant = dict.fromkeys(entry_points.set_up)
        entry_points.called = set(entry_points.set_up)
    run = _settled_run(index, library, entry_points)
    constants = Evaluator(index, None)
    classes = [found for file in files for found in annotated_classes(file, constants)]
    gaps = [*entry_points.gaps.values(), *run.gaps]
    return HostProgram(
        classes,
        run.evaluator.calls,
        run.callbacks,
        gaps,
        source_sets,
        run.evaluator.call_back,
        index.would_use,
    )


def _may_be_called_back(closure: Function | Instance, library: JavaLibrary) -> bool:
    parameters = closure.node.child_by_field_name("parameters") if isinstance(closure, Function) else None
    return parameters is None or len(read_parameters(parameters)) == library.callback_arity


def _settled_run(index: ClassIndex, library: JavaLibrary, entry_points: EntryPoints) -> "_Run":
    """A pass may read a field that other code writes to. That code then runs first in another pass.

    A field with too many writers, or whose writers are still not all known after the last pass, is taken
    to hold anything.
    """
    early: list[Method] = []
    seen: set[Field] = set()
    distrusted: set[Field] = set()
    for _ in range(_MAX_PASSES):
        run = _Run(index, library, entry_points, early, set(distrusted))
        if run.gaps:
            return run
        more = list(run.late_writers)
        for field in [field for field in run.evaluator.changeable_fields if field not in seen]:
            seen.add(field)
            try:
                with index.parsing_at_most(0 if distrusted else _MAX_WRITER_FILES):
                    more += entry_points.add(
                        entry_points.writers(field), max(_MAX_WRITERS - len(early) - len(more), 0)
                    )
            except (TooManyFiles, TooManyMethods):
                distrusted.add(field)
        if not more and distrusted == run.evaluator.distrusted:
            return run
        early += more
    return _Run(index, library, entry_points, early, seen)


class _Run:
    """One pass over the program."""

    def __init__(
        self,
        index: ClassIndex,
        library: JavaLibrary,
        entry_points: EntryPoints,
        early: Sequence[Method],
        distrusted: set[Field],
    ) -> None:
        self.evaluator = evaluator = Evaluator(index, library)
        evaluator.relevant, evaluator.distrusted = (
            {*entry_points.relevant, *entry_points.callbacks},
            distrusted,
        )
        evaluator.core_files = set(entry_points.files) if len(index.texts) > _MAX_SMALL_PROGRAM else None
        self.gaps: list[Gap] = []
        self._classes_with_callbacks: set[JavaClass] = set()
        self.late_writers: list[Method] = []
        self.callbacks: list[HostObject] = []
        for method in entry_points.in_order(early):
            if method not in evaluator.has_run:
                evaluator.entry_point += 1
                evaluator.in_unused_helper = entry_points.is_unused_helper(method)
                self._start(method, partial(self._enter, method))
                if evaluator.entry_point in evaluator.late_writers:
                    self.late_writers.append(method)
        evaluator.in_unused_helper = False
        for method in entry_points.callbacks:
            self._start(method, partial(self._enter_callback, method))
        for closure in evaluator.closures:
            self._finish(closure, library)

    def _start(self, method: Method, action: "partial[None]") -> None:
        owner, evaluator = method.owner, self.evaluator
        try:
            evaluator.start(owner.file, owner, MAX_STEPS - evaluator.steps, action)
        except OutOfSteps:
            named = (method.node or owner.node).child_by_field_name("name") or owner.node
            reason = f"Following the host takes more than {MAX_STEPS:,} steps, which is Fourfold's limit"
            self.gaps = self.gaps or [Gap(owner.file.source.place(named), reason)]

    def _enter(self, method: Method) -> None:
        evaluator, owner = self.evaluator, method.owner
        load_class(evaluator, owner)
        if method in evaluator.has_run or (method.body is None and method.name != NEW):
            return
        receivers: Sequence[Instance | None] = [None]
        if not method.is_static:
            made = [] if method.name == NEW else list(instances_of(evaluator, owner))
            receivers = made or [allocate(evaluator, owner, owner.file.source.place(owner.node))]
        for this in receivers:
            invoke(evaluator, method, this, unknown_arguments(method.parameters))

    def _enter_callback(self, method: Method) -> None:
        """Run it once, to find the fields that it reads, and the lambdas that it makes."""
        if method not in self.evaluator.has_run:
            self._enter(method)
        if method.owner not in self._classes_with_callbacks:
            self._classes_with_callbacks.add(method.owner)
            self.callbacks += self.evaluator.instances.get(method.owner, ())

    def _finish(self, closure: Function | Instance, library: JavaLibrary) -> None:
        """Code that is not followed may call a lambda or an anonymous object that has not run yet."""
        evaluator = self.evaluator
        creator = closure.creator
        if creator is None or creator.method is None:
            return
        code = spelling(closure.node if isinstance(closure, Function) else closure.declared.node)
        if library.callback.search(code) and _may_be_called_back(closure, library):
            self.callbacks.append(closure)
        if isinstance(closure, Instance):
            for methods in closure.declared.methods.values():
                for method in methods:
                    if method not in evaluator.has_run and method.name != NEW:
                        evaluator.relevant.add(method)
                        self._start(creator.method, partial(self._call, method, closure))
        elif not closure.has_run:
            self._start(creator.method, partial(self._apply, closure))

    def _call(self, method: Method, this: Instance) -> None:
        invoke(self.evaluator, method, this, unknown_arguments(method.parameters))

    def _apply(self, function: Function) -> None:
        for count in (3,) if function.node.type == "lambda_expression" else (1, 2, 3):
            self.evaluator.apply(function, [unknown() for _ in range(count)], False)
