"""The messages that have been read and wait for their turn."""

import threading
import time
from collections import deque

from lsprotocol import types

from fourfold.lsp.protocol.connection import Message, get_path

TEXT_CHANGES = frozenset(
    {types.TEXT_DOCUMENT_DID_OPEN, types.TEXT_DOCUMENT_DID_CHANGE, types.TEXT_DOCUMENT_DID_CLOSE}
)


class MessageQueue:
    """Filled by the reading thread and emptied by the main one. Holding `lock` pauses both."""

    def __init__(self) -> None:
        self.lock = threading.Condition()
        self.waiting: deque[Message] = deque()
        self.current: Message | None = None
        self.last_visit = time.monotonic()  # of the main thread

    def put(self, messages: list[Message]) -> None:
        with self.lock:
            for message in messages:
                if not (self.waiting and _merge_edits(self.waiting[-1], message)):
                    self.waiting.append(message)
            self.lock.notify()

    def take(self) -> Message | None:
        with self.lock:
            self.last_visit = time.monotonic()
            self.current = self.waiting.popleft() if self.waiting else None
            return self.current

    def wait(self, seconds: float | None) -> bool:
        """Whether a message came in time."""
        with self.lock:
            return bool(self.waiting) or self.lock.wait(seconds)

    def will_change(self, uri: str) -> bool:
        """Whether the client is already past the version of a document that the server holds."""
        with self.lock:
            return any(message.method in TEXT_CHANGES and message.uri == uri for message in self.waiting)


def _merge_edits(earlier: Message, later: Message) -> bool:
    """Adds `later` to `earlier` if both edit one document, and tells whether it did."""
    if not (earlier.method == later.method == types.TEXT_DOCUMENT_DID_CHANGE and earlier.uri == later.uri):
        return False
    changes, more = get_path(earlier.params, "contentChanges"), get_path(later.params, "contentChanges")
    if (
        later.id is not None
        or later.uri is None
        or not (isinstance(changes, list) and isinstance(more, list))
    ):
        return False
    changes.extend(more)
    earlier.params["textDocument"] = later.params["textDocument"]
    return True
