"""The files that includes tie together, with the indexes over their IR that the value analysis needs."""

from collections import Counter
from collections.abc import Hashable, Iterable, Iterator
from typing import Any

from fourfold_dialects.smile.semantics.call_depth import CallDepth
from fourfold_dialects.smile.semantics.ir.binder import FileFlow
from fourfold_dialects.smile.semantics.ir.nodes import (
    ROUTINE,
    Function,
    Get,
    Member,
    Property,
    Put,
    Rarities,
    Send,
    UnitFlow,
    Variable,
)
from fourfold_dialects.smile.semantics.value_flow import ValueFlow

_SET_PROPERTY = "set-property"


class Program(ValueFlow):
    """Tells the solver of each change to the files, and of all that rested on what changed."""

    def __init__(self) -> None:
        super().__init__()
        self.mentions: dict[str, set[UnitFlow]] = {}  # the units that name each member
        # A script may expect a member to be absent if a condition reads it, or its name stands quoted.
        self.tested: Counter[str] = Counter()
        self.quoted: Counter[str] = Counter()
        self.functions: dict[str, set[Function]] = {}
        self._callers = CallDepth()
        self._callees = CallDepth()
        self._unchecked: list[Function] = []
        # The units that name a function or a constant member. They run first, since code above may use it.
        self._definitions: list[UnitFlow] = []
        self.answers: dict[Hashable, Any] = {}  # what features have worked out since the last change

    def occurrences(self, name: str) -> Iterator[tuple[UnitFlow, Member]]:
        units = self.mentions.get(name, ())
        return ((unit, member) for unit in units for member in unit.members if member.name == name)

    def add_file(self, file: FileFlow) -> None:
        self.files[file.path] = file
        self.failures[file] = {}
        file.added, file.removed, file.rebound = dict.fromkeys(file.units.values()), [], set()

    def remove_file(self, file: FileFlow) -> None:
        for unit in (*file.removed, *(unit for unit in file.units.values() if unit not in file.added)):
            self._remove_unit(unit)
        for code in (code for unit in file.added for code in unit.constraints()):
            self.retire(code)
        del self.files[file.path], self.failures[file]

    def settle(self) -> None:
        self.answers = {}
        for file in self.files.values():
            # What comes is indexed before what goes, so that a name which stays never seems to vanish.
            for unit in file.added:
                self._add_unit(unit)
            for unit in file.rebound:
                self._link(unit)
                self.invalidate(unit.constraints())
            for unit in file.removed:
                self._remove_unit(unit)
            file.added, file.removed, file.rebound = {}, [], set()
        changed = self._callers.take_changed() | self._callees.take_changed()
        self._unchecked += [each for name in changed for each in self.functions.get(name, ())]
        for function in dict.fromkeys(self._unchecked):
            self._widen(function, self._callers.is_deep(function.name), self._callees.is_deep(function.name))
        self.prefer(self._definitions)
        self._unchecked, self._definitions = [], []
        self.has_run = True
        self.solve()

    def _add_unit(self, unit: UnitFlow) -> None:
        self.add(unit)
        for function in unit.functions:
            if function.statements:
                self.add(function)
            if function.name:
                self.functions.setdefault(function.name, set()).add(function)
                self._unchecked.append(function)
                self._definitions.append(unit)
        for member in unit.members:
            if member.name in self.mentions:
                self.mentions[member.name].add(unit)
            else:
                self.mentions[member.name] = {unit}
            if type(member) is not Send or member.name == _SET_PROPERTY:
                self._count_member(member, 1)
                if type(member) is Property and type(member.value) is tuple:
                    self._definitions.append(unit)
        if unit.rare:
            self._count_symbols(unit.rare, 1)
        if unit.calls:
            self._link(unit)

    def _remove_unit(self, unit: UnitFlow) -> None:
        for function in unit.functions:
            if function.name:
                _discard(self.functions, function.name, function)
                self._widen(function, False, False)
        for member in unit.members:
            _discard(self.mentions, member.name, unit)
        for member in unit.members:
            self._count_member(member, -1)
        if unit.rare:
            self._count_symbols(unit.rare, -1)
        self._count_edges(unit.edges, -1)
        unit.edges = ()
        for code in unit.constraints():
            self.failures[unit.file].pop(code, None)
            self.retire(code)

    def _count_member(self, member: Member, step: int) -> None:
        name = member.name
        if type(member) is Get:
            if member.is_tested:
                _count(self.tested, name, step)
        elif type(member) is Property or (type(member) is Put and not member.updates):
            if type(member) is Property and _count(self.declared, (member.site, name), step):
                self.invalidate_readers((member.site, name))
            if _count(self.defined, name, step):
                self._invalidate_units(self.mentions.get(name, ()))
        if name == _SET_PROPERTY:
            self.computed_stores += step
            if self.computed_stores == (1 if step > 0 else 0):
                self._invalidate_units({unit for units in self.mentions.values() for unit in units})

    def _count_symbols(self, rare: Rarities, step: int) -> None:
        for name in rare.symbols:
            _count(self.quoted, name, step)

    def _invalidate_units(self, units: Iterable[UnitFlow]) -> None:
        if self.has_run:
            self.invalidate([code for unit in units for code in unit.constraints()])

    def _link(self, unit: UnitFlow) -> None:
        routine: Variable | None = unit.variables.get(ROUTINE)
        around = routine.name if routine and routine.name != ROUTINE else ""
        earlier, edges = unit.edges, []
        for caller, callee in unit.calls:
            if (caller := caller or around) and caller != callee:
                edges.append((caller, callee))
        unit.edges = tuple(edges)
        self._count_edges(edges, 1)
        if earlier:
            self._count_edges(earlier, -1)

    def _count_edges(self, edges: Iterable[tuple[str, str]], step: int) -> None:
        for caller, callee in edges:
            self._callers.count(caller, callee, step)
            self._callees.count(callee, caller, step)

    def _widen(self, function: Function, parameters: bool, result: bool) -> None:
        for variable in function.parameters[1:] if function.takes_self else function.parameters:
            if variable.is_widened != parameters:
                self._toggle_widening(function, variable)
        if function.result.is_widened != result:
            self._toggle_widening(function, function.result)

    def _toggle_widening(self, function: Function, variable: Variable) -> None:
        variable.is_widened = not variable.is_widened
        if self.has_run:
            # Callers write the parameters, and each of them reads the result.
            self.invalidate_readers(function.result)
            self._invalidate_units((function.unit, *variable.users))


def _count(counts: "Counter[Any]", key: object, step: int) -> bool:
    """Whether the key came or went."""
    count = counts[key] = counts.get(key, 0) + step
    if not count:
        del counts[key]
    return count == 0 or (count == 1 and step > 0)


def _discard(index: dict[str, set[Any]], name: str, entry: object) -> None:
    if entries := index.get(name):
        entries.discard(entry)
        if not entries:
            del index[name]
