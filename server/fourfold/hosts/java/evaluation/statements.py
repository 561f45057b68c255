"""What each kind of statement does. A loop is unrolled for as long as its condition is known."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from typing import TYPE_CHECKING

from fourfold.hosts.java.declarations import children, field_spelling, simple_name, spelling, type_name
from fourfold.hosts.java.evaluation.invocation import declare
from fourfold.hosts.java.evaluation.state import Instance, JumpTarget, State
from fourfold.hosts.java.operators import is_equal
from fourfold.hosts.java.values import Collection, join, truth, unknown
from fourfold.hosts.source import walk
from fourfold_dialects.core.host_program import HostResult, options_of

if TYPE_CHECKING:
    from tree_sitter import Node

_MAX_IDLE_STEPS = 1_500
_MAX_LOOP_STEPS = 100_000
_MAX_UNCERTAIN_ITERATIONS = 40  # those in which the loop may have been left


@contextmanager
def _local_scope(state: State) -> Iterator[None]:
    """A variable that is declared inside must not hide a field afterwards."""
    frame, known = state.frame, set(state.frame.variables)
    yield
    for name in frame.variables.keys() - known:
        del frame.variables[name]


@contextmanager
def _jump_target(state: State, kind: str, node: "Node") -> Iterator[JumpTarget]:
    frame, outer = state.frame, (state.branch, state.is_certain)
    labelled = node if kind == "label" else node.parent
    label = spelling(children(labelled)[0]) if labelled and labelled.type == "labeled_statement" else ""
    target, jumps = JumpTarget(kind, label, [], [], []), frame.jumps
    frame.targets.append(target)
    try:
        yield target
    finally:
        frame.targets.pop()
    frame.merge(target.breaks)
    frame.jumps -= len(target.breaks)
    if frame.jumps == jumps:
        state.branch, state.is_certain = outer


def _run_all(state: State, statements: Sequence["Node"]) -> None:
    for statement in statements:
        state.execute(statement)


def _block(state: State, node: "Node") -> None:
    with _local_scope(state):
        _run_all(state, children(node))


def _declaration(state: State, node: "Node") -> None:
    declared = type_name(node.child_by_field_name("type"))
    for declarator in node.children_by_field_name("declarator") or [node]:
        initializer = declarator.child_by_field_name("value")
        value = state.evaluate(initializer) if initializer else unknown()
        declare(state, field_spelling(declarator, "name"), declared, value)


def _if(state: State, node: "Node") -> None:
    condition = truth(state.evaluate(node.child_by_field_name("condition")))
    paths = [
        partial(state.execute, node.child_by_field_name(part)) for part in ("consequence", "alternative")
    ]
    if condition is None:
        state.fork(paths)
    else:
        paths[0 if condition else 1]()


def _return(state: State, node: "Node") -> None:
    state.frame.returned.append(next(map(state.evaluate, children(node)), None))
    state.frame.is_live = False
    state.frame.jumps += 1


def _throw(state: State, node: "Node") -> None:
    state.frame.is_live = False


def _jump(state: State, node: "Node") -> None:
    frame, is_continue = state.frame, node.type == "continue_statement"
    operand = next(iter(children(node)), None)
    if node.type == "yield_statement":
        _leave_switch(state, state.evaluate(operand))
        return
    kinds = ("loop",) if is_continue else ("loop", "switch")
    for target in reversed(frame.targets):
        if target.label == spelling(operand) if operand else target.kind in kinds:
            (target.continues if is_continue else target.breaks).append(frame.variables)
            frame.is_live = False
            frame.jumps += 1
            return


def _leave_switch(state: State, value: object) -> None:
    frame = state.frame
    if frame.is_live and (target := next((t for t in reversed(frame.targets) if t.kind == "switch"), None)):
        target.yielded.append(value)
        target.breaks.append(frame.variables)
        frame.is_live = False
        frame.jumps += 1


def _labelled(state: State, node: "Node") -> None:
    with _jump_target(state, "label", node):
        state.execute(children(node)[-1])


def _forget_assigned(state: State, node: "Node") -> None:
    """The variables that some code assigns to become unknown."""
    frame = state.frame
    for inner in walk(node, children):
        if inner.type in ("assignment_expression", "update_expression"):
            name = spelling(children(inner)[0])
            if name in frame.variables:
                frame.variables[name] = unknown(frame.types.get(name, ""))


def _iteration(state: State, node: "Node", target: JumpTarget) -> None:
    frame, outer, jumps = state.frame, (state.branch, state.is_certain), state.frame.jumps
    state.execute(node.child_by_field_name("body"))
    frame.merge(target.continues)
    frame.jumps -= len(target.continues)
    target.continues.clear()
    if frame.jumps == jumps:
        state.branch, state.is_certain = outer
    for update in node.children_by_field_name("update"):
        state.execute(update)


def _any_number_of_times(state: State, node: "Node", iteration: Callable[[], None]) -> None:
    had_widened, state.has_widened = state.has_widened, False
    _forget_assigned(state, node)
    state.fork([iteration, lambda: None])
    _forget_assigned(state, node)
    if state.has_widened:  # the first round saw a field as later ones do not
        state.fork([iteration, lambda: None])
        _forget_assigned(state, node)
    state.has_widened |= had_widened


class _Patience:
    """A loop is unrolled only so far, unless it keeps calling the library, or the library has called it."""

    def __init__(self, state: State) -> None:
        self._state = state
        self._start = self._idle_since = state.steps
        self._library_calls = state.library_calls

    def lasts(self) -> bool:
        state = self._state
        state.steps += 1
        if state.library_calls > self._library_calls:
            self._idle_since, self._library_calls = state.steps, state.library_calls
        is_busy = state.is_callback or state.steps - self._idle_since < _MAX_IDLE_STEPS
        return is_busy and state.steps - self._start < _MAX_LOOP_STEPS


def _loop(state: State, node: "Node") -> None:
    frame, condition = state.frame, node.child_by_field_name("condition")

    def holds() -> bool | None:
        return truth(state.evaluate(condition)) if condition else True

    def unknown_iteration() -> None:
        holds()
        _iteration(state, node, target)

    with _local_scope(state), _jump_target(state, "loop", node) as target:
        _run_all(state, node.children_by_field_name("init"))
        jumps, verdict = frame.jumps, True if node.type == "do_statement" else holds()
        patience = _Patience(state)
        while verdict and frame.jumps - jumps <= _MAX_UNCERTAIN_ITERATIONS and patience.lasts():
            _iteration(state, node, target)
            verdict = frame.is_live and holds()
        if verdict is not False:
            _any_number_of_times(state, node, unknown_iteration)


def _for_each(state: State, node: "Node") -> None:
    source = state.evaluate(node.child_by_field_name("value"))
    name, declared = field_spelling(node, "name"), type_name(node.child_by_field_name("type"))

    def iteration(item: object) -> None:
        declare(state, name, declared, item)
        _iteration(state, node, target)

    with _local_scope(state), _jump_target(state, "loop", node) as target:
        for option in options_of(source):
            is_exact = isinstance(option, Collection) and option is source and option.is_exact
            if isinstance(option, Collection):
                items = state.items(option)
            else:
                items = [] if option is None else [HostResult(receiver=option)]
            for item in items:
                if not state.frame.is_live:
                    break
                if is_exact:
                    iteration(item)
                else:
                    _any_number_of_times(state, node, partial(iteration, item))


def _try(state: State, node: "Node") -> None:
    """Any call may throw, so a `catch` always counts as one of the paths."""

    def attempt() -> None:
        _run_all(state, children(node.child_by_field_name("resources")))
        state.execute(body)

    def catch(clause: "Node") -> None:
        _forget_assigned(state, body or node)
        declare(state, field_spelling(children(clause)[0], "name"), "", unknown())
        state.execute(clause.child_by_field_name("body"))

    body, parts = node.child_by_field_name("body"), children(node)
    catches = [partial(catch, part) for part in parts if part.type == "catch_clause"]
    with _local_scope(state):
        if catches:
            state.fork([attempt, *catches])
        else:
            attempt()
    if parts[-1].type == "finally_clause":
        was_live, state.frame.is_live = state.frame.is_live, True
        state.execute(children(parts[-1])[0])
        state.frame.is_live &= was_live


def _selects(state: State, label: "Node", subject: object) -> bool | None:
    """Whether a `case` is for a value."""
    verdicts: set[bool | None] = set()
    for constant in children(label):
        if constant.type in ("pattern", "guard"):
            return None
        if isinstance(subject, Instance) and subject.constant:
            verdicts.add(simple_name(spelling(constant)) == subject.constant[0])
        else:
            verdicts.add(is_equal(subject, state.evaluate(constant)))
    return True if True in verdicts else None if None in verdicts else False


def switch(state: State, node: "Node") -> object:
    subject = state.evaluate(node.child_by_field_name("condition"))
    arms = children(node.child_by_field_name("body"))

    def enter(first: int) -> None:
        for arm in arms[first:]:
            code = [part for part in children(arm) if part.type != "switch_label"]
            if arm.type != "switch_rule":
                _run_all(state, code)
            elif code and code[0].type == "expression_statement" and state.frame.is_live:
                _leave_switch(state, state.evaluate(children(code[0])[0]))
            else:
                _run_all(state, code)
                _leave_switch(state, unknown())

    entries, default = [], len(arms)
    for index, arm in enumerate(arms):
        labels = [part for part in children(arm) if part.type == "switch_label"]
        verdicts = [_selects(state, label, subject) for label in labels]
        if True in verdicts:
            default = index
            break
        if None in verdicts:
            entries.append(index)
        if any("default" in spelling(label).split() for label in labels):
            default = index
    with _jump_target(state, "switch", node) as target:
        if entries:
            state.fork(partial(enter, first) for first in (*entries, default))
        else:
            enter(default)
    return join(target.yielded)


def _expression_statement(state: State, node: "Node") -> None:
    for expression in children(node):
        state.evaluate(expression)


EXECUTORS: dict[str, Callable[[State, "Node"], None]] = {
    "block": _block,
    "local_variable_declaration": _declaration,
    "resource": _declaration,
    "expression_statement": _expression_statement,
    "if_statement": _if,
    "return_statement": _return,
    "throw_statement": _throw,
    "break_statement": _jump,
    "continue_statement": _jump,
    "yield_statement": _jump,
    "labeled_statement": _labelled,
    "while_statement": _loop,
    "do_statement": _loop,
    "for_statement": _loop,
    "enhanced_for_statement": _for_each,
    "try_statement": _try,
    "try_with_resources_statement": _try,
    "synchronized_statement": lambda state, node: state.execute(node.child_by_field_name("body")),
}
