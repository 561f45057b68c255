"""`check` on real projects: from any folder, through links, and beside other projects."""

import json
import os
import shutil
import subprocess
import sys

import pytest

from fourfold_dialects.cwal.semantics.program import Program
from tests.workspace.platforms import needs_modes, needs_symlinks

REPOSITORY = {".git/HEAD": ""}
MAIN, LIB = 'var total = 1;\nimport("%s");\n', "print(total);\n"
PROGRAM = "#!/usr/bin/env s2sh\nprint(1;\n"


@pytest.mark.parametrize("top", [REPOSITORY, {"fourfold.toml": ""}])
@pytest.mark.parametrize("inner", [{}, {"p/lib/fourfold.toml": ""}, {"p/app/fourfold.toml": ""}])
def test_the_findings_are_the_same_from_every_folder(shell, top, inner):
    shell.write(top | inner | {"p/app/main.s2": MAIN % "../lib/lib.s2", "p/lib/lib.s2": LIB + "print(x);\n"})
    for cwd in (".", "p", "p/app", "p/lib"):
        for name, lines in (("p/app/main.s2", []), ("p/lib/lib.s2", [2]), ("p/lib", [2])):
            found = shell.findings(os.path.relpath(name, cwd), cwd=cwd)
            assert [each["line"] for each in found] == lines, (cwd, name)


@pytest.mark.parametrize("cwd", [".", "tool", "tool/app"])
def test_an_import_can_count_from_any_folder_of_the_repository_above_it(shell, cwd):
    files = {"tool/app/main.s2": MAIN % "lib/lib.s2", "tool/lib/lib.s2": LIB, "lib/lib.s2": "1;"}
    assert shell.write(REPOSITORY | files).codes(cwd=cwd) == []


def test_imports_between_repositories_under_the_current_folder_hold(shell):
    shell.write({"a/.git/HEAD": "", "b/.git/HEAD": "", "a/main.s2": MAIN % "b/lib.s2", "b/lib.s2": LIB})
    assert shell.codes() == shell.codes("b/lib.s2") == []


def test_an_importer_is_found_by_way_of_an_excluded_script(shell):
    files = {"main.s2": MAIN % "vendor/loader.s2", "vendor/loader.s2": 'import(__FILEDIR + "/../lib.s2");'}
    assert shell.write(files | {"lib.s2": LIB, "fourfold.toml": 'exclude = ["vendor"]'}).codes("lib.s2") == []


def test_a_repository_opens_no_way_to_files_outside_it(shell):
    shell.write({"secret.s2": "", "repo/.git/HEAD": "", "repo/a/b.s2": 'import("../../secret.s2");'})
    assert shell.codes(cwd="repo/a") == [("b.s2", "missing-import")]


@pytest.mark.parametrize(
    "settings", ["[s2", 's2.hosts = ["none"]', 's2.search-paths = ["none"]', 'baseline = "no"']
)
@pytest.mark.parametrize(
    "command", [["check", "--format", "concise"], ["check", "--diff"], ["format", "--check"]]
)
def test_another_projects_settings_are_not_reported(shell, settings, command):
    shell.write(
        {"mine/a.s2": "1;\n", "other/fourfold.toml": settings, "other/b.s2": 'import("../mine/a.s2");\n'}
    )
    result = shell.run(*command, "mine")
    assert (result.status, "other" in result.out + result.err) == (0, False)
    assert shell.run("check").status != 0


@needs_symlinks
def test_a_file_with_two_names_is_reported_once_under_the_name_that_was_given(shell):
    shell.write({"real/b.s2": "x;", "real/c.txt": "x;"})
    for link, target in {"a.s2": "real/b.s2", "c.s2": "real/c.txt", "alias": "real"}.items():
        (shell.folder / link).symlink_to(target)
    for arguments, paths in (
        ([], ["c.s2", "real/b.s2"]),
        (["a.s2", "real/b.s2"], ["a.s2"]),
        (["alias"], ["alias/b.s2"]),
    ):
        assert [path for path, _ in shell.codes(*arguments)] == paths


@needs_symlinks
def test_an_importer_that_names_a_link_is_found(shell):
    shell.write({"main.s2": MAIN % "alias.s2", "lib.s2": LIB})
    (shell.folder / "alias.s2").symlink_to("lib.s2")
    assert shell.codes("lib.s2") == []


