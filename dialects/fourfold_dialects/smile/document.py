"""One Smile file. The modules behind the editor features are loaded when they are first asked."""

from typing import TYPE_CHECKING, NamedTuple

from fourfold_dialects.core.diagnostics import Diagnostic, Place, Span
from fourfold_dialects.core.document import Document
from fourfold_dialects.core.facts import (
    CallEdge,
    Hint,
    Import,
    Layout,
    Name,
    Region,
    Routine,
    Signature,
    Suggestion,
    Symbol,
    Token,
)
from fourfold_dialects.core.prose import Explanation
from fourfold_dialects.smile.checks.report import findings
from fourfold_dialects.smile.semantics.reparse import Analysis
from fourfold_dialects.smile.syntax.grammar.state import Module, World
from fourfold_dialects.smile.syntax.macros.rule_table import Rule
from fourfold_dialects.smile.syntax.scopes import CONSTANT, VARIABLE

if TYPE_CHECKING:
    from fourfold_dialects.smile.project import SmileProject
    from fourfold_dialects.smile.semantics.statement_view import View

_CACHED_VIEWS = 8
_CACHED_CHARACTERS = 400_000


class Exports(NamedTuple):
    """What a file gives to those that include it."""

    names: tuple[str, ...]
    rules: tuple[Rule, ...]
    complete: bool
    has_errors: bool


