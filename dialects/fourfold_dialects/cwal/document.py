"""An s2 or whcl file: all the facts that follow from its nodes. The dialects add the rest."""

from abc import abstractmethod
from collections.abc import Collection, Iterator, Sequence
from typing import ClassVar

from fourfold_dialects.core.diagnostics import Diagnostic, Fix, Place, Span
from fourfold_dialects.core.document import Document
from fourfold_dialects.core.facts import (
    CallEdge,
    Hint,
    Import,
    Name,
    Role,
    Routine,
    Signature,
    Suggestion,
    Symbol,
    Token,
    TokenClass,
    TokenModifier,
)
from fourfold_dialects.core.prose import Explanation
from fourfold_dialects.cwal.checks.names import Findings
from fourfold_dialects.cwal.semantics.external_names import ExternalNames
from fourfold_dialects.cwal.semantics.frames import FileInfo, own_nodes, place_of
from fourfold_dialects.cwal.semantics.program import Program
from fourfold_dialects.cwal.syntax.ir import Body, Call, Declare, Function, ImportSymbols, Node, Scope, Use
from fourfold_dialects.cwal.syntax.reparse import StatementParser, Tree

SYNTAX_CODES = frozenset({"syntax-error", "invalid-token", "unclosed-text", "limit-exceeded"})


