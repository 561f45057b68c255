"""Changes to files, for `--fix` and `format`: made in memory, then saved or shown as a patch."""

import re
import sys
from collections.abc import Iterable
from typing import NamedTuple

from fourfold.cli.console import emit, is_terminal, paint, printable_lines, tell, wants_color
from fourfold.cli.targets import Targets
from fourfold.workspace import Workspace
from fourfold.workspace.files.encodings import decode, encode
from fourfold.workspace.files.io import FileError, describe, read_bytes, to_contents, write_atomically
from fourfold_dialects.core.diagnostics import Edit


class Rewrite(NamedTuple):
    path: str
    before: bytes
    after: bytes
    changes: int


class Draft:
    """A file's bytes under edit. What no edit touches stays as it is, valid in its encoding or not."""

    def __init__(self, path: str, data: bytes) -> None:
        self.path = path
        self.before = self._after = data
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
            self._after = encode(edited, self.contents.encoding)
        except UnicodeEncodeError:
            return False
        self.contents = self.contents._replace(text=edited)
        self._changes += changes
        return edited != text

    def rewrite(self) -> Rewrite | None:
        return (
            Rewrite(self.path, self.before, self._after, self._changes)
            if self._after != self.before
            else None
        )


def save(targets: Targets, rewrite: Rewrite) -> bool:
    """Whether the file now holds the new bytes. If not, the user has been told why."""
    try:
        if read_bytes(rewrite.path) not in (rewrite.before, rewrite.after):
            raise FileError("It was changed by something else in the meantime.")
        write_atomically(rewrite.path, rewrite.after)
    except (FileError, OSError) as error:
        cause = f"Writing failed: {describe(error)}." if isinstance(error, OSError) else error
        tell(f"`{targets.shown(rewrite.path)}` was left as it is. {cause}")
        return False
    return True


def patch(name: str, rewrite: Rewrite) -> bytes:
    """A unified diff that `patch -p0` applies, byte for byte. That of a UTF-16 file is only to be read."""
    from fourfold.cli.diffs import unified_diff

    sides = [rewrite.before, rewrite.after]
    if decode(rewrite.before)[1].is_wide:
        sides = [decode(side)[0].encode() for side in sides]
    before, after = (re.findall(rb"[^\n]*\n|[^\n]+", side) for side in sides)
    label = re.sub(r"[\r\n]", "?", name).encode("utf-8", "surrogateescape") + b"\t" * (" " in name)
    lines = unified_diff(before, after, label)
    return b"".join(
        line if line.endswith(b"\n") else line + b"\n\\ No newline at end of file\n" for line in lines
    )


def show_patch(data: bytes, color_choice: str) -> None:
    color = wants_color(color_choice, sys.stdout)
    if not color and not is_terminal(sys.stdout):
        emit(data)
        return
    styles = {"+": "added", "-": "removed", "@": "margin"}
    lines = printable_lines(data.decode("utf-8", "replace")).split("\n")
    emit("\n".join(paint(line, styles[line[0]], color) if line[:1] in styles else line for line in lines))
