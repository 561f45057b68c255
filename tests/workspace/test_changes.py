"""What edits and file events make stale, and that the result is that of a fresh workspace."""

import random
import shutil

import pytest

from fourfold.workspace import Workspace, limits
from tests.support.choices import by_profile
from tests.workspace.folder import Folder, fail

IMPORTING = {
    "main.s2": 'const greeting = 1;\nimport("lib.s2");\n',
    "lib.s2": "print(greeting);\n",
    "other.s2": "print(greeting);\n",
}
JAVA = '@Inputs({"text"})\n@Returns("void")\n@Pattern("%s {0}")\npublic class Greet {}\n'
INSTALLS = 'int init(s2_engine *se) { return s2_var_decl(se, "%s", 3, value, 0); }\n'


def test_an_edit_rechecks_the_files_tied_to_it_and_no_others(tmp_path):
    folder = Folder(tmp_path, IMPORTING)
    assert (folder.codes("lib.s2"), folder.codes("other.s2")) == ([], ["unresolved-name"])
    folder.open("main.s2")
    folder.replace("main.s2", "greeting", "farewell")
    assert folder.stale() == {"lib.s2": True, "main.s2": True}
    assert folder.codes("lib.s2") == ["unresolved-name"]
    assert folder.stale() == {}


def test_a_buffer_wins_over_the_disk_until_it_is_closed(tmp_path):
    folder = Folder(tmp_path, IMPORTING)
    folder.workspace.open(folder / "main.s2", 'import("lib.s2");\n')
    folder.save("main.s2", IMPORTING["main.s2"] + "// saved by another program\n")
    assert folder.codes("lib.s2") == ["unresolved-name"]
    folder.workspace.close(folder / "main.s2")
    assert folder.stale()["lib.s2"]
    assert folder.codes("lib.s2") == []


def test_imports_follow_files_that_come_and_go(tmp_path):
    folder = Folder(tmp_path, {"main.s2": 'import("lib.s2");\n'})
    assert folder.codes("main.s2") == ["missing-import"]
    folder.save("lib.s2", "print(nowhere);\n")
    assert folder.stale() == {"lib.s2": True, "main.s2": True}
    assert (folder.codes("main.s2"), folder.codes("lib.s2")) == ([], ["unresolved-name"])
    folder.delete("lib.s2")
    assert folder.stale() == {"lib.s2": False, "main.s2": True}
    assert (folder.codes("main.s2"), folder.codes("lib.s2")) == (["missing-import"], [])


def test_an_unrelated_file_makes_nothing_stale(tmp_path):
    folder = Folder(tmp_path, IMPORTING)
    folder.save("notes.txt", "hello")
    folder.save("node_modules/x/a.s2", "1 1")
    folder.delete("notes.txt")
    assert folder.stale() == {}


def test_a_renamed_folder_takes_its_findings_along(tmp_path):
    folder = Folder(tmp_path, {"old/a.s2": "print(x);\n"})
    assert folder.codes("old/a.s2")
    shutil.move(tmp_path / "old", tmp_path / "new")
    folder.tell("old")
    folder.tell("new")
    assert folder.stale() == {"new/a.s2": True, "old/a.s2": False}


def test_an_excluded_import_is_read_and_watched_but_not_reported(tmp_path):
    files = {"fourfold.toml": 'exclude = ["vendor"]', "a.sm": '#include "vendor/lib.sm"\nx + 1\n'}
    folder = Folder(tmp_path, {**files, "vendor/lib.sm": "var x = 1\n"})
    assert (folder.names(), folder.codes("a.sm")) == (["a.sm", "fourfold.toml"], [])
    folder.save("vendor/lib.sm", "var y = 1\n")
    assert folder.stale() == {"a.sm": True}
    assert folder.codes("a.sm")


def test_settings_are_followed_as_they_come_change_and_go(tmp_path):
    folder = Folder(tmp_path, {"a.s2": "print(app);\n"})
    folder.save("fourfold.toml", '[s2]\nglobals = ["app"]\n')
    assert folder.stale()["a.s2"]
    assert folder.codes("a.s2") == []
    folder.save("fourfold.toml", 'exlude = []\n[s2]\nglobals = ["app"]\n')
    assert folder.stale()["fourfold.toml"]
    assert (folder.codes("a.s2"), folder.codes("fourfold.toml")) == ([], ["invalid-setting"])
    folder.delete("fourfold.toml")
    assert folder.stale() == {"a.s2": True, "fourfold.toml": False}
    assert folder.codes("a.s2") == ["unresolved-name"]


def test_unsaved_settings_count(tmp_path):
    folder = Folder(tmp_path, {"a.s2": "print(app);\n", "fourfold.toml": '[s2]\nglobals = ["ape"]\n'})
    folder.open("fourfold.toml")
    folder.replace("fourfold.toml", "ape", "app")
    assert folder.codes("a.s2") == []
    folder.workspace.close(folder / "fourfold.toml")
    assert folder.codes("a.s2") == ["unresolved-name"]


@pytest.mark.parametrize(
    ("name", "text"), [(".gitignore", "a.s2\n"), ("fourfold.toml", 'exclude = ["a.s2"]')]
)
def test_a_file_that_becomes_ignored_loses_its_findings(tmp_path, name, text):
    folder = Folder(tmp_path, {"a.s2": "print(x);\n"})
    assert folder.codes("a.s2")
    folder.save(name, text)
    assert folder.stale()["a.s2"] is False
    folder.delete(name)
    assert folder.stale()["a.s2"] is True


