"""Whether `exclude` covers a file, wherever a command or an editor happens to start."""

import os
from itertools import islice

from fourfold.workspace import limits
from fourfold.workspace.config.resolver import Configuration
from fourfold.workspace.files.globs import Patterns
from fourfold.workspace.files.identity import ancestors


class Exclusions:
    """Every fourfold.toml above a file counts, as it does for a walk from the outermost one."""

    def __init__(self, configuration: Configuration) -> None:
        self._configuration = configuration
        self._hard_linked: dict[str, set[tuple[int, int]]] = {}

    def covers_file(self, path: str) -> bool:
        """Whether the file is excluded by this name, by its real path, or by a hard link."""
        identity = self._configuration.identify(path)
        return self.covers_name(path) or self.covers_name(identity) or self._covers_hard_link(identity)

    def covers_name(self, path: str, is_folder: bool = False) -> bool:
        """Whether the path is excluded as it is written, wherever its links lead."""
        for folder in ancestors(os.path.dirname(path)):
            real = self._configuration.identify(folder)
            settings = self._configuration.of_folder(real)
            if settings.root == real and settings.exclude:
                name = os.path.join(real, path[len(folder) :].lstrip(os.sep))
                if _matches(settings.exclude, name, is_folder):
                    return True
        return False

    def _covers_hard_link(self, identity: str) -> bool:
        try:
            status = os.stat(identity)
        except (OSError, ValueError):
            return False
        if status.st_nlink < 2:
            return False
        roots = [each.root for each in self._configuration.chain(os.path.dirname(identity)) if each.exclude]
        if roots and roots[-1] not in self._hard_linked:
            self._hard_linked[roots[-1]] = self._excluded_inodes(roots[-1])
        return bool(roots) and (status.st_dev, status.st_ino) in self._hard_linked[roots[-1]]

    def _excluded_inodes(self, root: str) -> set[tuple[int, int]]:
        inodes = set()
        paths = (os.path.join(folder, name) for folder, _, names in os.walk(root) for name in names)
        for path in islice(paths, limits.MAX_SEARCHED_ENTRIES):
            try:
                status = os.lstat(path)
            except OSError:
                continue
            if status.st_nlink > 1 and self.covers_name(path):
                inodes.add((status.st_dev, status.st_ino))
        return inodes


def _matches(exclude: Patterns, path: str, is_folder: bool) -> bool:
    if exclude.cover(path) if is_folder else exclude.match(path):
        return True
    return any(exclude.match(folder, is_folder=True) for folder in ancestors(os.path.dirname(path)))
