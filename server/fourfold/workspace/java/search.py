"""Where to look for a script's Java when `hosts` does not say. It does not depend on the current folder."""

import os
from collections.abc import Iterable

from fourfold.workspace.config.settings import CONFIG_NAME, Settings
from fourfold.workspace.files.io import is_inside
from fourfold.workspace.java.build_files import BUILD_FILES, GRADLE_SETTINGS

_OUTPUT_FOLDERS = ("build", "target", ".gradle")
_MAIN_SOURCES = os.path.join("src", "main", "java")


def _holds(folder: str, names: Iterable[str]) -> bool:
    return any(os.path.lexists(os.path.join(folder, name)) for name in names)


def _build_top(folder: str, settings: Settings) -> str | None:
    """The top of the Gradle or Maven build around a folder, or else its module without a build file."""
    top = None
    while True:
        if _holds(folder, BUILD_FILES) or (top is None and _holds(folder, [_MAIN_SOURCES])):
            top = folder
        # A fourfold.toml ends the project, unless it is that of one module of a larger build.
        is_project = folder == settings.root and settings.path and not _holds(folder, BUILD_FILES)
        parent = os.path.dirname(folder)
        if is_project or parent == folder or _holds(folder, (*GRADLE_SETTINGS, ".git")):
            return top
        folder = parent


def search_tops(folder: str, settings: Settings) -> list[str]:
    """The folder to search, and a smaller one to try if the first has too many files."""
    build, root = _build_top(folder, settings), settings.root
    if build is None:
        return [root]
    is_marked = settings.path is not None or _holds(root, [".git"])
    return [root, build] if is_marked and build != root and is_inside(build, root) else [build]


def is_output(folder: str, top: str) -> bool:
    """Whether a build writes to a folder. In a source folder, `build` is a package like any other."""
    parent, name = os.path.split(folder)
    if name not in _OUTPUT_FOLDERS:
        return False
    is_in_sources = "src" in os.path.relpath(parent, top).split(os.sep)
    return not is_in_sources or _holds(parent, BUILD_FILES)


def is_searched(folder: str, top: str, settings: Settings) -> bool:
    """A folder with its own fourfold.toml is another project, unless it is a module of the build."""
    if is_output(folder, top):
        return False
    return (
        is_inside(settings.root, folder) or not _holds(folder, [CONFIG_NAME]) or _holds(folder, BUILD_FILES)
    )
