"""Which files a walk finds, and which an import may reach."""

import os
import subprocess

import pytest

from fourfold.workspace import Workspace, limits
from tests.workspace.folder import Folder, write
from tests.workspace.platforms import (
    needs_git,
    needs_pipes,
    needs_symlinks,
)


def test_scripts_are_known_by_extension_shebang_and_mapping(tmp_path):
    found = ["a.s2", "B.WHCL", "c.sk", "d.sm", "x.inc", "docs/in.md", ".hidden/e.s2"]
    passed_over = [
        "README.md",
        "a.txt",
        "._a.s2",
        ".#a.s2",
        "node_modules/a.s2",
        "env/a.s2",
        "env/pyvenv.cfg",
    ]
    files = dict.fromkeys(found + passed_over, "")
    files |= {"tool": "#!/usr/bin/env -S whclsh -v\r\n", "shell": "#!/bin/sh s2sh\n"}
    files["fourfold.toml"] = 'include = ["docs/*.md"]\n[dialects]\n"*.inc" = "s2"\n'
    folder = Folder(tmp_path, files)
    assert folder.names() == sorted([*found, "tool", "fourfold.toml"])
    assert [folder.workspace.dialect(folder / name).name for name in ("tool", "x.inc")] == ["whcl", "s2"]
    assert [name for name in files if folder.workspace.is_discoverable(folder / name)] == [
        name for name in files if name in folder.names()
    ]


@needs_git
@pytest.mark.parametrize(
    ("outer", "inner"),
    [
        ("build\n", ""),
        ("/a.s2\r\nsub/build/\r\n", ""),
        ("*.s2\n!keep.s2\n", "!a.s2\n"),
        ("build/\n!build/keep.s2\n", ""),
        ("build/*\n!build/keep.s2\n", ""),
        ("build/**\n!build/keep.s2\n", ""),
        ("*\n!*/\n!keep.s2\n", ""),
        ("/*\n!/sub\n", "/a.s2\n"),
        ("**/build/a.s2\n# keep.s2\n[\n!\nx\\\n", "*\n"),
        ("build\n", "!build\n"),
        ("sub/*\n!sub/build\n", ""),
        ("a.s2\n", "!build\n"),
        ("*.s2 \n", "!build/\n"),
        ("b*\n", "!bu*d\n"),
        ("sub/**\n!sub/**/\n", "!/keep.s2\n"),
    ],
)
def test_gitignore_means_what_it_means_to_git(tmp_path, outer, inner):
    names = [
        f"{place}{name}" for place in ("", "build/", "sub/", "sub/build/") for name in ("a.s2", "keep.s2")
    ]
    subprocess.run(["git", "init", "-q", tmp_path], check=True)
    folder = Folder(tmp_path, {**dict.fromkeys(names, ""), ".gitignore": outer, "sub/.gitignore": inner})
    command = ["git", "-c", "core.excludesFile=", "ls-files", "--others", "--exclude-standard", "*.s2"]
    expected = sorted(subprocess.check_output(command, cwd=tmp_path, text=True).split())
    assert folder.names() == expected
    assert sorted(name for name in names if folder.workspace.is_discoverable(folder / name)) == expected


def test_ignore_files_above_the_folder_count_up_to_the_repository(tmp_path):
    files = {".gitignore": "c.s2\n", "repo/.git/info/exclude": "a.s2\n", "repo/.gitignore": "b.s2\n"}
    write(tmp_path, files)
    assert Folder(tmp_path / "repo/src", dict.fromkeys(["a.s2", "b.s2", "c.s2"], "")).names() == ["c.s2"]


@needs_symlinks
def test_links_lead_neither_in_circles_nor_out_of_the_project(tmp_path):
    write(tmp_path, {"secret.txt": "secret", "project/a.s2": ""})
    (tmp_path / "project/loop").symlink_to(".")
    (tmp_path / "project/out.s2").symlink_to("../secret.txt")
    (tmp_path / "project/same.s2").symlink_to("a.s2")
    assert Folder(tmp_path / "project", {}).names() == ["a.s2"]


@pytest.mark.parametrize(
    ("limit", "words"),
    [("MAX_INDEXED_SCRIPTS", "2 scripts"), ("MAX_INDEXED_ENTRIES", "2 files"), ("MAX_INDEXED_BYTES", "MiB")],
)
def test_indexing_stops_at_a_limit_and_names_it(tmp_path, monkeypatch, limit, words):
    monkeypatch.setattr(limits, limit, 2)
    folder = Folder(tmp_path, {f"{number}.s2": "1" for number in range(5)})
    assert len(folder.names()) == 2
    assert words in folder.workspace.limit_notice


def test_a_long_walk_pauses(tmp_path):
    write(tmp_path, {f"{number}.txt": "" for number in range(450)})
    assert list(Workspace([str(tmp_path)]).discover(str(tmp_path))) == [None, None]


@pytest.mark.parametrize(
    "wanted",
    [
        "../secret.s2",
        "{outside}/secret.s2",
        pytest.param("link.s2", marks=needs_symlinks),
        pytest.param("pipe.s2", marks=needs_pipes),
        "sub",
    ],
)
def test_an_import_reaches_only_regular_files_of_the_project(tmp_path, wanted):
    write(tmp_path, {"secret.s2": "1;", "project/sub/x.txt": ""})
    if wanted == "link.s2":
        (tmp_path / "project/link.s2").symlink_to("../secret.s2")
    if wanted == "pipe.s2":
        os.mkfifo(tmp_path / "project/pipe.s2")
    folder = Folder(
        tmp_path / "project", {"a.s2": f'import("{wanted.format(outside=tmp_path.as_posix())}");\n'}
    )
    assert folder.codes("a.s2") == ["missing-import"]
    assert folder.workspace.analysed_paths() == {folder / "a.s2"}


def test_search_paths_may_lie_outside(tmp_path):
    write(tmp_path, {"shared/lib.s2": "1;"})
    files = {"a.s2": 'import("lib.s2");\n', "fourfold.toml": '[s2]\nsearch-paths = ["../shared"]\n'}
    folder = Folder(tmp_path / "project", files)
    assert folder.codes("a.s2") == []
    assert [found.target for found in folder.workspace.document(folder / "a.s2").imports()] == [
        str(tmp_path / "shared/lib.s2")
    ]


def test_the_search_for_java_stops_at_a_limit_and_names_it(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MAX_SEARCHED_ENTRIES", 2)
    folder = Folder(tmp_path, dict.fromkeys(["a.sk", "b.txt", "fourfold.toml"], ""))
    assert folder.codes("fourfold.toml") == ["limit-exceeded"]
