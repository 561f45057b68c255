"""After random edits in each position encoding, the server's text and findings equal a fresh open's."""

import random

import pytest

from tests.lsp.client import LANGUAGES, LINE_BREAK, Client, offset_of, width
from tests.lsp.samples import SAMPLES
from tests.support.choices import by_profile

SNIPPETS = [
    *"(){}[]\"'`\\;:,.$#|=<> \t\n\r",
    *("\r\n", "\n  ", "/*", "*/", "//", "<<<X", "x", "total", "if ", "var ", "print ", "1"),
    *("é", "😀", "e\u0301", "\u2028", "\x85", "\x0c", "\x00", "\ufeff", "\u00a0", "日本"),
]
# The protocol has no way to ask for the server's text, so this server is given one.
WITH_TEXT_REQUEST = """
from fourfold.lsp import server
from fourfold.lsp.protocol import uris
server.FEATURES["test/text"] = lambda session, params: session.text(uris.to_path(params["uri"])).value
"""


def random_span(chance, text):
    """Its ends are never inside a CRLF, where the protocol has no position."""
    start = chance.randint(0, len(text))
    ends = start, min(len(text), start + chance.choice((0, 0, 0, 1, 2, 5, 20)))
    return [end - (end > 0 and text[end - 1 : end + 1] == "\r\n") for end in ends]


def random_change(client, chance, uri):
    """One to a dozen edits, as separate messages, as one, or as the whole new text."""
    messages = [
        client.editing(uri, *random_span(chance, client.texts[uri]), chance.choice(["", *SNIPPETS]))
        for _ in range(chance.choice((1, 1, 1, 2, 3, 12)))
    ]
    way = chance.random()
    if way < 0.6:
        return messages
    changes = [message["params"]["contentChanges"][0] for message in messages]
    messages[-1]["params"]["contentChanges"] = changes if way < 0.9 else [{"text": client.texts[uri]}]
    return messages[-1:]


def check_tokens(client, uri, data):
    lines, line, column, end = LINE_BREAK.split(client.texts[uri]), 0, 0, 0
    for index in range(0, len(data), 5):
        down, across, length = data[index : index + 3]
        line, column = line + down, across if down else column + across
        assert length > 0 and (down or column >= end)
        end = column + length
        assert end <= width(lines[line], client.encoding)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "utf-32"])
async def test_random_edits(encoding):
    chance = random.Random(encoding)
    async with Client(WITH_TEXT_REQUEST) as client:
        await client.initialize(
            capabilities={"general": {"positionEncodings": ["latin-1", encoding, "utf-16"]}}
        )
        assert client.encoding == encoding
        for dialect in [*LANGUAGES.values()] * by_profile(quick=1, deep=6):
            uri = client.open("untitled:edited", SAMPLES[dialect].main, dialect)
            tokens = await client.ask("semanticTokens/full", uri)
            for _ in range(by_profile(quick=8, deep=12)):
                client.send(*random_change(client, chance, uri))
                findings, text = await client.findings(uri), client.texts[uri]
                assert await client.request("test/text", {"uri": uri}) == text
                fresh = client.open("untitled:fresh", text, dialect)
                assert repr(findings) == repr(await client.findings(fresh)).replace(fresh, uri), text
                for finding in findings:
                    start, end = client.span(uri, finding["range"])
                    assert start <= end

                delta = await client.ask(
                    "semanticTokens/full/delta", uri, previousResultId=tokens["resultId"]
                )
                for edit in delta["edits"]:
                    tokens["data"][edit["start"] : edit["start"] + edit["deleteCount"]] = edit["data"]
                tokens["resultId"] = delta["resultId"]
                assert tokens["data"] == (await client.ask("semanticTokens/full", fresh))["data"], text
                check_tokens(client, uri, tokens["data"])
                client.close(fresh)
            client.close(uri)

        uri = client.open("untitled:wide", '\ufeffprint("😀é\u2028\x0c", missing);\r\n', "s2")
        (finding,) = await client.findings(uri)
        assert finding["range"]["start"]["character"] == {"utf-8": 23, "utf-16": 16, "utf-32": 15}[encoding]
        assert offset_of(client.texts[uri], finding["range"]["end"], encoding) == 22
        assert not client.sent("window/showMessage")
