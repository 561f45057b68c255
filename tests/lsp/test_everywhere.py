"""Every feature at the token boundaries of the examples, whole and cut off, through the server's handlers."""

import json
import random
from collections.abc import Generator
from pathlib import Path

import pytest
from lsprotocol import converters, types
from pygls.exceptions import JsonRpcException

from fourfold.lsp.protocol import client_capabilities, uris
from fourfold.lsp.server import FEATURES
from fourfold.lsp.session import Buffer, Session
from fourfold.workspace import Workspace
from tests.lsp.client import LANGUAGES, LINE_BREAK, RICH, position_of, width
from tests.support.choices import by_profile
from tests.support.facts import token_boundaries

EXAMPLES = Path(__file__).parents[2] / "examples"
SCRIPTS = sorted(path for path in EXAMPLES.rglob("*") if path.suffix in LANGUAGES)
AT_A_POSITION = ["hover", "definition", "documentHighlight", "completion", "signatureHelp"]
OF_THE_FILE = ["foldingRange", "documentSymbol", "documentLink", "semanticTokens/full", "formatting"]
OF_A_RANGE = ["semanticTokens/range", "inlayHint", "codeAction"]
CONVERTER = converters.get_converter()


def fail(path, error):
    raise error


class Sweep:
    def __init__(self, path, text, capabilities=RICH):
        self.text, self.uri = text, path.as_uri()
        self.session = Session(
            Workspace([str(path.parent)], on_bug=fail), client_capabilities.read(capabilities)
        )
        self.session.workspace.open(str(path), text)
        self.session.buffers[str(path)] = Buffer(self.uri, 1, "")
        self.answered = set()
        self._widths = {}
        self._seen = set()

    def ask(self, method, **params):
        method = method if method in FEATURES else f"textDocument/{method}"
        params = {
            "textDocument": {"uri": self.uri},
            "options": {"tabSize": 2, "insertSpaces": True},
            **params,
        }
        try:
            answer = FEATURES[method](
                self.session, CONVERTER.structure(params, types.METHOD_TO_TYPES[method][2])
            )
            while isinstance(answer, Generator):
                next(answer)
        except StopIteration as finished:
            answer = finished.value
        except JsonRpcException as refusal:
            assert "ename" in method and refusal.code == types.LSPErrorCodes.RequestFailed
            return None
        if self.is_new(method, answer):
            self.check_positions(answer, self.uri)
        if answer:
            self.answered.add(method)
        return answer

    def is_new(self, *values):
        key = json.dumps(values, check_circular=False)
        return key not in self._seen and not self._seen.add(key)

    def check_positions(self, value, uri):
        if isinstance(value, list):
            for item in value:
                if isinstance(item, list | dict):
                    self.check_positions(item, uri)
        elif isinstance(value, dict):
            uri = (value.get("from") or value.get("textDocument") or value).get("uri") or uri
            if "character" in value:
                if uri not in self._widths:
                    text = self.session.text(uris.to_path(uri)).value
                    self._widths[uri] = [width(line, "utf-16") for line in LINE_BREAK.split(text)]
                assert value["line"] >= 0 and 0 <= value["character"] <= self._widths[uri][value["line"]]
            if "start" in value and "end" in value:
                assert tuple(value["start"].values()) <= tuple(value["end"].values())
            for key, item in value.items():
                if isinstance(item, list | dict):
                    self.check_positions(item, key if key.startswith("file:") else uri)

    def run(self, offsets):
        for method in OF_THE_FILE:
            self.ask(method)
        positions = [position_of(self.text, offset) for offset in offsets]
        self.ask("selectionRange", positions=positions)
        for position in positions:
            for method in AT_A_POSITION:
                self.ask(method, position=position)
            self.ask("references", position=position, context={"includeDeclaration": True})
            for method in OF_A_RANGE:
                self.ask(method, range={"start": position, "end": position}, context={"diagnostics": []})
            if position["character"] == 0:
                line = {"start": position, "end": {"line": position["line"] + 1, "character": 0}}
                self.ask("rangeFormatting", range=line)
            if (name := self.ask("prepareRename", position=position)) and self.is_new(name):
                self.ask("rename", position=position, newName="renamed")
            for item in self.ask("prepareCallHierarchy", position=position) or ():
                if self.is_new(item):
                    self.ask("callHierarchy/incomingCalls", item=item)
                    self.ask("callHierarchy/outgoingCalls", item=item)


@pytest.mark.parametrize("path", SCRIPTS, ids=lambda path: path.name)
def test_whole(path):
    sweep = Sweep(path, path.read_text(encoding="utf-8"))
    names = sweep.session.script(sweep.uri).document.names(0, len(sweep.text))
    declared = [name.place.start for name in names if name.role == "declaration"]
    sweep.run(sorted({*declared[:1], *token_boundaries(sweep.text)[:: by_profile(quick=13, deep=1)]}))
    assert {"textDocument/hover", "textDocument/completion", "textDocument/rename"} <= sweep.answered


@pytest.mark.parametrize("path", SCRIPTS, ids=lambda path: path.name)
def test_cut_off(path):
    text, chance = path.read_text(encoding="utf-8"), random.Random(path.name)
    for size in (0, *chance.sample(range(len(text)), by_profile(quick=1, deep=8))):
        sweep = Sweep(path, text[:size], chance.choice((RICH, {})))
        sweep.run(sorted({*token_boundaries(sweep.text)[-8:], *chance.choices(range(size + 1), k=10)}))
        assert "textDocument/selectionRange" in sweep.answered
