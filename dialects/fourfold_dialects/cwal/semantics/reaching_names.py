"""The names that each function's callers supply, as a fixed point over the call graph."""

from collections.abc import Container, Iterable
from heapq import heapify, heappop, heappush

from fourfold_dialects.cwal.semantics.frames import (
    LIVE,
    NEVER_RUN,
    OPEN,
    UNCAUGHT,
    UNCAUGHT_SYNTAX,
    UNRANKED,
    Frame,
    Supply,
)
from fourfold_dialects.cwal.syntax.ir import CATCHES, CATCHES_SYNTAX, DEAD

_RUNS = LIVE | UNCAUGHT | UNCAUGHT_SYNTAX
_ENTRY = Supply(0, 0, 0, _RUNS)
_IMPORTED = Supply(-1, -1, 0, _RUNS)
_ESCAPED = Supply(-1, -1, 0, _RUNS | OPEN)


class Supplies:
    """Callers rank below their callees, but for a few backward calls, of which every cycle has one.

    Outside cycles a change spreads in rank order, and stops where a supply comes out as it was. A
    cycle could keep a stale supply alive, so there all that it reaches starts from scratch.
    """

    def __init__(self) -> None:
        self._backward: dict[Frame, int] = {}  # the target of backward calls, to the highest rank among them

    def solve(self, unsure: set[Frame]) -> set[Frame]:
        """Recompute these frames' supplies and all that follow from them, and tell whose changed."""
        new = {frame for frame in unsure if frame.rank == UNRANKED}
        self._rank(_callers_first(new, new))
        for frame in unsure - new:
            self._note_backward_calls(frame)
        before: dict[Frame, Supply] = {}
        heap = [(frame.rank, id(frame), frame) for frame in unsure]
        heapify(heap)
        while heap:
            rank, _, frame = heappop(heap)
            if self._backward and any(low.rank <= rank <= high for low, high in self._backward.items()):
                self._from_scratch(unsure, before)
                break
            unsure.remove(frame)
            old = frame.supply
            before.setdefault(frame, old)
            frame.supply = NEVER_RUN
            while (supply := _supply(frame)) != frame.supply:
                frame.supply = supply
                if not frame.calls_itself:
                    break
            if frame.supply != old:
                for edge in frame.edges:
                    if (callee := edge.target) not in unsure and callee is not frame:
                        unsure.add(callee)
                        heappush(heap, (callee.rank, id(callee), callee))
        return {frame for frame, supply in before.items() if frame.supply != supply}

    def _from_scratch(self, starts: set[Frame], before: dict[Frame, Supply]) -> None:
        order = _callers_first(starts)
        for frame in order:
            before.setdefault(frame, frame.supply)
            frame.supply, frame.rank = NEVER_RUN, UNRANKED
        self._rank(order)
        pending = set(order)
        while pending:
            for frame in order:
                if frame in pending:
                    pending.discard(frame)
                    if (supply := _supply(frame)) != frame.supply:
                        frame.supply = supply
                        pending.update(edge.target for edge in frame.edges)

    def _rank(self, order: list[Frame]) -> None:
        for frame in order:
            frame.rank = 1 + max([link.origin.rank for link in frame.links], default=0)
        for frame in order:
            self._note_backward_calls(frame)

    def _note_backward_calls(self, frame: Frame) -> None:
        highest, frame.calls_itself = UNRANKED, False
        for link in frame.links:
            if link.origin is frame:
                frame.calls_itself = True
            elif link.origin.rank > highest:
                highest = link.origin.rank
        if highest >= frame.rank:
            self._backward[frame] = highest
        elif self._backward:
            self._backward.pop(frame, None)


def _callers_first(starts: Iterable[Frame], within: Container[Frame] | None = None) -> list[Frame]:
    """All that these frames reach, in reverse postorder."""
    order: list[Frame] = []
    seen: set[Frame] = set()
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


def _supply(frame: Frame) -> Supply:
    if frame.around is None:
        sure, safe, maybe, flags = _ENTRY if frame.source.is_entry else _IMPORTED
    else:
        sure, safe, maybe, flags = _ESCAPED if frame.escapes else NEVER_RUN
    their_sure = -1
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
    sure = their_sure if sure == their_sure else sure
    return Supply(sure, sure if safe == sure else safe, sure if maybe == sure else maybe, flags)


def _sealed(flags: int) -> Supply:
    return Supply(0, 0 if flags & UNCAUGHT else -1, 0, flags & ~OPEN)
