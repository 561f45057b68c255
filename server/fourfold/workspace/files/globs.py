"""Lists of path patterns in the syntax of .gitignore."""

import os
import re
from collections.abc import Iterable
from typing import TYPE_CHECKING

from fourfold.workspace.files.io import is_inside

if TYPE_CHECKING:
    from pathspec import GitIgnoreSpec

# Put after both a pattern and a path, it lets the pattern match the path's last part only.
_END = "\0"


class Patterns:
    """Patterns that are relative to a folder.

    Importing pathspec takes half as long as checking a small file, so plain cases are settled without it.
    """

    __slots__ = ("_folder", "_lines", "_literals", "_specs")

    def __init__(self, folder: str, lines: Iterable[str] = ()) -> None:
        self._folder = folder
        self._lines = [line for line in lines if line.strip()]
        # For each pattern, the longest text that a path must hold in order to match.
        self._literals = [max(re.split(r"\[.*\]|[*?\\/!\s]", line), key=len) for line in self._lines]
        self._specs: dict[tuple[bool, bool], GitIgnoreSpec] = {}

    def __bool__(self) -> bool:
        return bool(self._lines)

    def verdict(self, path: str, is_folder: bool = False, by_itself: bool = False) -> bool | None:
        """True where a pattern takes the path, False where a `!` pattern gives it back, else None.

        `by_itself` disregards patterns for the folders above it, as git does once it has entered them.
        """
        if not self._lines or path == self._folder or not is_inside(path, self._folder):
            return None
        relative, name = path[len(self._folder) :].lstrip(os.sep), os.path.basename(path)
        possible = [
            line for line, literal in zip(self._lines, self._literals, strict=True) if literal in relative
        ]
        if not possible:
            return None
        if possible[-1] in (name, f"{name}/" if is_folder else name) and re.fullmatch(r"[\w.-]+", name):
            return True
        return self._spec(is_folder, by_itself).check_file(relative + _END if by_itself else relative).include

    def match(self, path: str, is_folder: bool = False) -> bool:
        return self.verdict(path, is_folder) is True

    def cover(self, folder: str) -> bool:
        """Whether they take the folder, or anything whatever inside it."""
        return self.match(folder, True) or self.match(os.path.join(folder, "\x01"))

    def _spec(self, is_folder: bool, by_itself: bool) -> "GitIgnoreSpec":
        if (is_folder, by_itself) not in self._specs:
            from pathspec import GitIgnoreSpec

            # pathspec judges files, and takes `a/**` to match `a/`. So a folder is judged as a file would
            # be if no pattern were for folders only.
            lines = [line.rstrip().removesuffix("/") for line in self._lines] if is_folder else self._lines
            lines = list(filter(is_valid, lines))
            if by_itself:
                trimmed = (line if line.endswith("\\ ") else line.rstrip(" ") for line in lines)
                lines = [re.sub(r"/\*\*$", "/**/*", line) + _END for line in trimmed if line[-1] != "/"]
            self._specs[is_folder, by_itself] = GitIgnoreSpec.from_lines(lines)
        return self._specs[is_folder, by_itself]


def is_valid(pattern: str) -> bool:
    """Git skips a malformed pattern, where pathspec raises."""
    if "[" not in pattern and "\\" not in pattern and pattern.strip("!/ "):
        return True
    from pathspec import GitIgnoreSpec

    try:
        GitIgnoreSpec.from_lines([pattern])
    except (ValueError, re.error):
        return False
    return True
