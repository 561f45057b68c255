"""The incremental tree: blocks of units that know their lengths, not where they are.

A parser records positions as they are while it runs, and nothing rewrites them afterwards.
`Unit.locate` turns such a *parsed position* into today's offset.
"""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from typing import Generic, Self, TypeVar

from fourfold_dialects.core.diagnostics import Diagnostic, Edit, Place, Span


class Unit:
    """A statement, command or line, with the blocks directly inside it. Dialects subclass it."""

    __slots__ = ("_offset", "_resized", "blocks", "length", "origin", "parent")

    def __init__(self, start: int, end: int, blocks: Sequence["Block[Self]"] = ()) -> None:
        self.origin = start
        self.length = end - start
        self.blocks = blocks
        self.parent: Block[Self]
        # From the parent's start or, if negative, from one past its end: see `Block._move_gap`.
        self._offset: int
        self._resized: tuple[Block[Self], ...] = ()
        for block in blocks:
            block.owner = self

    @property
    def start(self) -> int:
        start, unit = 0, self
        while True:
            block = unit.parent
            start += unit._offset if unit._offset >= 0 else unit._offset + block.length + 1
            owner = block.owner
            if owner is None:
                return start
            start += block.origin - owner.origin
            for other in owner._resized:
                if other.origin < block.origin:
                    start += other.length - other.parsed_length
            unit = owner

    @property
    def end(self) -> int:
        return self.start + self.length

    def locate(self, position: int) -> int:
        """Today's offset of a position that was recorded when this unit was parsed."""
        offset = self.start + position - self.origin
        for block in self._resized:
            if position >= block.origin + block.parsed_length - block.trail:
                offset += block.length - block.parsed_length
        return offset

    def span(self, start: int, end: int) -> Span:
        """Today's span of a parsed one."""
        first = self.locate(start)
        if not self._resized or end <= start:
            return Span(first, first + end - start)
        last = first + end - start
        for block in self._resized:
            inner_end = block.origin + block.parsed_length - block.trail
            if start < inner_end and end >= inner_end + (block.trail > 0):
                last += block.length - block.parsed_length
        return Span(first, max(first, last))

    def relocate(self, diagnostic: Diagnostic) -> Diagnostic:
        """A finding recorded in parsed positions, as it stands today."""
        start, end = self.span(diagnostic.start, diagnostic.end)
        related = tuple(
            note if note.place.path else note._replace(place=Place("", *self.span(*note.place[1:])))
            for note in diagnostic.related
        )
        fixes = tuple(
            fix._replace(edits=tuple(Edit(*self.span(e.start, e.end), e.text) for e in fix.edits))
            for fix in diagnostic.fixes
        )
        return diagnostic._replace(start=start, end=end, related=related, fixes=fixes)

    def walk(self) -> Iterator[Self]:
        """This unit and all inside it, in text order."""
        pending = [self]
        while pending:
            unit = pending.pop()
            yield unit
            for block in reversed(unit.blocks):
                pending.extend(reversed(block.units))


U = TypeVar("U", bound=Unit)


class Block(Generic[U]):
    """A run of freshly parsed units that cover, without gaps, all between an opener and a closer.

    `lead` and `trail` are the widths of those two. A file's root block has neither, nor an owner.
    """

    __slots__ = ("_gap", "lead", "length", "origin", "owner", "parsed_length", "trail", "units")

    def __init__(self, start: int, end: int, units: list[U], lead: int = 0, trail: int = 0) -> None:
        self.origin = start
        self.length = self.parsed_length = end - start
        self.lead = lead
        self.trail = trail
        self.units = units
        self.owner: U | None = None
        self._gap = len(units)
        for unit in units:
            unit.parent = self
            unit._offset = unit.origin - start

    @property
    def start(self) -> int:
        owner = self.owner
        if owner is None:
            return 0
        earlier = (b.length - b.parsed_length for b in owner._resized if b.origin < self.origin)
        return owner.start + self.origin - owner.origin + sum(earlier)

    @property
    def inside(self) -> Span:
        start = self.start
        return Span(start + self.lead, start + self.length - self.trail)

    def index_at(self, offset: int) -> int:
        """The index of the unit that holds an offset, or of the nearest one. 0 in an empty block."""
        past_end = self.length + 1
        index = bisect_right(self.units, offset - self.start, key=lambda unit: unit._offset % past_end)
        return max(index - 1, 0)

    def block_around(self, start: int, end: int) -> Self:
        """The innermost block, this or one in it, whose inside holds the whole span."""
        block = self
        while block.units:
            inner = block.units[block.index_at(start)].blocks
            index = bisect_right(inner, start, key=lambda child: child.start + child.lead) - 1
            if index < 0 or end > inner[index].inside.end:
                break
            block = inner[index]  # type: ignore[assignment]
        return block

    def units_at(self, offset: int) -> list[U]:
        """The units that hold an offset, innermost first."""
        block: Block[U] = self.block_around(offset, offset)
        chain = [block.units[block.index_at(offset)]] if block.units else []
        while block.owner is not None:
            chain.append(block.owner)
            block = block.owner.parent
        return chain

    def walk(self, start: int = 0, end: int | None = None) -> Iterator[U]:
        """Every unit, at any depth, that touches a span; an owner comes before what it holds."""
        pending: list[U] = []
        blocks: Sequence[Block[U]] = (self,)
        while True:
            for block in reversed(blocks):
                if end is None and not start:
                    pending.extend(reversed(block.units))
                elif (end is None or block.start <= end) and start <= block.start + block.length:
                    last = len(block.units) if end is None else block.index_at(end) + 1
                    pending.extend(reversed(block.units[block.index_at(start) : last]))
            if not pending:
                return
            unit = pending.pop()
            yield unit
            blocks = unit.blocks

    def splice(self, first: int, last: int, units: list[U], delta: int) -> None:
        """Put freshly parsed units in place of `self.units[first:last]`; the text grew by `delta`."""
        self._move_gap(last)
        start = self.start
        for unit in units:
            unit.parent = self
            unit._offset = unit.origin - start
        self.units[first:last] = units
        self._gap = first + len(units)
        if delta:
            self._resize(delta)

    def take_units(self, other: "Block[U]") -> None:
        """Take the units of a block of the same length, in place of this one's own."""
        self.units, self._gap = other.units, other._gap
        other.units, other._gap = [], 0
        for unit in self.units:
            unit.parent = self

    def _resize(self, delta: int) -> None:
        chain: list[tuple[Block[U], U]] = []
        block: Block[U] = self
        while block.owner is not None:
            owner = block.owner
            chain.append((block, owner))
            block = owner.parent
            block._move_gap(block._index_of(owner) + 1)
        block.length += delta
        for inner, owner in chain:
            inner.length += delta
            owner.length += delta
            if inner not in owner._resized:
                owner._resized += (inner,)

    def _index_of(self, unit: U) -> int:
        past_end = self.length + 1
        index = bisect_right(self.units, unit._offset % past_end, key=lambda u: u._offset % past_end) - 1
        while self.units[index] is not unit:
            index -= 1
        return index

    def _move_gap(self, gap: int) -> None:
        """Units before the gap count from the block's start and the rest from its end.

        Growth at the gap then moves no unit's record, however many follow it.
        """
        past_end = self.length + 1
        for unit in self.units[gap : self._gap]:
            unit._offset -= past_end
        for unit in self.units[self._gap : gap]:
            unit._offset += past_end
        self._gap = gap
