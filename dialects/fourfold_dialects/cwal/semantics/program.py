"""Files that are tied by imports, and so share one call stack."""

from collections.abc import Container, Iterable

from fourfold_dialects.cwal.semantics.binder import Linker
from fourfold_dialects.cwal.semantics.call_graph import Graph
from fourfold_dialects.cwal.semantics.frames import Frame, Source
from fourfold_dialects.cwal.semantics.stack_lookup import Search
from fourfold_dialects.cwal.semantics.symbol_index import Index
from fourfold_dialects.cwal.semantics.value_flow import Flow, Thing, bare
from fourfold_dialects.cwal.syntax.ir import Declare


class Program:
    def __init__(self, sources: Iterable[Source], known: Container[str]) -> None:
        self.index = Index(known)
        self.graph = Graph(self.index)
        self.flow = Flow(self.index, self.graph)
        self.linker = Linker(self.index, self.flow)
        self.search = Search(self.index)
        self._is_new = True
        self._suspects: set[str] = set()
        for source in sources:
            self.index.sources[source.path] = source
            self.linker.add_source(source)

    def settle(self) -> None:
        """Redo what depends on the statements that the linker took away or added."""
        index, flow = self.index, self.flow
        if not self._is_new:
            for name in index.redeclared:
                flow.invalidate_readers(name)
        self._is_new = False
        names = index.redeclared | index.reguarded | {name for _, name in index.sought}
        # Surprises feed on the graph that they extend, so they are always found anew.
        self._surprise(dict.fromkeys(flow.surprises, ()))
        flow.surprises.clear()
        self._update(names)
        if names or flow.stirred or self.graph.stirred:
            while surprises := self._find_surprises():
                self._surprise(surprises)
                self._update(set())
        flow.stirred = self.graph.stirred = False
        self._find_unused()

    def _find_unused(self) -> None:
        doubtful = self.index.reread
        for source in self.index.sources.values():
            for name in (source.unread.keys() & doubtful) | (source.unused.keys() & doubtful):
                if name in source.unread and (unused := self.search.unread(name, source.unread[name])):
                    source.unused[name] = unused
                else:
                    source.unused.pop(name, None)
        doubtful.clear()

    def _update(self, names: set[str]) -> None:
        index = self.index
        self.flow.solve()
        had_bits = index.bits.keys() & names
        self._classify(names)
        resupplied = self.graph.update(self._frames_marked_by_flow().union(index.born))
        is_same_graph = resupplied is None and not index.buried
        self.search.forget(index.redeclared if is_same_graph else None, (name for _, name in index.sought))
        index.reread |= names if is_same_graph else names | index.shared
        self._recheck_lookups(resupplied or set(), had_bits)
        index.forget_changes()

    def _classify(self, names: set[str]) -> None:
        index, flow = self.index, self.flow
        # The commonest names get the lowest bits, which keeps most masks short.
        for name in sorted(names, key=lambda name: -len(index.declarations.get(name, ()))):
            self.graph.number(name)
            if name in index.seekers and name in index.declarations and self._is_ambiguous(name):
                index.shared.add(name)
            else:
                index.shared.discard(name)
        for name in names | flow.revalued:
            if name in index.shared and self._may_surprise(name):
                self._suspects.add(name)
            else:
                self._suspects.discard(name)
        flow.revalued.clear()

    def _frames_marked_by_flow(self) -> set[Frame]:
        """Those that began or ceased to escape, or have other names bound to them."""
        index, flow, unsure = self.index, self.flow, set()
        for function in flow.marked:
            frame, escapes, binds = function.frame, flow.escapes(function), flow.binds(function)
            if set(binds) != set(frame.binds):
                index.reshaped.add(frame)
                unsure.add(frame)
            if escapes != frame.escapes:
                unsure.add(frame)
            frame.escapes, frame.binds = escapes, binds
        flow.marked.clear()
        return unsure

    def _recheck_lookups(self, resupplied: set[Frame], had_bits: set[str]) -> None:
        index = self.index
        has_unread = any(source.unread for source in index.sources.values())
        for frame in resupplied:
            if has_unread:
                index.reread.update(frame.free)
            self._recheck(frame, frame.free)
        for frame, name in index.sought:
            if frame not in resupplied or name not in frame.free:
                self._recheck(frame, (name,))
        for name in index.seekers.keys() & (index.redeclared | index.reguarded):
            # One more or less of several plain declarations shows in the supplies alone.
            if (name in had_bits) != (name in index.bits) or name in index.globals_changed:
                for frame in index.seekers[name] - resupplied:
                    self._recheck(frame, (name,))

    def _recheck(self, frame: Frame, names: Iterable[str]) -> None:
        """Note which of a frame's lookups may fail. `Findings` has the last word on each."""
        failing, bits, everywhere = frame.source.failing, self.index.bits, self.index.globals
        sure, known = 0 if frame.sealed else frame.supply.sure, self.index.known
        for name in names:
            is_supplied = name in known or name in everywhere or (name in bits and sure >> bits[name] & 1)
            if not is_supplied and name in frame.free:
                failing.add((frame, name))
            elif failing:
                failing.discard((frame, name))

    def _is_ambiguous(self, name: str) -> bool:
        return name in self.index.known or self.index.sole_declaration(name) is None

    def _may_surprise(self, name: str) -> bool:
        """Whether some declaration of a name holds a function or object that the flow would overlook."""
        flow, declarations = self.flow, self.index.declarations[name]
        if flow.values.keys().isdisjoint(declarations):
            return False
        things = self._things(declarations)
        return any(things != self._things(flow.assumed(frame, name)) for frame in self.index.seekers[name])

    def _things(self, variables: Iterable[Declare]) -> set[Thing]:
        return {bare(value) for variable in variables for value in self.flow.read(variable)}

    def _find_surprises(self) -> dict[tuple[Frame, str], Iterable[Declare]]:
        """Functions that a name finds on the stack, where the flow assumed another declaration."""
        index, flow = self.index, self.flow
        surprises: dict[tuple[Frame, str], Iterable[Declare]] = {}
        for name in self._suspects:
            self.search.reach(name, index.seekers[name])
            for frame in index.seekers[name]:
                expected = {*flow.assumed(frame, name), *flow.surprises.get((frame, name), ())}
                things = self._things(expected)
                found = {binding for use in frame.free[name] for binding in self.search.bindings(use)}
                if new := [b for b in found - expected if not things >= self._things([b])]:
                    surprises[frame, name] = new
        return surprises

    def _surprise(self, surprises: dict[tuple[Frame, str], Iterable[Declare]]) -> None:
        for (frame, name), declarations in surprises.items():
            self.flow.surprises.setdefault((frame, name), set()).update(declarations)
        for name in {name for _, name in surprises}:
            self.flow.invalidate_readers(name)
