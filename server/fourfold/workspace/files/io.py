"""Reads files without hanging on odd ones, such as pipes and devices."""

import errno
import os
import re
import stat

from fourfold.workspace.files.encodings import Encoding, UndecodableError, decode
from fourfold.workspace.limits import MAX_FILE_BYTES
from fourfold_dialects.core.named_tuple import NamedTuple
from fourfold_dialects.core.rules import LIMIT_EXCEEDED, Rule

UNREADABLE_FILE = Rule(
    "unreadable-file",
    "error",
    "A file cannot be read as text.",
    "It holds binary data, has vanished, may not be read, or is a pipe, a device or a broken "
    "symbolic link. The other files are still checked. List it under `exclude` if it is no script.",
    (),
)


class FileError(Exception):
    """A file gave no text."""

    def __init__(self, message: str, rule: Rule = UNREADABLE_FILE, *, missing: bool = False) -> None:
        super().__init__(message)
        self.finding = rule.diagnostic(0, 0, message)
        self.missing = missing


class Contents(NamedTuple):
    text: str
    encoding: Encoding

    @property
    def readable(self) -> str:
        """The text with U+FFFD for each stray byte, so that it can be shown. No offset moves."""
        return re.sub("[\udc80-\udcff]", "\ufffd", self.text) if self.encoding.has_stray_bytes else self.text


def read_bytes(path: str, max_bytes: int = MAX_FILE_BYTES + 1) -> bytes:
    """Up to `max_bytes` of a regular file. A pipe or device is not even opened, since that can block."""
    try:
        _require_regular(os.stat(path).st_mode)
        descriptor = os.open(path, os.O_RDONLY | getattr(os, "O_NONBLOCK", 0) | getattr(os, "O_BINARY", 0))
        with open(descriptor, "rb") as file:
            status = os.fstat(descriptor)
            _require_regular(status.st_mode)
            # Asking for `max_bytes` at once would allocate that much for every file.
            data = file.read(min(max_bytes, status.st_size + 1))
            return data + file.read(max_bytes - len(data)) if len(data) > status.st_size else data
    except (FileNotFoundError, NotADirectoryError):
        if os.path.islink(path):
            raise FileError("The file is a symbolic link to something that does not exist.") from None
        raise FileError("The file does not exist.", missing=True) from None
    except OSError as error:
        cause = "it is a loop of symbolic links" if error.errno == errno.ELOOP else describe(error)
        raise FileError(f"The file cannot be read: {cause}.") from None
    except ValueError:
        raise FileError("The file does not exist.", missing=True) from None


def read_text(path: str) -> Contents:
    """The decoded text of a file, or a FileError that names why there is none."""
    return to_contents(read_bytes(path))


def to_contents(data: bytes) -> Contents:
    if len(data) > MAX_FILE_BYTES:
        raise too_large()
    try:
        return Contents(*decode(data))
    except UndecodableError as error:
        raise FileError(str(error)) from None


def too_large() -> FileError:
    return FileError(
        f"The file is larger than the limit of {MAX_FILE_BYTES >> 20} MiB, so it was not checked.",
        LIMIT_EXCEEDED,
    )


def describe(error: OSError) -> str:
    """The system's reason, to end a sentence with."""
    reason = error.strerror or str(error)
    return "it is a folder" if error.errno == errno.EISDIR else reason[:1].lower() + reason[1:]


def is_inside(path: str, folder: str) -> bool:
    """Whether an absolute, normalised path is the folder or lies below it."""
    return path == folder or path.startswith(folder.rstrip(os.sep) + os.sep)


def _require_regular(mode: int) -> None:
    if not stat.S_ISREG(mode):
        kind = (
            "a folder"
            if stat.S_ISDIR(mode)
            else "a named pipe"
            if stat.S_ISFIFO(mode)
            else "a device or socket"
        )
        raise FileError(f"This is {kind}, not a regular file, so it was not read.")
