"""The evaluator, put together from its state and its tables of expressions and statements."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import TYPE_CHECKING

from fourfold.hosts.java.declarations import CLASS_NODES, JavaClass, JavaFile
from fourfold.hosts.java.evaluation import calls
from fourfold.hosts.java.evaluation.expressions import EVALUATORS
from fourfold.hosts.java.evaluation.state import Frame, Function, Instance, OutOfSteps, State
from fourfold.hosts.java.evaluation.statements import EXECUTORS
from fourfold.hosts.java.values import Collection, Thrown, unknown
from fourfold_dialects.core.host_program import HostList, HostObject, options_of

if TYPE_CHECKING:
    from tree_sitter import Node

MAX_CALLBACK_STEPS = 10_000


class Evaluator(State):
    def evaluate(self, node: "Node | None") -> object:
        self.steps += 1
        if self.steps > self.step_limit:
            raise OutOfSteps
        evaluator = EVALUATORS.get(node.type) if node else None
        return evaluator(self, node) if node and evaluator else unknown()

    def execute(self, node: "Node | None") -> None:
        if node is None or not self.frame.is_live:
            return
        try:
            if executor := EXECUTORS.get(node.type):
                executor(self, node)
            elif node.type in CLASS_NODES:
                self.frame.file.class_of(node)
            else:
                self.evaluate(node)
        except Thrown:
            self.frame.is_live = False

    def apply(self, function: object, arguments: Sequence[object], is_certain: bool) -> object:
        outer = self.branch, self.is_certain
        if not is_certain:
            self.enter_branch()
        try:
            return self.either([partial(calls.apply, self, one, arguments) for one in options_of(function)])
        finally:
            self.branch, self.is_certain = outer

    def start(
        self, file: JavaFile, owner: JavaClass | None, steps: int, action: Callable[[], object]
    ) -> object:
        """Run something from outside the program. It raises `OutOfSteps` if that takes more than `steps`."""
        self.frame = Frame(file, owner, None)
        self.step_limit = self.step_ceiling = self.steps + steps
        self.detour = 0
        self.enter_branch(is_certain=True)
        try:
            return action()
        except RecursionError:
            raise OutOfSteps from None

    def call_back(self, function: HostObject, method: str, arguments: Sequence[object]) -> object:
        """What the library gets when it calls the program. An exception counts as `None`."""
        if not isinstance(function, Instance | Function):
            return unknown()
        file, node = (
            (function.declared.file, function.declared.node)
            if isinstance(function, Instance)
            else (function.creator.file, function.node)
        )

        def action() -> object:
            self.callback_branch = self.branch
            return calls.call(self, node, function, method, [_own(argument) for argument in arguments])

        self.is_callback = True
        try:
            return self.start(file, None, MAX_CALLBACK_STEPS, action)
        except Thrown:
            return None
        except OutOfSteps:
            return unknown()
        finally:
            self.is_callback = False


def _own(argument: object) -> object:
    if not isinstance(argument, HostList):
        return argument
    array = Collection(argument.items, "array", 0, is_frozen=True)
    array.is_open = argument.is_open
    return array
