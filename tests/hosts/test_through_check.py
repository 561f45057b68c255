"""Each kind of host, through the real command."""

import json
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.cli.shell import Shell

EXAMPLE = Path(__file__).parents[2] / "examples" / "skripty"


def check(folder, *paths, before=None):
    """Code to run `before` the command gets a process of its own."""
    arguments = ["check", "--format", "json", *paths]
    if before:
        program = f"import sys; {before}; from fourfold.cli.main import main; sys.exit(main())"
        done = subprocess.run([sys.executable, "-c", program, *arguments], cwd=folder, capture_output=True)
        out, err = done.stdout, done.stderr
    else:
        _, out, err = Shell(folder).run(*arguments)
    assert not err
    return [(Path(f["path"]).name, f["line"], f["column"], f["code"]) for f in json.loads(out)]


def test_the_skripty_example_is_clean_but_for_its_mistakes():
    assert [(name, line, code) for name, line, _, code in check(EXAMPLE)] == [
        ("mistakes.sk", 4, "unmatched-line"),
        ("mistakes.sk", 7, "type-mismatch"),
        ("mistakes.sk", 10, "missing-colon"),
        ("mistakes.sk", 15, "unset-variable"),
        ("mistakes.sk", 18, "unclosed-text"),
    ]


def test_java_is_found_under_the_root_and_its_faults_stand_in_it(tmp_path):
    shutil.copy(EXAMPLE / "src/main/java/greenhouse" / "Tell.java", tmp_path)
    (tmp_path / "Bad.java").write_text('@Inputs({})\n@Returns("void")\n@Pattern("bad {0}") class Bad {')
    (tmp_path / "a.sk").write_text('tell "a" "b"\ncrash\n')
    assert sorted(check(tmp_path)) == [
        ("Bad.java", 3, 11, "invalid-pattern"),
        ("a.sk", 2, 1, "unmatched-line"),
    ]


def test_without_tree_sitter_the_host_file_gets_the_message(tmp_path):
    shutil.copy(EXAMPLE / "src/main/java/greenhouse" / "Tell.java", tmp_path)
    (tmp_path / "a.sk").write_text("crash\n")
    assert check(tmp_path, before="sys.modules['tree_sitter'] = None") == [
        ("Tell.java", 1, 1, "unreadable-host"),
        ("a.sk", 1, 1, "unread-vocabulary"),
    ]


@pytest.mark.parametrize(
    ("dialect", "script", "column"), [("s2", "beep();\nprint(knob);\n", 7), ("whcl", "beep\nknob\n", 1)]
)
def test_c_supplies_variables_but_members_are_none(tmp_path, dialect, script, column):
    (tmp_path / "fourfold.toml").write_text(f'[{dialect}]\nhosts = ["*.c"]\n')
    (tmp_path / "app.c").write_text(
        f'void setup(){{ {dialect}_install_callback(e, NULL, f, "beep", 4, 0, 0, 0, 0);\n'
        f'{dialect}_install_callback(e, panel, f, "knob", 4, 0, 0, 0, 0); }}'
    )
    (tmp_path / f"a.{dialect}").write_text(script)
    assert check(tmp_path) == [(f"a.{dialect}", 2, column, "unresolved-name")]


def test_a_fence_in_a_quoted_list(tmp_path):
    text = '> - é\n>   ```skripty\n>   print {elsewhere}\n>   print "😀" now\n>   ```\n'
    (tmp_path / "a.md").write_text(text, encoding="utf-8")
    assert check(tmp_path, "a.md") == [("a.md", 4, 15, "unmatched-line")]
