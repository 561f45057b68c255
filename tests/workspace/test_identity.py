"""A file is one file, by whichever name it is reached."""

import os
import unicodedata

import pytest

from fourfold.workspace import Workspace
from fourfold.workspace.files.copies import is_copy
from fourfold.workspace.files.identity import Identities, folded
from tests.workspace.folder import Folder, fail, write
from tests.workspace.platforms import (
    IGNORES_CASE,
    make_junction,
    needs_junctions,
    needs_symlinks,
    needs_windows,
)

MAIN, LIB = 'var total = 1;\nimport("%s");\n', "print(total);\n"
LINKS = [
    pytest.param(lambda link, target: link.symlink_to(target), id="symbolic", marks=needs_symlinks),
    pytest.param(lambda link, target: link.hardlink_to(target), id="hard"),
]
FOLDER_LINKS = [
    pytest.param(lambda link, target: link.symlink_to(target, True), id="symbolic", marks=needs_symlinks),
    pytest.param(make_junction, id="junction", marks=needs_junctions),
]


@pytest.fixture
def folding_disk(tmp_path, monkeypatch):
    """Makes the folder ignore letter case and Unicode form, as the disks of macOS do."""
    top, listdir = str(tmp_path), os.listdir

    def listed(path):
        if not isinstance(path, str) or not path.startswith(top + os.sep):
            return path
        folder, name = os.path.split(path)
        folder = listed(folder)
        try:
            name = next((each for each in listdir(folder) if folded(each) == folded(name)), name)
        except OSError:
            return path
        return os.path.join(folder, name)

    def folding(call):
        return lambda path, *more, **options: call(listed(path), *more, **options)

    for name in ("stat", "lstat", "open"):
        monkeypatch.setattr(os, name, folding(getattr(os, name)))


@pytest.mark.parametrize("link", LINKS)
def test_an_import_through_a_link_reaches_the_file_itself(tmp_path, link):
    write(tmp_path, {"lib.s2": LIB})
    link(tmp_path / "other.s2", tmp_path / "lib.s2")
    folder = Folder(tmp_path, {"main.s2": MAIN % "other.s2"})
    assert folder.names() == ["lib.s2", "main.s2"]
    assert folder.codes("lib.s2") == folder.codes("other.s2") == []


@pytest.mark.parametrize("link", LINKS)
def test_a_change_under_one_name_is_a_change_under_all(tmp_path, link):
    write(tmp_path, {"a.s2": "print(1);\n"})
    link(tmp_path / "b.s2", tmp_path / "a.s2")
    folder = Folder(tmp_path, {})
    folder.save("b.s2", "print(x);\n")
    assert (folder.stale(), folder.codes("a.s2")) == ({"a.s2": True}, ["unresolved-name"])
    folder.open("b.s2")
    folder.replace("b.s2", "x", "1")
    assert folder.codes("a.s2") == []


def test_a_hard_link_outlives_the_name_that_was_met_first(tmp_path):
    write(tmp_path, {"a.s2": "print(x);\n"})
    (tmp_path / "b.s2").hardlink_to(tmp_path / "a.s2")
    folder = Folder(tmp_path, {})
    folder.delete("a.s2")
    assert (folder.names(), folder.codes("b.s2")) == (["b.s2"], ["unresolved-name"])


@pytest.mark.parametrize("link", FOLDER_LINKS)
def test_a_linked_folder_holds_no_second_copy_and_no_loop(tmp_path, link):
    write(tmp_path, {"real/lib.s2": LIB})
    link(tmp_path / "alias", tmp_path / "real")
    link(tmp_path / "real/loop", tmp_path)
    folder = Folder(tmp_path, {"main.s2": MAIN % "alias/lib.s2"})
    assert (folder.names(), folder.codes("real/lib.s2")) == (["main.s2", "real/lib.s2"], [])


@needs_symlinks
def test_a_link_that_is_pointed_elsewhere_or_broken_is_followed(tmp_path):
    (tmp_path / "lib.s2").symlink_to("one.s2")
    folder = Folder(tmp_path, {"main.s2": MAIN % "lib.s2", "one.s2": LIB, "two.s2": LIB})
    assert (folder.codes("one.s2"), folder.codes("two.s2")) == ([], ["unresolved-name"])
    (tmp_path / "lib.s2").unlink()
    (tmp_path / "lib.s2").symlink_to("two.s2")
    folder.tell("lib.s2")
    assert (folder.codes("one.s2"), folder.codes("two.s2")) == (["unresolved-name"], [])
    folder.delete("two.s2")
    assert (folder.codes("main.s2"), folder.codes("lib.s2")) == (["missing-import"], ["unreadable-file"])
    folder.save("two.s2", LIB)
    assert (folder.names(), folder.codes("main.s2")) == (["main.s2", "one.s2", "two.s2"], [])


