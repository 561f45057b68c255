"""The world as one dialect's project sees it: its settings, its imports and the embedding program."""

import os
from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from fourfold.workspace.config.resolver import Configuration
from fourfold.workspace.config.settings import Settings
from fourfold.workspace.files.io import FileError, is_inside
from fourfold.workspace.host_programs import HostPrograms
from fourfold.workspace.source_file import SourceFile
from fourfold_dialects.core.diagnostics import Place
from fourfold_dialects.core.dialect import SEARCH_PATHS, Dialect

if TYPE_CHECKING:
    from fourfold_dialects.core.hosted import HostClass, HostName

_MAX_REMEMBERED = 10_000


class ProjectHost:
    """Implements the core's `Host`. What it has read of host programs it keeps; a change needs a new one."""

    def __init__(
        self,
        dialect: Dialect,
        settings: Settings,
        configuration: Configuration,
        sources: Mapping[str, SourceFile],
        read: Callable[[str], str],
    ) -> None:
        self.dialect = dialect
        self.project_settings = settings
        self._configuration = configuration
        self._sources = sources
        self._read = read
        self._looked_for: set[str] = set()
        self.programs = HostPrograms(dialect, settings, configuration, read)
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
            if len(self._looked_for) < _MAX_REMEMBERED:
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
        return self.programs.names()

    def host_classes(self) -> Sequence["HostClass"]:
        return self.programs.classes()

    def has_looked_for(self, path: str) -> bool:
        """Whether an import might lead elsewhere once this file has come or gone."""
        return path in self._looked_for or len(self._looked_for) >= _MAX_REMEMBERED

    def renewed(self) -> "ProjectHost":
        """A new host if the host program is no longer as it was read, else this one."""
        if not self.programs.has_changed():
            return self
        return ProjectHost(
            self.dialect, self.project_settings, self._configuration, self._sources, self._read
        )
