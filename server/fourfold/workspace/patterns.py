"""Lists of path patterns in the syntax of .gitignore."""

import os
from collections.abc import Iterable
from typing import TYPE_CHECKING

from fourfold.workspace.files import is_inside

if TYPE_CHECKING:
    from pathspec import GitIgnoreSpec


class Patterns:
    """Patterns that are relative to a folder. They are compiled, and pathspec imported, on first use."""

    __slots__ = ("_folder", "_lines", "_specs")

    def __init__(self, folder: str, lines: Iterable[str] = ()) -> None:
        self._folder = folder
        self._lines = [line for line in lines if line.strip()]
        self._specs: dict[bool, GitIgnoreSpec] = {}

    def __bool__(self) -> bool:
        return bool(self._lines)

    def verdict(self, path: str, is_folder: bool = False) -> bool | None:
        """True where a pattern takes the path, False where a `!` pattern gives it back, else None."""
        if not self._lines or path == self._folder or not is_inside(path, self._folder):
            return None
        if is_folder not in self._specs:
            from pathspec import GitIgnoreSpec

            # pathspec judges files, and takes `a/**` to match `a/`. So a folder is judged as a file would
            # be if no pattern were for folders only.
            lines = [line.rstrip().removesuffix("/") for line in self._lines] if is_folder else self._lines
            self._specs[is_folder] = GitIgnoreSpec.from_lines(filter(is_valid, lines))
        return self._specs[is_folder].check_file(path[len(self._folder) :].lstrip(os.sep)).include

    def match(self, path: str, is_folder: bool = False) -> bool:
        return self.verdict(path, is_folder) is True

    def cover(self, folder: str) -> bool:
        """Whether they take the folder, or anything whatever inside it."""
        return self.match(folder, True) or self.match(os.path.join(folder, "\x01"))


def is_valid(pattern: str) -> bool:
    """Git skips a malformed pattern, where pathspec raises."""
    if "[" not in pattern and "\\" not in pattern and pattern.strip("!/ "):
        return True
    import re

    from pathspec import GitIgnoreSpec

    try:
        GitIgnoreSpec.from_lines([pattern])
    except (ValueError, re.error):
        return False
    return True
