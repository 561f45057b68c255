"""An open script that is typed in: behind the real server, or in this process. Actions give their seconds."""

import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Protocol

from benchmarks.client import Client
from benchmarks.programs import program
from fourfold.workspace import Workspace
from fourfold_dialects.core.text import Text

FOURFOLD = str(Path(sys.executable).with_name("fourfold"))


def timed(action: Callable[..., object], *arguments: object) -> float:
    began = time.perf_counter()
    action(*arguments)
    return time.perf_counter() - began


class Buffer(Protocol):
    def edit(self, start: int, end: int, inserted: str) -> float:
        """Until the findings are there."""

    def hover(self, offset: int) -> float: ...

    def complete(self, offset: int) -> float: ...


class ServerBuffer:
    """Wall-clock time through the protocol. Nothing is written to `path`."""

    def __init__(self, dialect: str, path: Path, text: str) -> None:
        self.client = Client(FOURFOLD, path.parent)
        self._text = Text(text)
        self.client.open(f"warm-up{path.suffix}", dialect, program(dialect, 20))
        self.client.open(path.name, dialect, text)
        self.client.ask("workspace/symbol", query="\0")  # waits until any indexing is done

    def _position(self, offset: int) -> tuple[int, int]:
        return self._text.position(offset, "utf-16")

    def edit(self, start: int, end: int, inserted: str) -> float:
        span = self._position(start), self._position(end)
        self._text.replace(start, end, inserted)
        return timed(self.client.edit, *span, inserted)

    def hover(self, offset: int) -> float:
        return timed(self.client.ask_at, "textDocument/hover", *self._position(offset))

    def complete(self, offset: int) -> float:
        return timed(self.client.ask_at, "textDocument/completion", *self._position(offset))


class LocalBuffer:
    """CPU time without the protocol, which a busy machine disturbs less."""

    def __init__(self, path: Path, text: str) -> None:
        self._path = str(path)
        self._workspace = Workspace([str(path.parent)], on_bug=_raise)
        began = time.process_time()
        self._workspace.open(self._path, text)
        self.findings = self._workspace.findings(self._path)
        self.fresh = time.process_time() - began
        if document := self._workspace.document(self._path):
            document.prepare_for_edits()  # as the server does when it is idle

    def edit(self, start: int, end: int, inserted: str) -> float:
        began = time.process_time()
        self._workspace.edit(self._path, start, end, inserted)
        self._workspace.take_stale()
        self._workspace.findings(self._path)
        return time.process_time() - began

    def _ask(self, method: str, offset: int) -> float:
        began = time.process_time()
        getattr(self._workspace.document(self._path), method)(offset)
        return time.process_time() - began

    def hover(self, offset: int) -> float:
        return self._ask("explain", offset)

    def complete(self, offset: int) -> float:
        return self._ask("suggestions", offset)


def _raise(path: str, error: BaseException) -> None:
    raise error
