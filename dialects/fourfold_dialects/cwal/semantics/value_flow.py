"""Follows functions through variables, properties, arguments and returns, to find what each call runs."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from typing import NamedTuple

from fourfold_dialects.core.fixpoint import Constraint, IncrementalFixpoint, Key
from fourfold_dialects.cwal.semantics.call_graph import Edge, Graph
from fourfold_dialects.cwal.semantics.frames import Frame, last_statement, lexical_binding, own_events
from fourfold_dialects.cwal.semantics.symbol_index import Index
from fourfold_dialects.cwal.syntax.ir import (
    Bind,
    Call,
    Declare,
    Either,
    Function,
    Import,
    Member,
    Object,
    Receiver,
    Return,
    Statement,
    Store,
    Use,
    Value,
)

Thing = Function | Object

# Besides its properties, a thing has these cells.
_KEYS, _ESCAPES, _BINDS, _RETURNS, _THIS, _ORIGINS = range(6)
_DEEPEST_PASSING = 2


class Passed(NamedTuple):
    """A function that came as an argument to `holder`, through the calls `via`, the latest first.

    Calling it then involves only the callers that passed it. With no holder, its way is not known.
    """

    function: Function
    via: tuple[Call, ...]
    holder: Frame | None


Flowing = Thing | Passed


class Flow(IncrementalFixpoint):
    """A variable's cell is its `Declare`, and a call's or import's result is that event."""

    def __init__(self, index: Index, graph: Graph) -> None:
        super().__init__()
        self.index = index
        self.graph = graph
        # Declarations that a frame finds on the stack, besides those that `assumed` gives.
        self.surprises: dict[tuple[Frame, str], set[Declare]] = {}
        self.stirred = False
        self.revalued: set[str] = set()
        self.marked: set[Function] = set()  # whether they escape, or what is bound to them, may have changed

    def remove(self, constraint: Constraint) -> None:
        super().remove(constraint)
        if isinstance(constraint, Call | Import):
            self.graph.replace(constraint, [])
        if type(constraint) is Call:
            constraint.scope.frame.blind_calls.discard(constraint)

    def redo(self, statement: Statement) -> None:
        """A name in the statement now means something else."""
        for event in own_events(statement):
            if isinstance(event, Declare | Call | Store | Return | Object | Bind):
                self.invalidate([event, *event.captures] if isinstance(event, Bind) else [event])

    def changed(self, key: Key) -> None:
        self.stirred = True
        if type(key) is Declare:
            self.revalued.add(key.name)
        elif type(key) is tuple and key[1] in (_ESCAPES, _BINDS):
            if type(key[0]) is Function:
                self.marked.add(key[0])
            if key[1] == _ESCAPES:
                # The cell is also the constraint that lets the thing's contents escape.
                self.add(key)

    def widen(self, values: Collection[Flowing]) -> None:
        self._escape(values)

    def escapes(self, function: Function) -> bool:
        return (function, _ESCAPES) in self.values

    def binds(self, function: Function) -> tuple[Bind, ...]:
        return tuple(self.values.get((function, _BINDS), ()))

    def run(
        self, constraint: Declare | Call | Store | Return | Object | Import | Bind | tuple[Thing, int]
    ) -> None:
        if isinstance(constraint, tuple):
            self._leak(constraint[0])
            return
        frame = constraint.scope.frame
        if type(constraint) is Call:
            self._call(constraint, frame)
        elif type(constraint) is Declare:
            self._pour(constraint, self.evaluate(constraint.value, frame))
        elif type(constraint) is Object:
            for member in constraint.properties:
                self._set([constraint], member.name, self.evaluate(member.value, frame), (constraint, member))
        elif type(constraint) is Store:
            self._assign(constraint, frame)
        elif type(constraint) is Return:
            if constraint.if_last and constraint.unit is not last_statement(constraint.unit.parent):
                return
            values = self.evaluate(constraint.value, frame)
            self._pour((frame.scope, _RETURNS), values)
            if frame.around is None:
                self._escape(values)
        elif type(constraint) is Import:
            source = self.index.sources.get(constraint.target or "")
            self.graph.replace(
                constraint, [Edge(source.frame, (constraint,), constraint.direct)] if source else []
            )
            if source:
                self._pour(constraint, map(_astray, self.read((source.frame.scope, _RETURNS))))
        elif type(constraint) is Bind:
            for target in self.evaluate(constraint.target, frame):
                self.write((bare(target), _BINDS), constraint)

    def evaluate(self, value: Value | None, frame: Frame) -> Collection[Flowing]:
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
            options, found = list(value.options), set[Flowing]()
            while options:
                option = options.pop()
                if type(option) is Either:
                    options += option.options
                else:
                    found.update(self.evaluate(option, frame))
            return found
        return self.read((frame.scope, _THIS) if type(value) is Receiver else value)

    def assumed(self, frame: Frame, name: str) -> Collection[Declare]:
        """What a name from outside a frame is taken to mean before the call graph is known."""
        if not frame.sealed and (lexical := lexical_binding(frame, name)):
            return (lexical,)
        if name in self.index.globals:
            return self.index.globals[name]
        only = self.index.sole_declaration(name)
        if only is None or only.scope.frame is frame or name in self.index.known:
            return ()
        has_no_callers = frame.sealed or (frame.around is None and frame.source.is_entry)
        return () if has_no_callers and only.binder != "capture" and not frame.portals else (only,)

    def _variables(self, use: Use) -> Collection[Declare]:
        if use.binding is not None:
            return (use.binding,)
        frame, name = use.scope.frame, use.name
        self.read(name)
        if name not in self.index.declarations:
            return ()
        return (*self.assumed(frame, name), *self.surprises.get((frame, name), ()))

    def _member(self, value: Member, frame: Frame) -> Collection[Flowing]:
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

    def lineage(self, owners: Iterable[Flowing]) -> list[Thing]:
        """Things and their prototypes, the nearest first."""
        things = list(dict.fromkeys(map(bare, owners)))
        seen = set(things)
        for thing in things:
            fresh = set(map(bare, self.read((thing, "prototype")))) - seen
            seen |= fresh
            things += fresh
        return things

    def members(self, owners: Iterable[Flowing], name: str) -> set[Flowing]:
        found = set[Flowing]()
        pending = list(map(bare, owners))
        seen = set(pending)
        while pending:
            thing = pending.pop()
            found.update(self.read((thing, name)))
            fresh = set(map(bare, self.read((thing, "prototype")))) - seen
            if fresh and not (type(thing) is Object and any(key.name == name for key in thing.properties)):
                seen |= fresh
                pending += fresh
        return found

    def keys(self, thing: Thing) -> Collection[str]:
        return self.read((thing, _KEYS))

    def origins(self, thing: Thing, name: str) -> Collection[tuple[Object | Store, Member]]:
        """Where a member is set: the event, and in it something that has the name's span."""
        return self.read((thing, _ORIGINS, name))

    def _pour(self, key: Key, values: Iterable[Flowing]) -> None:
        for value in values:
            self.write(key, value)

    def _escape(self, values: Iterable[Flowing]) -> None:
        for value in values:
            self.write((bare(value), _ESCAPES), True)

    def _leak(self, thing: Thing) -> None:
        if (thing, _ESCAPES) not in self.values:
            self.remove((thing, _ESCAPES))
            return
        self.read((thing, _ESCAPES))
        for key in (_RETURNS, *self.keys(thing)):
            self._escape(self.read((thing, key)))

    def _set(self, owners: Iterable[Flowing], name: str, values: Collection[Flowing], origin: object) -> None:
        for owner in map(bare, owners):
            self.write((owner, _KEYS), name)
            self.write((owner, _ORIGINS, name), origin)
            for value in values:
                self.write((owner, name), _astray(value))
                if type(value) is Function and name != "prototype":
                    self.write((value, _THIS), owner)

    def _assign(self, store: Store, frame: Frame) -> None:
        target, values = store.target, self.evaluate(store.value, frame)
        if type(target) is Use and (variables := self._variables(target)):
            for variable in variables:
                self._pour(variable, values if variable.scope.frame is frame else map(_astray, values))
        elif type(target) is Member and target.name and (owners := self.evaluate(target.base, frame)):
            self._set(owners, target.name, values, (store, target))
        else:
            self._escape(values)

    def _call(self, call: Call, frame: Frame) -> None:
        callee = call.callee
        callees = [value for value in self.evaluate(callee, frame) if type(value) is not Object]
        arguments = [self.evaluate(argument, frame) for argument in call.arguments]
        edges = _edges(call, frame, callees, True)
        receivers = self.evaluate(callee.base, frame) if callees and type(callee) is Member else ()
        for function in {bare(value) for value in callees}:
            assert type(function) is Function
            self._pour(call, _handed_back(self.read((function, _RETURNS)), call, function.frame))
            self._pour((function, _THIS), map(bare, receivers))
            for position, values in enumerate(arguments):
                if not values:
                    continue
                if position < len(function.parameters):
                    passed = (_passed_on(value, call, frame, function.frame) for value in values)
                    self._pour(function.parameters[position], passed)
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
            frame.blind_calls.add(call)
        elif frame.blind_calls:
            frame.blind_calls.discard(call)


