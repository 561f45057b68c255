"""Each feature in each dialect, through the real server."""

import re
from itertools import pairwise

import pytest
import pytest_asyncio

from tests.lsp.client import ResponseError
from tests.lsp.samples import SAMPLES

pytestmark = pytest.mark.asyncio(loop_scope="session")

WITH_FUNCTIONS = ["s2", "whcl", "smile"]
ON_THE_CALL_STACK = ["s2", "whcl"]


class Opened:
    """A dialect's sample, open in the client. Its library is on disk alone."""

    def __init__(self, client, folder, dialect):
        self.client, self.dialect, self.sample = client, dialect, SAMPLES[dialect]
        self.library = (folder / f"lib{self.sample.extension}").as_uri()
        self.uri = client.open(folder / f"main{self.sample.extension}")
        self.last_use = self.text.rindex("total") + 2

    @property
    def text(self):
        return self.client.texts[self.uri]

    @property
    def everything(self):
        return self.client.range(self.uri, 0, len(self.text))

    def ask(self, feature, offset=None, **params):
        return self.client.ask(feature, self.uri, offset, **params)

    def quote(self, range_):
        return self.client.quote(self.uri, range_)

    def line(self, range_):
        return self.text.split("\n")[range_["start"]["line"]].strip()

    def become(self, text):
        self.client.edit(self.uri, 0, len(self.text), text)


@pytest_asyncio.fixture(params=SAMPLES, loop_scope="session")
async def script(request, client, tmp_path):
    extension, main, library = SAMPLES[request.param]
    await client.add_folder(tmp_path, {f"main{extension}": main, f"lib{extension}": library})
    return Opened(client, tmp_path, request.param)


def only(dialects):
    return pytest.mark.parametrize("script", dialects, indirect=True)


async def test_diagnostics_come_and_go_as_one_types(script, client):
    assert await client.findings(script.uri) == []
    client.edit(script.uri, script.last_use, script.last_use + 1, "")
    (finding,) = await client.findings(script.uri)
    assert script.quote(finding["range"]).strip("{}") == "toal"
    assert (finding["source"], "Did you mean" in finding["message"]) == ("fourfold", True)
    client.edit(script.uri, script.last_use, script.last_use, "t")
    assert await client.findings(script.uri) == []


@only(ON_THE_CALL_STACK)
async def test_a_failing_call_path_is_related_information(script, client):
    client.edit(script.uri, script.last_use, script.last_use + 1, "")
    (finding,) = await client.findings(script.uri)
    calls = [script.quote(note["location"]["range"]) for note in finding["relatedInformation"]]
    assert [re.match(r"\w+", call)[0] for call in calls] == ["twice", "add"]


async def test_hover(script):
    hover = await script.ask("hover", script.last_use)
    assert script.quote(hover["range"]).strip("{}$") == "total"
    assert hover["contents"]["kind"] == "markdown"
    assert f"[line 3]({script.uri}#L3)" in hover["contents"]["value"]
    assert await script.ask("hover", script.text.index("jar")) is None


@only(ON_THE_CALL_STACK)
async def test_hover_follows_the_call_stack_into_the_importer(script, client):
    library = client.open(script.library, script.sample.library)
    hover = await client.ask("hover", library, script.sample.library.index("total"))
    assert f"[main{script.sample.extension} line 3]({script.uri}#L3)" in hover["contents"]["value"]


async def test_definition(script):
    places = await script.ask("definition", script.last_use)
    assert {(place["uri"], script.quote(place["range"])) for place in places} == {(script.uri, "total")}
    lines = [place["range"]["start"]["line"] for place in places]
    assert lines == {"skripty": [2, 6]}.get(script.dialect, [2])
    assert await script.ask("declaration", script.last_use) == places


@only(WITH_FUNCTIONS)
async def test_an_import_is_a_link_and_a_definition(script):
    (link,) = await script.ask("documentLink")
    assert (script.quote(link["range"]).strip('"'), link["target"]) == (
        f"lib{script.sample.extension}",
        script.library,
    )
    (place,) = await script.ask("definition", script.text.index("lib."))
    assert place["uri"] == script.library


async def test_references(script):
    places = await script.ask("references", script.last_use, context={"includeDeclaration": True})
    here = [script.quote(place["range"]) for place in places if place["uri"] == script.uri]
    assert here == ["total"] * script.text.count("total")
    assert len(places) - len(here) == script.sample.library.count("total")
    uses = await script.ask("references", script.last_use, context={"includeDeclaration": False})
    assert uses and all(use in places and use["range"]["start"]["line"] != 2 for use in uses)


