"""Finds and reads the source of the program that embeds a language."""

import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from typing import TYPE_CHECKING, TypeVar

from fourfold.hosts import MissingGrammarError
from fourfold.workspace import limits
from fourfold.workspace.config.discovery import GITIGNORE, Walk
from fourfold.workspace.config.resolver import Configuration
from fourfold.workspace.config.settings import Settings
from fourfold.workspace.files.io import FileError
from fourfold.workspace.internal_error import internal_error
from fourfold.workspace.java.build_files import BUILD_FILES
from fourfold.workspace.java.modules import Modules, module_by_layout, source_set_of
from fourfold.workspace.java.search import is_output, is_searched, search_tops
from fourfold_dialects.core.diagnostics import Diagnostic, Place, quoted
from fourfold_dialects.core.dialect import HOSTS, Dialect
from fourfold_dialects.core.host_program import Gap, HostProgram, JavaLibrary, SourceSet
from fourfold_dialects.core.named_tuple import NamedTuple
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

_OTHER_JVM_EXTENSIONS = (".kt", ".groovy", ".scala")
HOST_EXTENSIONS = {
    "c": (".c", ".h", ".cc", ".cpp", ".cxx", ".hpp"),
    "java": (".java", *_OTHER_JVM_EXTENSIONS),
}
_Fact = TypeVar("_Fact")


class _Search(NamedTuple):
    paths: list[str]
    is_cut_short: bool


class _Loaded(NamedTuple):
    program: HostProgram
    library: JavaLibrary
    files: dict[str, SourceSet]
    gaps: list[Gap]  # those of the search for the files


