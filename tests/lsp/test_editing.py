"""Requests that edit: fix all, moves, formatting options and the ranges of completions."""

from pathlib import Path

import pytest

from fourfold.lsp.protocol.uris import to_path
from tests.lsp.client import Client

pytestmark = pytest.mark.asyncio(loop_scope="session")
SPACES = {"tabSize": 2, "insertSpaces": True}


async def actions(client, uri, **context):
    return await client.ask(
        "codeAction", uri, range=client.range(uri, 0, 8), context={"diagnostics": [], **context}
    )


@pytest.mark.parametrize("kind", ["source", "source.fixAll", "source.fixAll.fourfold"])
async def test_fix_all_applies_every_round_of_safe_fixes(client, kind):
    uri = client.open("untitled:1", "const f = proc(){}\nprint(1);\nconst g = proc(){}\nprint(totl);\n", "s2")
    [action] = await actions(client, uri, only=[kind])
    edits = client.changes(action["edit"])[uri]
    assert client.edited(uri, edits) == "const f = proc(){};\nprint(1);\nconst g = proc(){};\nprint(totl);\n"
    assert [client.quote(uri, edit["range"]) for edit in edits] == ["", ""]


async def test_fix_all_is_not_offered_unasked_or_with_nothing_to_fix(client):
    broken = client.open("untitled:1", "const f = proc(){}\nprint(1);\n", "s2")
    assert all(action["kind"] == "quickfix" for action in await actions(client, broken))
    assert await actions(client, broken, only=["source.fixAll.other", "source.fix"]) == []
    assert await actions(client, client.open("untitled:2", "print(1);\n", "s2"), only=["source.fixAll"]) == []


async def test_values_from_a_later_protocol_fail_no_request(client):
    uri = client.open("untitled:1", "prnt(1);\n", "s2")
    foreign = {"range": client.range(uri, 0, 1), "message": {"kind": "markdown"}, "tags": [99], "severity": 0}
    assert await actions(client, uri, diagnostics=[foreign], triggerKind=9)
    assert await client.ask("completion", uri, 2, context={"triggerKind": 9})


async def test_a_move_rewrites_the_imports_of_closed_files(client, tmp_path):
    await client.add_folder(tmp_path, {"main.s2": 'import("lib/a.s2");\n', "lib/a.s2": ""})
    files = [{"oldUri": (tmp_path / "lib").as_uri(), "newUri": (tmp_path / "parts").as_uri()}]
    changes = client.changes(await client.request("workspace/willRenameFiles", {"files": files}))
    assert {uri: [edit["newText"] for edit in edits] for uri, edits in changes.items()} == {
        (tmp_path / "main.s2").as_uri(): ["parts/a.s2"]
    }


@pytest.mark.parametrize(
    ("text", "options", "formatted"),
    [
        ("print(1); ", {}, "print(1);"),
        ("print(1); ", {"trimTrailingWhitespace": False}, "print(1); "),
        ("print(1); ", {"insertFinalNewline": True}, "print(1);\n"),
        ("1;\r\n2;", {"insertFinalNewline": True}, "1;\r\n2;\r\n"),
        ("1;\n", {"insertFinalNewline": True, "trimFinalNewlines": True}, "1;\n"),
        ("1; \n \n\n", {"trimFinalNewlines": True}, "1;\n"),
        ("", {"insertFinalNewline": True}, ""),
        ("print('a')", {"insertFinalNewline": True}, "print('a')\n"),
        ("print(1 2)", {"insertFinalNewline": True}, "print(1 2)"),
    ],
)
async def test_formatting_honours_the_options_for_line_ends(client, text, options, formatted):
    uri = client.open("untitled:1", text, "s2")
    assert client.edited(uri, await client.ask("formatting", uri, options=SPACES | options)) == formatted


async def test_indentation_is_that_of_formatting_and_spares_a_heredoc(client):
    uri = client.open("untitled:1", "if(1){\nprint(<<<E\n     a\nE);\n\n}\n", "s2")
    params = {"textDocument": {"uri": uri}, "options": SPACES}
    assert await client.request("fourfold/indentation", params) == ["", "  ", None, None, "", "", ""]
    client.replace(uri, "}", "")
    assert await client.request("fourfold/indentation", params) is None


@pytest.mark.parametrize(
    ("language", "text", "label"),
    [("s2", "const count = 1;\nprint(cou|nt);", "count"), ("whcl", "decl my-sum 1\necho $m|y-sum", "my-sum")],
)
async def test_a_completion_in_mid_word_does_not_double_its_end(client, language, text, label):
    uri = client.open("untitled:1", text.replace("|", ""), language)
    items = (await client.ask("completion", uri, text.index("|")))["items"]
    item = next(item for item in items if item["label"].lstrip("$") == label)
    assert client.edited(uri, [item["textEdit"]]) == text.replace("|", "")


async def test_what_a_client_can_ask_for_besides():
    capabilities = {
        "textDocument": {
            "completion": {"completionItem": {"insertReplaceSupport": True}},
            "publishDiagnostics": {"codeDescriptionSupport": True},
        }
    }
    async with Client() as client:
        await client.initialize(capabilities=capabilities, initializationOptions={"hoverLinks": False})
        text = "const count = 1;\nprint(count, couple);\n"
        uri = client.open("untitled:1", text, "s2")

        items = (await client.ask("completion", uri, text.index("ple")))["items"]
        edit = next(item["textEdit"] for item in items if item["label"] == "count")
        assert [client.quote(uri, edit[mode]) for mode in ("insert", "replace")] == ["cou", "couple"]

        [finding] = await client.findings(uri)
        manual, _, line = finding["codeDescription"]["href"].partition("#L")
        lines = Path(to_path(manual)).read_text(encoding="utf-8").split("\n")
        assert lines[int(line) - 1] == "## unresolved-name"

        text = "const f = proc(){ return x };\nscope { var x = 1; f() };\n"
        uri = client.open("untitled:2", text, "s2")
        hover = (await client.ask("hover", uri, text.index("x")))["contents"]["value"]
        assert "line 2" in hover
        assert "](" not in hover
