"""`parse`, `--version`, `--help`, and that the server and `check` agree."""

import json
import os
import re
import shutil
from pathlib import Path

import pytest

from fourfold import __version__
from fourfold.cli.arguments import parse_arguments
from fourfold.cli.plain_check import plain_check
from tests.lsp.client import Client

REPOSITORY = Path(__file__).parents[2]
SEVERITIES = {1: "error", 2: "warning", 3: "info", 4: "hint"}


def test_version(shell):
    assert shell.spawn("--version")[:2] == (0, f"fourfold {__version__}{os.linesep}".encode())


@pytest.mark.parametrize("command", ["check", "format", "parse", "serve"])
def test_the_manual_names_every_flag(shell, command):
    manual = (REPOSITORY / "docs/cli.md").read_text(encoding="utf-8")
    flags = set(re.findall(r"--[a-z-]+[a-z]\b", shell.run(command, "--help").out))
    assert len(flags) > 2
    assert [flag for flag in flags if flag not in manual] == []


def test_parse_prints_a_line_a_file_in_the_order_given(shell):
    files = {"z.sm": "1 + 2\n", "a.whcl": "echo hi\n", "b.s2": "print(\n", "c.sk": 'print "hi"\n'}
    result = shell.write(files).run("parse", "--format", "json", *files)
    rows = [json.loads(line) for line in result.out.splitlines()]
    assert (result.status, [row["path"] for row in rows]) == (0, list(files))
    assert rows[0]["tree"].strip() == "[[$dot 1 +] 2]"
    tree = shell.run("parse", "--stdin-filename", "x.whcl", "-", stdin=b"echo hi\n").out
    assert tree.strip() == rows[1]["tree"].strip()
    assert shell.run("parse", "--verbose", "a.whcl").out != tree


def test_parse_goes_on_after_a_file_that_it_cannot_read(shell):
    result = shell.write({"a.s2": bytes(range(64)), "b.s2": "1;"}).run("parse", "a.s2", "b.s2")
    assert (result.status, result.out.startswith("==> b.s2 <==\n"), "binary" in result.err) == (2, True, True)


async def test_the_server_and_check_agree_on_the_examples(shell):
    shutil.copytree(REPOSITORY / "examples", shell.folder, dirs_exist_ok=True)
    shell.write(
        {
            "fourfold.toml": 'rules.unresolved-name = "error"',
            "skripty/faulty.sk": 'water "😀" with\n',
            "smile/faulty.sm": 'var s = "😀" + nowhere\n// fourfold: ignore[unused-name]\n',
            "s2/importer.s2": 'const x = 1;\nimport("imported.s2");\n',
            "s2/imported.s2": "print(x, y);\n",
        }
    )
    fields = ("code", "severity", "line", "column", "end_line", "end_column", "message")
    expected = {}
    for each in shell.findings():
        expected.setdefault(each["path"], []).append(tuple(each[field] for field in fields))
    scripts = [path for path in shell.folder.rglob("*") if path.suffix in (".s2", ".whcl", ".sk", ".sm")]
    assert len({Path(name).suffix for name in expected}) >= 4
    capabilities = {"window": {"workDoneProgress": True}, "general": {"positionEncodings": ["utf-32"]}}
    async with Client() as client:
        await client.initialize(shell.folder, capabilities)
        await client.indexed()
        for path in scripts:
            published = await client.findings(client.open(path))
            assert sorted(map(as_reported, published)) == sorted(
                expected.get(path.relative_to(shell.folder).as_posix(), [])
            )


def as_reported(diagnostic):
    start, end = diagnostic["range"]["start"], diagnostic["range"]["end"]
    place = (start["line"] + 1, start["character"] + 1, end["line"] + 1, end["character"] + 1)
    return diagnostic["code"], SEVERITIES[diagnostic["severity"]], *place, diagnostic["message"]


@pytest.mark.parametrize("paths", [[], ["a.s2"], ["src", "", "b c.sm", "check", "@list"]])
def test_a_check_without_flags_is_read_as_argparse_reads_it(paths):
    assert plain_check(["check", *paths]) == parse_arguments(["check", *paths])
    assert plain_check(["check", *paths, "--fix"]) is None
    assert plain_check(["format", *paths]) is None
