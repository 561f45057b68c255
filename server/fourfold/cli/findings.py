"""Findings as the reports need them: with lines and columns, and apart from any workspace."""

from collections.abc import Callable

from fourfold.workspace import Workspace
from fourfold.workspace.config.baseline import source_of
from fourfold_dialects.core.diagnostics import Diagnostic, Fix, Severity
from fourfold_dialects.core.named_tuple import NamedTuple
from fourfold_dialects.core.text import Text

_BEFORE, _AFTER = 80, 120  # how much of a long line is kept around a finding's start


class Range(NamedTuple):
    """Lines and columns count from 1, columns in code points, and the end is exclusive."""

    line: int
    column: int
    end_line: int
    end_column: int


class Note(NamedTuple):
    path: str
    range: Range
    message: str


class LocatedFix(NamedTuple):
    title: str
    safe: bool
    edits: tuple[tuple[Range, str], ...]


class Finding(NamedTuple):
    """The fields stand in the order by which reports are sorted."""

    path: str
    range: Range
    code: str
    message: str
    severity: Severity
    excerpt: str = ""  # its first line, cut with `…` where that is long
    excerpt_column: int = 1  # the column of the excerpt's first character
    source: str = ""  # what a baseline knows it by
    notes: tuple[Note, ...] = ()
    fixes: tuple[LocatedFix, ...] = ()

    @property
    def is_serious(self) -> bool:
        return self.severity in ("error", "warning")

    def with_paths(self, shown: Callable[[str], str]) -> "Finding":
        """The finding with its paths, which start as identities, in the form that a report shows."""
        notes = tuple(note._replace(path=shown(note.path)) for note in self.notes)
        return self._replace(path=shown(self.path), notes=notes)


def locate(workspace: Workspace, path: str, text: Text, found: Diagnostic) -> Finding:
    where = _range(text, found.start, found.end)
    notes = []
    for place, message in found.related:
        other = text if place.path in ("", path) else workspace.text(place.path)
        if other is not None:
            notes.append(Note(place.path or path, _range(other, *place[1:]), message))
    return Finding(
        path,
        where,
        found.code,
        found.message,
        found.severity,
        *_excerpt(text, where),
        source_of(text, found.start),
        tuple(notes),
        tuple(_locate_fix(text, fix) for fix in found.fixes),
    )


def _range(text: Text, start: int, end: int) -> Range:
    (line, column), (end_line, end_column) = text.position(start), text.position(max(start, end))
    return Range(line + 1, column + 1, end_line + 1, end_column + 1)


def _excerpt(text: Text, where: Range) -> tuple[str, int]:
    first, last = text.line_start(where.line - 1), text.line_end(where.line - 1)
    if last - first <= _BEFORE + _AFTER:
        return text.value[first:last], 1
    offset = first + where.column - 1
    start, end = max(first, offset - _BEFORE), min(last, offset + _AFTER)
    opening, closing = "…" if start > first else "", "…" if end < last else ""
    return opening + text.value[start:end] + closing, start - first + 1 - len(opening)


def _locate_fix(text: Text, fix: Fix) -> LocatedFix:
    edits = tuple((_range(text, edit.start, edit.end), edit.text) for edit in fix.edits)
    return LocatedFix(fix.title, fix.safe, edits)
