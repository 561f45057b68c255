"""Which settings, and which dialect, each file has."""

import os
from collections.abc import Callable, Iterable

from fourfold.workspace.config.baseline import Baseline, BaselineError
from fourfold.workspace.config.setting_rules import INVALID_SETTING
from fourfold.workspace.config.settings import CONFIG_NAME, Settings
from fourfold.workspace.files.identity import Identities, ancestors
from fourfold.workspace.files.io import FileError, is_inside, read_bytes, read_text
from fourfold.workspace.files.repository import holds_home, is_repository
from fourfold_dialects.core.dialect import Dialect
from fourfold_dialects.core.named_tuple import NamedTuple
from fourfold_dialects.registry import DIALECTS

MARKDOWN_EXTENSIONS = (".md", ".markdown")
_BY_EXTENSION = {extension: dialect for dialect in DIALECTS.values() for extension in dialect.extensions}
_BY_INTERPRETER = {program: dialect for dialect in DIALECTS.values() for program in dialect.interpreters}
SHEBANG_LENGTH = 256
_BACKUP_ENDINGS = ("~", ".bak", ".orig", ".old")


class Options(NamedTuple):
    """What the command line lays over fourfold.toml."""

    config: str | None = None
    select: frozenset[str] | None = None
    ignore: frozenset[str] = frozenset()
    baseline: Baseline | None = None
    use_baseline: bool = True
    respect_gitignore: bool = True
    asks_about_context: bool = True  # without it, a file that is loaded as context may be left unanalysed


