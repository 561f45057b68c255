"""`--fix`, `--diff` and `format`."""

import codecs
import subprocess

import pytest

from fourfold.workspace import Workspace
from fourfold.workspace.fixing import compatible_fixes, fix_files
from fourfold_dialects.core.diagnostics import Diagnostic, Edit, Fix
from tests.workspace.platforms import (
    needs_git,
    needs_symlinks,
)

IDLE = " // fourfold: ignore[unused-name, unresolved-name]"
FIXABLE, FIXED = f'print("é");{IDLE}\r\nprint(2);\nprint(3);', 'print("é");\r\nprint(2);\nprint(3);'
RAGGED, TIDY = 'if(1){\r\nprint("é");  \n  }', 'if(1){\r\n    print("é");\n}'
SAVERS = {
    "plain.s2": str.encode,
    "mark.s2": lambda text: text.encode("utf-8-sig"),
    "wide.s2": lambda text: codecs.BOM_UTF16_BE + text.encode("utf-16-be"),
    "ansi.s2": lambda text: b"// \x81\n" + text.encode("cp1252"),
    "stray byte.s2": lambda text: b"// \xff\n" + text.encode(),
}
COMMANDS = [
    pytest.param(["check", "--fix", "--ignore", "wrong-encoding"], FIXABLE, FIXED, id="fix"),
    pytest.param(["format"], RAGGED, TIDY, id="format"),
]


@pytest.mark.parametrize(("command", "before", "after"), COMMANDS)
def test_encoding_line_ends_and_mode_are_kept(shell, command, before, after):
    shell.write({name: save(before) for name, save in SAVERS.items()})
    (shell.folder / "plain.s2").chmod(0o751)
    mode = (shell.folder / "plain.s2").stat().st_mode
    assert shell.run(*command).status == 0
    assert {name: shell.read(name) for name in SAVERS} == {name: save(after) for name, save in SAVERS.items()}
    assert (shell.folder / "plain.s2").stat().st_mode == mode
    assert len(list(shell.folder.iterdir())) == len(SAVERS)


@needs_symlinks
@pytest.mark.parametrize(("command", "before", "after"), COMMANDS)
def test_a_symbolic_link_stays_one(shell, command, before, after):
    (shell.write({"real.txt": before}).folder / "link.s2").symlink_to("real.txt")
    assert shell.run(*command).status == 0
    assert ((shell.folder / "link.s2").is_symlink(), shell.read("real.txt")) == (True, after.encode())
    assert len(list(shell.folder.iterdir())) == 2


@pytest.mark.parametrize(("command", "before", "after"), COMMANDS)
def test_standard_input_goes_to_standard_output(shell, command, before, after):
    for text in (before, after):
        result = shell.run(*command, "--stdin-filename", "a.s2", "-", stdin=text.encode("utf-8-sig"))
        assert (result.status, result.data) == (0, after.encode("utf-8-sig"))
    assert not list(shell.folder.iterdir())


@pytest.mark.parametrize(("command", "before", "after"), COMMANDS)
def test_a_read_only_file_is_left_alone(shell, command, before, after):
    shell.write({"a.s2": before, "b.s2": before})
    (shell.folder / "a.s2").chmod(0o444)
    result = shell.run(*command)
    assert (result.status, shell.read("a.s2"), shell.read("b.s2")) == (2, before.encode(), after.encode())
    assert "read-only" in result.err


@needs_git
@pytest.mark.parametrize(("command", "before", "after"), COMMANDS)
def test_a_diff_changes_nothing_and_applies_as_a_patch(shell, command, before, after):
    savers = {name: save for name, save in SAVERS.items() if name != "wide.s2"}
    result = shell.write({name: save(before) for name, save in savers.items()}).run(command[0], "--diff")
    assert (result.status, shell.read("plain.s2")) == (1, before.encode())
    subprocess.run(
        ["git", "apply", "-p0", "--whitespace=nowarn"], input=result.data, cwd=shell.folder, check=True
    )
    assert {name: shell.read(name) for name in savers} == {name: save(after) for name, save in savers.items()}
    assert shell.run(command[0], "--diff")[:2] == (0, b"")


def test_fix_leaves_guesses_alone_and_reports_what_remains_at_its_new_place(shell):
    shell.write({"a.s2": "// fourfold: ignore[unused-name]\nconst total = 1;\nprint(totl);\n"})
    assert [(each["code"], each["line"]) for each in shell.findings("--fix")] == [("unresolved-name", 2)]
    assert shell.read("a.s2") == b"const total = 1;\nprint(totl);\n"


def test_fix_keeps_a_comment_with_a_reason_or_in_a_broken_file(shell):
    files = {
        "a.s2": f"print(1);{IDLE.replace('unused-name, ', '')} why\n",
        "b.s2": f"1;{IDLE}\nprint(1 2);\n",
    }
    shell.write(files).run("check", "--fix")
    assert {name: shell.read(name).decode() for name in files} == files


def test_fix_mends_a_syntax_error_unless_the_script_catches_it(shell):
    caught = "assert catch {[1,]};\n"
    shell.write(
        {
            "a.s2": f"{caught}const f = proc(){{}}\nf([1,]);\n",
            "fourfold.toml": 'rules.trailing-comma = "hint"',
        }
    )
    assert shell.run("check", "--fix").status == 0
    assert shell.read("a.s2").decode() == f"{caught}const f = proc(){{}};\nf([1]);\n"


def fixable(*edits):
    return Diagnostic(0, 0, "code", "", fixes=(Fix("", tuple(Edit(*edit) for edit in edits), safe=True),))


def test_fixes_that_meet_wait_for_the_next_round():
    findings = [
        fixable((2, 5, "")),
        fixable((0, 1, ""), (4, 6, "")),
        fixable((5, 5, ";")),
        fixable((3, 3, "x")),
    ]
    findings += [fixable((5, 7, "")), fixable((9, 9, ";")), fixable((9, 9, ")")), fixable((0, 20, ""))]
    assert compatible_fixes(findings) == ([(2, 5, ""), (5, 7, ""), (9, 9, ";")], 3)


def test_fixes_that_never_end_are_dropped(shell, monkeypatch):
    path, workspace = str(shell.write({"a.s2": "1;"}).folder / "a.s2"), Workspace()
    monkeypatch.setattr(workspace, "findings", lambda _: [fixable((0, 0, ";"))])
    assert fix_files(workspace, [path], None) == []
    assert workspace.text(path).value == "1;"


def test_format_check_names_the_files_and_changes_nothing(shell):
    broken = "if(1){\nprint(1 2);\n}\n"
    result = shell.write({"a.s2": RAGGED, "b.s2": TIDY, "broken.s2": broken}).run("format", "--check")
    assert (result.status, result.out, shell.read("a.s2")) == (1, "Would reformat a.s2\n", RAGGED.encode())
    result = shell.run("format")
    assert (result.status, shell.read("broken.s2")) == (0, broken.encode())
    assert "`broken.s2` was left as it is. It has syntax errors." in result.err
    assert shell.run("format", "--check").status == 0


def test_format_says_that_it_leaves_markdown_alone(shell):
    result = shell.write({"a.md": "```s2\n   1;\n```\n"}).run("format", "a.md")
    assert (result.status, result.err) == (0, "Fences in Markdown are checked, but not formatted.\n")
