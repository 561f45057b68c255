"""The files of a project, which includes which, and the programs that they make up."""

from collections import Counter
from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING

from fourfold_dialects.smile.semantics.program import Program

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
        self._programs: dict[str, Program] = {}
        self._regrouped: set[str] = set()  # the files whose program may have gained or lost files
        self._failing: set[str] = set()

    def add(self, model: "SemanticModel") -> None:
        self.models[model.path] = model
        self._regrouped.add(model.path)

    def remove(self, path: str) -> None:
        model = self.models.pop(path)
        self.unlink(path, model.targets)
        self._regrouped |= self.includers(path)
        if (program := self._programs.pop(path, None)) and len(program.files) > 1:
            program.remove_file(model.flow)

    def link(self, includer: str, path: str) -> None:
        if includer not in self.includers(path):
            self._includers.setdefault(path, set()).add(includer)
            self._regrouped.add(includer)

    def unlink(self, includer: str, paths: Iterable[str]) -> None:
        for path in paths:
            self.includers(path).discard(includer)
            self._regrouped |= {includer, path}

    def includers(self, path: str) -> set[str]:
        return self._includers.get(path, set())

    def all_includers(self, path: str) -> set[str]:
        return _reachable(path, self.includers)

    def all_included(self, path: str) -> set[str]:
        return _reachable(path, lambda other: self.models[other].targets if other in self.models else ())

    def analyse(self, changed: set[str]) -> set[str]:
        """Work out the values again after some files changed, and tell whose diagnostics may differ."""
        affected = changed | self._regrouped
        while self._regrouped:
            if (path := self._regrouped.pop()) in self.models:
                affected |= self._regroup(path)
        reported = set()
        for program in {self._programs[path] for path in affected if path in self.models}:
            program.settle()
            failing = {file.path for file, failures in program.failures.items() if failures}
            reported |= failing | (self._failing & program.files.keys())
            self._failing = (self._failing - program.files.keys()) | failing
        return reported

    def _regroup(self, first: str) -> set[str]:
        """Give the files that includes tie to a file one program: that which has most of them already."""

        def neighbours(path: str) -> set[str]:
            return (self.includers(path) | self.models[path].targets) & self.models.keys()

        paths = _reachable(first, neighbours) | {first}
        self._regrouped -= paths
        counts = Counter(self._programs[path] for path in sorted(paths) if path in self._programs)
        program = counts.most_common(1)[0][0] if counts else Program()
        for path in program.files.keys() - paths:
            self._programs.pop(path).remove_file(self.models[path].flow)
            self._regrouped.add(path)
        for path in sorted(paths - program.files.keys()):
            model = self.models[path]
            if earlier := self._programs.get(path):
                earlier.remove_file(model.flow)
                self._regrouped |= earlier.files.keys() - paths
            model.program = self._programs[path] = program
            program.add_file(model.flow)
        return paths
