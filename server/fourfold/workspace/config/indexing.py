"""The walk of a workspace folder that an editor asks for, held within limits."""

import os
from collections.abc import Generator

from fourfold.workspace import limits
from fourfold.workspace.config.discovery import Walk
from fourfold.workspace.config.resolver import Configuration


def files_to_index(configuration: Configuration, root: str) -> Generator[str | None, None, str | None]:
    """Yields paths, and None for a pause. Where a limit ends it, it returns what to tell the user."""
    walk = Walk(configuration, root, max_entries=limits.MAX_INDEXED_ENTRIES)
    scripts = size = 0
    for path in walk:
        if path is not None:
            scripts += 1
            size += _analysed_size(path)
            if scripts > limits.MAX_INDEXED_SCRIPTS:
                return _notice(root, f"{limits.MAX_INDEXED_SCRIPTS:,} scripts")
            if size > limits.MAX_INDEXED_BYTES:
                return _notice(root, f"{limits.MAX_INDEXED_BYTES >> 20} MiB of scripts")
        yield path
    return _notice(root, f"{limits.MAX_INDEXED_ENTRIES:,} files and folders") if walk.cut_short else None


def importers_notice(top: str) -> str:
    return (
        f"The search for importers in {top} stopped at Fourfold's limit of "
        f"{limits.MAX_SEARCHED_ENTRIES:,} files and folders or {limits.MAX_INDEXED_BYTES >> 20} MiB of "
        "scripts. Set `exclude` in a fourfold.toml there."
    )


def _analysed_size(path: str) -> int:
    try:
        size = os.path.getsize(path)
    except OSError:
        return 0
    return size if size <= limits.MAX_FILE_BYTES else 0


def _notice(root: str, limit: str) -> str:
    return (
        f"{root} holds more than Fourfold's limit of {limit}, so only a part of it is indexed. Open files "
        "are still checked. Open a smaller folder, or set `exclude` in fourfold.toml."
    )
