"""Indexing, watching, and findings that follow the files."""

from pathlib import Path

import pytest

from tests.cli.shell import Shell
from tests.lsp.client import LANGUAGES, QUICK_POLLING, RICH, Client, ResponseError

pytestmark = pytest.mark.asyncio(loop_scope="session")

EXAMPLES = Path(__file__).parents[2] / "examples"
BROKEN = "print(1 2);\n"
MAIN = "var colour = 'red';\nimport('lib.s2');\n"
LIB = "print(colour);\n"


def pushed_since(client, mark):
    methods = "textDocument/publishDiagnostics"
    return {Path(m["params"]["uri"]).name for m in client.received[mark:] if m.get("method") == methods}


async def test_the_server_and_check_agree_on_the_examples():
    expected = Shell(EXAMPLES).findings(".")
    assert len({finding["code"] for finding in expected}) > 3
    fields = "code", "severity", "message", "line", "column", "end_line", "end_column"
    wanted = sorted(((EXAMPLES / f["path"]).as_uri(), *(f[field] for field in fields)) for f in expected)

    def shown():
        return sorted(
            (
                uri,
                found["code"],
                ("error", "warning", "info", "hint")[found["severity"] - 1],
                found["message"],
                *(
                    found["range"][side][part] + 1
                    for side in ("start", "end")
                    for part in ("line", "character")
                ),
            )
            for uri, params in client.diagnostics.items()
            for found in params["diagnostics"]
        )

    async with Client() as client:
        await client.initialize(EXAMPLES, {"general": {"positionEncodings": ["utf-32"]}})
        await client.until(lambda: len(shown()) >= len(wanted))
        assert shown() == wanted
        for path in EXAMPLES.rglob("*"):
            if path.suffix in LANGUAGES:
                await client.findings(client.open(path))
        assert shown() == wanted


async def test_the_index_reports_progress_and_leaves_out_what_is_ignored(client, tmp_path):
    files = {f"{name}.s2": f"var {name[-4:]} = 1 2;" for name in ("kept", "built/made", "vendor/lent")}
    await client.add_folder(
        tmp_path, {**files, ".gitignore": "built/", "fourfold.toml": "exclude = ['vendor']"}
    )
    await client.codes_become(tmp_path / "kept.s2", ["syntax-error"])
    assert [symbol["name"] for symbol in await client.request("workspace/symbol", {"query": ""})] == ["kept"]
    await client.indexed()
    token = client.sent("window/workDoneProgress/create")[-1]["token"]
    kinds = [each["value"]["kind"] for each in client.sent("$/progress") if each["token"] == token]
    assert (kinds[0], kinds[-1]) == ("begin", "end")
    assert {uri for uri in client.diagnostics if tmp_path.name in uri} == {(tmp_path / "kept.s2").as_uri()}


async def test_a_buffer_wins_over_the_disk_until_it_is_closed(client, tmp_path):
    await client.add_folder(tmp_path, {"a.s2": BROKEN})
    uri = client.open(tmp_path / "a.s2", "print(1);\n")
    assert await client.findings(uri) == []
    client.report_changes(tmp_path / "a.s2")
    client.edit(uri, 0, 0, " ")
    assert await client.findings(uri) == []
    client.close(uri)
    await client.codes_become(uri, ["syntax-error"])


async def test_an_edit_rechecks_the_files_that_depend_on_it_and_no_others(client, tmp_path):
    await client.add_folder(tmp_path, {"main.s2": MAIN, "lib.s2": LIB, "other.s2": LIB})
    main, lib, other = (client.open(tmp_path / f"{name}.s2") for name in ("main", "lib", "other"))
    assert await client.findings(lib) == await client.findings(main) == []
    assert [finding["code"] for finding in await client.findings(other)] == ["unresolved-name"]
    mark = len(client.received)
    client.replace(main, "colour", "shade")
    await client.codes_become(lib, ["unresolved-name"])
    await client.findings(main)
    await client.settled()
    assert pushed_since(client, mark) == {"main.s2", "lib.s2"}


async def test_findings_go_when_their_file_is_deleted_renamed_or_closed(client, tmp_path):
    inside = tmp_path / "inside"
    await client.add_folder(inside, {"a.s2": BROKEN, "deep/b.s2": BROKEN})
    await client.codes_become(inside / "a.s2", ["syntax-error"])
    await client.codes_become(inside / "deep/b.s2", ["syntax-error"])
    (inside / "a.s2").unlink()
    client.report_changes(inside / "a.s2")
    await client.codes_become(inside / "a.s2", [])

    (inside / "deep").rename(inside / "moved")
    move = {"oldUri": (inside / "deep").as_uri(), "newUri": (inside / "moved").as_uri()}
    client.notify("workspace/didRenameFiles", {"files": [move]})
    await client.codes_become(inside / "deep/b.s2", [])
    await client.codes_become(inside / "moved/b.s2", ["syntax-error"])
    client.remove_folder(inside)
    await client.codes_become(inside / "moved/b.s2", [])

    (tmp_path / "outside.s2").write_text(BROKEN)
    uri = client.open(tmp_path / "outside.s2")
    await client.codes_become(uri, ["syntax-error"])
    client.close(uri)
    await client.codes_become(uri, [])


async def test_a_missing_import_is_found_once_its_file_exists(client, tmp_path):
    await client.add_folder(tmp_path)
    uri = client.open(tmp_path / "main.s2", "import('lib.s2');\n")
    assert len(await client.findings(uri)) == 1
    assert await client.ask("documentLink", uri) == []
    (tmp_path / "lib.s2").write_text("print(1);\n")
    client.report_changes(tmp_path / "lib.s2")
    await client.codes_become(uri, [])


