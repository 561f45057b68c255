"""The server on real projects: links, copies, subfolders, excluded files, and files outside the workspace."""

import tomllib

import pytest

from tests.lsp.client import QUICK_POLLING, RICH, Client, ResponseError
from tests.workspace.folder import write
from tests.workspace.platforms import needs_symlinks

pytestmark = pytest.mark.asyncio(loop_scope="session")

MAIN, LIB = 'var total = 1;\nimport("%s");\n', "print(total);\n"
SPACES = {"tabSize": 4, "insertSpaces": True}
HOST = 'int init(s2_engine *se) { return s2_var_decl(se, "%s", 3, value, 0); }\n'


async def renamed(client, uri):
    """The URIs that a rename of `total` edits."""
    edit = await client.ask("rename", uri, client.texts[uri].index("total"), newName="total2")
    return sorted(client.changes(edit))


async def actions(client, uri, word, **context):
    start = client.texts[uri].index(word)
    span = client.range(uri, start, start)
    return await client.ask("codeAction", uri, range=span, context={"diagnostics": [], **context})


@pytest.mark.parametrize("link", [pytest.param("symlink_to", marks=needs_symlinks), "hardlink_to"])
async def test_a_file_with_two_names_is_renamed_once_under_the_name_in_use(client, tmp_path, link):
    write(tmp_path, {"main.s2": MAIN % "lib.s2", "lib.s2": LIB})
    getattr(tmp_path / "start.s2", link)(tmp_path / "main.s2")
    await client.add_folder(tmp_path)
    lib, main, start = (
        (tmp_path / "lib.s2").as_uri(),
        client.open(tmp_path / "main.s2"),
        tmp_path / "start.s2",
    )
    assert await renamed(client, main) == [lib, main]
    other = client.open(start)
    assert await renamed(client, other) == [lib, other]
    assert await renamed(client, main) == [lib, main]


async def test_two_buffers_of_one_file_keep_their_own_texts(client, tmp_path):
    write(tmp_path, {"a.s2": "print(one);\n"})
    (tmp_path / "b.s2").hardlink_to(tmp_path / "a.s2")
    await client.add_folder(tmp_path)
    first, second = client.open(tmp_path / "a.s2"), client.open(tmp_path / "b.s2")

    async def marked(uri):
        return [client.quote(uri, each["range"]) for each in await client.findings(uri)]

    assert await marked(first) == await marked(second) == ["one"]
    client.replace(first, "print(one)", "\nprint(1, two)")
    assert await marked(first) == ["two"]
    client.replace(second, "one", "three")
    assert await marked(second) == ["three"]
    client.close(second)
    await client.codes_become(second, [])
    client.replace(first, "two", "four")
    assert await marked(first) == ["four"]


@needs_symlinks
async def test_a_linked_workspace_has_its_projects_settings_and_its_own_spelling(client, tmp_path):
    files = {"sub/main.s2": MAIN % "lib.s2" + "print(app);", "sub/lib.s2": LIB, "sub/bad.s2": "x;"}
    write(tmp_path / "real", files | {"fourfold.toml": 's2.globals = ["app"]'})
    (tmp_path / "link").symlink_to("real/sub")
    await client.add_folder(tmp_path / "link")
    main = client.open(tmp_path / "link/main.s2")
    assert await client.findings(main) == []
    assert await renamed(client, main) == [(tmp_path / "link/lib.s2").as_uri(), main]
    await client.codes_become(tmp_path / "link/bad.s2", ["unresolved-name"])


@needs_symlinks
async def test_an_open_link_that_is_pointed_elsewhere_is_the_other_file(client, tmp_path):
    (tmp_path / "link.s2").symlink_to("one.s2")
    await client.add_folder(tmp_path, {"one.s2": "x;", "two.s2": "1;"})
    await client.codes_become(tmp_path / "one.s2", ["unresolved-name"])
    link = client.open(tmp_path / "link.s2")
    await client.codes_become(tmp_path / "one.s2", [])
    (tmp_path / "link.s2").unlink()
    (tmp_path / "link.s2").symlink_to("two.s2")
    client.report_changes(tmp_path / "link.s2")
    client.replace(link, "x", "1")
    await client.codes_become(tmp_path / "one.s2", ["unresolved-name"])
    await client.codes_become(link, [])


