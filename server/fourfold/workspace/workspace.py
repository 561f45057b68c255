"""The files that are being looked at, the projects that analyse them, and what a change makes stale."""

import os
from collections.abc import Iterable, Iterator, Mapping

from fourfold.workspace import limits
from fourfold.workspace.changes import disk
from fourfold.workspace.checks.pipeline import apply_settings, script_findings
from fourfold.workspace.config.indexing import files_to_index
from fourfold.workspace.config.resolver import SHEBANG_LENGTH, Options, is_markdown
from fourfold.workspace.config.settings import Settings
from fourfold.workspace.files.encodings import Encoding
from fourfold.workspace.internal_error import internal_error
from fourfold.workspace.project_session import BugHandler
from fourfold.workspace.source_file import SourceFile
from fourfold.workspace.store import Store
from fourfold_dialects.core.diagnostics import Diagnostic
from fourfold_dialects.core.dialect import Dialect, Project
from fourfold_dialects.core.document import Document
from fourfold_dialects.core.text import Text
from fourfold_dialects.registry import DIALECTS


class Workspace:
    """Paths are absolute and normalised. Any other key, such as `untitled:1`, is a buffer with no file.

    Nothing is read or analysed until it is asked for. A script that has been asked for is kept.
    """

    def __init__(
        self, roots: Iterable[str] = (), options: Options | None = None, on_bug: BugHandler | None = None
    ) -> None:
        self._store = Store(roots, options or Options(), on_bug or (lambda path, error: None))
        self.configuration = self._store.configuration
        self.limit_notice: str | None = None

    @property
    def needs_discovery(self) -> bool:
        """Set when folders may hold scripts that `discover` has not yielded. The caller clears it."""
        return self._store.needs_discovery

    @needs_discovery.setter
    def needs_discovery(self, value: bool) -> None:
        self._store.needs_discovery = value

    # Folders

    @property
    def roots(self) -> list[str]:
        return self.configuration.roots

    def add_root(self, root: str) -> None:
        if root not in self.roots:
            self.roots.append(root)
            self._store.reconfigure()

    def remove_root(self, root: str) -> None:
        if root in self.roots:
            self.roots.remove(root)
            self._store.reconfigure()

    def discover(self, root: str) -> Iterator[str | None]:
        """The files of a folder to `load`, with None for a pause. A limit ends it and sets `limit_notice`."""
        self.limit_notice = (yield from files_to_index(self.configuration, root)) or self.limit_notice

    def is_discoverable(self, path: str) -> bool:
        """Whether `discover` of some workspace folder would yield a file."""
        return self._store.is_discoverable(path)

    # Buffers

    def open(self, path: str, text: str, language_id: str = "", encoding: Encoding | None = None) -> None:
        """Let a buffer of any kind stand in for its file. Its encoding is by default the saved file's."""
        saved = self._store.sources.get(path) or self._store.read_source(path)
        source = SourceFile(path, text, encoding or saved.encoding)
        source.is_buffer, source.language_id = True, language_id
        same_text = saved.obstacle is None and saved.text.value == text
        if same_text and saved.session and saved.encoding == source.encoding:
            saved.is_buffer, saved.language_id = True, language_id
            self._store.stale.paths.add(path)
            return
        self._store.replace(path, source, came_or_went=not os.path.isfile(path))
        if not same_text:
            disk.changed_input(self._store, path)

    def edit(self, path: str, start: int, end: int, inserted: str) -> None:
        """Replace a span of an open buffer."""
        source = self._store.sources[path]
        text, before = source.text, source.text.value
        if source.obstacle or len(before) + len(inserted) - (end - start) > limits.MAX_FILE_BYTES:
            self.open(path, before[:start] + inserted + before[end:], source.language_id)
            return
        for session in self._store.sessions.values():
            session.edit(path, start, end, inserted)
        if not (source.session and source.session.shares_text(source)):
            if text.value is before:
                text.replace(start, end, inserted)
            else:
                source.text = Text(before[:start] + inserted + before[end:])
        source.edited(start, end)
        self._store.stale.paths.add(path)
        if start < SHEBANG_LENGTH and self._store.dialect_of(source) is not source.dialect:
            self._store.replace(path, source, came_or_went=False)
        if source.dialect is None:
            disk.changed_input(self._store, path)

    def close(self, path: str) -> None:
        """Go back to the saved file, or forget the path if it is not part of a workspace folder."""
        buffer = self._store.sources.get(path)
        if buffer is None:
            return
        saved = self._store.read_source(path)
        same_text = saved.obstacle is None and saved.text.value == buffer.text.value
        is_kept = self.is_discoverable(path)
        if is_kept and same_text and saved.encoding == buffer.encoding:
            buffer.is_buffer = False
            return
        self._store.replace(path, saved if is_kept else None, came_or_went=not os.path.isfile(path))
        if not same_text:
            disk.changed_input(self._store, path)

    def is_open(self, path: str) -> bool:
        return path in self._store.sources and self._store.sources[path].is_buffer

    def scratch(self, texts: Mapping[str, str]) -> "Workspace":
        """A workspace of its own with the same folders and buffers, and these texts as further buffers."""
        other = Workspace(self.roots, self.configuration.options, self._store.on_bug)
        buffers = {
            path: source.text.value for path, source in self._store.sources.items() if source.is_buffer
        }
        for path, text in {**buffers, **texts}.items():
            other.open(
                path, text, self._store.sources[path].language_id if path in self._store.sources else ""
            )
        return other

    # Questions

    def load(self, path: str) -> None:
        """Keep a saved script, Markdown file or fourfold.toml from now on. It is analysed when needed."""
        self._store.load(path)

    def paths(self) -> list[str]:
        """The open buffers and the files that are kept."""
        return list(self._store.sources)

    def analysed_paths(self) -> set[str]:
        """Every file that some project holds, also by import alone."""
        return self._store.analysed_paths()

    def program_paths(self) -> set[str]:
        """The host programs' files and the baselines that have been read."""
        baselines = {each.baseline_path for each in self.configuration.loaded.values() if each.baseline_path}
        return baselines.union(*(session.host.programs.paths() for session in self._store.sessions.values()))

    def settings(self, path: str) -> Settings:
        return self.configuration.of_file(path)

    def dialect(self, path: str) -> Dialect | None:
        return (
            self._store.sources[path].dialect
            if path in self._store.sources
            else self.configuration.dialect_of(path)
        )

    def script(self, path: str) -> tuple[Dialect, Project, Document] | None:
        """A script's document with its settled project. None if it is no script, or cannot be analysed."""
        source = self._store.source(path)
        if source and source.obstacle:
            return None
        holders = (session for session in self._store.sessions.values() if session.holds(path))
        session = source.session if source and source.session else next(holders, None)
        document = session.document(path) if session else None
        if session is None or session.project is None or document is None:
            return None
        return session.host.dialect, session.project, document

    def obstacle(self, path: str) -> str:
        """Why a file has no document."""
        source = self._store.sources.get(path)
        return source.obstacle.message if source and source.obstacle else "It is not a script."

    def document(self, path: str) -> Document | None:
        script = self.script(path)
        return script[2] if script else None

    def documents(self) -> list[Document]:
        """The document of every script that is open or kept."""
        scripts = [path for path, source in self._store.sources.items() if source.session]
        return [document for path in scripts if (document := self.document(path))]

    def text(self, path: str) -> Text | None:
        """The text of any file that a finding or fact can name. This analyses nothing."""
        if path in self._store.sources:
            return self._store.sources[path].text
        for session in self._store.sessions.values():
            if session.project and path in session.project.documents:
                return session.project.documents[path].text
        source = self._store.read_source(path)
        return None if source.obstacle else source.text

    def findings(self, path: str) -> list[Diagnostic]:
        """What `check` reports on a file, in order. It has none if it is no script or has been deleted."""
        source, settings = self._store.source(path), self.settings(path)
        try:
            findings = self._unfiltered(source, settings) if source else []
        except Exception as error:
            self._store.on_bug(path, error)
            findings = [internal_error(error)]
        text = source.text if source else None
        if hosted := self._host_findings(path):
            from fourfold.workspace.checks.suppression import suppress_in_host

            text = text or self.text(path) or Text("")
            findings = findings + suppress_in_host(text, hosted)
        shown = apply_settings(
            path,
            text or Text(""),
            source.dialect if source else None,
            findings,
            settings,
            self.configuration.options,
        )
        if shown:
            self._store.stale.note_findings(path)
        return shown

    def host_paths(self) -> set[str]:
        """The host programs' files and the fourfold.toml files that have findings."""
        return self._store.host_paths()

    def take_stale(self) -> dict[str, bool]:
        """Settle, and give each file whose findings may have changed since the last call.

        Its value is False where the file is no longer looked at, so that its findings should go.
        """
        for session in list(self._store.sessions.values()):
            session.settle()
        return self._store.stale.take(self._store.sources, self.host_paths())

    # Changes on disk

    def changed_on_disk(self, path: str) -> None:
        """A file or folder was created, changed or deleted."""
        disk.changed_on_disk(self._store, path)

    def release(self) -> None:
        """Forget every script and buffer, but not the settings and host programs that were read."""
        self._store.sources.clear()
        self._store.stale.paths.clear()
        for session in self._store.sessions.values():
            session.members.clear()
            session.restart()

    # Internals

    def _unfiltered(self, source: SourceFile, settings: Settings) -> list[Diagnostic]:
        if source.path == settings.path:
            for dialect in DIALECTS.values():
                if settings.table(dialect):
                    self._store.session(settings, dialect).settle()
            return []
        document = source.session.document(source.path) if source.session else None
        if source.obstacle:
            return [source.obstacle]
        if source.session and document:
            return script_findings(source, source.session, document)
        if is_markdown(source.path) or source.language_id == "markdown":
            from fourfold.workspace.checks.markdown import fence_findings

            return fence_findings(source, lambda dialect: self._store.session(settings, dialect))
        return []

    def _host_findings(self, path: str) -> list[Diagnostic]:
        findings = [
            found
            for each in self.configuration.loaded.values()
            if each.path == path
            for found in each.diagnostics
        ]
        if path not in self._store.sources or self._store.sources[path].dialect is None:
            for session in self._store.sessions.values():
                session.settle()
                findings += session.host_findings.get(path, ())
        return findings
