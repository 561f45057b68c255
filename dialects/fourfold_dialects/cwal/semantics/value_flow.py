"""Follows functions through variables, properties, arguments and returns, to find what each call runs."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from typing import NamedTuple

from fourfold_dialects.core.fixpoint import Constraint, IncrementalFixpoint, Key
from fourfold_dialects.cwal.semantics.call_graph import CallGraph, Edge
from fourfold_dialects.cwal.semantics.frames import FunctionInfo, last_statement, lexical_binding, own_nodes
from fourfold_dialects.cwal.semantics.symbol_index import SymbolIndex
from fourfold_dialects.cwal.syntax.ir import (
    Call,
    Declare,
    Either,
    Function,
    Import,
    ImportSymbols,
    Member,
    Object,
    Receiver,
    Return,
    Statement,
    Store,
    Use,
    Value,
)

AllocationSite = Function | Object

# Besides its properties, a thing has these cells.
_KEYS, _ESCAPES, _IMPORTED_SYMBOLS, _RETURNS, _THIS, _ORIGINS = range(6)
_MAX_CALL_STRING = 2


class ValueInContext(NamedTuple):
    """A function that came as an argument to `holder`, through the calls `call_string`, the latest first.

    Calling it then involves only the callers that passed it. With no holder, its way is not known.
    """

    function: Function
    call_string: tuple[Call, ...]
    holder: FunctionInfo | None


AbstractValue = AllocationSite | ValueInContext


class ValueFlow(IncrementalFixpoint):
    """A variable's cell is its `Declare`, and a call's or import's result is that node."""

    def __init__(self, index: SymbolIndex, graph: CallGraph) -> None:
        super().__init__()
        self.index = index
        self.graph = graph
        # Declarations that a frame finds on the stack, besides those that `assumed` gives.
        self.extra_dynamic_bindings: dict[tuple[FunctionInfo, str], set[Declare]] = {}
        self.dirty = False
        self.dirty_names: set[str] = set()
        self.dirty_functions: set[Function] = (
            set()
        )  # whether they escape, or what is bound to them, may have changed

    def remove(self, constraint: Constraint) -> None:
        super().remove(constraint)
        if isinstance(constraint, Call | Import):
            self.graph.replace(constraint, [])
        if type(constraint) is Call:
            constraint.scope.frame.unresolved_calls.discard(constraint)

    def redo(self, statement: Statement) -> None:
        """A name in the statement now means something else."""
        for node in own_nodes(statement):
            if isinstance(node, Declare | Call | Store | Return | Object | ImportSymbols):
                self.invalidate([node, *node.captures] if isinstance(node, ImportSymbols) else [node])

    def changed(self, key: Key) -> None:
        self.dirty = True
        if type(key) is Declare:
            self.dirty_names.add(key.name)
        elif type(key) is tuple and key[1] in (_ESCAPES, _IMPORTED_SYMBOLS):
            if type(key[0]) is Function:
                self.dirty_functions.add(key[0])
            if key[1] == _ESCAPES:
                # The cell is also the constraint that lets the thing's contents escape.
                self.add(key)

    def widen(self, values: Collection[AbstractValue]) -> None:
        self._escape(values)

    def escapes(self, function: Function) -> bool:
        return (function, _ESCAPES) in self.values

    def imported_symbols(self, function: Function) -> tuple[ImportSymbols, ...]:
        return tuple(self.values.get((function, _IMPORTED_SYMBOLS), ()))

    def run(
        self,
        constraint: Declare
        | Call
        | Store
        | Return
        | Object
        | Import
        | ImportSymbols
        | tuple[AllocationSite, int],
    ) -> None:
        if isinstance(constraint, tuple):
            self._propagate_escape(constraint[0])
            return
        frame = constraint.scope.frame
        if type(constraint) is Call:
            self._call(constraint, frame)
        elif type(constraint) is Declare:
            self._add_all(constraint, self.evaluate(constraint.value, frame))
        elif type(constraint) is Object:
            for member in constraint.properties:
                self._set([constraint], member.name, self.evaluate(member.value, frame), (constraint, member))
        elif type(constraint) is Store:
            self._assign(constraint, frame)
        elif type(constraint) is Return:
            if constraint.if_last and constraint.unit is not last_statement(constraint.unit.parent):
                return
            values = self.evaluate(constraint.value, frame)
            self._add_all((frame.scope, _RETURNS), values)
            if frame.enclosing_scope is None:
                self._escape(values)
        elif type(constraint) is Import:
            file = self.index.files.get(constraint.target or "")
            self.graph.replace(
                constraint, [Edge(file.frame, (constraint,), constraint.direct)] if file else []
            )
            if file:
                self._add_all(constraint, map(_drop_context, self.read((file.frame.scope, _RETURNS))))
        elif type(constraint) is ImportSymbols:
            for target in self.evaluate(constraint.target, frame):
                self.write((without_context(target), _IMPORTED_SYMBOLS), constraint)

    def evaluate(self, value: Value | None, frame: FunctionInfo) -> Collection[AbstractValue]:
        if value is None:
            return ()
        if type(value) is Use:
            if value.binding is not None:
                return self.read(value.binding)
            return {found for variable in self._variables(value) for found in self.read(variable)}
        if isinstance(value, Function | Object):
            return (value,)
        if type(value) is Member:
            return self._member(value, frame)
        if type(value) is Either:
            options, found = list(value.options), set[AbstractValue]()
            while options:
                option = options.pop()
                if type(option) is Either:
                    options += option.options
                else:
                    found.update(self.evaluate(option, frame))
            return found
        return self.read((frame.scope, _THIS) if type(value) is Receiver else value)

    def assumed(self, frame: FunctionInfo, name: str) -> Collection[Declare]:
        """What a name from outside a frame is taken to mean before the call graph is known."""
        if not frame.sealed and (lexical := lexical_binding(frame, name)):
            return (lexical,)
        if name in self.index.globals:
            return self.index.globals[name]
        only = self.index.sole_declaration(name)
        if only is None or only.scope.frame is frame or name in self.index.known:
            return ()
        has_no_callers = frame.sealed or (frame.enclosing_scope is None and frame.file.is_entry)
        return () if has_no_callers and only.kind != "capture" and not frame.inline_imports else (only,)

    def _variables(self, use: Use) -> Collection[Declare]:
        if use.binding is not None:
            return (use.binding,)
        frame, name = use.scope.frame, use.name
        self.read(name)
        if name not in self.index.declarations:
            return ()
        return (*self.assumed(frame, name), *self.extra_dynamic_bindings.get((frame, name), ()))

    def _member(self, value: Member, frame: FunctionInfo) -> Collection[AbstractValue]:
        names = []
        base: Value | None = value
        while type(base) is Member:
            names.append(base.name)
            base = base.base
        found = self.evaluate(base, frame)
        for name in reversed(names):
            if name is None:
                self._escape(found)
            if name is None or not found:
                return ()
            found = self.members(found, name)
        return found

    def prototype_chain(self, owners: Iterable[AbstractValue]) -> list[AllocationSite]:
        """Things and their prototypes, the nearest first."""
        allocations = list(dict.fromkeys(map(without_context, owners)))
        seen = set(allocations)
        for allocation in allocations:
            fresh = set(map(without_context, self.read((allocation, "prototype")))) - seen
            seen |= fresh
            allocations += fresh
        return allocations

    def members(self, owners: Iterable[AbstractValue], name: str) -> set[AbstractValue]:
        found = set[AbstractValue]()
        pending = list(map(without_context, owners))
        seen = set(pending)
        while pending:
            allocation = pending.pop()
            found.update(self.read((allocation, name)))
            fresh = set(map(without_context, self.read((allocation, "prototype")))) - seen
            if fresh and not (
                type(allocation) is Object and any(key.name == name for key in allocation.properties)
            ):
                seen |= fresh
                pending += fresh
        return found

    def keys(self, allocation: AllocationSite) -> Collection[str]:
        return self.read((allocation, _KEYS))

    def origins(self, allocation: AllocationSite, name: str) -> Collection[tuple[Object | Store, Member]]:
        """Where a member is set: the node, and in it something that has the name's span."""
        return self.read((allocation, _ORIGINS, name))

    def _add_all(self, key: Key, values: Iterable[AbstractValue]) -> None:
        for value in values:
            self.write(key, value)

    def _escape(self, values: Iterable[AbstractValue]) -> None:
        for value in values:
            self.write((without_context(value), _ESCAPES), True)

    def _propagate_escape(self, allocation: AllocationSite) -> None:
        if (allocation, _ESCAPES) not in self.values:
            self.remove((allocation, _ESCAPES))
            return
        self.read((allocation, _ESCAPES))
        for key in (_RETURNS, *self.keys(allocation)):
            self._escape(self.read((allocation, key)))

    def _set(
        self, owners: Iterable[AbstractValue], name: str, values: Collection[AbstractValue], origin: object
    ) -> None:
        for owner in map(without_context, owners):
            self.write((owner, _KEYS), name)
            self.write((owner, _ORIGINS, name), origin)
            for value in values:
                self.write((owner, name), _drop_context(value))
                if type(value) is Function and name != "prototype":
                    self.write((value, _THIS), owner)

    def _assign(self, store: Store, frame: FunctionInfo) -> None:
        target, values = store.target, self.evaluate(store.value, frame)
        if type(target) is Use and (variables := self._variables(target)):
            for variable in variables:
                self._add_all(
                    variable, values if variable.scope.frame is frame else map(_drop_context, values)
                )
        elif type(target) is Member and target.name and (owners := self.evaluate(target.base, frame)):
            self._set(owners, target.name, values, (store, target))
        else:
            self._escape(values)

    def _call(self, call: Call, frame: FunctionInfo) -> None:
        callee = call.callee
        callees = [value for value in self.evaluate(callee, frame) if type(value) is not Object]
        arguments = [self.evaluate(argument, frame) for argument in call.arguments]
        edges = _edges(call, frame, callees, True)
        receivers = self.evaluate(callee.base, frame) if callees and type(callee) is Member else ()
        for function in {without_context(value) for value in callees}:
            assert type(function) is Function
            self._add_all(call, _handed_back(self.read((function, _RETURNS)), call, function.frame))
            self._add_all((function, _THIS), map(without_context, receivers))
            for position, values in enumerate(arguments):
                if not values:
                    continue
                if position < len(function.parameters):
                    passed = (_passed_on(value, call, frame, function.frame) for value in values)
                    self._add_all(function.parameters[position], passed)
                else:
                    self._escape(values)
        if not callees:
            for values in arguments:
                if values:
                    edges += _edges(
                        call, frame, [v for v in values if type(v) is not Object], call.calls_back
                    )
                    self._escape(v for v in values if type(v) is Object or not call.calls_back)
        self.graph.replace(call, edges)
        if not callees and type(callee) is Use and (callee.binding or callee.name not in self.index.known):
            frame.unresolved_calls.add(call)
        elif frame.unresolved_calls:
            frame.unresolved_calls.discard(call)