async def test_a_copy_takes_no_part_in_a_rename_and_cannot_be_changed(client, tmp_path):
    await client.add_folder(tmp_path, {"main.s2": MAIN % "lib.s2", "lib.s2": LIB})
    main = client.open(tmp_path / "main.s2")
    copy = client.open(main.replace("file://", "git:") + "?HEAD", MAIN % "lib.s2" + "  x;", "s2")
    assert await renamed(client, main) == [(tmp_path / "lib.s2").as_uri(), main]
    assert (await client.findings(copy), await client.ask("formatting", copy, options=SPACES)) == ([], None)
    with pytest.raises(ResponseError):
        await renamed(client, copy)


@pytest.mark.parametrize("opened", [["lib"], ["app", "lib"], []])
async def test_a_rename_crosses_settings_files_and_workspace_folders(client, tmp_path, opened):
    files = {"app/main.s2": MAIN % "../lib/lib.s2", "lib/lib.s2": LIB, ".git/HEAD": ""}
    write(tmp_path, files | {"app/fourfold.toml": "", "lib/fourfold.toml": ""})
    for name in opened:
        await client.add_folder(tmp_path / name)
    lib = client.open(tmp_path / "lib/lib.s2")
    assert await renamed(client, lib) == [(tmp_path / "app/main.s2").as_uri(), lib]
    await client.codes_become(lib, [])


async def test_an_excluded_file_is_neither_formatted_nor_fixed_on_save(client, tmp_path):
    text = "if(1){\nprint(1); // fourfold: ignore[unused-name]\n}\n"
    await client.add_folder(
        tmp_path, {"fourfold.toml": 'exclude = ["vendor"]', "vendor/v.s2": text, "a.s2": text}
    )
    for name, is_changed in (("a.s2", True), ("vendor/v.s2", False)):
        uri = client.open(tmp_path / name)
        answers = (
            await client.ask("formatting", uri, options=SPACES),
            await client.ask("rangeFormatting", uri, options=SPACES, range=client.range(uri, 0, len(text))),
            await actions(client, uri, "print", only=["source.fixAll"]),
        )
        assert [bool(answer) for answer in answers] == [is_changed] * 3


async def test_globals_that_are_added_in_a_row_all_count(tmp_path):
    capabilities = RICH | {"workspace": RICH["workspace"] | {"applyEdit": True}}
    write(tmp_path, {"a.s2": "print(app, db, log);\n"})
    async with Client() as client:
        uri = (await client.initialize(tmp_path, capabilities)).open(tmp_path / "a.s2")

        async def offered(name):
            return next(each for each in await actions(client, uri, name) if "`globals`" in each["title"])

        # Both are offered before either is chosen, and while there is no fourfold.toml.
        for action in [await offered("app"), await offered("db")]:
            await client.request("workspace/executeCommand", action["command"])
        assert tomllib.loads((tmp_path / "fourfold.toml").read_text()) == {"s2": {"globals": ["db", "app"]}}
        await client.codes_become(uri, ["unresolved-name"])
        late = await offered("log")
        (tmp_path / "fourfold.toml").write_text("[s2")
        with pytest.raises(ResponseError, match="has an error"):
            await client.request("workspace/executeCommand", late["command"])
        assert (tmp_path / "fourfold.toml").read_text() == "[s2"
        client.open(tmp_path / "fourfold.toml", "[s2]\n", "toml")
        assert "edit" in await offered("log")


async def test_what_lies_outside_the_workspace_is_polled(tmp_path):
    write(tmp_path, {"top/scripts/a.s2": "print(app);\n"})
    settings = '[s2]\nhosts = ["../host/**/*.c"]\nsearch-paths = ["../libs"]\n'
    steps = [
        ({"top/fourfold.toml": 's2.globals = ["app"]'}, []),
        ({"top/fourfold.toml": settings}, ["unresolved-name"]),
        ({"host/src/main.c": HOST % "app"}, []),
        ({"host/src/main.c": HOST % "other"}, ["unresolved-name"]),
        ({"top/new/main.s2": 'var app = 1;\nimport("../scripts/a.s2");\n'}, []),
    ]
    async with Client(QUICK_POLLING) as client:
        uri = (await client.initialize(tmp_path / "top/scripts")).open(tmp_path / "top/scripts/a.s2")
        await client.codes_become(uri, ["unresolved-name"])
        for files, codes in steps:
            write(tmp_path, files)
            await client.codes_become(uri, codes)
        client.replace(uri, "print(app)", 'import("lib.s2")')
        await client.codes_become(uri, ["missing-import"])
        await client.codes_become(tmp_path / "top/fourfold.toml", ["missing-search-path"])
        write(tmp_path, {"libs/lib.s2": ""})
        await client.codes_become(uri, [])
        await client.codes_become(tmp_path / "top/fourfold.toml", [])
