"""JSON-RPC on pygls, with the gaps between pygls and the specification closed.

docs/server.md lists them. Results are plain dictionaries: lsprotocol's classes check what comes
in, but building and unbuilding them for what goes out would cost more than the analysis.
"""

import json
import re
from collections.abc import Callable, Generator
from typing import Any, NamedTuple

from lsprotocol import types
from pygls.exceptions import (
    JsonRpcException,
    JsonRpcInvalidParams,
    JsonRpcInvalidRequest,
    JsonRpcParseError,
)
from pygls.protocol import JsonRPCProtocol

from fourfold.lsp.protocol.transport import Transport

Json = dict[str, Any]
RequestId = int | str
# A long answer, which lets other messages be served at each `yield`.
CooperativeTask = Generator[None, None, Any]

# These skip lsprotocol's validation, so that a value it does not know cannot drop an edit or the client.
_UNCHECKED = frozenset(
    {
        types.INITIALIZE,
        types.INITIALIZED,
        types.SHUTDOWN,
        types.EXIT,
        types.TEXT_DOCUMENT_DID_CHANGE,
        types.WORKSPACE_DID_CHANGE_CONFIGURATION,
    }
)
_STRAY_BYTE = re.compile("[\udc80-\udcff]")
_encode = json.JSONEncoder(separators=(",", ":"), check_circular=False).encode


class Message(NamedTuple):
    """A request, a notification (no id), or a response (no method, and all of it as `params`)."""

    method: str | None
    id: RequestId | None
    params: Any

    @property
    def uri(self) -> str | None:
        """The document that it is about."""
        uri = get_path(self.params, "textDocument", "uri")
        return uri if isinstance(uri, str) else None


def get_path(value: Any, *keys: str) -> Any:
    """A nested member, or None where the client left it out or sent another shape."""
    for key in keys:
        value = value.get(key) if isinstance(value, dict) else None
    return value


class Connection(JsonRPCProtocol):
    """Gives each request exactly one answer, from whichever thread has one first."""

    transport: Transport
    on_task: Callable[[RequestId, CooperativeTask], None]

    def __init__(self, *arguments: Any) -> None:
        super().__init__(*arguments)
        self.unanswered: dict[RequestId, Message] = {}

    def receive(self, body: bytes) -> Message | None:
        """The message in a body. A malformed one is answered with an error, and gives None."""
        try:
            data = json.loads(_decoded(body))
        except (ValueError, RecursionError) as error:
            self._send_error(None, JsonRpcParseError(f"The message is not JSON: {error}."))
            return None
        method, id_ = get_path(data, "method"), get_path(data, "id")
        is_identified = isinstance(id_, int | str) and not isinstance(id_, bool)
        if isinstance(data, dict) and method is None and ("result" in data or "error" in data):
            return Message(None, id_, data) if is_identified else None
        if not isinstance(method, str) or data.get("jsonrpc") != "2.0" or ("id" in data) != is_identified:
            problem = JsonRpcInvalidRequest("The message is no JSON-RPC 2.0 request or notification.")
            self._send_error(id_ if is_identified else None, problem)
            return None
        message = Message(method, id_, data.get("params"))
        if is_identified:
            self.unanswered[id_] = message
        return message

    def dispatch(self, message: Message) -> None:
        """Hands a message to pygls, which runs its handler. Raises for params of the wrong shape."""
        method, id_, _ = message
        if method is None:
            assert id_ is not None
            error = get_path(message.params, "error") and types.ResponseError(
                JsonRpcException.CODE, str(message.params["error"])
            )
            self._handle_response(id_, get_path(message.params, "result"), error or None)
            return
        params = self.checked_params(message) if method in self.fm.features else None
        if id_ is None:
            self._handle_notification(method, params)
        else:
            self._handle_request(id_, method, params)

    def checked_params(self, message: Message) -> Any:
        shapes: Any = types.METHOD_TO_TYPES.get(message.method or "")
        if shapes is None or shapes[2] is None or message.method in _UNCHECKED:
            return message.params
        try:
            return self._converter.structure(_without_unread_context(message), shapes[2])
        except Exception as error:
            raise JsonRpcInvalidParams(f"The params of {message.method} are not valid: {error}.") from error

    def unstructured(self, value: object) -> Any:
        return self._converter.unstructure(value)

    def answer(self, id_: RequestId, result: Any) -> None:
        body = _encode({"jsonrpc": "2.0", "id": id_, "result": result})
        if self.unanswered.pop(id_, None):
            self.transport.write(body.encode())

    def refuse(self, id_: RequestId, error: JsonRpcException | types.ResponseError) -> None:
        if self.unanswered.pop(id_, None):
            self._send_error(id_, error)

    def notify(self, method: str, params: Any | None = None) -> None:
        self.transport.write(_encode({"jsonrpc": "2.0", "method": method, "params": params}).encode())

    def _send_error(self, id_: RequestId | None, error: JsonRpcException | types.ResponseError) -> None:
        fields: Json = {"code": error.code, "message": error.message}
        if error.data is not None:
            fields["data"] = error.data
        self.transport.write(_encode({"jsonrpc": "2.0", "id": id_, "error": fields}).encode())

    def _send_response(
        self, msg_id: RequestId, result: Any | None = None, error: types.ResponseError | None = None
    ) -> None:
        if error is not None:
            self.refuse(msg_id, error)
        elif isinstance(result, Generator):
            self.on_task(msg_id, result)
        else:
            self.answer(msg_id, result)

    def _send_data(self, data: Any) -> None:
        """Only `send_request` still comes this way."""
        request: Json = {"jsonrpc": "2.0", "id": data.id, "method": data.method}
        if data.params is not None:
            request["params"] = data.params
        self.transport.write(_encode(request).encode())


def _without_unread_context(message: Message) -> Any:
    """A request's context can hold other servers' diagnostics, and values from a later protocol version."""
    params = message.params
    if not isinstance(get_path(params, "context"), dict):
        return params
    if message.method == types.TEXT_DOCUMENT_CODE_ACTION:
        return {**params, "context": {"diagnostics": [], "only": params["context"].get("only")}}
    if message.method in (types.TEXT_DOCUMENT_COMPLETION, types.TEXT_DOCUMENT_SIGNATURE_HELP):
        return {**params, "context": None}
    return params


def _decoded(body: bytes) -> str:
    try:
        return body.decode()
    except UnicodeDecodeError:
        # Neovim sends a buffer's stray bytes as they are. `?` keeps their width in every encoding.
        return _STRAY_BYTE.sub("?", body.decode(errors="surrogateescape"))
