"""Clients that can do less get answers in the forms that they know."""

from tests.lsp.client import Client
from tests.lsp.samples import SAMPLES

# An untitled buffer has no file to import, and code that cannot be read would stop a rename.
TEXT = SAMPLES["s2"].main.replace('import("lib.s2");\n', "")


async def test_a_client_with_no_capabilities_and_no_root():
    async with Client() as client:
        await client.initialize(capabilities={})
        assert client.encoding == "utf-16"
        assert "diagnosticProvider" not in client.capabilities
        assert client.capabilities["renameProvider"] is True
        uri = client.open("untitled:plain", TEXT + "whil", "s2")
        assert await client.findings(uri)

        symbols = await client.ask("documentSymbol", uri)
        assert [(each["name"], each["location"]["uri"]) for each in symbols[:1]] == [("total", uri)]
        items = (await client.ask("completion", uri, len(TEXT) + 4))["items"]
        assert items and not any("$" in item["textEdit"]["newText"] for item in items)
        help_ = await client.ask("signatureHelp", uri, TEXT.index('"beans"'))
        assert help_["signatures"][0]["parameters"] == [{"label": "amount"}, {"label": "label"}]
        assert list(await client.ask("rename", uri, TEXT.index("total"), newName="sum")) == ["changes"]
        assert all("id" not in message for message in client.received)


async def test_line_folding_plain_text_and_settings_on_request():
    capabilities = {
        "textDocument": {
            "foldingRange": {"lineFoldingOnly": True, "rangeLimit": 2},
            "hover": {"contentFormat": ["plaintext"]},
            "diagnostic": {},
        },
        "workspace": {"configuration": True, "inlayHint": {"refreshSupport": True}},
    }
    async with Client() as client:
        client.configuration = {"inlayHints": {"callerNames": False}}
        options = {"diagnostics": "push", "inlayHints": {"parameterNames": False}}
        await client.initialize(capabilities=capabilities, initializationOptions=options)
        assert "diagnosticProvider" not in client.capabilities
        uri = client.open("untitled:plain", TEXT, "s2")
        await client.findings(uri)

        folds = await client.ask("foldingRange", uri)
        assert folds == [{"startLine": 3, "endLine": 7}, {"startLine": 9, "endLine": 11}]
        contents = (await client.ask("hover", uri, TEXT.rindex("total")))["contents"]
        assert contents["kind"] == "plaintext"
        assert "`var total = 1` at line 3" in contents["value"]
        await client.until(lambda: client.sent("workspace/inlayHint/refresh"))
        assert await client.ask("inlayHint", uri, range=client.range(uri, 0, len(TEXT))) == []
