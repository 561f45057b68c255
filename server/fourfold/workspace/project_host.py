"""The world as one dialect's project sees it: its settings, its imports and the embedding program."""

import os
from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, TypeVar

from fourfold.workspace import limits
from fourfold.workspace.config.discovery import GITIGNORE, Walk
from fourfold.workspace.config.resolver import Configuration
from fourfold.workspace.config.settings import Settings
from fourfold.workspace.files.io import FileError, is_inside
from fourfold.workspace.internal_error import internal_error
from fourfold.workspace.source_file import Source
from fourfold_dialects.core.diagnostics import Diagnostic, Place, quoted
from fourfold_dialects.core.dialect import HOSTS, SEARCH_PATHS, Dialect

if TYPE_CHECKING:
    from fourfold_dialects.core.hosted import HostClass, HostName

HOST_EXTENSIONS = {"c": (".c", ".h", ".cc", ".cpp", ".cxx", ".hpp"), "java": (".java",)}
_MOST_REMEMBERED = 10_000
_Fact = TypeVar("_Fact")


class ProjectHost:
    """Implements the core's `Host`. What it has read of host programs it keeps; a change needs a new one."""

    def __init__(
        self,
        dialect: Dialect,
        settings: Settings,
        configuration: Configuration,
        sources: Mapping[str, Source],
        read: Callable[[str], str],
    ) -> None:
        self.dialect = dialect
        self.project_settings = settings
        self._faults: dict[str, list[Diagnostic]] = {}
        self._configuration = configuration
        self._sources = sources
        self._read = read
        self._looked_for: set[str] = set()
        self._programs: dict[str, str] | None = None
        self._names: list[HostName] | None = None
        self._classes: list[HostClass] | None = None
        searched = [settings.absolute(folder) for folder in self.settings.get(SEARCH_PATHS.key, ())]
        self._folders = [settings.root, *searched] if settings.root else []
        self._real_folders = [os.path.realpath(folder) for folder in self._folders if "\0" not in folder]

    @property
    def settings(self) -> Mapping[str, Any]:
        return self.project_settings.table(self.dialect)

    def setting_place(self, *keys: str | int) -> Place | None:
        return self.project_settings.place(self.dialect.name, *keys)

    def resolve(self, importer: str, wanted: str) -> str | None:
        """Only a regular file inside the project or a search path, wherever its links lead."""
        beside = [os.path.dirname(importer)] if os.path.isabs(importer) else []
        for folder in (*beside, *self._folders):
            path = os.path.normpath(os.path.join(folder, wanted))
            if len(self._looked_for) < _MOST_REMEMBERED:
                self._looked_for.add(path)
            source = self._sources.get(path)
            if (source and source.is_buffer) or os.path.isfile(path):
                real = os.path.realpath(path)
                if any(is_inside(real, allowed) for allowed in self._real_folders):
                    return path
        return None

    def read(self, path: str) -> str | None:
        try:
            return self._read(path)
        except FileError:
            return None

    def host_names(self) -> Sequence["HostName"]:
        if self._names is None:
            self._names = self._gather("c", self._read_c)
        return self._names

    def host_classes(self) -> Sequence["HostClass"]:
        if self._classes is None:
            self._classes = self._gather("java", _read_java)
        return self._classes

    def faults(self) -> Mapping[str, Sequence[Diagnostic]]:
        """What could not be read of `hosts`, whether or not the scripts have needed it yet."""
        if HOSTS.key in self.settings:
            self.host_names()
            self.host_classes()
        return self._faults

    def program_paths(self) -> list[str]:
        return list(self._programs or ())

    def has_looked_for(self, path: str) -> bool:
        """Whether an import might lead elsewhere once this file has come or gone."""
        return path in self._looked_for or len(self._looked_for) >= _MOST_REMEMBERED

    def may_depend_on(self, path: str, is_folder: bool) -> bool:
        """Whether a change at a path could alter the host program, as far as that has been read."""
        if self._programs is None:
            return False
        return is_folder or path in self._programs or path.lower().endswith((*self._extensions, GITIGNORE))

    def renewed(self) -> "ProjectHost":
        """A new host if the host program is no longer as it was read, else this one."""
        if self._read_programs({}) == self._programs:
            return self
        return ProjectHost(
            self.dialect, self.project_settings, self._configuration, self._sources, self._read
        )

    @property
    def _extensions(self) -> tuple[str, ...]:
        return HOST_EXTENSIONS[self.dialect.host_language] if self.dialect.host_language else ()

    def _read_c(self, path: str, text: str) -> Sequence["HostName"]:
        from fourfold.hosts.c import read_names

        return read_names(path, text, self.dialect.installers())

    def _gather(self, language: str, reader: Callable[[str, str], Sequence[_Fact]]) -> list[_Fact]:
        if self.dialect.host_language != language:
            return []
        self._programs = self._read_programs(self._faults)
        facts: list[_Fact] = []
        for path, text in self._programs.items():
            from fourfold.hosts import MissingGrammarError

            try:
                facts.extend(reader(path, text))
            except MissingGrammarError as error:
                self._faults[path] = [_unreadable(0, 0, str(error))]
                break
            except Exception as error:
                self._faults[path] = [internal_error(error)]
        return facts

    def _read_programs(self, faults: dict[str, list[Diagnostic]]) -> dict[str, str]:
        """The text of each source file of the host program."""
        entries = self.settings.get(HOSTS.key)
        if entries is None:
            return self._annotated_java(faults) if self.dialect.host_language == "java" else {}
        programs = {}
        for index, entry in enumerate(entries):
            paths = self._expand(entry)
            if not paths and (place := self.setting_place(HOSTS.key, index)):
                message = f"{quoted(entry)} matches no source file. It is relative to this file's folder."
                faults.setdefault(place.path, []).append(_unreadable(place.start, place.end, message))
            for path in paths:
                try:
                    programs[path] = self._read(path)
                except FileError as error:
                    faults[path] = [_unreadable(0, 0, str(error))]
        return programs

    def _expand(self, entry: str) -> list[str]:
        from glob import glob

        settings = self.project_settings
        paths: list[str] = []
        if os.path.exists(settings.absolute(entry)) or "\0" in entry:
            matches = [entry]
        else:
            matches = sorted(glob(entry.replace("\\", "/"), root_dir=settings.root, recursive=True))
        for path in map(settings.absolute, matches):
            paths += filter(None, self._walk(path, None)) if os.path.isdir(path) else [path]
        return [path for path in paths if len(matches) == 1 or path.lower().endswith(self._extensions)]

    def _annotated_java(self, faults: dict[str, list[Diagnostic]]) -> dict[str, str]:
        """Only files that look as if they define expressions, so that other Java costs no parse."""
        root = self.project_settings.root
        if not root:
            return {}
        walk = self._walk(root, limits.MAX_SEARCHED_ENTRIES)
        texts = {path: self.read(path) or "" for path in walk if path}
        if walk.cut_short:
            message = (
                f"The search for annotated Java stopped at its limit of {limits.MAX_SEARCHED_ENTRIES:,} "
                f"files and folders. Name the sources with `hosts` under `[{self.dialect.name}]`."
            )
            faults[self.project_settings.path or root] = [Diagnostic(0, 0, "limit-exceeded", message, "info")]
        return {
            path: text
            for path, text in texts.items()
            if any(mark in text for mark in ("@Returns", "@Inputs", ".Returns("))
            or ("@Pattern" in text and "skripty" in text)
        }

    def _walk(self, folder: str, most_entries: int | None) -> Walk:
        return Walk(
            self._configuration, folder, lambda path: path.lower().endswith(self._extensions), most_entries
        )


def _read_java(path: str, text: str) -> Sequence["HostClass"]:
    from fourfold.hosts.java import read_classes

    return read_classes(path, text)


def _unreadable(start: int, end: int, message: str) -> Diagnostic:
    return Diagnostic(start, end, "unreadable-host", message, "warning")