def bare(value: Flowing) -> Thing:
    return value.function if isinstance(value, Passed) else value


def _astray(value: Flowing) -> Flowing:
    return Passed(value.function, (), None) if isinstance(value, Passed) else value


def _passed_on(value: Flowing, call: Call, caller: Frame, callee: Frame) -> Flowing:
    if type(value) is Function:
        return Passed(value, (call,), callee)
    if isinstance(value, Passed) and value.holder is caller and len(value.via) < _DEEPEST_PASSING:
        return Passed(value.function, (call, *value.via), callee)
    return _astray(value)


def _handed_back(values: Iterable[Flowing], call: Call, callee: Frame) -> Iterator[Flowing]:
    """A function that is passed in and returned goes back only to the call that passed it."""
    for value in values:
        if not isinstance(value, Passed) or value.holder is not callee:
            yield _astray(value)
        elif value.via[0] is call:
            yield Passed(value.function, value.via[1:], call.scope.frame) if value.via[1:] else value.function


def _edges(call: Call, frame: Frame, callees: list[Flowing], certain: bool) -> list[Edge]:
    """A call is certain to run a function only if, on that way, it can run no other."""
    if len(callees) == 1 and type(callees[0]) is Function:
        return [Edge(callees[0].frame, (call,), certain)]
    ways: list[tuple[Function, tuple[Call, ...], bool]] = []
    for value in callees:
        if type(value) is Function:
            ways.append((value, (), True))
        elif isinstance(value, Passed):
            is_known = value.holder is frame
            ways.append((value.function, value.via if is_known else (), is_known))
    rivals = Counter(via for _, via, _ in set(ways))
    return [
        Edge(
            function.frame,
            (call, *via),
            certain and is_known and rivals[via] == 1 and (bool(via) or len(rivals) == 1),
        )
        for function, via, is_known in set(ways)
    ]
