"""One Smile file, as the workspace sees it. Every method delegates to the model, a check or a feature."""

from collections.abc import Callable, Mapping
from functools import cached_property
from typing import TYPE_CHECKING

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
from fourfold_dialects.smile.semantics.include_graph import IncludeGraph
from fourfold_dialects.smile.semantics.model import SemanticModel
from fourfold_dialects.smile.syntax.scopes import Declaration

if TYPE_CHECKING:
    from fourfold_dialects.smile.ide.features import Features


class SmileDocument(Document):
    def __init__(
        self, files: IncludeGraph, path: str, text: str, fragment: bool, outside: Mapping[str, Declaration]
    ) -> None:
        super().__init__(path, text, fragment)
        self.model = SemanticModel(files, path, self.text, fragment, outside)

    @cached_property
    def _ide(self) -> "type[Features]":
        """The editor features, which `check` never loads."""
        from fourfold_dialects.smile.ide.features import Features

        return Features

    @staticmethod
    def _checks() -> Callable[[SemanticModel], list[Diagnostic]]:
        """The checks, which `check` need not load for a clean file."""
        from fourfold_dialects.smile.checks.report import diagnostics

        return diagnostics

    def prepare_for_edits(self) -> None:
        self._checks()
        self.text.line_of(0)  # builds the index of lines
        self.model.parsed.prepare_for_edits()

    def diagnostics(self) -> list[Diagnostic]:
        return [] if self.model.is_clean else self._checks()(self.model)

    def imports(self) -> list[Import]:
        return self.model.imports()

    def names(self, start: int, end: int) -> list[Name]:
        return self._ide.names(self.model.view(start, end), start, end)

    def bindings(self, name: Name) -> list[Name]:
        return self._ide.bindings(self.model.view_of(name.place), name)

    def uses(self, declaration: Name) -> list[Name]:
        return self._ide.uses(self.model, declaration)

    def refuse_name(self, text: str) -> str | None:
        return self._ide.refuse_name(text)

    def definitions(self, offset: int) -> list[Place]:
        return (
            super().definitions(offset)
            or self._ide.member_definitions(self.model, offset)
            or self._ide.other_definitions(self.model.view(offset, offset), offset)
        )

    def members(self, start: int, end: int) -> list[Name]:
        return self._ide.members(self.model, start, end)

    def member_references(self, member: Name) -> list[Name]:
        return self._ide.member_references(self.model, member)

    def refuse_member_name(self, member: Name, text: str) -> str | None:
        return self._ide.refuse_member_name(self.model, member, text)

    def refuse_rename(self, name: Name) -> str | None:
        return self._ide.refuse_rename(self.model, name)

    def refuse_new_name(self, name: Name, text: str) -> str | None:
        return self._ide.refuse_new_name(self.model, name, text)

    def tree(self, verbose: bool = False) -> str:
        return self._ide.tree(self.model, verbose)

    def tokens(self, start: int, end: int) -> list[Token]:
        return self._ide.tokens(self.model, start, end)

    def regions(self) -> list[Region]:
        return self._ide.regions(self.model)

    def enclosing(self, offset: int) -> list[Span]:
        return self._ide.enclosing(self.model, offset)

    def outline(self) -> list[Symbol]:
        return self._ide.outline(self.model)

    def explain(self, offset: int) -> Explanation | None:
        return self._ide.explain(self.model.view(offset, offset), offset)

    def suggestions(self, offset: int) -> list[Suggestion]:
        return self._ide.suggestions(self.model.view(offset, offset), offset)

    def signatures(self, offset: int) -> list[Signature]:
        return self._ide.signatures(self.model.view(offset, offset), offset)

    def hints(self, start: int, end: int) -> list[Hint]:
        return self._ide.hints(self.model.view(start, end), start, end)

    def routines(self, offset: int) -> list[Routine]:
        return self._ide.routines(self.model, offset)

    def callers(self, routine: Routine) -> list[CallEdge]:
        return self._ide.callers(self.model, routine)

    def callees(self, routine: Routine) -> list[CallEdge]:
        return self._ide.callees(self.model, routine)

    def layout(self) -> Layout | None:
        return self._ide.layout(self.model)
