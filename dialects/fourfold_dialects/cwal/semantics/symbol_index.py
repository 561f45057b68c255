"""A program's names: who declares each and who looks it up, and what has changed of late."""

from collections.abc import Container

from fourfold_dialects.cwal.semantics.frames import Frame, Source
from fourfold_dialects.cwal.syntax.ir import Bind, Declare, Import, Use


class Index:
    def __init__(self, known: Container[str]) -> None:
        self.known = known  # builtins, and what the host supplies
        self.sources: dict[str, Source] = {}
        self.declarations: dict[str, set[Declare]] = {}
        self.guards: dict[str, set[Declare]] = {}
        self.globals: dict[str, set[Declare]] = {}
        self.seekers: dict[str, set[Frame]] = {}  # frames that look the name up outside themselves
        self.imports: set[Import] = set()
        self.binds: set[Bind] = set()
        # A name needs a bit only if it is both declared and sought.
        self.bits: dict[str, int] = {}
        self.shared: set[str] = set()  # sought, and with more than one meaning

        # What the linker did since the program last settled.
        self.redeclared: set[str] = set()
        self.reguarded: set[str] = set()
        self.globals_changed: set[str] = set()
        self.reread: set[str] = set()  # a local gained its first reader, or lost its last
        self.sought: set[tuple[Frame, str]] = set()
        self.reshaped: set[Frame] = set()  # other names are alive at their calls
        self.born: list[Frame] = []
        self.buried: list[Frame] = []

    def forget_changes(self) -> None:
        for changes in (
            self.redeclared,
            self.reguarded,
            self.globals_changed,
            self.sought,
            self.born,
            self.buried,
        ):
            changes.clear()

    def declare(self, declaration: Declare) -> None:
        name = declaration.name
        table = self._table_for(declaration)
        if name in table:
            table[name].add(declaration)
        else:
            table[name] = {declaration}
        if declaration.everywhere and table is self.declarations:
            self.globals.setdefault(name, set()).add(declaration)
            self.globals_changed.add(name)

    def undeclare(self, declaration: Declare) -> None:
        name = declaration.name
        if declaration.everywhere:
            self.globals_changed.add(name)
        for table in (self._table_for(declaration), self.globals):
            if name in table:
                table[name].discard(declaration)
                if not table[name]:
                    del table[name]

    def _table_for(self, declaration: Declare) -> dict[str, set[Declare]]:
        if declaration.binder == "guard":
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
            self.seekers.setdefault(name, set()).add(frame)
        self.sought.add((frame, name))
        if use.mode in ("write", "update"):
            frame.source.outward_writes.setdefault(name, set()).add(use)

    def remove_free(self, use: Use) -> None:
        frame, name = use.scope.frame, use.name
        self.sought.add((frame, name))
        frame.free[name].remove(use)
        if not frame.free[name]:
            del frame.free[name]
            self.seekers[name].discard(frame)
            if not self.seekers[name]:
                del self.seekers[name]
        if use.mode in ("write", "update"):
            writes = frame.source.outward_writes
            writes[name].discard(use)
            if not writes[name]:
                del writes[name]

    def sole_declaration(self, name: str) -> Declare | None:
        """A name's one declaration, not counting the own name of the very function that it declares."""
        declarations = self.declarations.get(name, ())
        if len(declarations) == 2:
            outer, own = sorted(declarations, key=lambda declaration: declaration.binder == "self")
            return outer if own.binder == "self" and own.scope is outer.value else None
        return next(iter(declarations)) if len(declarations) == 1 else None
