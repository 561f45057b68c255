"""How deeply each line should be indented, and what the formatter must leave alone."""

from fourfold_dialects.core.diagnostics import Span
from fourfold_dialects.core.facts import Layout
from fourfold_dialects.cwal.ide.indentation import Margin, Margins
from fourfold_dialects.cwal.semantics.model import SemanticModel
from fourfold_dialects.s2.syntax.grammar.state import holds_entries
from fourfold_dialects.s2.syntax.statement_view import StatementView
from fourfold_dialects.s2.syntax.tokens import END, HEREDOC, OPENERS, STRING, TERMINATORS

_BEFORE_ITEM = OPENERS | {",", ";", "#"}
_QUOTING = frozenset({"break", "eval", "exit", "fatal", "return"})


class _Group:
    __slots__ = ("anchor", "holds_statements", "item_line", "margin", "opener", "opener_line")

    def __init__(self, margin: Margin, opener: str, line: int, holds_statements: bool) -> None:
        self.margin = margin  # of its closer; what it holds is one deeper
        self.opener = opener
        self.opener_line = self.item_line = line  # the latter: where its latest statement or item starts
        self.holds_statements = holds_statements
        self.anchor: int | None = None  # the line of its opener, if its items start there


def layout(model: SemanticModel) -> Layout:
    """A group is one level deeper than the line that opens it, and so is the rest of a statement."""
    text, view = model.text, StatementView.whole(model.syntax)
    kinds, starts = view.kinds, view.starts
    statements = list(model.syntax.root.walk())
    blocks = {body.start for statement in statements for body in statement.blocks if not holds_entries(body)}
    boundaries = {statement.start for statement in statements}
    comments, verbatim = list[Span](), _verbatim(view)
    for span in view.comments():
        (verbatim if text.line_of(span.start) < text.line_of(span.end) else comments).append(span)
    comments.reverse()

    margins, stack, margin = Margins(text), [_Group(Margin(-1), "{", -1, True)], Margin(0)
    line, next_line_start = -1, 0
    for index, kind in enumerate(kinds):
        group, start = stack[-1], starts[index]
        is_first = start >= next_line_start
        if is_first:
            line = text.line_of(start)
            next_line_start = text.line_start(line + 1)
        if is_first or (comments and comments[-1].start < start):
            wanted, anchor = _wanted(view, index, group, boundaries)
            while comments and comments[-1].start < start:
                margins.place_comment(comments.pop().start, wanted, anchor)
            if is_first and index < view.count and margins.leads(line, start):
                margin = margins.place(line, group.margin if kind is END else wanted, anchor)
        if kind is END:
            margin = stack.pop().margin
            continue
        if line == group.opener_line and not group.holds_statements:
            group.anchor = line
        if _starts_item(view, index, group, boundaries):
            group.item_line = line
        if kind in OPENERS:
            stack.append(_Group(margin, kind, line, start in blocks))
    return margins.layout(verbatim)


def _wanted(
    view: StatementView, index: int, group: _Group, boundaries: set[int]
) -> tuple[Margin, int | None]:
    """The margin of a line that starts with a token, and the line that it may be aligned with."""
    margin = group.margin.deeper()
    if view.kinds[index] is END or not index or _starts_item(view, index, group, boundaries):
        return margin, group.anchor
    if group.opener != "(" and _continues(view, index, group):
        margin = margin.deeper()
    elif group.holds_statements and view.words[index] != ";":
        return margin, None
    return margin, group.item_line if group.anchor is None else group.anchor


def _starts_item(view: StatementView, index: int, group: _Group, boundaries: set[int]) -> bool:
    if group.holds_statements:
        before, word = view.kinds[index - 1], view.words[index]
        return not index or view.ends[index - 1] in boundaries or (word == "else" and before in TERMINATORS)
    return view.kinds[index - 1] in _BEFORE_ITEM


def _continues(view: StatementView, index: int, group: _Group) -> bool:
    """Whether a token within a statement or an item goes one level deeper than its start."""
    word = view.words[index]
    if not group.holds_statements:
        return word not in ("{", ",")
    return word not in ("{", "else", ";") and not (word == "while" and view.kinds[index - 1] in TERMINATORS)


def _verbatim(view: StatementView) -> list[Span]:
    """Strings, the source text that `=>` makes a string of, and the spaces that hide a form feed."""
    kinds, starts, ends = view.kinds, view.starts, view.ends
    spans = []
    for index, kind in enumerate(kinds):
        if kind in (STRING, HEREDOC):
            spans.append(Span(starts[index], ends[index]))
        elif kind == "=>" and kinds[index - 1] in _QUOTING and not (spans and spans[-1].end > starts[index]):
            last = index + 1
            while kinds[last] not in TERMINATORS and not (last > index + 1 and kinds[index + 1] == "{"):
                last = view.partner.get(last, last) + 1
            spans.append(Span(starts[index], ends[last - 1]))
        gap = Span(ends[index - 1] if index else 0, starts[index])
        if gap.end - gap.start > 1 and any(odd in view.text[gap.start : gap.end] for odd in "\f\v"):
            spans.append(gap)
    return spans
