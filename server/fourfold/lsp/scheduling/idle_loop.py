"""What the main thread does while no message waits, in order of urgency and in small steps."""

import time
from collections import deque
from collections.abc import Iterator

from lsprotocol import types
from pygls.exceptions import JsonRpcContentModified, JsonRpcException

from fourfold.lsp.handlers.diagnostics import Diagnostics
from fourfold.lsp.protocol.connection import Connection, CooperativeTask, RequestId
from fourfold.lsp.protocol.error_reporting import BugReporter
from fourfold.lsp.scheduling.debounce import Debouncer
from fourfold.lsp.scheduling.gc_tuning import Collector
from fourfold.lsp.scheduling.indexing import Indexer
from fourfold.lsp.scheduling.message_queue import MessageQueue
from fourfold.lsp.scheduling.polling import Poller
from fourfold.lsp.session import Session

_PAUSE_SECONDS = 1.0
_REFRESHES = {
    "semanticTokens": types.WORKSPACE_SEMANTIC_TOKENS_REFRESH,
    "inlayHint": types.WORKSPACE_INLAY_HINT_REFRESH,
}


class IdleLoop:
    def __init__(
        self, session: Session, connection: Connection, queue: MessageQueue, bugs: BugReporter
    ) -> None:
        self.diagnostics = Diagnostics(session, connection, queue.will_change)
        self.debouncer = Debouncer(session, connection)
        self.is_behind = False  # The workspace may have changed since `Diagnostics.catch_up`.
        self._session = session
        self._connection = connection
        self._queue = queue
        self._bugs = bugs
        self._indexer = Indexer(session, connection)
        self._collector = Collector()
        self._poller = Poller(session)
        self._paused_at = time.monotonic()
        self._poll: Iterator[None] | None = None
        self._tasks: deque[tuple[RequestId, CooperativeTask, str, int | None]] = deque()
        session.indexing = self._indexer.finish

    def begin(self, id_: RequestId, answer: CooperativeTask) -> None:
        """Takes on a long answer. Most are done at their first step, and so keep their place in line."""
        request = self._connection.unanswered.get(id_)
        path = self._session.path(request.uri) if request and request.uri else ""
        self._tasks.appendleft((id_, answer, path, self._session.version(path)))
        self._answer_some()

    def finish_answers(self) -> None:
        self.diagnostics.catch_up()
        for request in self.debouncer.release(everything=True):
            self._connection.dispatch(request)
        while self._answer_some():
            pass

    def work_or_wait(self, may_index: bool) -> None:
        """One step. With nothing to do, returns when a message has come or idle work is due."""
        if self.diagnostics.seconds_to_pause == 0:
            self.diagnostics.release_held()
            self.is_behind = True
        if self.is_behind:
            self.is_behind = False
            self.diagnostics.catch_up()
        if self.diagnostics.push_buffer():
            return
        if due := self.debouncer.release():
            self._queue.put(due)
        elif self._answer_some() or (may_index and self._indexer.step()) or self._poll_some():
            self.is_behind = True
            self._collector.collect_young()
        # Only now: until its importers are indexed, a file may seem to lack names.
        elif not (self.diagnostics.push_file() or self._prepare_buffer()):
            self._collector.collect_young()
            self._wait()

    def refresh(self) -> None:
        """Has the client ask again for what it shows in open files."""
        for feature, method in _REFRESHES.items():
            if feature in self._session.capabilities.refreshes:
                self._connection.send_request(method)

    def _answer_some(self) -> bool:
        if not self._tasks:
            return False
        job = id_, answer, path, version = self._tasks.popleft()
        request = self._connection.unanswered.get(id_)
        if request is None:
            return True  # It was cancelled.
        try:
            if self._session.version(path) != version:
                raise JsonRpcContentModified("The document changed before the answer was ready.")
            next(answer)
            self._tasks.append(job)
        except StopIteration as finished:
            self._connection.answer(id_, finished.value)
        except JsonRpcException as error:
            self._connection.refuse(id_, error)
        except Exception as error:
            self._connection.refuse(id_, self._bugs.report(str(request.method), error))
        return True

    def _prepare_buffer(self) -> bool:
        session = self._session
        if not session.unprepared:
            return False
        path = session.unprepared.pop()
        if path in session.buffers and (document := session.workspace.document(path)):
            document.prepare_for_edits()
        return True

    def _poll_some(self) -> bool:
        poll, self._poll = self._poll, None
        for _ in poll or ():
            self._poll = poll
            break
        return poll is not None

    def _wait(self) -> None:
        timers = (self.debouncer.seconds_to_next, self.diagnostics.seconds_to_pause)
        if running := [seconds for seconds in timers if seconds is not None]:
            self._queue.wait(min(running))
            return
        if self._queue.wait(_PAUSE_SECONDS):
            return
        buffers = self._session.buffers
        self._session.unprepared.update(path for path in buffers if buffers[path].edited_at > self._paused_at)
        self._paused_at = time.monotonic()
        if self.diagnostics.others_changed:
            self.diagnostics.others_changed = False
            self.refresh()
        elif self._collector.wants_pause:
            self._collector.collect()
        elif time.monotonic() >= self._poller.due:
            self._poll = self._poller.poll()