async def test_highlights_tell_reads_from_writes(script):
    kinds = [highlight["kind"] for highlight in await script.ask("documentHighlight", script.last_use)]
    assert kinds == {"skripty": [3, 2, 3, 2]}.get(script.dialect, [3, 3, 2, 2])


async def test_rename(script, client):
    prepared = await script.ask("prepareRename", script.last_use)
    assert prepared["placeholder"] == script.quote(prepared["range"]) == "total"
    changes = client.changes(await script.ask("rename", script.last_use, newName="sum"))
    assert client.edited(script.uri, changes[script.uri]) == script.text.replace("total", "sum")
    assert await script.ask("prepareRename", script.text.index("jar")) is None


@only(WITH_FUNCTIONS)
async def test_rename_crosses_files(script, client):
    name = re.search("total|handful", script.sample.library)[0]
    changes = client.changes(await script.ask("rename", script.text.rindex(name), newName="other"))
    client.open(script.library, script.sample.library)
    assert client.edited(script.library, changes[script.library]) == script.sample.library.replace(
        name, "other"
    )


@pytest.mark.parametrize(("name", "reason"), [("amount", "capture"), ("a}b", ""), ("", "")])
async def test_rename_is_refused_with_its_reason(script, name, reason):
    with pytest.raises(ResponseError, match=reason or ".") as refusal:
        await script.ask("rename", script.last_use, newName=name)
    assert refusal.value.code == -32803


async def test_completion_of_a_half_typed_name(script, client):
    whole = script.text
    client.edit(script.uri, script.last_use, script.last_use + 3, "")
    first = (await script.ask("completion", script.last_use))["items"][0]
    assert client.edited(script.uri, [first["textEdit"]]) == whole
    assert ("caller" in first["detail"]) == (script.dialect in ON_THE_CALL_STACK)


async def test_completion_offers_snippets(script, client):
    client.edit(script.uri, len(script.text), len(script.text), "i")
    items = (await script.ask("completion", len(script.text)))["items"]
    snippets = [item["textEdit"] for item in items if item.get("insertTextFormat") == 2]
    assert any(
        re.match(r"if\W.*\$", edit["newText"]) and script.quote(edit["range"]) == "i" for edit in snippets
    )


async def test_signature_help(script):
    answer = await script.ask("signatureHelp", re.search('"beans"|"1"', script.text).start() + 1)
    signature = answer["signatures"][answer["activeSignature"]]
    start, end = signature["parameters"][answer["activeParameter"]]["label"]
    assert signature["label"][start:end] == {"skripty": "<text/variable>"}.get(script.dialect, "label")


async def test_document_symbols(script):
    def names(symbols):
        return [
            (each["name"], names(each["children"])) if each["children"] else each["name"] for each in symbols
        ]

    nested = ["total", "amount", ('if {amount} is "2"', ["if {amount} is {total}"])]
    symbols = await script.ask("documentSymbol")
    assert names(symbols) == (nested if script.dialect == "skripty" else ["total", "add", "twice"])
    assert script.quote(symbols[0]["selectionRange"]) == "total"


async def test_workspace_symbols(script, client):
    client.close(script.uri)
    best = (await client.request("workspace/symbol", {"query": "ttl"}))[0]
    assert (best["name"], best["location"]["uri"]) == ("total", script.uri)


async def test_folding(script):
    folds = [
        (each["startLine"], each["endLine"], each.get("kind")) for each in await script.ask("foldingRange")
    ]
    blocks = {"skripty": [(4, 8), (5, 7)]}.get(script.dialect, [(3, 8), (4, 6), (9, 12)])
    assert folds == [(0, 1, "comment"), *((*block, None) for block in blocks)]


async def test_selection_ranges(script, client):
    (step,) = await script.ask("selectionRange", positions=[client.position(script.uri, script.last_use)])
    texts = []
    while step:
        texts.append(script.quote(step["range"]))
        step = step.get("parent")
    assert (texts[0], texts[-1]) == ("total", script.text)
    assert all(inner in outer != inner for inner, outer in pairwise(texts))
    assert script.line(client.range(script.uri, script.last_use, script.last_use)) in texts