def test_java_sources_are_followed(tmp_path):
    folder = Folder(tmp_path, {"a.sk": 'greet "you"\n'})
    assert folder.codes("a.sk")
    folder.save("src/Greet.java", JAVA % "greet")
    assert folder.stale()["a.sk"]
    assert folder.codes("a.sk") == []
    folder.save("src/Other.java", "class Other {}\n")
    assert folder.stale() == {}
    folder.save("src/Greet.java", JAVA % "salute")
    assert folder.codes("a.sk")


def test_c_sources_are_followed(tmp_path):
    folder = Folder(tmp_path, {"a.s2": "print(app);\n", "fourfold.toml": '[s2]\nhosts = ["src/*.c"]\n'})
    assert (folder.codes("a.s2"), folder.codes("fourfold.toml")) == (["unresolved-name"], ["unreadable-host"])
    folder.save("src/main.c", INSTALLS % "app")
    assert folder.stale() == {"a.s2": True, "fourfold.toml": True}
    assert (folder.codes("a.s2"), folder.codes("fourfold.toml")) == ([], [])
    folder.delete("src/main.c")
    assert folder.codes("a.s2") == ["unresolved-name"]


def test_a_buffer_is_shared_with_the_project_next_door(tmp_path):
    files = {"a.sm": '#include "sub/lib.sm"\nx + 1\n', "sub/lib.sm": "var x = 1\n", "sub/fourfold.toml": ""}
    folder = Folder(tmp_path, files)
    folder.open("sub/lib.sm")
    folder.replace("sub/lib.sm", "x", "y")
    assert folder.workspace.text(folder / "sub/lib.sm").value == "var y = 1\n"
    assert folder.stale()["a.sm"]
    assert folder.codes("a.sm")


def test_an_untitled_buffer_needs_no_folder_and_leaves_nothing_behind():
    workspace = Workspace(on_bug=fail)
    workspace.open("untitled:1", "print(x);\n", "s2")
    assert [finding.code for finding in workspace.findings("untitled:1")] == ["unresolved-name"]
    workspace.edit("untitled:1", 6, 7, "1")
    assert workspace.findings("untitled:1") == []
    workspace.close("untitled:1")
    assert workspace.take_stale() == {"untitled:1": False}
    assert (workspace.paths(), workspace.analysed_paths()) == ([], set())


def test_typing_a_shebang_gives_a_buffer_its_dialect(tmp_path):
    folder = Folder(tmp_path, {"tool": "print(x);\n"})
    folder.open("tool")
    assert folder.codes("tool") == []
    folder.workspace.edit(folder / "tool", 0, 0, "#!/usr/bin/env s2sh\n")
    assert folder.codes("tool") == ["unresolved-name"]


def test_a_scratch_workspace_leaves_the_real_one_alone(tmp_path):
    folder = Folder(tmp_path, IMPORTING)
    scratch = folder.workspace.scratch({folder / "other.s2": "print(1);\n"})
    assert scratch.findings(folder / "other.s2") == []
    assert folder.codes("other.s2") == ["unresolved-name"]


def test_a_buffer_that_outgrows_the_limit_is_checked_again_once_it_shrinks(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MAX_FILE_BYTES", 20)
    folder = Folder(tmp_path, {"a.s2": "print(x);\n"})
    folder.open("a.s2")
    folder.replace("a.s2", "x", "x" * 30)
    assert folder.codes("a.s2") == ["limit-exceeded"]
    folder.replace("a.s2", "x" * 30, "y")
    assert folder.codes("a.s2") == ["unresolved-name"]


@pytest.mark.parametrize("seed", range(6))
def test_after_any_events_the_findings_shown_are_those_of_a_fresh_workspace(tmp_path, seed):
    chance = random.Random(seed)
    scripts = ["a.s2", "b.s2", "sub/c.s2"]
    lines = ["const x = 1;\n", "print(x);\n", "print(y); // fourfold: ignore[unresolved-name]\n", "// c\r"]
    lines += [f'import("{name}");\n' for name in scripts]
    configs = ['[s2]\nglobals = ["y"]\n', 'exclude = ["b.s2"]\n', "nonsense"]
    folder = Folder(tmp_path, {})
    workspace, shown = folder.workspace, {}
    for _ in range(by_profile(quick=30, deep=300)):
        name = chance.choice([*scripts, *scripts, "fourfold.toml"])
        path, exists = folder / name, (tmp_path / name).exists()
        action = chance.choice(["save", "save", "delete", "open", "edit", "edit", "close"])
        if action == "save":
            folder.save(name, "".join(chance.sample(lines, 3)) if name in scripts else chance.choice(configs))
        elif action == "delete" and exists:
            folder.delete(name)
        elif action == "open" and name in scripts:
            workspace.open(path, "".join(chance.sample(lines, 2)))
        elif action == "edit" and workspace.is_open(path):
            text = workspace.text(path)
            line = chance.randrange(text.line_count)
            end = text.line_start(line + chance.randrange(2))
            workspace.edit(path, text.line_start(line), end, chance.choice(lines))
        elif action == "close" and workspace.is_open(path):
            workspace.close(path)
        if chance.random() < 0.3:
            continue
        for stale, is_kept in workspace.take_stale().items():
            shown[stale] = workspace.findings(stale) if is_kept else []
        fresh = workspace.scratch({})
        for found in filter(None, fresh.discover(str(tmp_path))):
            fresh.load(found)
        expected = {each: found for each in fresh.paths() if (found := fresh.findings(each))}
        assert {each: found for each, found in shown.items() if found} == expected


def test_a_file_with_no_findings_is_also_named_when_its_folder_goes(tmp_path):
    folder = Folder(tmp_path, {"clean.s2": "print(1);\n"})
    folder.workspace.remove_root(str(tmp_path))
    assert folder.stale() == {"clean.s2": False}
    assert folder.stale() == {}
