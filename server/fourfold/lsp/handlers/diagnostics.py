"""Findings for the client: pushed or pulled, never both, and never for a version that it has left."""

from collections.abc import Callable
from itertools import count

from lsprotocol import types
from pygls.exceptions import JsonRpcException

from fourfold.lsp.protocol.connection import Connection, CooperativeTask, Json
from fourfold.lsp.rule_links import rule_links
from fourfold.lsp.session import Session
from fourfold.lsp.typing_filter import TypingFilter
from fourfold.workspace.checks.truncation import truncated
from fourfold_dialects.core.diagnostics import Diagnostic, Edit
from fourfold_dialects.core.text import Text

_SEVERITIES = {"error": 1, "warning": 2, "info": 3, "hint": 4}
_UNNECESSARY = [types.DiagnosticTag.Unnecessary.value]


def to_json(session: Session, path: str, text: Text, finding: Diagnostic) -> Json:
    shown: Json = {
        "range": session.range(text, finding.start, finding.end),
        "severity": _SEVERITIES[finding.severity],
        "code": finding.code,
        "source": "fourfold",
        "message": finding.message,
    }
    if session.capabilities.rule_links and (link := rule_links().get(finding.code)):
        shown["codeDescription"] = {"href": link}
    if finding.code.startswith("unused-"):
        shown["tags"] = _UNNECESSARY
    if finding.related:
        places = (note.place._replace(path=note.place.path or path) for note in finding.related)
        shown["relatedInformation"] = [
            {"location": location, "message": note.message}
            for note, location in zip(finding.related, session.locations(places), strict=True)
        ]
    return shown


