"""Which declarations a name can mean on the call stack, and by which paths."""

from collections import deque
from collections.abc import Collection, Iterable
from typing import Literal

from fourfold_dialects.core.named_tuple import NamedTuple
from fourfold_dialects.cwal.semantics.call_graph import Edge, shared_files
from fourfold_dialects.cwal.semantics.frames import (
    ALL_NAMES,
    LIVE,
    OPEN,
    CallSite,
    FunctionInfo,
    Site,
    inline_imports_at,
    is_guarded,
    latest,
    lexical_binding,
    local_binding,
    place_of,
)
from fourfold_dialects.cwal.semantics.symbol_index import SymbolIndex
from fourfold_dialects.cwal.syntax.ir import ANY, CATCHES, DEAD, Declare, Use

# None stands for a lookup that runs off the stack, into the global scope.
Reach = frozenset[Declare | None]
Path = list[CallSite]  # the outermost call first
_MAX_PATH_FRAMES = 8


class Outcome(NamedTuple):
    """One answer to a lookup, with one path that gives it. `frame` is where the search ended."""

    kind: Literal["found", "missing", "unseen"]
    declaration: Declare | None
    path: Path
    frame: FunctionInfo


class StackLookup:
    def __init__(self, index: SymbolIndex) -> None:
        self.index = index
        self._reach: dict[str, dict[FunctionInfo, Reach]] = {}

    def forget(self, redeclared: Iterable[str] | None, changed_free_uses: Iterable[str] = ()) -> None:
        """Drop what is known of some names or, given None, of all."""
        if redeclared is None:
            self._reach.clear()
            return
        for name in redeclared:
            self._reach.pop(name, None)
        for name in changed_free_uses:
            if name not in self.index.free_in:
                self._reach.pop(name, None)

    def bindings(self, use: Use) -> Collection[Declare]:
        found, stops = self.in_frame(use, use.name)
        if stops:
            return found
        frame, name = use.scope.frame, use.name
        if name not in self.index.declarations:
            return ()
        only = self.index.sole_declaration(name)
        is_alive = name in self.index.bits and frame.reaching.may >> self.index.bits[name] & 1
        if only and is_alive and all(other.start == only.start for other in self.index.declarations[name]):
            return (only,)
        reach = self.reach(name, [frame])[frame]
        beyond = self.index.globals.get(name, ()) if None in reach else ()
        return {*found, *filter(None, reach), *beyond}

    def in_frame(self, site: Site, name: str) -> tuple[list[Declare], bool]:
        """What a lookup at a site finds without leaving its frame, and whether it surely ends there."""
        frame = site.scope.frame
        local = site.binding if type(site) is Use and site.name == name else local_binding(site, name)
        if local and not local.is_conditional:
            return [local], True
        found = [local] if local else []
        for inline_import in inline_imports_at(site) if frame.inline_imports else ():
            for file in shared_files(self.index, inline_import):
                if file and (shared := latest(file.frame.scope.names.get(name, []))):
                    return [*found, shared], True
        captures = [
            capture
            for imported in frame.imported_symbols
            for capture in imported.captures
            if capture.name == name
        ]
        return found + captures, bool(captures)

    def is_unseen(self, site: Site, name: str) -> bool:
        """Whether the site's frame may have the name without our seeing a declaration."""
        return (
            is_guarded(site, name)
            or any(
                capture.name == ANY
                for imported in site.scope.frame.imported_symbols
                for capture in imported.captures
            )
            or any(
                None in shared_files(self.index, inline_import) for inline_import in inline_imports_at(site)
            )
        )

    def reach(self, name: str, frames: Iterable[FunctionInfo]) -> dict[FunctionInfo, Reach]:
        """For these frames at least, what their callers can supply under a name."""
        known = self._reach.setdefault(name, {})
        found: dict[FunctionInfo, Reach] = {}
        heirs: dict[FunctionInfo, list[FunctionInfo]] = {}
        pending = [frame for frame in frames if frame not in known]
        while pending:
            frame = pending.pop()
            if frame in found:
                continue
            own = self._without_callers(frame, name)
            for edge in () if frame.sealed else relevant_callers(frame):
                declarations, stops = self._along(edge, name)
                own += declarations
                if stops:
                    continue
                origin = edge.origin
                if origin in known:
                    own += known[origin]
                else:
                    heirs.setdefault(origin, []).append(frame)
                    pending.append(origin)
            found[frame] = frozenset(own)
        queue = deque(frame for frame in reversed(found) if found[frame])
        while queue:
            frame = queue.popleft()
            reach = found[frame]
            for heir in heirs.get(frame, ()):
                if not reach <= found[heir]:
                    found[heir] = found[heir] | reach if found[heir] else reach
                    queue.append(heir)
        known.update(found)
        return known

    def _without_callers(self, frame: FunctionInfo, name: str) -> list[Declare | None]:
        if frame.sealed or (frame.enclosing_scope is None and frame.file.is_entry):
            return [None]
        if frame.escapes or not frame.reaching.flags:
            return [lexical_binding(frame, name)]
        return []

    def _along(self, edge: Edge, name: str) -> tuple[list[Declare | None], bool]:
        if edge.sealed:
            return [None], True
        found: list[Declare | None] = []
        bit = self.index.bits.get(name)
        is_alive = edge.summary is None or (bit is not None and edge.summary.alive >> bit & 1)
        for site in edge.sites:
            if is_alive:
                declarations, stops = self.in_frame(site, name)
                found += declarations
                if stops:
                    return found, True
            if site.scope.frame.sealed:
                return [*found, None], True
        return found, False

    def unread(self, name: str, declarations: set[Declare]) -> set[Declare]:
        """Those of a name's declarations that no other function reads either."""
        free_in = self.index.free_in.get(name, ())
        readers = [frame for frame in free_in if any(use.mode != "write" for use in frame.free[name])]
        if not readers:
            return set(declarations)
        if any(frame.reaching.flags & (LIVE | OPEN) != LIVE and not frame.sealed for frame in readers):
            return set()
        if self.index.sole_declaration(name):
            bit = self.index.bits[name]
            if any(frame.reaching.may >> bit & 1 for frame in readers):
                return set()
        reach = self.reach(name, readers)
        return declarations.difference(*{reach[frame] for frame in readers})

    def outcomes(self, use: Use) -> list[Outcome]:
        """Every answer that the callers give to a use, each with its shortest path."""
        name, start = use.name, use.scope.frame
        came: dict[FunctionInfo, Edge | None] = {start: None}
        answers: dict[object, Outcome] = {}

        def answer(
            kind: Literal["found", "missing", "unseen"],
            what: Declare | None,
            at: FunctionInfo,
            edge: Edge | None,
        ) -> None:
            if (what or kind) not in answers:
                path = _path(came, edge)
                answers[what or kind] = Outcome(kind, what, path, at)

        queue = deque([start])
        while queue:
            frame = queue.popleft()
            if frame.sealed or (frame.enclosing_scope is None and frame.file.is_entry):
                answer("missing", None, frame, came[frame])
                if frame.sealed:
                    continue
            elif frame.escapes or not frame.callers:
                answer("unseen", None, frame, came[frame])
            for edge in in_text_order(relevant_callers(frame)):
                declarations, stops = self._along(edge, name)
                for declaration in declarations:
                    answer("found" if declaration else "missing", declaration, edge.origin, edge)
                if stops:
                    continue
                if edge.summary and edge.summary.alive == ALL_NAMES:
                    answer("unseen", None, edge.origin, edge)
                elif edge.origin not in came:
                    came[edge.origin] = edge
                    queue.append(edge.origin)
        return list(answers.values())

    def failing_path(self, start: FunctionInfo, name: str, uncaught: bool) -> Path:
        """The last calls of a certain path on which nothing supplies the name."""
        bit = self.index.bits.get(name)

        def lacks(mask: int) -> bool:
            return mask >= 0 if bit is None else not mask >> bit & 1

        def fails(edge: Edge) -> bool:
            summary, reaching = edge.summary, edge.origin.reaching
            if summary is None or not (summary.certain and reaching.flags and lacks(summary.alive)):
                return False
            if uncaught and summary.context & (CATCHES | DEAD):
                return False
            return summary.cut or lacks(reaching.must_uncaught if uncaught else reaching.must)

        came: dict[FunctionInfo, Edge | None] = {start: None}
        frame = start
        while len(came) <= _MAX_PATH_FRAMES and not frame.sealed:
            edges = [edge for edge in frame.callers if edge.origin not in came and fails(edge)]
            if not edges:
                break
            edge = edges[0]
            if len(edges) > 1:
                edge = min(edges, key=lambda edge: (edge.origin.enclosing_scope is not None, _order(edge)))
            frame = edge.origin
            came[frame] = edge
        return _path(came, came[frame])


def relevant_callers(frame: FunctionInfo) -> Iterable[Edge]:
    """Code that never runs supplies nothing to code that does."""
    if frame.reaching.flags:
        return [edge for edge in frame.callers if edge.origin.reaching.flags]
    return frame.callers


def in_text_order(edges: Iterable[Edge]) -> list[Edge]:
    ordered = list(edges)
    return sorted(ordered, key=_order) if len(ordered) > 1 else ordered


def _order(edge: Edge) -> tuple[object, ...]:
    return not edge.certain, *map(place_of, edge.sites)


def _path(came: dict[FunctionInfo, Edge | None], edge: Edge | None) -> Path:
    path: Path = []
    while edge is not None:
        path += reversed(edge.sites)
        edge = came[edge.target]
    return path


def path_from_top(start: FunctionInfo) -> Path:
    """A shortest way from a file's top level to a frame, if there is one."""
    came: dict[FunctionInfo, Edge | None] = {start: None}
    queue = deque([start])
    while queue:
        frame = queue.popleft()
        if frame.enclosing_scope is None:
            return _path(came, came[frame])
        for edge in in_text_order(relevant_callers(frame)):
            if edge.origin not in came:
                came[edge.origin] = edge
                queue.append(edge.origin)
    return []
