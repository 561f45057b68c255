"""Limits that all dialects share."""

import sys

from fourfold_dialects.core.diagnostics import Diagnostic

MAX_NESTING = 200
_FRAMES_PER_LEVEL = 60


def reserve_stack() -> None:
    """Make room for a recursive descent through `MAX_NESTING` levels.

    Calls between Python functions use no C stack, so the higher limit is safe.
    """
    sys.setrecursionlimit(max(sys.getrecursionlimit(), 1000 + MAX_NESTING * _FRAMES_PER_LEVEL))


def too_deep(start: int, end: int) -> Diagnostic:
    message = f"This is nested more than {MAX_NESTING} levels deep, which is Fourfold's limit."
    return Diagnostic(start, end, "limit-exceeded", f"{message} It is not checked.", "warning")
