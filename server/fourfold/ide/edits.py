"""Helpers for features that change text."""

from collections.abc import Iterable, Sequence

from fourfold_dialects.core.diagnostics import Edit
from fourfold_dialects.core.text import Text


def apply(text: str, edits: Iterable[Edit]) -> str:
    """The text after edits that do not overlap."""
    pieces: list[str] = []
    done = 0
    for edit in sorted(edits):
        pieces += text[done : edit.start], edit.text
        done = edit.end
    return "".join([*pieces, text[done:]])


def difference(old: str, new: str) -> Edit:
    """The smallest single edit that makes `new` of `old`."""
    head, tail = shared_ends(old, new)
    return Edit(head, len(old) - tail, new[head : len(new) - tail])


def shared_ends(old: Sequence[object], new: Sequence[object], unit: int = 1) -> tuple[int, int]:
    """How much two sequences share at their start and, after that, at their end, in multiples of `unit`."""
    head = _shared_start(old, new, unit)
    return head, _shared_start(old[head:][::-1], new[head:][::-1], unit)


def _shared_start(left: Sequence[object], right: Sequence[object], unit: int) -> int:
    shared, shortest = 0, min(len(left), len(right))
    for step in (4096 * unit, 64 * unit, unit):
        while shared + step <= shortest and left[shared : shared + step] == right[shared : shared + step]:
            shared += step
    return shared


def indentation(line: str) -> str:
    return line[: len(line) - len(line.lstrip(" \t"))]


def line_break(text: Text) -> str:
    """The line end that new lines should have: that of the first line."""
    return "\r\n" if text.value.startswith("\r\n", text.line_end(0)) else "\n"