class CwalDocument(Document):
    """Editor features are imported where they are used, to keep them off the start-up path of `check`."""

    parser: ClassVar[StatementParser]
    language: ClassVar[str]
    # The codes of faults after which the parser may have skipped some text.
    syntax_codes: ClassVar[frozenset[str]] = SYNTAX_CODES
    constants_can_be_unset: ClassVar[bool] = False
    dotted_path: ClassVar[str] = r"[^\W\d]\w*(?:\.[^\W\d]\w*)+"
    # Set by the project.
    file: FileInfo
    program: Program

    def __init__(self, path: str, text: str, fragment: bool, external: ExternalNames) -> None:
        super().__init__(path, text, fragment)
        self.external = external
        self.syntax = Tree(self.parser, self.text)

    # What a dialect tells the solver.

    @classmethod
    @abstractmethod
    def builtin_names(cls) -> Collection[str]:
        """The variables that every script can look up."""

    def keywords(self) -> Collection[str]:
        """Words that are no variables, but that an unknown name may misspell."""
        return ()

    def is_constant(self, declaration: Declare) -> bool:
        return declaration.kind == "constant"

    def reword(self, finding: Diagnostic, use: Use, hidden: Declare | None) -> Diagnostic:
        """The last word on a failed lookup. `hidden` is in sight in the text, but not on the stack."""
        return finding

    def capture_fix(self, function: Function, name: str) -> Fix | None:
        """An edit, in today's offsets, that binds a name to a function with `using`."""
        return None

    # Facts.

    def diagnostics(self) -> list[Diagnostic]:
        return list(Findings(self))

    def has_syntax_errors(self) -> bool:
        pending_diagnostics = self.file.pending_diagnostics
        return bool(self.syntax.repairs.diagnostics) or any(
            f.diagnostic.code in self.syntax_codes for f in pending_diagnostics
        )

    def imports(self) -> list[Import]:
        found = (Import(*site.unit.span(site.start, site.end), site.target) for site in self.file.imports)
        return sorted(found, key=lambda site: site.start)

    def names(self, start: int, end: int) -> list[Name]:
        return [name for name, _ in self.occurrences(start, end)]

    def bindings(self, name: Name) -> list[Name]:
        found: set[Declare] = set()
        for node in self._nodes_of(name):
            found.update([node] if isinstance(node, Declare) else self.program.search.bindings(node))
        return sorted(map(name_of, found), key=lambda binding: binding.place)

    def uses(self, declaration: Name) -> list[Name]:
        index, search, text = self.program.index, self.program.search, declaration.text
        wanted = {node for node in self._nodes_of(declaration) if isinstance(node, Declare)}
        free_in = index.free_in.get(text, set())
        search.reach(text, free_in)
        frames = free_in | {node.scope.frame for node in wanted}
        uses = [use for frame in frames for use in frame.uses.get(text, ()) if use.end > use.start]
        found = {name_of(use) for use in uses if not wanted.isdisjoint(search.bindings(use))}
        return sorted(found, key=lambda use: (use.place, use.role))

    def definitions(self, offset: int) -> list[Place]:
        from fourfold_dialects.cwal.ide import members

        if places := super().definitions(offset):
            return places
        for name in self.names(offset, offset):
            if name.text in self.external.variables:
                return [self.external.variables[name.text].place]
            if name.text in self.external.configured:
                place = self.external.host.setting_place("globals", self.external.configured.index(name.text))
                return [place] if place else []
        files = [Place(s.target, 0, 0) for s in self.imports() if s.target and s.start <= offset <= s.end]
        return files or members.definitions(self, offset)

    def outline(self) -> list[Symbol]:
        from fourfold_dialects.cwal.ide import outline

        return outline.symbols(self)

    def hints(self, start: int, end: int) -> list[Hint]:
        from fourfold_dialects.cwal.ide import call_hierarchy

        return call_hierarchy.hints(self, start, end)

    def routines(self, offset: int) -> list[Routine]:
        from fourfold_dialects.cwal.ide import call_hierarchy

        return call_hierarchy.routines(self, offset)

    def callers(self, routine: Routine) -> list[CallEdge]:
        from fourfold_dialects.cwal.ide import call_hierarchy

        return call_hierarchy.callers(self, routine)

    def callees(self, routine: Routine) -> list[CallEdge]:
        from fourfold_dialects.cwal.ide import call_hierarchy

        return call_hierarchy.callees(self, routine)

    # Parts from which a dialect builds its other facts.

    def explain_name(self, offset: int) -> Explanation | None:
        """The hover for a name or member that a script or the host declares; None for a builtin."""
        from fourfold_dialects.cwal.ide import hover

        return hover.explain(self, offset)

    def visible_names(self, offset: int, prefix: str = "") -> list[Suggestion]:
        """Names in scope (rank 0), then callers' and global ones (1, 2), then the host's (3). No builtins."""
        from fourfold_dialects.cwal.ide import completion

        return completion.visible_names(self, offset, prefix)

    def known_members(self, offset: int, path: Sequence[str]) -> list[Suggestion]:
        """The members of what a path such as `["this", "rows"]` means at an offset."""
        from fourfold_dialects.cwal.ide import members

        return members.suggestions(self, offset, path)

    def user_signatures(self, offset: int, path: Sequence[str], active: int) -> list[Signature]:
        """The signatures of the script's functions that a path means at an offset."""
        from fourfold_dialects.cwal.ide import call_hierarchy

        return call_hierarchy.signatures(self, offset, path, active)

    def name_tokens(self, start: int, end: int) -> dict[int, Token]:
        """The tokens of the declarations and uses that touch a span, by where they start."""
        tokens: dict[int, Token] = {}
        for name, node in self.occurrences(start, end):
            kind, modifiers = self._classify(node)
            tokens.setdefault(name.place.start, Token(name.place.start, name.place.end, kind, modifiers))
        return tokens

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
                if start <= name.place.end and name.place.start <= end and node.end > node.start:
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

    def enclosing(self, offset: int) -> list[Span]:
        spans = []
        for statement in self.syntax.root.units_at(offset):
            start, end = statement.start, statement.end
            while start < min(offset, end) and self.text.value[start].isspace():
                start += 1
            spans.append(Span(start, end))
            inner = (e for e in own_nodes(statement) if isinstance(e, Call | Function))
            spans += [statement.span(node.start, node.end) for node in inner]
        return [span for span in spans if span.start <= offset <= span.end]

    def _nodes_of(self, name: Name) -> list[Use | Declare]:
        start = name.place.start
        if start == name.place.end:
            declarations = self.program.index.declarations.get(name.text, ())
            return [declaration for declaration in declarations if place_of(declaration) == name.place]
        return [node for found, node in self.occurrences(start, start) if found[:3] == name[:3]]

    def _classify(self, node: Use | Declare) -> tuple[TokenClass, tuple[TokenModifier, ...]]:
        program, modifiers = self.program, list[TokenModifier]()
        if isinstance(node, Declare):
            modifiers.append("declaration")
            declaration: Declare | None = node
        else:
            frame, declaration = node.scope.frame, node.binding
            if node.mode in ("write", "update"):
                modifiers.append("modification")
            if declaration is None:
                declaration = min(program.flow.assumed(frame, node.name), key=place_of, default=None)
                if node.name in self.external and node.name not in program.index.declarations:
                    modifiers.append("defaultLibrary")
                elif (
                    frame.enclosing_scope and not frame.sealed and not (declaration and declaration.is_global)
                ):
                    modifiers.append("dynamic")
        if declaration is None:
            return "variable", tuple(modifiers)
        if self.is_constant(declaration) and "dynamic" not in modifiers:
            modifiers.append("readonly")
        if declaration.kind == "parameter":
            return "parameter", tuple(modifiers)
        is_function = any(type(value) is Function for value in program.flow.read(declaration))
        return "function" if is_function else "variable", tuple(modifiers)


def name_of(node: Use | Declare) -> Name:
    if isinstance(node, Declare):
        return Name(node.name, place_of(node), "declaration")
    role: Role = "read" if node.mode in ("read", "probe") else "write"
    return Name(node.name, place_of(node), role, node.before, node.after)