class Configuration:
    """Finds fourfold.toml by walking up from a file, and remembers what it found. Paths are identities."""

    def __init__(
        self, roots: Iterable[str], options: Options, read: Callable[[str], str], identities: Identities
    ) -> None:
        if options.config:
            identities.settings_file = identities.entry(options.config)
            options = options._replace(config=identities.settings_file)
        self.identities = identities
        self.identify = identities.identify
        self.roots = list(dict.fromkeys(map(self.identify, roots)))
        self.options = options
        self.loaded: dict[tuple[str, str | None], Settings] = {}
        self.far_reaching: list[Settings] = []  # those with a search path outside their root
        self._read = read
        self._by_folder: dict[str, Settings] = {}
        self._file_above: dict[str, str | None] = {}
        self._repositories: dict[str, tuple[str, ...]] = {}
        self._chains: dict[str, list[Settings]] = {}

    def forget(self) -> None:
        self.loaded.clear()
        self.far_reaching.clear()
        self.forget_folders()

    def forget_folders(self) -> None:
        """Look for fourfold.toml and for repositories again, but keep the files that have been read."""
        for found in (self._by_folder, self._file_above, self._repositories, self._chains):
            found.clear()

    def root_of(self, path: str) -> str | None:
        """The innermost workspace folder that holds a path."""
        return max((root for root in self.roots if is_inside(path, root)), key=len, default=None)

    def repositories(self, folder: str) -> tuple[str, ...]:
        """Those around a folder, innermost first. A repository of the home folder's dotfiles is none."""
        if folder not in self._repositories:
            found: tuple[str, ...] = ()
            for each in reversed(ancestors(folder)):
                if each not in self._repositories:
                    counts = is_repository(each) and not holds_home(each)
                    self._repositories[each] = (each, *found) if counts else found
                found = self._repositories[each]
        return self._repositories[folder]

    def chain(self, folder: str) -> list[Settings]:
        """A folder's own settings, and then those of each project around its own."""
        if folder not in self._chains:
            chain = [self.of_folder(folder)]
            while chain[-1].is_at_root and (parent := os.path.dirname(chain[-1].root)) != chain[-1].root:
                file = None if self.options.config else self._find_file(parent)
                if file is None or holds_home(os.path.dirname(file)):
                    break
                chain.append(self.of_folder(parent))
            self._chains[folder] = chain
        return self._chains[folder]

    def top_of(self, folder: str) -> str | None:
        """The outermost repository or folder with a fourfold.toml. A program can span all that lies in it."""
        roots = [settings.root for settings in self.chain(folder) if settings.is_at_root]
        return min((*roots, *self.repositories(folder)), key=len, default=None)

    def borrowers(self, path: str, dialect: Dialect) -> list[Settings]:
        """The settings of the other projects that have a file on one of their search paths."""
        found = [
            settings
            for settings in self.far_reaching
            if not is_inside(path, settings.root)
            and any(is_inside(path, self.identify(folder)) for folder in settings.search_folders(dialect))
        ]
        return sorted(found, key=lambda settings: settings.root)

    def name_in_project(self, path: str) -> str:
        """The path that settings know a file by.

        That is its own, unless it has no fourfold.toml and a project elsewhere holds a link to it.
        """
        if self.identities.link_count and os.path.isabs(path) and not self._find_file(os.path.dirname(path)):
            homes = (*self.repositories(os.path.dirname(path)), self.root_of(path))
            for name in self.identities.names(path)[1:]:
                is_elsewhere = not any(home and is_inside(name, home) for home in homes)
                if is_elsewhere and self._find_file(os.path.dirname(name)):
                    return name
        return path

    def folder_of(self, path: str) -> str:
        """The folder whose settings a file has. For a buffer that is no file, the first workspace folder."""
        if os.path.isabs(path):
            return os.path.dirname(self.name_in_project(path))
        return self.roots[0] if self.roots else ""

    def of_file(self, path: str) -> Settings:
        return self.of_folder(self.folder_of(path))

    def of_folder(self, folder: str) -> Settings:
        if folder not in self._by_folder:
            file = (self.options.config or self._find_file(folder)) if folder else None
            if file and is_inside(folder, os.path.dirname(file)):
                root = os.path.dirname(file)
            elif folder and not file and (repositories := self.repositories(folder)):
                root = repositories[0]
            else:
                root = self.root_of(folder) or folder
            self._by_folder[folder] = self._settings(root, file)
        return self._by_folder[folder]

    def dialect_of(self, path: str, text: str | None = None, is_named: bool = False) -> Dialect | None:
        """By `[dialects]`, by extension or by the `#!` line.

        A walk judges the one name that it met, and reads a file with some other extension only if that is
        executable. A file that is named or open is judged by all its names and by its first line.
        """
        settings = self.of_file(path)
        for name in self.identities.names(path) if is_named or text is not None else [path]:
            extension = os.path.splitext(name)[1].lower()
            if dialect := settings.mapped_dialect(name) or _BY_EXTENSION.get(extension):
                return dialect
        if is_markdown(path):
            return None
        if text is None and os.path.isabs(path) and (is_named or _may_be_a_program(path)):
            try:
                text = read_bytes(path, SHEBANG_LENGTH).decode("utf-8-sig", "replace")
            except FileError:
                return None
        return _by_shebang(text or "")

    def _find_file(self, folder: str) -> str | None:
        passed = []
        while folder not in self._file_above:
            passed.append(folder)
            candidate, parent = os.path.join(folder, CONFIG_NAME), os.path.dirname(folder)
            if os.path.lexists(candidate):
                self._file_above[folder] = candidate
            elif parent == folder:
                self._file_above[folder] = None
            else:
                folder = parent
        found = self._file_above[folder]
        self._file_above.update(dict.fromkeys(passed, found))
        return found

    def _settings(self, root: str, file: str | None) -> Settings:
        if (root, file) not in self.loaded:
            try:
                settings = Settings(root, file, self._read(file) if file else "")
                if file and not settings.text.isascii():
                    settings.note_encoding(read_text(file).encoding)
            except FileError as error:
                settings = Settings(root, file)
                settings.diagnostics.append(INVALID_SETTING.diagnostic(0, 0, str(error)))
            settings.check_search_paths()
            if not all(is_inside(self.identify(folder), root) for folder in settings.found_folders):
                self.far_reaching.append(settings)
            if self.options.use_baseline:
                settings.baseline = self.options.baseline or _read_baseline(settings, self.identities)
            self.loaded[root, file] = settings
        return self.loaded[root, file]


def is_markdown(path: str) -> bool:
    return path.lower().endswith(MARKDOWN_EXTENSIONS)


def _may_be_a_program(path: str) -> bool:
    stem, extension = os.path.splitext(path)
    if not extension:
        return True
    # A backup, such as `run.s2.orig` or `run.cgi~`, keeps the mode of its original.
    if os.name == "nt" or path.endswith(_BACKUP_ENDINGS) or os.path.splitext(stem)[1] in _BY_EXTENSION:
        return False
    return os.access(path, os.X_OK)


def _read_baseline(settings: Settings, identities: Identities) -> Baseline | None:
    if settings.baseline_path is None:
        return None
    try:
        return Baseline.read(settings.baseline_path, identities)
    except BaselineError as error:
        _, start, end = settings.place("baseline") or ("", 0, 0)
        settings.diagnostics.append(INVALID_SETTING.diagnostic(start, end, str(error)))
        return None


def _by_shebang(text: str) -> Dialect | None:
    if not text.startswith("#!"):
        return None
    words = text[:SHEBANG_LENGTH].splitlines()[0][2:].split()
    programs = (word.rpartition("/")[2] for word in words if not word.startswith("-") and "=" not in word)
    program = next((name for name in programs if name != "env"), "")
    return _BY_INTERPRETER.get(program.removesuffix(".exe"))
