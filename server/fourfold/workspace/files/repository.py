"""The repository around a file."""

import os

from fourfold.workspace.files.identity import ancestors
from fourfold.workspace.files.io import FileError, is_inside, read_bytes

REPOSITORY_MARKS = (".git", ".hg", ".svn", ".jj")


def is_repository(folder: str) -> bool:
    return any(os.path.exists(os.path.join(folder, mark)) for mark in REPOSITORY_MARKS)


def holds_home(folder: str) -> bool:
    """Whether this is the home folder or one above it. Those hold far more than one project."""
    return os.path.dirname(folder) == folder or is_inside(os.path.realpath(os.path.expanduser("~")), folder)


def checkout_of(folder: str) -> str | None:
    """The top of the checkout that holds a folder. A submodule counts as part of the repository around it."""
    repositories = [each for each in ancestors(folder) if is_repository(each)]
    return next(
        (each for each in repositories[:-1] if not _is_submodule(each)),
        repositories[-1] if repositories else None,
    )


def tracked_files(repository: str) -> set[str] | None:
    """The files in git's index, or None where git cannot tell."""
    import subprocess

    # Neither a `git.exe` in the checkout nor a program that its configuration names may be run.
    os.environ.setdefault("NoDefaultCurrentDirectoryInExePath", "1")
    command = ["git", "-c", "core.fsmonitor=false", "ls-files", "-z"]
    try:
        done = subprocess.run(
            command, cwd=repository, stdin=subprocess.DEVNULL, capture_output=True, check=True
        )
    except (OSError, subprocess.CalledProcessError):
        return None
    return {
        os.path.normpath(os.path.join(repository, os.fsdecode(name))) for name in done.stdout.split(b"\0")
    }


def _is_submodule(repository: str) -> bool:
    """Its `.git` is a file that points to `modules/NAME` in the outer repository's own."""
    try:
        parts = read_bytes(os.path.join(repository, ".git"), 4096).strip().replace(b"\\", b"/").split(b"/")
    except FileError:
        return False
    return b"modules" in parts and parts[-2:-1] != [b"worktrees"]
