"""A progress bar, shown only on a terminal and only once the work has proved long."""

import sys
import time

from fourfold.cli.console import is_terminal, tell_verbatim

DELAY = 0.5
_INTERVAL = 0.1
_WIDTH = 30


class Progress:
    def __init__(self, size: int, files: int) -> None:
        self._size, self._files = size, files
        self._size_done = self._files_done = 0
        self._next_drawing = time.monotonic() + DELAY
        self._is_drawn = False

    def __enter__(self) -> "Progress":
        return self

    def __exit__(self, *_: object) -> None:
        if self._is_drawn:
            tell_verbatim("\r\x1b[K")

    def advance(self, size: int, files: int) -> None:
        self._size_done += size
        self._files_done += files
        if time.monotonic() >= self._next_drawing and is_terminal(sys.stderr):
            self._next_drawing = time.monotonic() + _INTERVAL
            self._is_drawn = True
            bar = "#" * (_WIDTH * self._size_done // self._size)
            tell_verbatim(f"\r[{bar:-<{_WIDTH}}] {self._files_done:,}/{self._files:,} files\x1b[K")
