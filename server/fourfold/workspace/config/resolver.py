"""Which settings, and which dialect, each file has."""

import os
from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, NamedTuple

from fourfold.workspace.config.setting_rules import INVALID_SETTING
from fourfold.workspace.config.settings import CONFIG_NAME, Settings
from fourfold.workspace.files.io import FileError, is_inside, read_bytes, read_text
from fourfold_dialects.core.dialect import Dialect
from fourfold_dialects.registry import DIALECTS

if TYPE_CHECKING:
    from fourfold.workspace.config.baseline import Baseline

MARKDOWN_EXTENSIONS = (".md", ".markdown")
_BY_EXTENSION = {extension: dialect for dialect in DIALECTS.values() for extension in dialect.extensions}
_BY_INTERPRETER = {program: dialect for dialect in DIALECTS.values() for program in dialect.interpreters}
SHEBANG_LENGTH = 256


class Options(NamedTuple):
    """What the command line lays over fourfold.toml."""

    config: str | None = None
    select: frozenset[str] | None = None
    ignore: frozenset[str] = frozenset()
    baseline: "Baseline | None" = None
    use_baseline: bool = True
    respect_gitignore: bool = True


class Configuration:
    """Finds fourfold.toml by walking up from a file, and remembers what it found."""

    def __init__(self, roots: Iterable[str], options: Options, read: Callable[[str], str]) -> None:
        self.roots = list(roots)
        self.options = options
        self.loaded: dict[tuple[str, str | None], Settings] = {}
        self._read = read
        self._by_folder: dict[str, Settings] = {}
        self._file_above: dict[str, str | None] = {}

    def forget(self) -> None:
        self.loaded.clear()
        self.forget_folders()

    def forget_folders(self) -> None:
        """Look for fourfold.toml again, but keep the files that have been read."""
        self._by_folder.clear()
        self._file_above.clear()

    def root_of(self, path: str) -> str | None:
        """The innermost workspace folder that holds a path."""
        return max((root for root in self.roots if is_inside(path, root)), key=len, default=None)

    def of_file(self, path: str) -> Settings:
        """A buffer that is no file has the settings of the first workspace folder."""
        if os.path.isabs(path):
            return self.of_folder(os.path.dirname(path))
        return self.of_folder(self.roots[0]) if self.roots else self._settings("", None)

    def of_folder(self, folder: str) -> Settings:
        if folder not in self._by_folder:
            file = self.options.config or self._find_file(folder)
            if file and is_inside(folder, os.path.dirname(file)):
                root = os.path.dirname(file)
            else:
                root = self.root_of(folder) or folder
            self._by_folder[folder] = self._settings(root, file)
        return self._by_folder[folder]

    def dialect_of(self, path: str, text: str | None = None) -> Dialect | None:
        """By `[dialects]`, by extension or, for a file without one, by its `#!` line."""
        extension = os.path.splitext(path)[1].lower()
        dialect = self.of_file(path).mapped_dialect(path) or _BY_EXTENSION.get(extension)
        if dialect or extension:
            return dialect
        if text is None and os.path.isabs(path):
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
            if self.options.use_baseline:
                settings.baseline = self.options.baseline or _read_baseline(settings)
            self.loaded[root, file] = settings
        return self.loaded[root, file]


def is_markdown(path: str) -> bool:
    return path.lower().endswith(MARKDOWN_EXTENSIONS)


def _read_baseline(settings: Settings) -> "Baseline | None":
    if settings.baseline_path is None:
        return None
    from fourfold.workspace.config.baseline import Baseline, BaselineError

    try:
        return Baseline.read(settings.baseline_path)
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
