"""Changes on disk and to the workspace folders, as the client reports them or as polling finds them."""

import os
import time
from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import NamedTuple

from lsprotocol import types

from fourfold.lsp.protocol import uris
from fourfold.lsp.session import Handler, Session
from fourfold.workspace import Workspace

# Folders, scripts without an extension and the names in `[dialects]` fit no narrower pattern.
REGISTRATION = {
    "id": "files",
    "method": types.WORKSPACE_DID_CHANGE_WATCHED_FILES,
    "registerOptions": {"watchers": [{"globPattern": "**/*"}]},
}
_NEVER_READ = frozenset({".git", ".hg", ".svn", "node_modules", "__pycache__"})
# After a build or a change of branch, reading the folders again is quicker than following each event.
_MANY_CHANGES = 200
_POLL_SECONDS = 2.0
_POLL_SHARE_OF_TIME = 0.01


def changed(workspace: Workspace, paths: Iterable[str]) -> None:
    read = [path for path in dict.fromkeys(paths) if os.path.isabs(path) and _may_be_read(workspace, path)]
    if len(read) > _MANY_CHANGES:
        read = list(dict.fromkeys(workspace.configuration.root_of(path) or path for path in read))
    for path in read:
        workspace.changed_on_disk(path)


def _may_be_read(workspace: Workspace, path: str) -> bool:
    inner = path.removeprefix(workspace.configuration.root_of(path) or path)
    return _NEVER_READ.isdisjoint(inner.split(os.sep)) or path in workspace.analysed_paths()


def did_change_watched_files(session: Session, params: types.DidChangeWatchedFilesParams) -> None:
    events = (
        (uris.to_path(event.uri), event.type == types.FileChangeType.Changed) for event in params.changes
    )
    # A folder "changes" whenever a file in it does, and that file has an event of its own.
    changed(session.workspace, (path for path, is_edit in events if not (is_edit and os.path.isdir(path))))


def did_save(session: Session, params: types.DidSaveTextDocumentParams) -> None:
    changed(session.workspace, [uris.to_path(params.text_document.uri)])


def did_create_or_delete(session: Session, params: types.CreateFilesParams | types.DeleteFilesParams) -> None:
    changed(session.workspace, (uris.to_path(file.uri) for file in params.files))


def did_rename(session: Session, params: types.RenameFilesParams) -> None:
    changed(session.workspace, (uris.to_path(uri) for f in params.files for uri in (f.old_uri, f.new_uri)))


def did_change_folders(session: Session, params: types.DidChangeWorkspaceFoldersParams) -> None:
    for folder in params.event.removed:
        session.workspace.remove_root(uris.to_path(folder.uri))
    for path in (uris.to_path(folder.uri) for folder in params.event.added):
        if os.path.isabs(path):
            session.workspace.add_root(path)


HANDLERS: dict[str, Handler] = {
    types.WORKSPACE_DID_CHANGE_WATCHED_FILES: did_change_watched_files,
    types.TEXT_DOCUMENT_DID_SAVE: did_save,
    types.WORKSPACE_DID_CREATE_FILES: did_create_or_delete,
    types.WORKSPACE_DID_DELETE_FILES: did_create_or_delete,
    types.WORKSPACE_DID_RENAME_FILES: did_rename,
    types.WORKSPACE_DID_CHANGE_WORKSPACE_FOLDERS: did_change_folders,
}


class _Stamp(NamedTuple):
    time: float
    size: int
    is_folder: bool


class Poller:
    """For a client that watches no files: looks through the folders that hold files in use."""

    def __init__(self, workspace: Workspace) -> None:
        self.due = time.monotonic() + _POLL_SECONDS
        self._workspace = workspace
        self._started = time.time()
        self._listings: dict[str, dict[str, _Stamp]] = {}

    def poll(self) -> Iterator[None]:
        """One round, a folder at each step."""
        began, cost = time.time(), time.process_time()
        listings, found = {}, []
        for folder, files in sorted(self._files_by_folder().items()):
            listing = listings[folder] = _listing(folder)
            if (last := self._listings.get(folder)) is None:
                # Its files were read at some time since the last round began.
                found += [path for path, stamp in listing.items() if stamp.time >= self._started]
                found += [path for path in files if path not in listing]
            else:
                found += listing.keys() ^ last.keys()
                found += [
                    path for path, now in listing.items() if not now.is_folder and now != last.get(path)
                ]
            yield
        self._listings, self._started = listings, began
        self.due = time.monotonic() + max(_POLL_SECONDS, (time.process_time() - cost) / _POLL_SHARE_OF_TIME)
        changed(self._workspace, sorted(found))

    def _files_by_folder(self) -> dict[str, list[str]]:
        """With the folders between those and the root, where a fourfold.toml or .gitignore may appear."""
        workspace = self._workspace
        settings = [each.path for each in workspace.configuration.loaded.values() if each.path]
        folders: dict[str, list[str]] = {root: [] for root in workspace.roots}
        for path in {*workspace.paths(), *workspace.analysed_paths(), *workspace.program_paths(), *settings}:
            if os.path.isabs(path):
                folders.setdefault(os.path.dirname(path), []).append(path)
        for folder in list(folders):
            while (parent := os.path.dirname(folder)) not in folders and workspace.configuration.root_of(
                parent
            ):
                folders[parent], folder = [], parent
        return folders


def _listing(folder: str) -> dict[str, _Stamp]:
    listing = {}
    with suppress(OSError), os.scandir(folder) as entries:
        for entry in entries:
            with suppress(OSError):
                status = entry.stat()
                listing[entry.path] = _Stamp(
                    max(status.st_mtime, status.st_ctime), status.st_size, entry.is_dir()
                )
    return listing
