"""The variables that a name finds on the call stack, where the flow assumed others.

The flow makes the call graph, and the call graph says what a name means. So the flow starts from a
guess at each name (`ValueFlow.assumed`), and the two take turns until the graph shows nothing new.
"""

from collections.abc import Iterable
from typing import TYPE_CHECKING

from fourfold_dialects.cwal.semantics.frames import OPEN, FunctionInfo
from fourfold_dialects.cwal.semantics.stack_lookup import StackLookup
from fourfold_dialects.cwal.semantics.values import AbstractValue, without_context
from fourfold_dialects.cwal.syntax.ir import Declare

if TYPE_CHECKING:
    from fourfold_dialects.cwal.semantics.value_flow import ValueFlow

Bindings = dict[tuple[FunctionInfo, str], set[Declare | None]]


class DynamicBindings:
    def __init__(self, flow: "ValueFlow", search: StackLookup) -> None:
        self.flow = flow
        self.index = flow.index
        self.search = search
        self._ambiguous: set[str] = set()  # the guess may overlook a value
        self._stale: set[str] = set()  # those of them that must be looked up again

    def forget(self, names: set[str] | None) -> bool:
        """Drop the bindings of some names or, given None, of all. The answer is whether there were any."""
        found = self.flow.extra_dynamic_bindings
        keys = [key for key in found if names is None or key[1] in names]
        for key in keys:
            del found[key]
        self._invalidate(keys)
        self._stale.update(name for _, name in keys)
        return bool(keys)

    def invalidate_all(self) -> None:
        self._stale |= self._ambiguous

    def solve_flow(self, names: set[str]) -> None:
        """Solve the flow, after `names` were declared or used in another way."""
        index, flow = self.index, self.flow
        for name in names:
            is_shared = name in index.free_in and name in index.declarations and self._has_rivals(name)
            (index.shared.add if is_shared else index.shared.discard)(name)
            if name not in index.free_in:
                flow.free_names_read.pop(name, None)
                flow.free_names_evaluated.discard(name)
        for frame, name in index.changed_free_uses:
            if name not in frame.free and name in flow.free_names_read:
                flow.free_names_read[name].discard(frame)
        flow.solve()
        touched = {name for name in (names | flow.dirty_names) & index.shared if name in flow.free_names_read}
        flow.dirty_names.clear()
        self._ambiguous -= names | touched
        self._ambiguous.update(filter(self._may_bind_otherwise, touched))
        self._stale |= touched

    def extend(self) -> bool:
        """Hand the flow what the graph now shows, and tell whether it has more to do."""
        flow = self.flow
        self._stale &= self._ambiguous
        rivals, unknown = Bindings(), Bindings()
        for name in self._stale:
            self._look_up(name, rivals, unknown)
        # A variable matters to a reader only if it holds something else, so that must be worked out first.
        evaluated = {key: found for key, found in rivals.items() if self._only_reads(*key)}
        compared = {
            each for key, found in evaluated.items() for each in (*found, *self._expected(*key)) if each
        }
        if unwanted := (compared - flow.wanted) | (compared & flow.shallow):
            for declaration in unwanted:
                flow.want(declaration)
            return True
        for key, found in evaluated.items():
            held = self._held(self._expected(*key))
            rivals[key] = {each for each in found if each and not held >= self._held([each])}
        rivals = {key: found for key, found in rivals.items() if found}
        # A name counts as unknown only once no more calls can turn up that supply it.
        new = rivals or unknown
        for key, found in new.items():
            flow.extra_dynamic_bindings.setdefault(key, set()).update(found)
            flow.wake(key)
        self._stale = {name for _, name in (*rivals, *unknown)}
        return bool(new)

    def prune(self) -> bool:
        """Drop what only an earlier graph showed, such as a caller that turned out never to run."""
        flow, dropped = self.flow, []
        for (frame, name), extra in flow.extra_dynamic_bindings.items():
            bindings = self._bindings(frame, name)
            if not extra <= ({*bindings, None} if _may_be_unseen(frame, bindings) else bindings):
                dropped.append((frame, name))
        for key in dropped:
            del flow.extra_dynamic_bindings[key]
        self._invalidate(dropped)
        self._stale.update(name for _, name in dropped)
        return bool(dropped)

    def _bindings(self, frame: FunctionInfo, name: str) -> set[Declare]:
        return {binding for use in frame.free[name] for binding in self.search.bindings(use)}

    def _only_reads(self, frame: FunctionInfo, name: str) -> bool:
        is_assigned = any(use.mode in ("write", "update") for use in frame.free[name])
        return name in self.flow.free_names_evaluated and not is_assigned

    def _expected(self, frame: FunctionInfo, name: str) -> set[Declare]:
        extra = self.flow.extra_dynamic_bindings.get((frame, name), ())
        return {*self.flow.assumed(frame, name), *filter(None, extra)}

    def _look_up(self, name: str, rivals: Bindings, unknown: Bindings) -> None:
        flow, frames = self.flow, self.flow.free_names_read[name]
        self.search.reach(name, frames)
        for frame in frames:
            bindings = self._bindings(frame, name)
            if others := bindings - self._expected(frame, name):
                rivals[frame, name] = set(others)
            is_marked = None in flow.extra_dynamic_bindings.get((frame, name), ())
            if _may_be_unseen(frame, bindings) and not is_marked and not flow.assumed(frame, name):
                unknown[frame, name] = {None}

    def _invalidate(self, keys: Iterable[tuple[FunctionInfo, str]]) -> None:
        for key in keys:
            self.flow.invalidate_readers(key)

    def _has_rivals(self, name: str) -> bool:
        return name in self.index.known or self.index.sole_declaration(name) is None

    def _may_bind_otherwise(self, name: str) -> bool:
        declarations = self.index.declarations[name]
        if any(name in file.outward_writes for file in self.index.files.values()):
            return True
        if not (declarations <= self.flow.wanted and declarations.isdisjoint(self.flow.shallow)):
            return True
        guesses = {tuple(self.flow.assumed(frame, name)) for frame in self.flow.free_names_read[name]}
        if () in guesses:
            return True
        held = self._held(declarations)
        return any(held != self._held(guess) for guess in guesses)

    def _held(self, variables: Iterable[Declare]) -> set[AbstractValue]:
        return {without_context(value) for variable in variables for value in self.flow.read(variable)}


def _may_be_unseen(frame: FunctionInfo, bindings: set[Declare]) -> bool:
    return not bindings or bool(frame.reaching.flags & OPEN)
