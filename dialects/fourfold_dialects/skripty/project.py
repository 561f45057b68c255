"""The scripts under one fourfold.toml. They cannot import each other, but may share a host program."""

from collections.abc import Mapping, Sequence

from fourfold_dialects.core.diagnostics import Diagnostic
from fourfold_dialects.core.dialect import Host, Project
from fourfold_dialects.core.host_program import HostProgram, ProgramHost
from fourfold_dialects.core.named_tuple import NamedTuple
from fourfold_dialects.skripty.checks.vocabulary import check_vocabulary
from fourfold_dialects.skripty.document import SkriptyDocument
from fourfold_dialects.skripty.semantics.host.api import SKRIPTY
from fourfold_dialects.skripty.semantics.host.diagnostics import HostDiagnostics
from fourfold_dialects.skripty.semantics.load_vocabulary import load_vocabulary
from fourfold_dialects.skripty.semantics.model import SemanticModel
from fourfold_dialects.skripty.syntax.vocabulary.scopes import Scopes


class _Loaded(NamedTuple):
    program: HostProgram  # kept so that its `id` stays its own
    scopes: Scopes
    diagnostics: HostDiagnostics


class SkriptyProject(Project):
    def __init__(self, host: Host) -> None:
        super().__init__(host)
        self._external_names = frozenset(name.strip("{}") for name in host.settings.get("globals", ()))
        self._documents: dict[str, SkriptyDocument] = {}
        self._models: dict[str, SemanticModel] = {}
        self._changed: set[str] = set()
        self._annotated = None if isinstance(host, ProgramHost) else HostProgram(host.host_classes())
        self._by_program: dict[int, _Loaded] = {}
        self._by_script: dict[str, _Loaded] = {}
        self._host_diagnostics: dict[str, list[Diagnostic]] | None = None

    @property
    def documents(self) -> Mapping[str, SkriptyDocument]:
        return self._documents

    def _load(self, script: str) -> _Loaded:
        if isinstance(self.host, ProgramHost):
            program = self.host.host_program(script, SKRIPTY)
        else:
            program = self._annotated or HostProgram()
        if id(program) not in self._by_program:
            scopes, diagnostics = load_vocabulary(self.host, program)
            check_vocabulary(scopes, diagnostics)
            self._by_program[id(program)] = _Loaded(program, scopes, diagnostics)
        return self._by_program[id(program)]

    def open(self, path: str, text: str, fragment: bool = False) -> SkriptyDocument:
        loaded = self._by_script[path] = self._load(path)
        document = SkriptyDocument(path, text, fragment, loaded.scopes, self._external_names, self._models)
        self._documents[path], self._models[path] = document, document.model
        self._changed.add(path)
        self._host_diagnostics = None
        return document

    def edit(self, path: str, start: int, end: int, inserted: str) -> None:
        self._documents[path].edit(start, end, inserted)
        self._changed.add(path)

    def close(self, path: str) -> None:
        for table in (self._documents, self._models, self._by_script):
            table.pop(path, None)
        self._changed.discard(path)
        self._host_diagnostics = None

    def settle(self) -> set[str]:
        changed, self._changed = self._changed, set()
        return changed

    def host_diagnostics(self) -> Mapping[str, Sequence[Diagnostic]]:
        """Those of the programs that load the open scripts, or with none open, of the project as a whole."""
        if self._host_diagnostics is None:
            merged: dict[str, dict[Diagnostic, None]] = {}
            for loaded in {id(one): one for one in self._by_script.values()}.values() or [self._load("")]:
                for path, found in loaded.diagnostics.by_path.items():
                    merged.setdefault(path, {}).update(found)
            self._host_diagnostics = {path: list(found) for path, found in merged.items()}
        return self._host_diagnostics


def create(host: Host) -> Project:
    return SkriptyProject(host)
