"""The files of a project, and which includes which."""

from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from fourfold_dialects.smile.semantics.model import SemanticModel


def _reachable(first: str, neighbours: Callable[[str], Iterable[str]]) -> set[str]:
    found: set[str] = set()
    pending = [first]
    while pending:
        fresh = set(neighbours(pending.pop())) - found
        found |= fresh
        pending += fresh
    return found


class IncludeGraph:
    def __init__(self) -> None:
        self.models: dict[str, SemanticModel] = {}
        self._includers: dict[str, set[str]] = {}

    def link(self, includer: str, path: str) -> None:
        self._includers.setdefault(path, set()).add(includer)

    def unlink(self, includer: str, paths: Iterable[str]) -> None:
        for path in paths:
            self.includers(path).discard(includer)

    def includers(self, path: str) -> set[str]:
        return self._includers.get(path, set())

    def all_includers(self, path: str) -> set[str]:
        return _reachable(path, self.includers)

    def all_included(self, path: str) -> set[str]:
        return _reachable(path, lambda other: self.models[other].targets if other in self.models else ())
