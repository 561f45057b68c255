"""One client's view of the workspace: its URIs, versions, positions and settings."""

import math
import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from lsprotocol import types
from pygls.exceptions import JsonRpcException

from fourfold.ide.edits import difference
from fourfold.ide.script import Script
from fourfold.lsp.client_settings import ClientSettings
from fourfold.lsp.protocol import uris
from fourfold.lsp.protocol.client_capabilities import ClientCapabilities
from fourfold.lsp.protocol.connection import Json
from fourfold.workspace import Workspace
from fourfold.workspace.files.copies import is_copy
from fourfold_dialects.core.diagnostics import Edit, Place, Span
from fourfold_dialects.core.text import Text


@dataclass
class Buffer:
    uri: str  # as the client spells it
    version: int
    language: str
    edited_at: float = -math.inf  # by `time.monotonic`
    last_tokens: tuple[str, Sequence[int]] = ("", ())


class Twin(NamedTuple):
    """A further buffer of a file that is open under several names, with its own text."""

    buffer: Buffer
    text: str


class Session:
    """Paths here are identities. Of several buffers of one file, the workspace sees the one last used."""

    def __init__(self, workspace: Workspace, capabilities: ClientCapabilities) -> None:
        self.workspace = workspace
        self.capabilities = capabilities
        self.buffers: dict[str, Buffer] = {}
        self.twins: dict[str, dict[str, Twin]] = {}  # by path, and then by the client's spelling of it
        # The buffers that were opened or edited since their findings were last looked at.
        self.touched: set[str] = set()
        self.unprepared: set[str] = set()  # the buffers that are due for `Document.prepare_for_edits`
        self.settings = ClientSettings()
        self.on_edit: Callable[[str, Edit], None] = lambda path, edit: None
        # Each step indexes a little more. An answer that must cover all files runs through it first.
        self.indexing: Callable[[], Iterable[None]] = tuple
        self._open_paths: dict[str, str] = {}  # by the client's spelling
        self._folders: dict[str, str] = {}  # likewise
        self._spellings = uris.ClientSpellings(workspace.configuration.identities)

    def add_folder(self, uri: str) -> None:
        if os.path.isabs(path := uris.to_path(uri)):
            self._spellings.learn(uri)
            self._folders[path] = self.workspace.identify(path)
            self.workspace.add_root(path)

    def remove_folder(self, uri: str) -> None:
        """A folder that the client also has under another name stays."""
        root = self._folders.pop(uris.to_path(uri), None)
        if root is not None and root not in self._folders.values():
            self.workspace.remove_root(root)

    def path(self, uri: str) -> str:
        spelt = uris.to_path(uri)
        return self._open_paths.get(spelt) or self.workspace.identify(spelt)

    def entry(self, uri: str) -> str:
        """As `path`, but a link stands for itself, as it does when it is moved."""
        spelt = uris.to_path(uri)
        return self.workspace.configuration.identities.entry(spelt) if os.path.isabs(spelt) else spelt

    def open(self, buffer: Buffer, text: str) -> None:
        spelt = uris.to_path(buffer.uri)
        if spelt in self._open_paths:
            self.close(buffer.uri)
        elif os.path.isabs(spelt) and self.workspace.configuration.identities.is_outdated(spelt):
            self.workspace.changed_on_disk(spelt)  # the client can be quicker than its own file events
        path = self._open_paths[spelt] = self.workspace.configuration.identify(spelt)
        if not self.workspace.configuration.root_of(path):
            self._spellings.learn(buffer.uri, is_file=True)
        self._set_aside(path)
        self.workspace.open(path, text, buffer.language)
        self.buffers[path] = buffer
        self.touched.add(path)
        self.unprepared.add(path)

    def focus(self, uri: str) -> str:
        """Have the workspace see this buffer of its file, and give the file's path."""
        path = self.path(uri)
        if twin := self.twins.get(path, {}).pop(uris.to_path(uri), None):
            self._set_aside(path)
            self._activate(path, twin)
        return path

    def close(self, uri: str) -> None:
        path, spelt = self.path(uri), uris.to_path(uri)
        self._open_paths.pop(spelt, None)
        twins = self.twins.get(path, {})
        if path not in self.buffers:
            return
        self.touched.add(path)
        if twins.pop(spelt, None) or uris.to_path(self.buffers[path].uri) != spelt:
            return
        if twins:
            self._activate(path, twins.popitem()[1])
        else:
            del self.buffers[path]
            self.twins.pop(path, None)
            self.workspace.close(path)

    def follow_links(self) -> None:
        """Move each buffer whose name has come to mean another file, as when a link is pointed elsewhere."""
        for spelt, path in list(self._open_paths.items()):
            if self.workspace.configuration.identify(spelt) != path:
                twin = self.twins.get(path, {}).get(spelt)
                self.open(*(twin or Twin(self.buffers[path], self.text(path).value)))

    def _set_aside(self, path: str) -> None:
        if buffer := self.buffers.get(path):
            self.twins.setdefault(path, {})[uris.to_path(buffer.uri)] = Twin(buffer, self.text(path).value)

    def _activate(self, path: str, twin: Twin) -> None:
        self.buffers[path] = twin.buffer
        if (old := self.text(path).value) != twin.text:
            self.edit(path, difference(old, twin.text))
            self.touched.add(path)

    def edit(self, path: str, edit: Edit) -> None:
        self.workspace.edit(path, *edit)
        self.on_edit(path, edit)

    def script(self, uri: str) -> Script | None:
        """The script in a buffer or, if the client has not opened it, on disk."""
        found = self.workspace.script(self.focus(uri))
        return Script(*found) if found else None

    def may_rewrite(self, uri: str) -> bool:
        """Whether formatting and fixing on save may touch a file."""
        return self.workspace.may_rewrite(uris.to_path(uri))

    def uri(self, path: str) -> str:
        return self.buffers[path].uri if path in self.buffers else self._spellings.uri(path)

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
        if any(map(is_copy, edits)):
            message = "This is a read-only copy. Open the file itself to change it."
            raise JsonRpcException(message, types.LSPErrorCodes.RequestFailed.value)
        changes = {path: self.text_edits(self.text(path), edits[path]) for path in edits}
        if not self.capabilities.versioned_edits:
            return {"changes": {self.uri(path): changes[path] for path in changes}}
        steps: list[Json] = [{"kind": "create", "uri": self.uri(new_file)}] if new_file else []
        for path, text_edits in changes.items():
            document = {"uri": self.uri(path), "version": self.version(path)}
            steps.append({"textDocument": document, "edits": text_edits})
        return {"documentChanges": steps}


Handler = Callable[[Session, Any], Any]
