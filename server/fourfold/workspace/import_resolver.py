"""Finds the file that an import means."""

import os
from collections.abc import Iterator, Mapping

from fourfold.workspace.config.resolver import Configuration
from fourfold.workspace.config.settings import Settings
from fourfold.workspace.files.copies import is_copy
from fourfold.workspace.files.identity import ancestors, folded
from fourfold.workspace.files.io import is_inside
from fourfold.workspace.source_file import SourceFile
from fourfold_dialects.core.dialect import Dialect

_MAX_REMEMBERED = 10_000


class ImportResolver:
    """It remembers where it looked, so that a file that comes or goes there can be noticed."""

    def __init__(
        self, dialect: Dialect, configuration: Configuration, sources: Mapping[str, SourceFile]
    ) -> None:
        self._dialect = dialect
        self._configuration = configuration
        self._identities = configuration.identities
        self._sources = sources
        self._looked_for: dict[str, str] = {}  # by folded path
        self._unresolved: dict[str, int] = {}  # importers, with the number of names that each had then

    def resolve(self, importer: str, wanted: str) -> str | None:
        """The identity of a regular file that the importer may reach."""
        if is_copy(importer):
            return None
        tried = set()
        for folder in self._folders(importer):
            path = os.path.normpath(os.path.join(folder, wanted))
            if path in tried:
                continue
            tried.add(path)
            identity = self._identities.identify(path)
            if len(self._looked_for) < _MAX_REMEMBERED:
                for name in (self._identities.entry(path), identity):
                    self._looked_for[folded(name)] = name
            source = self._sources.get(identity)
            if ((source and source.is_buffer) or os.path.isfile(identity)) and self._may_reach(
                importer, identity
            ):
                return identity
        self._unresolved[importer] = len(self._identities.names(importer))
        return None

    def looked_for(self) -> list[str]:
        return list(self._looked_for.values())

    def has_looked_for(self, path: str) -> bool:
        """Whether an import might lead elsewhere once this file has come or gone."""
        return folded(path) in self._looked_for or len(self._looked_for) >= _MAX_REMEMBERED

    def take_new_names(self) -> bool:
        """Whether a file with a missing import has since been reached by a link. It may lie beside that."""
        if all(len(self._identities.names(path)) == count for path, count in self._unresolved.items()):
            return False
        self._unresolved.clear()
        return True

    def _folders(self, importer: str) -> Iterator[str]:
        """Where to look, in order."""
        configuration = self._configuration
        folder = configuration.folder_of(importer)
        if os.path.isabs(importer):
            yield os.path.dirname(importer)
        if not folder:
            return
        if configuration.of_folder(folder).path is None:
            # Nothing says which folder the script is run from, so it can be any up to the repository's top.
            if repositories := configuration.repositories(folder):
                yield from (each for each in ancestors(folder) if is_inside(each, repositories[-1]))
            yield from (each for each in ancestors(folder) if each in configuration.roots)
        for settings in self._settings(importer):
            yield settings.root
            yield from settings.search_folders(self._dialect)
        # These come last, and keep an import alive when a fourfold.toml is added above its script.
        yield from (
            each for each in ancestors(folder) if is_inside(each, configuration.of_folder(folder).root)
        )
        yield from map(os.path.dirname, self._identities.names(importer)[1:])

    def _settings(self, importer: str) -> list[Settings]:
        """The file's own, and those of the projects that hold it or have it on a search path."""
        configuration = self._configuration
        return [
            *configuration.chain(configuration.folder_of(importer)),
            *configuration.borrowers(importer, self._dialect),
        ]

    def _may_reach(self, importer: str, target: str) -> bool:
        """A script must not be able to make Fourfold quote just any file on the machine."""
        configuration = self._configuration
        folder = configuration.folder_of(importer)
        allowed = [configuration.top_of(folder) or folder]
        for settings in self._settings(importer):
            allowed += settings.root, *map(configuration.identify, settings.search_folders(self._dialect))
        if configuration.of_folder(folder).path is None:
            allowed += configuration.roots
        if any(is_inside(target, each) for each in allowed):
            return True
        is_in_a_project = (
            configuration.root_of(target) or configuration.of_folder(os.path.dirname(target)).is_at_root
        )
        return bool(is_in_a_project) and configuration.dialect_of(target, is_named=True) is self._dialect
