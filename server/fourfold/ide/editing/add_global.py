"""Adds a name to `globals` in fourfold.toml."""

import json
import os
import re
import tomllib
from collections.abc import Iterator

from fourfold.ide.edits import apply, line_break
from fourfold.workspace import CONFIG_NAME, Settings, Workspace
from fourfold.workspace.draft import Draft
from fourfold.workspace.files.io import FileError, describe, read_bytes
from fourfold.workspace.files.writing import write_safely
from fourfold_dialects.core.diagnostics import Edit, quoted
from fourfold_dialects.core.dialect import Dialect
from fourfold_dialects.core.text import Text

GLOBALS = "globals"


class NotAddedError(Exception):
    """The message is a sentence for the user."""


def settings_file(settings: Settings, dialect: Dialect) -> str | None:
    """The file that has or would have the dialect's `globals`. None if there can be none."""
    if settings.root and any(setting.key == GLOBALS for setting in dialect.settings):
        return settings.path or os.path.join(settings.root, CONFIG_NAME)
    return None


def save(workspace: Workspace, script: str, name: str) -> None:
    """Add the name to the file as it is on disk now, and have the workspace read it again."""
    dialect = workspace.dialect(script)
    path = settings_file(workspace.settings(script), dialect) if dialect else None
    if dialect is None or path is None:
        raise NotAddedError(f"This file is not a script that takes `{GLOBALS}` from a {CONFIG_NAME}.")
    failure = f"{quoted(name)} was not added to {path}."
    if workspace.is_open(path):
        raise NotAddedError(f"{failure} The file has been opened in the meantime, so choose the fix again.")
    try:
        draft = Draft(path, read_bytes(path) if os.path.lexists(path) else b"")
        if (edit := insertion(draft.contents.text, dialect, name)) and draft.apply([edit], 1):
            write_safely(path, draft.after)
    except FileError as error:
        raise NotAddedError(f"{failure} {error}") from None
    except OSError as error:
        raise NotAddedError(f"{failure} Writing failed: {describe(error)}.") from None
    workspace.changed_on_disk(path)
    if name not in workspace.settings(script).table(dialect).get(GLOBALS, ()):
        raise NotAddedError(f"{failure} The file has an error, or its encoding cannot hold the name.")


def insertion(text: str, dialect: Dialect, name: str) -> Edit | None:
    """An edit to the text of fourfold.toml that adds the name, and changes no other setting."""
    try:
        wanted = tomllib.loads(text)
        names = wanted.setdefault(dialect.name, {}).setdefault(GLOBALS, [])
        if name in names:
            return None
        names.insert(0, name)
    except (tomllib.TOMLDecodeError, AttributeError, TypeError):
        return None
    for edit in _insertions(text, dialect.name, json.dumps(name, ensure_ascii=False), len(names) > 1):
        try:
            if tomllib.loads(apply(text, [edit])) == wanted:
                return edit
        except tomllib.TOMLDecodeError:
            continue
    return None


def _insertions(text: str, table: str, item: str, has_others: bool) -> Iterator[Edit]:
    newline = line_break(Text(text))
    for array in re.finditer(rf"""{GLOBALS}["']?\s*=\s*\[(\s*)""", text):
        separator = f",{array[1] or ' '}" if has_others else ""
        yield Edit(array.end(), array.end(), item + separator)
    entry = f"{GLOBALS} = [{item}]"
    for header in re.finditer(rf"^[ \t]*\[\s*{re.escape(table)}\s*\][^\r\n]*", text, re.MULTILINE):
        yield Edit(header.end(), header.end(), newline + entry)
    gap = "" if not text else newline if text.endswith("\n") else newline * 2
    yield Edit(len(text), len(text), f"{gap}[{table}]{newline}{entry}{newline}")
    yield Edit(0, 0, f"{table}.{entry}{newline}")
