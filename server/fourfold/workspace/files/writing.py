"""Writes a file so that only its content changes, and so that an interruption loses nothing."""

import contextlib
import errno
import os
import stat
import tempfile
from typing import BinaryIO

from fourfold.workspace.files.io import describe


def write_safely(path: str, data: bytes) -> None:
    """The file keeps its owner, group, mode, links and attributes. Raises OSError if it was not written.

    Where a new file can be given all of those, it takes the old one's place in one step. Otherwise the file
    is written in place, with a copy of its old bytes beside it until that has succeeded.
    """
    target = os.path.realpath(path)
    old = os.stat(target) if os.path.exists(target) else None
    if old and not (old.st_mode & 0o222 and os.access(target, os.W_OK)):
        raise PermissionError(errno.EACCES, "It is read-only")
    descriptor, draft = tempfile.mkstemp(prefix=".fourfold-", suffix=".tmp", dir=os.path.dirname(target))
    try:
        with open(descriptor, "wb") as file:
            _fill(file, data)
        if old is None:
            os.chmod(draft, 0o666 & ~_umask())
            os.replace(draft, target)
        elif _copy_metadata(target, old, draft):
            os.replace(draft, target)
        else:
            _write_in_place(target, old, data, draft)
    finally:
        with contextlib.suppress(OSError):
            os.unlink(draft)


def _fill(file: BinaryIO, data: bytes) -> None:
    file.seek(0)
    file.write(data)
    file.truncate()
    file.flush()
    os.fsync(file.fileno())


def _copy_metadata(target: str, old: os.stat_result, draft: str) -> bool:
    """Whether the draft now differs from the target in content alone. Only Linux lets Python tell."""
    if old.st_nlink > 1 or not hasattr(os, "listxattr"):
        return False
    try:
        wanted, present = _attributes(target), _attributes(draft)
        os.chown(draft, old.st_uid, old.st_gid)
        for name in present.keys() - wanted.keys():
            os.removexattr(draft, name)
        for name, value in wanted.items() - present.items():
            os.setxattr(draft, name, value)
        os.chmod(draft, stat.S_IMODE(old.st_mode))
        new = os.stat(draft)
    except OSError:
        return False
    # A file that is mounted by itself, as in a container, lies on another device and cannot be replaced.
    return all(
        getattr(new, field) == getattr(old, field) for field in ("st_uid", "st_gid", "st_mode", "st_dev")
    )


def _attributes(path: str) -> dict[str, bytes]:
    """The extended attributes, which include access control lists."""
    try:
        return {name: os.getxattr(path, name) for name in os.listxattr(path)}
    except OSError as error:
        if error.errno != errno.ENOTSUP:
            raise
        return {}


def _write_in_place(target: str, old: os.stat_result, data: bytes, backup: str) -> None:
    if old.st_mode & (stat.S_ISUID | stat.S_ISGID):
        raise PermissionError(errno.EPERM, "It would lose its set-user-ID or set-group-ID bit")
    with open(target, "rb") as file:
        before = file.read()
    with open(backup, "wb") as copy:
        _fill(copy, before)
    with open(target, "r+b") as file:
        try:
            _fill(file, data)
        except BaseException:
            _restore(file, before, backup, f"{target}.fourfold-backup")
            raise


def _restore(file: BinaryIO, before: bytes, backup: str, lasting_name: str) -> None:
    try:
        _fill(file, before)
    except BaseException as error:
        os.replace(backup, lasting_name)
        if not isinstance(error, OSError):
            raise
        cause = (
            f"{describe(error)}, and it may be damaged; its old text is in {os.path.basename(lasting_name)}"
        )
        raise OSError(errno.EIO, cause) from None


def _umask() -> int:
    mask = os.umask(0o077)
    os.umask(mask)
    return mask