class HostPrograms:
    """The host programs of one project. Each is read once, when first needed; a change needs a new object."""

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
        self._entries: Sequence[str] | None = settings.table(dialect).get(HOSTS.key)
        self._extensions = HOST_EXTENSIONS.get(dialect.host_language or "", ())
        self._diagnostics: dict[str, list[Diagnostic]] = {}
        # All that has been looked at, so that a change can be told.
        self._texts: dict[str, str | FileError] = {}
        self._named: list[list[str]] | None = None  # the files of each entry of `hosts`
        self._gathered: list[Sequence[str]] = []  # the files that gave the names or the classes
        self._root_search: _Search | None = None  # the search that gave the classes
        self._searches: dict[str, _Search] = {}
        self._modules: dict[str, Modules] = {}
        self._names: list[HostName] | None = None
        self._programs: dict[tuple[str, ...], HostProgram] = {}
        self._loaded: dict[str, _Loaded] = {}  # by the folder of a script

    def names(self) -> Sequence["HostName"]:
        if self._names is None:
            paths = self._named_files() if self._dialect.host_language == "c" else []
            self._gathered.append(paths)
            self._names = self._gather(paths, self._read_c)
        return self._names

    def classes(self) -> Sequence["HostClass"]:
        """The annotated classes of all the project's Java, each file read by itself."""
        if self._dialect.host_language != "java" or (self._entries is None and not self._settings.root):
            return []
        self._root_search = self._search(self._settings.root) if self._entries is None else None
        paths = self._root_search.paths if self._root_search else self._named_files()
        self._gathered.append(paths)
        return self._gather([path for path in paths if _is_java(path)], _read_classes)

    def program(self, script: str, library: JavaLibrary) -> HostProgram:
        """The Java program that loads a script. For a buffer that is no file, that of the project's root."""
        folder = os.path.dirname(script) if os.path.isabs(script) else self._settings.root
        if folder not in self._loaded:
            files, gaps = self._java_of(folder, library)
            key = tuple(files)
            if key not in self._programs:
                program = self._read_java(files, library)
                self._programs[key] = program._replace(gaps=[*program.gaps, *gaps])
            self._loaded[folder] = _Loaded(self._programs[key], library, files, gaps)
        return self._loaded[folder].program

    def diagnostics(self) -> Mapping[str, Sequence[Diagnostic]]:
        """What could not be read of `hosts`, whether or not the scripts have needed it yet."""
        self._named_files()
        self.names()
        return self._diagnostics

    def paths(self) -> list[str]:
        """The files that have been read."""
        return list(self._texts)

    def may_depend_on(self, path: str, is_folder: bool) -> bool:
        """Whether a change at a path could alter a host program, as far as those have been read."""
        if self._named is None and not self._searches:
            return False
        return is_folder or path in self._texts or path.endswith(GITIGNORE) or self._is_input(path)

    def has_changed(self) -> bool:
        """Whether a host program is no longer as it was read. If not, later questions see today's files."""
        now = HostPrograms(self._dialect, self._settings, self._configuration, self._read)
        now._named_files()
        if self._named is not None and now._named != self._named:
            return True
        if any(now._texts_of(paths) != self._texts_of(paths) for paths in self._gathered):
            return True
        if self._root_search and now._search(self._settings.root) != self._root_search:
            return True
        for folder, (program, library, files, gaps) in self._loaded.items():
            new_files, new_gaps = now._java_of(folder, library)
            if new_gaps != gaps or now._used(new_files, program, library) != self._used(
                files, program, library
            ):
                return True
        self._texts, self._searches, self._modules = now._texts, now._searches, now._modules
        self._loaded = {
            folder: one._replace(files=now._java_of(folder, one.library)[0])
            for folder, one in self._loaded.items()
        }
        self._programs = {tuple(one.files): one.program for one in self._loaded.values()}
        return False

    def _texts_of(self, paths: Iterable[str]) -> dict[str, str]:
        """The text of each file, or why it has none."""
        return {path: self._text(path) or str(self._texts[path]) for path in paths}

    def _used(self, files: Iterable[str], program: HostProgram, library: JavaLibrary) -> dict[str, str]:
        """The files that make a difference to a program. Most of an application's Java does not."""
        return self._texts_of(
            path
            for path in files
            if not (text := self._text(path)) or library.is_mentioned(text) or program.would_use(text)
        )

    # Finding the files

    def _is_input(self, path: str) -> bool:
        is_build_file = self._dialect.host_language == "java" and os.path.basename(path) in BUILD_FILES
        return is_build_file or path.lower().endswith(self._extensions)

    def _named_files(self) -> list[str]:
        if self._named is None and self._entries is not None:
            self._named = list(map(self._expand, self._entries))
            for index, (entry, paths) in enumerate(zip(self._entries, self._named, strict=True)):
                if not paths and (place := self._settings.place(self._dialect.name, HOSTS.key, index)):
                    message = f"{quoted(entry)} matches no source file. It is relative to this file's folder."
                    diagnostic = UNREADABLE_HOST.diagnostic(place.start, place.end, message)
                    self._diagnostics.setdefault(place.path, []).append(diagnostic)
                for path in paths:
                    self._text(path)
                    if isinstance(error := self._texts[path], FileError):
                        self._diagnostics[path] = [UNREADABLE_HOST.diagnostic(0, 0, str(error))]
        return list(dict.fromkeys(path for paths in self._named or () for path in paths))

    def _expand(self, entry: str) -> list[str]:
        from glob import glob

        settings = self._settings
        paths: list[str] = []
        if os.path.exists(settings.absolute(entry)) or "\0" in entry:
            matches = [entry]
        else:
            matches = sorted(glob(entry.replace("\\", "/"), root_dir=settings.root, recursive=True))
        for path in map(settings.absolute, matches):
            paths += self._files_under(path) if os.path.isdir(path) else [self._configuration.identify(path)]
        return [path for path in paths if len(matches) == 1 or path.lower().endswith(self._extensions)]

    def _files_under(self, top: str) -> list[str]:
        def enters(folder: str) -> bool:
            return self._dialect.host_language != "java" or not is_output(folder, top)

        walk = Walk(
            self._configuration, top, lambda path: path.lower().endswith(self._extensions), None, enters
        )
        return list(filter(None, walk))

    def _java_of(self, folder: str, library: JavaLibrary) -> tuple[dict[str, SourceSet], list[Gap]]:
        script = os.path.join(folder, "script")
        return self._found_java(script, library) if self._entries is None else self._named_java(script)

    def _named_java(self, script: str) -> tuple[dict[str, SourceSet], list[Gap]]:
        """Of an entry that holds both main sources and tests, the tests count only for a test's script."""
        self._named_files()
        files: dict[str, SourceSet] = {}
        gaps: list[Gap] = []
        is_test = source_set_of(script, module_by_layout(script) or self._settings.root).is_test
        for index, paths in enumerate(self._named or ()):
            found = {
                path: source_set_of(path, module_by_layout(path) or self._settings.root) for path in paths
            }
            main = {path: source_set for path, source_set in found.items() if not source_set.is_test}
            files |= found if is_test else main or found
            if not paths:
                gaps.append(
                    Gap(self._settings.place(self._dialect.name, HOSTS.key, index), "", is_reported=True)
                )
        return files, gaps

    def _found_java(self, script: str, library: JavaLibrary) -> tuple[dict[str, SourceSet], list[Gap]]:
        if not self._settings.root:
            return {}, []
        folder = os.path.dirname(script)
        tops = search_tops(folder, self._settings)
        top = next((one for one in tops if not self._search(one).is_cut_short), tops[-1])
        if top not in self._modules:
            self._modules[top] = Modules(top, self._search(top).paths, self._text)
        files = self._modules[top].files_for(script, library)
        if not self._search(top).is_cut_short:
            return files, []
        message = (
            f"The search for the host's Java stopped at its limit of {limits.MAX_SEARCHED_ENTRIES:,} "
            f"files and folders. Name the sources with `hosts` under `[{self._dialect.name}]`."
        )
        self._diagnostics[self._settings.path or top] = [
            LIMIT_EXCEEDED.diagnostic(0, 0, message, severity="info")
        ]
        # In a large folder with no sign of a host, the scripts most likely have none.
        has_host = any(library.is_mentioned(self._text(path)) for path in files)
        return files, [Gap(None, "", is_reported=True)] if has_host else []

    def _search(self, top: str) -> _Search:
        if top not in self._searches:
            self._searches[top] = self._walk_for_java(top)
        return self._searches[top]

    def _walk_for_java(self, top: str) -> _Search:
        enters = partial(is_searched, top=top, settings=self._settings)
        walk = Walk(self._configuration, top, self._is_input, limits.MAX_SEARCHED_ENTRIES, enters)
        return _Search(list(filter(None, walk)), walk.cut_short)

    # Reading them

    def _read_or_fail(self, path: str) -> str | FileError:
        try:
            return self._read(path)
        except FileError as error:
            return error

    def _text(self, path: str) -> str:
        if path not in self._texts:
            self._texts[path] = self._read_or_fail(path)
        text = self._texts[path]
        return text if isinstance(text, str) else ""

    def _read_c(self, path: str, text: str) -> Sequence["HostName"]:
        from fourfold.hosts.c import read_names

        return read_names(path, text, self._dialect.installers())

    def _gather(self, paths: Sequence[str], reader: Callable[[str, str], Sequence[_Fact]]) -> list[_Fact]:
        facts: list[_Fact] = []
        for path in paths:
            try:
                facts.extend(reader(path, self._text(path)))
            except MissingGrammarError as error:
                self._diagnostics[path] = [UNREADABLE_HOST.diagnostic(0, 0, str(error))]
                break
            except Exception as error:
                self._diagnostics[path] = [internal_error(error)]
        return facts

    def _read_java(self, files: Mapping[str, SourceSet], library: JavaLibrary) -> HostProgram:
        texts = {path: self._text(path) for path in files}
        users = [path for path, text in texts.items() if library.is_mentioned(text)]
        gaps = [
            Gap(Place(path, 0, 0), "Fourfold reads only Java, and this file uses the library too")
            for path in users
            if path.lower().endswith(_OTHER_JVM_EXTENSIONS)
        ]
        for path in files if users or self._entries else ():
            if isinstance(error := self._texts[path], FileError):
                self._diagnostics[path] = [UNREADABLE_HOST.diagnostic(0, 0, str(error))]
                gaps.append(Gap(Place(path, 0, 0), "", is_reported=True))
        java = {path: text for path, text in texts.items() if _is_java(path)}
        first = next((path for path in users if path in java), None)
        programs = self._gather([first], lambda *_: [_read_program(java, files, library)]) if first else []
        if first and not programs:
            gaps.append(Gap(Place(first, 0, 0), "", is_reported=True))
        program = programs[0] if programs else HostProgram()
        return program._replace(gaps=[*program.gaps, *gaps])


def _is_java(path: str) -> bool:
    return not path.lower().endswith(_OTHER_JVM_EXTENSIONS) and os.path.basename(path) not in BUILD_FILES


# The readers of Java are imported here, so that a project without any does not load them.
def _read_classes(path: str, text: str) -> Sequence["HostClass"]:
    from fourfold.hosts.java.annotations import read_classes

    return read_classes(path, text)


def _read_program(
    texts: Mapping[str, str], files: Mapping[str, SourceSet], library: JavaLibrary
) -> HostProgram:
    from fourfold.hosts.java.program import read_program

    return read_program(texts, files, library)
