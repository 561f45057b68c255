"""Changes on disk and to the workspace folders, as the client reports them."""

import os
from collections.abc import Iterable

from lsprotocol import types

from fourfold.lsp.protocol import uris
from fourfold.lsp.session import Handler, Session

# Folders, scripts without an extension and the names in `[dialects]` fit no narrower pattern.
REGISTRATION = {
    "id": "files",
    "method": types.WORKSPACE_DID_CHANGE_WATCHED_FILES,
    "registerOptions": {"watchers": [{"globPattern": "**/*"}]},
}


def changed(session: Session, paths: Iterable[str]) -> None:
    if paths := list(paths):
        session.workspace.changed_on_disk(*paths)
        session.follow_links()


def did_change_watched_files(session: Session, params: types.DidChangeWatchedFilesParams) -> None:
    events = (
        (uris.to_path(event.uri), event.type == types.FileChangeType.Changed) for event in params.changes
    )
    changed(session, (path for path, is_edit in events if not (is_edit and _is_plain_folder(path))))


def _is_plain_folder(path: str) -> bool:
    """A folder "changes" whenever a file in it does, and that file has an event of its own."""
    return os.path.isdir(path) and not os.path.islink(path)


def did_save(session: Session, params: types.DidSaveTextDocumentParams) -> None:
    changed(session, [uris.to_path(params.text_document.uri)])


def did_create_or_delete(session: Session, params: types.CreateFilesParams | types.DeleteFilesParams) -> None:
    changed(session, (uris.to_path(file.uri) for file in params.files))


def did_rename(session: Session, params: types.RenameFilesParams) -> None:
    changed(session, (uris.to_path(uri) for file in params.files for uri in (file.old_uri, file.new_uri)))


def did_change_folders(session: Session, params: types.DidChangeWorkspaceFoldersParams) -> None:
    for folder in params.event.removed:
        session.remove_folder(folder.uri)
    for folder in params.event.added:
        session.add_folder(folder.uri)


HANDLERS: dict[str, Handler] = {
    types.WORKSPACE_DID_CHANGE_WATCHED_FILES: did_change_watched_files,
    types.TEXT_DOCUMENT_DID_SAVE: did_save,
    types.WORKSPACE_DID_CREATE_FILES: did_create_or_delete,
    types.WORKSPACE_DID_DELETE_FILES: did_create_or_delete,
    types.WORKSPACE_DID_RENAME_FILES: did_rename,
    types.WORKSPACE_DID_CHANGE_WORKSPACE_FOLDERS: did_change_folders,
}
