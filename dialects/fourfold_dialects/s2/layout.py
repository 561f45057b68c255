"""How deeply each line should be indented, and what the formatter must leave alone."""

from typing import NamedTuple

from fourfold_dialects.core.diagnostics import Span
from fourfold_dialects.core.facts import Layout
from fourfold_dialects.cwal.document import CwalDocument
from fourfold_dialects.s2.window import Window
from fourfold_dialects.s2.words import END, HEREDOC, OPENERS, STRING, TERMINATORS

_QUOTING = frozenset({"break", "eval", "exit", "fatal", "return"})


class _Group(NamedTuple):
    level: int  # of its closer; what it holds is one deeper
    holds_statements: bool
    opener: str


def layout(document: CwalDocument) -> Layout:
    """A group is one level deeper than the line that opens it, and so is the rest of a statement."""
    text, window = document.text, Window.whole(document)
    kinds, starts = window.kinds, window.starts
    statements = list(document.syntax.root.walk())
    blocks = {body.start for statement in statements for body in statement.blocks}
    boundaries = {statement.start for statement in statements}
    comments = list(window.comments())
    verbatim = _verbatim(window) + [
        span for span in comments if text.line_of(span.start) < text.line_of(span.end)
    ]
    depths: dict[int, int] = {}

    def indent(start: int, level: int) -> bool:
        line = text.line_of(start)
        before = text.line_start(line)
        if start > before and text.value[start - 1] not in " \t":
            return False
        leads = line not in depths and not text.value[before:start].strip(" \t")
        if leads:
            depths[line] = level
        return leads

    stack, level, last_line = [_Group(-1, True, "{")], 0, -1
    comments.reverse()
    for index, kind in enumerate(kinds):
        group = stack[-1]
        wanted = group.level + 1
        if index and kind is not END and _continues(window, index, group, boundaries):
            wanted += 1
        while comments and comments[-1].start < starts[index]:
            comment = comments.pop()
            if text.line_of(comment.start) == text.line_of(comment.end):
                indent(comment.start, wanted)
        if index == window.count:
            break
        if kind is END:
            wanted = stack.pop().level
        line = text.line_of(starts[index])
        if (line > last_line and indent(starts[index], wanted)) or kind is END:
            level = wanted
        last_line = line
        if kind in OPENERS:
            stack.append(_Group(level, starts[index] in blocks, kind))
    for span in verbatim:
        for line in range(text.line_of(span.start) + 1, text.line_of(span.end) + 1):
            depths.pop(line, None)
    return Layout(depths, sorted(verbatim))


def _continues(window: Window, index: int, group: _Group, boundaries: set[int]) -> bool:
    """Whether a token carries on a statement or an entry that began before it."""
    before, word = window.kinds[index - 1], window.words[index]
    if not group.holds_statements:
        return group.opener != "(" and before not in (",", ";", "#", *OPENERS) and word not in ("{", ",")
    if window.ends[index - 1] in boundaries or word in ("{", "else", ";"):
        return False
    return not (word == "while" and before in TERMINATORS)


def _verbatim(window: Window) -> list[Span]:
    """Strings, the source text that `=>` makes a string of, and the spaces that hide a form feed."""
    kinds, starts, ends = window.kinds, window.starts, window.ends
    spans = []
    for index, kind in enumerate(kinds):
        if kind in (STRING, HEREDOC):
            spans.append(Span(starts[index], ends[index]))
        elif kind == "=>" and kinds[index - 1] in _QUOTING and not (spans and spans[-1].end > starts[index]):
            last = index + 1
            while kinds[last] not in TERMINATORS and not (last > index + 1 and kinds[index + 1] == "{"):
                last = window.partner.get(last, last) + 1
            spans.append(Span(starts[index], ends[last - 1]))
        gap = Span(ends[index - 1] if index else 0, starts[index])
        if gap.end - gap.start > 1 and any(odd in window.text[gap.start : gap.end] for odd in "\f\v"):
            spans.append(gap)
    return spans
