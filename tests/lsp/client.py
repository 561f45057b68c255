"""A language client that drives the real server process over stdio, with a text model of its own."""

import asyncio
import json
import re
import sys
from pathlib import Path

from tests.lsp.fork_server import CAN_FORK, fork

SERVE = "import sys; from fourfold.lsp.server import serve; sys.exit(serve({port}))"
QUICK_POLLING = """
from fourfold.lsp.scheduling import idle_loop, parent_watchdog, polling
idle_loop._PAUSE_SECONDS = parent_watchdog._POLL_SECONDS = polling.MIN_INTERVAL_SECONDS = 0.02
polling._SHARE_OF_TIME = 1
"""
LANGUAGES = {".s2": "s2", ".whcl": "whcl", ".sk": "skripty", ".sm": "smile"}
PATIENCE = 60  # Seconds. Only a hang takes this long.
LINE_BREAK = re.compile(r"\r\n|\r|\n")

# What a full-featured editor declares, apart from pull diagnostics.
RICH = {
    "textDocument": {
        "hover": {"contentFormat": ["markdown", "plaintext"]},
        "completion": {"completionItem": {"snippetSupport": True, "documentationFormat": ["markdown"]}},
        "signatureHelp": {
            "signatureInformation": {
                "documentationFormat": ["markdown"],
                "parameterInformation": {"labelOffsetSupport": True},
            }
        },
        "documentSymbol": {"hierarchicalDocumentSymbolSupport": True},
        "codeAction": {
            "codeActionLiteralSupport": {"codeActionKind": {"valueSet": ["quickfix"]}},
            "isPreferredSupport": True,
        },
        "rename": {"prepareSupport": True},
        "publishDiagnostics": {"relatedInformation": True, "tagSupport": {"valueSet": [1, 2]}},
    },
    "workspace": {
        "workspaceEdit": {"documentChanges": True, "resourceOperations": ["create"]},
        "workspaceFolders": True,
        "didChangeWatchedFiles": {"dynamicRegistration": True},
    },
    "window": {"workDoneProgress": True},
}


class ResponseError(Exception):
    def __init__(self, error):
        super().__init__(error["message"])
        self.code = error["code"]


def width(text, encoding):
    if encoding == "utf-32":
        return len(text)
    if encoding == "utf-8":
        return len(text.encode("utf-8", "surrogatepass"))
    return len(text.encode("utf-16-le", "surrogatepass")) // 2


def position_of(text, offset, encoding="utf-16"):
    lines = LINE_BREAK.split(text[:offset])
    return {"line": len(lines) - 1, "character": width(lines[-1], encoding)}


def offset_of(text, position, encoding="utf-16"):
    """Fails on a position that is not in the text."""
    starts = [0, *(found.end() for found in LINE_BREAK.finditer(text))]
    offset, units = starts[position["line"]], 0
    while units < position["character"]:
        assert text[offset] not in "\r\n", f"{position} is past the end of its line"
        units += width(text[offset], encoding)
        offset += 1
    assert units == position["character"], f"{position} is inside a character"
    return offset


def frame(message):
    body = message if isinstance(message, bytes) else json.dumps({"jsonrpc": "2.0", **message}).encode()
    return b"Content-Length: %d\r\n\r\n%s" % (len(body), body)


async def start_server(prelude="", port=None, pipe_stderr=False, cold=False):
    """A server process in which `prelude` has run first. A `cold` one starts a new interpreter."""
    program, pipe = f"{prelude}\n{SERVE.format(port=port)}", asyncio.subprocess.PIPE
    if CAN_FORK and not cold:
        return await fork(program, pipe_stderr)
    return await asyncio.create_subprocess_exec(
        sys.executable, "-c", program, stdin=pipe, stdout=pipe, stderr=pipe if pipe_stderr else None
    )


