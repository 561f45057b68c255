"""Holds back work on the whole of a long file until the typing in it pauses.

Editors ask for folds, outline and colours after every edit, and each request walks the whole file.
The next keystroke would have to wait for those answers, which are out of date by then.
"""

import time

from lsprotocol import types
from pygls.exceptions import JsonRpcContentModified

from fourfold.lsp.protocol.connection import Connection, Message
from fourfold.lsp.session import Buffer, Session

_METHODS = frozenset(
    {
        types.TEXT_DOCUMENT_FOLDING_RANGE,
        types.TEXT_DOCUMENT_DOCUMENT_SYMBOL,
        types.TEXT_DOCUMENT_SEMANTIC_TOKENS_FULL,
        types.TEXT_DOCUMENT_SEMANTIC_TOKENS_FULL_DELTA,
    }
)
MIN_CHARACTERS = 30_000  # characters
_DELAY_SECONDS = 0.3


class Debouncer:
    def __init__(self, session: Session, connection: Connection) -> None:
        self._session = session
        self._connection = connection
        self._held: list[tuple[Message, Buffer, int]] = []

    def holds(self, request: Message) -> bool:
        """Whether the request is kept for later."""
        if request.method not in _METHODS or request.id is None or request.uri is None:
            return False
        path = self._session.path(request.uri)
        buffer = self._session.buffers.get(path)
        if (
            buffer is None
            or _seconds_left(buffer) <= 0
            or len(self._session.text(path).value) < MIN_CHARACTERS
        ):
            return False
        self._held.append((request, buffer, buffer.version))
        return True

    @property
    def seconds_to_next(self) -> float | None:
        return min((max(_seconds_left(buffer), 0) for _, buffer, _ in self._held), default=None)

    def release(self, everything: bool = False) -> list[Message]:
        """The requests whose time has come. Those that an edit has overtaken are refused."""
        held, self._held, due = self._held, [], []
        for request, buffer, version in held:
            assert request.id is not None
            if buffer.version != version:
                self._connection.refuse(request.id, JsonRpcContentModified("The document has changed since."))
            elif everything or _seconds_left(buffer) <= 0:
                due.append(request)
            else:
                self._held.append((request, buffer, version))
        return due


def _seconds_left(buffer: Buffer) -> float:
    return buffer.edited_at + _DELAY_SECONDS - time.monotonic()
