"""Ties statements into scopes and frames, and resolves each name within its own function."""

from bisect import insort
from collections import Counter
from collections.abc import Sequence

from fourfold_dialects.cwal.semantics.frames import (
    Frame,
    Source,
    is_conditional,
    last_statement,
    latest,
    local_binding,
    moment,
    own_events,
)
from fourfold_dialects.cwal.semantics.symbol_index import Index
from fourfold_dialects.cwal.semantics.value_flow import Flow
from fourfold_dialects.cwal.syntax.ir import (
    ANY,
    TRANSPARENT,
    Bind,
    Body,
    Declare,
    Event,
    Fault,
    Function,
    Import,
    Member,
    Object,
    Property,
    Scope,
    Statement,
    Store,
    Use,
    Value,
)
from fourfold_dialects.cwal.syntax.reparse import Change


class Linker:
    def __init__(self, index: Index, flow: Flow) -> None:
        self.index = index
        self.flow = flow
        # The frames that gain events in their middle. All others are built from first to last.
        self._edited: set[Frame] = set()
        self._kept: set[Scope | Body] = set()  # grafted, and so still linked
        self._entries: Counter[tuple[Scope, str, object]] = Counter()

    def add_source(self, source: Source) -> None:
        scope = Scope(0, 0, ())
        scope.frame = source.frame = Frame(scope, source, None)
        scope.outer, scope.home, scope.context, scope.names = None, scope, 0, {}
        self.index.born.append(scope.frame)
        self._attach_body(source.root, scope)

    def apply(self, change: Change) -> None:
        scope = change.body.scope
        self._kept = {*change.grafts.scopes.values(), *change.grafts.bodies}
        self._edited = {scope.frame, *(kept.frame for kept in change.grafts.scopes.values())}
        gone, was_last = change.body.units[change.first : change.last], last_statement(change.body)
        change.apply(self._detach)
        if change.body.owner is None and was_last is not (is_last := last_statement(change.body)):
            for statement in filter(None, {was_last, is_last}.difference(gone, change.fresh)):
                self.flow.redo(statement)
        for statement in change.fresh:
            self._attach(statement.events, statement, scope)
        for frame, name in {(home.frame, name) for home, name, _ in self._entries}:
            if name == ANY or name in self.index.bits:
                frame.prefixes.clear()
            for use in frame.uses.get(name, ()):
                self._resolve_again(use)
        # An entry that merely gave way to its like leaves the calls around the change as they were.
        for (home, name, _), count in self._entries.items():
            if (count or self._kept) and (name == ANY or name in self.index.bits):
                self.index.reshaped.add(home.frame)
        self._entries.clear()
        self._edited, self._kept = set(), set()

    def _attach_body(self, body: Body, scope: Scope) -> None:
        body.scope = scope
        for statement in () if body in self._kept else body.units:
            if statement.events:
                self._attach(statement.events, statement, scope)

    def _attach(self, events: Sequence[Event], unit: Statement, scope: Scope) -> None:
        frame = scope.frame
        uses, in_order = frame.uses, frame not in self._edited
        for event in events:
            if type(event) is Use:
                event.unit = unit
                event.scope = scope
                name = event.name
                if name in uses:
                    uses[name].append(event)
                else:
                    uses[name] = [event]
                binding = None
                if in_order:
                    holder: Scope | None = scope
                    while holder is not None:
                        if name in holder.names:
                            binding = holder.names[name][-1]
                            if type(binding) is Declare and binding.binder != "guard":
                                break
                            if binding := latest(holder.names[name]):
                                break
                        holder = holder.outer
                else:
                    binding = local_binding(event, name)
                if type(binding) is Declare and binding.readers and event.mode == "read":
                    event.binding = binding
                    binding.readers += 1
                    continue
                self._bind(event, binding if type(binding) is Declare else None)
                if event.mode == "unset":
                    frame.source.misuses.add(event)
                    self._enter(event, scope.home)
            elif type(event) is Body:
                self._attach_body(event, scope)
            elif not isinstance(event, Body):
                event.unit = unit
                event.scope = scope
                if type(event) is Declare:
                    self._declare(event, scope)
                elif isinstance(event, Scope):
                    self._open(event, scope)
                    self._attach(event.events, unit, event)
                elif type(event) is Fault:
                    frame.source.faults.add(event)
                else:
                    self._attach_rule(event, frame)

    def _attach_rule(self, event: Event, frame: Frame) -> None:
        self.flow.add(event)
        if type(event) is Object:
            for member in event.properties:
                _name(member.value, member.name, member)
        elif type(event) is Store and event.target is not None and event.target.name:
            owner = getattr(getattr(event.target, "base", None), "name", None)
            _name(event.value, f"{owner}.{event.target.name}" if owner else event.target.name, event.target)
        elif type(event) is Bind:
            self.index.binds.add(event)
            for capture in event.captures:
                capture.unit, capture.scope = event.unit, event.scope
                capture.maybe, capture.readers = False, 0
                self.index.declare(capture)
                self.flow.add(capture)
        elif type(event) is Import:
            frame.source.imports.add(event)
            self.index.imports.add(event)
            if event.shares_scope:
                frame.portals += (event,)
                self.index.reshaped.add(frame)

    def _open(self, scope: Scope, around: Scope) -> None:
        if type(scope) is Function:
            scope.label, scope.named_by = "", None
        if scope in self._kept:
            return
        scope.names = {}
        if type(scope) is Function:
            scope.frame = Frame(scope, around.frame.source, around, scope.sealed)
            scope.outer, scope.home, scope.context = None, scope, 0
            self.index.born.append(scope.frame)
        else:
            scope.frame = around.frame
            scope.outer = around
            scope.home = around.home if scope.flags & TRANSPARENT else scope
            scope.context = around.context | scope.flags

    def _declare(self, event: Declare, scope: Scope) -> None:
        event.readers = 0
        event.maybe = scope is not scope.home and is_conditional(scope)
        self.index.declare(event)
        if event.value is not None:
            self.flow.add(event)
            _name(event.value, event.name, event)
        if event.binder == "guard":
            scope.frame.opaque += event.name == ANY
            self._enter(event, scope)
        elif not event.everywhere:
            self._enter(event, scope.home)
            if _should_be_read(event):
                scope.frame.source.unread.setdefault(event.name, set()).add(event)

    def _enter(self, entry: Declare | Use, scope: Scope) -> None:
        entries = scope.names.get(entry.name)
        edited = scope.frame in self._edited
        if entries is None:
            scope.names[entry.name] = [entry]
        else:
            scope.frame.source.crowded.add((scope, entry.name))
            if edited:
                insort(entries, entry, key=moment)
            else:
                entries.append(entry)
        if edited:
            self._note_entry(entry, scope, 1)

    def _leave(self, entry: Declare | Use, scope: Scope) -> None:
        entries = scope.names[entry.name]
        entries.remove(entry)
        if len(entries) < 2:
            scope.frame.source.crowded.discard((scope, entry.name))
        if not entries:
            del scope.names[entry.name]
        if scope.frame in self._edited:
            self._note_entry(entry, scope, -1)

    def _note_entry(self, entry: Declare | Use, scope: Scope, step: int) -> None:
        like = entry.binder == "guard" if type(entry) is Declare else entry
        self._entries[scope, entry.name, like] += step
        if type(entry) is Use:
            self.index.redeclared.add(entry.name)

    def _bind(self, use: Use, binding: Declare | None) -> None:
        use.binding = binding
        source = use.scope.frame.source
        if binding is None:
            self.index.add_free(use)
            return
        if use.mode != "write":
            binding.readers += 1
            if binding.readers == 1 and binding.name in source.unread:
                _discard(source.unread, binding)
                self.index.reread.add(binding.name)
        if use.mode in ("write", "update") and binding.binder != "variable":
            source.misuses.add(use)

    def _unbind(self, use: Use) -> None:
        binding, source = use.binding, use.scope.frame.source
        if use.mode != "unset":
            source.misuses.discard(use)
        if binding is None:
            self.index.remove_free(use)
        elif use.mode != "write":
            binding.readers -= 1
            is_alive = binding in self.index.declarations.get(binding.name, ())
            if not binding.readers and is_alive and _should_be_read(binding):
                source.unread.setdefault(binding.name, set()).add(binding)
                self.index.reread.add(binding.name)

    def _resolve_again(self, use: Use) -> None:
        binding = local_binding(use, use.name)
        if binding is not use.binding:
            self._unbind(use)
            self._bind(use, binding)
            self.flow.redo(use.unit)

    def _detach(self, statement: Statement) -> None:
        for unit in statement.walk():
            for event in own_events(unit):
                if not isinstance(event, Body):
                    self._detach_event(event, event.scope)

    def _detach_event(self, event: Event, scope: Scope) -> None:
        frame = scope.frame
        if type(event) is Use:
            self._unbind(event)
            if frame in self._edited:
                frame.uses[event.name].remove(event)
                if not frame.uses[event.name]:
                    del frame.uses[event.name]
            if event.mode == "unset":
                frame.source.misuses.discard(event)
                self._leave(event, scope.home)
        elif type(event) is Declare:
            self.index.undeclare(event)
            self.flow.remove(event)
            if event.binder == "guard":
                frame.opaque -= event.name == ANY
                self._leave(event, scope)
            elif not event.everywhere:
                self._leave(event, scope.home)
                _discard(frame.source.unread, event)
        elif type(event) is Function:
            if event not in self._kept:
                self.index.buried.append(event.frame)
        elif type(event) is Scope:
            frame.prefixes.pop(event, None)
        elif type(event) is Fault:
            frame.source.faults.discard(event)
        else:
            self.flow.remove(event)
            if type(event) is Bind:
                self.index.binds.discard(event)
                for capture in event.captures:
                    self.index.undeclare(capture)
                    self.flow.remove(capture)
            elif type(event) is Import:
                frame.source.imports.discard(event)
                self.index.imports.discard(event)
                if event.shares_scope:
                    frame.portals = tuple(portal for portal in frame.portals if portal is not event)
                    self.index.reshaped.add(frame)


def _should_be_read(declaration: Declare) -> bool:
    scope = declaration.scope
    is_top_level = scope.home.outer is None and scope.frame.around is None
    return declaration.binder in ("variable", "constant") and not is_top_level and declaration.name[:1] != "_"


def _discard(table: dict[str, set[Declare]], declaration: Declare) -> None:
    group = table.get(declaration.name)
    if group is not None:
        group.discard(declaration)
        if not group:
            del table[declaration.name]


def _name(value: Value | None, name: str, namer: Declare | Use | Member | Property) -> None:
    """Call a function literal after the first thing that it is stored in."""
    if type(value) is Function:
        named_by = value.named_by if hasattr(value, "named_by") else namer
        if named_by is None or (type(named_by) is Declare and named_by.binder == "self"):
            value.label, value.named_by = name, namer
    elif type(value) is Object and type(namer) is not Property:
        for member in value.properties:
            if type(member.value) is Function and member.value.named_by is member:
                member.value.label = f"{name}.{member.name}"
