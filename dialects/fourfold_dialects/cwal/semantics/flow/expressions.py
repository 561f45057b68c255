"""What an expression holds, by the cells that it reads."""

from collections.abc import Collection
from typing import TYPE_CHECKING, Final

from fourfold_dialects.cwal.semantics.flow.arguments import Argument, Thunk
from fourfold_dialects.cwal.semantics.frames import FunctionInfo, scopes_out
from fourfold_dialects.cwal.semantics.values import (
    ANY_EXCEPTION,
    RECEIVERS,
    THROWN,
    UNKNOWN,
    AbstractValue,
    Made,
    ValueInContext,
    scalar,
    without_context,
)
from fourfold_dialects.cwal.syntax.ir import (
    ARGUMENTS,
    CAUGHT,
    IS_THIS,
    THIS,
    WITH,
    Builtin,
    Declare,
    Either,
    Element,
    Function,
    Implicit,
    Literal,
    Located,
    Object,
    Operation,
    Scope,
    Subject,
    Use,
)

if TYPE_CHECKING:
    from fourfold_dialects.cwal.semantics.value_flow import ValueFlow

_ONLY_UNKNOWN: Final = (UNKNOWN,)


class Evaluator:
    def __init__(self, flow: "ValueFlow") -> None:
        self.flow = flow

    def held(self, value: Argument, scope: Scope) -> set[AbstractValue]:
        return set(map(without_context, self.evaluate(value, scope)))

    def evaluate(self, value: Argument, scope: Scope) -> Collection[ValueInContext]:
        flow = self.flow
        if type(value) is Use:
            return self._free(value) if value.binding is None else flow.read_node(value.binding)
        if value is None:
            return _ONLY_UNKNOWN
        if type(value) is Literal:
            return (scalar(value.kind),)
        if type(value) is Function or type(value) is Object:
            return (value,)
        if type(value) is Implicit:
            return self._implicit(value, scope)
        if type(value) is Operation:
            method = value.method
            if method is None or not (flow.overloads(value) or method in flow.builtins.owners):
                # An operator such as `->` means nothing of itself.
                return () if method and value.kind == UNKNOWN.kind else (scalar(value.kind),)
        elif type(value) is Either:
            return self._either(value, scope)
        elif type(value) is Element:
            containers = self.held(value.container, scope)
            return {each for container in containers for each in flow.heap.elements(container, value.role)}
        elif type(value) is Builtin:
            return self._global(value.name)
        elif type(value) is Subject:
            return self._subject(value, scope)
        elif type(value) is Thunk:
            return value.compute()
        return flow.read_node(value) if isinstance(value, Located) else _ONLY_UNKNOWN

    def _either(self, either: Either, scope: Scope) -> set[ValueInContext]:
        options, found = list(either.options), set[ValueInContext]()
        for option in options:
            if type(option) is Either:
                options += option.options
            else:
                found.update(self.evaluate(option, scope))
        return found

    def variables(self, use: Use) -> Collection[Declare | None]:
        """The variables that a name can mean. None stands for a builtin, or one that we cannot see."""
        if use.binding is not None:
            return (use.binding,)
        flow, frame, name = self.flow, use.scope.frame, use.name
        flow.read(name)
        if name not in flow.index.declarations:
            return (None,)
        assumed = flow.assumed(frame, name)
        if not assumed and self._cannot_be_supplied(frame, name):
            flow.free_names_read.get(name, set()).discard(frame)
            return (None,)
        if frame not in flow.free_names_read.get(name, ()):
            flow.free_names_read.setdefault(name, set()).add(frame)
            flow.dirty_names.add(name)
        if name not in flow.index.shared:
            return assumed or (None,)
        expected = assumed or ((None,) if name in flow.index.known else ())
        flow.read((frame, name))  # it stays empty, and is woken when the frame's bindings change
        if extra := flow.extra_dynamic_bindings.get((frame, name)):
            flow.read_assumption()
            return (*expected, *extra)
        return expected

    def _cannot_be_supplied(self, frame: FunctionInfo, name: str) -> bool:
        """Whether it is plain without the call graph that a frame finds none of a name's declarations."""
        index = self.flow.index
        if not frame.sealed or frame.inline_imports:
            return False
        return not (
            index.imported_symbols and any(each.kind == "capture" for each in index.declarations[name])
        )

    def _free(self, use: Use) -> Collection[ValueInContext]:
        read = self.flow.read_node
        if not self.flow.reads_shallowly:
            self.flow.free_names_evaluated.add(use.name)
        cells = [self._global(use.name) if each is None else read(each) for each in self.variables(use)]
        return cells[0] if len(cells) == 1 else {value for cell in cells for value in cell}

    def _global(self, name: str) -> Collection[ValueInContext]:
        row = self.flow.builtins.section("globals").get(name)
        if row is None:
            return _ONLY_UNKNOWN
        found: set[ValueInContext] = set()
        self.flow.use_builtin(row, (), found)
        return found

    def _subject(self, subject: Subject, scope: Scope) -> Collection[ValueInContext]:
        holders = [each for each in scopes_out(scope) if each.flags & WITH][subject.depth - 1 :]
        if not holders:
            return _ONLY_UNKNOWN
        return self.evaluate(self.flow.header_of(holders[0]).subject, holders[0].scope)

    def _implicit(self, value: Implicit, scope: Scope) -> Collection[ValueInContext]:
        flow, frame = self.flow, scope.frame
        if value is CAUGHT:
            return {ANY_EXCEPTION, scalar("undefined"), *flow.read(THROWN)}
        if value is THIS and scope.context & IS_THIS:
            holder = flow.header_of(next(each for each in scopes_out(scope) if each.flags & IS_THIS))
            return (holder,) if type(holder) is Object else self.evaluate(holder.subject, holder.scope)
        function = frame.scope
        if type(function) is not Function or function.quoted:
            return _ONLY_UNKNOWN
        if value is THIS:
            if not frame.reads_this:
                frame.reads_this = True
                flow.wake_callers(frame)
            return flow.read((function, RECEIVERS))
        if value is ARGUMENTS:
            if not frame.reads_arguments:
                frame.reads_arguments = True
                flow.wake_callers(frame)
            return (Made(function, "array"),)
        flow.header_of(function)
        return (function.using or UNKNOWN,)
