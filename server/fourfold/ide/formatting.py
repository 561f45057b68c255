"""Formatting: indentation and trailing space, and nothing else."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator
from itertools import accumulate

from fourfold.ide.edits import apply, indentation
from fourfold_dialects.core.diagnostics import Edit, Span
from fourfold_dialects.core.document import Document
from fourfold_dialects.core.facts import Layout
from fourfold_dialects.core.text import Text

DEFAULT_INDENT = "    "
_USUAL_INDENTS = frozenset({"\t", " " * 2, " " * 3, " " * 4, " " * 8})


def format_text(document: Document, indent: str | None = None) -> str:
    """The formatted text, which is the text itself where it has syntax errors."""
    return apply(document.text.value, format_edits(document, indent))


def format_edits(document: Document, indent: str | None = None, span: Span | None = None) -> list[Edit]:
    """Edits to the lines that `span` touches, or to all. Without `indent`, the file's own is kept."""
    layout = document.layout()
    if layout is None:
        return []
    text = document.text
    if indent is None:
        indent = _own_indent(text, layout)
    lines = range(text.line_count) if span is None else _lines_to_format(document, span)
    verbatim = sorted(layout.verbatim)
    starts = [start for start, _ in verbatim]
    furthest_ends = [0, *accumulate((end for _, end in verbatim), max)]
    return [
        edit
        for line in lines
        for edit in _line_edits(text, line, _margin(layout, line, indent))
        if furthest_ends[bisect_left(starts, edit.end)] <= edit.start
    ]


def _margin(layout: Layout, line: int, indent: str) -> str | None:
    depth = layout.depths.get(line)
    return None if depth is None else indent * depth + layout.paddings.get(line, "")


def _line_edits(text: Text, line: int, margin: str | None) -> Iterator[Edit]:
    start, content = text.line_start(line), text.line(line)
    end, kept = start + len(content), content.rstrip(" \t")
    if kept and margin is not None and (present := indentation(content)) != margin:
        yield Edit(start, start + len(present), margin)
    # Without the space, a backslash would continue the line, and a lone CR would join the next LF.
    holds_apart = kept.endswith("\\") or (not kept and text.value[start - 1 : start] == "\r")
    if kept != content and not holds_apart:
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
