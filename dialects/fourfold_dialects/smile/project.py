"""The Smile files of one project, and the includes between them."""

from collections.abc import Iterable, Mapping
from functools import cache, partial

from fourfold_dialects.core.diagnostics import quoted
from fourfold_dialects.core.dialect import Host, Project, host_for
from fourfold_dialects.core.limits import MAX_NESTING
from fourfold_dialects.core.rules import LIMIT_EXCEEDED, MISSING_IMPORT
from fourfold_dialects.smile.document import SmileDocument
from fourfold_dialects.smile.semantics.include_graph import IncludeGraph
from fourfold_dialects.smile.semantics.model import SemanticModel
from fourfold_dialects.smile.syntax.grammar.state import IncludeError, Module
from fourfold_dialects.smile.syntax.rules import BROKEN_INCLUDE, INCLUDE_CYCLE
from fourfold_dialects.smile.syntax.scopes import predeclared

# An include takes about as much stack as this many levels of brackets.
_LEVELS_PER_INCLUDE = 2


def create(host: Host) -> "SmileProject":
    return SmileProject(host)


def _not_found(wanted: str) -> IncludeError:
    name = quoted(wanted, 80)
    if wanted.startswith("/") or ".." in wanted.replace("\\", "/").split("/"):
        outside = "Files outside the project's root and its `search-paths` are not read."
        return IncludeError(MISSING_IMPORT, f"{name} was not found. {outside}", "warning")
    return IncludeError(MISSING_IMPORT, f"There is no file {name} to include.", "error")


class SmileProject(Project):
    def __init__(self, host: Host) -> None:
        super().__init__(host)
        self._files = IncludeGraph()
        self._outside = cache(predeclared)
        self._documents: dict[str, SmileDocument] = {}
        self._dirty: set[str] = set()
        self._changed: set[str] = set()
        self._reading: set[str] = set()
        self._depth = 0

    @property
    def documents(self) -> Mapping[str, SmileDocument]:
        return self._documents

    def open(self, path: str, text: str, fragment: bool = False) -> SmileDocument:
        self.close(path)
        return self._add(path, text, fragment)

    def _add(self, path: str, text: str, fragment: bool) -> SmileDocument:
        outside = self._outside(tuple(host_for(self.host, path).settings.get("globals", ())))
        document = self._documents[path] = SmileDocument(self._files, path, text, fragment, outside)
        self._files.add(document.model)
        self._dirty.add(path)
        return document

    def edit(self, path: str, start: int, end: int, inserted: str) -> None:
        self._files.models[path].edit(start, end, inserted)
        self._dirty.add(path)

    def close(self, path: str) -> None:
        if self._documents.pop(path, None):
            self._dirty.discard(path)
            self._invalidate(self._files.all_includers(path))
            self._files.remove(path)

    def files_changed(self) -> None:
        self._invalidate(
            path
            for path, model in self._files.models.items()
            if any(self.host.resolve(path, wanted) != found for wanted, found in model.resolved.items())
        )

    def settle(self) -> set[str]:
        while self._dirty:
            for path in sorted(self._dirty):
                self._refresh(path)
        changed, self._changed = self._changed & self._documents.keys(), set()
        return changed | self._files.analyse(changed)

    def _invalidate(self, paths: Iterable[str]) -> None:
        for path in set(paths) - self._reading:
            if path in self._documents:
                self._files.models[path].is_stale = True
                self._dirty.add(path)

    def _refresh(self, path: str) -> None:
        if path not in self._dirty:
            return
        self._dirty.discard(path)
        model = self._files.models[path]
        targets, exported = model.targets, model.exported
        self._reading.add(path)
        try:
            model.catch_up(partial(self._load, model))
        finally:
            self._reading.discard(path)
        self._changed.add(path)
        self._files.unlink(path, targets - model.targets)
        if targets != model.targets:
            self._invalidate(self._files.all_includers(path) - {path})  # a cycle may have come or gone
        elif exported and exported != model.exports():
            self._invalidate(self._files.includers(path) - self._files.all_included(path))
        # Their diagnostics may point at this file's rules.
        others = (self._files.models[other] for other in self._files.all_includers(path))
        self._changed.update(other.path for other in others if other.has_diagnostics)

    def _load(self, includer: SemanticModel, wanted: str, depth: int) -> Module:
        if wanted not in includer.resolved:
            includer.resolved[wanted] = self.host.resolve(includer.path, wanted)
        path = includer.resolved[wanted]
        if path is not None and path not in self._documents:
            if self._depth + depth >= MAX_NESTING:
                return self._too_deep(path)
            if (text := self.host.read(path)) is not None:
                self._add(path, text, False)
        if path is None or path not in self._documents:
            return Module(None, error=_not_found(wanted))
        self._files.link(includer.path, path)
        if path in self._dirty and self._depth + depth >= MAX_NESTING:
            return self._too_deep(path)
        self._depth += depth + _LEVELS_PER_INCLUDE
        try:
            self._refresh(path)
        finally:
            self._depth -= depth + _LEVELS_PER_INCLUDE
        if path in self._reading or path == includer.path or includer.path in self._files.all_included(path):
            message = (
                f"{quoted(wanted, 80)} leads back to this file, and Smile cannot load a cycle of includes."
            )
            return Module(path, error=IncludeError(INCLUDE_CYCLE, message, "error"))
        exports = self._files.models[path].exports()
        message = f"Smile refuses to load {quoted(wanted, 80)}, because that file has errors."
        error = IncludeError(BROKEN_INCLUDE, message, "error") if exports.has_errors else None
        return Module(path, exports.names, exports.rules, exports.complete, error)

    @staticmethod
    def _too_deep(path: str) -> Module:
        most = MAX_NESTING // _LEVELS_PER_INCLUDE
        message = f"Includes are nested more than {most} files deep here, which is Fourfold's limit."
        return Module(path, error=IncludeError(LIMIT_EXCEEDED, message, "warning"))
