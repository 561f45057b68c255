"""Facts about a whole file, such as its folds, kept with each unit so that an edit redoes only its own."""

from bisect import bisect_left
from collections.abc import Callable, Hashable, Sequence
from itertools import groupby
from typing import Generic, TypeVar

from fourfold_dialects.core.diagnostics import Span
from fourfold_dialects.smile.semantics.model import SemanticModel
from fourfold_dialects.smile.semantics.statement_view import StatementView
from fourfold_dialects.smile.syntax.statement_tree import Body, Statement

T = TypeVar("T")
# The blocks of a unit longer than this keep their own facts.
LARGE_UNIT = 4_000
# A view holds every token and tree, so a longer stretch is read in small parts that are not kept.
MAX_VIEW_SIZE = 300_000
PART_SIZE = 20_000


class PerStatementCache(Generic[T]):
    """One kind of fact: how to find it in a view, where one starts, and how to move it."""

    def __init__(
        self,
        find: Callable[[StatementView], list[T]],
        start_of: Callable[[T], int],
        moved: Callable[[T, int], T],
    ) -> None:
        self.find = find
        self.start_of = start_of
        self.moved = moved

    def of(self, model: SemanticModel, version: Hashable = None) -> list[T]:
        """The facts in text order. Those kept under another `version` are found again."""
        found: list[T] = []
        self._gather(model, model.parsed.root, version, found)
        return sorted(found, key=self.start_of)

    def _gather(self, model: SemanticModel, body: Body, version: Hashable, found: list[T]) -> None:
        def is_missing(unit: Statement) -> bool:
            return (
                not unit.cached_facts
                or self not in unit.cached_facts
                or unit.cached_facts[self][0] != version
            )

        for (missing, divided), group in groupby(
            body.units, lambda unit: (is_missing(unit), _is_divided(unit))
        ):
            units = list(group)
            if missing and divided:
                for unit in units:
                    self._keep(model.view(unit.end, unit.end), [unit], version)
            elif missing:
                self._fill(model, units, version)
            for unit in units:
                _, then, facts = (unit.cached_facts or {})[self]
                shift = unit.start - then if facts else 0
                found += [self.moved(fact, shift) for fact in facts] if shift else facts
                for block in unit.bodies if divided else ():
                    self._gather(model, block, version, found)
        start, end = body.units[-1].end if body.units else body.inside.start, body.inside.end
        if model.text.value[start:end].strip():  # comments after the last statement
            found += (fact for fact in self.find(model.view(end, end)) if start <= self.start_of(fact) < end)

    def _fill(self, model: SemanticModel, units: list[Statement], version: Hashable) -> None:
        start, end = units[0].start, units[-1].end
        if end - start <= MAX_VIEW_SIZE:
            is_whole = units == model.parsed.root.units  # other features ask for that view too
            self._keep(model.view() if is_whole else model.view(start, end), units, version)
            return
        for _, part in groupby(units, lambda unit: unit.start // PART_SIZE):
            run = list(part)
            self._keep(StatementView(model, Span(run[0].start, run[-1].end)), run, version)

    def _keep(self, view: StatementView, units: Sequence[Statement], version: Hashable) -> None:
        facts = sorted(self.find(view), key=self.start_of)
        for unit in units:
            start = unit.start
            first, last = (
                bisect_left(facts, edge, key=self.start_of) for edge in (start, start + unit.length)
            )
            unit.cached_facts = {**(unit.cached_facts or {}), self: (version, start, facts[first:last])}


def _is_divided(unit: Statement) -> bool:
    """Whether a view of the unit's end steps over all its blocks."""
    return unit.length > LARGE_UNIT and all(block.trail and not block.opened for block in unit.bodies)
