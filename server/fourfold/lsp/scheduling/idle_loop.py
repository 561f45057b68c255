"""What the main thread does while no message waits, in order of urgency and in small steps."""

import time
from collections import deque
from collections.abc import Iterator

from lsprotocol import types
from pygls.exceptions import JsonRpcContentModified, JsonRpcException

from fourfold.lsp.handlers.diagnostics import Diagnostics
from fourfold.lsp.handlers.watching import Poller
from fourfold.lsp.protocol import uris
from fourfold.lsp.protocol.connection import Connection, RequestId, Sliced
from fourfold.lsp.protocol.error_reporting import BugReporter
from fourfold.lsp.scheduling.debounce import Lull
from fourfold.lsp.scheduling.gc_tuning import Collector
from fourfold.lsp.scheduling.indexing import Indexer
from fourfold.lsp.scheduling.message_queue import Inbox
from fourfold.lsp.session import Session

_PAUSE_SECONDS = 1.0
_REFRESHES = {
    "semanticTokens": types.WORKSPACE_SEMANTIC_TOKENS_REFRESH,
    "inlayHint": types.WORKSPACE_INLAY_HINT_REFRESH,
}


class Background:
    def __init__(self, session: Session, connection: Connection, inbox: Inbox, bugs: BugReporter) -> None:
        self.diagnostics = Diagnostics(session, connection, inbox.will_change)
        self.lull = Lull(session, connection)
        self.is_behind = False  # The workspace may have changed since `Diagnostics.catch_up`.
        self._session = session
        self._connection = connection
        self._inbox = inbox
        self._bugs = bugs
        self._indexer = Indexer(session, connection)
        self._collector = Collector()
        self._poller = None if session.abilities.watches_files else Poller(session.workspace)
        self._poll: Iterator[None] | None = None
        self._sliced: deque[tuple[RequestId, Sliced, str, int | None]] = deque()
        session.indexing = self._indexer.finish

    def begin(self, id_: RequestId, answer: Sliced) -> None:
        """Takes on a long answer. Most are done at their first step, and so keep their place in line."""
        request = self._connection.unanswered.get(id_)
        path = uris.to_path(request.uri) if request and request.uri else ""
        self._sliced.appendleft((id_, answer, path, self._session.version(path)))
        self._answer_some()

    def finish_answers(self) -> None:
        self.diagnostics.catch_up()
        for request in self.lull.release(everything=True):
            self._connection.dispatch(request)
        while self._answer_some():
            pass

    def work_or_wait(self, may_index: bool) -> None:
        """One step. With nothing to do, returns when a message has come or a chore is due."""
        if self.is_behind:
            self.is_behind = False
            self.diagnostics.catch_up()
        if self.diagnostics.push_buffer():
            return
        if due := self.lull.release():
            self._inbox.put(due)
        elif self._answer_some() or (may_index and self._indexer.step()) or self._poll_some():
            self.is_behind = True
            self._collector.tidy()
        # Only now: until its importers are indexed, a file may seem to lack names.
        elif not self.diagnostics.push_file():
            self._collector.tidy()
            self._wait()

    def refresh(self) -> None:
        """Has the client ask again for what it shows in open files."""
        for ability, method in _REFRESHES.items():
            if ability in self._session.abilities.refreshes:
                self._connection.send_request(method)

    def _answer_some(self) -> bool:
        if not self._sliced:
            return False
        job = id_, answer, path, version = self._sliced.popleft()
        request = self._connection.unanswered.get(id_)
        if request is None:
            return True  # It was cancelled.
        try:
            if self._session.version(path) != version:
                raise JsonRpcContentModified("The document changed before the answer was ready.")
            next(answer)
            self._sliced.append(job)
        except StopIteration as finished:
            self._connection.answer(id_, finished.value)
        except JsonRpcException as error:
            self._connection.refuse(id_, error)
        except Exception as error:
            self._connection.refuse(id_, self._bugs.report(str(request.method), error))
        return True

    def _poll_some(self) -> bool:
        poll, self._poll = self._poll, None
        for _ in poll or ():
            self._poll = poll
            break
        return poll is not None

    def _wait(self) -> None:
        if (seconds := self.lull.seconds_to_next) is not None:
            self._inbox.wait(seconds)
            return
        has_chores = self._poller or self.diagnostics.others_changed or self._collector.wants_pause
        if self._inbox.wait(_PAUSE_SECONDS if has_chores else None):
            return
        if self.diagnostics.others_changed:
            self.diagnostics.others_changed = False
            self.refresh()
        elif self._collector.wants_pause:
            self._collector.collect()
        elif self._poller and time.monotonic() >= self._poller.due:
            self._poll = self._poller.poll()
