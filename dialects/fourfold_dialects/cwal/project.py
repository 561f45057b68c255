"""The s2 or whcl files of one project, grouped into programs by their imports."""

from collections.abc import Mapping

from fourfold_dialects.core.dialect import Host, Project, host_for
from fourfold_dialects.cwal.document import CwalDocument
from fourfold_dialects.cwal.semantics.external_names import ExternalNames
from fourfold_dialects.cwal.semantics.frames import FileInfo
from fourfold_dialects.cwal.semantics.program import Program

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
        self._resolved: dict[str, dict[tuple[str, ...], str | None]] = {}
        self._touched: set[str] = set()
        self._regroup: set[str] = set()

    @property
    def documents(self) -> Mapping[str, CwalDocument]:
        return self._documents

    def open(self, path: str, text: str, fragment: bool = False) -> CwalDocument:
        document = self._document_type(path, text, fragment, self._external_names(path))
        self._documents[path] = document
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
        self._resolved.pop(path, None)
        for importer in self._importers.get(path, ()):
            self._resolved.pop(importer, None)
            self._touched.add(importer)
            self._regroup.add(importer)

    def files_changed(self) -> None:
        self._touched.update(self._resolved)
        self._resolved.clear()

    def settle(self) -> set[str]:
        changed: set[str] = set()
        while self._touched:
            path = self._touched.pop()
            if path in self._documents:
                changed.add(path)
                self._follow_imports(self._documents[path])
        if not self._borrowed.isdisjoint(self._regroup):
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
            files = program.index.files.values()
            changed.update(file.path for file in files if file.depends_on_callers)
            program.settle()
            changed.update(file.path for file in files if file.depends_on_callers)
        return changed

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
        self._touched -= unneeded

    def _follow_imports(self, document: CwalDocument) -> None:
        path, targets = document.path, set()
        known = self._resolved.pop(path, {})
        for site in document.model.file.imports:
            wanted = tuple(site.paths)
            if wanted not in known:
                known[wanted] = None if document.fragment else self._find(path, wanted)
            target = self._resolved.setdefault(path, {})[wanted] = known[wanted]
            if site.loads and site.target != target:
                self._regroup.add(path)
            site.targets, site.loads = ((target, None),) if target else (), True
            site.is_complete = bool(target)
            if target:
                targets.add(target)
        self._set_imports(path, frozenset(targets))

    def _find(self, importer: str, candidates: tuple[str, ...]) -> str | None:
        for wanted in candidates:
            path = self.host.resolve(importer, wanted)
            if path in self._documents:
                return path
            if path is not None and (text := self.host.read(path)) is not None:
                self.open(path, text)
                self._borrowed.add(path)
                return path
        return None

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
