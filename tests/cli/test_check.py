"""`fourfold check`: paths, exit codes and settings."""

import json
import subprocess
import sys

import pytest

from fourfold.workspace.config.rule_index import CODES
from tests.cli.shell import COMMAND
from tests.workspace.platforms import (
    needs_terminals,
)

UNRESOLVED = "print(x);\n"
UNUSED = "scope { var n = 1 };\n"


@pytest.mark.parametrize(
    ("text", "status"), [("print(1);\n", 0), (UNUSED, 0), (UNRESOLVED, 1), ("print(;\n", 1)]
)
def test_only_errors_and_warnings_fail(shell, text, status):
    assert shell.write({"a.s2": text}).run("check").status == status


def test_exit_zero_still_reports(shell):
    result = shell.write({"a.s2": UNRESOLVED}).run("check", "--exit-zero")
    assert (result.status, "unresolved-name" in result.out) == (0, True)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["check", "a.s2", "gone.s2", "--exit-zero"], "`gone.s2` does not exist"),
        (["check", "notes.txt"], "[dialects]"),
        (["check", "--config", "gone.toml"], "`gone.toml` does not exist"),
        (["check", "--select", "unresolved-nam"], "Did you mean `unresolved-name`?"),
        (["check", "-"], "--stdin-filename"),
        (["check", "-", "a.s2"], "only path"),
        (["check", "--format", "xml"], "invalid choice"),
        (["check", "--statistics", "--format", "sarif"], "text or json"),
        (["check", "--write-baseline", "--select", "unused-name"], "cannot be used together"),
        (["check", "--output-file", "a.s2/report"], "cannot be written"),
        (["serve", "--tcp", "70000"], "65535"),
        (["explain", "unresolved"], "Did you mean"),
        (["chek"], "invalid choice"),
        ([], "usage"),
    ],
)
def test_what_cannot_run_exits_2_and_says_why(shell, arguments, words):
    result = shell.write({"a.s2": UNRESOLVED, "notes.txt": ""}).run(*arguments)
    assert (result.status, result.out) == (2, "")
    assert words in result.err


def test_finding_no_scripts_is_said(shell):
    result = shell.write({"fourfold.toml": ""}).run("check", "--format", "json")
    assert (result.status, result.out) == (0, "[]\n")
    assert "No scripts" in result.err


def test_a_file_is_reported_once_and_flags_may_stand_between_paths(shell):
    shell.write({"a.s2": UNRESOLVED, "sub/b.s2": UNRESOLVED, "-c.s2": UNRESOLVED, "notes.txt": ""})
    assert len(shell.codes("sub", "--jobs", "1", "./sub/b.s2", "a.s2", "notes.txt")) == 2
    assert shell.codes("--", "-c.s2") == [("-c.s2", "unresolved-name")]


def test_select_and_ignore(shell):
    shell.write(
        {"a.s2": UNRESOLVED + UNUSED, "b.s2": b"\0\1\2\3\4", "fourfold.toml": 'rules.unused-name = "off"'}
    )
    assert shell.codes("--select", "unused-name") == [("a.s2", "unused-name"), ("b.s2", "unreadable-file")]
    assert shell.codes("--ignore", "unreadable-file,syntax-error", "--ignore", "unresolved-name") == []


def test_severities_by_path_and_by_the_nearest_file(shell):
    config = """
        rules = { unused-name = "warning", unresolved-name = "error" }
        [[overrides]]
        paths = ["tests/**"]
        rules = { unused-name = "off" }
    """
    files = {
        "a.s2": UNUSED + "catch { x };\n",
        "tests/b.s2": UNUSED,
        "own/c.s2": UNUSED,
        "own/fourfold.toml": "",
    }
    shell.write({**files, "fourfold.toml": config})
    assert [(each["path"], each["severity"]) for each in shell.findings()] == [
        ("a.s2", "warning"),
        ("a.s2", "info"),
        ("own/c.s2", "hint"),
    ]
    assert shell.codes(cwd="tests") == []


def test_config_replaces_every_other(shell):
    files = {"a.s2": UNRESOLVED, "old/b.s2": UNUSED, "fourfold.toml": "nonsense"}
    shell.write({**files, "ci/strict.toml": 'exclude = ["/old"]\ns2.globals = ["x"]'})
    assert shell.codes("--config", "ci/strict.toml") == []


def test_a_faulty_setting_stops_the_run(shell):
    result = shell.write({"a.s2": UNRESOLVED, "fourfold.toml": "[s2]\nglobal = []\n"}).run("check", "a.s2")
    assert (result.status, result.out) == (2, "")
    assert "fourfold.toml:2:1: error[invalid-setting]" in result.err
    assert "Did you mean `globals`?" in result.err


def test_what_is_named_is_checked_unless_exclusion_is_forced(shell):
    shell.write(dict.fromkeys(["a.s2", "vendor/b.s2", "build/c.s2"], UNRESOLVED))
    shell.write(
        {"fourfold.toml": 'exclude = ["vendor/**"]', ".gitignore": "build/\n", "n.md": "```s2\n(\n```"}
    )

    def paths(*arguments):
        return [path for path, _ in shell.codes(*arguments)]

    assert paths() == ["a.s2"]
    assert paths("--no-gitignore") == ["a.s2", "build/c.s2"]
    assert paths("vendor", "build") == paths("vendor/b.s2", "build/c.s2") == ["build/c.s2", "vendor/b.s2"]
    assert paths("--force-exclude", "a.s2", "vendor/b.s2", "build/c.s2", "n.md", ".gitignore") == ["a.s2"]
    shell.write({"fourfold.toml": "respect-gitignore = false"})
    assert len(paths()) == 3


