"""Holds back the findings that half-typed code causes, until the typing pauses or moves on.

A finding that appears after a keystroke follows from that keystroke, wherever it is reported. It is
held while the cursor stays in the statement where that key was typed. Findings that were already
shown, and findings that go away, are never delayed.
"""

import time
from collections.abc import Sequence

from fourfold.ide.edits import indentation
from fourfold_dialects.core.diagnostics import Diagnostic, Edit
from fourfold_dialects.core.text import Text

# A key, a completion or a snippet is smaller than this. A larger edit is a paste, and is checked at once.
MAX_TYPED_CHARACTERS = 120
# A statement is taken to end after this many lines, which bounds the work for each key.
MAX_STATEMENT_LINES = 200
_CLOSERS = (")", "]", "}")

# A finding keeps its code and its start while the word that it is about grows.
Key = tuple[str, int]


class TypingFilter:
    def __init__(self) -> None:
        self._path: str | None = None  # the file that is being typed in
        self._cursor = 0
        self._typed_at = 0.0
        self._shown: dict[str, set[Key]] = {}
        # For each file, its held findings, each with the offset of the key that caused it.
        self._held: dict[str, dict[Key, int]] = {}

    def edited(self, path: str, edit: Edit) -> None:
        def moved(offset: int) -> int:
            if offset <= edit.start and not offset == edit.start == edit.end:
                return offset
            return max(offset - edit.end, 0) + edit.start + len(edit.text)

        def moved_origin(offset: int) -> int:
            return offset if offset <= edit.start else moved(offset)

        if shown := self._shown.get(path):
            # A key typed at a finding's start may push the finding along, or be its new first letter.
            kept = {key for key in shown if key[1] == edit.start}
            self._shown[path] = kept | {(code, moved(start)) for code, start in shown}
        is_typed = len(edit.text) + edit.end - edit.start <= MAX_TYPED_CHARACTERS
        if not is_typed or self._path not in (None, path):
            self._release()
        for other, held in self._held.items():
            self._held[other] = {
                (code, moved(start) if other == path else start): moved_origin(origin)
                for (code, start), origin in held.items()
            }
        if is_typed:
            self._path, self._cursor, self._typed_at = path, edit.start + len(edit.text), time.monotonic()

    @property
    def path(self) -> str | None:
        """The file that is being typed in."""
        return self._path

    @property
    def holding(self) -> list[str]:
        """The files that have held findings."""
        return list(self._held)

    def seconds_to_pause(self, delay: float) -> float | None:
        return None if self._path is None else max(self._typed_at + delay - time.monotonic(), 0)

    def paused(self) -> None:
        self._release()

    def forget(self, path: str) -> None:
        self._shown.pop(path, None)
        self._held.pop(path, None)

    def visible(self, path: str, findings: Sequence[Diagnostic], typed: Text) -> list[Diagnostic]:
        """The findings of a file that are to be shown now. `typed` is the text that is being typed in."""
        shown, held = self._shown.get(path), self._held.pop(path, {})
        if shown is None or self._path is None:
            self._shown[path] = {_key(finding) for finding in findings}
            return list(findings)
        visible, still_held = [], {}
        for finding in findings:
            key = _key(finding)
            origin = held.get(key, self._cursor)
            if key not in shown and self._waits(path, finding, origin, typed):
                still_held[key] = origin
            else:
                visible.append(finding)
        if still_held:
            self._held[path] = still_held
        # What an open quote hides for a moment is not new when it comes back.
        line = typed.line_of(self._cursor)
        hidden = {key for key in shown if path != self._path or typed.line_of(key[1]) != line}
        self._shown[path] = hidden | {_key(finding) for finding in visible}
        return visible

    def _waits(self, path: str, finding: Diagnostic, origin: int, typed: Text) -> bool:
        # A hint such as "never read" is about code that is yet to be typed, so it waits for a pause.
        if finding.severity == "hint" or _continues(typed, origin, self._cursor):
            return True
        # An outer block is still open, whichever key made it the one to blame.
        return path == self._path and _continues(typed, finding.start, self._cursor)

    def _release(self) -> None:
        self._path = None
        for path, held in self._held.items():
            self._shown.setdefault(path, set()).update(held)
        self._held.clear()


def _key(finding: Diagnostic) -> Key:
    return finding.code, finding.start


def _continues(text: Text, origin: int, cursor: int) -> bool:
    """Whether the cursor is in the statement that `origin` is in.

    Half-typed code has no reliable tree, so a statement is its line, the deeper lines after it, and
    the line that closes them.
    """
    first, last = text.line_of(min(origin, len(text.value))), text.line_of(cursor)
    if not first <= last <= first + MAX_STATEMENT_LINES:
        return False
    depth = len(indentation(text.line(first)))
    lines = (text.line(line) for line in range(first + 1, last + 1))
    return all(
        not line.strip() or len(indentation(line)) > depth or line.lstrip().startswith(_CLOSERS)
        for line in lines
    )
