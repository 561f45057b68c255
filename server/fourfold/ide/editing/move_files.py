"""The edits that keep imports leading to the same files when files or folders move."""

import os
import re
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from fourfold.workspace.files.identity import ancestors
from fourfold_dialects.core.diagnostics import Edit, Place
from fourfold_dialects.core.document import Document

# What a path may hold in a bare word, and what would need escaping inside any dialect's quotes.
_BARE_PATH = re.compile(r"[\w./-]+")
_NEEDS_ESCAPE = re.compile(r"""["'\\{}$\[\]\x00-\x1f]""")
_QUOTES = "\"'"


class ImportUpdates(NamedTuple):
    edits: dict[str, list[Edit]]  # by each file's path before the move
    stranded: list[Place]  # the imports that the move breaks and that cannot be rewritten


class _Spelling(NamedTuple):
    """How an import names its file: the text from `start` to `end` is a path that counts from `base`."""

    start: int
    end: int
    base: str
    extension: str  # that the loader adds


def update_imports(documents: Iterable[Document], moves: Mapping[str, str]) -> ImportUpdates:
    updates = ImportUpdates({}, [])
    for document in documents:
        for start, end, target in document.imports():
            if target is None:
                continue
            if _moved(document.path, moves) == document.path and _moved(target, moves) == target:
                continue
            edits = _rewrite(document, start, end, target, moves)
            if edits is None:
                updates.stranded.append(Place(document.path, start, end))
            for edit in edits or ():
                # A path in a loader's call can be reported once for each way that leads to it.
                if edit not in updates.edits.setdefault(document.path, []):
                    updates.edits[document.path].append(edit)
    return updates


def _moved(path: str, moves: Mapping[str, str]) -> str:
    for folder in ancestors(path):
        if folder in moves:
            return moves[folder] + path[len(folder) :]
    return path


def _rewrite(
    document: Document, start: int, end: int, target: str, moves: Mapping[str, str]
) -> list[Edit] | None:
    """No edit if the import still holds, and None if it breaks and no edit is sure to mend it."""
    text, folder = document.text.value, os.path.dirname(document.path)
    new_folder, new_target = os.path.dirname(_moved(document.path, moves)), _moved(target, moves)
    moves_along = _relative(target, folder) == _relative(new_target, new_folder)
    spelling = _spelling(text, start, end, folder, target)
    if spelling is None:
        return [] if moves_along else None
    base = spelling.base
    if base == folder:
        base = new_folder
    elif base and _moved(base, moves) != base:
        # The folder is named somewhere else, such as in a constant or in `search-paths`.
        if not moves_along:
            return None
        base = _moved(base, moves)
    path = _relative(new_target, base)
    if path is None or not path.endswith(spelling.extension):
        return None
    path, old = path.removesuffix(spelling.extension), text[spelling.start : spelling.end]
    if path == old:
        return []
    opener = text[start] if text[start] in _QUOTES else text[start - 1 : start]
    can_hold = _BARE_PATH.fullmatch(path) or (opener in _QUOTES and not _NEEDS_ESCAPE.search(path))
    # A module loader refuses a name that leaves its folder.
    if not can_hold or (spelling.extension and path.startswith("..")):
        return None
    return [Edit(spelling.start, spelling.end, path)]


def _spelling(text: str, start: int, end: int, folder: str, target: str) -> _Spelling | None:
    """The longest way in which the end of an import's text is a path to its target."""
    written = text[start:end].rstrip(_QUOTES)
    end = start + len(written)
    found = []
    for base in (folder, "", *ancestors(target)[1:]):
        whole = _relative(target, base) or ""
        for extension in dict.fromkeys(("", os.path.splitext(whole)[1])):
            path = whole.removesuffix(extension)
            before = written[: len(written) - len(path)]
            # What stands before it is a quote, `./`, a loader's plugin, or a variable that holds `base`.
            if path and written.endswith(path) and before[-1:] in ("", "/", "!", *_QUOTES):
                is_plain = not before.endswith("../")
                found += [_Spelling(end - len(path), end, base, extension)] if is_plain else []
    return min(found, key=lambda spelling: spelling.start, default=None)


def _relative(path: str, base: str) -> str | None:
    """With `/` between its parts. An empty base gives the absolute path."""
    try:
        return (os.path.relpath(path, base) if base else path).replace(os.sep, "/")
    except ValueError:  # They are on different drives.
        return None
