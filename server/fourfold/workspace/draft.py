"""Changes to a file, made in memory on its own bytes."""

import re
from collections.abc import Iterable

from fourfold.workspace.files.encodings import encode
from fourfold.workspace.files.io import FileError, read_bytes, to_contents
from fourfold.workspace.workspace import Workspace
from fourfold_dialects.core.diagnostics import Edit
from fourfold_dialects.core.named_tuple import NamedTuple


class Rewrite(NamedTuple):
    path: str
    before: bytes
    after: bytes
    changes: int


class Draft:
    """A file's bytes under edit. What no edit touches stays as it is, valid in its encoding or not."""

    def __init__(self, path: str, data: bytes) -> None:
        self.path = path
        self.before = self.after = data
        self.contents = to_contents(data)
        self._changes = 0

    @classmethod
    def of(cls, workspace: Workspace, path: str, piped: bytes | None) -> "Draft | None":
        """None where the file is no longer the one that was analysed."""
        try:
            draft = cls(path, read_bytes(path) if piped is None else piped)
        except FileError:
            return None
        text = workspace.text(path)
        return draft if text and text.value == draft.contents.readable else None

    def apply(self, edits: Iterable[Edit], changes: int) -> bool:
        """Make edits that do not overlap. Nothing changes where the encoding lacks a new character."""
        text, pieces, position = self.contents.text, [], 0
        line_break = re.search(r"\r\n?|\n", text)
        for start, end, inserted in sorted(edits, key=lambda edit: edit[:2]):
            pieces += [
                text[position:start],
                re.sub(r"\r?\n", line_break[0] if line_break else "\n", inserted),
            ]
            position = end
        edited = "".join(pieces) + text[position:]
        try:
            self.after = encode(edited, self.contents.encoding)
        except UnicodeEncodeError:
            return False
        self.contents = self.contents._replace(text=edited)
        self._changes += changes
        return edited != text

    def rewrite(self) -> Rewrite | None:
        return (
            Rewrite(self.path, self.before, self.after, self._changes) if self.after != self.before else None
        )
