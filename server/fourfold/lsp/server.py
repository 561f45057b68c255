"""The server's life: one thread reads and cancels, and the main one handles messages in their order."""

import logging
import sys
import threading
from functools import partial
from typing import Any

from lsprotocol import converters, types
from pygls.exceptions import (
    FeatureRequestError,
    JsonRpcException,
    JsonRpcInvalidParams,
    JsonRpcInvalidRequest,
    JsonRpcRequestCancelled,
    JsonRpcServerNotInitialized,
)
from pygls.server import JsonRPCServer

import fourfold
from fourfold.lsp import server_capabilities
from fourfold.lsp.client_settings import SECTION
from fourfold.lsp.handlers import (
    commands,
    editing,
    file_moves,
    formatting,
    navigation,
    presentation,
    text_sync,
    watching,
)
from fourfold.lsp.protocol import client_capabilities
from fourfold.lsp.protocol.connection import Connection, Json, Message, get_path
from fourfold.lsp.protocol.error_reporting import BugReporter
from fourfold.lsp.protocol.transport import Transport, over_stdio, over_tcp
from fourfold.lsp.scheduling import parent_watchdog
from fourfold.lsp.scheduling.fallback_worker import FallbackWorker
from fourfold.lsp.scheduling.idle_loop import IdleLoop
from fourfold.lsp.scheduling.message_queue import MessageQueue
from fourfold.lsp.session import Handler, Session
from fourfold.workspace import Workspace

FEATURES: dict[str, Handler] = {
    **text_sync.HANDLERS,
    **watching.HANDLERS,
    **navigation.HANDLERS,
    **presentation.HANDLERS,
    **editing.HANDLERS,
    **formatting.HANDLERS,
}
_NOTIFICATIONS = frozenset(method for method, shapes in types.METHOD_TO_TYPES.items() if shapes[1] is None)


def serve(port: int | None) -> int:
    """Serves one client, on a loopback port or on standard input and output. Gives the exit status."""
    # pygls would log a traceback for every refused request, and each bug as often as it strikes.
    logging.getLogger("pygls").setLevel(logging.CRITICAL)
    # Its callbacks raise where the client refuses a request, which is not an error.
    logging.getLogger("concurrent.futures").setLevel(logging.CRITICAL)
    # The threads beside a long analysis wait this long for their turn after each system call.
    sys.setswitchinterval(0.001)
    try:
        try:
            transport = over_stdio() if port is None else over_tcp(port)
        except (OSError, OverflowError) as error:
            print(f"fourfold: Cannot serve on {'stdio' if port is None else port}: {error}.", file=sys.stderr)
            return 2
        return Server(transport).run()
    except KeyboardInterrupt:
        return 130


