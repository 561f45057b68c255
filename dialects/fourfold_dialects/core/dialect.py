"""The protocol between a dialect and the workspace."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from importlib import import_module
from typing import TYPE_CHECKING, Any, Literal, Protocol

from fourfold_dialects.core.diagnostics import Diagnostic, Place
from fourfold_dialects.core.limits import reserve_stack
from fourfold_dialects.core.named_tuple import NamedTuple

if TYPE_CHECKING:
    from fourfold_dialects.core.document import Document
    from fourfold_dialects.core.hosted import HostClass, HostName, Installers
    from fourfold_dialects.core.rules import Rule


class Host(Protocol):
    """All that a project knows of the world. Paths are opaque keys that the host hands out."""

    @property
    def settings(self) -> Mapping[str, Any]:
        """The dialect's table of fourfold.toml, already checked against `Dialect.settings`."""

    def resolve(self, importer: str, wanted: str) -> str | None:
        """The readable file that an import means: beside the importer, at the root, or on a search path."""

    def read(self, path: str) -> str | None:
        """The text of a resolved path, from its open buffer if it has one."""

    def host_names(self) -> Sequence["HostName"]:
        """What the C sources named by `hosts` install."""

    def host_classes(self) -> Sequence["HostClass"]:
        """The annotated classes of the Java sources."""

    def setting_place(self, *keys: str | int) -> Place | None:
        """Where a value stands in the dialect's table, as in `("expression", 0, "pattern")`."""


def host_for(host: Host, path: str) -> Host:
    """The host whose `settings`, `host_names` and `setting_place` hold for one file of a project.

    Imports can tie together files that follow different fourfold.toml files. A host that serves such a
    project has the method `for_file(path)`; any other has the same settings for every file. Files with
    the same settings get the same object for as long as the project lives, so it can key a cache.
    """
    for_file: Callable[[str], Host] | None = getattr(host, "for_file", None)
    return for_file(path) if for_file else host


class Project(ABC):
    """The files of one dialect: under one fourfold.toml, or under any if the dialect `spans_settings`.

    When the settings or a host program change, the workspace makes a new project. A project opens
    the files that its documents import by itself, through its host.
    """

    # Nothing will be asked about these files. They need analysing only where imports tie them to others.
    unasked: frozenset[str] = frozenset()

    def __init__(self, host: Host) -> None:
        reserve_stack()
        self.host = host

    @property
    @abstractmethod
    def documents(self) -> Mapping[str, "Document"]: ...

    @abstractmethod
    def open(self, path: str, text: str, fragment: bool = False) -> "Document":
        """Add a file, in place of any with the same path."""

    @abstractmethod
    def edit(self, path: str, start: int, end: int, inserted: str) -> None:
        """Replace a span of an open file. The document stays the same object."""

    @abstractmethod
    def close(self, path: str) -> None:
        """Forget a file. If another still imports it, `settle` reads it anew from the host."""

    @abstractmethod
    def settle(self) -> set[str]:
        """Finish the analysis, and tell which files' findings may differ since the last call."""

    def files_changed(self) -> None:  # noqa: B027
        """Files came or went, so imports may lead elsewhere."""

    def host_diagnostics(self) -> Mapping[str, Sequence[Diagnostic]]:
        """Findings in host programs and in fourfold.toml, by path."""
        return {}


class Setting(NamedTuple):
    """A key of the dialect's table in fourfold.toml. `tables` is an array of tables with `fields`."""

    key: str
    shape: Literal["string", "strings", "boolean", "tables"]
    meaning: str
    fields: tuple["Setting", ...] = ()
    required: bool = False


# The workspace acts on these two itself, for any dialect that lists them.
HOSTS = Setting("hosts", "strings", "Source files, folders or globs of the program that embeds the language.")
SEARCH_PATHS = Setting("search-paths", "strings", "Folders in which imported files are looked for.")


class Dialect(NamedTuple):
    """A language, described without importing its parser.

    Its package holds `project.py` with `create(host)`, and `rules.py` with `RULES`.
    """

    name: str  # also its LSP language id, Markdown fence tag and table in fourfold.toml
    title: str
    package: str
    extensions: tuple[str, ...]  # lower case, with the dot
    line_comment: str
    block_comment: tuple[str, str] | None = None
    interpreters: tuple[str, ...] = ()  # program names in a `#!` line
    settings: tuple[Setting, ...] = ()
    host_language: Literal["c", "java"] | None = None
    import_words: tuple[str, ...] = ()  # a file with none of these imports nothing
    runs_latin1: bool = False  # the implementation lets such bytes through in strings and comments
    runs_lone_cr: bool = False  # the implementation takes a lone CR for a line break
    spans_settings: bool = False  # its project asks `host_for` for the settings of each file

    def project(self, host: Host) -> Project:
        project: Project = import_module(f"{self.package}.project").create(host)
        return project

    def rules(self) -> Sequence["Rule"]:
        """The rules that only this dialect has; the shared ones are in `core.rules`."""
        rules: Sequence[Rule] = import_module(f"{self.package}.rules").RULES
        return rules

    def installers(self) -> "Installers":
        """How a C program installs names. Only a dialect whose `host_language` is C has this table."""
        installers: Installers = import_module(f"{self.package}.semantics.c_api").INSTALLERS
        return installers
