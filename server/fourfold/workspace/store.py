"""The files that a workspace keeps, and the project that analyses each."""

import os
from collections.abc import Iterable

from fourfold.workspace import limits
from fourfold.workspace.changes.staleness import StaleFiles
from fourfold.workspace.config.discovery import Walk
from fourfold.workspace.config.resolver import Configuration, Options, is_markdown
from fourfold.workspace.config.settings import CONFIG_NAME, Settings
from fourfold.workspace.files.io import FileError, is_inside, read_text, too_large
from fourfold.workspace.internal_error import INTERNAL_ERROR
from fourfold.workspace.project_host import ProjectHost
from fourfold.workspace.project_session import BugHandler, ProjectSession
from fourfold.workspace.source_file import SourceFile
from fourfold_dialects.core.dialect import Dialect
from fourfold_dialects.registry import DIALECTS


class Store:
    """The state behind a `Workspace`."""

    def __init__(self, roots: Iterable[str], options: Options, on_bug: BugHandler) -> None:
        self.configuration = Configuration(roots, options, self.read)
        self.on_bug = on_bug
        self.sources: dict[str, SourceFile] = {}
        self.sessions: dict[tuple[Settings, str], ProjectSession] = {}
        self.stale = StaleFiles()
        self.needs_discovery = True

    def load(self, path: str) -> None:
        """Keep a saved script, Markdown file or fourfold.toml from now on. It is analysed when needed."""
        if path not in self.sources and os.path.isabs(path):
            is_config = os.path.basename(path) == CONFIG_NAME or path == self.configuration.options.config
            if is_config or is_markdown(path) or self.configuration.dialect_of(path):
                self.keep(self.read_source(path))

    def is_discoverable(self, path: str) -> bool:
        """Whether `discover` of some workspace folder would yield a file."""
        walks = (Walk(self.configuration, root) for root in self.configuration.roots if is_inside(path, root))
        return os.path.lexists(path) and any(walk.would_take(path) for walk in walks)

    def analysed_paths(self) -> set[str]:
        """Every file that some project holds, also by import alone."""
        return {path for each in self.sessions.values() if each.project for path in each.project.documents}

    def host_paths(self) -> set[str]:
        """The host programs' files and the fourfold.toml files that have findings."""
        settings_files = {
            each.path for each in self.configuration.loaded.values() if each.path and each.diagnostics
        }
        return settings_files.union(*(session.host_findings for session in self.sessions.values()))

    def read(self, path: str) -> str:
        source = self.sources.get(path) or self.read_source(path)
        if source.obstacle and source.obstacle.code != INTERNAL_ERROR.code:
            raise FileError(source.obstacle.message)
        return source.text.value

    def read_source(self, path: str) -> SourceFile:
        try:
            if not os.path.isabs(path):
                raise FileError("The buffer has no file.")
            contents = read_text(path)
            return SourceFile(path, contents.readable, contents.encoding)
        except FileError as error:
            source = SourceFile(path, "")
            source.obstacle = error.finding
            return source

    def source(self, path: str) -> SourceFile | None:
        if path not in self.sources and os.path.lexists(path):
            self.load(path)
        return self.sources.get(path)

    def keep(self, source: SourceFile) -> None:
        path, text = source.path, source.text.value
        self.sources[path] = source
        self.stale.paths.add(path)
        if len(text) > limits.MAX_FILE_BYTES:
            source.obstacle = too_large().finding
        source.dialect = self.dialect_of(source)
        source.session = (
            self.session(self.configuration.of_file(path), source.dialect) if source.dialect else None
        )
        source.fence_findings = {}
        if source.session:
            source.session.add(source)

    def dialect_of(self, source: SourceFile) -> Dialect | None:
        return self.configuration.dialect_of(source.path, source.text.value) or DIALECTS.get(
            source.language_id
        )

    def replace(self, path: str, source: SourceFile | None, came_or_went: bool) -> None:
        self.sources.pop(path, None)
        self.stale.paths.add(path)
        for key, session in list(self.sessions.items()):
            was_member = path in session.members
            session.remove(path)
            if was_member and not session.members and source is None:
                self.stale.paths.update(self.sessions.pop(key).host_findings)
            elif came_or_went and session.host.has_looked_for(path):
                session.files_changed()
        if source is not None:
            self.keep(source)

    def session(self, settings: Settings, dialect: Dialect) -> ProjectSession:
        key = settings, dialect.name
        if key not in self.sessions:
            host = ProjectHost(dialect, settings, self.configuration, self.sources, self.read)
            self.sessions[key] = ProjectSession(host, self.stale.paths, self.on_bug)
        return self.sessions[key]

    def reconfigure(self) -> None:
        self.stale.paths |= self.host_paths()
        self.configuration.forget()
        self.sessions.clear()
        self.needs_discovery = True
        self.drop_undiscoverable(None)
        for source in list(self.sources.values()):
            self.keep(source)

    def drop_undiscoverable(self, folder: str | None) -> None:
        for path, source in list(self.sources.items()):
            if (
                not source.is_buffer
                and (folder is None or is_inside(path, folder))
                and not self.is_discoverable(path)
            ):
                self.replace(path, None, came_or_went=False)
