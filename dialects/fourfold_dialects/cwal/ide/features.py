"""The entry points of the editor features. Each dialect's subclass adds those that read its syntax."""

from abc import ABC, abstractmethod
from collections.abc import Mapping

from fourfold_dialects.core.diagnostics import Place, Span
from fourfold_dialects.core.facts import (
    CallEdge,
    Hint,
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
from fourfold_dialects.cwal.ide import call_hierarchy, inlay_hints, members, navigation, outline, rename
from fourfold_dialects.cwal.semantics.model import SemanticModel


class Features(ABC):
    """The methods answer those of `core.document.Document` that have the same names."""

    def __init__(self, model: SemanticModel) -> None:
        self.model = model
        self._guard: tuple[object, rename.RenameGuard] | None = None

    @abstractmethod
    def tree(self, verbose: bool) -> str: ...

    @abstractmethod
    def tokens(self, start: int, end: int) -> list[Token]: ...

    @abstractmethod
    def regions(self) -> list[Region]: ...

    @abstractmethod
    def explain(self, offset: int) -> Explanation | None: ...

    @abstractmethod
    def suggestions(self, offset: int) -> list[Suggestion]: ...

    @abstractmethod
    def signatures(self, offset: int) -> list[Signature]: ...

    @abstractmethod
    def layout(self) -> Layout | None: ...

    @abstractmethod
    def refuse_name(self, text: str) -> str | None: ...

    def enclosing(self, offset: int) -> list[Span]:
        return navigation.enclosing(self.model, offset)

    def definitions(self, offset: int) -> list[Place]:
        return navigation.definitions(self.model, offset)

    def outline(self) -> list[Symbol]:
        return outline.symbols(self.model)

    def hints(self, start: int, end: int) -> list[Hint]:
        return inlay_hints.hints(self.model, start, end)

    def routines(self, offset: int) -> list[Routine]:
        return call_hierarchy.routines(self.model, offset)

    def callers(self, routine: Routine) -> list[CallEdge]:
        return call_hierarchy.callers(self.model, routine)

    def callees(self, routine: Routine) -> list[CallEdge]:
        return call_hierarchy.callees(self.model, routine)

    def members(self, start: int, end: int) -> list[Name]:
        return members.members(self.model, start, end)

    def member_references(self, member: Name) -> list[Name]:
        return members.member_references(self.model, member)

    def is_member_name(self, text: str) -> bool:
        return self.refuse_name(text) is None

    def refuse_member_name(self, member: Name, text: str) -> str | None:
        if not self.is_member_name(text):
            return self.refuse_name(text)
        return rename.refuse_member_name(self.model, member, text)

    def refuse_rename(self, name: Name, neighbours: Mapping[str, SemanticModel]) -> str | None:
        """A rename asks about each of its places, so the guard is kept until some file changes."""
        state = [(model.program, model.text.value) for model in neighbours.values()]
        if self._guard is None or self._guard[0] != state:
            self._guard = state, rename.RenameGuard(self.model, neighbours)
        return self._guard[1].refuse(name)