def coloured(script, data):
    legend = script.client.capabilities["semanticTokensProvider"]["legend"]
    tokens, line, column = [], 0, 0
    for index in range(0, len(data), 5):
        down, across, length, kind, bits = data[index : index + 5]
        line, column = line + down, across if down else column + across
        ends = {
            "start": {"line": line, "character": column},
            "end": {"line": line, "character": column + length},
        }
        modifiers = {name for bit, name in enumerate(legend["tokenModifiers"]) if bits >> bit & 1}
        tokens.append((line, script.quote(ends), legend["tokenTypes"][kind], modifiers))
    return tokens


async def test_semantic_tokens(script, client):
    full = await script.ask("semanticTokens/full")
    tokens = coloured(script, full["data"])
    assert {"comment", "keyword", "string", "variable"} <= {kind for _, _, kind, _ in tokens}
    assert ('"😀"', "string") in [token[1:3] for token in tokens]
    totals = [modifiers for _, text, _, modifiers in tokens if "total" in text]
    assert "declaration" in totals[0] and "dynamic" not in totals[0]
    assert ("dynamic" in totals[-1]) == (script.dialect in ON_THE_CALL_STACK)

    lines = {"start": {"line": 4, "character": 0}, "end": {"line": 6, "character": 0}}
    part = await script.ask("semanticTokens/range", range=lines)
    assert coloured(script, part["data"]) == [token for token in tokens if 4 <= token[0] < 6]

    client.replace(script.uri, '"😀"', '"😀😀"')
    delta = await script.ask("semanticTokens/full/delta", previousResultId=full["resultId"])
    (edit,) = delta["edits"]
    assert edit["deleteCount"] <= 15
    full["data"][edit["start"] : edit["start"] + edit["deleteCount"]] = edit["data"]
    assert (await script.ask("semanticTokens/full/delta", previousResultId="stale"))["data"] == full["data"]


@only(WITH_FUNCTIONS)
async def test_call_hierarchy(script, client):
    (add,) = await script.ask("prepareCallHierarchy", script.text.index("add"))
    callers = await client.request("callHierarchy/incomingCalls", {"item": add})
    (twice,) = (call for call in callers if call["from"]["name"] == "twice")
    assert [re.search("beans|peas", script.line(site))[0] for site in twice["fromRanges"]] == [
        "beans",
        "peas",
    ]
    (callee,) = await client.request("callHierarchy/outgoingCalls", {"item": twice["from"]})
    assert (callee["to"], callee["fromRanges"]) == (add, twice["fromRanges"])
    (top,) = await client.request("callHierarchy/incomingCalls", {"item": twice["from"]})
    below = await client.request("callHierarchy/outgoingCalls", {"item": top["from"]})
    assert twice["from"] in [call["to"] for call in below]


@only(["skripty"])
async def test_skripty_has_neither_calls_nor_imports(script):
    assert await script.ask("prepareCallHierarchy", script.last_use) is None
    assert await script.ask("documentLink") == []


async def test_inlay_hints_and_their_settings(script, client):
    async def labels(**settings):
        client.notify(
            "workspace/didChangeConfiguration", {"settings": {"fourfold": {"inlayHints": settings}}}
        )
        return {hint["label"] for hint in await script.ask("inlayHint", range=script.everything)}

    parameters = {"skripty": set()}.get(script.dialect, {"amount:", "label:"})
    assert await labels(callerNames=False, parameterNames=True) == parameters
    from_callers = await labels(callerNames=True, parameterNames=False)
    assert ("needs total" in from_callers) == (script.dialect in ON_THE_CALL_STACK)
    assert await labels(parameterNames=True) == parameters | from_callers


@only(["skripty"])
async def test_inlay_hints_show_a_grouping_that_could_be_another(script, client, tmp_path):
    plus = '[[skripty.expression]]\npattern = "{0} plus {1}"\ninputs = ["text", "text"]\nreturns = "text"\n'
    say = '[[skripty.expression]]\npattern = "say {0}"\ninputs = ["text"]\nreturns = "void"\n'
    (tmp_path / "fourfold.toml").write_text(plus + say)
    client.report_changes(tmp_path / "fourfold.toml")
    script.become('say "a" plus "b" plus "c"\n')
    hints = await script.ask("inlayHint", range=script.everything)
    assert [(hint["label"], hint["position"]) for hint in hints] == [
        ("(", client.position(script.uri, script.text.index('"b"'))),
        (")", client.position(script.uri, script.text.index("\n"))),
    ]


async def actions_on(script, finding):
    return await script.ask("codeAction", range=finding["range"], context={"diagnostics": [finding]})


