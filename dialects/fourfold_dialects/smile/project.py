"""The Smile files of one configuration, and the includes between them."""

from collections.abc import Callable, Iterable, Mapping

from fourfold_dialects.core.diagnostics import quoted
from fourfold_dialects.core.dialect import Host, Project
from fourfold_dialects.core.limits import MAX_NESTING
from fourfold_dialects.smile.document import SmileDocument
from fourfold_dialects.smile.syntax.grammar.state import Fault, Module
from fourfold_dialects.smile.syntax.scopes import predeclared

# An include takes about as much stack as this many levels of brackets.
_LEVELS_PER_INCLUDE = 2


def create(host: Host) -> "SmileProject":
    return SmileProject(host)


def _reachable(first: str, neighbours: Callable[[str], Iterable[str]]) -> set[str]:
    found: set[str] = set()
    pending = [first]
    while pending:
        fresh = set(neighbours(pending.pop())) - found
        found |= fresh
        pending += fresh
    return found


def _not_found(wanted: str) -> Fault:
    name = quoted(wanted, 80)
    if wanted.startswith("/") or ".." in wanted.replace("\\", "/").split("/"):
        outside = "Files outside the project's root and its `search-paths` are not read."
        return "missing-import", f"{name} was not found. {outside}", "warning"
    return "missing-import", f"There is no file {name} to include.", "error"


class SmileProject(Project):
    def __init__(self, host: Host) -> None:
        super().__init__(host)
        self.outside = predeclared(host.settings.get("globals", ()))
        self._documents: dict[str, SmileDocument] = {}
        self._includers: dict[str, set[str]] = {}
        self._dirty: set[str] = set()
        self._changed: set[str] = set()
        self._reading: set[str] = set()
        self._depth = 0

    @property
    def documents(self) -> Mapping[str, SmileDocument]:
        return self._documents

    def open(self, path: str, text: str, fragment: bool = False) -> SmileDocument:
        self.close(path)
        document = self._documents[path] = SmileDocument(self, path, text, fragment)
        self._dirty.add(path)
        return document

    def edit(self, path: str, start: int, end: int, inserted: str) -> None:
        self._documents[path].edit(start, end, inserted)
        self._dirty.add(path)

    def close(self, path: str) -> None:
        if document := self._documents.pop(path, None):
            self._dirty.discard(path)
            self._invalidate(self.all_includers(path))
            for target in document.targets:
                self._includers.get(target, set()).discard(path)

    def files_changed(self) -> None:
        self._invalidate(
            path
            for path, document in self._documents.items()
            if any(self.host.resolve(path, wanted) != found for wanted, found in document.resolved.items())
        )

    def settle(self) -> set[str]:
        while self._dirty:
            for path in sorted(self._dirty):
                self._refresh(path)
        changed, self._changed = self._changed & self._documents.keys(), set()
        return changed

    def includers(self, path: str) -> set[str]:
        return self._includers.get(path, set())

    def all_includers(self, path: str) -> set[str]:
        return _reachable(path, self.includers)

    def all_included(self, path: str) -> set[str]:
        documents = self._documents
        return _reachable(path, lambda other: documents[other].targets if other in documents else ())

    def _invalidate(self, paths: Iterable[str]) -> None:
        for path in set(paths) - self._reading:
            if path in self._documents:
                self._documents[path].is_stale = True
                self._dirty.add(path)

    def _refresh(self, path: str) -> None:
        if path not in self._dirty:
            return
        self._dirty.discard(path)
        document = self._documents[path]
        targets, exported = document.targets, document.exported
        self._reading.add(path)
        try:
            document.catch_up()
        finally:
            self._reading.discard(path)
        self._changed.add(path)
        for target in targets - document.targets:
            self._includers[target].discard(path)
        if targets != document.targets:
            self._invalidate(self.all_includers(path) - {path})  # a cycle may have come or gone
        elif exported and exported != document.exports():
            self._invalidate(self.includers(path) - self.all_included(path))
        # Their findings may point at this file's rules.
        others = (self._documents[other] for other in self.all_includers(path))
        self._changed.update(other.path for other in others if other.has_problems)

    def load(self, includer: SmileDocument, wanted: str, depth: int) -> Module:
        if wanted not in includer.resolved:
            includer.resolved[wanted] = self.host.resolve(includer.path, wanted)
        path = includer.resolved[wanted]
        if path is not None and path not in self._documents:
            if self._depth + depth >= MAX_NESTING:
                return self._too_deep(path)
            if (text := self.host.read(path)) is not None:
                self._documents[path] = SmileDocument(self, path, text, False)
                self._dirty.add(path)
        if path is None or path not in self._documents:
            return Module(None, fault=_not_found(wanted))
        self._includers.setdefault(path, set()).add(includer.path)
        if path in self._dirty and self._depth + depth >= MAX_NESTING:
            return self._too_deep(path)
        self._depth += depth + _LEVELS_PER_INCLUDE
        try:
            self._refresh(path)
        finally:
            self._depth -= depth + _LEVELS_PER_INCLUDE
        if path in self._reading or path == includer.path or includer.path in self.all_included(path):
            message = (
                f"{quoted(wanted, 80)} leads back to this file, and Smile cannot load a cycle of includes."
            )
            return Module(path, fault=("include-cycle", message, "error"))
        exports = self._documents[path].exports()
        message = f"Smile refuses to load {quoted(wanted, 80)}, because that file has errors."
        fault: Fault | None = ("broken-include", message, "error") if exports.has_errors else None
        return Module(path, exports.names, exports.rules, exports.complete, fault)

    @staticmethod
    def _too_deep(path: str) -> Module:
        most = MAX_NESTING // _LEVELS_PER_INCLUDE
        message = f"Includes are nested more than {most} files deep here, which is Fourfold's limit."
        return Module(path, fault=("limit-exceeded", message, "warning"))
