"""What one fourfold.toml says."""

import os
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any

from fourfold.workspace.config.setting_rules import MISSING_SEARCH_PATH
from fourfold.workspace.files import identity
from fourfold.workspace.files.encodings import WRONG_ENCODING, Encoding
from fourfold.workspace.files.globs import Patterns
from fourfold_dialects.core.diagnostics import Diagnostic, Place, quoted
from fourfold_dialects.core.dialect import SEARCH_PATHS, Dialect
from fourfold_dialects.registry import DIALECTS

if TYPE_CHECKING:
    from fourfold.workspace.config.baseline import Baseline
    from fourfold.workspace.config.toml_spans import TomlSpans

CONFIG_NAME = identity.CONFIG_NAME


class Settings:
    """The settings of one project. An invalid one is left out, and has an entry in `diagnostics`.

    `root` is empty for a buffer that belongs to no folder, and `path` is None without a file.
    """

    def __init__(self, root: str, path: str | None = None, text: str = "") -> None:
        self.root = root
        self.path = path
        self.text = text
        self.diagnostics: list[Diagnostic] = []
        self.baseline: Baseline | None = None
        self.found_folders: dict[str, bool] = {}  # each search path, and whether it was there
        self._spans: TomlSpans | None = None
        self._values: dict[str, Any] = {}
        if text:
            from fourfold.workspace.config.validation import read_settings

            self._values, self.diagnostics = read_settings(text)
        values = self._values
        self.exclude = self._patterns(values.get("exclude", ()))
        self.include = self._patterns(values.get("include", ()))
        self.respect_gitignore: bool = values.get("respect-gitignore", True)
        self.baseline_path = self.absolute(values["baseline"]) if "baseline" in values else None
        # The files that all this was read from, also under the names that their links lead to.
        self.inputs = {name for file in (path, self.baseline_path) if file for name in (file, _real(file))}
        self._dialects = [
            (self._patterns([pattern]), DIALECTS[name])
            for pattern, name in values.get("dialects", {}).items()
        ]
        self._overrides = [
            (self._patterns(entry["paths"]), entry["rules"]) for entry in values.get("overrides", ())
        ]

    @property
    def is_at_root(self) -> bool:
        """Whether a settings file marks the root as a project."""
        return self.path is not None and os.path.dirname(self.path) == self.root

    @property
    def faults(self) -> list[Diagnostic]:
        """Another name for `diagnostics`, kept for programs that use it."""
        return self.diagnostics

    @property
    def errors(self) -> list[Diagnostic]:
        """The diagnostics for which some setting is left out."""
        return sorted(found for found in self.diagnostics if found.severity == "error")

    def note_encoding(self, encoding: Encoding) -> None:
        """Warn where some value rests on a guess at the file's code page."""
        if not encoding.is_utf8 and not encoding.is_wide and not str(self._values).isascii():
            start = next(index for index, character in enumerate(self.text) if not character.isascii())
            message = "The file is not UTF-8, so its letters beyond ASCII may be misread. Save it as UTF-8."
            self.diagnostics.append(WRONG_ENCODING.diagnostic(start, start + 1, message, severity="warning"))

    def check_search_paths(self) -> None:
        """Warn of each one that is not a folder."""
        for dialect in DIALECTS.values():
            for index, entry in enumerate(self.table(dialect).get(SEARCH_PATHS.key, ())):
                folder = self.absolute(entry)
                self.found_folders[folder] = os.path.isdir(folder)
                if not self.found_folders[folder]:
                    _, start, end = self.place(dialect.name, SEARCH_PATHS.key, index) or ("", 0, 0)
                    message = (
                        f"{quoted(entry)} is a file, but a search path must be a folder."
                        if os.path.exists(folder)
                        else f"There is no folder {quoted(entry)}. It is relative to this file's folder."
                    )
                    self.diagnostics.append(MISSING_SEARCH_PATH.diagnostic(start, end, message))

    def search_folders(self, dialect: Dialect) -> list[str]:
        return [self.absolute(entry) for entry in self.table(dialect).get(SEARCH_PATHS.key, ())]

    def absolute(self, path: str) -> str:
        """A path that a setting holds, made absolute."""
        return os.path.normpath(os.path.join(self.root, path.replace("\\", "/")))

    def table(self, dialect: Dialect) -> Mapping[str, Any]:
        table: Mapping[str, Any] = self._values.get(dialect.name, {})
        return table

    def mapped_dialect(self, path: str) -> Dialect | None:
        """The dialect that `[dialects]` gives a file. The last pattern that matches wins."""
        return next((dialect for patterns, dialect in reversed(self._dialects) if patterns.match(path)), None)

    def levels(self, path: str) -> dict[str, str]:
        """The severity, or `off`, of each rule that the settings name for a file."""
        levels = dict(self._values.get("rules", {}))
        for patterns, rules in self._overrides:
            if patterns.match(path):
                levels.update(rules)
        return levels

    def place(self, *keys: str | int) -> Place | None:
        """Where a value stands in the file. A string's place is its content, without the quotes."""
        if self.path is None or not self._values:
            return None
        if self._spans is None:
            from fourfold.workspace.config.toml_spans import TomlSpans

            self._spans = TomlSpans(self.text)
        span = self._spans.values.get(keys)
        return Place(self.path, *span) if span else None

    def _patterns(self, lines: Iterable[str]) -> Patterns:
        return Patterns(self.root, ("/" + line[2:] if line.startswith("./") else line for line in lines))


def _real(path: str) -> str:
    return path if "\0" in path else os.path.realpath(path)
