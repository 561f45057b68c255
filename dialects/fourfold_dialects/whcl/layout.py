"""How deeply each line should be indented, and what the formatter must leave alone."""

from typing import TYPE_CHECKING

from fourfold_dialects.core.diagnostics import Span
from fourfold_dialects.core.facts import Layout
from fourfold_dialects.whcl.reading import is_string_block, read
from fourfold_dialects.whcl.words import GROUPS, HEREDOC, NEWLINE, STRING

if TYPE_CHECKING:
    from fourfold_dialects.whcl.document import WhclDocument

_OPENS, _STAYS, _CLOSES = 1, 0, -1


def layout(document: "WhclDocument") -> Layout:
    """A group is one level deeper than the line that opens it, and so is a continued line."""
    text = document.text
    marks, verbatim, comment_lines = _marks(document)
    depths: dict[int, int] = {}
    levels, level, last_line = [-1], 0, -1
    for offset, step in marks:
        line, wanted = text.line_of(offset), levels.pop() if step == _CLOSES else levels[-1] + 1
        starts_line = line > last_line and not text.value[text.line_start(line) : offset].strip(" \t")
        if starts_line:
            is_continued = line and line - 1 not in comment_lines and text.line(line - 1).endswith("\\")
            depths[line] = wanted = wanted + bool(is_continued and step != _CLOSES)
        if starts_line or step == _CLOSES:
            level = wanted
        last_line = line
        if step == _OPENS:
            levels.append(level)
    return Layout(depths, sorted(verbatim))


def _marks(document: "WhclDocument") -> tuple[list[tuple[int, int]], list[Span], set[int]]:
    """Where words, closers and comments start; the strings; and the lines that end in a comment."""
    text = document.text
    marks: list[tuple[int, int]] = []
    verbatim: list[Span] = []
    comment_lines: set[int] = set()
    for statement in document.syntax.root.walk():
        reading = read(document, statement)
        for span in reading.comments_in_code():
            if text.line_of(span.start) < text.line_of(span.end):
                verbatim.append(span)
                continue
            marks.append((span.start, _STAYS))
            if not text.value.startswith("/*", span.start):
                comment_lines.add(text.line_of(span.start))
        for word in reading.walk():
            if word.kind in (STRING, HEREDOC) or is_string_block(word):
                verbatim.append(Span(word.start, word.end))
                marks.append((word.start, _STAYS))
            elif word.kind in GROUPS:
                marks += [(word.start, _OPENS), (word.inner_end, _CLOSES)]
            elif word.kind is not NEWLINE:
                marks.append((word.start, _STAYS))
    return sorted(marks), verbatim, comment_lines
