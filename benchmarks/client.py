"""A blocking LSP client that adds as little time of its own as it can."""

import json
import subprocess
from pathlib import Path
from typing import Any


class Client:
    def __init__(self, command: str, folder: Path) -> None:
        pipe = subprocess.PIPE
        self.server = subprocess.Popen([command, "serve"], cwd=folder, stdin=pipe, stdout=pipe)
        assert self.server.stdin and self.server.stdout
        self._requests, self._replies = self.server.stdin, self.server.stdout
        self.folder = folder
        self.uri = ""
        self._last_id = self._version = 0
        self.ask("initialize", processId=None, rootUri=None, capabilities={})
        self.tell("initialized")

    def _send(self, **message: object) -> None:
        body = json.dumps({"jsonrpc": "2.0", **message}).encode()
        self._requests.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self._requests.flush()

    def _receive(self) -> Any:
        length = None
        while header := self._replies.readline().strip():
            if header.lower().startswith(b"content-length:"):
                length = int(header.split(b":")[1])
        if length is None:
            raise EOFError("the server ended")
        return json.loads(self._replies.read(length))

    def tell(self, method: str, **params: object) -> None:
        self._send(method=method, params=params)

    def ask(self, method: str, **params: object) -> Any:
        self._last_id += 1
        self._send(id=self._last_id, method=method, params=params)
        while "method" in (message := self._receive()):
            pass
        if "error" in message:
            raise RuntimeError(message["error"])
        return message["result"]

    def ask_at(self, method: str, line: int, column: int) -> Any:
        return self.ask(method, textDocument={"uri": self.uri}, position={"line": line, "character": column})

    def _published(self) -> Any:
        while True:
            message = self._receive()
            if message.get("method") == "textDocument/publishDiagnostics":
                params = message["params"]
                if params["uri"] == self.uri and params.get("version", self._version) == self._version:
                    return params["diagnostics"]

    def open(self, name: str, dialect: str, text: str) -> Any:
        """Open a buffer, and wait for its diagnostics."""
        self.uri, self._version = (self.folder / name).as_uri(), 1
        document = {"uri": self.uri, "languageId": dialect, "version": 1, "text": text}
        self.tell("textDocument/didOpen", textDocument=document)
        return self._published()

    def edit(self, start: tuple[int, int], end: tuple[int, int], text: str) -> Any:
        """Change the buffer, and wait for its diagnostics."""
        self._version += 1
        span = {
            "start": {"line": start[0], "character": start[1]},
            "end": {"line": end[0], "character": end[1]},
        }
        document = {"uri": self.uri, "version": self._version}
        self.tell(
            "textDocument/didChange", textDocument=document, contentChanges=[{"range": span, "text": text}]
        )
        return self._published()

    def peak_megabytes(self) -> float:
        """Linux only."""
        status = Path(f"/proc/{self.server.pid}/status").read_text()
        return int(status.split("VmHWM:")[1].split()[0]) / 1024

    def close(self) -> int:
        self.ask("shutdown")
        self.tell("exit")
        return self.server.wait()
