"""Turns a bug in Fourfold into a finding on the file that triggered it."""

import os

from fourfold_dialects.core.diagnostics import Diagnostic, excerpt
from fourfold_dialects.core.rules import Rule

INTERNAL_ERROR = Rule(
    "internal-error",
    "error",
    "Fourfold failed on a file.",
    "This is a bug in Fourfold, not in the script. The other files are still checked. Please "
    "report it with the message and, if you can, the file.",
    (),
)


def internal_error(error: BaseException) -> Diagnostic:
    if isinstance(error, MemoryError):
        message = "Fourfold ran out of memory on this file. Allow it more, or exclude the file."
        return INTERNAL_ERROR.diagnostic(0, 0, message)
    frame, where = error.__traceback__, ""
    while frame is not None:
        folder, name = os.path.split(frame.tb_frame.f_code.co_filename)
        where = f" at {os.path.basename(folder)}/{name}:{frame.tb_lineno}"
        frame = frame.tb_next
    cause = f"{type(error).__name__}: {excerpt(str(error), 120)}".rstrip(": ")
    message = f"Fourfold failed on this file ({cause}{where}). This is a bug in Fourfold; please report it."
    return INTERNAL_ERROR.diagnostic(0, 0, message)
