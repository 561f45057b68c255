"""Formatting: indentation and the white space at the ends of lines, and nothing else."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Callable, Iterator
from itertools import accumulate
from typing import NamedTuple

from fourfold.ide.edits import apply, indentation, line_break
from fourfold_dialects.core.diagnostics import Edit, Span
from fourfold_dialects.core.document import Document
from fourfold_dialects.core.facts import Layout
from fourfold_dialects.core.text import Text

DEFAULT_INDENT = "    "
_USUAL_INDENTS = frozenset({"\t", " " * 2, " " * 3, " " * 4, " " * 8})


class LineEnds(NamedTuple):
    trim_trailing_space: bool = True
    insert_final_newline: bool = False
    trim_final_newlines: bool = False


_DEFAULT_LINE_ENDS = LineEnds()


def format_text(document: Document, indent: str | None = None) -> str:
    """The formatted text, which is the text itself where it has syntax errors."""
    return apply(document.text.value, format_edits(document, indent))


def format_edits(
    document: Document,
    indent: str | None = None,
    span: Span | None = None,
    ends: LineEnds = _DEFAULT_LINE_ENDS,
) -> list[Edit]:
    """Edits to the lines that `span` touches, or to all. Without `indent`, the file's own is kept."""
    layout = document.layout()
    if layout is None:
        return []
    text = document.text
    if indent is None:
        indent = _own_indent(text, layout)
    lines = range(text.line_count) if span is None else _lines_to_format(document, span)
    is_free = _outside_verbatim(layout)
    edits = [
        edit
        for line in lines
        for edit in _line_edits(text, line, _margin(layout, line, indent), ends.trim_trailing_space)
        if is_free(edit.start, edit.end)
    ]
    if lines.stop == text.line_count and (last := _final_edit(text, ends)) and is_free(last.start, last.end):
        edits = [edit for edit in edits if edit.end <= last.start] + [last]
    return edits


def line_indents(document: Document, indent: str) -> list[str | None] | None:
    """The indentation that formatting gives each line, or None for a line that it leaves alone."""
    layout, text = document.layout(), document.text
    if layout is None:
        return None
    is_free = _outside_verbatim(layout)

    def wanted(line: int) -> str | None:
        start, content = text.line_start(line), text.line(line)
        if not is_free(start, start + len(indentation(content))):
            return None
        return _margin(layout, line, indent) if content.strip(" \t") else ""

    return [wanted(line) for line in range(text.line_count)]


def _outside_verbatim(layout: Layout) -> Callable[[int, int], bool]:
    verbatim = sorted(layout.verbatim)
    starts = [start for start, _ in verbatim]
    furthest_ends = [0, *accumulate((end for _, end in verbatim), max)]
    return lambda start, end: furthest_ends[bisect_left(starts, end)] <= start


def _final_edit(text: Text, ends: LineEnds) -> Edit | None:
    size, content = len(text.value), text.value.rstrip(" \t\r\n")
    # A line break after a backslash would be a continuation.
    if not content or content.endswith("\\"):
        return None
    after_last_line = text.line_of(len(content)) + 1
    if after_last_line == text.line_count:
        return Edit(size, size, line_break(text)) if ends.insert_final_newline else None
    start = text.line_start(after_last_line)
    return Edit(start, size, "") if ends.trim_final_newlines and start < size else None


def _margin(layout: Layout, line: int, indent: str) -> str | None:
    depth = layout.depths.get(line)
    return None if depth is None else indent * depth + layout.paddings.get(line, "")


def _line_edits(text: Text, line: int, margin: str | None, trims: bool) -> Iterator[Edit]:
    start, content = text.line_start(line), text.line(line)
    end, kept = start + len(content), content.rstrip(" \t")
    if kept and margin is not None and (present := indentation(content)) != margin:
        yield Edit(start, start + len(present), margin)
    # Without the space, a backslash would continue the line, and a lone CR would join the next LF.
    holds_apart = kept.endswith("\\") or (not kept and text.value[start - 1 : start] == "\r")
    if trims and kept != content and not holds_apart:
        yield Edit(start + len(kept), end, "")


def _own_indent(text: Text, layout: Layout) -> str:
    """The commonest indentation of the lines one level in."""
    seen = Counter(
        indentation(content).removesuffix(layout.paddings.get(line, ""))
        for line, depth in sorted(layout.depths.items())
        if depth == 1 and (content := text.line(line)).strip()
    )
    return next((indent for indent, _ in seen.most_common() if indent in _USUAL_INDENTS), DEFAULT_INDENT)


def _lines_to_format(document: Document, span: Span) -> range:
    """A block with no closer is made by its indentation, so it is formatted whole or not at all."""
    text = document.text
    first, last = text.line_of(span.start), text.line_of(max(span.start, span.end - 1))
    for region in document.regions():
        if region.kind == "block" and not region.closed:
            top, bottom = text.line_of(region.start), text.line_of(region.end - 1)
            if top <= last and first <= bottom:
                first, last = min(first, top), max(last, bottom)
    return range(first, last + 1)
