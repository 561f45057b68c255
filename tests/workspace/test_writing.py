"""Writing changes a file's content and nothing else, and loses nothing when it fails."""

import errno
import os

import pytest

from fourfold.workspace.files.writing import write_safely
from tests.workspace.platforms import needs_attributes, needs_modes, needs_root


@pytest.fixture
def path(tmp_path):
    (tmp_path / "a.s2").write_bytes(b"old text")
    return tmp_path / "a.s2"


def contents(folder):
    return {file.name: file.read_bytes() for file in folder.iterdir()}


def fail_at(monkeypatch, name, calls, error):
    """Make a function of `os` raise at these of its calls, counted from 1."""
    real, made = getattr(os, name), []

    def failing(*arguments):
        made.append(arguments)
        if len(made) in calls:
            raise error
        return real(*arguments)

    monkeypatch.setattr(os, name, failing)


def test_hard_links_stay_one_file(path):
    path.with_name("b.s2").hardlink_to(path)
    write_safely(str(path), b"new")
    assert contents(path.parent) == {"a.s2": b"new", "b.s2": b"new"}


@needs_attributes
def test_extended_attributes_are_kept(path):
    os.setxattr(path, "user.origin", b"here")
    write_safely(str(path), b"new")
    assert (path.read_bytes(), os.getxattr(path, "user.origin")) == (b"new", b"here")


@needs_root
@pytest.mark.parametrize("may_give_away", [True, False])
def test_owner_and_group_are_kept(path, monkeypatch, may_give_away):
    os.chown(path, 1234, 4321)
    fail_at(monkeypatch, "chown", () if may_give_away else [1], PermissionError())
    write_safely(str(path), b"new")
    assert (contents(path.parent), path.stat().st_uid, path.stat().st_gid) == ({"a.s2": b"new"}, 1234, 4321)


@needs_modes
def test_a_file_that_would_lose_a_mode_bit_is_left_alone(path):
    path.with_name("b.s2").hardlink_to(path)
    path.chmod(0o4755)
    with pytest.raises(PermissionError, match="set-user-ID"):
        write_safely(str(path), b"new")
    assert contents(path.parent) == {"a.s2": b"old text", "b.s2": b"old text"}


@pytest.mark.parametrize(
    "step", ["fsync", *(pytest.param(step, marks=needs_attributes) for step in ("chmod", "replace"))]
)
def test_a_write_that_is_interrupted_leaves_the_old_file(path, monkeypatch, step):
    fail_at(monkeypatch, step, [1], KeyboardInterrupt())
    with pytest.raises(KeyboardInterrupt):
        write_safely(str(path), b"new")
    assert contents(path.parent) == {"a.s2": b"old text"}


@pytest.mark.parametrize("error", [KeyboardInterrupt(), OSError(errno.ENOSPC, "No space left")])
def test_a_write_in_place_that_fails_is_undone(path, monkeypatch, error):
    path.with_name("b.s2").hardlink_to(path)
    fail_at(monkeypatch, "fsync", [3], error)  # after the draft and the backup
    with pytest.raises(type(error)):
        write_safely(str(path), b"new")
    assert contents(path.parent) == {"a.s2": b"old text", "b.s2": b"old text"}


def test_a_write_that_cannot_be_undone_leaves_a_backup_and_names_it(path, monkeypatch):
    path.with_name("b.s2").hardlink_to(path)
    fail_at(monkeypatch, "fsync", [3, 4], OSError(errno.EIO, "Input/output error"))
    with pytest.raises(OSError, match=r"a\.s2\.fourfold-backup"):
        write_safely(str(path), b"new")
    assert contents(path.parent)["a.s2.fourfold-backup"] == b"old text"
