"""Finds the changes on disk that the client does not report."""

import os
import stat
import time
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from fourfold.lsp.handlers.watching import changed
from fourfold.lsp.session import Session
from fourfold.workspace.config.discovery import is_in_skipped_folder
from fourfold.workspace.files.identity import ancestors

MIN_INTERVAL_SECONDS = 2.0
_SHARE_OF_TIME = 0.01
_PATHS_PER_STEP = 200


class _Stamp(NamedTuple):
    """A folder's stamp has no time or size, since those change with every file in it."""

    inode: int
    time: float
    size: int


class Poller:
    """A client watches only its workspace folders, and some watch nothing. The rest is polled.

    Single paths, such as a fourfold.toml above the workspace, are cheap and are looked at often. Listing
    folders for new files can take long, so it has a schedule of its own. Each takes 1% of the time at most.
    """

    def __init__(self, session: Session) -> None:
        self.due = self._listings_due = time.monotonic() + MIN_INTERVAL_SECONDS
        self._session = session
        self._workspace = session.workspace
        self._stamped_at = self._listed_at = time.time()
        self._stamps: dict[str, _Stamp | None] = {}
        self._listings: dict[str, dict[str, _Stamp]] = {}

    def poll(self) -> Iterator[None]:
        """One round, in small steps."""
        found: set[str] = set()
        cost = time.process_time()
        in_use, possible = self._workspace.dependencies()
        yield from self._compare_paths(in_use, possible, found)
        self.due = _next_time(cost)
        if time.monotonic() >= self._listings_due:
            cost = time.process_time()
            yield from self._compare_listings(in_use, found)
            self._listings_due = _next_time(cost)
        changed(self._session, sorted(found))

    def _is_unwatched(self, path: str) -> bool:
        """Clients leave folders such as `node_modules` and `.git` out of their watch."""
        root = self._workspace.configuration.root_of(path)
        return not (root and self._session.capabilities.watches_files) or is_in_skipped_folder(path, root)

    def _compare_paths(self, in_use: set[str], possible: set[str], found: set[str]) -> Iterator[None]:
        began, stamps = time.time(), {}
        for index, path in enumerate(filter(self._is_unwatched, in_use | possible), 1):
            now = stamps[path] = _stamp(path)
            if path in self._stamps:
                is_changed = now != self._stamps[path]
            elif now is None:
                is_changed = path in in_use
            else:  # It was read at some time since the last round began.
                is_changed = max(now.time, _changed_at(path)) >= self._stamped_at
            if is_changed:
                found.add(path)
            if index % _PATHS_PER_STEP == 0:
                yield
        self._stamps, self._stamped_at = stamps, began

    def _compare_listings(self, in_use: set[str], found: set[str]) -> Iterator[None]:
        began, listings = time.time(), {}
        for folder in sorted(self._folders(in_use)):
            listing = listings[folder] = _listing(folder)
            if (last := self._listings.get(folder)) is None:
                found.update(path for path in listing if _changed_at(path) >= self._listed_at)
            else:
                found.update(path for path in listing.keys() | last if listing.get(path) != last.get(path))
            yield
        self._listings, self._listed_at = listings, began

    def _folders(self, in_use: set[str]) -> set[str]:
        folders = set(self._workspace.outer_folders())
        if not self._session.capabilities.watches_files:
            above = {each for folder in set(map(os.path.dirname, in_use)) for each in ancestors(folder)}
            folders.update(self._workspace.roots, filter(self._workspace.configuration.root_of, above))
        return folders


def _next_time(cost_at_start: float) -> float:
    return time.monotonic() + max(
        MIN_INTERVAL_SECONDS, (time.process_time() - cost_at_start) / _SHARE_OF_TIME
    )


def _stamp(path: str) -> _Stamp | None:
    try:
        status = os.stat(path)
    except (OSError, ValueError):
        return None
    if stat.S_ISDIR(status.st_mode):
        return _Stamp(status.st_ino, 0, 0)
    return _Stamp(status.st_ino, max(status.st_mtime, status.st_ctime), status.st_size)


def _changed_at(path: str) -> float:
    try:
        status = os.lstat(path)
    except OSError:
        return 0
    return max(status.st_mtime, status.st_ctime)


def _listing(folder: str) -> dict[str, _Stamp]:
    paths = []
    with suppress(OSError):
        paths = [os.path.join(folder, name) for name in os.listdir(folder)]
    return {path: stamp for path in paths if (stamp := _stamp(path))}
