"""Indexes the workspace folders between messages, with progress."""

from collections.abc import Iterator
from itertools import count

from lsprotocol import types

from fourfold.lsp.protocol.connection import Connection, Json
from fourfold.lsp.session import Session


class Indexer:
    def __init__(self, session: Session, connection: Connection) -> None:
        self._session = session
        self._connection = connection
        self._run: Iterator[None] | None = None
        self._tokens = count(1)

    def step(self) -> bool:
        """Does a little, such as one file. False once there is nothing left to do."""
        if self._run is None:
            if not self._session.workspace.needs_discovery:
                return False
            self._run = self._index()
        run, self._run = self._run, None
        for _ in run:
            self._run = run
            return True
        return self._session.workspace.needs_discovery

    def finish(self) -> Iterator[None]:
        while self.step():
            yield

    def _index(self) -> Iterator[None]:
        workspace = self._session.workspace
        workspace.needs_discovery = False
        if not workspace.roots:
            yield from workspace.discover_importers()
            return
        progress = _Progress(
            self._connection, f"index-{next(self._tokens)}", self._session.capabilities.progress
        )
        paths: list[str] = []
        try:
            for root in list(workspace.roots):
                for path in workspace.discover(root):
                    if path:
                        paths.append(path)
                    yield
                    # What is found from here on may be excluded, or gone. The next run starts anew.
                    if workspace.needs_discovery:
                        return
            for _ in workspace.discover_importers():
                yield
                if workspace.needs_discovery:
                    return
            for done, path in enumerate(paths):
                if workspace.needs_discovery:
                    return
                workspace.document(path)  # Loads any kind of file that is still there.
                progress.report(100 * done // len(paths), f"{done:,} of {len(paths):,} files")
                yield
        finally:
            progress.end(f"{len(paths):,} {'file' if len(paths) == 1 else 'files'}")
        if workspace.limit_notice:
            notice = {"type": types.MessageType.Warning.value, "message": workspace.limit_notice}
            self._connection.notify(types.WINDOW_SHOW_MESSAGE, notice)
            workspace.limit_notice = None


class _Progress:
    """Work does not wait for the client to accept the token, but no report is sent before it has."""

    def __init__(self, connection: Connection, token: str, is_supported: bool) -> None:
        self._connection = connection
        self._token = token
        self._has_begun = False
        self._percentage = 0
        self._outcome: str | None = None
        if is_supported:
            connection.send_request(types.WINDOW_WORK_DONE_PROGRESS_CREATE, {"token": token}, self._begin)

    def report(self, percentage: int, message: str = "") -> None:
        if self._has_begun and percentage > self._percentage:
            self._percentage = percentage
            self._send({"kind": "report", "message": message, "percentage": percentage})

    def end(self, outcome: str) -> None:
        self._outcome = outcome
        if self._has_begun:
            self._send({"kind": "end", "message": outcome})

    def _begin(self, _: object) -> None:
        self._has_begun = True
        self._send({"kind": "begin", "title": "Indexing", "percentage": 0})
        if self._outcome is not None:
            self.end(self._outcome)

    def _send(self, value: Json) -> None:
        self._connection.notify(types.PROGRESS, {"token": self._token, "value": value})
