"""Standard output and error: UTF-8 in any locale, colour on a terminal, script text made harmless."""

import errno
import os
import sys
from typing import TextIO

from fourfold.workspace.files.io import describe
from fourfold.workspace.files.locales import readable

CLEAN, FOUND_SOME, CANNOT_RUN = 0, 1, 2

_STYLES = {
    "error": "1;31", "warning": "1;33", "info": "1;34", "hint": "1;36",
    "bold": "1", "margin": "34", "added": "32", "removed": "31",
}  # fmt: skip
# Spaces and joiners that `isprintable` refuses, though they do no harm.
_HARMLESS = "\t\xa0\u2009\u200c\u200d\u202f\u3000"
_VIRTUAL_TERMINAL_PROCESSING = 0x4


class CommandError(Exception):
    """The command cannot run. The message is a sentence for the user."""


def open_closed_streams() -> None:
    """A scheduler may start a program without standard streams. What is written to them is then dropped."""
    for name, mode in (("stdin", "r"), ("stdout", "w"), ("stderr", "w")):
        if getattr(sys, name) is None:
            setattr(sys, name, os.fdopen(os.open(os.devnull, os.O_RDWR), mode))


def emit(output: str | bytes, stream: TextIO | None = None) -> None:
    """Writes a command's result, by default to standard output."""
    stream = stream or sys.stdout
    try:
        stream.buffer.write(output if isinstance(output, bytes) else output.encode("utf-8", "replace"))
        stream.buffer.flush()
    except OSError as error:
        _discard(stream)
        if _is_closed_pipe(error):
            raise BrokenPipeError from None
        raise CommandError(f"The output cannot be written: {describe(error)}.") from None


def tell(message: str) -> None:
    """One line on standard error."""
    tell_verbatim(printable(message) + "\n")


def tell_verbatim(output: str) -> None:
    try:
        sys.stderr.buffer.write(output.encode("utf-8", "replace"))
        sys.stderr.buffer.flush()
    except OSError:
        # Nobody is listening, which is no reason to stop halfway through saving files.
        _discard(sys.stderr)


def _discard(stream: TextIO) -> None:
    """Send what is left to nowhere, since Python would fail again when it flushes at exit."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def _is_closed_pipe(error: OSError) -> bool:
    """Windows reports a pipe whose reader has left as an invalid argument."""
    return isinstance(error, BrokenPipeError) or (sys.platform == "win32" and error.errno == errno.EINVAL)


def printable(text: str) -> str:
    """One line with a visible stand-in for each character that could steer a terminal or reorder text."""
    return text if text.isprintable() else "".join(map(_stand_in, text))


def printable_lines(text: str) -> str:
    return "\n".join(printable(line.removesuffix("\r")) for line in text.split("\n"))


def _stand_in(character: str) -> str:
    if character.isprintable() or character in _HARMLESS:
        return character
    return chr(0x2400 + ord(character)) if character < " " else "\ufffd"


def wants_color(choice: str, stream: TextIO) -> bool:
    has_colors = is_terminal(stream)  # asked first, since that also prepares a Windows console
    if choice != "auto":
        return choice == "always"
    if os.environ.get("NO_COLOR"):
        return False
    return bool(os.environ.get("FORCE_COLOR")) or has_colors


def is_terminal(stream: TextIO) -> bool:
    """Whether the stream is a terminal that understands escape sequences."""
    return stream.isatty() and os.environ.get("TERM") != "dumb" and _enable_escapes(stream)


def _enable_escapes(stream: TextIO) -> bool:
    """A Windows console shows escape sequences unless told otherwise, and an old one always does."""
    if sys.platform == "win32":
        import ctypes
        import msvcrt

        kernel, mode = ctypes.windll.kernel32, ctypes.c_ulong()
        handle = ctypes.c_void_p(msvcrt.get_osfhandle(stream.fileno()))
        return bool(
            kernel.GetConsoleMode(handle, ctypes.byref(mode))
            and kernel.SetConsoleMode(handle, mode.value | _VIRTUAL_TERMINAL_PROCESSING)
        )
    return True


def paint(text: str, style: str, color: bool) -> str:
    return f"\x1b[{_STYLES[style]}m{text}\x1b[0m" if color else text


def counted(number: int, noun: str, plural: str = "") -> str:
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"


def shown_path(path: str, folder: str) -> str:
    """Relative to the current folder where it lies inside, with `/` on every system."""
    return readable(path.removeprefix(folder.rstrip(os.sep) + os.sep) or ".").replace(os.sep, "/")
