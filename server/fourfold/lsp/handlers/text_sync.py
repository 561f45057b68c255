"""Text synchronisation: the client's buffers and their edits go to the workspace."""

import time
from typing import Any

from lsprotocol import types
from pygls.exceptions import JsonRpcInvalidParams

from fourfold.ide.edits import difference
from fourfold.lsp.protocol.connection import get_path
from fourfold.lsp.session import Buffer, Handler, Session
from fourfold_dialects.core.diagnostics import Edit
from fourfold_dialects.core.text import Encoding, Text

# Up to this many edits are each reparsed where they are. More are summed up first and reparsed once.
MAX_SEPARATE_EDITS = 8


def did_open(session: Session, params: types.DidOpenTextDocumentParams) -> None:
    item = params.text_document
    language = (
        item.language_id.value if isinstance(item.language_id, types.LanguageKind) else item.language_id
    )
    session.open(Buffer(item.uri, item.version, language), item.text)


def did_change(session: Session, params: Any) -> None:
    uri, changes = get_path(params, "textDocument", "uri"), get_path(params, "contentChanges")
    if not isinstance(uri, str) or not isinstance(changes, list):
        raise JsonRpcInvalidParams("A change needs `textDocument.uri` and `contentChanges`.")
    path, encoding = session.focus(uri), session.capabilities.encoding
    if path not in session.buffers:
        raise JsonRpcInvalidParams(f"{uri} was changed, but it is not open.")
    buffer = session.buffers[path]
    buffer.version, buffer.edited_at = get_path(params, "textDocument", "version"), time.monotonic()
    session.touched.add(path)
    if len(changes) <= MAX_SEPARATE_EDITS and all(get_path(change, "range") for change in changes):
        for change in changes:
            session.edit(path, _edit(session.text(path), change, encoding))
        return
    old = session.text(path).value
    new = Text(old)
    try:
        for change in changes:
            if get_path(change, "range") is None:
                new = Text(_inserted(change))
            else:
                new.replace(*_edit(new, change, encoding))
    finally:
        if new.value != old:
            session.edit(path, difference(old, new.value))


def did_close(session: Session, params: types.DidCloseTextDocumentParams) -> None:
    session.close(params.text_document.uri)


def _edit(text: Text, change: Any, encoding: Encoding) -> Edit:
    offsets = []
    for side in ("start", "end"):
        line, column = get_path(change, "range", side, "line"), get_path(change, "range", side, "character")
        if not isinstance(line, int) or not isinstance(column, int):
            raise JsonRpcInvalidParams("A change's range needs a line and a character at each end.")
        offsets.append(text.offset(line, column, encoding))
    return Edit(min(offsets), max(offsets), _inserted(change))


def _inserted(change: Any) -> str:
    inserted = get_path(change, "text")
    if not isinstance(inserted, str):
        raise JsonRpcInvalidParams("A change needs a `text`.")
    return inserted


HANDLERS: dict[str, Handler] = {
    types.TEXT_DOCUMENT_DID_OPEN: did_open,
    types.TEXT_DOCUMENT_DID_CHANGE: did_change,
    types.TEXT_DOCUMENT_DID_CLOSE: did_close,
}