class SmileDocument(Document):
    """`resolved` maps what the file includes to the paths found. A file that `is_stale` is parsed anew."""

    analysis: Analysis

    def __init__(self, project: "SmileProject", path: str, text: str, fragment: bool) -> None:
        super().__init__(path, text, fragment)
        self.project = project
        self.resolved: dict[str, str | None] = {}
        self.is_stale = True
        self.has_problems = False
        self.exported: Exports | None = None
        self._grammar_exported = 0
        # The edits since the last analysis, as the lengths that are unchanged at the start and the end.
        self._intact: tuple[int, int] | None = None
        self._views: dict[Span, View] = {}

    def edit(self, start: int, end: int, inserted: str) -> None:
        head, tail = self._intact or (start, len(self.text.value))
        self._intact = min(head, start), min(tail, len(self.text.value) - end)
        self.text.replace(start, end, inserted)

    def catch_up(self) -> None:
        source, intact = self.text.value, self._intact
        self._intact, self._views = None, {}
        earlier = None if self.is_stale else self.analysis
        if earlier and intact:
            self.is_stale = not self.analysis.update(source, intact[0], len(self.analysis.source) - intact[1])
        if self.is_stale:
            self.resolved = {}
            self.analysis = Analysis(source, World(self.path, self.project.outside, self._load), earlier)
            self.is_stale = False
        self.has_problems = bool(self.analysis.troubled)

    def _load(self, wanted: str, depth: int) -> Module:
        return self.project.load(self, wanted, depth)

    @property
    def targets(self) -> set[str]:
        return {path for path in self.resolved.values() if path is not None}

    def exports(self) -> Exports:
        analysis, root = self.analysis, self.analysis.root
        grammar, old = root.grammar_before(len(root.units)), self.exported
        if old and not analysis.exports_changed:
            names = old.names
        else:
            kinds = ((name, entries[0].kind) for name, entries in root.scope.names.items())
            names = tuple(sorted(name for name, kind in kinds if kind in (VARIABLE, CONSTANT)))
        if old and self._grammar_exported == grammar.fingerprint:
            rules = old.rules
        else:
            # Loanwords stay in their file.
            offered = (rule for rule in grammar.rules if grammar.reexports or rule.path == self.path)
            rules = tuple(rule for rule in offered if not rule.regex)
        analysis.exports_changed, self._grammar_exported = False, grammar.fingerprint
        errors = any(p.diagnostic.severity == "error" and not p.hidden for p in analysis.problems())
        self.exported = Exports(names, rules, not grammar.incomplete, errors)
        return self.exported

    def view(self, start: int = 0, end: int | None = None) -> "View":
        """The editor's facts about the statements that touch a span, or about the whole file."""
        from fourfold_dialects.smile.semantics.statement_view import View

        whole = Span(0, len(self.text.value))
        span = Span(start, whole.end if end is None else min(end, whole.end))
        if span not in self._views:
            held = sum(other.end - other.start for other in self._views if other != whole)
            if len(self._views) > _CACHED_VIEWS or held > _CACHED_CHARACTERS:
                self._views = {whole: self._views[whole]} if whole in self._views else {}
            self._views[span] = View(self, span)
        return self._views[span]

    def diagnostics(self) -> list[Diagnostic]:
        return findings(self)

    def tree(self, verbose: bool = False) -> str:
        from fourfold_dialects.smile.semantics.statement_view import printed_tree

        return printed_tree(self, verbose)

    def tokens(self, start: int, end: int) -> list[Token]:
        from fourfold_dialects.smile.ide.semantic_tokens import tokens

        return tokens(self, start, end)

    def regions(self) -> list[Region]:
        from fourfold_dialects.smile.ide.outline import regions

        return regions(self)

    def enclosing(self, offset: int) -> list[Span]:
        from fourfold_dialects.smile.ide.outline import enclosing

        return enclosing(self, offset)

    def outline(self) -> list[Symbol]:
        from fourfold_dialects.smile.ide.outline import outline

        return outline(self)

    def imports(self) -> list[Import]:
        if "#include" not in self.text.value:
            return []
        units = (unit for unit in self.analysis.root.walk() if unit.includes)
        return sorted(Import(*unit.span(a, b), target) for unit in units for a, b, target in unit.includes)

    def names(self, start: int, end: int) -> list[Name]:
        from fourfold_dialects.smile.semantics.resolution import names

        return names(self.view(start, end), start, end)

    def bindings(self, name: Name) -> list[Name]:
        from fourfold_dialects.smile.semantics.resolution import bindings

        return bindings(self.view_of(name.place), name)

    def view_of(self, place: Place) -> "View":
        """A view that holds a token: the whole file's if that is at hand."""
        return self._views.get(Span(0, len(self.text.value))) or self.view(place.start, place.end)

    def uses(self, declaration: Name) -> list[Name]:
        from fourfold_dialects.smile.semantics.resolution import uses

        return uses(self, declaration)

    def refuse_name(self, text: str) -> str | None:
        from fourfold_dialects.smile.semantics.resolution import refuse_name

        return refuse_name(text)

    def definitions(self, offset: int) -> list[Place]:
        from fourfold_dialects.smile.semantics.resolution import other_definitions

        return super().definitions(offset) or other_definitions(self.view(offset, offset), offset)

    def explain(self, offset: int) -> Explanation | None:
        from fourfold_dialects.smile.ide.hover import explain

        return explain(self.view(offset, offset), offset)

    def suggestions(self, offset: int) -> list[Suggestion]:
        from fourfold_dialects.smile.ide.completion import suggestions

        return suggestions(self.view(offset, offset), offset)

    def signatures(self, offset: int) -> list[Signature]:
        from fourfold_dialects.smile.ide.signature_help import signatures

        return signatures(self.view(offset, offset), offset)

    def hints(self, start: int, end: int) -> list[Hint]:
        from fourfold_dialects.smile.ide.signature_help import hints

        return hints(self.view(start, end), start, end)

    def routines(self, offset: int) -> list[Routine]:
        from fourfold_dialects.smile.ide.call_hierarchy import routines

        return routines(self, offset)

    def callers(self, routine: Routine) -> list[CallEdge]:
        from fourfold_dialects.smile.ide.call_hierarchy import callers

        return callers(self, routine)

    def callees(self, routine: Routine) -> list[CallEdge]:
        from fourfold_dialects.smile.ide.call_hierarchy import callees

        return callees(self, routine)

    def layout(self) -> Layout | None:
        from fourfold_dialects.smile.ide.indentation import layout

        return layout(self)
