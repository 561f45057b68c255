"""The scripts that share one vocabulary. They cannot import each other."""

from collections.abc import Mapping, Sequence

from fourfold_dialects.core.diagnostics import Diagnostic
from fourfold_dialects.core.dialect import Host, Project
from fourfold_dialects.skripty.checks.vocabulary import check_vocabulary
from fourfold_dialects.skripty.document import SkriptyDocument
from fourfold_dialects.skripty.semantics.load_vocabulary import load_vocabulary


class SkriptyProject(Project):
    def __init__(self, host: Host) -> None:
        super().__init__(host)
        self.vocabulary, self._host_diagnostics = load_vocabulary(host)
        check_vocabulary(self.vocabulary, self._host_diagnostics)
        self._external_names = frozenset(name.strip("{}") for name in host.settings.get("globals", ()))
        self._documents: dict[str, SkriptyDocument] = {}
        self._changed: set[str] = set()

    @property
    def documents(self) -> Mapping[str, SkriptyDocument]:
        return self._documents

    def open(self, path: str, text: str, fragment: bool = False) -> SkriptyDocument:
        self._documents[path] = SkriptyDocument(path, text, fragment, self.vocabulary, self._external_names)
        self._changed.add(path)
        return self._documents[path]

    def edit(self, path: str, start: int, end: int, inserted: str) -> None:
        self._documents[path].edit(start, end, inserted)
        self._changed.add(path)

    def close(self, path: str) -> None:
        self._documents.pop(path, None)
        self._changed.discard(path)

    def settle(self) -> set[str]:
        changed, self._changed = self._changed, set()
        return changed

    def host_diagnostics(self) -> Mapping[str, Sequence[Diagnostic]]:
        return self._host_diagnostics.by_path


def create(host: Host) -> Project:
    return SkriptyProject(host)
