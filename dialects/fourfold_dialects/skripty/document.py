"""One Skripty script, as the server sees it. Every method delegates."""

from collections.abc import Mapping
from functools import cached_property
from typing import TYPE_CHECKING

from fourfold_dialects.core.diagnostics import Diagnostic, Place, Span
from fourfold_dialects.core.document import Document
from fourfold_dialects.core.facts import Hint, Layout, Name, Region, Signature, Suggestion, Symbol, Token
from fourfold_dialects.core.prose import Explanation
from fourfold_dialects.skripty.checks.report import diagnostics
from fourfold_dialects.skripty.semantics.model import SemanticModel
from fourfold_dialects.skripty.syntax.vocabulary.scopes import Scopes

if TYPE_CHECKING:
    from fourfold_dialects.skripty.ide.features import Features


class SkriptyDocument(Document):
    def __init__(
        self,
        path: str,
        text: str,
        fragment: bool,
        scopes: Scopes,
        external_names: frozenset[str],
        project_models: Mapping[str, SemanticModel],
    ) -> None:
        super().__init__(path, text, fragment)
        self.model = SemanticModel(path, self.text, fragment, scopes, external_names, project_models)

    @cached_property
    def _ide(self) -> "type[Features]":
        """Imported on first use, so that `check` does not load the editor features."""
        from fourfold_dialects.skripty.ide.features import Features

        return Features

    def edit(self, start: int, end: int, inserted: str) -> None:
        self.model.edit(start, end, inserted)

    def diagnostics(self) -> list[Diagnostic]:
        return diagnostics(self.model)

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

    def names(self, start: int, end: int) -> list[Name]:
        return self.model.names(start, end)

    def bindings(self, name: Name) -> list[Name]:
        return self.model.bindings(name)

    def uses(self, declaration: Name) -> list[Name]:
        return self.model.uses(declaration)

    def refuse_name(self, text: str) -> str | None:
        return self._ide.refuse_name(text)

    def members(self, start: int, end: int) -> list[Name]:
        return self._ide.members(self.model, start, end)

    def member_references(self, member: Name) -> list[Name]:
        return self._ide.member_references(self.model, member)

    def host_uses(self, path: str, offset: int) -> list[tuple[Place, Place]]:
        return self._ide.host_uses(self.model, path, offset)

    def refuse_rename(self, name: Name) -> str | None:
        return self._ide.refuse_rename(self.model, name)

    def definitions(self, offset: int) -> list[Place]:
        return self._ide.definitions(self.model, offset)

    def explain(self, offset: int) -> Explanation | None:
        return self._ide.explain(self.model, offset)

    def suggestions(self, offset: int) -> list[Suggestion]:
        return self._ide.suggestions(self.model, offset)

    def signatures(self, offset: int) -> list[Signature]:
        return self._ide.signatures(self.model, offset)

    def hints(self, start: int, end: int) -> list[Hint]:
        return self._ide.hints(self.model, start, end)

    def layout(self) -> Layout | None:
        return self._ide.layout(self.model)
