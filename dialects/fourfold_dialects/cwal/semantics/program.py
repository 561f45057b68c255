"""Files that are tied by imports, and so share one call stack."""

from collections.abc import Callable, Container, Iterable
from typing import TypeVar

from fourfold_dialects.cwal.semantics.binder import Binder
from fourfold_dialects.cwal.semantics.builtin_table import BuiltinTable
from fourfold_dialects.cwal.semantics.call_graph import CallGraph
from fourfold_dialects.cwal.semantics.flow.dynamic_bindings import DynamicBindings
from fourfold_dialects.cwal.semantics.frames import LIVE, OPEN, FileInfo, FunctionInfo
from fourfold_dialects.cwal.semantics.stack_lookup import StackLookup
from fourfold_dialects.cwal.semantics.symbol_index import SymbolIndex
from fourfold_dialects.cwal.semantics.value_flow import Query, ValueFlow

T = TypeVar("T")


class Program:
    def __init__(self, files: Iterable[FileInfo], known: Container[str], builtins: BuiltinTable) -> None:
        self.index = SymbolIndex(known)
        self.graph = CallGraph(self.index)
        self.flow = ValueFlow(self.index, self.graph, builtins)
        self.binder = Binder(self.index, self.flow)
        self.search = StackLookup(self.index)
        self._is_new = True
        self._dynamic = DynamicBindings(self.flow, self.search)
        for file in files:
            self.index.files[file.path] = file
            self.binder.add_file(file)

    def settle(self) -> None:
        """Redo what depends on the statements that the binder took away or added."""
        index, flow, dynamic = self.index, self.flow, self._dynamic
        for name in () if self._is_new else index.redeclared:
            flow.invalidate_readers(name)
        self._is_new = False
        flow.invalidate_members()
        names = index.redeclared | index.reguarded | {name for _, name in index.changed_free_uses}
        dynamic.forget(names)
        # Dynamic bindings feed on the graph that they extend. So they are all found anew if it changes,
        # or if it may have stayed the same only because of them.
        flow.has_rederived = False
        if (self._update(names) or flow.has_rederived) and dynamic.forget(None):
            self._update(set())
        self._complete_bindings()
        self._find_unused()

    def files_to_recheck(self) -> list[str]:
        """The paths of the files whose diagnostics an edit in another file can change."""
        has_near_names = bool(self.flow.members.near.pairs or self.flow.mistyped_special_keys())
        return [path for path, file in self.index.files.items() if has_near_names or file.depends_on_callers]

    def query(self, compute: Callable[[], T]) -> T:
        """Work out whatever cells a computation reads, and give its result. The program must be settled."""
        flow, query = self.flow, Query(compute)
        flow.add(query)
        self._dynamic.solve_flow(set())
        self._complete_bindings()
        flow.remove(query)
        return query.result

    def _complete_bindings(self) -> None:
        if self._extend_bindings() and self._dynamic.prune():
            self._update(set())
            self._extend_bindings()

    def _extend_bindings(self) -> bool:
        """The answer is whether that changed the graph."""
        has_changed = False
        while self._dynamic.extend():
            has_changed = self._update(set()) or has_changed
        return has_changed

    def _find_unused(self) -> None:
        stale = self.index.read_state_changed
        for file in self.index.files.values():
            for name in (file.unread.keys() & stale) | (file.unused.keys() & stale):
                if name in file.unread and (unused := self.search.unread(name, file.unread[name])):
                    file.unused[name] = unused
                else:
                    file.unused.pop(name, None)
        stale.clear()

    def _update(self, names: set[str]) -> bool:
        """Bring the flow, the graph and the lookups up to date, and tell whether the graph changed."""
        index = self.index
        self._dynamic.solve_flow(names)
        had_bits = index.bits.keys() & names
        # The commonest names get the lowest bits, which keeps most masks short.
        for name in sorted(names, key=lambda name: -len(index.declarations.get(name, ()))):
            self.graph.number(name)
        reached_anew = self.graph.update(self._dirty_frames().union(index.added))
        is_same_graph = reached_anew is None and not index.removed
        self.search.forget(
            index.redeclared if is_same_graph else None, (name for _, name in index.changed_free_uses)
        )
        index.read_state_changed |= names if is_same_graph else names | index.shared
        self._recheck_lookups(reached_anew or set(), had_bits)
        index.forget_changes()
        if not is_same_graph:
            self._dynamic.invalidate_all()
        return not is_same_graph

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
