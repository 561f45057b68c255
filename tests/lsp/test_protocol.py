"""Every request gets an answer, whatever the client does, and the server ends when it should."""

import asyncio
import re
import sys

import pytest

from fourfold.lsp.server import FEATURES
from tests.lsp.client import QUICK_POLLING, RICH, Client, ResponseError, frame, start_server

pytestmark = pytest.mark.asyncio(loop_scope="session")

NOTIFICATIONS = [method for method in FEATURES if "/did" in method]
REQUESTS = [method for method in FEATURES if method not in NOTIFICATIONS]
FAR = {"line": 2**31 - 1, "character": 2**31 - 1}


def params_for(uri, position):
    """Params that fit every request."""
    span = {"start": position, "end": position}
    return {
        "textDocument": {"uri": uri},
        "position": position,
        "positions": [position],
        "range": span,
        "context": {"includeDeclaration": True, "diagnostics": [], "triggerKind": 1, "isRetrigger": False},
        "options": {"tabSize": 4, "insertSpaces": True},
        "item": {"name": "f", "kind": 12, "uri": uri, "range": span, "selectionRange": span},
        "newName": "other",
        "previousResultId": "0",
        "query": "nothing like it",
    }


async def error_code(answer):
    with pytest.raises(ResponseError) as raised:
        await answer
    return raised.value.code


async def test_the_life_of_a_server():
    async with Client(cold=True) as client:
        assert await error_code(client.request("textDocument/hover", {})) == -32002
        early = client.open("untitled:early", "print(1 2);", "s2")
        assert await error_code(client.request("initialize", [])) == -32602
        await client.initialize(capabilities={})
        assert await error_code(client.initialize()) == -32600
        assert await client.ask("foldingRange", early) is None
        assert await client.request("shutdown") is None
        assert await error_code(client.ask("hover", early, 0)) == -32600
        client.notify("exit")
        assert await client.exit_status() == 0
        assert not client.received


async def test_exit_without_shutdown_is_status_1():
    async with Client() as client:
        client.notify("exit")
        assert await client.exit_status() == 1


async def test_what_was_sent_is_answered_when_the_input_closes():
    async with Client() as client:
        request, answer = client.prepare("initialize", {"capabilities": None, "trace": "unheard of"})
        client.send(request)
        client.process.stdin.close()
        assert (await answer)["serverInfo"]["name"] == "fourfold"
        assert await client.exit_status() == 1


async def test_the_server_ends_with_the_process_of_its_client():
    editor = await asyncio.create_subprocess_exec(sys.executable, "-c", "input()", stdin=-1)
    async with Client(QUICK_POLLING) as client:
        await client.initialize(processId=editor.pid)
        await editor.communicate(b"\n")
        assert await client.exit_status() == 1


async def test_tcp_serves_on_the_loopback_interface():
    server = await start_server(port=0, pipe_stderr=True)
    try:
        port = re.search(rb"127\.0\.0\.1:(\d+)", await server.stderr.readline())[1]
        reader, writer = await asyncio.open_connection("127.0.0.1", int(port))
        writer.write(frame({"id": 1, "method": "initialize", "params": {"capabilities": {}}}))
        writer.write(frame({"id": 2, "method": "shutdown"}) + frame({"method": "exit"}))
        assert b'"hoverProvider":true' in await reader.read()
        writer.close()
        assert await server.wait() == 0
    finally:
        if server.returncode is None:
            server.kill()


@pytest.mark.parametrize("params", [None, [], 7, {}, {"textDocument": 7}, {"position": {"line": -1}}])
async def test_invalid_params(client, params):
    for method in REQUESTS:
        assert await error_code(client.request(method, params)) == -32602, method


async def test_unknown_methods(client):
    client.notify("no/such/notification")
    client.notify("$/setTrace", {"value": "off"})
    assert await error_code(client.request("no/such/request")) == -32601
    assert await error_code(client.request("$/unknown")) == -32601
    assert await error_code(client.request("textDocument/moniker", {})) == -32601
    assert await error_code(client.request("exit")) == -32600


@pytest.mark.parametrize("uri", ["file:///no/such/file.s2", "untitled:never", "", "file:///a%00b.s2"])
async def test_a_document_that_is_not_open(client, uri):
    for method in REQUESTS:
        assert not await client.request(method, params_for(uri, FAR)), method


async def test_a_position_past_the_end_is_the_end(client):
    uri = client.open("untitled:far", "var total = 1;\nprint(total);\ntotal", "s2")
    end = client.position(uri, len(client.texts[uri]))
    for method in set(REQUESTS) - {
        "textDocument/semanticTokens/full",
        "textDocument/semanticTokens/full/delta",
    }:
        answers = [await client.request(method, params_for(uri, position)) for position in (FAR, end)]
        assert answers[0] == answers[1], method
    assert await client.ask("definition", uri, position={"line": 0, "character": 999}) == []


@pytest.mark.parametrize(
    ("body", "code"),
    [
        (b"{not json", -32700),
        (b"", -32700),
        (b"\xff\xfe", -32700),
        (b"[" * 100_000, -32700),
        (b"[]", -32600),
        (b"null", -32600),
        (b'{"jsonrpc": "2.0", "id": {}, "method": "shutdown"}', -32600),
        (b'{"jsonrpc": "2.0", "method": 5}', -32600),
    ],
    ids=lambda value: str(value)[:20],
)
async def test_a_malformed_message_costs_one_error(client, body, code):
    client.send(body)
    await client.settled()
    assert [(each["id"], each["error"]["code"]) for each in client.received if "error" in each] == [
        (None, code)
    ]