@needs_symlinks
def test_a_link_out_of_the_project_is_skipped_with_a_word_and_checked_when_named(shell):
    shell.write({"far/a.s2": "print(app, x);", "project/fourfold.toml": 's2.globals = ["app"]'})
    (shell.folder / "project/a.s2").symlink_to("../far/a.s2")
    assert "Skipped `a.s2`, a link that leads out" in shell.run("check", cwd="project").err
    assert shell.codes("a.s2", cwd="project") == [("a.s2", "unresolved-name")]


@needs_symlinks
def test_a_baseline_holds_under_every_name_of_a_file(shell):
    shell.write({"real/a.s2": "x;", "real/fourfold.toml": 'baseline = "known.json"'})
    (shell.folder / "link").symlink_to("real")
    (shell.folder / "real/b.s2").symlink_to("a.s2")
    shell.run("check", "--write-baseline", "link/b.s2")
    assert [each["path"] for each in json.loads(shell.read("real/known.json"))["findings"]] == ["a.s2"]
    assert shell.codes("link") == shell.codes("real/b.s2") == shell.codes(cwd="real") == []


def test_a_named_file_is_known_by_its_first_line_whatever_its_name(shell):
    shell.write({"report.cgi": PROGRAM})
    assert shell.codes("report.cgi") == shell.codes("--force-exclude", "report.cgi") != []
    assert shell.codes("--stdin-filename", "new.cgi", "-", stdin=PROGRAM.encode()) != []


@needs_modes
def test_a_walk_reads_the_first_line_of_executable_files(shell):
    names = ["report.cgi", "tool-1.2", "a.s2.orig", "report.cgi~"]
    shell.write(dict.fromkeys([*names, "notes.txt"], PROGRAM))
    for name in names:
        (shell.folder / name).chmod(0o755)
    assert [path for path, _ in shell.codes()] == ["report.cgi", "tool-1.2"]


def test_wildcards_that_the_shell_left_are_expanded(shell):
    shell.write(dict.fromkeys(["a.s2", "b.s2", "c.sm", "[x]/sub/d.s2"], "y = x"))
    assert {path for path, _ in shell.codes("?.s2", "[x]/**/*.s2")} == {"a.s2", "b.s2", "[x]/sub/d.s2"}
    result = shell.run("check", "*.sk")
    assert (result.status, "`*.sk` matches no file" in result.err) == (2, True)


@pytest.fixture
def latin1(tmp_path_factory):
    """The variables that select a Latin-1 locale."""
    folder = tmp_path_factory.mktemp("locales")
    # POSIX is the quickest locale to build. It lacks some categories, which gives the status 1 of a warning.
    command = ["localedef", "-i", "POSIX", "-f", "ISO-8859-1", folder / "latin1"]
    if not shutil.which("localedef") or subprocess.run(command, capture_output=True).returncode > 1:
        pytest.skip("locales cannot be built here")
    variables = {"LOCPATH": str(folder), "LC_ALL": "latin1", "PYTHONUTF8": ""}
    probe = [sys.executable, "-S", "-c", "import sys; print(sys.getfilesystemencoding())"]
    assert subprocess.check_output(probe, env=os.environ | variables).strip() == b"iso8859-1"
    return variables


def test_file_names_are_right_under_a_locale_that_is_not_utf8(shell, latin1):
    files = {"pièce.s2": LIB + "x;", os.fsdecode("café.s2".encode("latin-1")): LIB + "x;", "ôté.s2": "x;"}
    shell.write(
        files | {"main.s2": MAIN % "pièce.s2" + 'import("café.s2");', "fourfold.toml": 'exclude = ["ôté.s2"]'}
    )
    found = shell.findings(**latin1)
    assert [(each["path"], each["line"]) for each in found] == [("café.s2", 2), ("pièce.s2", 2)]
    shell.run("check", "--write-baseline", **latin1)
    assert shell.codes("--baseline", "fourfold-baseline.json", **latin1) == []


def test_a_script_that_only_mentions_the_checked_one_is_not_solved(shell, monkeypatch):
    solved, settle = set(), Program.settle

    def recording(program):
        solved.update(map(os.path.basename, program.index.files))
        settle(program)

    monkeypatch.setattr(Program, "settle", recording)
    files = {"main.s2": MAIN % "lib.s2", "lib.s2": LIB, "other.s2": 'import("far.s2"); // not lib\n'}
    assert shell.write(REPOSITORY | files | {"far.s2": "1;"}).codes("lib.s2") == []
    assert solved == {"main.s2", "lib.s2"}
