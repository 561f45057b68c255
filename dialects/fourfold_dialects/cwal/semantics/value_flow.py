"""Works out what each expression can hold, and so what each call runs. docs/values.md tells how.

It is lazy. Calls, members and whatever escapes are always worked out, but a variable, a result or a
property only once one of those reads it. Each constraint is monotone in the cells that it reads, so
the order in which they run, and what else was asked for, does not change an answer.
"""

from collections.abc import Callable, Collection, Iterable
from typing import Any, ClassVar, Final, Generic, TypeVar

from fourfold_dialects.core.fixpoint import Key
from fourfold_dialects.cwal.semantics.builtin_table import BuiltinTable, Row
from fourfold_dialects.cwal.semantics.call_graph import CallGraph
from fourfold_dialects.cwal.semantics.flow import member_flow, statements
from fourfold_dialects.cwal.semantics.flow.builtin_calls import TermReader
from fourfold_dialects.cwal.semantics.flow.calls import Invocation
from fourfold_dialects.cwal.semantics.flow.demand import DEMAND, LazyFlow
from fourfold_dialects.cwal.semantics.flow.expressions import Evaluator
from fourfold_dialects.cwal.semantics.flow.heap import Heap
from fourfold_dialects.cwal.semantics.flow.member_index import (
    NOWHERE,
    Definitions,
    MemberIndex,
    overload_keys,
)
from fourfold_dialects.cwal.semantics.flow.suspicions import Suspicion, Watched
from fourfold_dialects.cwal.semantics.flow.transfers import ArgumentTransfer, ResultTransfer
from fourfold_dialects.cwal.semantics.frames import (
    FunctionInfo,
    lexical_binding,
    own_nodes,
)
from fourfold_dialects.cwal.semantics.symbol_index import SymbolIndex
from fourfold_dialects.cwal.semantics.values import (
    COMPUTED,
    CONSTRUCTOR,
    ESCAPES,
    IMPORTED_SYMBOLS,
    PROTOTYPE,
    UNKNOWN,
    AbstractValue,
    BuiltinObject,
    Instance,
    Scalar,
    Slot,
    ValueInContext,
    without_context,
)
from fourfold_dialects.cwal.syntax.ir import (
    BASE,
    CALLED,
    WRITTEN,
    Call,
    Declare,
    Deferred,
    Function,
    Import,
    ImportSymbols,
    Located,
    Member,
    Node,
    Object,
    Operation,
    Property,
    Return,
    Scope,
    Statement,
    Store,
    Use,
    Value,
)

T = TypeVar("T")

# This cell stays empty. A constraint reads it in order to be run again.
_DEFINITIONS: Final = Slot("the definitions of a member's name change")
_TRANSFERS: Final = (ArgumentTransfer, ResultTransfer)


class Query(Generic[T]):
    """A constraint that writes nothing, and keeps the result of its last run."""

    result: T

    def __init__(self, compute: Callable[[], T]) -> None:
        self.compute = compute


