"""The files that a workspace keeps, and the project that analyses each. All paths here are identities."""

import os
from collections import Counter
from collections.abc import Iterable

from fourfold.workspace import limits
from fourfold.workspace.config.discovery import Walk
from fourfold.workspace.config.resolver import Configuration, Options, is_markdown
from fourfold.workspace.config.settings import CONFIG_NAME, Settings
from fourfold.workspace.config.surroundings import Surroundings
from fourfold.workspace.files.copies import is_copy
from fourfold.workspace.files.identity import Identities
from fourfold.workspace.files.io import FileError, is_inside, read_text, too_large
from fourfold.workspace.internal_error import INTERNAL_ERROR
from fourfold.workspace.project_host import HostGroup
from fourfold.workspace.project_session import BugHandler, ProjectSession
from fourfold.workspace.source_file import SourceFile
from fourfold.workspace.staleness import StaleFiles
from fourfold_dialects.core.dialect import Dialect
from fourfold_dialects.registry import DIALECTS


class Store:
    """The state behind a `Workspace`."""

    def __init__(
        self, roots: Iterable[str], options: Options, on_bug: BugHandler, identities: Identities
    ) -> None:
        self.configuration = Configuration(roots, options, self.read, identities)
        self.surroundings = Surroundings(self.configuration)
        self.on_bug = on_bug
        self.sources: dict[str, SourceFile] = {}
        # By dialect and by what sets the files apart: their settings, the URI of a copy, or nothing.
        self.sessions: dict[tuple[str, Settings | str | None], ProjectSession] = {}
        self.stale = StaleFiles()
        self.needs_discovery = True
        self._settings_in_use: Counter[Settings | None] = Counter()  # by the files that are not context

    def identify(self, path: str) -> str:
        return path if path in self.sources else self.configuration.identify(path)

    def load(self, path: str, is_context: bool = False) -> None:
        """Keep a saved script, Markdown file or fourfold.toml from now on. It is analysed when needed."""
        if path in self.sources or not os.path.isabs(path):
            return
        is_config = os.path.basename(path) == CONFIG_NAME or path == self.configuration.options.config
        if is_config or is_markdown(path) or self.configuration.dialect_of(path, is_named=True):
            source = self.read_source(path)
            source.is_context = is_context
            self.keep(source)

    def is_discoverable(self, path: str) -> bool:
        """Whether the walk of some workspace folder would yield a file, under any of its names."""
        return os.path.lexists(path) and any(
            Walk(self.configuration, root).would_take(name)
            for name in self.configuration.identities.names(path)
            for root in self.configuration.roots
            if is_inside(name, root)
        )

    def saved_source(self, path: str) -> SourceFile | None:
        """The file as it is on disk, if it is to be kept while it is not open."""
        is_own = self.is_discoverable(path)
        if not is_own and not self.surroundings.would_take(path):
            return None
        source = self.read_source(path)
        source.is_context = not is_own
        return source

    def analysed_paths(self) -> set[str]:
        """Every file that some project holds, also by import alone."""
        return {path for each in self.sessions.values() if each.project for path in each.project.documents}

    def is_in_use(self, settings: Settings) -> bool:
        """Whether a file of the user's follows these settings. If not, their errors are another project's."""
        return self._settings_in_use[settings] > 0

    def host_paths(self) -> set[str]:
        """The host programs' files and the fourfold.toml files that have findings."""
        loaded = self.configuration.loaded.values()
        paths = {each.path for each in loaded if each.path and each.diagnostics and self.is_in_use(each)}
        for session in self.sessions.values():
            for settings, findings in session.host_findings.items():
                if self.is_in_use(settings):
                    paths.update(findings)
        return paths

    def read(self, path: str) -> str:
        """The text of a file by any of its names, from its buffer if it has one."""
        source = self.sources.get(self.identify(path)) or self.read_source(path)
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
            # A fourfold.toml above the workspace matters only as long as some script follows it.
            self.load(
                path, is_context=os.path.basename(path) == CONFIG_NAME and not self.is_discoverable(path)
            )
        return self.sources.get(path)

    def keep(self, source: SourceFile) -> None:
        path = source.path
        self.sources[path] = source
        self.stale.paths.add(path)
        if len(source.text.value) > limits.MAX_FILE_BYTES:
            source.obstacle = too_large().finding
        source.settings = self.configuration.of_file(path)
        if not source.is_context:
            self._settings_in_use[source.settings] += 1
        source.dialect = self.dialect_of(source)
        source.session = self.session(path, source.dialect) if source.dialect else None
        source.fence_findings = {}
        if source.session:
            source.session.add(source)

    def dialect_of(self, source: SourceFile) -> Dialect | None:
        by_name_or_text = self.configuration.dialect_of(source.path, source.text.value)
        return by_name_or_text or DIALECTS.get(source.language_id)

    def replace(self, path: str, source: SourceFile | None, came_or_went: bool) -> None:
        old = self.sources.pop(path, None)
        self.stale.paths.add(path)
        if old and not old.is_context:
            if self._settings_in_use[old.settings] == 1:
                self.stale.paths |= self.host_paths()
            self._settings_in_use[old.settings] -= 1
        for key, session in list(self.sessions.items()):
            was_member = path in session.members
            session.remove(path)
            if was_member and not session.members and source is None:
                self.stale.paths.update(*self.sessions.pop(key).host_findings.values())
            elif came_or_went and session.hosts.imports.has_looked_for(path):
                session.files_changed()
        if source is not None:
            self.keep(source)

    def session(self, path: str, dialect: Dialect) -> ProjectSession:
        """The project in which a file belongs, for this dialect."""
        settings = self.configuration.of_file(path)
        key = dialect.name, path if is_copy(path) else None if dialect.spans_settings else settings
        if key not in self.sessions:
            hosts = HostGroup(dialect, settings, self.configuration, self.sources, self.read)
            self.sessions[key] = ProjectSession(hosts, self.stale.paths, self.on_bug)
        self.sessions[key].add_settings(settings)
        return self.sessions[key]

    def reconfigure(self) -> None:
        """Read the settings anew, and start every project afresh."""
        self.stale.paths |= self.host_paths()
        self.configuration.forget()
        self.sessions.clear()
        self.needs_discovery = True
        self.update_surroundings()
        self.drop_undiscoverable(None)
        self.sessions.clear()
        self._settings_in_use.clear()
        for source in list(self.sources.values()):
            self.keep(source)

    def update_surroundings(self) -> None:
        buffers = [path for path, source in self.sources.items() if source.is_buffer]
        before = self.surroundings.tops
        self.surroundings.update(buffers)
        if not set(self.surroundings.tops) <= set(before):
            self.needs_discovery = True
        for top in set(before) - set(self.surroundings.tops):
            self.drop_undiscoverable(top)

    def drop_undiscoverable(self, folder: str | None) -> None:
        """Forget the closed files that a walk would no longer find, in a folder or anywhere."""
        for path, source in list(self.sources.items()):
            if source.is_buffer or not (folder is None or is_inside(path, folder)):
                continue
            if source.is_context == self.is_discoverable(path) or (
                source.is_context and not self.surroundings.would_take(path)
            ):
                self.replace(path, self.saved_source(path), came_or_went=False)

    def release(self) -> None:
        self.sources.clear()
        self.stale.paths.clear()
        self._settings_in_use.clear()
        for session in self.sessions.values():
            session.members.clear()
            session.restart()
