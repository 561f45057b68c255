"""The files that are being looked at, the projects that analyse them, and what a change makes stale.

What only the server needs is imported where it is used, so that `check` starts quickly.
"""

import os
from collections.abc import Iterable, Iterator, Mapping

from fourfold.workspace import limits
from fourfold.workspace.checks.pipeline import apply_settings, script_findings
from fourfold.workspace.config.resolver import SHEBANG_LENGTH, Options, is_markdown
from fourfold.workspace.config.settings import Settings
from fourfold.workspace.files.copies import has_original, is_copy
from fourfold.workspace.files.encodings import Encoding
from fourfold.workspace.files.identity import Identities
from fourfold.workspace.internal_error import internal_error
from fourfold.workspace.project_session import BugHandler
from fourfold.workspace.source_file import SourceFile
from fourfold.workspace.store import Store
from fourfold_dialects.core.diagnostics import Diagnostic
from fourfold_dialects.core.dialect import Dialect, Project
from fourfold_dialects.core.document import Document
from fourfold_dialects.core.rules import MISSING_IMPORT
from fourfold_dialects.core.text import Text
from fourfold_dialects.registry import DIALECTS


class Workspace:
    """It takes an absolute path in any spelling, and gives back identities (see `files.identity`).

    Any other key, such as `untitled:1`, is a buffer with no file. Nothing is read or analysed until it is
    asked for. A script that has been asked for is kept.
    """

    def __init__(
        self,
        roots: Iterable[str] = (),
        options: Options | None = None,
        on_bug: BugHandler | None = None,
        identities: Identities | None = None,
    ) -> None:
        on_bug = on_bug or (lambda path, error: None)
        self._store = Store(roots, options or Options(), on_bug, identities or Identities())
        self.configuration = self._store.configuration
        self.limit_notice: str | None = None

    def identify(self, path: str) -> str:
        """The one path by which the workspace knows a file."""
        return self._store.identify(path)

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
        if (root := self.identify(root)) not in self.roots:
            self.roots.append(root)
            self._store.reconfigure()

    def remove_root(self, root: str) -> None:
        if (root := self.identify(root)) in self.roots:
            self.roots.remove(root)
            self._store.reconfigure()

    def discover(self, root: str) -> Iterator[str | None]:
        """The files of a folder to `load`, with None for a pause. A limit ends it and sets `limit_notice`."""
        from fourfold.workspace.config.indexing import files_to_index

        self.limit_notice = (yield from files_to_index(self.configuration, root)) or self.limit_notice

    def discover_importers(self) -> Iterator[None]:
        """Load, as context, the scripts outside the workspace folders that may import those inside."""
        from fourfold.workspace.config.indexing import importers_notice

        store = self._store
        store.surroundings.update(path for path, source in store.sources.items() if source.is_buffer)
        for path in store.surroundings.importers():
            if path:
                store.load(path, is_context=True)
            yield
        for top in store.surroundings.cut_short:
            self.limit_notice = self.limit_notice or importers_notice(top)

    def is_discoverable(self, path: str) -> bool:
        """Whether `discover` of some workspace folder would yield a file."""
        return self._store.is_discoverable(self.identify(path))

    def may_rewrite(self, path: str) -> bool:
        """Whether formatting and fixing on save may touch a file: it is neither excluded nor a copy."""
        from fourfold.workspace.config.exclusion import Exclusions

        return not (
            Exclusions(self.configuration).covers_file(path) if os.path.isabs(path) else is_copy(path)
        )

    # Buffers

    def open(self, path: str, text: str, language_id: str = "", encoding: Encoding | None = None) -> None:
        """Let a buffer of any kind stand in for its file. Its encoding is by default the saved file's."""
        path = self.identify(path)
        saved = self._store.sources.get(path) or self._store.read_source(path)
        source = SourceFile(path, text, encoding or saved.encoding)
        source.is_buffer, source.language_id = True, language_id
        same_text = saved.obstacle is None and saved.text.value == text
        if same_text and saved.session and not saved.is_context and saved.encoding == source.encoding:
            saved.is_buffer, saved.language_id = True, language_id
            self._store.stale.paths.add(path)
            return
        self._store.replace(path, source, came_or_went=not os.path.isfile(path))
        if not same_text:
            self._changed_input(path)
        if not self.configuration.root_of(path):
            self._store.update_surroundings()

    def edit(self, path: str, start: int, end: int, inserted: str) -> None:
        """Replace a span of an open buffer."""
        path = self.identify(path)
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
            self._changed_input(path)

    def close(self, path: str) -> None:
        """Go back to the saved file, or forget the path if it is not part of a workspace folder."""
        path = self.identify(path)
        buffer = self._store.sources.get(path)
        if buffer is None:
            return
        buffer.is_buffer = False
        saved = self._store.read_source(path)
        same_text = saved.obstacle is None and saved.text.value == buffer.text.value
        is_real = self.configuration.identify(path) == path
        if same_text and saved.encoding == buffer.encoding and is_real and self._store.is_discoverable(path):
            return
        kept = self._store.saved_source(path) if is_real else None
        self._store.replace(path, kept, came_or_went=not (is_real and os.path.isfile(path)))
        if not same_text:
            self._changed_input(path)
        self._store.update_surroundings()

    def is_open(self, path: str) -> bool:
        path = self.identify(path)
        return path in self._store.sources and self._store.sources[path].is_buffer

    def scratch(self, texts: Mapping[str, str]) -> "Workspace":
        """A workspace of its own with the same folders and buffers, and these texts as further buffers."""
        other = Workspace(
            self.roots, self.configuration.options, self._store.on_bug, self.configuration.identities
        )
        buffers = {
            path: source.text.value for path, source in self._store.sources.items() if source.is_buffer
        }
        for path, text in (buffers | {self.identify(path): text for path, text in texts.items()}).items():
            other.open(
                path, text, self._store.sources[path].language_id if path in self._store.sources else ""
            )
        return other

    # Questions

    def load(self, path: str, is_context: bool = False) -> None:
        """Keep a saved script, Markdown file or fourfold.toml from now on. It is analysed when needed.

        A script that is loaded as context only lends its names to the files that it imports.
        """
        self._store.load(self.identify(path), is_context)

    def paths(self) -> list[str]:
        """The open buffers and the files that are kept, without context and read-only copies."""
        return [
            path for path, source in self._store.sources.items() if not (source.is_context or is_copy(path))
        ]

    def analysed_paths(self) -> set[str]:
        """Every file that some project holds, also by import alone."""
        return self._store.analysed_paths()

    def program_paths(self) -> set[str]:
        """The host programs' files and the baselines that have been read."""
        baselines = {each.baseline_path for each in self.configuration.loaded.values() if each.baseline_path}
        sessions = self._store.sessions.values()
        return baselines.union(
            *(programs.paths() for each in sessions for _, programs in each.hosts.programs())
        )

    def settings(self, path: str) -> Settings:
        return self.configuration.of_file(self.identify(path))

    def dialect(self, path: str) -> Dialect | None:
        path = self.identify(path)
        source = self._store.sources.get(path)
        return source.dialect if source else self.configuration.dialect_of(path, is_named=True)

    def script(self, path: str) -> tuple[Dialect, Project, Document] | None:
        """A script's document with its settled project. None if it is no script, or cannot be analysed."""
        path = self.identify(path)
        source = self._store.source(path)
        if source and source.obstacle:
            return None
        holders = (session for session in self._store.sessions.values() if session.holds(path))
        session = source.session if source and source.session else next(holders, None)
        document = session.document(path) if session else None
        if session is None or session.project is None or document is None:
            return None
        return session.dialect, session.project, document

    def obstacle(self, path: str) -> str:
        """Why a file has no document."""
        source = self._store.sources.get(self.identify(path))
        return source.obstacle.message if source and source.obstacle else "It is not a script."

    def document(self, path: str) -> Document | None:
        script = self.script(path)
        return script[2] if script else None

    def documents(self) -> list[Document]:
        """The document of every script that is open or kept, also as context. Copies are left out."""
        scripts = [
            path for path, source in self._store.sources.items() if source.session and not is_copy(path)
        ]
        return [document for path in scripts if (document := self.document(path))]

    def text(self, path: str) -> Text | None:
        """The text of any file that a finding or fact can name. This analyses nothing."""
        path = self.identify(path)
        if path in self._store.sources:
            return self._store.sources[path].text
        for session in self._store.sessions.values():
            if session.project and path in session.project.documents:
                return session.project.documents[path].text
        source = self._store.read_source(path)
        return None if source.obstacle else source.text

    def findings(self, path: str) -> list[Diagnostic]:
        """What `check` reports on a file, in order. It has none if it is no script or has been deleted.

        A read-only copy is cut off from the project, so it would get false alarms. It has no findings while
        the file itself is there to show them, and none about its imports otherwise.
        """
        path = self.identify(path)
        if is_copy(path) and has_original(path):
            return []
        source, settings = self._store.source(path), self.settings(path)
        try:
            findings = self._unfiltered(source, settings) if source else []
        except Exception as error:
            self._store.on_bug(path, error)
            findings = [internal_error(error)]
        if is_copy(path):
            findings = [finding for finding in findings if finding.code != MISSING_IMPORT.code]
        text = source.text if source else None
        if hosted := self._host_findings(path):
            from fourfold.workspace.checks.suppression import suppress_in_host

            text = text or self.text(path) or Text("")
            findings = findings + suppress_in_host(text, hosted)
        dialect = source.dialect if source else None
        shown = apply_settings(path, text or Text(""), dialect, findings, self.configuration)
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
        return self._store.stale.take(self._is_own, self.host_paths())

    # Changes on disk

    def changed_on_disk(self, path: str, *more: str) -> None:
        """Files or folders were created, changed or deleted."""
        from fourfold.workspace.changes import disk

        disk.changed_on_disk(self._store, (path, *more))

    def dependencies(self) -> tuple[set[str], set[str]]:
        """The files that have been read, and the further paths at which a change would matter."""
        from fourfold.workspace.changes import dependencies

        in_use = dependencies.files_in_use(self._store)
        return in_use, dependencies.possible_files(self._store, in_use)

    def outer_folders(self) -> list[str]:
        """The folders outside the workspace in which a new file could matter."""
        from fourfold.workspace.changes import dependencies

        return list(dependencies.outer_folders(self._store))

    def release(self) -> None:
        """Forget every script and buffer, but not the settings and host programs that were read."""
        self._store.release()

    # Internals

    def _changed_input(self, path: str) -> None:
        from fourfold.workspace.changes import disk

        disk.changed_input(self._store, path)

    def _is_own(self, path: str) -> bool:
        return path in self._store.sources and not self._store.sources[path].is_context

    def _unfiltered(self, source: SourceFile, settings: Settings) -> list[Diagnostic]:
        if source.path == settings.path:
            for dialect in DIALECTS.values():
                if settings.table(dialect):
                    self._store.session(source.path, dialect).settle()
            return []
        document = source.session.document(source.path) if source.session else None
        if source.obstacle:
            return [source.obstacle]
        if source.session and document:
            return script_findings(source, source.session, document)
        if is_markdown(source.path) or source.language_id == "markdown":
            from fourfold.workspace.checks.markdown import fence_findings

            return fence_findings(source, lambda dialect: self._store.session(source.path, dialect))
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
                for settings, by_path in session.host_findings.items():
                    findings += by_path.get(path, ()) if self._store.is_in_use(settings) else ()
        return findings
