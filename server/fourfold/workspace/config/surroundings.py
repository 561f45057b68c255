"""The scripts outside the workspace folders that may import those inside.

A script sees the names of its importers. With only a subfolder open, they can lie anywhere in the repository.
"""

import os
from collections.abc import Iterable, Iterator

from fourfold.workspace import limits
from fourfold.workspace.config.discovery import Walk
from fourfold.workspace.config.resolver import Configuration
from fourfold.workspace.files.io import FileError, is_inside, read_text


class Surroundings:
    def __init__(self, configuration: Configuration) -> None:
        self.tops: list[str] = []  # the repositories and projects that reach beyond the workspace folders
        self.folders: list[str] = []  # those that the last search looked through
        self.cut_short: list[str] = []  # the tops in which that search met a limit
        self._configuration = configuration

    def update(self, buffers: Iterable[str]) -> None:
        configuration = self._configuration
        folders = [*configuration.roots, *(os.path.dirname(path) for path in buffers if os.path.isabs(path))]
        tops = {top for top in map(configuration.top_of, folders) if top and not configuration.root_of(top)}
        self.tops = sorted(tops)

    def importers(self) -> Iterator[str | None]:
        """The scripts that hold an import word, with None for a pause."""
        folders, self.cut_short = [], []
        for top in self.tops:
            walk, size = self._walk(top), 0
            for path in walk:
                text = self._importer_text(path) if path else ""
                size += len(text)
                if size > limits.MAX_INDEXED_BYTES:
                    break
                yield path if text else None
            folders += walk.folders
            if walk.cut_short or size > limits.MAX_INDEXED_BYTES:
                self.cut_short.append(top)
        self.folders = folders

    def would_take(self, path: str) -> bool:
        walks = (self._walk(top) for top in self.tops if is_inside(path, top))
        return any(walk.would_take(path) for walk in walks) and bool(self._importer_text(path))

    def _walk(self, top: str) -> Walk:
        configuration = self._configuration

        def can_import(path: str) -> bool:
            dialect = configuration.dialect_of(path)
            return dialect is not None and bool(dialect.import_words)

        def is_outside(folder: str) -> bool:
            return folder not in configuration.roots

        return Walk(configuration, top, can_import, limits.MAX_SEARCHED_ENTRIES, is_outside)

    def _importer_text(self, path: str) -> str:
        """Empty for a file that imports nothing, or that a workspace folder's own walk decides on."""
        dialect = self._configuration.dialect_of(path, is_named=True)
        if dialect is None or self._configuration.root_of(path):
            return ""
        try:
            text = read_text(path).text
        except FileError:
            return ""
        return text if any(word in text for word in dialect.import_words) else ""
