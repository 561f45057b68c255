"""A program is what its imports tie together, and each of its files has its own settings."""

import random
import shutil

import pytest

from tests.support.choices import by_profile
from tests.workspace.folder import Folder, write
from tests.workspace.platforms import HAS_SYMLINKS

REPOSITORY = {".git/HEAD": ""}
# For each dialect: an importer and a library that need one another, and a use of the global `app`.
PROGRAMS = {
    "s2": ('var total = 1;\nimport("%s");\n', "print(total);\n", "print(app);\n"),
    "whcl": (
        'whcl.install-api Script\ndecl total 1\neval -> [new whcl.Script -f "%s"]\n',
        "echo $total\n",
        "echo $app\n",
    ),
    "sm": ('#include "%s"\nx = total + 1\n', "total = 1\n", "y = app\n"),
}
GLOBALS = "".join(f'{name}.globals = ["app"]\n' for name in ("s2", "whcl", "smile"))
MAIN, LIB, _ = PROGRAMS["s2"]


@pytest.mark.parametrize("extension", PROGRAMS)
@pytest.mark.parametrize("has_globals", ["app", "lib"])
def test_names_cross_settings_files_and_settings_do_not(tmp_path, extension, has_globals):
    importer, library, use = PROGRAMS[extension]
    main, lib = f"app/main.{extension}", f"lib/lib.{extension}"
    files = {main: importer % f"../{lib}", lib: library, "app/fourfold.toml": "", "lib/fourfold.toml": ""}
    folder = Folder(tmp_path, files | {f"{has_globals}/fourfold.toml": GLOBALS})
    assert folder.codes(main) == folder.codes(lib) == []
    assert folder.workspace.script(folder / main)[1] is folder.workspace.script(folder / lib)[1]
    for name in (main, lib):
        folder.save(name, files[name] + use)
        assert folder.codes(name) == ([] if name.startswith(has_globals) else ["unresolved-name"])
        folder.save(name, files[name])


def test_rule_levels_belong_to_each_file(tmp_path):
    files = {"main.s2": MAIN % "pkg/lib.s2" + "x;", "pkg/lib.s2": LIB + "x;"}
    folder = Folder(tmp_path, files | {"pkg/fourfold.toml": 'rules.unresolved-name = "off"'})
    assert (folder.codes("main.s2"), folder.codes("pkg/lib.s2")) == (["unresolved-name"], [])


@pytest.mark.parametrize("top", [REPOSITORY, {"fourfold.toml": ""}])
def test_importers_outside_the_open_folder_count_and_are_followed(tmp_path, top):
    write(tmp_path, top | {"app/main.s2": MAIN % "../lib/lib.s2" + "broken(;", "app/other.s2": "x;"})
    folder = Folder(tmp_path / "lib", {"lib.s2": LIB})
    assert (folder.names(), folder.codes("lib.s2")) == (["lib.s2"], [])
    folder.save("../app/main.s2", 'import("../lib/lib.s2");\n')
    assert (folder.stale(), folder.codes("lib.s2")) == ({"lib.s2": True}, ["unresolved-name"])
    folder.delete("../app/main.s2")
    folder.save("../app/other.s2", MAIN % "../lib/lib.s2")
    assert folder.codes("lib.s2") == []


def test_an_importer_outside_is_context_again_once_it_is_closed(tmp_path):
    write(tmp_path, REPOSITORY | {"main.s2": MAIN % "lib/lib.s2" + "x;"})
    folder = Folder(tmp_path / "lib", {"lib.s2": LIB})
    folder.open("../main.s2")
    assert folder.stale()["../main.s2"] is True
    folder.workspace.close(folder / "../main.s2")
    assert (folder.stale()["../main.s2"], folder.codes("lib.s2")) == (False, [])


def test_the_errors_of_another_project_are_not_shown(tmp_path):
    other = {"other/fourfold.toml": 's2.hosts = ["none"]\nexlude = 1', "other/b.s2": 'import("b.s2");'}
    write(tmp_path, REPOSITORY | other)
    assert Folder(tmp_path / "mine", {"a.s2": ""}).workspace.host_paths() == set()


def test_a_repository_that_appears_becomes_the_root(tmp_path):
    write(tmp_path, {"lib.s2": ""})
    folder = Folder(tmp_path / "app", {"a.s2": 'import("../lib.s2");\n'})
    assert folder.codes("a.s2") == ["missing-import"]
    write(tmp_path, REPOSITORY)
    folder.tell("../.git")
    assert (folder.codes("a.s2"), folder.workspace.settings(folder / "a.s2").root) == ([], str(tmp_path))