async def test_a_flood_of_changes_is_followed(client, tmp_path):
    await client.add_folder(tmp_path, {"a.s2": BROKEN})
    await client.codes_become(tmp_path / "a.s2", ["syntax-error"])
    (tmp_path / "a.s2").rename(tmp_path / "b.s2")
    client.report_changes(*(tmp_path / f"{n}.o" for n in range(300)), tmp_path / "a.s2", tmp_path / "b.s2")
    await client.codes_become(tmp_path / "a.s2", [])
    await client.codes_become(tmp_path / "b.s2", ["syntax-error"])


async def test_settings_are_watched_and_their_faults_shown(client, tmp_path):
    await client.add_folder(tmp_path)
    uri, config = client.open(tmp_path / "a.s2", "print(app);\n"), tmp_path / "fourfold.toml"
    await client.codes_become(uri, ["unresolved-name"])
    config.write_text("[s2]\nglobls = ['app']\n")
    client.report_changes(config)
    await client.codes_become(config, ["invalid-setting"])
    config.write_text("[s2]\nglobals = ['app']\n")
    client.report_changes(config)
    await client.codes_become(config, [])
    await client.codes_become(uri, [])


async def test_a_file_with_too_many_findings_shows_the_most_serious(client):
    findings = await client.findings(client.open("untitled:many", "print(missing);\n" * 1100 + BROKEN, "s2"))
    assert len(findings) == 1001
    assert [finding["code"] for finding in findings[-2:]] == ["syntax-error", "limit-exceeded"]


async def test_closed_files_can_be_left_unchecked(client, tmp_path):
    await client.add_folder(tmp_path, {"a.s2": BROKEN})
    for checked, codes in ((True, ["syntax-error"]), (False, []), (True, ["syntax-error"])):
        client.notify(
            "workspace/didChangeConfiguration", {"settings": {"fourfold": {"checkClosedFiles": checked}}}
        )
        await client.codes_become(tmp_path / "a.s2", codes)


@pytest.mark.parametrize(
    "uri", ["untitled:Untitled-1", "file://", "file:///c%3A/My%20Files/caf%C3%A9%25.S2", "git:/a.s2?ref=1"]
)
async def test_any_uri_is_answered_in_the_spelling_that_the_client_uses(client, uri):
    client.open(uri, "var a = 1;\nprint(a, b);\n", "s2")
    assert [client.quote(uri, finding["range"]) for finding in await client.findings(uri)] == ["b"]
    (place,) = await client.ask("definition", uri, client.texts[uri].index("a,"))
    assert place["uri"] == uri


async def test_a_client_that_watches_nothing_is_polled_for(tmp_path):
    (tmp_path / "a.s2").write_text(BROKEN)
    async with Client(QUICK_POLLING) as client:
        await client.initialize(tmp_path, capabilities={})
        await client.codes_become(tmp_path / "a.s2", ["syntax-error"])
        (tmp_path / "new").mkdir()
        (tmp_path / "a.s2").rename(tmp_path / "new/b.s2")
        await client.codes_become(tmp_path / "a.s2", [])
        await client.codes_become(tmp_path / "new/b.s2", ["syntax-error"])
        assert all("id" not in message for message in client.received)


async def test_a_huge_folder_is_indexed_up_to_the_limit(tmp_path):
    for number in range(5):
        (tmp_path / f"{number}.s2").write_text(f"var name{number};")
    (tmp_path / "loop").symlink_to(tmp_path)
    async with Client("from fourfold.workspace import limits; limits.MAX_INDEXED_SCRIPTS = 3") as client:
        await client.initialize(tmp_path)
        assert len(await client.request("workspace/symbol", {"query": "name"})) == 3
        (notice,) = client.sent("window/showMessage")
        assert "limit of 3 scripts" in notice["message"]
        assert await client.findings(client.open(tmp_path / "4.s2", BROKEN))


async def test_pulled_diagnostics(tmp_path):
    (tmp_path / "main.s2").write_text(MAIN)
    (tmp_path / "lib.s2").write_text(LIB)
    (tmp_path / "closed.s2").write_text(BROKEN)
    workspace = {**RICH["workspace"], "diagnostics": {"refreshSupport": True}}
    async with Client() as client:
        await client.initialize(tmp_path, {"textDocument": {"diagnostic": {}}, "workspace": workspace})
        assert client.capabilities["diagnosticProvider"]["interFileDependencies"]
        main, lib = client.open(tmp_path / "main.s2"), client.open(tmp_path / "lib.s2")
        (closed,) = (await client.request("workspace/diagnostic", {"previousResultIds": []}))["items"]
        assert [finding["code"] for finding in closed["items"]] == ["syntax-error"]
        first = await client.ask("diagnostic", lib)
        assert first["items"] == []
        assert (await client.ask("diagnostic", lib, previousResultId=first["resultId"]))[
            "kind"
        ] == "unchanged"

        client.received.clear()
        client.replace(main, "colour", "shade")
        await client.until(lambda: client.sent("workspace/diagnostic/refresh"))
        second = await client.ask("diagnostic", lib, previousResultId=first["resultId"])
        assert [finding["code"] for finding in second["items"]] == ["unresolved-name"]

        request, answer = client.prepare("textDocument/diagnostic", {"textDocument": {"uri": lib}})
        client.send(request, client.editing(lib, 0, 0, " "))
        with pytest.raises(ResponseError) as stale:
            await answer
        assert stale.value.code == -32802

        (tmp_path / "closed.s2").unlink()
        client.report_changes(tmp_path / "closed.s2")
        known = [{"uri": closed["uri"], "value": closed["resultId"]}]
        (gone,) = (await client.request("workspace/diagnostic", {"previousResultIds": known}))["items"]
        assert gone["items"] == []
        assert not client.diagnostics
