"""The call graph, with the names that are alive at each call."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from fourfold_dialects.cwal.semantics.frames import (
    Frame,
    Source,
    is_conditional,
    moment,
    portals_at,
)
from fourfold_dialects.cwal.semantics.reaching_names import Supplies
from fourfold_dialects.cwal.semantics.symbol_index import Index
from fourfold_dialects.cwal.syntax.ir import (
    ANY,
    Call,
    Declare,
    Import,
    Scope,
    Use,
)

# A name that many functions declare gets its bit at once: one keystroke would otherwise pay for them all.
_COMMON_NAME = 50
# Masks can be long, so a scope with no more names than this works them out when they are needed.
_SMALL_SCOPE = 12


class Link(NamedTuple):
    """All that matters of an edge. An edit that leaves the links as they were changes nothing further."""

    origin: Frame
    alive: int  # -1 where anything may be declared
    context: int
    certain: bool
    cut: bool  # a sealed frame on the way hides the origin's callers
    anchors: tuple[object, ...]  # the latest declaration at each site: which variables `alive` means


class Edge:
    """`sites[0]` runs `target`. Any further sites passed the target down, and lie under it on the stack."""

    __slots__ = ("certain", "link", "sites", "target")

    def __init__(self, target: Frame, sites: tuple[Call | Import, ...], certain: bool) -> None:
        self.target = target
        self.sites = sites
        self.certain = certain
        self.link: Link | None = None

    @property
    def origin(self) -> Frame:
        return self.sites[-1].scope.frame


class Graph:
    def __init__(self, index: Index) -> None:
        self.index = index
        self.edges: dict[Call | Import, list[Edge]] = {}
        self.stirred = False
        self._unlinked: set[Edge] = set()
        self._was_linked: dict[tuple[Frame, Link], bool] = {}
        self._spare_bits: list[int] = []
        self._supplies = Supplies()

    def replace(self, site: Call | Import, edges: list[Edge]) -> None:
        for edge in self.edges.pop(site, ()):
            self.stirred = True
            self._unlink(edge)
            self._unlinked.discard(edge)
            edge.target.callers.discard(edge)
            for step in edge.sites:
                step.scope.frame.edges.discard(edge)
        if edges:
            self.stirred = True
            self.edges[site] = edges
            self._unlinked.update(edges)
            for edge in edges:
                edge.target.callers.add(edge)
                for step in edge.sites:
                    step.scope.frame.edges.add(edge)

    def number(self, name: str) -> None:
        """Give a name its bit, or take it back."""
        index = self.index
        declarations = index.declarations.get(name, ())
        if not declarations and (name not in index.guards or name in index.known):
            if name in index.bits:
                self._spare_bits.append(index.bits.pop(name))
        elif name not in index.bits and (name in index.seekers or len(declarations) >= _COMMON_NAME):
            index.bits[name] = self._spare_bits.pop() if self._spare_bits else len(index.bits)
            index.reshaped.update(entry.scope.frame for entry in (*declarations, *index.guards.get(name, ())))
            # A capture is written in one frame and bound to another.
            if any(declaration.binder == "capture" for declaration in declarations):
                index.reshaped.update(site.scope.frame for site in self.edges if site.scope.frame.binds)

    def update(self, unsure: set[Frame]) -> set[Frame] | None:
        """Bring the supplies up to date, and tell whose changed; None if the graph is as it was."""
        reshaped = self.index.reshaped
        if reshaped:
            reshaped.update(site.scope.frame for site in self.index.imports if site.shares_scope)
        for frame in reshaped:
            frame.prefixes.clear()
            self._unlinked |= frame.edges
        reshaped.clear()
        for edge in self._unlinked:
            self._unlink(edge)
            edge.link = self._link(edge)
            self._count(edge.target, edge.link, 1)
        self._unlinked.clear()
        unsure.update(
            frame for (frame, link), was in self._was_linked.items() if was != (link in frame.links)
        )
        self._was_linked.clear()
        return self._supplies.solve(unsure) if unsure else None

    def _unlink(self, edge: Edge) -> None:
        if edge.link is not None:
            self._count(edge.target, edge.link, -1)
            edge.link = None

    def _count(self, frame: Frame, link: Link, step: int) -> None:
        count = frame.links.pop(link, 0)
        self._was_linked.setdefault((frame, link), count > 0)
        if count + step:
            frame.links[link] = count + step

    def _link(self, edge: Edge) -> Link:
        alive = context = 0
        cut = False
        anchors: list[object] = []
        for site in edge.sites:
            context |= site.scope.context
            if not cut:
                alive |= self._alive(site, anchors)
                cut = site.scope.frame.sealed
        return Link(edge.origin, alive, context, edge.certain, cut, tuple(anchors))

    def _alive(self, site: Call | Import, anchors: list[object]) -> int:
        frame, alive, anchor = site.scope.frame, 0, None
        scope: Scope | None = site.scope
        while scope is not None:
            if scope.names:
                entries, masks = frame.prefixes.get(scope) or self._prefix(scope)
                if entries and (count := bisect_right(entries, moment(site), key=moment)):
                    alive |= masks[count - 1]
                    anchor = anchor or entries[count - 1]
            scope = scope.outer
        anchors.append(anchor)
        for bind in frame.binds:
            anchors.append(bind)
            alive |= self._mask(capture.name for capture in bind.captures)
        for portal in portals_at(site):
            anchors.append(portal)
            for source in shared_sources(self.index, portal):
                alive |= self._mask(source.frame.scope.names) if source else -1
        return alive

    def _mask(self, names: Iterable[str]) -> int:
        mask, bits = 0, self.index.bits
        for name in names:
            mask |= -1 if name == ANY else 1 << bits[name] if name in bits else 0
        return mask

    def _prefix(self, scope: Scope) -> tuple[list[Declare | Use], list[int]]:
        """The entries of a scope that some callee may seek, and the names alive after each."""
        bits = self.index.bits
        entries = [e for name, group in scope.names.items() if name in bits or name == ANY for e in group]
        if len(entries) > 1:
            entries.sort(key=moment)
        masks, mask = [], 0
        for entry in entries:
            bit = -1 if entry.name == ANY else 1 << bits[entry.name]
            if type(entry) is Declare:
                mask |= bit
            elif mask != -1 and not is_conditional(entry.scope):
                mask &= ~bit
            masks.append(mask)
        if len(scope.names) > _SMALL_SCOPE:
            scope.frame.prefixes[scope] = entries, masks
        return entries, masks


def shared_sources(index: Index, portal: Import) -> Iterator[Source | None]:
    """The files whose top level an import declares into its scope; None for one that is not found."""
    pending, seen = [portal], {portal}
    while pending:
        source = index.sources.get(pending.pop().target or "")
        yield source
        if source:
            top = source.frame
            further = sorted(
                (p for p in top.portals if p.scope.home is top.scope and p not in seen), key=moment
            )
            seen.update(further)
            pending += further