def test_a_repository_of_the_home_folder_is_no_root(tmp_path, monkeypatch):
    for name in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(name, str(tmp_path))
    write(tmp_path, REPOSITORY)
    folder = Folder(tmp_path / "app", {"a.s2": ""})
    assert folder.workspace.settings(folder / "a.s2").root == str(tmp_path / "app")


def test_a_library_on_a_search_path_follows_the_project_that_uses_it(tmp_path):
    write(tmp_path, {"one/lib.s2": 'print(app);\nimport("more.s2");\n', "two/more.s2": ""})
    settings = '[s2]\nglobals = ["app"]\nsearch-paths = ["../one", "../two"]\n'
    folder = Folder(tmp_path / "app", {"fourfold.toml": settings, "a.s2": 'import("lib.s2");\n'})
    assert folder.codes("../one/lib.s2") == []


def test_a_search_path_is_reported_for_as_long_as_it_is_missing(tmp_path):
    folder = Folder(
        tmp_path, {"fourfold.toml": 'smile.search-paths = ["lib/v1"]', "a.sm": '#include "b.sm"\n'}
    )
    (finding,) = folder.workspace.findings(folder / "fourfold.toml")
    assert (finding.code, finding.start, finding.end) == ("missing-search-path", 23, 29)
    folder.save("lib/v1/b.sm", "")
    assert folder.codes("fourfold.toml") == folder.codes("a.sm") == []
    shutil.rmtree(tmp_path / "lib")
    folder.tell("lib")
    assert (folder.codes("fourfold.toml"), folder.codes("a.sm")) == (
        ["missing-search-path"],
        ["missing-import"],
    )


@pytest.mark.parametrize("settings", ["fourfold.toml", "app/fourfold.toml"])
def test_a_change_of_branch_brings_and_takes_settings(tmp_path, settings):
    many = [f"d/{number}.txt" for number in range(250)]
    folder = Folder(tmp_path, {"app/a.s2": "print(app);\n"})
    folder.open("app/a.s2")
    write(tmp_path, {settings: GLOBALS})
    folder.workspace.changed_on_disk(*(folder / name for name in (settings, *many)))
    assert folder.codes("app/a.s2") == []
    (tmp_path / settings).unlink()
    folder.workspace.changed_on_disk(*(folder / name for name in (settings, *many)))
    assert folder.codes("app/a.s2") == ["unresolved-name"]


@pytest.mark.parametrize("seed", [0, 1, 3, 4, 20])
def test_after_any_events_in_a_repository_a_subfolder_shows_what_a_fresh_workspace_does(tmp_path, seed):
    chance = random.Random(seed)
    scripts = ["a.s2", "sub/b.s2", "../c.s2", "../lib/d.s2"]
    lines = ["const x = 1;\n", "print(x);\n", "print(y);\n"]
    lines += [f'import("{name}");\n' for name in ("a.s2", "open/a.s2", "sub/b.s2", "c.s2", "d.s2")]
    settings_files = ["fourfold.toml", "sub/fourfold.toml", "../fourfold.toml", "../lib/fourfold.toml"]
    settings = [
        's2.globals = ["y"]',
        'exclude = ["b.s2", "c.s2"]',
        's2.search-paths = ["../lib"]',
        "nonsense",
    ]
    write(tmp_path, REPOSITORY)
    folder, shown = Folder(tmp_path / "open", {"sub/b.s2": ""}), {}
    for _ in range(by_profile(quick=20, deep=200)):
        name = chance.choice(scripts * 2 + settings_files)
        path, action = folder.root / name, chance.choice(["save", "save", "delete", "link"])
        path.parent.mkdir(exist_ok=True)
        path.unlink(missing_ok=True)
        if action == "save":
            folder.save(
                name, "".join(chance.sample(lines, 3)) if name in scripts else chance.choice(settings)
            )
        else:
            if action == "link" and name in scripts and HAS_SYMLINKS:
                path.symlink_to(folder / chance.choice(scripts))
            folder.tell(name)
        for stale, is_kept in folder.workspace.take_stale().items():
            shown[stale] = folder.workspace.findings(stale) if is_kept else []
        fresh = Folder(folder.root, {}).workspace
        expected = {
            each: found for each in {*fresh.paths(), *fresh.host_paths()} if (found := fresh.findings(each))
        }
        assert {each: found for each, found in shown.items() if found} == expected, (name, action)
