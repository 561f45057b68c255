"""The call graph, and the names that each function's callers supply."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from fourfold_dialects.cwal.events import (
    ANY,
    CATCHES,
    CATCHES_SYNTAX,
    DEAD,
    Call,
    Declare,
    Import,
    Scope,
    Use,
)
from fourfold_dialects.cwal.frames import (
    LIVE,
    NEVER_RUN,
    OPEN,
    UNCAUGHT,
    UNCAUGHT_SYNTAX,
    Frame,
    Source,
    Supply,
    is_conditional,
    moment,
    portals_at,
)
from fourfold_dialects.cwal.index import Index

_RUNS = LIVE | UNCAUGHT | UNCAUGHT_SYNTAX
_ENTRY = Supply(0, 0, 0, _RUNS)
_IMPORTED = Supply(-1, -1, 0, _RUNS)
_ESCAPED = Supply(-1, -1, 0, _RUNS | OPEN)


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
        declarations = index.declarations.get(name)
        if not declarations:
            if name in index.bits:
                self._spare_bits.append(index.bits.pop(name))
        elif name not in index.bits and name in index.seekers:
            index.bits[name] = self._spare_bits.pop() if self._spare_bits else len(index.bits)
            index.reshaped.update(declaration.scope.frame for declaration in declarations)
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
        return _solve(unsure) if unsure else None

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


def _solve(unsure: set[Frame]) -> set[Frame]:
    """Start everything that these frames can reach from scratch, lest a cycle keep a stale supply alive."""
    order, has_cycle = _callers_first(unsure)
    before = [frame.supply for frame in order]
    for frame in order:
        frame.supply = NEVER_RUN
    pending = set(order)
    while pending:
        for frame in order:
            if frame in pending:
                pending.discard(frame)
                supply = _supply(frame)
                if has_cycle and supply != frame.supply:
                    pending.update(edge.target for edge in frame.edges)
                frame.supply = supply
    return {frame for frame, supply in zip(order, before, strict=True) if frame.supply != supply}


def _callers_first(starts: Iterable[Frame]) -> tuple[list[Frame], bool]:
    order: list[Frame] = []
    finished: dict[Frame, bool] = {}
    has_cycle = False
    for start in starts:
        if start in finished:
            continue
        finished[start] = False
        stack = [(start, iter(start.edges))]
        while stack:
            for edge in stack[-1][1]:
                callee = edge.target
                if callee not in finished:
                    finished[callee] = False
                    stack.append((callee, iter(callee.edges)))
                    break
                has_cycle = has_cycle or not finished[callee]
            else:
                frame = stack.pop()[0]
                finished[frame] = True
                order.append(frame)
    return order[::-1], has_cycle


def _supply(frame: Frame) -> Supply:
    if frame.around is None:
        sure, safe, maybe, flags = _ENTRY if frame.source.is_entry else _IMPORTED
    else:
        sure, safe, maybe, flags = _ESCAPED if frame.escapes else NEVER_RUN
    for origin, alive, context, certain, cut, _ in frame.links:
        their_sure, their_safe, their_maybe, their_flags = origin.supply
        if not their_flags:
            continue
        if cut:
            their_sure, their_safe, their_maybe, their_flags = _sealed(their_flags)
        if context & (CATCHES | DEAD):
            their_safe = -1
            their_flags &= ~UNCAUGHT
        if context & (CATCHES_SYNTAX | DEAD):
            their_flags &= ~UNCAUGHT_SYNTAX
        flags |= their_flags | (OPEN if alive == -1 else 0)
        if alive != -1:
            maybe |= their_maybe | alive
        if certain:
            sure &= their_sure | alive
            safe &= their_safe | alive
    if frame.sealed and flags:
        return _sealed(flags)
    # Equal masks share their memory: in a large program each is thousands of bits.
    return Supply(sure, sure if safe == sure else safe, sure if maybe == sure else maybe, flags)


def _sealed(flags: int) -> Supply:
    return Supply(0, 0 if flags & UNCAUGHT else -1, 0, flags & ~OPEN)
