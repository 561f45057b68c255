"""The request that comes before the editor moves files or folders."""

import os

from lsprotocol import types

from fourfold.ide.editing.move_files import update_imports
from fourfold.lsp.protocol.connection import Connection, CooperativeTask
from fourfold.lsp.session import Session
from fourfold_dialects.core.diagnostics import listed

MAX_LISTED = 5


def will_rename(connection: Connection, session: Session, params: types.RenameFilesParams) -> CooperativeTask:
    yield from session.indexing()
    moves = {session.entry(file.old_uri): session.entry(file.new_uri) for file in params.files}
    edits, stranded = update_imports(session.workspace.documents(), moves)
    if stranded:
        places = [
            f"{os.path.basename(path)} line {session.text(path).line_of(start) + 1}"
            for path, start, _ in stranded[:MAX_LISTED]
        ]
        if len(stranded) > MAX_LISTED:
            places.append(f"{len(stranded) - MAX_LISTED} more places")
        message = f"The move breaks imports that Fourfold cannot rewrite. Check {listed(places, 'and')}."
        connection.notify(
            types.WINDOW_SHOW_MESSAGE, {"type": types.MessageType.Warning.value, "message": message}
        )
    return session.workspace_edit(edits) if edits else None