async def test_code_actions_fix_a_spelling_or_silence_it(script, client):
    whole = script.text
    client.edit(script.uri, script.last_use, script.last_use + 1, "")
    (finding,) = await client.findings(script.uri)
    fix, *_, suppress = await actions_on(script, finding)
    assert fix["isPreferred"] and fix["diagnostics"] == [finding]
    assert client.edited(script.uri, client.changes(fix["edit"])[script.uri]) == whole
    assert not await script.ask(
        "codeAction", range=finding["range"], context={"diagnostics": [], "only": ["source"]}
    )
    script.become(client.edited(script.uri, client.changes(suppress["edit"])[script.uri]))
    assert f"fourfold: ignore[{finding['code']}]" in script.text
    assert await client.findings(script.uri) == []


@pytest.mark.parametrize(
    ("script", "broken", "mended"),
    [
        ("s2", "var f = proc(){ return 1 }\nprint(f());\n", "var f = proc(){ return 1 };\nprint(f());\n"),
        ("s2", "print(1;\n", "print(1);\n"),
        ("s2", "if(1){\n    print(1);\n", "if(1){\n    print(1);\n}\n"),
        ("whcl", "if {1} {\n    echo 1\n", "if {1} {\n    echo 1\n}\n"),
        ("whcl", "set a 1\necho $a\n", "decl a 1\necho $a\n"),
        ("whcl", "decl a 1\nproc f {} {echo $a}\nf\n", "decl a 1\nproc f {} {echo $a} using {a $a}\nf\n"),
        (
            "s2",
            "const make = proc(a){ return proc(){ return a } };\nmake(1)();\n",
            "const make = proc(a){ return proc() using(a){ return a } };\nmake(1)();\n",
        ),
        ("smile", "var a = (1 + 2\n", "var a = (1 + 2)\n"),
        ("skripty", 'if "a" is "b"\n    crash\n', 'if "a" is "b":\n    crash\n'),
    ],
    indirect=["script"],
)
async def test_code_actions_mend_common_mistakes(script, client, broken, mended):
    script.become(broken)
    actions = [
        action for found in await client.findings(script.uri) for action in await actions_on(script, found)
    ]
    results = [
        client.edited(script.uri, client.changes(each["edit"]).get(script.uri, ())) for each in actions
    ]
    assert mended in results


@pytest.mark.parametrize(
    ("script", "text"),
    [("s2", "print(app);\n"), ("whcl", "echo $app\n"), ("skripty", "print {app}\n")],
    indirect=["script"],
)
async def test_a_code_action_adds_a_name_to_globals(script, client, tmp_path, text):
    script.become(text)
    (finding,) = await client.findings(script.uri)
    (action,) = (each for each in await actions_on(script, finding) if "`globals`" in each["title"])
    config = tmp_path / "fourfold.toml"
    creation, change = action["edit"]["documentChanges"]
    assert creation == {"kind": "create", "uri": config.as_uri()}
    config.write_text(change["edits"][0]["newText"])
    client.report_changes(config)
    await client.codes_become(script.uri, [])


async def test_formatting(script, client):
    tidy, spaces = script.text, {"tabSize": 4, "insertSpaces": True}
    assert await script.ask("formatting", options=spaces) == []
    with_tabs = await script.ask("formatting", options={"tabSize": 4, "insertSpaces": False})
    assert client.edited(script.uri, with_tabs) == tidy.replace("    ", "\t")
    script.become(tidy.replace("    ", " ").replace("\n", " \r\n"))
    edits = await script.ask("formatting", options=spaces)
    assert client.edited(script.uri, edits) == tidy.replace("\n", "\r\n")

    line = {"start": {"line": 5, "character": 0}, "end": {"line": 6, "character": 0}}
    edits = await script.ask("rangeFormatting", options=spaces, range=line)
    # Indentation makes Skripty's blocks, so the whole block has to follow.
    assert {edit["range"]["start"]["line"] for edit in edits} == {"skripty": {4, 5, 6, 7, 8}}.get(
        script.dialect, {5}
    )

    client.edit(script.uri, len(script.text), len(script.text), '"unclosed')
    assert await script.ask("formatting", options=spaces) == []


async def test_the_tree(script, client):
    tree = (await client.request("fourfold/tree", {"textDocument": {"uri": script.uri}}))["tree"]
    assert {"s2": "keyword var", "whcl": "BIC_decl", "smile": "[$fn", "skripty": "set {0} to {1}"}[
        script.dialect
    ] in tree