class Diagnostics:
    """Keeps track of the files whose findings the client has not seen in their latest state."""

    def __init__(self, session: Session, connection: Connection, will_change: Callable[[str], bool]) -> None:
        # Set when an open file changed its meaning through no edit of its own. The caller clears it.
        self.others_changed = False
        self._session = session
        self._connection = connection
        self._will_change = will_change
        self._due_buffers: dict[str, None] = {}
        self._due_files: dict[str, None] = {}
        self._pushed: dict[str, tuple[str, list[Json]]] = {}
        self._twin_uris: dict[str, set[str]] = {}
        # The files that the workspace looks at, each with a number that changes when its findings may.
        self._revisions: dict[str, int] = {}
        self._numbers = count(1)
        self._typing = TypingFilter()
        session.on_edit = self._edited

    @property
    def seconds_to_pause(self) -> float | None:
        """How long until the typing counts as paused, if there is any."""
        return self._typing.seconds_to_pause(self._session.settings.typing_delay)

    def release_held(self) -> None:
        """The typing has paused, so the findings that it held back are due."""
        held = self._typing.holding
        self._typing.paused()
        self._revise(held)

    def _edited(self, path: str, edit: Edit) -> None:
        settings, capabilities = self._session.settings, self._session.capabilities
        # A client that pulls and cannot be told to pull again would never see what is held back.
        if settings.typing_delay and (
            not capabilities.pulls_diagnostics or "diagnostics" in capabilities.refreshes
        ):
            others = [other for other in self._typing.holding if other != path]
            self._typing.edited(path, edit)
            self._revise(others)

    def _revise(self, paths: list[str]) -> None:
        self._session.touched.update(paths)
        if paths and self._session.capabilities.pulls_diagnostics:
            self._connection.send_request(types.WORKSPACE_DIAGNOSTIC_REFRESH)

    def catch_up(self) -> None:
        """Finishes the analysis, and notes what it changed."""
        session = self._session
        touched, session.touched = session.touched, set()
        stale = session.workspace.take_stale()
        for path in (*touched, *stale):
            if stale.get(path, path in session.buffers or path in self._revisions):
                self._revisions[path] = next(self._numbers)
            else:
                self._revisions.pop(path, None)
                self._typing.forget(path)
            if not session.capabilities.pulls_diagnostics:
                (self._due_buffers if path in session.buffers else self._due_files)[path] = None
        if any(path in session.buffers and path not in touched for path in stale):
            self.others_changed = True
            if session.capabilities.pulls_diagnostics and "diagnostics" in session.capabilities.refreshes:
                self._connection.send_request(types.WORKSPACE_DIAGNOSTIC_REFRESH)

    def reconsider_closed_files(self) -> None:
        self._session.touched.update(self._revisions.keys() - self._session.buffers.keys())

    def push_buffer(self) -> bool:
        """Publishes one open file's findings, if any are due."""
        return self._push_first(self._due_buffers)

    def push_file(self) -> bool:
        return self._push_first(self._due_files)

    def _push_first(self, due: dict[str, None]) -> bool:
        if not due:
            return False
        path = next(iter(due))
        self._due_buffers.pop(path, None)
        self._due_files.pop(path, None)
        session = self._session
        uri, items = session.uri(path), self._items(path)
        if self._will_change(uri):
            session.touched.add(path)
            return True
        last_uri, last_items = self._pushed.pop(path, (uri, []))
        if items:
            self._pushed[path] = uri, items
        twins = self._push_twins(path, uri, items)
        if last_uri != uri:
            if last_uri not in twins:
                self._publish({"uri": last_uri, "diagnostics": []})
            last_items = []
        if (version := session.version(path)) is not None:
            self._publish({"uri": uri, "version": version, "diagnostics": items})
        elif items != last_items:
            self._publish({"uri": uri, "diagnostics": items})
        return True

    def _push_twins(self, path: str, uri: str, items: list[Json]) -> set[str]:
        """The file's other buffers get the same findings while they have the same text. Gives their URIs."""
        twins = self._session.twins.get(path, {}).values()
        open_uris = {twin.buffer.uri for twin in twins}
        for closed in self._twin_uris.pop(path, set()) - open_uris - {uri}:
            self._publish({"uri": closed, "diagnostics": []})
        if open_uris:
            self._twin_uris[path] = open_uris | {uri}
        for buffer, text in twins:
            if text == self._session.text(path).value:
                self._publish({"uri": buffer.uri, "version": buffer.version, "diagnostics": items})
        return open_uris

    def _publish(self, params: Json) -> None:
        self._connection.notify(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS, params)

    def _items(self, path: str) -> list[Json]:
        if path in self._session.buffers:
            return self._findings(path)
        # Asking about a file that the workspace has forgotten would load it again.
        items = self._findings(path) if path in self._revisions else []
        return items if items and self._is_shown_closed(path) else []

    def _findings(self, path: str) -> list[Json]:
        session = self._session
        findings = truncated(session.workspace.findings(path))
        if session.settings.typing_delay:
            typed = session.text(self._typing.path) if self._typing.path else Text("")
            findings = self._typing.visible(path, findings, typed)
        text = session.text(path) if findings else Text("")
        return [to_json(session, path, text, finding) for finding in findings]

    def _is_shown_closed(self, path: str) -> bool:
        """Findings in settings and host programs affect open files, so they are always shown."""
        workspace = self._session.workspace
        if workspace.dialect(path) is None and path in workspace.host_paths():
            return True
        return self._session.settings.checks_closed_files and workspace.is_discoverable(path)

    def pull(self, _: Session, params: types.DocumentDiagnosticParams) -> Json:
        uri = params.text_document.uri
        if self._will_change(uri):
            code = types.LSPErrorCodes.ServerCancelled.value
            raise JsonRpcException("The document has changed since.", code, {"retriggerRequest": True})
        self.catch_up()
        return self._report(self._session.path(uri), params.previous_result_id, self._findings)

    def pull_closed_files(self, session: Session, params: types.WorkspaceDiagnosticParams) -> CooperativeTask:
        yield from session.indexing()
        self.catch_up()
        previous = {session.path(result.uri): result.value for result in params.previous_result_ids}
        reports = []
        for path in sorted({*self._revisions, *previous}):
            if path not in session.buffers:
                report = self._report(path, previous.get(path), self._items)
                reports.append({"uri": session.uri(path), "version": None, **report})
                yield
        return {"items": reports}

    def _report(self, path: str, previous: str | None, items: Callable[[str], list[Json]]) -> Json:
        result_id = str(self._revisions.get(path, 0))
        if result_id == previous:
            return {"kind": "unchanged", "resultId": result_id}
        return {"kind": "full", "resultId": result_id, "items": items(path)}
