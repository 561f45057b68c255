"""The files that are being looked at, the projects that analyse them, and what a change makes stale."""

import os
from collections.abc import Iterable, Iterator, Mapping

from fourfold.workspace import limits
from fourfold.workspace.checks.pipeline import apply_settings, script_findings
from fourfold.workspace.config.discovery import GITIGNORE, Walk, is_in_skipped_folder
from fourfold.workspace.config.resolver import SHEBANG_LENGTH, Configuration, Options, is_markdown
from fourfold.workspace.config.settings import CONFIG_NAME, Settings
from fourfold.workspace.files.encodings import Encoding
from fourfold.workspace.files.io import FileError, is_inside, read_text, too_large
from fourfold.workspace.internal_error import internal_error
from fourfold.workspace.project_host import ProjectHost
from fourfold.workspace.project_session import Analysis, BugHandler
from fourfold.workspace.source_file import Source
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
        self.configuration = Configuration(roots, options or Options(), self._read)
        # Set when folders may hold scripts that `discover` has not yielded. The caller clears it.
        self.needs_discovery = True
        self.limit_notice: str | None = None
        self._on_bug: BugHandler = on_bug or (lambda path, error: None)
        self._sources: dict[str, Source] = {}
        self._analyses: dict[tuple[Settings, str], Analysis] = {}
        self._stale: set[str] = set()
        self._reported: set[str] = set()
        self._handed_out: set[str] = set()  # by `take_stale`, whose caller must hear when they go

    # Folders

    @property
    def roots(self) -> list[str]:
        return self.configuration.roots

    def add_root(self, root: str) -> None:
        if root not in self.roots:
            self.roots.append(root)
            self._reconfigure()

    def remove_root(self, root: str) -> None:
        if root in self.roots:
            self.roots.remove(root)
            self._reconfigure()

    def discover(self, root: str) -> Iterator[str | None]:
        """The files of a folder to `load`, with None for a pause. A limit ends it and sets `limit_notice`."""
        from fourfold.workspace.config.indexing import files_to_index

        self.limit_notice = (yield from files_to_index(self.configuration, root)) or self.limit_notice

    def is_discoverable(self, path: str) -> bool:
        """Whether `discover` of some workspace folder would yield a file."""
        walks = (Walk(self.configuration, root) for root in self.roots if is_inside(path, root))
        return os.path.lexists(path) and any(walk.would_take(path) for walk in walks)

    # Buffers

    def open(self, path: str, text: str, language_id: str = "", encoding: Encoding | None = None) -> None:
        """Let a buffer of any kind stand in for its file. Its encoding is by default the saved file's."""
        saved = self._sources.get(path) or self._read_source(path)
        source = Source(path, text, encoding or saved.encoding)
        source.is_buffer, source.language_id = True, language_id
        same_text = saved.obstacle is None and saved.text.value == text
        if same_text and saved.analysis and saved.encoding == source.encoding:
            saved.is_buffer, saved.language_id = True, language_id
            self._stale.add(path)
            return
        self._replace(path, source, came_or_went=not os.path.isfile(path))
        if not same_text:
            self._changed_input(path)

    def edit(self, path: str, start: int, end: int, inserted: str) -> None:
        """Replace a span of an open buffer."""
        source = self._sources[path]
        text, before = source.text, source.text.value
        if source.obstacle or len(before) + len(inserted) - (end - start) > limits.MAX_FILE_BYTES:
            self.open(path, before[:start] + inserted + before[end:], source.language_id)
            return
        for analysis in self._analyses.values():
            analysis.edit(path, start, end, inserted)
        if not (source.analysis and source.analysis.shares_text(source)):
            if text.value is before:
                text.replace(start, end, inserted)
            else:
                source.text = Text(before[:start] + inserted + before[end:])
        source.edited(start, end)
        self._stale.add(path)
        if start < SHEBANG_LENGTH and self._dialect_of(source) is not source.dialect:
            self._replace(path, source, came_or_went=False)
        if source.dialect is None:
            self._changed_input(path)

    def close(self, path: str) -> None:
        """Go back to the saved file, or forget the path if it is not part of a workspace folder."""
        buffer = self._sources.get(path)
        if buffer is None:
            return
        saved = self._read_source(path)
        same_text = saved.obstacle is None and saved.text.value == buffer.text.value
        is_kept = self.is_discoverable(path)
        if is_kept and same_text and saved.encoding == buffer.encoding:
            buffer.is_buffer = False
            return
        self._replace(path, saved if is_kept else None, came_or_went=not os.path.isfile(path))
        if not same_text:
            self._changed_input(path)

    def is_open(self, path: str) -> bool:
        return path in self._sources and self._sources[path].is_buffer

    def scratch(self, texts: Mapping[str, str]) -> "Workspace":
        """A workspace of its own with the same folders and buffers, and these texts as further buffers."""
        other = Workspace(self.roots, self.configuration.options, self._on_bug)
        buffers = {path: source.text.value for path, source in self._sources.items() if source.is_buffer}
        for path, text in {**buffers, **texts}.items():
            other.open(path, text, self._sources[path].language_id if path in self._sources else "")
        return other

    # Questions

    def load(self, path: str) -> None:
        """Keep a saved script, Markdown file or fourfold.toml from now on. It is analysed when needed."""
        if path not in self._sources and os.path.isabs(path):
            is_config = os.path.basename(path) == CONFIG_NAME or path == self.configuration.options.config
            if is_config or is_markdown(path) or self.configuration.dialect_of(path):
                self._keep(self._read_source(path))

    def paths(self) -> list[str]:
        """The open buffers and the files that are kept."""
        return list(self._sources)

    def analysed_paths(self) -> set[str]:
        """Every file that some project holds, also by import alone."""
        return {path for each in self._analyses.values() if each.project for path in each.project.documents}

    def program_paths(self) -> set[str]:
        """The host programs' files and the baselines that have been read."""
        baselines = {each.baseline_path for each in self.configuration.loaded.values() if each.baseline_path}
        return baselines.union(*(analysis.host.programs.paths() for analysis in self._analyses.values()))

    def settings(self, path: str) -> Settings:
        return self.configuration.of_file(path)

    def dialect(self, path: str) -> Dialect | None:
        return self._sources[path].dialect if path in self._sources else self.configuration.dialect_of(path)

    def script(self, path: str) -> tuple[Dialect, Project, Document] | None:
        """A script's document with its settled project. None if it is no script, or cannot be analysed."""
        source = self._source(path)
        if source and source.obstacle:
            return None
        holders = (analysis for analysis in self._analyses.values() if analysis.holds(path))
        analysis = source.analysis if source and source.analysis else next(holders, None)
        document = analysis.document(path) if analysis else None
        if analysis is None or analysis.project is None or document is None:
            return None
        return analysis.host.dialect, analysis.project, document

    def obstacle(self, path: str) -> str:
        """Why a file has no document."""
        source = self._sources.get(path)
        return source.obstacle.message if source and source.obstacle else "It is not a script."

    def document(self, path: str) -> Document | None:
        script = self.script(path)
        return script[2] if script else None

    def documents(self) -> list[Document]:
        """The document of every script that is open or kept."""
        scripts = [path for path, source in self._sources.items() if source.analysis]
        return [document for path in scripts if (document := self.document(path))]

    def text(self, path: str) -> Text | None:
        """The text of any file that a finding or fact can name. This analyses nothing."""
        if path in self._sources:
            return self._sources[path].text
        for analysis in self._analyses.values():
            if analysis.project and path in analysis.project.documents:
                return analysis.project.documents[path].text
        source = self._read_source(path)
        return None if source.obstacle else source.text

    def findings(self, path: str) -> list[Diagnostic]:
        """What `check` reports on a file, in order. It has none if it is no script or has been deleted."""
        source, settings = self._source(path), self.settings(path)
        try:
            findings = self._unfiltered(source, settings) if source else []
        except Exception as error:
            self._on_bug(path, error)
            findings = [internal_error(error)]
        text = source.text if source else None
        if hosted := self._host_findings(path):
            from fourfold.workspace.checks.suppression import suppress_in_host

            text = text or self.text(path) or Text("")
            findings = findings + suppress_in_host(text, hosted)
        shown = apply_settings(path, text or Text(""), findings, settings, self.configuration.options)
        if shown:
            self._reported.add(path)
        return shown

    def host_paths(self) -> set[str]:
        """The host programs' files and the fourfold.toml files that have findings."""
        faulty = {each.path for each in self.configuration.loaded.values() if each.path and each.faults}
        return faulty.union(*(analysis.host_findings for analysis in self._analyses.values()))

    def take_stale(self) -> dict[str, bool]:
        """Settle, and give each file whose findings may have changed since the last call.

        Its value is False where the file is no longer looked at, so that its findings should go.
        """
        for analysis in list(self._analyses.values()):
            analysis.settle()
        hosts = self.host_paths()
        self._stale |= hosts - self._reported
        self._reported |= hosts
        stale = {path: path in self._sources or path in hosts for path in sorted(self._stale)}
        self._stale.clear()
        stale = {
            path: is_kept
            for path, is_kept in stale.items()
            if is_kept or path in self._reported or path in self._handed_out
        }
        gone = {path for path, is_kept in stale.items() if not is_kept}
        self._reported -= gone
        self._handed_out.update(stale)
        self._handed_out -= gone
        return stale

    # Changes on disk

    def changed_on_disk(self, path: str) -> None:
        """A file or folder was created, changed or deleted."""
        is_known = path in self._sources or any(each.holds(path) for each in self._analyses.values())
        if not is_known and is_in_skipped_folder(path, self.configuration.root_of(path)):
            return
        below = []
        if not is_known and not os.path.isfile(path):
            below = sorted(
                other for other in {*self._sources, *self.analysed_paths()} if is_inside(other, path)
            )
        is_folder = os.path.isdir(path) or bool(below)
        for file in (path, *below):
            self._reread(file)
        for analysis in self._analyses.values() if is_folder else ():
            analysis.files_changed()
        if is_folder or os.path.basename(path) == GITIGNORE:
            self.needs_discovery = True
            self._drop_undiscoverable(path if is_folder else os.path.dirname(path))
        # What has gone and was not known may have been a folder with a host program in it.
        self._changed_input(path, is_folder or not (is_known or os.path.lexists(path)))

    def release(self) -> None:
        """Forget every script and buffer, but not the settings and host programs that were read."""
        self._sources.clear()
        self._stale.clear()
        for analysis in self._analyses.values():
            analysis.members.clear()
            analysis.restart()

    # Internals

    def _read(self, path: str) -> str:
        source = self._sources.get(path) or self._read_source(path)
        if source.obstacle and source.obstacle.code != "internal-error":
            raise FileError(source.obstacle.message)
        return source.text.value

    def _read_source(self, path: str) -> Source:
        try:
            if not os.path.isabs(path):
                raise FileError("The buffer has no file.")
            contents = read_text(path)
            return Source(path, contents.readable, contents.encoding)
        except FileError as error:
            source = Source(path, "")
            source.obstacle = error.finding
            return source

    def _source(self, path: str) -> Source | None:
        if path not in self._sources and os.path.lexists(path):
            self.load(path)
        return self._sources.get(path)

    def _keep(self, source: Source) -> None:
        path, text = source.path, source.text.value
        self._sources[path] = source
        self._stale.add(path)
        if len(text) > limits.MAX_FILE_BYTES:
            source.obstacle = too_large().finding
        source.dialect = self._dialect_of(source)
        source.analysis = self._analysis(self.settings(path), source.dialect) if source.dialect else None
        source.fence_findings = {}
        if source.analysis:
            source.analysis.add(source)

    def _dialect_of(self, source: Source) -> Dialect | None:
        return self.configuration.dialect_of(source.path, source.text.value) or DIALECTS.get(
            source.language_id
        )

    def _replace(self, path: str, source: Source | None, came_or_went: bool) -> None:
        self._sources.pop(path, None)
        self._stale.add(path)
        for key, analysis in list(self._analyses.items()):
            was_member = path in analysis.members
            analysis.remove(path)
            if was_member and not analysis.members and source is None:
                self._stale.update(self._analyses.pop(key).host_findings)
            elif came_or_went and analysis.host.has_looked_for(path):
                analysis.files_changed()
        if source is not None:
            self._keep(source)

    def _analysis(self, settings: Settings, dialect: Dialect) -> Analysis:
        key = settings, dialect.name
        if key not in self._analyses:
            host = ProjectHost(dialect, settings, self.configuration, self._sources, self._read)
            self._analyses[key] = Analysis(host, self._stale, self._on_bug)
        return self._analyses[key]

    def _unfiltered(self, source: Source, settings: Settings) -> list[Diagnostic]:
        if source.path == settings.path:
            for dialect in DIALECTS.values():
                if settings.table(dialect):
                    self._analysis(settings, dialect).settle()
            return []
        document = source.analysis.document(source.path) if source.analysis else None
        if source.obstacle:
            return [source.obstacle]
        if source.analysis and document:
            return script_findings(source, source.analysis, document)
        if is_markdown(source.path) or source.language_id == "markdown":
            from fourfold.workspace.checks.markdown import fence_findings

            return fence_findings(source, lambda dialect: self._analysis(settings, dialect))
        return []

    def _host_findings(self, path: str) -> list[Diagnostic]:
        findings = [
            fault for each in self.configuration.loaded.values() if each.path == path for fault in each.faults
        ]
        if path not in self._sources or self._sources[path].dialect is None:
            for analysis in self._analyses.values():
                analysis.settle()
                findings += analysis.host_findings.get(path, ())
        return findings

    def _reread(self, path: str) -> None:
        old = self._sources.get(path)
        if old is None or not (old.is_buffer or os.path.lexists(path)):
            self._replace(
                path, self._read_source(path) if self.is_discoverable(path) else None, came_or_went=True
            )
            return
        saved = self._read_source(path)
        if old.is_buffer:
            if saved.obstacle is None and saved.encoding != old.encoding:
                old.encoding = saved.encoding
                self._stale.add(path)
        elif (old.text.value, old.encoding, old.obstacle) != (
            saved.text.value,
            saved.encoding,
            saved.obstacle,
        ):
            self._replace(path, saved, came_or_went=bool(old.obstacle or saved.obstacle))

    def _changed_input(self, path: str, is_folder: bool = False) -> None:
        """Start afresh whatever was made from a fourfold.toml, a baseline or a host program at this path."""
        inputs = [
            file for each in self.configuration.loaded.values() for file in (each.path, each.baseline_path)
        ]
        if os.path.basename(path) == CONFIG_NAME or any(file and is_inside(file, path) for file in inputs):
            self._reconfigure()
            return
        if is_folder:
            self.configuration.forget_folders()
        for analysis in self._analyses.values():
            if analysis.host.programs.may_depend_on(path, is_folder):
                analysis.doubt_host()
                self._stale.update(file for file, source in self._sources.items() if source.fence_findings)

    def _reconfigure(self) -> None:
        self._stale |= self.host_paths()
        self.configuration.forget()
        self._analyses.clear()
        self.needs_discovery = True
        self._drop_undiscoverable(None)
        for source in list(self._sources.values()):
            self._keep(source)

    def _drop_undiscoverable(self, folder: str | None) -> None:
        for path, source in list(self._sources.items()):
            if (
                not source.is_buffer
                and (folder is None or is_inside(path, folder))
                and not self.is_discoverable(path)
            ):
                self._replace(path, None, came_or_went=False)
