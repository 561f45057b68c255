"""The semantic model of an s2 or whcl file: its state, and the queries that checks and features use."""

from abc import ABC, abstractmethod
from collections.abc import Collection, Iterator
from typing import ClassVar

from fourfold_dialects.core.facts import Import, Name, Role
from fourfold_dialects.core.rules import INVALID_TOKEN, LIMIT_EXCEEDED, SYNTAX_ERROR, UNCLOSED_TEXT
from fourfold_dialects.core.text import Text
from fourfold_dialects.cwal.semantics.builtin_table import BuiltinTable
from fourfold_dialects.cwal.semantics.external_names import ExternalNames
from fourfold_dialects.cwal.semantics.frames import FileInfo, own_nodes, place_of
from fourfold_dialects.cwal.semantics.imports.loaders import Request
from fourfold_dialects.cwal.semantics.members import ValueQueries
from fourfold_dialects.cwal.semantics.program import Program
from fourfold_dialects.cwal.syntax.ir import (
    Body,
    Declare,
    Function,
    ImportSymbols,
    Node,
    PendingDiagnostic,
    Scope,
    Use,
)
from fourfold_dialects.cwal.syntax.reparse import StatementParser, Tree

SYNTAX_CODES = frozenset(rule.code for rule in (SYNTAX_ERROR, INVALID_TOKEN, UNCLOSED_TEXT, LIMIT_EXCEEDED))


class SemanticModel(ABC):
    """Each dialect has a subclass that gives its parser and its builtins."""

    parser: ClassVar[StatementParser]
    language: ClassVar[str]
    builtins: ClassVar[BuiltinTable]
    # The codes of diagnostics after which the parser may have skipped some text.
    syntax_codes: ClassVar[frozenset[str]] = SYNTAX_CODES
    folder_ends_with_slash: ClassVar[bool] = True  # as `__FILEDIR` gives it
    has_aliases: ClassVar[bool] = False  # `using` can bind a variable itself, and not only a copy
    constants_can_be_unset: ClassVar[bool] = False
    # Set by the project.
    file: FileInfo
    program: Program

    def __init__(self, path: str, text: Text, fragment: bool, external: ExternalNames) -> None:
        self.path = path
        self.text = text
        self.fragment = fragment
        self.external = external
        self.syntax = Tree(self.parser, text)
        self.requests: list[Request] = []  # the files that its imports, and its calls of loaders, ask for

    @classmethod
    @abstractmethod
    def builtin_names(cls) -> Collection[str]:
        """The variables that every script can look up."""

    @property
    def values(self) -> ValueQueries:
        return ValueQueries(self.program)

    def is_text(self, scope: Scope) -> bool:
        """Whether a scope lies in a quoted block that nothing evaluates."""
        around: Scope | None = scope
        while around is not None:
            frame = around.frame
            if type(frame.scope) is Function and frame.scope.quoted and not frame.callers:
                return True
            around = frame.enclosing_scope
        return False

    def is_raised(self, pending: PendingDiagnostic) -> bool:
        """In a block that is only text, nothing counts but a malformed token."""
        return not pending.downgrade_when or not self.is_text(pending.scope)

    def keywords(self) -> Collection[str]:
        """Words that are no variables, but that an unknown name may misspell."""
        return ()

    def is_constant(self, declaration: Declare) -> bool:
        return declaration.kind == "constant"

    def has_syntax_errors(self) -> bool:
        pending_diagnostics = self.file.pending_diagnostics
        return bool(self.syntax.repairs.diagnostics) or any(
            f.diagnostic.code in self.syntax_codes and self.is_raised(f) for f in pending_diagnostics
        )

    def imports(self) -> list[Import]:
        named = (each for each in self.requests if each.name and not self.is_text(each.origin.scope))
        found = {Import(*request.span, request.target) for request in named}
        return sorted(found, key=lambda site: (site.start, site.target or ""))

    def names(self, start: int, end: int) -> list[Name]:
        return [name for name, _ in self.occurrences(start, end)]

    def bindings(self, name: Name) -> list[Name]:
        found: set[Declare] = set()
        for node in self.nodes_of(name):
            found.update([node] if isinstance(node, Declare) else self.program.search.bindings(node))
        return sorted(map(name_of, found), key=lambda binding: binding.place)

    def uses(self, declaration: Name) -> list[Name]:
        index, search, text = self.program.index, self.program.search, declaration.text
        wanted = {node for node in self.nodes_of(declaration) if isinstance(node, Declare)}
        free_in = index.free_in.get(text, set())
        search.reach(text, free_in)
        frames = free_in | {node.scope.frame for node in wanted}
        uses = [
            use
            for frame in frames
            for use in frame.uses.get(text, ())
            if use.end > use.start and not self.is_text(use.scope)
        ]
        found = {name_of(use) for use in uses if not wanted.isdisjoint(search.bindings(use))}
        return sorted(found, key=lambda use: (use.place, use.role))

    def nodes(self, start: int, end: int) -> Iterator[Node]:
        """The nodes of all statements that touch a span."""
        for statement in self.syntax.root.walk(max(start - 1, 0), end):
            for node in own_nodes(statement):
                yield node
                if type(node) is ImportSymbols:
                    yield from node.captures

    def occurrences(self, start: int, end: int) -> list[tuple[Name, Use | Declare]]:
        found: list[tuple[Name, Use | Declare]] = []
        for node in self.nodes(start, end):
            if type(node) is Use or (type(node) is Declare and node.kind != "guard"):
                name = name_of(node)
                if (
                    start <= name.place.end
                    and name.place.start <= end
                    and node.end > node.start
                    and not self.is_text(node.scope)
                ):
                    found.append((name, node))
        return sorted(found, key=lambda pair: (pair[0].place.start, pair[0].role == "declaration"))

    def scope_at(self, offset: int) -> Scope:
        body: Body = self.syntax.root.block_around(offset, offset)
        scope = body.scope
        for node in own_nodes(body.units[body.index_at(offset)]) if body.units else ():
            if isinstance(node, Scope):
                start, end = node.unit.span(node.start, node.end)
                if start < offset < end:
                    scope = node
        return scope

    def nodes_of(self, name: Name) -> list[Use | Declare]:
        start = name.place.start
        if start == name.place.end:
            declarations = self.program.index.declarations.get(name.text, ())
            return [declaration for declaration in declarations if place_of(declaration) == name.place]
        return [node for found, node in self.occurrences(start, start) if found[:3] == name[:3]]


def name_of(node: Use | Declare) -> Name:
    if isinstance(node, Declare):
        return Name(node.name, place_of(node), "declaration")
    role: Role = "read" if node.mode in ("read", "probe") else "write"
    return Name(node.name, place_of(node), role, node.before, node.after)
