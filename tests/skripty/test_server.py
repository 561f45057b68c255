"""The vocabulary follows its sources while the server runs."""

from tests.lsp.client import Client

GREET = '/** Says hello. */\n@Inputs({"text"})\n@Returns("void")\n@Pattern("greet {0}")\nclass Greet {}\n'
WAVE = '[[skripty.expression]]\npattern = "wave"\nreturns = "void"\n'


async def test_a_change_of_vocabulary_rechecks_the_open_script(tmp_path):
    java, toml = tmp_path / "Greet.java", tmp_path / "fourfold.toml"
    java.write_text(GREET)
    async with Client() as client:
        await client.initialize(tmp_path)
        uri = client.open(tmp_path / "a.sk", 'greet "you"\nwave\n')

        def faulty_lines():
            return [found["range"]["start"]["line"] for found in client.diagnostics[uri]["diagnostics"]]

        async def defined_in(offset):
            [place] = await client.ask("definition", uri, offset)
            return place["uri"], place["range"]["start"]["line"]

        def save(path, text):
            change = {"uri": path.as_uri(), "type": 2 if path.exists() else 1}
            path.write_text(text)
            client.notify("workspace/didChangeWatchedFiles", {"changes": [change]})

        await client.findings(uri)
        assert faulty_lines() == [1]
        assert "Says hello" in (await client.ask("hover", uri, 1))["contents"]["value"]
        assert await defined_in(1) == (java.as_uri(), 4)

        save(toml, WAVE)
        await client.until(lambda: faulty_lines() == [])
        assert await defined_in(13) == (toml.as_uri(), 1)

        save(java, GREET.replace("greet", "hail"))
        await client.until(lambda: faulty_lines() == [0])


async def test_references_from_a_java_file_that_is_not_open(tmp_path):
    (tmp_path / "Greet.java").write_text(GREET)
    (tmp_path / "a.sk").write_text('greet "you"\n# greet\ngreet "me"\n')
    async with Client() as client:
        await client.initialize(tmp_path)
        asked = {
            "textDocument": {"uri": (tmp_path / "Greet.java").as_uri()},
            "position": {"line": 3, "character": 12},
            "context": {"includeDeclaration": False},
        }
        found = await client.request("textDocument/references", asked)
        assert [(one["uri"], one["range"]["start"]["line"]) for one in found] == [
            ((tmp_path / "a.sk").as_uri(), line) for line in (0, 2)
        ]
