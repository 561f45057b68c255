"""Finds and reads the source of the program that embeds a language."""

import os
from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, TypeVar

from fourfold.workspace import limits
from fourfold.workspace.config.discovery import GITIGNORE, Walk
from fourfold.workspace.config.resolver import Configuration
from fourfold.workspace.config.settings import Settings
from fourfold.workspace.files.io import FileError
from fourfold.workspace.internal_error import internal_error
from fourfold_dialects.core.diagnostics import Diagnostic, quoted
from fourfold_dialects.core.dialect import HOSTS, Dialect
from fourfold_dialects.core.rules import LIMIT_EXCEEDED, Rule

if TYPE_CHECKING:
    from fourfold_dialects.core.hosted import HostClass, HostName

UNREADABLE_HOST = Rule(
    "unreadable-host",
    "warning",
    "The source of the embedding program cannot be read.",
    "An entry of `hosts` matches no source file, or a file or the parser for its language cannot "
    "be loaded. The names or patterns that it defines are then unknown to Fourfold.",
    (),
)
RULES = (UNREADABLE_HOST,)

HOST_EXTENSIONS = {"c": (".c", ".h", ".cc", ".cpp", ".cxx", ".hpp"), "java": (".java",)}
_Fact = TypeVar("_Fact")


class HostPrograms:
    """The host program of one project. It is read once, when first needed; a change needs a new object."""

    def __init__(
        self,
        dialect: Dialect,
        settings: Settings,
        configuration: Configuration,
        read: Callable[[str], str],
    ) -> None:
        self._dialect = dialect
        self._settings = settings
        self._configuration = configuration
        self._read = read
        self._diagnostics: dict[str, list[Diagnostic]] = {}
        self._texts: dict[str, str] | None = None
        self._names: list[HostName] | None = None
        self._classes: list[HostClass] | None = None

    def names(self) -> Sequence["HostName"]:
        if self._names is None:
            self._names = self._gather("c", self._read_c)
        return self._names

    def classes(self) -> Sequence["HostClass"]:
        if self._classes is None:
            self._classes = self._gather("java", _read_java)
        return self._classes

    def diagnostics(self) -> Mapping[str, Sequence[Diagnostic]]:
        """What could not be read of `hosts`, whether or not the scripts have needed it yet."""
        if HOSTS.key in self._settings.table(self._dialect):
            self.names()
            self.classes()
        return self._diagnostics

    def paths(self) -> list[str]:
        """The files that have been read."""
        return list(self._texts or ())

    def may_depend_on(self, path: str, is_folder: bool) -> bool:
        """Whether a change at a path could alter the host program, as far as that has been read."""
        if self._texts is None:
            return False
        return is_folder or path in self._texts or path.lower().endswith((*self._extensions, GITIGNORE))

    def has_changed(self) -> bool:
        """Whether the host program is no longer as it was read."""
        return self._read_programs({}) != self._texts

    @property
    def _extensions(self) -> tuple[str, ...]:
        return HOST_EXTENSIONS[self._dialect.host_language] if self._dialect.host_language else ()

    def _read_c(self, path: str, text: str) -> Sequence["HostName"]:
        from fourfold.hosts.c import read_names

        return read_names(path, text, self._dialect.installers())

    def _gather(self, language: str, reader: Callable[[str, str], Sequence[_Fact]]) -> list[_Fact]:
        if self._dialect.host_language != language:
            return []
        self._texts = self._read_programs(self._diagnostics)
        facts: list[_Fact] = []
        for path, text in self._texts.items():
            from fourfold.hosts import MissingGrammarError

            try:
                facts.extend(reader(path, text))
            except MissingGrammarError as error:
                self._diagnostics[path] = [UNREADABLE_HOST.diagnostic(0, 0, str(error))]
                break
            except Exception as error:
                self._diagnostics[path] = [internal_error(error)]
        return facts

    def _read_programs(self, diagnostics: dict[str, list[Diagnostic]]) -> dict[str, str]:
        """The text of each source file of the host program."""
        entries = self._settings.table(self._dialect).get(HOSTS.key)
        if entries is None:
            return self._annotated_java(diagnostics) if self._dialect.host_language == "java" else {}
        programs = {}
        for index, entry in enumerate(entries):
            paths = self._expand(entry)
            if not paths and (place := self._settings.place(self._dialect.name, HOSTS.key, index)):
                message = f"{quoted(entry)} matches no source file. It is relative to this file's folder."
                diagnostics.setdefault(place.path, []).append(
                    UNREADABLE_HOST.diagnostic(place.start, place.end, message)
                )
            for path in paths:
                try:
                    programs[path] = self._read(path)
                except FileError as error:
                    diagnostics[path] = [UNREADABLE_HOST.diagnostic(0, 0, str(error))]
        return programs

    def _expand(self, entry: str) -> list[str]:
        from glob import glob

        settings = self._settings
        paths: list[str] = []
        if os.path.exists(settings.absolute(entry)) or "\0" in entry:
            matches = [entry]
        else:
            matches = sorted(glob(entry.replace("\\", "/"), root_dir=settings.root, recursive=True))
        for path in map(settings.absolute, matches):
            paths += filter(None, self._walk(path, None)) if os.path.isdir(path) else [path]
        return [path for path in paths if len(matches) == 1 or path.lower().endswith(self._extensions)]

    def _annotated_java(self, diagnostics: dict[str, list[Diagnostic]]) -> dict[str, str]:
        """Only files that look as if they define expressions, so that other Java costs no parse."""
        root = self._settings.root
        if not root:
            return {}
        walk = self._walk(root, limits.MAX_SEARCHED_ENTRIES)
        texts = {path: self._text_or_nothing(path) for path in walk if path}
        if walk.cut_short:
            message = (
                f"The search for annotated Java stopped at its limit of {limits.MAX_SEARCHED_ENTRIES:,} "
                f"files and folders. Name the sources with `hosts` under `[{self._dialect.name}]`."
            )
            diagnostics[self._settings.path or root] = [
                LIMIT_EXCEEDED.diagnostic(0, 0, message, severity="info")
            ]
        return {
            path: text
            for path, text in texts.items()
            if any(mark in text for mark in ("@Returns", "@Inputs", ".Returns("))
            or ("@Pattern" in text and "skripty" in text)
        }

    def _text_or_nothing(self, path: str) -> str:
        try:
            return self._read(path)
        except FileError:
            return ""

    def _walk(self, folder: str, max_entries: int | None) -> Walk:
        return Walk(
            self._configuration, folder, lambda path: path.lower().endswith(self._extensions), max_entries
        )


def _read_java(path: str, text: str) -> Sequence["HostClass"]:
    from fourfold.hosts.java import read_classes

    return read_classes(path, text)
