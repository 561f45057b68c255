"""Marks for the tests that need something which Windows, Wine or an ordinary user lacks."""

import os
import shutil
import tempfile
from pathlib import Path

import pytest


def _works(attempt):
    with tempfile.TemporaryDirectory() as folder:
        (Path(folder) / "file").touch()
        try:
            return attempt(Path(folder))
        except (OSError, AttributeError, ImportError):
            return False


def make_junction(link, target):
    import _winapi

    _winapi.CreateJunction(str(target), str(link))


def _needs(is_there, reason):
    return pytest.mark.skipif(not is_there, reason=reason)


IS_POSIX = os.name == "posix"
# Wine reports success, and makes nothing.
HAS_SYMLINKS = _works(lambda folder: os.symlink("file", folder / "link") or (folder / "link").exists())
IGNORES_CASE = _works(lambda folder: (folder / "FILE").exists())

needs_symlinks = _needs(HAS_SYMLINKS, "symbolic links cannot be made here")
needs_junctions = _needs(
    _works(lambda folder: make_junction(folder / "link", folder) or True), "junctions cannot be made here"
)
needs_attributes = _needs(
    _works(lambda folder: os.setxattr(folder / "file", "user.a", b"") or True),
    "there are no extended attributes",
)
needs_git = _needs(shutil.which("git"), "git is not installed")
needs_pipes = _needs(hasattr(os, "mkfifo"), "Windows has no named pipes among its files")
needs_terminals = _needs(IS_POSIX, "Windows has no pseudo-terminals")
needs_modes = _needs(IS_POSIX, "Windows has no file modes")
needs_root = _needs(IS_POSIX and os.geteuid() == 0, "only root can give a file away")
needs_windows = _needs(os.name == "nt", "only Windows has this")
