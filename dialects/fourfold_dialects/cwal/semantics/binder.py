"""Ties statements into scopes and frames, and resolves each name within its own function."""

from bisect import insort
from collections import Counter
from collections.abc import Sequence

from fourfold_dialects.cwal.semantics.frames import (
    FileInfo,
    FunctionInfo,
    effective_offset,
    is_conditional,
    last_statement,
    latest,
    local_binding,
    own_nodes,
    scopes_out,
)
from fourfold_dialects.cwal.semantics.symbol_index import SymbolIndex
from fourfold_dialects.cwal.semantics.value_flow import ValueFlow
from fourfold_dialects.cwal.syntax.ir import (
    ANY,
    EXPORTS,
    NO_FLAGS,
    TRANSPARENT,
    YIELDS,
    Body,
    Call,
    Declare,
    Function,
    Import,
    ImportSymbols,
    Member,
    Node,
    Object,
    Operation,
    PendingDiagnostic,
    Property,
    Return,
    Scope,
    ScopeFlags,
    Statement,
    Store,
    Use,
    Value,
)
from fourfold_dialects.cwal.syntax.reparse import Change

_NAMELESS = frozenset({Call, Member, Operation, Return})  # they neither declare nor name anything


class Binder:
    def __init__(self, index: SymbolIndex, flow: ValueFlow) -> None:
        self.index = index
        self.flow = flow
        # The frames that gain nodes in their middle. All others are built from first to last.
        self._edited: set[FunctionInfo] = set()
        self._kept: set[Scope | Body] = set()  # grafted, and so still linked
        self._entries: Counter[tuple[Scope, str, object]] = Counter()

    def add_file(self, file: FileInfo) -> None:
        scope = Scope(0, 0, ())
        scope.frame = file.frame = FunctionInfo(scope, file, None)
        scope.outer, scope.declaration_scope, scope.context, scope.names = None, scope, NO_FLAGS, {}
        self.index.added.append(scope.frame)
        self._attach_body(file.root, scope)

    def apply(self, change: Change) -> None:
        scope = change.body.scope
        self._kept = {*change.reused.scopes.values(), *change.reused.bodies}
        self._edited = {scope.frame, *(kept.frame for kept in change.reused.scopes.values())}
        gone, was_last = change.body.units[change.first : change.last], last_statement(change.body)
        change.apply(self._detach)
        has_result = change.body.owner is None or scope.context & YIELDS
        if has_result and was_last is not (is_last := last_statement(change.body)):
            for statement in filter(None, {was_last, is_last}.difference(gone, change.fresh)):
                self.flow.redo(statement)
        for statement in change.fresh:
            self._attach(statement.nodes, statement, scope)
        for frame, name in {(declaration_scope.frame, name) for declaration_scope, name, _ in self._entries}:
            if name == ANY or name in self.index.bits:
                frame.prefixes.clear()
            for use in frame.uses.get(name, ()):
                self._resolve_again(use)
        # An entry that merely gave way to its like leaves the calls around the change as they were.
        for (declaration_scope, name, _), count in self._entries.items():
            if (count or self._kept) and (name == ANY or name in self.index.bits):
                self.index.scopes_changed.add(declaration_scope.frame)
        self._entries.clear()
        self._edited, self._kept = set(), set()

    def _attach_body(self, body: Body, scope: Scope) -> None:
        body.scope = scope
        for statement in () if body in self._kept else body.units:
            if statement.nodes:
                self._attach(statement.nodes, statement, scope)

    def _attach(self, nodes: Sequence[Node], unit: Statement, scope: Scope) -> None:
        frame = scope.frame
        uses, in_order = frame.uses, frame not in self._edited
        for node in nodes:
            if type(node) is Use:
                node.unit = unit
                node.scope = scope
                name = node.name
                if name in uses:
                    uses[name].append(node)
                else:
                    uses[name] = [node]
                # Uses are most of all nodes, so the common cases of `local_binding` and `_bind` are inlined.
                binding = None
                if in_order:
                    holder: Scope | None = scope
                    while holder is not None:
                        if name in holder.names:
                            binding = holder.names[name][-1]
                            if type(binding) is Declare and binding.kind != "guard":
                                break
                            if binding := latest(holder.names[name]):
                                break
                        holder = holder.outer
                else:
                    binding = local_binding(node, name)
                if type(binding) is Declare and binding.readers and node.mode == "read":
                    node.binding = binding
                    binding.readers += 1
                    continue
                self._bind(node, binding if type(binding) is Declare else None)
                if node.mode == "unset":
                    frame.file.write_candidates.add(node)
                    self._enter(node, scope.declaration_scope)
            elif type(node) is Body:
                self._attach_body(node, scope)
            elif not isinstance(node, Body):
                node.unit = unit
                node.scope = scope
                if type(node) is Declare:
                    self._declare(node, scope)
                elif isinstance(node, Scope):
                    self._open(node, scope)
                    self._attach(node.nodes, unit, node)
                elif type(node) is PendingDiagnostic:
                    frame.file.pending_diagnostics.add(node)
                elif type(node) in _NAMELESS:
                    self.flow.attach(node)
                else:
                    self._attach_value_node(node, frame)

    def _attach_value_node(self, node: Node, frame: FunctionInfo) -> None:
        if type(node) is Property:
            node.owner = next(scope for scope in scopes_out(node.scope) if type(scope) is Object)
            _name(node.value, node)
        elif type(node) is Store and node.target is not None and node.target.name:
            _name(node.value, node.target)
        elif type(node) is ImportSymbols:
            self.index.imported_symbols.add(node)
            for capture in node.captures:
                capture.unit, capture.scope = node.unit, node.scope
                capture.is_conditional, capture.readers = False, 0
                self.index.declare(capture)
        elif type(node) is Import:
            frame.file.imports.add(node)
            self.index.imports.add(node)
            if node.shares_scope:
                frame.inline_imports += (node,)
                self.index.scopes_changed.add(frame)
        self.flow.attach(node)

    def _open(self, scope: Scope, enclosing_scope: Scope) -> None:
        if type(scope) is Function or type(scope) is Object:
            scope.named_by = None
        if type(scope) is Object:
            self.flow.attach(scope)
        if scope in self._kept:
            self.flow.renew(scope)
            return
        if type(scope) is Object:
            scope.properties = {}
        scope.names = {}
        if type(scope) is Function:
            scope.frame = FunctionInfo(scope, enclosing_scope.frame.file, enclosing_scope, scope.sealed)
            scope.outer, scope.declaration_scope, scope.context = None, scope, NO_FLAGS
            self.index.added.append(scope.frame)
        else:
            scope.frame = enclosing_scope.frame
            scope.outer = enclosing_scope
            scope.declaration_scope = (
                enclosing_scope.declaration_scope if scope.flags & TRANSPARENT else scope
            )
            scope.context = ScopeFlags(enclosing_scope.context | scope.flags)

    def _declare(self, node: Declare, scope: Scope) -> None:
        node.readers = 0
        node.is_conditional = scope is not scope.declaration_scope and is_conditional(scope)
        self.index.declare(node)
        if type(node.value) is Function or type(node.value) is Object:
            _name(node.value, node)
            self.flow.initialise(node)
        if node.kind == "guard":
            scope.frame.dynamic_eval_count += node.name == ANY
            self._enter(node, scope)
        elif not node.is_global:
            self._enter(node, scope.declaration_scope)
            if scope.declaration_scope.flags & EXPORTS:
                self.flow.export(node)
            elif _should_be_read(node):
                scope.frame.file.unread.setdefault(node.name, set()).add(node)

    def _enter(self, entry: Declare | Use, scope: Scope) -> None:
        entries = scope.names.get(entry.name)
        edited = scope.frame in self._edited
        if entries is None:
            scope.names[entry.name] = [entry]
        else:
            scope.frame.file.redeclaration_candidates.add((scope, entry.name))
            if edited:
                insort(entries, entry, key=effective_offset)
            else:
                entries.append(entry)
        if edited:
            self._note_entry(entry, scope, 1)

    def _leave(self, entry: Declare | Use, scope: Scope) -> None:
        entries = scope.names[entry.name]
        entries.remove(entry)
        if len(entries) < 2:
            scope.frame.file.redeclaration_candidates.discard((scope, entry.name))
        if not entries:
            del scope.names[entry.name]
        if scope.frame in self._edited:
            self._note_entry(entry, scope, -1)

    def _note_entry(self, entry: Declare | Use, scope: Scope, step: int) -> None:
        like = entry.kind == "guard" if type(entry) is Declare else entry
        self._entries[scope, entry.name, like] += step
        if type(entry) is Use:
            self.index.redeclared.add(entry.name)

    def _bind(self, use: Use, binding: Declare | None) -> None:
        use.binding = binding
        file = use.scope.frame.file
        if binding is None:
            self.index.add_free(use)
            return
        if use.mode != "write":
            binding.readers += 1
            if binding.readers == 1 and binding.name in file.unread:
                _discard(file.unread, binding)
                self.index.read_state_changed.add(binding.name)
        if use.mode in ("write", "update") and binding.kind != "variable":
            file.write_candidates.add(use)

    def _unbind(self, use: Use) -> None:
        binding, file = use.binding, use.scope.frame.file
        if use.mode != "unset":
            file.write_candidates.discard(use)
        if binding is None:
            self.index.remove_free(use)
        elif use.mode != "write":
            binding.readers -= 1
            is_alive = binding in self.index.declarations.get(binding.name, ())
            if not binding.readers and is_alive and _should_be_read(binding):
                file.unread.setdefault(binding.name, set()).add(binding)
                self.index.read_state_changed.add(binding.name)

    def _resolve_again(self, use: Use) -> None:
        binding = local_binding(use, use.name)
        if binding is not use.binding:
            self._unbind(use)
            self._bind(use, binding)
            self.flow.redo(use.unit)

    def _detach(self, statement: Statement) -> None:
        for unit in statement.walk():
            for node in own_nodes(unit):
                if not isinstance(node, Body):
                    self._detach_node(node, node.scope)

    def _detach_node(self, node: Node, scope: Scope) -> None:
        frame = scope.frame
        if type(node) is Use:
            self._unbind(node)
            if frame in self._edited:
                frame.uses[node.name].remove(node)
                if not frame.uses[node.name]:
                    del frame.uses[node.name]
            if node.mode == "unset":
                frame.file.write_candidates.discard(node)
                self._leave(node, scope.declaration_scope)
        elif type(node) is Declare:
            self.index.undeclare(node)
            self.flow.detach(node)
            if node.kind == "guard":
                frame.dynamic_eval_count -= node.name == ANY
                self._leave(node, scope)
            elif not node.is_global:
                self._leave(node, scope.declaration_scope)
                _discard(frame.file.unread, node)
        elif isinstance(node, Scope):
            frame.prefixes.pop(node, None)
            if node not in self._kept:
                self.flow.detach(node)
                if type(node) is Function:
                    self.index.removed.append(node.frame)
        elif type(node) is PendingDiagnostic:
            frame.file.pending_diagnostics.discard(node)
        else:
            self.flow.detach(node)
            if type(node) is ImportSymbols:
                self.index.imported_symbols.discard(node)
                for capture in node.captures:
                    self.index.undeclare(capture)
                    self.flow.detach(capture)
            elif type(node) is Import:
                frame.file.imports.discard(node)
                self.index.imports.discard(node)
                if node.shares_scope:
                    frame.inline_imports = tuple(
                        inline_import for inline_import in frame.inline_imports if inline_import is not node
                    )
                    self.index.scopes_changed.add(frame)


def _should_be_read(declaration: Declare) -> bool:
    scope = declaration.scope
    is_top_level = scope.declaration_scope.outer is None and scope.frame.enclosing_scope is None
    if is_top_level or scope.declaration_scope.flags & EXPORTS:
        return False
    return declaration.kind in ("variable", "constant") and declaration.name[:1] != "_"


def _discard(table: dict[str, set[Declare]], declaration: Declare) -> None:
    group = table.get(declaration.name)
    if group is not None:
        group.discard(declaration)
        if not group:
            del table[declaration.name]


def _name(value: Value | None, namer: Declare | Use | Member | Property) -> None:
    """A function or an object is called after the first thing that it is stored in."""
    if type(value) is Function or type(value) is Object:
        named_by = value.named_by
        if named_by is None or (type(named_by) is Declare and named_by.kind == "self"):
            value.named_by = namer
