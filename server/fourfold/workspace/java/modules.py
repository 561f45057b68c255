"""The modules of a Java project, and the files that a script's host is compiled from."""

import os
import re
from collections.abc import Callable, Iterable, Iterator, Sequence

from fourfold.workspace.config.settings import CONFIG_NAME
from fourfold.workspace.files.io import is_inside
from fourfold.workspace.java import build_files
from fourfold.workspace.java.build_files import BUILD_FILES, EVERY_MODULE, GRADLE_BUILDS, GRADLE_SETTINGS, POM
from fourfold_dialects.core.host_program import JavaLibrary, SourceSet

_TESTS = re.compile(r"tests?(?:[A-Z-]\w*)?|\w+(?:Test|-test)s?|it|jmh")
_SOURCE_FOLDERS = ("java", "kotlin", "groovy", "scala", "resources")


def source_set_of(path: str, module: str) -> SourceSet:
    match os.path.relpath(os.path.dirname(path), module).split(os.sep) if is_inside(path, module) else []:
        case ["src", name, *_] if _TESTS.fullmatch(name) and name != "it":
            return SourceSet(module, name)
        case ["src", "it", kind, *_] if kind in _SOURCE_FOLDERS:
            return SourceSet(module, "it")
        case ["test" | "tests", *_]:
            return SourceSet(module, "test")
    return SourceSet(module)


def module_by_layout(path: str) -> str | None:
    """The folder above `src/main/java` and its kin, for a file that lies in one."""
    found = re.match(rf"(.*)[/\\]src[/\\][\w-]+[/\\](?:{'|'.join(_SOURCE_FOLDERS)})[/\\]", path)
    return found[1] if found else None


def _plain(name: str) -> str:
    """A module's name as Gradle's `projects.myCore` and `:my-core` share it."""
    return re.sub(r"[-_]", "", name.lower())


class Modules:
    """`paths` are the source files and the build files under `top`, which counts as a module too."""

    def __init__(self, top: str, paths: Sequence[str], read: Callable[[str], str]) -> None:
        self._top = top
        self._read = read
        self._build_files = {path for path in paths if os.path.basename(path) in BUILD_FILES}
        self._all_sources = [path for path in paths if path not in self._build_files]
        folders = {*map(os.path.dirname, self._build_files), *map(module_by_layout, self._all_sources)}
        self._folders = sorted({top, *(folder for folder in folders if folder and is_inside(folder, top))})
        self._sources: dict[str, dict[str, SourceSet]] = {folder: {} for folder in self._folders}
        for path in self._all_sources:
            module = self._module_of(path)
            self._sources[module][path] = source_set_of(path, module)
        self._dependencies: dict[str, list[tuple[str, bool]]] = {}
        self._by_name: dict[str, list[str]] | None = None

    def _module_of(self, path: str) -> str:
        return next(self._modules_around(os.path.dirname(path)), self._top)

    def _modules_around(self, folder: str) -> Iterator[str]:
        while is_inside(folder, self._top):
            if folder in self._sources:
                yield folder
            if folder == self._top:
                break
            folder = os.path.dirname(folder)

    def _text(self, module: str, names: Iterable[str]) -> str:
        paths = (os.path.join(module, name) for name in names)
        return "\n".join(self._read(path) for path in paths if path in self._build_files)

    def _find(self, name: str, user: str) -> list[str]:
        """The modules that a dependency may mean."""
        if self._by_name is None:
            self._by_name = {}
            for folder in self._folders:
                own = build_files.maven_artifact(self._text(folder, [POM])) or os.path.basename(folder)
                self._by_name.setdefault(_plain(own), []).append(folder)
        around = list(self._modules_around(user))
        root = next((folder for folder in around if self._has(folder, GRADLE_SETTINGS)), around[-1])
        if name.startswith(":"):
            moved = build_files.gradle_folders(self._text(root, GRADLE_SETTINGS))
            folder = os.path.normpath(os.path.join(root, moved.get(name) or name[1:].replace(":", os.sep)))
            if folder in self._sources:
                return [folder]
        named = self._by_name.get(_plain(name.rpartition(":")[2]), [])
        nearest = next(
            filter(None, ([one for one in named if is_inside(one, outer)] for outer in around)), None
        )
        return nearest or []

    def _has(self, module: str, names: Iterable[str]) -> bool:
        return any(os.path.join(module, name) in self._build_files for name in names)

    def _needs(self, module: str) -> list[tuple[str, bool]]:
        """The modules that a module depends on, each with whether only its tests do."""
        if module not in self._dependencies:
            found = self._dependencies[module] = []
            for folder in self._modules_around(module):
                gradle = build_files.gradle_dependencies(self._text(folder, GRADLE_BUILDS))
                for name, is_for_tests, of in (
                    *gradle,
                    *build_files.maven_dependencies(self._text(folder, [POM])),
                ):
                    if (of == EVERY_MODULE or module in self._find(of, folder)) if of else folder == module:
                        found += [(one, is_for_tests) for one in self._find(name, folder)]
        return self._dependencies[module]

    def _closure(self, modules: Iterable[str], tested: str | None) -> list[str]:
        found = list(dict.fromkeys(modules))
        for module in found:
            needed = (
                one for one, is_for_tests in self._needs(module) if module == tested or not is_for_tests
            )
            found += [one for one in dict.fromkeys(needed) if one not in found]
        return found

    def _files(self, modules: Iterable[str], tested: str | None) -> dict[str, SourceSet]:
        files: dict[str, SourceSet] = {}
        for module in self._closure(modules, tested):
            files.update(
                (path, source_set)
                for path, source_set in self._sources[module].items()
                if not source_set.is_test
                or module == tested
                or (tested and source_set.name == "testFixtures")
            )
            for folder in build_files.extra_source_folders(self._text(module, (*GRADLE_BUILDS, POM))):
                folder = os.path.normpath(os.path.join(module, folder))
                if not is_inside(folder, module):
                    files.update(
                        (path, SourceSet(module)) for path in self._all_sources if is_inside(path, folder)
                    )
        return files

    def files_for(self, script: str, library: JavaLibrary) -> dict[str, SourceSet]:
        """A script's module with all that it depends on, and any other module that may load the script."""
        module = self._module_of(script)
        tested = module if source_set_of(script, module).is_test else None
        others = [one for one in self._folders if one != module and not _is_another_project(one, script)]
        modules = [module]
        # A script beside the modules of a build may be for any of them.
        if module_by_layout(script) != module:
            modules += [one for one in others if is_inside(one, module)]
        files = self._files(modules, tested)
        if not any(library.entry in self._read(path) for path in files):
            modules += [one for one in others if module in self._closure([one], None)]
            files = self._files(modules, tested)
        return files


def _is_another_project(module: str, script: str) -> bool:
    return not is_inside(script, module) and os.path.lexists(os.path.join(module, CONFIG_NAME))
