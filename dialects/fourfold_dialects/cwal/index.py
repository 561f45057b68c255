"""A program's names: who declares each and who looks it up, and what has changed of late."""

from collections.abc import Container

from fourfold_dialects.cwal.events import Bind, Declare, Import, Use
from fourfold_dialects.cwal.frames import Frame, Source


class Index:
    def __init__(self, known: Container[str]) -> None:
        self.known = known  # builtins, and what the host supplies
        self.sources: dict[str, Source] = {}
        self.declarations: dict[str, set[Declare]] = {}  # guards included
        self.globals: dict[str, set[Declare]] = {}
        self.seekers: dict[str, set[Frame]] = {}  # frames that look the name up outside themselves
        self.imports: set[Import] = set()
        self.binds: set[Bind] = set()
        # A name needs a bit only if it is both declared and sought.
        self.bits: dict[str, int] = {}
        self.shared: set[str] = set()  # sought, and with more than one meaning

        # What the linker did since the program last settled.
        self.redeclared: set[str] = set()
        self.globals_changed: set[str] = set()
        self.reread: set[str] = set()  # a local gained its first reader, or lost its last
        self.sought: set[tuple[Frame, str]] = set()
        self.reshaped: set[Frame] = set()  # other names are alive at their calls
        self.born: list[Frame] = []
        self.buried: list[Frame] = []

    def declare(self, declaration: Declare) -> None:
        name = declaration.name
        self.redeclared.add(name)
        if name in self.declarations:
            self.declarations[name].add(declaration)
        else:
            self.declarations[name] = {declaration}
        if declaration.everywhere:
            self.globals.setdefault(name, set()).add(declaration)
            self.globals_changed.add(name)

    def undeclare(self, declaration: Declare) -> None:
        name = declaration.name
        self.redeclared.add(name)
        if declaration.everywhere:
            self.globals_changed.add(name)
        for table in (self.declarations, self.globals):
            if name in table:
                table[name].discard(declaration)
                if not table[name]:
                    del table[name]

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

    def is_declared(self, name: str) -> bool:
        return any(declaration.binder != "guard" for declaration in self.declarations.get(name, ()))

    def sole_declaration(self, name: str) -> Declare | None:
        declarations = self.declarations.get(name, ())
        only = next(iter(declarations)) if len(declarations) == 1 else None
        return only if only and only.binder != "guard" else None