@needs_symlinks
def test_a_linked_script_also_finds_its_imports_beside_the_link(tmp_path):
    write(tmp_path, {"common/run.s2": MAIN % "local.s2", "site/local.s2": LIB})
    folder = Folder(tmp_path, {})
    assert folder.codes("common/run.s2") == ["missing-import"]
    (tmp_path / "site/run.s2").symlink_to("../common/run.s2")
    folder.tell("site/run.s2")
    assert folder.codes("common/run.s2") == folder.codes("site/local.s2") == []


@needs_symlinks
def test_a_linked_settings_file_holds_where_the_link_stands(tmp_path):
    write(tmp_path, {"shared.toml": 'exclude = ["/b.s2"]\n', "app/a.s2": "print(app);\n", "app/b.s2": ""})
    (tmp_path / "app/fourfold.toml").symlink_to("../shared.toml")
    folder = Folder(tmp_path, {})
    assert folder.names() == ["app/a.s2", "app/fourfold.toml"]
    folder.save("shared.toml", 's2.globals = ["app"]\n')
    assert folder.codes("app/a.s2") == []


@pytest.mark.usefixtures("folding_disk")
@pytest.mark.parametrize(
    ("stored", "written"),
    [
        ("lib.s2", "LIB.s2"),
        ("Sub/lib.s2", "sub/Lib.s2"),
        ("été.s2", "Été.s2"),
        pytest.param(
            unicodedata.normalize("NFD", "été.s2"),
            "été.s2",
            marks=pytest.mark.skipif(os.name == "nt", reason="the disks of Windows mind the Unicode form"),
        ),
    ],
)
def test_names_that_the_disk_takes_for_the_same_are_one_file(tmp_path, stored, written):
    folder = Folder(tmp_path, {stored: LIB, "main.s2": MAIN % written})
    assert (folder.codes(stored), folder.codes("main.s2")) == ([], [])
    assert folder.workspace.analysed_paths() == {folder / stored, folder / "main.s2"}


@pytest.mark.usefixtures("folding_disk")
def test_a_file_that_is_renamed_in_case_alone_stays_one_file(tmp_path):
    folder = Folder(tmp_path, {"main.s2": MAIN % "LIB.s2"})
    assert folder.codes("main.s2") == ["missing-import"]
    folder.save("lib.s2", LIB)
    assert folder.codes("main.s2") == []
    (tmp_path / "lib.s2").rename(tmp_path / "between").rename(tmp_path / "Lib.s2")  # Wine needs two steps
    folder.workspace.changed_on_disk(folder / "lib.s2", folder / "Lib.s2")
    assert (folder.names(), folder.codes("Lib.s2")) == (["Lib.s2", "main.s2"], [])


@pytest.mark.skipif(IGNORES_CASE, reason="this disk ignores letter case")
def test_names_that_the_disk_tells_apart_are_two_files(tmp_path):
    folder = Folder(tmp_path, {"lib.s2": LIB, "Lib.s2": LIB, "main.s2": MAIN % "Lib.s2"})
    assert (folder.codes("lib.s2"), folder.codes("Lib.s2")) == (["unresolved-name"], [])


@needs_windows
def test_the_drive_letter_has_one_case(tmp_path):
    write(tmp_path, {"Sub/a.s2": ""})
    path = str(tmp_path / "Sub/a.s2")
    assert {
        Identities().identify(each) for each in (path.lower(), path.upper(), path.replace("\\", "/"))
    } == {path}


def test_a_copy_is_known_by_its_scheme_or_by_its_original(tmp_path):
    write(tmp_path, {"a b.s2": ""})
    path = (tmp_path / "a b.s2").as_uri().removeprefix("file://")
    keys = ["git:/gone.s2?ref", f"history:{path}?3", f"untitled:{path}", "memory:/new.s2", str(tmp_path)]
    assert [is_copy(key) for key in keys] == [True, True, False, False, False]


def test_a_copy_lends_no_names_and_shows_no_findings(tmp_path):
    write(tmp_path, {"main.s2": "", "lib.s2": LIB})
    workspace, copy = (
        Workspace([str(tmp_path)], on_bug=fail),
        f"git:{(tmp_path / 'main.s2').as_uri()[7:]}?HEAD",
    )
    workspace.open(copy, MAIN % "lib.s2", "s2")
    assert [finding.code for finding in workspace.findings(str(tmp_path / "lib.s2"))] == ["unresolved-name"]
    assert (workspace.findings(copy), workspace.may_rewrite(copy)) == ([], False)
    assert workspace.document(copy).outline()
