"""The names that each function's callers supply, as a fixed point over the call graph."""

from collections.abc import Container, Iterable
from heapq import heapify, heappop, heappush

from fourfold_dialects.cwal.semantics.frames import (
    ALL_NAMES,
    LIVE,
    NEVER_RUN,
    OPEN,
    UNCAUGHT,
    UNCAUGHT_SYNTAX,
    UNRANKED,
    FunctionInfo,
    ReachingNames,
    RunFlags,
)
from fourfold_dialects.cwal.syntax.ir import CATCHES, CATCHES_SYNTAX, DEAD

_RUNS = RunFlags(LIVE | UNCAUGHT | UNCAUGHT_SYNTAX)
_ENTRY = ReachingNames(0, 0, 0, _RUNS)
_IMPORTED = ReachingNames(ALL_NAMES, ALL_NAMES, 0, _RUNS)
_ESCAPED = ReachingNames(ALL_NAMES, ALL_NAMES, 0, RunFlags(_RUNS | OPEN))


class ReachingNamesSolver:
    """Callers rank below their callees, but for a few backward calls, of which every cycle has one.

    Outside cycles a change spreads in rank order, and stops where a supply comes out as it was. A
    cycle could keep a stale supply alive, so there all that it reaches starts from scratch.
    """

    def __init__(self) -> None:
        self._backward: dict[
            FunctionInfo, int
        ] = {}  # the target of backward calls, to the highest rank among them

    def solve(self, stale: set[FunctionInfo]) -> set[FunctionInfo]:
        """Recompute these frames' supplies and all that follow from them, and tell whose changed."""
        new = {frame for frame in stale if frame.rank == UNRANKED}
        self._rank(_callers_first(new, new))
        for frame in stale - new:
            self._note_backward_calls(frame)
        before: dict[FunctionInfo, ReachingNames] = {}
        heap = [(frame.rank, id(frame), frame) for frame in stale]
        heapify(heap)
        while heap:
            rank, _, frame = heappop(heap)
            if self._backward and any(low.rank <= rank <= high for low, high in self._backward.items()):
                self._from_scratch(stale, before)
                break
            stale.remove(frame)
            old = frame.reaching
            before.setdefault(frame, old)
            frame.reaching = NEVER_RUN
            while (reaching := _reaching_names(frame)) != frame.reaching:
                frame.reaching = reaching
                if not frame.calls_itself:
                    break
            if frame.reaching != old:
                for edge in frame.edges:
                    if (callee := edge.target) not in stale and callee is not frame:
                        stale.add(callee)
                        heappush(heap, (callee.rank, id(callee), callee))
        return {frame for frame, reaching in before.items() if frame.reaching != reaching}

    def _from_scratch(self, starts: set[FunctionInfo], before: dict[FunctionInfo, ReachingNames]) -> None:
        order = _callers_first(starts)
        for frame in order:
            before.setdefault(frame, frame.reaching)
            frame.reaching, frame.rank = NEVER_RUN, UNRANKED
        self._rank(order)
        pending = set(order)
        while pending:
            for frame in order:
                if frame in pending:
                    pending.discard(frame)
                    if (reaching := _reaching_names(frame)) != frame.reaching:
                        frame.reaching = reaching
                        pending.update(edge.target for edge in frame.edges)

    def _rank(self, order: list[FunctionInfo]) -> None:
        for frame in order:
            frame.rank = 1 + max([summary.origin.rank for summary in frame.summaries], default=0)
        for frame in order:
            self._note_backward_calls(frame)

    def _note_backward_calls(self, frame: FunctionInfo) -> None:
        highest, frame.calls_itself = UNRANKED, False
        for summary in frame.summaries:
            if summary.origin is frame:
                frame.calls_itself = True
            elif summary.origin.rank > highest:
                highest = summary.origin.rank
        if highest >= frame.rank:
            self._backward[frame] = highest
        elif self._backward:
            self._backward.pop(frame, None)


def _callers_first(
    starts: Iterable[FunctionInfo], within: Container[FunctionInfo] | None = None
) -> list[FunctionInfo]:
    """All that these frames reach, in reverse postorder."""
    order: list[FunctionInfo] = []
    seen: set[FunctionInfo] = set()
    for start in starts:
        if start in seen:
            continue
        seen.add(start)
        stack = [(start, iter(start.edges))]
        while stack:
            for edge in stack[-1][1]:
                callee = edge.target
                if callee not in seen and (within is None or callee in within):
                    seen.add(callee)
                    stack.append((callee, iter(callee.edges)))
                    break
            else:
                order.append(stack.pop()[0])
    return order[::-1]


def _reaching_names(frame: FunctionInfo) -> ReachingNames:
    flags: int
    their_flags: int
    if frame.enclosing_scope is None:
        must, must_uncaught, may, flags = _ENTRY if frame.file.is_entry else _IMPORTED
    else:
        must, must_uncaught, may, flags = _ESCAPED if frame.escapes else NEVER_RUN
    their_must = ALL_NAMES
    for origin, alive, context, certain, cut, _ in frame.summaries:
        their_must, their_must_uncaught, their_may, their_flags = origin.reaching
        if not their_flags:
            continue
        if cut:
            their_must, their_must_uncaught, their_may, their_flags = _sealed(their_flags)
        if context & (CATCHES | DEAD):
            their_must_uncaught = ALL_NAMES
            their_flags &= ~UNCAUGHT
        if context & (CATCHES_SYNTAX | DEAD):
            their_flags &= ~UNCAUGHT_SYNTAX
        flags |= their_flags | (OPEN if alive == ALL_NAMES else 0)
        if alive != ALL_NAMES:
            may |= their_may | alive
        if certain:
            must &= their_must | alive
            must_uncaught &= their_must_uncaught | alive
    if frame.sealed and flags:
        return _sealed(flags)
    # Equal masks share their memory: in a large program each is thousands of bits.
    must = their_must if must == their_must else must
    return ReachingNames(
        must, must if must_uncaught == must else must_uncaught, must if may == must else may, RunFlags(flags)
    )


def _sealed(flags: int) -> ReachingNames:
    return ReachingNames(0, 0 if flags & UNCAUGHT else ALL_NAMES, 0, RunFlags(flags & ~OPEN))