class Server(JsonRPCServer):
    protocol: Connection

    def __init__(self, transport: Transport) -> None:
        super().__init__(Connection, converters.get_converter)
        self.protocol.transport = transport
        self._queue = MessageQueue()
        self._bugs = BugReporter(self.protocol)
        self._session = Session(Workspace(on_bug=self._log_file_bug), client_capabilities.read({}))
        self._idle_loop: IdleLoop | None = None
        self._fallback: FallbackWorker | None = None
        self._client_is_ready = False
        self._is_shut_down = False
        self._register({types.INITIALIZE: self._initialize})

    def run(self) -> int:
        threading.Thread(target=self._read, name="reader", daemon=True).start()
        while True:
            message = self._queue.take()
            if message and message.method == types.EXIT and message.id is None:
                return 0 if self._is_shut_down else 1
            try:
                if message:
                    self._handle(message)
                elif self._idle_loop and not self._is_shut_down:
                    self._idle_loop.work_or_wait(may_index=self._client_is_ready)
                else:
                    self._queue.wait(None)
            except Exception as error:
                problem = self._bugs.report((message and message.method) or "its background work", error)
                if message and message.method and message.id is not None:
                    self.protocol.refuse(message.id, problem)

    def _read(self) -> None:
        connection, asked_to_shut_down = self.protocol, False
        for bodies in connection.transport.batches():
            messages = []
            for message in filter(None, map(connection.receive, bodies)):
                asked_to_shut_down |= message.method == types.SHUTDOWN
                if message.method != types.CANCEL_REQUEST or message.id is not None:
                    messages.append(message)
                elif isinstance(cancelled := get_path(message.params, "id"), int | str):
                    connection.refuse(cancelled, JsonRpcRequestCancelled("The request was cancelled."))
            self._queue.put(messages)
            if self._fallback:
                self._fallback.notice(messages)
        self._queue.put([Message(types.EXIT, None, None)])
        parent_watchdog.exit_after_grace(0 if asked_to_shut_down else 1)

    def _handle(self, message: Message) -> None:
        method, id_, _ = message
        if method and id_ is not None and id_ not in self.protocol.unanswered:
            return  # It was cancelled, or the fallback worker has answered it.
        try:
            if self._is_shut_down:
                raise JsonRpcInvalidRequest("The server has been shut down.")
            if self._idle_loop is None and method != types.INITIALIZE:
                raise JsonRpcServerNotInitialized("The first request must be `initialize`.")
            if id_ is not None and method in _NOTIFICATIONS:
                raise JsonRpcInvalidRequest(f"{method} is a notification, and takes no id.")
            if self._idle_loop:
                if self._idle_loop.debouncer.holds(message):
                    return
                self._idle_loop.is_behind = True
            self.protocol.dispatch(message)
        except JsonRpcException as error:
            if method and id_ is not None:
                self.protocol.refuse(id_, error)
            elif isinstance(error, JsonRpcInvalidParams):
                self.report_server_error(error, JsonRpcInvalidParams)

    def report_server_error(self, error: Exception, source: object) -> None:
        """A request's error is in its answer. A notification has none, so its error is logged."""
        if source is not FeatureRequestError:
            print(f"A notification was ignored. {error}", file=sys.stderr, flush=True)

    def _register(self, handlers: dict[str, Handler]) -> None:
        for method, handler in handlers.items():
            self.feature(method)(partial(self._guarded, method, handler))

    def _guarded(self, method: str, handler: Handler, params: Any) -> Any:
        try:
            return handler(self._session, params)
        except JsonRpcException:
            raise
        except Exception as error:
            raise self._bugs.report(method, error) from None

    def _log_file_bug(self, path: str, error: Exception) -> None:
        """The user learns of it from an `internal-error` finding on the file."""
        self._bugs.log(path, error)

    def _initialize(self, session: Session, params: Any) -> Json:
        if self._idle_loop is not None:
            raise JsonRpcInvalidRequest("The server is already initialised.")
        if not isinstance(params, dict):
            raise JsonRpcInvalidParams("The params of `initialize` must be an object.")
        options = params.get("initializationOptions")
        session.capabilities = client_capabilities.read(params.get("capabilities"), options)
        session.settings = session.settings.updated(options)
        for uri in _folders(params):
            session.add_folder(uri)
        if isinstance(pid := params.get("processId"), int) and pid > 0:
            parent_watchdog.exit_with_process(pid)
        idle_loop = self._idle_loop = IdleLoop(session, self.protocol, self._queue, self._bugs)
        self.protocol.on_task = idle_loop.begin
        self._fallback = FallbackWorker(session, self.protocol, self._queue, FEATURES)
        self._register(FEATURES | commands.HANDLERS)
        self._register(
            {
                types.INITIALIZED: self._initialized,
                types.SHUTDOWN: self._shut_down,
                types.WORKSPACE_WILL_RENAME_FILES: partial(file_moves.will_rename, self.protocol),
                types.WORKSPACE_DID_CHANGE_CONFIGURATION: self._did_change_configuration,
                types.TEXT_DOCUMENT_DIAGNOSTIC: idle_loop.diagnostics.pull,
                types.WORKSPACE_DIAGNOSTIC: idle_loop.diagnostics.pull_closed_files,
            }
        )
        return {
            "capabilities": self.protocol.unstructured(server_capabilities.offered(session.capabilities)),
            "serverInfo": {"name": "fourfold", "version": fourfold.__version__},
        }

    def _initialized(self, session: Session, _: Any) -> None:
        if self._client_is_ready:
            return
        self._client_is_ready = True
        registrations = [watching.REGISTRATION] if session.capabilities.watches_files else []
        if session.capabilities.registers_configuration:
            method, options = types.WORKSPACE_DID_CHANGE_CONFIGURATION, {"section": SECTION}
            registrations.append({"id": "settings", "method": method, "registerOptions": options})
        if registrations:
            self.protocol.send_request(types.CLIENT_REGISTER_CAPABILITY, {"registrations": registrations})
        self._ask_for_settings()

    def _did_change_configuration(self, _: Session, params: Any) -> None:
        self._take_settings([get_path(params, "settings")])
        self._ask_for_settings()

    def _ask_for_settings(self) -> None:
        if self._session.capabilities.answers_configuration:
            wanted = {"items": [{"section": SECTION}]}
            self.protocol.send_request(types.WORKSPACE_CONFIGURATION, wanted, self._take_settings)

    def _take_settings(self, sections: Any) -> None:
        session, idle_loop = self._session, self._idle_loop
        before = session.settings
        session.settings = before.updated(sections[0] if isinstance(sections, list) and sections else None)
        if idle_loop and session.settings.hints != before.hints:
            idle_loop.refresh()
        if idle_loop and session.settings.checks_closed_files != before.checks_closed_files:
            idle_loop.diagnostics.reconsider_closed_files()

    def _shut_down(self, _: Session, __: Any) -> None:
        if self._idle_loop:
            self._idle_loop.finish_answers()
        self._is_shut_down = True


def _folders(params: Json) -> list[str]:
    folders = params.get("workspaceFolders")
    named = [get_path(folder, "uri") for folder in folders] if isinstance(folders, list) else []
    named = named or [params.get("rootUri") or params.get("rootPath")]
    return [name for name in named if isinstance(name, str)]
