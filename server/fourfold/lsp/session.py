"""One client's view of the workspace: its URIs, versions, positions and settings."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from lsprotocol import types

from fourfold.ide.script import Script
from fourfold.lsp.client_settings import ClientSettings
from fourfold.lsp.protocol import uris
from fourfold.lsp.protocol.client_capabilities import ClientCapabilities
from fourfold.lsp.protocol.connection import Json
from fourfold.workspace import Workspace
from fourfold_dialects.core.diagnostics import Edit, Place, Span
from fourfold_dialects.core.text import Text


@dataclass
class Buffer:
    uri: str  # as the client spells it
    version: int
    language: str
    edited_at: float = -math.inf  # by `time.monotonic`
    last_tokens: tuple[str, Sequence[int]] = ("", ())


class Session:
    def __init__(self, workspace: Workspace, capabilities: ClientCapabilities) -> None:
        self.workspace = workspace
        self.capabilities = capabilities
        self.buffers: dict[str, Buffer] = {}
        # The buffers that were opened or edited since their findings were last looked at.
        self.touched: set[str] = set()
        self.settings = ClientSettings()
        self.on_edit: Callable[[str, Edit], None] = lambda path, edit: None
        # Each step indexes a little more. An answer that must cover all files runs through it first.
        self.indexing: Callable[[], Iterable[None]] = tuple

    def edit(self, path: str, edit: Edit) -> None:
        self.workspace.edit(path, *edit)
        self.on_edit(path, edit)

    def script(self, uri: str) -> Script | None:
        """The script in a buffer or, if the client has not opened it, on disk."""
        found = self.workspace.script(uris.to_path(uri))
        return Script(*found) if found else None

    def uri(self, path: str) -> str:
        return self.buffers[path].uri if path in self.buffers else uris.to_uri(path)

    def version(self, path: str) -> int | None:
        return self.buffers[path].version if path in self.buffers else None

    def text(self, path: str) -> Text:
        return self.workspace.text(path) or Text("")

    def offset(self, text: Text, position: types.Position) -> int:
        return text.offset(position.line, position.character, self.capabilities.encoding)

    def span(self, text: Text, range_: types.Range) -> Span:
        return Span(*sorted((self.offset(text, range_.start), self.offset(text, range_.end))))

    def position(self, text: Text, offset: int) -> Json:
        line, character = text.position(offset, self.capabilities.encoding)
        # No position lies between the two characters of a CRLF.
        if character and text.value[offset - 1 : offset] == "\r":
            character -= 1
        return {"line": line, "character": character}

    def range(self, text: Text, start: int, end: int) -> Json:
        return {"start": self.position(text, start), "end": self.position(text, end)}

    def locations(self, places: Iterable[Place]) -> list[Json]:
        files: dict[str, tuple[str, Text]] = {}
        locations = []
        for path, start, end in places:
            if path not in files:
                files[path] = self.uri(path), self.text(path)
            uri, text = files[path]
            locations.append({"uri": uri, "range": self.range(text, start, end)})
        return locations

    def text_edits(self, text: Text, edits: Iterable[Edit]) -> list[Json]:
        return [{"range": self.range(text, start, end), "newText": new} for start, end, new in edits]

    def workspace_edit(self, edits: Mapping[str, Iterable[Edit]], new_file: str | None = None) -> Json:
        changes = {path: self.text_edits(self.text(path), edits[path]) for path in edits}
        if not self.capabilities.versioned_edits:
            return {"changes": {self.uri(path): changes[path] for path in changes}}
        steps: list[Json] = [{"kind": "create", "uri": self.uri(new_file)}] if new_file else []
        for path, text_edits in changes.items():
            document = {"uri": self.uri(path), "version": self.version(path)}
            steps.append({"textDocument": document, "edits": text_edits})
        return {"documentChanges": steps}


Handler = Callable[[Session, Any], Any]
