"""An s2 or whcl file as the workspace sees it. Every method hands on to the model or to a feature."""

from abc import abstractmethod
from collections.abc import Mapping
from functools import cached_property
from typing import TYPE_CHECKING, ClassVar

from fourfold_dialects.core.diagnostics import Place, Span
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
from fourfold_dialects.cwal.semantics.external_names import ExternalNames
from fourfold_dialects.cwal.semantics.model import SemanticModel

if TYPE_CHECKING:
    from fourfold_dialects.cwal.ide.features import Features


class CwalDocument(Document):
    model_type: ClassVar[type[SemanticModel]]
    neighbours: Mapping[str, "CwalDocument"]  # all files of its project, which sets this

    def __init__(self, path: str, text: str, fragment: bool, external: ExternalNames) -> None:
        super().__init__(path, text, fragment)
        self.model = self.model_type(path, self.text, fragment, external)

    @cached_property
    @abstractmethod
    def _ide(self) -> "Features":
        """The editor features. They are imported on first use, so that `check` never loads them."""

    def prepare_for_edits(self) -> None:
        self.model.syntax.learn_closed_blocks()

    def imports(self) -> list[Import]:
        return self.model.imports()

    def names(self, start: int, end: int) -> list[Name]:
        return self.model.names(start, end)

    def bindings(self, name: Name) -> list[Name]:
        return self.model.bindings(name)

    def uses(self, declaration: Name) -> list[Name]:
        return self.model.uses(declaration)

    def tree(self, verbose: bool = False) -> str:
        return self._ide.tree(verbose)

    def tokens(self, start: int, end: int) -> list[Token]:
        return self._ide.tokens(start, end)

    def regions(self) -> list[Region]:
        return self._ide.regions()

    def explain(self, offset: int) -> Explanation | None:
        return self._ide.explain(offset)

    def suggestions(self, offset: int) -> list[Suggestion]:
        return self._ide.suggestions(offset)

    def signatures(self, offset: int) -> list[Signature]:
        return self._ide.signatures(offset)

    def layout(self) -> Layout | None:
        return self._ide.layout()

    def refuse_name(self, text: str) -> str | None:
        return self._ide.refuse_name(text)

    def enclosing(self, offset: int) -> list[Span]:
        return self._ide.enclosing(offset)

    def definitions(self, offset: int) -> list[Place]:
        return self._ide.definitions(offset)

    def outline(self) -> list[Symbol]:
        return self._ide.outline()

    def hints(self, start: int, end: int) -> list[Hint]:
        return self._ide.hints(start, end)

    def routines(self, offset: int) -> list[Routine]:
        return self._ide.routines(offset)

    def callers(self, routine: Routine) -> list[CallEdge]:
        return self._ide.callers(routine)

    def callees(self, routine: Routine) -> list[CallEdge]:
        return self._ide.callees(routine)

    def members(self, start: int, end: int) -> list[Name]:
        return self._ide.members(start, end)

    def member_references(self, member: Name) -> list[Name]:
        return self._ide.member_references(member)

    def refuse_member_name(self, member: Name, text: str) -> str | None:
        return self._ide.refuse_member_name(member, text)

    def refuse_rename(self, name: Name) -> str | None:
        return self._ide.refuse_rename(name, {path: other.model for path, other in self.neighbours.items()})
