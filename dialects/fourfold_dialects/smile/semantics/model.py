"""All that is known about one Smile file: the state that checks and editor features read."""

from collections.abc import Callable, Mapping

from fourfold_dialects.core.diagnostics import Place, Span
from fourfold_dialects.core.facts import Import
from fourfold_dialects.core.named_tuple import NamedTuple
from fourfold_dialects.core.text import Text
from fourfold_dialects.smile.semantics.include_graph import IncludeGraph
from fourfold_dialects.smile.semantics.ir.binder import FileFlow
from fourfold_dialects.smile.semantics.program import Program
from fourfold_dialects.smile.semantics.reparse import ParsedFile
from fourfold_dialects.smile.semantics.statement_view import StatementView
from fourfold_dialects.smile.syntax.grammar.state import Module, ParseEnvironment
from fourfold_dialects.smile.syntax.rule_table import SyntaxRule
from fourfold_dialects.smile.syntax.scopes import CONSTANT, VARIABLE, Declaration

MAX_CACHED_VIEWS = 8
MAX_CACHED_CHARACTERS = 400_000


class Exports(NamedTuple):
    """What a file gives to those that include it."""

    names: tuple[str, ...]
    rules: tuple[SyntaxRule, ...]
    complete: bool
    has_errors: bool


class SemanticModel:
    """`resolved` maps what the file includes to the paths found. A file that `is_stale` is parsed anew."""

    parsed: ParsedFile
    program: Program  # shared with the files that includes tie it to

    def __init__(
        self, files: IncludeGraph, path: str, text: Text, fragment: bool, outside: Mapping[str, Declaration]
    ) -> None:
        self.files = files
        self.path = path
        self.text = text
        self.fragment = fragment
        self.outside = outside  # the names that it can use without declaring them
        self.flow = FileFlow(path, outside)
        self.resolved: dict[str, str | None] = {}
        self.is_stale = True
        self.has_diagnostics = False
        self.exported: Exports | None = None
        self._grammar_exported = 0
        # The edits since the last analysis, as the lengths that are unchanged at the start and the end.
        self._intact: tuple[int, int] | None = None
        self._views: dict[Span, StatementView] = {}

    def edit(self, start: int, end: int, inserted: str) -> None:
        head, tail = self._intact or (start, len(self.text.value))
        self._intact = min(head, start), min(tail, len(self.text.value) - end)
        self.text.replace(start, end, inserted)

    def catch_up(self, load: Callable[[str, int], Module]) -> None:
        """Parse what the edits since the last call have changed. `load` reads an included file."""
        source, intact = self.text.value, self._intact
        self._intact, self._views = None, {}
        earlier = None if self.is_stale else self.parsed
        if earlier and intact:
            self.is_stale = not self.parsed.update(source, intact[0], len(self.parsed.source) - intact[1])
        if self.is_stale:
            self.resolved = {}
            self.parsed = ParsedFile(source, ParseEnvironment(self.path, self.outside, load), earlier)
            self.is_stale = False
        self.flow.update(self.parsed)
        self.has_diagnostics = bool(self.parsed.with_diagnostics)

    @property
    def is_clean(self) -> bool:
        """Whether the analysis has left nothing for a check to report."""
        return not (
            self.parsed.with_diagnostics
            or self.parsed.unread
            or self.program.failures[self.flow]
            or self.flow.doubtful_units()
        )

    @property
    def targets(self) -> set[str]:
        return {path for path in self.resolved.values() if path is not None}

    def exports(self) -> Exports:
        parsed, root = self.parsed, self.parsed.root
        grammar, old = root.grammar_before(len(root.units)), self.exported
        if old and not parsed.exports_changed:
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
        parsed.exports_changed, self._grammar_exported = False, grammar.fingerprint
        errors = any(p.diagnostic.severity == "error" and not p.hidden for p in parsed.diagnostics())
        self.exported = Exports(names, rules, not grammar.incomplete, errors)
        return self.exported

    def view(self, start: int = 0, end: int | None = None) -> StatementView:
        """The editor's facts about the statements that touch a span, or about the whole file."""
        whole = Span(0, len(self.text.value))
        span = Span(start, whole.end if end is None else min(end, whole.end))
        if span not in self._views:
            held = sum(other.end - other.start for other in self._views if other != whole)
            if len(self._views) > MAX_CACHED_VIEWS or held > MAX_CACHED_CHARACTERS:
                self._views = {whole: self._views[whole]} if whole in self._views else {}
            self._views[span] = StatementView(self, span)
        return self._views[span]

    def view_of(self, place: Place) -> StatementView:
        """A view that holds a token: the whole file's if that is at hand."""
        return self._views.get(Span(0, len(self.text.value))) or self.view(place.start, place.end)

    def imports(self) -> list[Import]:
        if "#include" not in self.text.value:
            return []
        units = (unit for unit in self.parsed.root.walk() if unit.includes)
        return sorted(Import(*unit.span(a, b), target) for unit in units for a, b, target in unit.includes)
