"""The call graph, with the names that are alive at each call."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator

from fourfold_dialects.core.named_tuple import NamedTuple
from fourfold_dialects.cwal.semantics.frames import (
    ALL_NAMES,
    CallSite,
    FileInfo,
    FunctionInfo,
    effective_offset,
    inline_imports_at,
    is_conditional,
)
from fourfold_dialects.cwal.semantics.reaching_names import ReachingNamesSolver
from fourfold_dialects.cwal.semantics.symbol_index import SymbolIndex
from fourfold_dialects.cwal.syntax.ir import (
    ANY,
    Declare,
    Import,
    Scope,
    Use,
)

# A name that many functions declare gets its bit at once: one keystroke would otherwise pay for them all.
_MIN_COMMON_DECLARATIONS = 50
# Masks can be long, so a scope with no more names than this works them out when they are needed.
_MAX_UNCACHED_NAMES = 12


class EdgeSummary(NamedTuple):
    """All that matters of an edge. An edit that leaves the summaries as they were changes nothing further."""

    origin: FunctionInfo
    alive: int  # ALL_NAMES where anything may be declared
    context: int
    certain: bool
    cut: bool  # a sealed frame on the way hides the origin's callers
    # The latest declaration at each site, which tells what variables `alive` means.
    reaching_declarations: tuple[object, ...]


class Edge:
    """`sites[0]` runs `target`. Any further sites passed the target down, and lie under it on the stack.

    `sealed`: a builtin stands between them that hides the caller's names.
    """

    __slots__ = ("certain", "sealed", "sites", "summary", "target")

    def __init__(
        self, target: FunctionInfo, sites: tuple[CallSite, ...], certain: bool, sealed: bool = False
    ) -> None:
        self.target = target
        self.sites = sites
        self.certain = certain
        self.sealed = sealed
        self.summary: EdgeSummary | None = None

    @property
    def origin(self) -> FunctionInfo:
        return self.sites[-1].scope.frame


class CallGraph:
    def __init__(self, index: SymbolIndex) -> None:
        self.index = index
        self.edges: dict[CallSite, list[Edge]] = {}
        self._unsummarised: set[Edge] = set()
        self._had_summary: dict[tuple[FunctionInfo, EdgeSummary], bool] = {}
        self._spare_bits: list[int] = []
        self._reaching = ReachingNamesSolver()

    def replace(self, site: CallSite, edges: list[Edge]) -> None:
        if site in self.edges and _ways(self.edges[site]) == _ways(edges):
            return
        for edge in self.edges.pop(site, ()):
            self._drop_summary(edge)
            self._unsummarised.discard(edge)
            edge.target.callers.discard(edge)
            for step in edge.sites:
                step.scope.frame.edges.discard(edge)
        if edges:
            self.edges[site] = edges
            self._unsummarised.update(edges)
            for edge in edges:
                edge.target.callers.add(edge)
                for step in edge.sites:
                    step.scope.frame.edges.add(edge)

    def number(self, name: str) -> None:
        """Give a name its bit, or take it back."""
        index = self.index
        declarations = index.declarations.get(name, ())
        if not declarations and name not in index.guards:
            if name in index.bits:
                self._spare_bits.append(index.bits.pop(name))
        elif name not in index.bits and (
            name in index.free_in or len(declarations) >= _MIN_COMMON_DECLARATIONS
        ):
            index.bits[name] = self._spare_bits.pop() if self._spare_bits else len(index.bits)
            index.scopes_changed.update(
                entry.scope.frame for entry in (*declarations, *index.guards.get(name, ()))
            )
            # A capture is written in one frame and bound to another.
            if any(declaration.kind == "capture" for declaration in declarations):
                index.scopes_changed.update(
                    site.scope.frame for site in self.edges if site.scope.frame.imported_symbols
                )

    def update(self, stale: set[FunctionInfo]) -> set[FunctionInfo] | None:
        """Bring the reaching names up to date, and tell whose changed; None if the graph is as it was."""
        scopes_changed = self.index.scopes_changed
        if scopes_changed:
            scopes_changed.update(site.scope.frame for site in self.index.imports if site.shares_scope)
        for frame in scopes_changed:
            frame.prefixes.clear()
            self._unsummarised |= frame.edges
        scopes_changed.clear()
        for edge in self._unsummarised:
            self._drop_summary(edge)
            edge.summary = self._summarise(edge)
            self._count(edge.target, edge.summary, 1)
        self._unsummarised.clear()
        stale.update(
            frame
            for (frame, summary), was in self._had_summary.items()
            if was != (summary in frame.summaries)
        )
        self._had_summary.clear()
        return self._reaching.solve(stale) if stale else None

    def _drop_summary(self, edge: Edge) -> None:
        if edge.summary is not None:
            self._count(edge.target, edge.summary, -1)
            edge.summary = None

    def _count(self, frame: FunctionInfo, summary: EdgeSummary, step: int) -> None:
        count = frame.summaries.pop(summary, 0)
        self._had_summary.setdefault((frame, summary), count > 0)
        if count + step:
            frame.summaries[summary] = count + step

    def _summarise(self, edge: Edge) -> EdgeSummary:
        alive = context = 0
        cut = edge.sealed
        reaching_declarations: list[object] = []
        for site in edge.sites:
            context |= site.scope.context
            if not cut:
                alive |= self._alive(site, reaching_declarations)
                cut = site.scope.frame.sealed
        return EdgeSummary(edge.origin, alive, context, edge.certain, cut, tuple(reaching_declarations))

    def _alive(self, site: CallSite, reaching_declarations: list[object]) -> int:
        frame, alive, latest = site.scope.frame, 0, None
        scope: Scope | None = site.scope
        while scope is not None:
            if scope.names:
                entries, masks = frame.prefixes.get(scope) or self._prefix(scope)
                if entries and (count := bisect_right(entries, effective_offset(site), key=effective_offset)):
                    alive |= masks[count - 1]
                    latest = latest or entries[count - 1]
            scope = scope.outer
        reaching_declarations.append(latest)
        for imported in frame.imported_symbols:
            reaching_declarations.append(imported)
            alive |= self._mask(capture.name for capture in imported.captures)
        for inline_import in inline_imports_at(site):
            reaching_declarations.append(inline_import)
            for file in shared_files(self.index, inline_import):
                alive |= self._mask(file.frame.scope.names) if file else ALL_NAMES
        return alive

    def _mask(self, names: Iterable[str]) -> int:
        mask, bits = 0, self.index.bits
        for name in names:
            mask |= ALL_NAMES if name == ANY else 1 << bits[name] if name in bits else 0
        return mask

    def _prefix(self, scope: Scope) -> tuple[list[Declare | Use], list[int]]:
        """The entries of a scope that some callee may seek, and the names alive after each."""
        bits = self.index.bits
        entries = [e for name, group in scope.names.items() if name in bits or name == ANY for e in group]
        if len(entries) > 1:
            entries.sort(key=effective_offset)
        masks, mask = [], 0
        for entry in entries:
            bit = ALL_NAMES if entry.name == ANY else 1 << bits[entry.name]
            if type(entry) is Declare:
                mask |= bit
            elif mask != ALL_NAMES and not is_conditional(entry.scope):
                mask &= ~bit
            masks.append(mask)
        if len(scope.names) > _MAX_UNCACHED_NAMES:
            scope.frame.prefixes[scope] = entries, masks
        return entries, masks


def _ways(edges: list[Edge]) -> set[object]:
    return {(edge.target, edge.sites, edge.certain, edge.sealed) for edge in edges}


def shared_files(index: SymbolIndex, inline_import: Import) -> Iterator[FileInfo | None]:
    """The files whose top level an import declares into its scope; None for one that is not found."""
    pending, seen = [inline_import], {inline_import}
    while pending:
        site = pending.pop()
        if not site.is_complete:
            yield None
        for path in dict.fromkeys(path for path, _ in site.targets):
            file = index.files.get(path)
            yield file
            if file:
                top = file.frame
                further = [
                    p for p in top.inline_imports if p.scope.declaration_scope is top.scope and p not in seen
                ]
                seen.update(further)
                pending += sorted(further, key=effective_offset)
