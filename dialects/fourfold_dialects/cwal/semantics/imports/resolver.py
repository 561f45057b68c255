"""Finds the files that imports ask for, and keeps that up to date as files change."""

import posixpath
from collections.abc import Callable, Iterable, Sequence
from typing import TYPE_CHECKING

from fourfold_dialects.core.named_tuple import NamedTuple
from fourfold_dialects.cwal.semantics.imports.loaders import (
    ConstantText,
    Request,
    is_in_shared_proc,
    requests,
)

if TYPE_CHECKING:
    from fourfold_dialects.cwal.semantics.model import SemanticModel

_MAX_CACHED_LOOKUPS = 10_000


class _Reach(NamedTuple):
    """What one file's search folders and loader procs add to the imports of the files that it is tied to."""

    files: frozenset[str]
    requests: list[Request]


class RequestResolver:
    """A file's imports are first resolved from its own text alone. Then each file that sets search folders,
    or has a loader proc that others can call, applies them to its importers and to all that these load.

    That second step always starts afresh, so that a file cannot keep itself loaded after an edit.
    """

    def __init__(
        self, model_of: Callable[[str], "SemanticModel | None"], find: Callable[[str, str], str | None]
    ) -> None:
        self._model_of = model_of
        self._find = find
        self._found: dict[tuple[str, str], str | None] = {}
        self._own: dict[str, list[Request]] = {}
        self._importers: dict[str, set[str]] = {}  # by their own text alone
        self._reach: dict[str, _Reach] = {}

    def forget_lookups(self) -> None:
        self._found.clear()

    def importing_files(self) -> list[str]:
        return [path for path, own in self._own.items() if own]

    def update(self, touched: set[str]) -> set[str]:
        """Read the imports of files that were opened, edited or closed. Tell whose imports may differ."""
        affected = set(touched)
        for path in touched:
            affected |= self._read_own(path)
        changed = set(touched)
        for path in [path for path, reach in self._reach.items() if not reach.files.isdisjoint(affected)]:
            changed |= self._reach.pop(path).files
            if (model := self._model_of(path)) and _serves_others(model):
                self._reach[path] = self._extend(model)
                changed |= self._reach[path].files
        return changed

    def requests_of(self, path: str) -> list[Request]:
        """What the imports in a file ask for, and what its calls of other files' loader procs name."""
        found = {request[:3]: request for request in self._own.get(path, ())}
        for provider in sorted(each for each, reach in self._reach.items() if path in reach.files):
            for request in self._reach[provider].requests:
                if path in (request.site.scope.frame.file.path, request.origin.scope.frame.file.path):
                    known = found.get(request[:3])
                    found[request[:3]] = known if known and known.target else request
        called = {request.site for request in found.values() if request.call}
        return [request for request in found.values() if request.call or request.site not in called]

    def _read_own(self, path: str) -> set[str]:
        """Tell which files it began or ceased to import."""
        before = _targets(self._own.pop(path, ()))
        if model := self._model_of(path):
            asked = self._requests(model, [model])
            self._own[path] = self._resolved(model, asked, _folders(asked))
            if _serves_others(model):
                self._reach.setdefault(path, _Reach(frozenset({path}), []))
        after = _targets(self._own.get(path, ()))
        for target in after - before:
            self._importers.setdefault(target, set()).add(path)
        for target in before - after:
            self._importers[target].discard(path)
            if not self._importers[target]:
                del self._importers[target]
        return before ^ after

    def _extend(self, provider: "SemanticModel") -> _Reach:
        folders = _folders(self._own[provider.path])
        files: set[str] = set()
        added: list[Request] = []
        fresh = {provider.path, *self._importers.get(provider.path, ())}
        while fresh:
            files |= fresh
            models = [model for path in sorted(files) if (model := self._model_of(path))]
            own = [request for path in sorted(files) for request in self._own.get(path, ())]
            unresolved = [request for request in own if request.target is None] if folders else []
            added = self._resolved(provider, [*self._requests(provider, models), *unresolved], folders)
            fresh = _targets([*own, *added]) - files
        return _Reach(frozenset(files), added)

    def _requests(self, model: "SemanticModel", callers: Sequence["SemanticModel"]) -> list[Request]:
        files = [(each.file, each.program.index) for each in callers]
        sites = sorted(model.file.imports, key=lambda site: site.unit.span(site.start, site.end))
        return [request for site in sites for request in requests(site, files)]

    def _resolved(
        self, model: "SemanticModel", asked: Iterable[Request], folders: Sequence[ConstantText]
    ) -> list[Request]:
        return [request._replace(target=self._target(model, request, folders)) for request in asked]

    def _target(
        self, model: "SemanticModel", request: Request, folders: Sequence[ConstantText]
    ) -> str | None:
        name, site = request.name, request.site
        if name is None or site.form == "folder" or model.fragment or lacks_separator(model, name):
            return None
        places = [name]
        if name.anchor is None:
            places += [folder._replace(text=posixpath.join(folder.text, name.text)) for folder in folders]
        for place in places:
            text = place.text.lstrip("/") if place.anchor else place.text
            for pattern in site.patterns if text else ():
                importer = place.anchor or request.origin.scope.frame.file.path
                if target := self._lookup(importer, pattern.replace("{}", text)):
                    return target
        return None

    def _lookup(self, importer: str, wanted: str) -> str | None:
        if (importer, wanted) not in self._found:
            if len(self._found) >= _MAX_CACHED_LOOKUPS:
                self._found.clear()
            self._found[importer, wanted] = self._find(importer, wanted)
        return self._found[importer, wanted]


def lacks_separator(model: "SemanticModel", name: ConstantText) -> bool:
    """Whether a file's name is joined to a `__FILEDIR` that does not end with a slash."""
    return bool(name.anchor) and not model.folder_ends_with_slash and not name.text.startswith(("/", "\\"))


def _serves_others(model: "SemanticModel") -> bool:
    return any(site.form == "folder" or is_in_shared_proc(site) for site in model.file.imports)


def _folders(asked: Iterable[Request]) -> list[ConstantText]:
    return [request.name for request in asked if request.name and request.site.form == "folder"]


def _targets(asked: Iterable[Request]) -> set[str]:
    return {request.target for request in asked if request.target}
