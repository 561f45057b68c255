"""A program's names: who declares each and who looks it up, and what has changed of late."""

from collections.abc import Container

from fourfold_dialects.cwal.semantics.frames import FileInfo, FunctionInfo
from fourfold_dialects.cwal.syntax.ir import Declare, Import, ImportSymbols, Use


class SymbolIndex:
    def __init__(self, known: Container[str]) -> None:
        self.known = known  # builtins, and what the host supplies to any of the files
        self.files: dict[str, FileInfo] = {}
        self.declarations: dict[str, set[Declare]] = {}
        self.guards: dict[str, set[Declare]] = {}
        self.globals: dict[str, set[Declare]] = {}
        self.free_in: dict[str, set[FunctionInfo]] = {}  # frames that look the name up outside themselves
        self.imports: set[Import] = set()
        self.imported_symbols: set[ImportSymbols] = set()
        # A name needs a bit only if it is both declared and sought.
        self.bits: dict[str, int] = {}
        self.shared: set[str] = set()  # sought, and with more than one meaning

        # What the linker did since the program last settled.
        self.redeclared: set[str] = set()
        self.reguarded: set[str] = set()
        self.globals_changed: set[str] = set()
        self.read_state_changed: set[str] = set()  # a local gained its first reader, or lost its last
        self.changed_free_uses: set[tuple[FunctionInfo, str]] = set()
        self.scopes_changed: set[FunctionInfo] = set()  # other names are alive at their calls
        self.added: list[FunctionInfo] = []
        self.removed: list[FunctionInfo] = []

    def forget_changes(self) -> None:
        for changes in (
            self.redeclared,
            self.reguarded,
            self.globals_changed,
            self.changed_free_uses,
            self.added,
            self.removed,
        ):
            changes.clear()

    def declare(self, declaration: Declare) -> None:
        name = declaration.name
        table = self._table_for(declaration)
        if name in table:
            table[name].add(declaration)
        else:
            table[name] = {declaration}
        if declaration.is_global and table is self.declarations:
            self.globals.setdefault(name, set()).add(declaration)
            self.globals_changed.add(name)

    def undeclare(self, declaration: Declare) -> None:
        name = declaration.name
        if declaration.is_global:
            self.globals_changed.add(name)
        for table in (self._table_for(declaration), self.globals):
            if name in table:
                table[name].discard(declaration)
                if not table[name]:
                    del table[name]

    def _table_for(self, declaration: Declare) -> dict[str, set[Declare]]:
        if declaration.kind == "guard":
            self.reguarded.add(declaration.name)
            return self.guards
        self.redeclared.add(declaration.name)
        return self.declarations

    def add_free(self, use: Use) -> None:
        frame, name = use.scope.frame, use.name
        if name in frame.free:
            frame.free[name].append(use)
        else:
            frame.free[name] = [use]
            self.free_in.setdefault(name, set()).add(frame)
        self.changed_free_uses.add((frame, name))
        if use.mode in ("write", "update"):
            frame.file.outward_writes.setdefault(name, set()).add(use)

    def remove_free(self, use: Use) -> None:
        frame, name = use.scope.frame, use.name
        self.changed_free_uses.add((frame, name))
        frame.free[name].remove(use)
        if not frame.free[name]:
            del frame.free[name]
            self.free_in[name].discard(frame)
            if not self.free_in[name]:
                del self.free_in[name]
        if use.mode in ("write", "update"):
            writes = frame.file.outward_writes
            writes[name].discard(use)
            if not writes[name]:
                del writes[name]

    def sole_declaration(self, name: str) -> Declare | None:
        """A name's one declaration, not counting the own name of the very function that it declares."""
        declarations = self.declarations.get(name, ())
        if len(declarations) == 2:
            outer, own = sorted(declarations, key=lambda declaration: declaration.kind == "self")
            return outer if own.kind == "self" and own.scope is outer.value else None
        return next(iter(declarations)) if len(declarations) == 1 else None