class ValueFlow(LazyFlow):
    """A variable's cell is its `Declare`, an expression's is its node, and a result's is its scope."""

    widened: ClassVar[Collection[Any]] = (UNKNOWN,)

    def __init__(self, index: SymbolIndex, graph: CallGraph, builtins: BuiltinTable) -> None:
        super().__init__()
        self.index = index
        self.graph = graph
        self.builtins = builtins
        self.members = MemberIndex()
        self.heap = Heap(self)
        evaluator = Evaluator(self)
        self.evaluate, self.held, self.variables = evaluator.evaluate, evaluator.held, evaluator.variables
        self.exported: dict[Declare, Property] = {}
        self.free_names_read: dict[str, set[FunctionInfo]] = {}  # where the flow has asked what they mean
        self.free_names_evaluated: set[str] = set()  # it has also asked what they hold
        # What a frame finds on the stack, besides what `assumed` gives. None is a variable that is unknown.
        self.extra_dynamic_bindings: dict[tuple[FunctionInfo, str], set[Declare | None]] = {}
        self.dirty_names: set[str] = set()
        self.dirty_functions: set[Function] = set()  # they began or ceased to escape, or have other bindings
        self._definitions: list[Node] = []
        self._detached: set[Node] = set()  # since it was last solved
        self._reading: Member | None = None
        self._watched: list[Watched] = []

    # What the binder tells it.

    def attach(self, node: Node) -> None:
        if type(node) is Operation:
            self.members.operations[node.method].add(node)
            if not self.members.overloads:
                return
        elif type(node) is Member:
            self.members.add(node)
            if node.name and (parameter := _parameter(node.base)):
                self.want(parameter)  # or each caller would run again, to pass it
            if node.usage is CALLED or node.usage is WRITTEN:
                return
            if node.usage is BASE:
                self.wanted.add(node)
        elif type(node) is Store:
            target = node.target
            if type(target) is Use and target.binding is not None and target.binding not in self.wanted:
                self.depend(node, (DEMAND, target.binding))
                return
            if type(target) is Member and target.usage is WRITTEN:
                self.members.define(target, node.value)
                if type(node.value) is Function:
                    self._definitions.append(node)
        elif type(node) is Return:
            node.target = statements.destination(node)
            if node.if_last and statements.is_passed_over(node):
                return
            if (
                node.target is not None
                and node.target not in self.wanted
                and not statements.leaves_program(node)
            ):
                self.depend(node, (DEMAND, node.target))
                return
        elif type(node) is Property:
            self.members.add(node)
            self.members.define(node, node.value)
            self._definitions.append(node)
        elif type(node) is Deferred:
            node.scope.frame.file.watched[node] = [Watched(node.check, node, None, None, node.values)]
            return
        elif type(node) is Object and not node.items:
            return
        elif type(node) is Call and type(node.callee) is Member and _parameter(node.callee.base):
            self.add_late(node)
            return
        self.add(node)

    def initialise(self, declaration: Declare) -> None:
        """A variable that starts as a function or an object is sure to be read."""
        self.wanted.add(declaration)
        self.add(declaration)
        self._definitions.append(declaration)

    def export(self, declaration: Declare) -> None:
        """A variable is also a property of the object whose block declares it."""
        name, owner = declaration.name, declaration.scope.declaration_scope
        name = PROTOTYPE if name == self.builtins.language.prototype_key else name
        entry = self.exported[declaration] = Property(name, declaration.start, declaration.end, declaration)
        assert type(owner) is Object
        entry.unit, entry.scope, entry.owner = declaration.unit, declaration.scope, owner
        self.attach(entry)

    def detach(self, node: Node) -> None:
        self.remove(node)
        self.wanted.discard(node)
        self.shallow.discard(node)
        self._detached.add(node)
        if isinstance(node, Declare):
            if node in self.exported:
                self.detach(self.exported.pop(node))
        elif isinstance(node, Located):
            frame = node.scope.frame
            frame.file.suspects.pop(node, None)
            frame.file.watched.pop(node, None)
            if isinstance(node, (Member, Property)):
                self.members.remove(node)
            elif isinstance(node, (Call, Operation, Import)):
                self.graph.replace(node, [])
                if isinstance(node, Operation):
                    self.members.operations[node.method].discard(node)
                elif isinstance(node, Call):
                    frame.unresolved_calls.discard(node)

    def renew(self, scope: Scope) -> None:
        """A scope was kept with its bodies, but its header is new: its parameters, its subject, its items."""
        self.invalidate_readers((_DEFINITIONS, scope))
        if type(scope) is Object:
            self.invalidate([scope])
        elif type(scope) is Function:
            self.invalidate(edge.sites[0] for edge in scope.frame.callers)
            if self.escapes(scope):
                self.invalidate([(scope, ESCAPES)])

    def header_of(self, scope: Scope) -> Scope:
        """Note that the running constraint rests on what `renew` replaces."""
        self.read((_DEFINITIONS, scope))
        return scope

    def redo(self, statement: Statement) -> None:
        """A name in the statement now means something else."""
        for node in own_nodes(statement):
            transfers = [key for key, value in self._writes.get(node, ()) if type(key) in _TRANSFERS]
            if type(node) is ImportSymbols:
                self.invalidate([node, *node.captures])
            elif isinstance(node, (Declare, Call, Operation, Member, Property, Store, Return, Object)):
                self.invalidate([node])
            if isinstance(node, Scope):
                self.invalidate_readers((_DEFINITIONS, node))
            elif isinstance(node, (Call, Operation)):
                self.invalidate(transfers)

    def invalidate_members(self) -> None:
        for name in self.members.take_changes():
            self.invalidate_readers((_DEFINITIONS, name))
            self.invalidate(self.members.operations_for(name))

    def is_hub(self, key: Key) -> bool:
        """What is stored under a computed key counts for every member of its holder."""
        return type(key) is tuple and key[-1] is COMPUTED

    def is_obsolete(self, value: Any) -> bool:
        if isinstance(value, tuple):
            return any(map(self.is_obsolete, value))
        return (value.scope if type(value) is FunctionInfo else value) in self._detached

    def solve(self) -> None:
        # What a call or a member looks for is then there on its first run.
        self.prefer(self._definitions)
        self._definitions.clear()
        super().solve()
        self._detached.clear()

    # The constraints.

    def run(self, constraint: Any) -> None:
        kind = type(constraint)
        if kind is Call or kind is Operation:
            Invocation(self, constraint).run()
            self._publish_watched(constraint)
        elif kind in _TRANSFERS:
            if self.read(constraint):
                constraint.run(self)
            else:
                self.remove(constraint)
        elif kind is Member:
            member_flow.read_member(self, constraint)
            self._publish_watched(constraint)
        elif kind is Declare:
            statements.initialise(self, constraint)
        elif kind is Store:
            statements.assign(self, constraint)
        elif kind is Return:
            statements.give_result(self, constraint)
        elif kind is Property:
            member_flow.add_entry(self, constraint)
        elif kind is Object:
            member_flow.add_items(self, constraint)
        elif kind is Import:
            statements.load(self, constraint)
        elif kind is ImportSymbols:
            for target in self.held(constraint.target, constraint.scope):
                if type(target) is Function:
                    self.write((target, IMPORTED_SYMBOLS), constraint)
        elif kind is Query:
            constraint.result = constraint.compute()
            self._written.clear()
        else:
            statements.propagate_escape(self, constraint[0])
        self._reading = None
        self._watched.clear()

    def changed(self, key: Key) -> None:
        if type(key) is Declare:
            self.dirty_names.add(key.name)
        elif type(key) in _TRANSFERS:
            self.add(key)
        elif type(key) is tuple and (key[1] is ESCAPES or key[1] is IMPORTED_SYMBOLS):
            if type(key[0]) is Function:
                self.dirty_functions.add(key[0])
            if key[1] is ESCAPES and type(key[0]) in (Function, Instance):
                self.add(key)  # the cell is also the constraint that deals with it

    def widen(self, values: Collection[Any]) -> None:
        self.escape(value for value in values if type(value) not in (str, ImportSymbols))

    # What the constraints share.

    def start(self, transfer: ArgumentTransfer | ResultTransfer) -> None:
        """Keep a transfer going for as long as the running constraint asks for it."""
        self.write(transfer, transfer)  # it is its own cell, and runs while that is not empty

    def escape(self, values: Iterable[ValueInContext]) -> None:
        for value in map(without_context, values):
            if type(value) not in (Scalar, BuiltinObject, Row) and not (
                type(value) is Function and value.quoted
            ):
                self.write((value, ESCAPES), True)

    def escapes(self, value: AbstractValue) -> bool:
        return (value, ESCAPES) in self.values

    def imported_symbols(self, function: Function) -> tuple[ImportSymbols, ...]:
        return tuple(self.values.get((function, IMPORTED_SYMBOLS), ()))

    def defined(self, name: str) -> Definitions:
        self.read((_DEFINITIONS, name))
        return self.members.defined(name)

    def mistyped_special_keys(self) -> list[tuple[str, str]]:
        """The names that are typing errors for a key that the interpreter reads, each with that key."""
        language, near = self.builtins.language, self.members.near
        keys = filter(None, (language.prototype_key, language.command_key, CONSTRUCTOR))
        return sorted((name, key) for key in keys for name in near.mistyping(key))

    def overloads(self, operation: Operation) -> list[str]:
        """The keys under which the script defines something for an operator."""
        if operation.method is None:
            return []
        own, *others = overload_keys(operation.method)
        if self.defined(own) is not NOWHERE:
            return [own]
        return [key for key in others if self.defined(key) is not NOWHERE]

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

    def is_external(self, use: Use) -> bool:
        return use.binding is None and use.name in self.index.known

    def use_builtin(
        self, row: Row, receivers: Collection[AbstractValue], values: set[ValueInContext] | None
    ) -> None:
        """A lookup has found a builtin. What it holds is added to `values`, if they are given."""
        if row.check and not row.is_function and (member := self._reading) and member.name == row.name:
            self.watch(Watched(row.check, member, row, member.base, ()))
        if values is not None:
            values.update((row,) if row.is_function else TermReader(self, row, receivers).terms(row.value))

    def watch_reads(self, member: Member) -> None:
        """The lookups that follow are for this member. One that is called counts in the run of its call."""
        self._reading = member if member.usage is not CALLED or self._running is not member else None

    def watch(self, watched: Watched) -> None:
        if not any(other.node is watched.node and other.row is watched.row for other in self._watched):
            self._watched.append(watched)

    def _publish_watched(self, node: Located) -> None:
        watched = node.scope.frame.file.watched
        if self._watched:
            watched[node] = self._watched.copy()
        elif watched:
            watched.pop(node, None)

    def suspect(self, node: Located, suspicion: Suspicion | None) -> None:
        suspects = node.scope.frame.file.suspects
        if suspicion is not None:
            suspects[node] = suspicion
        elif suspects:
            suspects.pop(node, None)


def _parameter(value: Value | None) -> Declare | None:
    """The parameter that an expression names, if it does."""
    binding = value.binding if type(value) is Use else None
    return binding if binding is not None and binding.kind == "parameter" else None
