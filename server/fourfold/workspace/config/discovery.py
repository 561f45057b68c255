"""Walks folders, leaving out what .gitignore and `exclude` name."""

import os
from collections.abc import Callable, Iterator

from fourfold.workspace.config.resolver import Configuration, is_markdown
from fourfold.workspace.config.settings import CONFIG_NAME
from fourfold.workspace.files.globs import Patterns
from fourfold.workspace.files.identity import is_link
from fourfold.workspace.files.io import FileError, describe, is_inside, read_bytes
from fourfold.workspace.files.repository import REPOSITORY_MARKS

GITIGNORE = ".gitignore"
GIT_EXCLUDE = os.path.join(".git", "info", "exclude")
_SKIPPED_FOLDERS = frozenset({*REPOSITORY_MARKS, "node_modules", "__pycache__"})
_VIRTUAL_ENVIRONMENT_MARK = "pyvenv.cfg"
# Emacs's locks and macOS's resource forks carry the extension of the file that they belong to.
_COMPANION_PREFIXES = (".#", "._")
_ENTRIES_BETWEEN_PAUSES = 200

Layers = tuple[Patterns, ...]  # the .gitignore files in force, outermost first


class Walk:
    """One walk, in sorted order. It yields None now and then, so that a caller can do other work.

    It yields identities, each once. It follows no link to a folder, and none to a file that is excluded or
    lies outside the project. The folder at the start was asked for, so patterns that would leave it out as
    a whole do not apply.
    """

    def __init__(
        self,
        configuration: Configuration,
        folder: str,
        wanted: Callable[[str], bool] | None = None,
        max_entries: int | None = None,
        enters: Callable[[str], bool] = lambda folder: True,
        heeds_gitignore: bool = True,
    ) -> None:
        folder = configuration.identify(folder)
        self.cut_short = False
        self.unreadable: dict[str, str] = {}
        self.folders: list[str] = []  # those that were entered
        self.links: dict[str, str] = {}  # the files that were met only through a link, each with that link
        self.links_outside: list[str] = []  # links to scripts outside the project, which were not followed
        self._configuration = configuration
        self._heeds_gitignore = heeds_gitignore and configuration.options.respect_gitignore
        self._start = folder
        self._wanted = wanted or self._is_checked
        self._max_entries = max_entries
        self._enters = enters
        self._settings = configuration.of_folder(folder)
        self._overruled = self._settings.exclude if self._settings.exclude.cover(folder) else None

    def __iter__(self) -> Iterator[str | None]:
        pending = [(self._start, self._outer_layers())]
        seen = 0
        yielded: set[str] = set()
        while pending:
            folder, layers = pending.pop()
            entries = self._entries(folder)
            if _VIRTUAL_ENVIRONMENT_MARK in entries and folder != self._start:
                continue
            layers = self._enter(folder, layers, entries.__contains__)
            self.folders.append(folder)
            below = []
            for entry in entries.values():
                seen += 1
                if self._max_entries is not None and seen > self._max_entries:
                    self.cut_short = True
                    return
                if seen % _ENTRIES_BETWEEN_PAUSES == 0:
                    yield None
                if entry.is_dir(follow_symlinks=False):
                    if not _is_junction(entry) and self._takes_folder(entry.path, layers):
                        below.append((entry.path, layers))
                elif self._takes_file(entry.path, layers):
                    identity = self._configuration.identify(entry.path)
                    if identity == entry.path:
                        self.links.pop(identity, None)
                    elif identity not in yielded:
                        self.links[identity] = entry.path
                    if identity not in yielded:
                        yielded.add(identity)
                        yield identity
            pending.extend(reversed(below))

    def would_take(self, path: str) -> bool:
        """Whether the walk would yield a file at this path, found out without walking."""
        if not is_inside(path, self._start):
            return False
        folder, layers = self._start, self._enter_unlisted(self._start, self._outer_layers())
        for name in os.path.relpath(path, self._start).split(os.sep)[:-1]:
            folder = os.path.join(folder, name)
            if self._configuration.identify(folder) != folder:
                return False
            if os.path.exists(os.path.join(folder, _VIRTUAL_ENVIRONMENT_MARK)):
                return False
            if not self._takes_folder(folder, layers):
                return False
            layers = self._enter_unlisted(folder, layers)
        return not os.path.isdir(path) and self._takes_file(path, layers)

    def _is_checked(self, path: str) -> bool:
        if os.path.basename(path) == CONFIG_NAME:
            return self._configuration.options.config is None
        if self._configuration.dialect_of(path) is not None:
            return True
        return is_markdown(path) and self._configuration.of_file(path).include.match(path)

    def _entries(self, folder: str) -> dict[str, os.DirEntry[str]]:
        try:
            with os.scandir(folder) as entries:
                return {entry.name: entry for entry in sorted(entries, key=lambda entry: entry.name)}
        except OSError as error:
            self.unreadable[folder] = f"The folder cannot be read: {describe(error)}."
            return {}

    def _takes_folder(self, path: str, layers: Layers) -> bool:
        if os.path.basename(path) in _SKIPPED_FOLDERS or self._is_left_out(path, True, layers):
            return False
        return self._enters(path)

    def _takes_file(self, path: str, layers: Layers) -> bool:
        if os.path.basename(path).startswith(_COMPANION_PREFIXES) or not self._wanted(path):
            return False
        if self._is_left_out(path, False, layers):
            return False
        if not os.path.islink(path) or not os.path.exists(path):
            return True
        if os.path.isdir(path):
            return False
        configuration, target = self._configuration, self._configuration.identify(path)
        if not is_inside(target, configuration.top_of(self._start) or self._settings.root):
            self.links_outside.append(path)
            return False
        from fourfold.workspace.config.exclusion import Exclusions

        return self._overruled is not None or not Exclusions(configuration).covers_name(target)

    def _is_left_out(self, path: str, is_folder: bool, layers: Layers) -> bool:
        nearest = self._configuration.of_file(path)
        for exclude in (nearest.exclude, self._settings.exclude):
            if exclude is not self._overruled and exclude.match(path, is_folder):
                return True
        if nearest.respect_gitignore:
            for layer in reversed(layers):
                if (verdict := layer.verdict(path, is_folder, by_itself=True)) is not None:
                    return verdict
        return False

    def _outer_layers(self) -> Layers:
        """The ignore files above the start, up to the top of the repository or else of the project."""
        folders = [self._start]
        while not os.path.exists(os.path.join(folders[-1], ".git")):
            parent = os.path.dirname(folders[-1])
            if parent == folders[-1]:
                folders = [folder for folder in folders if is_inside(folder, self._settings.root)]
                break
            folders.append(parent)
        layers: Layers = ()
        for folder in reversed(folders[1:]):
            layers = self._enter_unlisted(folder, layers)
        return tuple(layer for layer in layers if not layer.cover(self._start))

    def _enter_unlisted(self, folder: str, layers: Layers) -> Layers:
        return self._enter(folder, layers, lambda name: os.path.exists(os.path.join(folder, name)))

    def _enter(self, folder: str, layers: Layers, holds: Callable[[str], bool]) -> Layers:
        if not self._heeds_gitignore:
            return ()
        if holds(".git"):
            layers = _read_layer(folder, GIT_EXCLUDE)
        return layers + _read_layer(folder, GITIGNORE) if holds(GITIGNORE) else layers


def is_in_skipped_folder(path: str, root: str | None) -> bool:
    """Whether a path is, or lies in, one of the folders below `root` that no walk enters."""
    return root is not None and not _SKIPPED_FOLDERS.isdisjoint(path[len(root) :].split(os.sep))


def _is_junction(entry: os.DirEntry[str]) -> bool:
    """To `is_dir`, a Windows junction is a folder like any other."""
    return os.name == "nt" and is_link(entry.stat(follow_symlinks=False))


def _read_layer(folder: str, name: str) -> Layers:
    try:
        text = read_bytes(os.path.join(folder, name)).decode("utf-8-sig", "surrogateescape")
    except FileError:
        return ()
    lines = text.replace("\r\n", "\n").split("\n")
    patterns = Patterns(folder, (line for line in lines if not line.startswith("#")))
    return (patterns,) if patterns else ()
