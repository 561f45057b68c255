"""An s2 or whcl file: all the facts that follow from its events. The dialects add the rest."""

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
from fourfold_dialects.cwal.semantics.external_names import Supplied
from fourfold_dialects.cwal.semantics.frames import Source, own_events, place_of
from fourfold_dialects.cwal.semantics.program import Program
from fourfold_dialects.cwal.syntax.ir import Bind, Body, Call, Declare, Event, Function, Scope, Use
from fourfold_dialects.cwal.syntax.reparse import Grammar, Tree

SYNTAX_CODES = frozenset({"syntax-error", "invalid-token", "unclosed-text", "limit-exceeded"})


class CwalDocument(Document):
    """Editor features are imported where they are used, to keep them off the start-up path of `check`."""

    grammar: ClassVar[Grammar]
    language: ClassVar[str]
    # The codes of faults after which the parser may have skipped some text.
    syntax_codes: ClassVar[frozenset[str]] = SYNTAX_CODES
    constants_can_be_unset: ClassVar[bool] = False
    dotted_path: ClassVar[str] = r"[^\W\d]\w*(?:\.[^\W\d]\w*)+"
    # Set by the project.
    source: Source
    program: Program

    def __init__(self, path: str, text: str, fragment: bool, supplied: Supplied) -> None:
        super().__init__(path, text, fragment)
        self.supplied = supplied
        self.syntax = Tree(self.grammar, self.text)

    # What a dialect tells the solver.

    @classmethod
    @abstractmethod
    def builtin_names(cls) -> Collection[str]:
        """The variables that every script can look up."""

    def keywords(self) -> Collection[str]:
        """Words that are no variables, but that an unknown name may misspell."""
        return ()

    def is_constant(self, declaration: Declare) -> bool:
        return declaration.binder == "constant"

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
        faults = self.source.faults
        return bool(self.syntax.repairs.diagnostics) or any(
            f.diagnostic.code in self.syntax_codes for f in faults
        )

    def imports(self) -> list[Import]:
        found = (Import(*site.unit.span(site.start, site.end), site.target) for site in self.source.imports)
        return sorted(found, key=lambda site: site.start)

    def names(self, start: int, end: int) -> list[Name]:
        return [name for name, _ in self.occurrences(start, end)]

    def bindings(self, name: Name) -> list[Name]:
        found: set[Declare] = set()
        for event in self._events_of(name):
            found.update([event] if isinstance(event, Declare) else self.program.search.bindings(event))
        return sorted(map(name_of, found), key=lambda binding: binding.place)

    def uses(self, declaration: Name) -> list[Name]:
        index, search, text = self.program.index, self.program.search, declaration.text
        wanted = {event for event in self._events_of(declaration) if isinstance(event, Declare)}
        seekers = index.seekers.get(text, set())
        search.reach(text, seekers)
        frames = seekers | {event.scope.frame for event in wanted}
        uses = [use for frame in frames for use in frame.uses.get(text, ()) if use.end > use.start]
        found = {name_of(use) for use in uses if not wanted.isdisjoint(search.bindings(use))}
        return sorted(found, key=lambda use: (use.place, use.role))

    def definitions(self, offset: int) -> list[Place]:
        from fourfold_dialects.cwal.ide import members

        if places := super().definitions(offset):
            return places
        for name in self.names(offset, offset):
            if name.text in self.supplied.variables:
                return [self.supplied.variables[name.text].place]
            if name.text in self.supplied.configured:
                place = self.supplied.host.setting_place("globals", self.supplied.configured.index(name.text))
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
        for name, event in self.occurrences(start, end):
            kind, modifiers = self._classify(event)
            tokens.setdefault(name.place.start, Token(name.place.start, name.place.end, kind, modifiers))
        return tokens

    def events(self, start: int, end: int) -> Iterator[Event]:
        """The events of all statements that touch a span."""
        for statement in self.syntax.root.walk(max(start - 1, 0), end):
            for event in own_events(statement):
                yield event
                if type(event) is Bind:
                    yield from event.captures

    def occurrences(self, start: int, end: int) -> list[tuple[Name, Use | Declare]]:
        found: list[tuple[Name, Use | Declare]] = []
        for event in self.events(start, end):
            if type(event) is Use or (type(event) is Declare and event.binder != "guard"):
                name = name_of(event)
                if start <= name.place.end and name.place.start <= end and event.end > event.start:
                    found.append((name, event))
        return sorted(found, key=lambda pair: (pair[0].place.start, pair[0].role == "declaration"))

    def scope_at(self, offset: int) -> Scope:
        body: Body = self.syntax.root.block_around(offset, offset)
        scope = body.scope
        for event in own_events(body.units[body.index_at(offset)]) if body.units else ():
            if isinstance(event, Scope):
                start, end = event.unit.span(event.start, event.end)
                if start < offset < end:
                    scope = event
        return scope

    def enclosing(self, offset: int) -> list[Span]:
        spans = []
        for statement in self.syntax.root.units_at(offset):
            start, end = statement.start, statement.end
            while start < min(offset, end) and self.text.value[start].isspace():
                start += 1
            spans.append(Span(start, end))
            inner = (e for e in own_events(statement) if isinstance(e, Call | Function))
            spans += [statement.span(event.start, event.end) for event in inner]
        return [span for span in spans if span.start <= offset <= span.end]

    def _events_of(self, name: Name) -> list[Use | Declare]:
        start = name.place.start
        if start == name.place.end:
            declarations = self.program.index.declarations.get(name.text, ())
            return [declaration for declaration in declarations if place_of(declaration) == name.place]
        return [event for found, event in self.occurrences(start, start) if found[:3] == name[:3]]

    def _classify(self, event: Use | Declare) -> tuple[TokenClass, tuple[TokenModifier, ...]]:
        program, modifiers = self.program, list[TokenModifier]()
        if isinstance(event, Declare):
            modifiers.append("declaration")
            declaration: Declare | None = event
        else:
            frame, declaration = event.scope.frame, event.binding
            if event.mode in ("write", "update"):
                modifiers.append("modification")
            if declaration is None:
                declaration = min(program.flow.assumed(frame, event.name), key=place_of, default=None)
                if event.name in self.supplied and event.name not in program.index.declarations:
                    modifiers.append("defaultLibrary")
                elif frame.around and not frame.sealed and not (declaration and declaration.everywhere):
                    modifiers.append("dynamic")
        if declaration is None:
            return "variable", tuple(modifiers)
        if self.is_constant(declaration) and "dynamic" not in modifiers:
            modifiers.append("readonly")
        if declaration.binder == "parameter":
            return "parameter", tuple(modifiers)
        is_function = any(type(value) is Function for value in program.flow.read(declaration))
        return "function" if is_function else "variable", tuple(modifiers)


def name_of(event: Use | Declare) -> Name:
    if isinstance(event, Declare):
        return Name(event.name, place_of(event), "declaration")
    role: Role = "read" if event.mode in ("read", "probe") else "write"
    return Name(event.name, place_of(event), role, event.before, event.after)