class Client:
    """`async with Client() as client: await client.initialize()`. It takes the options of `start_server`."""

    def __init__(self, prelude="", **options):
        self._prelude, self._options = prelude, options
        self._last_id = 0
        self._answers = {}
        self._arrival = asyncio.Event()
        self.received = []  # Requests, notifications and unasked-for responses from the server.
        self.diagnostics = {}  # The last `publishDiagnostics` of each URI.
        self.configuration = {}
        self.texts, self.versions = {}, {}
        self.folders = []
        self.encoding = "utf-16"

    async def __aenter__(self):
        self.process = await start_server(self._prelude, **self._options)
        self._reader = asyncio.create_task(self._read())
        return self

    async def __aexit__(self, *_):
        self.process.stdin.close()
        await self.exit_status()

    async def exit_status(self):
        try:
            await asyncio.wait_for(self._reader, PATIENCE)
        except BaseException:
            self.process.kill()
            raise
        return await self.process.wait()

    async def _read(self):
        try:
            while header := await self.process.stdout.readline():
                length = re.fullmatch(rb"Content-Length: (\d+)\r\n", header)
                assert length, f"standard output holds {header!r}"
                assert await self.process.stdout.readline() == b"\r\n"
                self._take(json.loads(await self.process.stdout.readexactly(int(length[1]))))
        finally:
            for answer in self._answers.values():
                if not answer.done():
                    answer.set_exception(EOFError("the server ended"))

    def _take(self, message):
        method = message.get("method")
        if method is None and message["id"] in self._answers:
            answer = self._answers.pop(message["id"])
            assert ("error" in message) != ("result" in message)
            if "error" in message:
                answer.set_exception(ResponseError(message["error"]))
            else:
                answer.set_result(message["result"])
            return
        self.received.append(message)
        if method == "textDocument/publishDiagnostics":
            self.diagnostics[message["params"]["uri"]] = message["params"]
        elif method and "id" in message:
            result = [self.configuration] if method == "workspace/configuration" else None
            self.send({"id": message["id"], "result": result})
        self._arrival.set()

    def send(self, *messages):
        """Writes the messages in one piece. Bytes stand for a raw body."""
        self.process.stdin.write(b"".join(map(frame, messages)))

    def notify(self, method, params=None):
        self.send({"method": method, "params": params or {}})

    def prepare(self, method, params=None):
        """A request to `send`, and the future of its answer."""
        self._last_id += 1
        answer = self._answers[self._last_id] = asyncio.get_running_loop().create_future()
        message = {"id": self._last_id, "method": method}
        return (message if params is None else {**message, "params": params}), answer

    async def request(self, method, params=None):
        message, answer = self.prepare(method, params)
        self.send(message)
        async with asyncio.timeout(PATIENCE):
            return await answer

    async def until(self, condition):
        async with asyncio.timeout(PATIENCE):
            while not (outcome := condition()):
                self._arrival.clear()
                await self._arrival.wait()
        return outcome

    def sent(self, method):
        """The params of each message of this method that the server has sent."""
        return [message.get("params") for message in self.received if message.get("method") == method]

    async def initialize(self, root=None, capabilities=RICH, **params):
        root_uri = root and Path(root).as_uri()
        params = {"processId": None, "rootUri": root_uri, "capabilities": capabilities, **params}
        self.capabilities = (await self.request("initialize", params))["capabilities"]
        self.encoding = self.capabilities["positionEncoding"]
        self.notify("initialized")
        return self

    async def indexed(self, times=1):
        await self.until(lambda: sum(p["value"]["kind"] == "end" for p in self.sent("$/progress")) >= times)

    async def add_folder(self, folder, files=()):
        """Writes the files, and waits until the server has indexed them."""
        for name, text in dict(files).items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_bytes(text.encode())
        self.folders.append(folder)
        event = {"added": [{"uri": folder.as_uri(), "name": folder.name}], "removed": []}
        self.notify("workspace/didChangeWorkspaceFolders", {"event": event})
        await self.settled()

    def remove_folder(self, folder):
        self.folders.remove(folder)
        event = {"added": [], "removed": [{"uri": folder.as_uri(), "name": folder.name}]}
        self.notify("workspace/didChangeWorkspaceFolders", {"event": event})

    async def settled(self):
        """A search waits for the index."""
        await self.request("workspace/symbol", {"query": "\0"})

    def report_changes(self, *paths):
        changes = [{"uri": path.as_uri(), "type": 1 if path.exists() else 3} for path in paths]
        self.notify("workspace/didChangeWatchedFiles", {"changes": changes})

    async def codes_become(self, where, codes):
        """Waits until the last diagnostics pushed for a path or URI have these codes."""
        uri = where if isinstance(where, str) else where.as_uri()

        def pushed():
            return uri in self.diagnostics and [d["code"] for d in self.diagnostics[uri]["diagnostics"]]

        try:
            await self.until(lambda: pushed() == codes)
        except TimeoutError:
            raise AssertionError(f"{uri} has {pushed()}, not {codes}") from None

    def opening(self, where, text=None, language=None):
        """The `didOpen` message for a path or URI; without a text, that of the file."""
        uri = where if isinstance(where, str) else where.as_uri()
        text = where.read_bytes().decode() if text is None else text
        self.texts[uri], self.versions[uri] = text, self.versions.get(uri, 0) + 1
        language = language or LANGUAGES.get(Path(uri).suffix.lower(), "plaintext")
        document = {"uri": uri, "languageId": language, "version": self.versions[uri], "text": text}
        return {"method": "textDocument/didOpen", "params": {"textDocument": document}}

    def open(self, where, text=None, language=None):
        message = self.opening(where, text, language)
        self.send(message)
        return message["params"]["textDocument"]["uri"]

    def close(self, uri):
        del self.texts[uri]
        self.notify("textDocument/didClose", {"textDocument": {"uri": uri}})

    def editing(self, uri, start, end, new):
        """The `didChange` message that replaces a range of code points."""
        change = {"range": self.range(uri, start, end), "text": new}
        self.texts[uri] = self.texts[uri][:start] + new + self.texts[uri][end:]
        self.versions[uri] += 1
        params = {"textDocument": {"uri": uri, "version": self.versions[uri]}, "contentChanges": [change]}
        return {"method": "textDocument/didChange", "params": params}

    def edit(self, uri, start, end, new):
        self.send(self.editing(uri, start, end, new))

    def replace(self, uri, old, new):
        start = self.texts[uri].index(old)
        self.edit(uri, start, start + len(old), new)

    async def findings(self, uri):
        """The diagnostics pushed for the document's current version."""
        await self.until(lambda: self.diagnostics.get(uri, {}).get("version") == self.versions[uri])
        return self.diagnostics[uri]["diagnostics"]

    def position(self, uri, offset):
        return position_of(self.texts[uri], offset, self.encoding)

    def range(self, uri, start, end):
        return {"start": self.position(uri, start), "end": self.position(uri, end)}

    def span(self, uri, range_):
        return tuple(offset_of(self.texts[uri], range_[side], self.encoding) for side in ("start", "end"))

    def quote(self, uri, range_):
        start, end = self.span(uri, range_)
        return self.texts[uri][start:end]

    def edited(self, uri, edits):
        """The document's text with these `TextEdit`s made."""
        text = self.texts[uri]
        for (start, end), new in sorted((self.span(uri, e["range"]), e["newText"]) for e in edits)[::-1]:
            text = text[:start] + new + text[end:]
        return text

    def changes(self, workspace_edit):
        """The `TextEdit`s of a `WorkspaceEdit`, by URI."""
        steps = [step for step in workspace_edit.get("documentChanges", ()) if "edits" in step]
        for step in steps:
            uri = step["textDocument"]["uri"]
            assert step["textDocument"]["version"] == (self.versions[uri] if uri in self.texts else None)
        return workspace_edit.get("changes") or {step["textDocument"]["uri"]: step["edits"] for step in steps}

    async def ask(self, feature, uri, offset=None, **params):
        """Requests `textDocument/FEATURE`, at a code-point offset if there is one."""
        if offset is not None:
            params["position"] = self.position(uri, offset)
        return await self.request(f"textDocument/{feature}", {"textDocument": {"uri": uri}, **params})
