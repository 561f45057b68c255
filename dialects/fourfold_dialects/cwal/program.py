"""Files that are tied by imports, and so share one call stack."""

from collections.abc import Container, Iterable

from fourfold_dialects.cwal.events import Declare
from fourfold_dialects.cwal.flow import Flow, bare
from fourfold_dialects.cwal.frames import Frame, Source
from fourfold_dialects.cwal.graph import Graph
from fourfold_dialects.cwal.index import Index
from fourfold_dialects.cwal.linker import Linker
from fourfold_dialects.cwal.search import Search


class Program:
    def __init__(self, sources: Iterable[Source], known: Container[str]) -> None:
        self.known = known  # builtins, and what the host supplies
        self.index = Index()
        self.graph = Graph(self.index)
        self.flow = Flow(self.index, self.graph)
        self.linker = Linker(self.index, self.flow)
        self.search = Search(self.index)
        self._is_new = True
        for source in sources:
            self.index.sources[source.path] = source
            self.linker.add_source(source)

    def settle(self) -> None:
        """Redo what depends on the statements that the linker took away or added."""
        index, flow = self.index, self.flow
        if not self._is_new:
            for name in index.redeclared:
                flow.doubt_readers(name)
        self._is_new = False
        names = index.redeclared | {name for _, name in index.sought}
        # Surprises feed on the graph that they extend, so they are always found anew.
        self._surprise(dict.fromkeys(flow.surprises, ()))
        flow.surprises.clear()
        self._update(names)
        if names or flow.stirred or self.graph.stirred:
            while surprises := self._find_surprises():
                self._surprise(surprises)
                self._update(set())
        flow.stirred = self.graph.stirred = False

    def _update(self, names: set[str]) -> None:
        index, flow = self.index, self.flow
        flow.solve()
        was_declared = {name for name in names if name in index.bits}
        for name in names:
            self.graph.number(name)
            if name in index.seekers and len(index.declarations.get(name, ())) > 1:
                index.shared.add(name)
            else:
                index.shared.discard(name)
        unsure = set(index.born)
        for function in flow.marked:
            frame, escapes, binds = function.frame, flow.escapes(function), flow.binds(function)
            if set(binds) != set(frame.binds):
                index.reshaped.add(frame)
                unsure.add(frame)
            if escapes != frame.escapes:
                unsure.add(frame)
            frame.escapes, frame.binds = escapes, binds
        resupplied = self.graph.update(unsure)
        is_same_graph = resupplied is None and not index.buried
        self.search.forget(index.redeclared if is_same_graph else None, (name for _, name in index.sought))

        doubtful = index.sought
        for frame in resupplied or ():
            doubtful.update((frame, name) for name in frame.free)
        for name in index.redeclared & index.seekers.keys():
            # One more or less of several plain declarations shows in the supplies alone.
            if name not in was_declared or name not in index.shared or name in index.globals_changed:
                doubtful.update((frame, name) for frame in index.seekers[name])
        for frame, name in doubtful:
            if name in frame.free and self._may_fail(frame, name):
                frame.source.failing.add((frame, name))
            elif frame.source.failing:
                frame.source.failing.discard((frame, name))
        for pending in (
            index.redeclared,
            index.globals_changed,
            doubtful,
            index.born,
            index.buried,
            flow.marked,
        ):
            pending.clear()

    def _may_fail(self, frame: Frame, name: str) -> bool:
        index = self.index
        if name in self.known or name in index.globals:
            return False
        if frame.sealed or name not in index.bits:
            return True
        return not frame.supply.sure >> index.bits[name] & 1

    def _find_surprises(self) -> dict[tuple[Frame, str], Iterable[Declare]]:
        """Functions that a name finds on the stack, where the flow assumed another declaration."""
        index, flow = self.index, self.flow
        surprises: dict[tuple[Frame, str], Iterable[Declare]] = {}
        for name in index.shared:
            if flow.values.keys().isdisjoint(index.declarations[name]):
                continue
            self.search.reach(name, index.seekers[name])
            for frame in index.seekers[name]:
                expected = {*flow.assumed(frame, name), *flow.surprises.get((frame, name), ())}
                things = {bare(value) for variable in expected for value in flow.read(variable)}
                found = {binding for use in frame.free[name] for binding in self.search.bindings(use)}
                if new := [b for b in found - expected if not things.issuperset(map(bare, flow.read(b)))]:
                    surprises[frame, name] = new
        return surprises

    def _surprise(self, surprises: dict[tuple[Frame, str], Iterable[Declare]]) -> None:
        for (frame, name), declarations in surprises.items():
            self.flow.surprises.setdefault((frame, name), set()).update(declarations)
        for name in {name for _, name in surprises}:
            self.flow.doubt_readers(name)
