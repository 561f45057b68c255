"""How deeply each line should be indented, and what the formatter must leave alone."""

import re
from typing import NamedTuple

from fourfold_dialects.core.brackets import CLOSER_OF, Skeleton
from fourfold_dialects.core.diagnostics import Span
from fourfold_dialects.core.facts import Layout
from fourfold_dialects.cwal.ide.indentation import Margin, Margins
from fourfold_dialects.cwal.semantics.model import SemanticModel
from fourfold_dialects.cwal.syntax.ir import Function
from fourfold_dialects.whcl.semantics.model import reader
from fourfold_dialects.whcl.syntax.bracket_scan import skeleton

_LINE_START = re.compile(r"^[ \t]*+(?=[^\r\n])", re.MULTILINE)
_NO_MORE_CODE = re.compile(r"[ \t]*+(?:[\r\n\\]|//|/\*|;[ \t]*#)")
# What is at an offset, in the order in which it is handled there.
_LEADS, _CLOSES, _OPENS, _COMMENT = range(4)


class _Group(NamedTuple):
    margin: Margin  # of its closer; what it holds is one deeper
    anchor: int | None  # the line of its opener, if its words start there


def layout(model: SemanticModel) -> Layout:
    """A group is one level deeper than the line that opens it, and so is a continued line."""
    text = model.text
    if re.search(r"\r(?!\n)", text.value):
        return Layout({}, [Span(0, len(text.value))])  # its lines are not those that whcl sees
    scanned = skeleton(text.value)
    marks, verbatim = _marks(model, scanned)
    comment_ends = set(scanned.comments.values())
    margins, stack, margin, first_line = Margins(text), [_Group(Margin(-1), None)], Margin(0), 0
    for offset, mark in marks:
        line, group = text.line_of(offset), stack[-1]
        if mark == _OPENS:
            stack.append(_Group(margin, None if _NO_MORE_CODE.match(text.value, offset + 1) else line))
        elif mark == _CLOSES:
            margin = stack.pop().margin
            if margins.leads(line, offset):
                margins.place(line, margin, None if text.value[offset] == "}" else group.anchor)
                first_line = line
        elif mark == _COMMENT:
            margins.place_comment(offset, group.margin.deeper(), group.anchor)
        elif _is_continued(text.value, text.line_start(line), comment_ends):
            margin = margins.place(line, group.margin.deeper().deeper(), first_line)
        else:
            margin, first_line = margins.place(line, group.margin.deeper(), group.anchor), line
    return margins.layout(verbatim)


def _is_continued(text: str, line_start: int, comment_ends: set[int]) -> bool:
    return text.endswith(("\\\n", "\\\r\n"), 0, line_start) and line_start - 1 not in comment_ends


def _marks(model: SemanticModel, scanned: Skeleton) -> tuple[list[tuple[int, int]], list[Span]]:
    """Where lines start, and the groups that span lines open and close; and the text to leave alone."""
    text = model.text.value
    groups = _tall_groups(text, scanned.brackets)
    verbatim = _string_blocks(model, [start for start in groups if text[start] == "{"])
    verbatim += [Span(*span) for span in scanned.texts.items()]
    verbatim += [Span(start, end) for start, end in scanned.comments.items() if "\n" in text[start:end]]
    starts = dict.fromkeys((match.end() for match in _LINE_START.finditer(text)), _LEADS)
    starts |= dict.fromkeys(groups.values(), _CLOSES)
    starts |= dict.fromkeys(scanned.comments, _COMMENT)
    for span in verbatim:
        groups.pop(span.start, None)
        if span.start in scanned.comments:
            del starts[span.start]
    marks, pending = [], sorted(verbatim, reverse=True)
    for offset, mark in sorted([*starts.items(), *((start, _OPENS) for start in groups)]):
        while pending and pending[-1].end <= offset:
            pending.pop()
        if not pending or offset <= pending[-1].start:
            marks.append((offset, mark))
    return marks, verbatim


def _tall_groups(text: str, brackets: list[int]) -> dict[int, int]:
    """The closer of each opener, where they stand on different lines."""
    groups, openers, line_end = {}, list[tuple[int, int]](), -1
    for offset in brackets:
        if offset > line_end:
            line_end = text.find("\n", offset) % (len(text) + 1)
        if text[offset] in CLOSER_OF:
            openers.append((offset, line_end))
        elif (opener := openers.pop())[1] < offset:
            groups[opener[0]] = offset
    return groups


def _string_blocks(model: SemanticModel, openers: list[int]) -> list[Span]:
    """A quoted block keeps its spaces even where it is evaluated, since it may also be used as text."""
    tall = set(openers)
    bodies = [body for statement in model.syntax.root.walk() for body in statement.blocks]
    quoted_bodies = [body for body in bodies if type(body.scope) is Function and body.scope.quoted]
    # Only a statement with a block that is no body must be read again, to learn what that is.
    unknown = tall - {body.start for body in bodies}
    strings = [word for word in reader(model).string_blocks(unknown) if word.start in unknown]
    spans = [Span(word.start, word.end) for word in strings]
    spans += [Span(body.start, body.start + body.length) for body in quoted_bodies]
    outermost: list[Span] = []
    for span in sorted(spans):
        if span.start in tall and not (outermost and span.end <= outermost[-1].end):
            outermost.append(span)
    return outermost