def without_context(value: AbstractValue) -> AllocationSite:
    return value.function if isinstance(value, ValueInContext) else value


def _drop_context(value: AbstractValue) -> AbstractValue:
    return ValueInContext(value.function, (), None) if isinstance(value, ValueInContext) else value


def _passed_on(value: AbstractValue, call: Call, caller: FunctionInfo, callee: FunctionInfo) -> AbstractValue:
    if type(value) is Function:
        return ValueInContext(value, (call,), callee)
    if (
        isinstance(value, ValueInContext)
        and value.holder is caller
        and len(value.call_string) < _MAX_CALL_STRING
    ):
        return ValueInContext(value.function, (call, *value.call_string), callee)
    return _drop_context(value)


def _handed_back(
    values: Iterable[AbstractValue], call: Call, callee: FunctionInfo
) -> Iterator[AbstractValue]:
    """A function that is passed in and returned goes back only to the call that passed it."""
    for value in values:
        if not isinstance(value, ValueInContext) or value.holder is not callee:
            yield _drop_context(value)
        elif value.call_string[0] is call:
            yield (
                ValueInContext(value.function, value.call_string[1:], call.scope.frame)
                if value.call_string[1:]
                else value.function
            )


def _edges(call: Call, frame: FunctionInfo, callees: list[AbstractValue], certain: bool) -> list[Edge]:
    """A call is certain to run a function only if, on that way, it can run no other."""
    if len(callees) == 1 and type(callees[0]) is Function:
        return [Edge(callees[0].frame, (call,), certain)]
    ways: list[tuple[Function, tuple[Call, ...], bool]] = []
    for value in callees:
        if type(value) is Function:
            ways.append((value, (), True))
        elif isinstance(value, ValueInContext):
            is_known = value.holder is frame
            ways.append((value.function, value.call_string if is_known else (), is_known))
    rivals = Counter(call_string for _, call_string, _ in set(ways))
    return [
        Edge(
            function.frame,
            (call, *call_string),
            certain and is_known and rivals[call_string] == 1 and (bool(call_string) or len(rivals) == 1),
        )
        for function, call_string, is_known in set(ways)
    ]
