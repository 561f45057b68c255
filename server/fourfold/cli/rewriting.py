"""Saves the changes of `--fix` and `format`, or shows them as a patch."""

import re
import sys

from fourfold.cli.console import counted, emit, paint, printable_lines, tell, wants_color
from fourfold.cli.exclusion import excluded_files
from fourfold.cli.targets import Targets
from fourfold.workspace import CONFIG_NAME
from fourfold.workspace.draft import Rewrite
from fourfold.workspace.files.encodings import decode
from fourfold.workspace.files.io import FileError, describe, read_bytes
from fourfold.workspace.files.writing import write_safely


def protected_files(targets: Targets, paths: list[str]) -> frozenset[str]:
    """Those of the files that `exclude` keeps from being rewritten. The user is told of them."""
    # Standard input is how editors format on save, so its name is no request.
    requests = targets.named if targets.piped is None else []
    excluded = sorted(excluded_files(targets.workspace, paths, requests, targets.folder))
    if len(excluded) == 1:
        tell(f"`{targets.shown(excluded[0])}` was left as it is, since {CONFIG_NAME} excludes it.")
    elif excluded:
        names = f"`{targets.shown(excluded[0])}` and {counted(len(excluded) - 1, 'other file')}"
        tell(f"{names} were left as they are, since {CONFIG_NAME} excludes them.")
    return frozenset(excluded)


def save(targets: Targets, rewrite: Rewrite) -> bool:
    """Whether the file now holds the new bytes. If not, the user has been told why."""
    try:
        if read_bytes(rewrite.path) not in (rewrite.before, rewrite.after):
            raise FileError("It was changed by something else in the meantime.")
        write_safely(rewrite.path, rewrite.after)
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
    label = re.sub(r"[\r\n]", "?", name).encode("utf-8", "surrogateescape") + (b"\t" if " " in name else b"")
    lines = unified_diff(before, after, label)
    return b"".join(
        line if line.endswith(b"\n") else line + b"\n\\ No newline at end of file\n" for line in lines
    )


def show_patch(data: bytes, color_choice: str) -> None:
    color = wants_color(color_choice, sys.stdout)
    if not color and not sys.stdout.isatty():
        emit(data)
        return
    styles = {"+": "added", "-": "removed", "@": "margin"}
    lines = printable_lines(data.decode("utf-8", "replace")).split("\n")
    emit("\n".join(paint(line, styles[line[0]], color) if line[:1] in styles else line for line in lines))
