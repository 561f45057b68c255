"""The world as a dialect's project sees it: settings, imports and the embedding program."""

from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from fourfold.workspace.config.resolver import Configuration
from fourfold.workspace.config.settings import Settings
from fourfold.workspace.files.io import FileError
from fourfold.workspace.import_resolver import ImportResolver
from fourfold.workspace.source_file import SourceFile
from fourfold_dialects.core.diagnostics import Place
from fourfold_dialects.core.dialect import HOSTS, Dialect

if TYPE_CHECKING:
    from fourfold.workspace.host_programs import HostPrograms
    from fourfold_dialects.core.host_program import HostProgram, JavaLibrary
    from fourfold_dialects.core.hosted import HostClass, HostName


class HostGroup:
    """The hosts of one project: one for each fourfold.toml that some file of it follows."""

    def __init__(
        self,
        dialect: Dialect,
        settings: Settings,
        configuration: Configuration,
        sources: Mapping[str, SourceFile],
        read: Callable[[str], str],
    ) -> None:
        self.dialect = dialect
        self.configuration = configuration
        self.read = read
        self.imports = ImportResolver(dialect, configuration, sources)
        self.by_settings: dict[Settings, ProjectHost] = {}
        self._first_settings = settings

    @property
    def first(self) -> "ProjectHost":
        """The host that the project is made with."""
        return self.of_settings(self._first_settings)

    def of_settings(self, settings: Settings) -> "ProjectHost":
        if settings not in self.by_settings:
            self.by_settings[settings] = ProjectHost(self, settings)
        return self.by_settings[settings]

    def of_file(self, path: str) -> "ProjectHost":
        """A file with no fourfold.toml follows that of a project that has it on a search path."""
        if not self.dialect.spans_settings:
            return self.first
        own = self.configuration.of_file(path)
        borrowers = [] if own.path else self.configuration.borrowers(path, self.dialect)
        return self.of_settings(borrowers[0] if borrowers else own)

    def programs(self) -> list[tuple[Settings, "HostPrograms"]]:
        return [(settings, host.programs) for settings, host in self.by_settings.items() if host.programs]

    def renew(self, invalidated: set[Settings]) -> bool:
        """Replace each of these hosts whose host program is no longer as it was read. True if any was."""
        changed = [
            each for each, programs in self.programs() if each in invalidated and programs.has_changed()
        ]
        for settings in changed:
            self.by_settings[settings] = ProjectHost(self, settings)
        return bool(changed)


class ProjectHost:
    """Implements the core's `Host`. What it has read of host programs it keeps; a change needs a new one."""

    def __init__(self, group: HostGroup, settings: Settings) -> None:
        self._group = group
        self._settings = settings
        # Most projects have no host program, and `check` then does not load the code that reads one.
        self.programs: HostPrograms | None = None
        if HOSTS.key in self.settings:
            self._programs()

    @property
    def settings(self) -> Mapping[str, Any]:
        return self._settings.table(self._group.dialect)

    def for_file(self, path: str) -> "ProjectHost":
        return self._group.of_file(path)

    def setting_place(self, *keys: str | int) -> Place | None:
        return self._settings.place(self._group.dialect.name, *keys)

    def resolve(self, importer: str, wanted: str) -> str | None:
        return self._group.imports.resolve(importer, wanted)

    def read(self, path: str) -> str | None:
        try:
            return self._group.read(path)
        except FileError:
            return None

    def host_names(self) -> Sequence["HostName"]:
        return self.programs.names() if self.programs else ()

    def host_classes(self) -> Sequence["HostClass"]:
        return self._programs().classes()

    def host_program(self, script: str, library: "JavaLibrary") -> "HostProgram":
        return self._programs().program(script, library)

    def _programs(self) -> "HostPrograms":
        from fourfold.workspace.host_programs import HostPrograms

        group = self._group
        self.programs = self.programs or HostPrograms(
            group.dialect, self._settings, group.configuration, group.read
        )
        return self.programs
