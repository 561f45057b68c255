"""Adopting the linter on old code."""

import json

import pytest

OLD = "print(a);\nprint(a);\nprint(b);\n"
VERSION_1 = """{
  "version": 1,
  "findings": [
    {"path": "src/a.s2", "code": "unresolved-name", "source": "print(a);", "count": 2},
    {"path": "src/a.s2", "code": "unresolved-name", "source": "print(b);", "count": 1}
  ]
}
"""


def test_only_new_findings_fail_however_the_lines_move(shell):
    result = shell.write({"src/a.s2": OLD}).run("check", "--write-baseline")
    assert (result.status, shell.read("fourfold-baseline.json").decode()) == (0, VERSION_1)
    assert "--baseline fourfold-baseline.json" in result.err
    shell.write({"src/a.s2": "\r\nprint(b);\r\nif(1){\r\n\tprint(a);\r\n}\r\nprint(a);\r\n"})
    assert shell.run("check", "--baseline", "../fourfold-baseline.json", cwd="src").status == 0
    shell.write({"src/a.s2": OLD + "print(c);\nprint(a);\n"})
    assert [each["line"] for each in shell.findings("--baseline", "fourfold-baseline.json")] == [4, 5]


def test_a_version_1_file_is_read_through_the_setting(shell):
    shell.write({"src/a.s2": OLD, "known.json": VERSION_1, "fourfold.toml": 'baseline = "known.json"'})
    assert shell.findings() == []
    assert len(shell.findings("--no-baseline")) == 3


def test_writing_for_some_files_keeps_the_entries_of_the_others(shell):
    shell.write(
        dict.fromkeys(["a.s2", "b.s2", "c.s2"], "x;") | {"fourfold.toml": 'baseline = "ci/known.json"'}
    )
    assert "--write-baseline" in shell.run("check").err
    shell.run("check", "--write-baseline")
    shell.write({"a.s2": "1;"})
    (shell.folder / "c.s2").unlink()
    shell.run("check", "--write-baseline", "a.s2")
    assert [entry["path"] for entry in json.loads(shell.read("ci/known.json"))["findings"]] == ["../b.s2"]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ('{"version": 2}', "Upgrade Fourfold"),
        ("{\n<<<<<<< HEAD", "at line 2"),
        ('{"name": "x"}', "not a baseline"),
    ],
)
def test_a_file_that_cannot_be_read_is_neither_used_nor_overwritten(shell, text, words):
    shell.write({"a.s2": OLD, "known.json": text})
    for more in ([], ["--write-baseline"]):
        result = shell.run("check", "--baseline", "known.json", *more)
        assert (result.status, words in result.err, shell.read("known.json").decode()) == (2, True, text)