async def test_headers_in_any_case_and_in_pieces(client):
    request, answer = client.prepare("workspace/symbol", {"query": ""})
    whole = b"Content-Type: x; charset=utf-8\r\n" + frame(request).replace(
        b"Content-Length", b"content-length"
    )
    for byte in whole:
        client.process.stdin.write(bytes([byte]))
        await asyncio.sleep(0)
    assert await answer == []


async def test_bad_notifications_and_responses_are_ignored(client):
    uri = client.open("untitled:kept", "print(1);", "s2")
    for method in [*NOTIFICATIONS, "$/cancelRequest", "workspace/didChangeConfiguration"]:
        client.send({"method": method}, {"method": method, "params": {"textDocument": 1, "id": []}})
    change = {"textDocument": {"uri": "untitled:other", "version": 2}, "contentChanges": [{"text": ""}]}
    client.notify("textDocument/didChange", change)
    client.send({"id": "never asked", "result": 1}, {"id": 99999, "error": {"code": 1, "message": ""}})
    client.replace(uri, "1", "1 2")
    assert [finding["code"] for finding in await client.findings(uri)] == ["syntax-error"]


async def test_a_cancelled_request_is_answered_once(client):
    uri = client.open("untitled:cancelled", "var a = 1;\nprint(a);\n", "s2")
    request, answer = client.prepare("textDocument/semanticTokens/full", {"textDocument": {"uri": uri}})
    client.send(request, {"method": "$/cancelRequest", "params": {"id": request["id"]}})
    assert await error_code(answer) == -32800
    client.notify("$/cancelRequest", {"id": request["id"]})
    await client.settled()
    assert all("method" in message for message in client.received)


async def test_a_burst_of_edits_is_analysed_once(client):
    uri = client.open("untitled:burst", "", "s2")
    await client.findings(uri)
    client.received.clear()
    client.send(*(client.editing(uri, at, at, letter) for at, letter in enumerate("print(missing);")))
    assert [finding["code"] for finding in await client.findings(uri)] == ["unresolved-name"]
    pushed = [each for each in client.sent("textDocument/publishDiagnostics") if each["uri"] == uri]
    assert [each["version"] for each in pushed] == [client.versions[uri]]


async def test_an_edit_ends_a_long_answer_about_the_old_text(client):
    uri = client.open("untitled:long", "print(1);\n" * 500, "s2")
    await client.findings(uri)
    request, answer = client.prepare("textDocument/semanticTokens/full", {"textDocument": {"uri": uri}})
    client.send(request, client.editing(uri, 0, 0, " "))
    assert await error_code(answer) == -32801


async def test_folds_of_a_long_file_wait_for_a_pause_in_the_typing(client):
    uri = client.open("untitled:long", "// filler\n" * 4000, "s2")
    await client.findings(uri)
    first, overtaken = client.prepare("textDocument/foldingRange", {"textDocument": {"uri": uri}})
    second, last = client.prepare("textDocument/foldingRange", {"textDocument": {"uri": uri}})
    client.send(client.editing(uri, 0, 0, "\n"), first, client.editing(uri, 0, 0, "\n"), second)
    assert await error_code(overtaken) == -32801
    assert [(fold["startLine"], fold["endLine"]) for fold in await last] == [(2, 4001)]


async def test_a_long_analysis_does_not_hold_up_hover_in_another_file(tmp_path):
    gate = tmp_path / "go on"
    slow_on_large_files = f"""
import os, time
from fourfold_dialects.core.document import Document
def slow(self, path, text, fragment=False, init=Document.__init__):
    while len(text) > 50_000 and not os.path.exists({str(gate)!r}):
        time.sleep(0.01)
    init(self, path, text, fragment)
Document.__init__ = slow
"""
    async with Client(slow_on_large_files) as client:
        await client.initialize()
        small = client.open(tmp_path / "small.s2", "var total = 1;\nprint(total);\n")
        await client.findings(small)
        large = client.open(tmp_path / "large.s2", "// filler\n" * 10_000)
        stuck, folds = client.prepare("textDocument/foldingRange", {"textDocument": {"uri": large}})
        client.send(stuck)
        client.replace(small, "1", "4242")
        hover = await client.ask("hover", small, client.texts[small].rindex("total"))
        assert "4242" in hover["contents"]["value"]
        assert not folds.done()
        gate.touch()
        assert len(await folds) == 1
        assert await client.findings(small) == []
        assert all("method" in message for message in client.received)


async def test_a_bug_is_reported_once_and_the_server_goes_on():
    faults = """
import os
from fourfold.ide.presentation import folding
from fourfold_dialects.core.document import Document
def broken_feature(*arguments):
    print("stray print")
    os.write(1, b"stray write")
    raise ZeroDivisionError("in folding")
def broken_file(self, path, text, fragment=False, init=Document.__init__):
    if "poison" in text:
        raise KeyError("in a parser")
    init(self, path, text, fragment)
folding.folds, Document.__init__ = broken_feature, broken_file
"""
    async with Client(faults, pipe_stderr=True) as client:
        await client.initialize(capabilities=RICH)
        bad, good = client.open("untitled:1", "poison", "s2"), client.open("untitled:2", "print(1 2);", "s2")
        for _ in range(3):
            assert await error_code(client.ask("foldingRange", good)) == -32603
        await client.codes_become(bad, ["internal-error"])
        await client.codes_become(good, ["syntax-error"])
        client.replace(bad, "poison", "print(1);")
        await client.codes_become(bad, [])
        (shown,) = client.sent("window/showMessage")
        assert "textDocument/foldingRange" in shown["message"]
    log = (await client.process.stderr.read()).decode()
    assert log.count("ZeroDivisionError: in folding") == log.count("KeyError: 'in a parser'") == 1
    assert "stray print" in log and "stray write" in log
