"""Answers questions about small files while the main thread is deep in the analysis of a large one.

It works on a workspace of its own, made from the small open buffers, so the threads share no tree.
"""

import contextlib
import threading
import time
from collections.abc import Mapping

from lsprotocol import types

from fourfold.lsp.handlers import text_sync
from fourfold.lsp.protocol.connection import Connection, Message, get_path
from fourfold.lsp.scheduling.message_queue import TEXT_CHANGES, MessageQueue
from fourfold.lsp.session import Buffer, Handler, Session
from fourfold.workspace import Workspace

# The worker does not see closed importers. That makes these answers incomplete, but a rename wrong.
_METHODS = frozenset(
    {
        types.TEXT_DOCUMENT_HOVER,
        types.TEXT_DOCUMENT_DEFINITION,
        types.TEXT_DOCUMENT_COMPLETION,
        types.TEXT_DOCUMENT_SIGNATURE_HELP,
        types.TEXT_DOCUMENT_DOCUMENT_HIGHLIGHT,
        types.TEXT_DOCUMENT_DOCUMENT_SYMBOL,
        types.TEXT_DOCUMENT_FOLDING_RANGE,
        types.TEXT_DOCUMENT_SELECTION_RANGE,
    }
)
MIN_LARGE_CHARACTERS = 64_000  # characters
MAX_BUSY_SECONDS = 0.15
_POLL_SECONDS = 0.03


class FallbackWorker:
    def __init__(
        self, session: Session, connection: Connection, queue: MessageQueue, handlers: Mapping[str, Handler]
    ) -> None:
        self._session = session
        self._connection = connection
        self._queue = queue
        self._handlers = handlers
        self._asked = threading.Event()
        threading.Thread(target=self._run, name="fallback", daemon=True).start()

    def notice(self, messages: list[Message]) -> None:
        if any(message.method in _METHODS for message in messages):
            self._asked.set()

    def _run(self) -> None:
        while self._asked.wait():
            time.sleep(_POLL_SECONDS)
            self._asked.clear()
            requests = [
                each for each in self._connection.unanswered.copy().values() if each.method in _METHODS
            ]
            if requests:
                self._asked.set()
            for request in requests:
                if time.monotonic() - self._queue.last_visit > MAX_BUSY_SECONDS:
                    # A failure here is no loss: the main thread will meet it too, and report it.
                    with contextlib.suppress(Exception):
                        self._answer(request)

    def _answer(self, request: Message) -> None:
        assert request.method and request.id is not None and request.uri
        session = self._session_at(request)
        if session is not None and session.path(request.uri) in session.buffers:
            result = self._handlers[request.method](session, self._connection.checked_params(request))
            self._connection.answer(request.id, result)

    def _session_at(self, request: Message) -> Session | None:
        """The small buffers as they were when the request was sent. None unless a large file is to blame."""
        main, queue = self._session, self._queue
        with queue.lock:
            current, earlier = queue.current, []
            if current is not request:
                waiting = list(queue.waiting)
                earlier = [each for each in waiting[: waiting.index(request)] if each.method in TEXT_CHANGES]
            half_edited = current.uri if current and current.method in TEXT_CHANGES else None
            texts = {path: main.text(path).value for path in (*main.workspace.paths(), *main.buffers)}
            small = {
                path: buffer
                for path, buffer in main.buffers.copy().items()
                if len(texts[path]) < MIN_LARGE_CHARACTERS and buffer.uri != half_edited
            }
        large = {main.uri(path) for path, text in texts.items() if len(text) >= MIN_LARGE_CHARACTERS}
        large |= {
            each.uri or "" for each in (*earlier, current) if each and _size(each) >= MIN_LARGE_CHARACTERS
        }
        if not large or request.uri in large:
            return None
        session = Session(Workspace(main.workspace.roots), main.capabilities)
        for path, buffer in small.items():
            session.workspace.open(path, texts[path], buffer.language)
            session.buffers[path] = Buffer(buffer.uri, buffer.version, buffer.language)
        for message in earlier:
            if message.method and message.uri not in large and message.uri != half_edited:
                text_sync.HANDLERS[message.method](session, self._connection.checked_params(message))
        return session


def _size(message: Message) -> int:
    """How much text a message brings."""
    holders = get_path(message.params, "contentChanges") or [get_path(message.params, "textDocument")]
    return sum(len(get_path(holder, "text") or "") for holder in holders)
