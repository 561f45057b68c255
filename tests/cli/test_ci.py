"""The pre-commit hooks, and the reports for code hosts."""

import json
import re
import subprocess
from pathlib import Path

import pytest

from tests.workspace.platforms import needs_git

HOOKS = Path(__file__).parents[2] / ".pre-commit-hooks.yaml"
CHECK, FORMAT = (entry.split() for entry in re.findall(r"entry: fourfold (.*)", HOOKS.read_text()))
RAGGED = "if(1){\nprint(x);\n}\n"


def paths_in(shell, name, *arguments, **options):
    output = shell.run("check", "--format", name, *arguments, **options).out
    return re.findall(r'(?:file=|"path": "|"uri": ")([^,"]+)', output)


@pytest.mark.parametrize("name", ["-oa.s2", "--output-file=a.s2", "--config=a.s2", "-x/a.s2"])
def test_a_file_whose_name_looks_like_a_flag_is_a_file(shell, name):
    shell.write({"a.s2": "1;", name: RAGGED})
    # pre-commit puts the user's own `args` between the hook's entry and the files.
    result = shell.run(*CHECK, "--fix", name)
    assert (result.status, result.out.startswith(f"{name}:2:"), shell.read("a.s2")) == (1, True, b"1;")
    assert (shell.run(*FORMAT, name).status, shell.read(name) != RAGGED.encode()) == (0, True)


def test_a_file_that_is_named_exactly_as_a_flag_stops_the_run(shell):
    result = shell.write({"-o": "", "notes.txt": "mine"}).run(*CHECK, "-o", "notes.txt")
    assert (result.status, "a flag or a file" in result.err, shell.read("notes.txt")) == (2, True, b"mine")


@needs_git
def test_the_hooks_take_a_tracked_file_that_git_would_ignore(shell):
    names = ["lib/tracked.s2", "lib/untracked.s2", "vendor/tracked.s2"]
    shell.write(
        dict.fromkeys(names, RAGGED) | {".gitignore": "lib/\n", "fourfold.toml": 'exclude = ["vendor"]'}
    )
    for command in (["init", "-q"], ["add", "-f", names[0], names[2]]):
        subprocess.run(["git", *command], cwd=shell.folder, check=True)
    assert shell.codes(*CHECK[1:], *names) == [(names[0], "unresolved-name")]
    shell.run(*FORMAT, *names)
    assert [shell.read(name) != RAGGED.encode() for name in names] == [True, False, False]


@pytest.mark.parametrize("name", ["github", "gitlab", "sarif"])
def test_paths_count_from_the_top_of_the_repository(shell, name):
    shell.write({"repo/.git/HEAD": "", "repo/src/a.s2": "x;", "repo/lib/b.s2": "x;"})
    shell.write({"repo/lib/.git": "gitdir: ../.git/modules/lib\n"})
    for cwd, argument in (("repo/src", ".."), (".", "repo"), ("repo/lib", str(shell.folder / "repo"))):
        assert paths_in(shell, name, argument, cwd=cwd) == ["lib/b.s2", "src/a.s2"]
    assert paths_in(shell, "json", cwd="repo/src") == ["a.s2"]


@pytest.mark.parametrize(("name", "variable"), [("github", "GITHUB_WORKSPACE"), ("gitlab", "CI_PROJECT_DIR")])
def test_without_a_repository_the_job_names_the_top(shell, monkeypatch, name, variable):
    monkeypatch.setenv(variable, str(shell.folder))
    assert paths_in(shell.write({"src/a.s2": "x;"}), name, cwd="src") == ["src/a.s2"]


def test_fingerprints_do_not_depend_on_the_current_folder(shell):
    shell.write({".git/HEAD": "", "src/a.s2": "x;"})
    assert (
        shell.run("check", "--format", "gitlab").out
        == shell.run("check", "--format", "gitlab", cwd="src").out
    )


def test_sarif_doubles_braces_in_messages_and_not_in_inserted_text(shell):
    output = shell.write({"a.s2": "if(1) {\n"}).run("check", "--format", "sarif").out
    (result,) = json.loads(output)["runs"][0]["results"]
    (fix,) = result["fixes"]
    assert result["message"]["text"] == "This `{{` is never closed: its `}}` is missing."
    assert fix["description"]["text"] == "Insert the missing `}}`"
    assert fix["artifactChanges"][0]["replacements"][0]["insertedContent"]["text"] == "}"