def test_standard_input_stands_in_for_its_file(shell):
    shell.write({"main.s2": 'const x = 1;\nimport("sub/lib.s2");\n', "sub/lib.s2": "print(;\n"})
    findings = shell.findings("--stdin-filename", "sub/lib.s2", "-", stdin=b"print(x, y);\n")
    assert [(each["path"], each["column"]) for each in findings] == [("sub/lib.s2", 10)]
    assert shell.codes("-", stdin=b"#!/usr/bin/s2sh\nprint(x);\n") == [("-", "unresolved-name")]


def test_one_file_is_checked_in_the_company_of_its_importers(shell):
    files = {
        "main.s2": 'const x = 1;\nimport("vendor/bridge.s2");\nprint(nowhere);\n',
        "vendor/bridge.s2": 'import("lib/my part.s2");\n',
        "lib/my part.s2": UNRESOLVED,
        "lone.s2": UNRESOLVED,
    }
    assert shell.write(files).codes("lib/my part.s2", "lone.s2") == [("lone.s2", "unresolved-name")]
    shell.write({"fourfold.toml": ""})
    assert shell.codes(cwd="lib") == []


def test_a_pool_gives_what_one_process_gives(shell):
    padding = "// " + "padding " * 4000 + "\n"
    shell.write({f"n{number}.s2": f"{padding}print(x{number});\n" for number in range(10)})
    shell.write({"a.s2": padding * 2 + 'const x3 = 1;\nimport("vendor/bridge.s2");\n'})
    shell.write({"vendor/bridge.s2": 'import("n3.s2");\n', ".gitignore": "vendor\n"})
    pooled = json.loads(shell.spawn("check", "--format", "json", "--jobs", "2").out)
    assert pooled == shell.findings("--jobs", "1")
    assert [each["path"] for each in pooled] == [f"n{number}.s2" for number in range(10) if number != 3]


def test_faults_of_the_host_program_are_reported_once(shell):
    config = '[[skripty.expression]]\npattern = "greet {3}"\ninputs = ["text"]\nreturns = "void"\n'
    shell.write({"a.sk": "", "b.sk": "", "fourfold.toml": config})
    for arguments in ([], ["a.sk"], ["fourfold.toml"]):
        assert [(each["path"], each["line"]) for each in shell.findings(*arguments)] == [("fourfold.toml", 2)]


def test_markdown_fences_are_checked_in_place(shell):
    text = (
        "# Title\n\n> - item\n>   ```s2\n>   print(undeclared);\n>   print(1 2);\n>   ```\n\n"
        "```s2\ns2sh> 1 + 1\nresult: 2\n```\n```s2\nconst f = proc(){ ... };\n```\n"
        "```js\n1 2\n```\n\n<!-- fourfold: ignore[syntax-error] -->\n```s2\nprint(1 2);\n```\n"
    )
    shell.write({"manual.md": text})
    assert shell.codes() == []
    assert [(each["line"], each["column"]) for each in shell.findings("manual.md")] == [(6, 13)]
    shell.write({"fourfold.toml": 'include = ["*.md"]'})
    assert shell.codes() == [("manual.md", "syntax-error")]


@needs_terminals
def test_a_progress_bar_shows_on_a_terminal_when_the_work_is_long(shell):
    shell.write({"a.s2": "1;"})
    slow = "from fourfold.cli import main, progress; progress.DELAY = 0; main.main(['check'])"
    assert "] 1/1 files" in shell.on_terminal(sys.executable, "-c", slow)
    piped = subprocess.run([sys.executable, "-c", slow], cwd=shell.folder, capture_output=True, check=True)
    assert piped.stderr == b""


def test_a_reader_that_leaves_early_causes_no_noise(shell):
    shell.write({"a.s2": UNRESOLVED})
    pipe = subprocess.PIPE
    with subprocess.Popen([*COMMAND, "check"], cwd=shell.folder, stdout=pipe, stderr=pipe) as process:
        process.stdout.close()
        assert process.stderr.read() == b""


def test_check_imports_nothing_heavy(shell):
    result = shell.write({"a.s2": "print(1);\n"}).run("check", "a.s2", PYTHONPROFILEIMPORTTIME="1")
    imported = {line.rpartition("|")[2].strip() for line in result.err.splitlines()}
    assert "fourfold.workspace.workspace" in imported
    assert not imported & {
        "pygls",
        "tree_sitter",
        "pathspec",
        "multiprocessing",
        "dataclasses",
        "fourfold.ide",
        "fourfold.workspace.changes.disk",
        "fourfold.workspace.host_programs",
    }


def test_check_loads_no_other_dialect_for_a_rules_code(shell):
    codes = {owner: min(found - CODES["s2"]) for owner, found in CODES.items() if owner not in ("", "s2")}
    settings = "".join(f'rules.{code} = "off"\n' for code in set(codes.values()))
    text = f"// fourfold: ignore[{codes['smile']}]\nif(false){{ print(1 2) }};\n"
    shell.write({"fourfold.toml": settings, "a.s2": text})
    program = "import sys; from fourfold.cli.main import main; main(['check']); print(*sys.modules)"
    output = subprocess.check_output([sys.executable, "-c", program], cwd=shell.folder, text=True)
    assert "fourfold_dialects.s2.project" in output
    assert [name for name in codes if f"fourfold_dialects.{name}." in output] == []
