"""Files that are tied by imports, and so share one call stack."""

from collections.abc import Callable, Container, Iterable
from typing import TypeVar

from fourfold_dialects.cwal.semantics.binder import Binder
from fourfold_dialects.cwal.semantics.builtin_table import BuiltinTable
from fourfold_dialects.cwal.semantics.call_graph import CallGraph
from fourfold_dialects.cwal.semantics.frames import LIVE, OPEN, FileInfo, FunctionInfo
from fourfold_dialects.cwal.semantics.stack_lookup import StackLookup
from fourfold_dialects.cwal.semantics.symbol_index import SymbolIndex
from fourfold_dialects.cwal.semantics.value_flow import Query, ValueFlow
from fourfold_dialects.cwal.semantics.values import AbstractValue, without_context
from fourfold_dialects.cwal.syntax.ir import Declare

T = TypeVar("T")


class Program:
    def __init__(self, files: Iterable[FileInfo], known: Container[str], builtins: BuiltinTable) -> None:
        self.index = SymbolIndex(known)
        self.graph = CallGraph(self.index)
        self.flow = ValueFlow(self.index, self.graph, builtins)
        self.binder = Binder(self.index, self.flow)
        self.search = StackLookup(self.index)
        self._is_new = True
        self._ambiguous_names: set[str] = set()
        for file in files:
            self.index.files[file.path] = file
            self.binder.add_file(file)

    def settle(self) -> None:
        """Redo what depends on the statements that the linker took away or added."""
        index, flow = self.index, self.flow
        if not self._is_new:
            for name in index.redeclared:
                flow.invalidate_readers(name)
        flow.invalidate_members()
        self._is_new = False
        names = index.redeclared | index.reguarded | {name for _, name in index.changed_free_uses}
        # Surprises feed on the graph that they extend, so they are always found anew.
        self._add_dynamic_bindings(dict.fromkeys(flow.extra_dynamic_bindings, ()))
        flow.extra_dynamic_bindings.clear()
        self._update(names)
        if names or flow.dirty or self.graph.dirty:
            self._complete_bindings()
        flow.dirty = self.graph.dirty = False
        self._find_unused()

    def query(self, compute: Callable[[], T]) -> T:
        """Work out whatever cells a computation reads, and give its result. The program must be settled."""
        flow, query = self.flow, Query(compute)
        flow.add(query)
        flow.solve()
        if not self.index.shared.isdisjoint(flow.dirty_names):
            self._update(set())
            self._complete_bindings()
        flow.remove(query)
        flow.dirty_names.clear()
        flow.dirty = self.graph.dirty = False
        return query.result

    def _complete_bindings(self) -> None:
        while extra_dynamic_bindings := self._find_dynamic_bindings():
            self._add_dynamic_bindings(extra_dynamic_bindings)
            self._update(set())

    def _solve_flow(self, names: set[str]) -> None:
        """A name that may mean several variables is judged by what each of them holds, so all are wanted."""
        index, flow, done = self.index, self.flow, set[str]()
        flow.solve()
        while due := ((names | flow.dirty_names) & index.shared & flow.free_names_read) - done:
            done |= due
            for name in due:
                for declaration in index.declarations[name]:
                    flow.want(declaration)
            flow.solve()

    def _find_unused(self) -> None:
        stale = self.index.read_state_changed
        for file in self.index.files.values():
            for name in (file.unread.keys() & stale) | (file.unused.keys() & stale):
                if name in file.unread and (unused := self.search.unread(name, file.unread[name])):
                    file.unused[name] = unused
                else:
                    file.unused.pop(name, None)
        stale.clear()

    def _update(self, names: set[str]) -> None:
        index = self.index
        for name in names:
            if name in index.free_in and name in index.declarations and self._is_ambiguous(name):
                index.shared.add(name)
            else:
                index.shared.discard(name)
        self._solve_flow(names)
        had_bits = index.bits.keys() & names
        self._classify(names)
        reached_anew = self.graph.update(self._dirty_frames().union(index.added))
        is_same_graph = reached_anew is None and not index.removed
        self.search.forget(
            index.redeclared if is_same_graph else None, (name for _, name in index.changed_free_uses)
        )
        index.read_state_changed |= names if is_same_graph else names | index.shared
        self._recheck_lookups(reached_anew or set(), had_bits)
        index.forget_changes()

    def _classify(self, names: set[str]) -> None:
        index, flow = self.index, self.flow
        # The commonest names get the lowest bits, which keeps most masks short.
        for name in sorted(names, key=lambda name: -len(index.declarations.get(name, ()))):
            self.graph.number(name)
            if name not in index.free_in:
                flow.free_names_read.discard(name)
        for name in names | flow.dirty_names:
            if name in index.shared and name in flow.free_names_read and self._may_bind_otherwise(name):
                self._ambiguous_names.add(name)
            else:
                self._ambiguous_names.discard(name)
        flow.dirty_names.clear()

    def _dirty_frames(self) -> set[FunctionInfo]:
        """Those that began or ceased to escape, or have other names bound to them."""
        index, flow, stale = self.index, self.flow, set()
        for function in flow.dirty_functions:
            frame, escapes, imported_symbols = (
                function.frame,
                flow.escapes(function),
                flow.imported_symbols(function),
            )
            if set(imported_symbols) != set(frame.imported_symbols):
                index.scopes_changed.add(frame)
                stale.add(frame)
            if escapes != frame.escapes:
                stale.add(frame)
            frame.escapes, frame.imported_symbols = escapes, imported_symbols
        flow.dirty_functions.clear()
        return stale

    def _recheck_lookups(self, reached_anew: set[FunctionInfo], had_bits: set[str]) -> None:
        index = self.index
        has_unread = any(file.unread for file in index.files.values())
        for frame in reached_anew:
            if has_unread:
                index.read_state_changed.update(frame.free)
            self._recheck(frame, frame.free)
        for frame, name in index.changed_free_uses:
            if frame not in reached_anew or name not in frame.free:
                self._recheck(frame, (name,))
        for name in index.free_in.keys() & (index.redeclared | index.reguarded):
            # One more or less of several plain declarations shows in the supplies alone.
            if (name in had_bits) != (name in index.bits) or name in index.globals_changed:
                for frame in index.free_in[name] - reached_anew:
                    self._recheck(frame, (name,))

    def _recheck(self, frame: FunctionInfo, names: Iterable[str]) -> None:
        """Note which of a frame's lookups may fail. `checks.unresolved` decides which are reported."""
        failing, bits, is_global = frame.file.failing, self.index.bits, self.index.globals
        must, known = 0 if frame.sealed else frame.reaching.must, frame.file.external_names
        # With no certain path to a function, `must` has every name, though no caller may supply it.
        if must < 0 and frame.reaching.flags & (LIVE | OPEN) == LIVE and frame.enclosing_scope is not None:
            must = 0
        for name in names:
            is_supplied = name in known or name in is_global or (name in bits and must >> bits[name] & 1)
            if not is_supplied and name in frame.free:
                failing.add((frame, name))
            elif failing:
                failing.discard((frame, name))

    def _is_ambiguous(self, name: str) -> bool:
        return name in self.index.known or self.index.sole_declaration(name) is None

    def _may_bind_otherwise(self, name: str) -> bool:
        """Whether some declaration of a name holds a value that the flow would overlook."""
        flow, declarations = self.flow, self.index.declarations[name]
        if flow.values.keys().isdisjoint(declarations):
            return False
        held = self._held(declarations)
        return any(held != self._held(flow.assumed(frame, name)) for frame in self.index.free_in[name])

    def _held(self, variables: Iterable[Declare]) -> set[AbstractValue]:
        return {without_context(value) for variable in variables for value in self.flow.read(variable)}

    def _find_dynamic_bindings(self) -> dict[tuple[FunctionInfo, str], Iterable[Declare]]:
        """The variables that a name finds on the stack, where the flow assumed another declaration."""
        index, flow = self.index, self.flow
        extra_dynamic_bindings: dict[tuple[FunctionInfo, str], Iterable[Declare]] = {}
        for name in self._ambiguous_names:
            self.search.reach(name, index.free_in[name])
            for frame in index.free_in[name]:
                expected = {*flow.assumed(frame, name), *flow.extra_dynamic_bindings.get((frame, name), ())}
                held = self._held(expected)
                found = {binding for use in frame.free[name] for binding in self.search.bindings(use)}
                if new := [b for b in found - expected if not held >= self._held([b])]:
                    extra_dynamic_bindings[frame, name] = new
        return extra_dynamic_bindings

    def _add_dynamic_bindings(
        self, extra_dynamic_bindings: dict[tuple[FunctionInfo, str], Iterable[Declare]]
    ) -> None:
        for (frame, name), declarations in extra_dynamic_bindings.items():
            self.flow.extra_dynamic_bindings.setdefault((frame, name), set()).update(declarations)
        for name in {name for _, name in extra_dynamic_bindings}:
            self.flow.invalidate_readers(name)
