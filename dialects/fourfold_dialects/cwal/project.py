"""The s2 or whcl files of one project, grouped into programs by their imports."""

from collections.abc import Mapping

from fourfold_dialects.core.dialect import Host, Project, host_for
from fourfold_dialects.cwal.document import CwalDocument
from fourfold_dialects.cwal.semantics.external_names import ExternalNames
from fourfold_dialects.cwal.semantics.frames import FileInfo
from fourfold_dialects.cwal.semantics.imports.loaders import Request
from fourfold_dialects.cwal.semantics.imports.resolver import RequestResolver
from fourfold_dialects.cwal.semantics.model import SemanticModel
from fourfold_dialects.cwal.semantics.program import Program
from fourfold_dialects.cwal.syntax.ir import Import

_MAX_SMALL_CHANGE = 4000  # characters


class CwalProject(Project):
    def __init__(self, host: Host, document_type: type[CwalDocument]) -> None:
        super().__init__(host)
        self._document_type = document_type
        self._external: dict[int, ExternalNames] = {}  # by the `id` of the host with the settings
        self._documents: dict[str, CwalDocument] = {}
        self._borrowed: set[str] = set()  # opened only because another file imports them
        self._imports: dict[str, frozenset[str]] = {}
        self._importers: dict[str, set[str]] = {}
        self._resolver = RequestResolver(self._model_of, self._find)
        self._linked: dict[
            str, set[Import]
        ] = {}  # the imports of each file that have been given their targets
        self._touched: set[str] = set()
        self._regroup: set[str] = set()

    @property
    def documents(self) -> Mapping[str, CwalDocument]:
        return self._documents

    def open(self, path: str, text: str, fragment: bool = False) -> CwalDocument:
        document = self._document_type(path, text, fragment, self._external_names(path))
        self._documents[path], document.neighbours = document, self._documents
        self._bind_program([path], {path})
        self._borrowed.discard(path)
        self._touched.add(path)
        if self._imports.get(path) or self._importers.get(path):
            self._regroup.add(path)
        return document

    def edit(self, path: str, start: int, end: int, inserted: str) -> None:
        document = self._documents[path]
        change = document.model.syntax.reparse(start, end, inserted)
        files = document.model.program.index.files
        # Taking statements out costs as much as putting them in, so past a third it pays to start anew.
        if change.size > max(_MAX_SMALL_CHANGE, sum(len(file.text.value) for file in files.values()) // 3):
            change.apply()
            self._bind_program([path], {path})
            if len(files) > 1:
                self._regroup.update(files)
        else:
            document.model.program.binder.apply(change)
        self._borrowed.discard(path)
        self._touched.add(path)

    def close(self, path: str) -> None:
        if self._documents.pop(path, None) is None:
            return
        self._set_imports(path, frozenset())
        del self._imports[path]
        self._borrowed.discard(path)
        self._linked.pop(path, None)
        self._resolver.forget_lookups()
        self._touched.add(path)
        for importer in self._importers.get(path, ()):
            self._touched.add(importer)
            self._regroup.add(importer)

    def files_changed(self) -> None:
        self._touched.update(self._resolver.importing_files())
        self._resolver.forget_lookups()

    def settle(self) -> set[str]:
        changed: set[str] = set()
        while self._touched:
            touched, self._touched = self._touched, set()
            changed |= touched
            for path in self._resolver.update(touched) & self._documents.keys():
                if self._link(self._documents[path].model):
                    changed.add(path)
            if not (self._touched or self._borrowed.isdisjoint(self._regroup)):
                self._drop_unneeded()
        while self._regroup:
            path = self._regroup.pop()
            if path in self._documents:
                group = self._tied_to(path)
                self._regroup -= group
                self._bind_program(sorted(group), self._entries(group))
                changed |= group
        changed &= self._documents.keys()
        for program in {self._documents[path].model.program for path in changed}:
            if self._is_unasked(program):
                continue
            changed.update(program.files_to_recheck())
            program.settle()
            changed.update(program.files_to_recheck())
        return changed

    def _is_unasked(self, program: Program) -> bool:
        """Whether it holds only files that nothing will be asked about, and what those import."""
        return bool(self.unasked) and program.index.files.keys() - self._borrowed <= self.unasked

    def _external_names(self, path: str) -> ExternalNames:
        host = host_for(self.host, path)
        if id(host) not in self._external:
            self._external[id(host)] = ExternalNames(host, self._document_type.model_type.builtin_names())
        return self._external[id(host)]

    def _drop_unneeded(self) -> None:
        """Close the borrowed files to which no file of the workspace's own leads any more."""
        unneeded = set(self._borrowed)
        pending = [path for path in unneeded if not self._importers.get(path, set()) <= self._borrowed]
        while pending:
            path = pending.pop()
            if path in unneeded:
                unneeded.remove(path)
                pending += self._imports[path]
        for path in unneeded:
            self.close(path)

    def _link(self, model: SemanticModel) -> bool:
        """Give a file's imports their targets. Tell whether the file now asks for other files than before."""
        path, by_site = model.path, dict[Import, list[Request]]()
        asked = [request for request in self._resolver.requests_of(path) if request.site.form != "folder"]
        for request in asked:
            by_site.setdefault(request.site, []).append(request)
        linked = self._linked.get(path, ())
        for site in model.file.imports:
            own = by_site.get(site, ())
            targets = tuple(
                dict.fromkeys((request.target, request.call) for request in own if request.target)
            )
            state = targets, bool(own), bool(own) and all(request.target for request in own)
            if site in linked and state != (site.targets, site.loads, site.is_complete):
                self._regroup.add(path)
            site.targets, site.loads, site.is_complete = state
        self._linked[path] = set(model.file.imports)
        self._set_imports(
            path, frozenset(target for site in model.file.imports for target, _ in site.targets)
        )
        before = model.requests
        model.requests = [request for request in asked if request.origin.scope.frame.file.path == path]
        return before != model.requests

    def _model_of(self, path: str) -> SemanticModel | None:
        return self._documents[path].model if path in self._documents else None

    def _find(self, importer: str, wanted: str) -> str | None:
        """The file that a name means. One that is not open yet is borrowed."""
        path = self.host.resolve(importer, wanted)
        if path is None or path in self._documents:
            return path
        if (text := self.host.read(path)) is None:
            return None
        self.open(path, text)
        self._borrowed.add(path)
        return path

    def _set_imports(self, path: str, targets: frozenset[str]) -> None:
        before = self._imports.get(path, frozenset())
        self._imports[path] = targets
        if targets == before:
            return
        self._regroup |= {path} | (targets ^ before)
        for target in targets - before:
            self._importers.setdefault(target, set()).add(path)
        for target in before - targets:
            self._importers[target].discard(path)
            if not self._importers[target]:
                del self._importers[target]

    def _tied_to(self, path: str) -> set[str]:
        group, pending = {path}, [path]
        while pending:
            member = pending.pop()
            fresh = {*self._imports[member], *self._importers.get(member, ())} - group
            group |= fresh
            pending += fresh
        return group

    def _entries(self, group: set[str]) -> set[str]:
        """The files that run by themselves: those that no other imports."""
        return {path for path in group if self._importers.get(path, set()) <= {path}}

    def _bind_program(self, paths: list[str], entries: set[str]) -> None:
        documents = [self._documents[path] for path in paths]
        for document in documents:
            self._imports.setdefault(document.path, frozenset())
            document.model.file = FileInfo(document.path, document.text, document.model.syntax.root)
            document.model.file.is_entry = document.path in entries
            document.model.file.external_names = document.model.external.names
        known, *others = {document.model.external.names for document in documents}
        program = Program(
            [document.model.file for document in documents],
            known.union(*others) if others else known,
            self._document_type.model_type.builtins,
        )
        for document in documents:
            document.model.program = program
