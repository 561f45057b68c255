"""How deep each line should be indented: by its brackets, and by how it continues a statement."""

from fourfold_dialects.core.diagnostics import Span
from fourfold_dialects.core.facts import Layout
from fourfold_dialects.core.rules import LIMIT_EXCEEDED
from fourfold_dialects.smile.semantics.model import SemanticModel
from fourfold_dialects.smile.syntax.tokens import CLOSER_OF, OPENER_OF


class _Level:
    """The inside of a bracket. Lines that continue a statement keep their steps of indentation."""

    def __init__(self, depth: int) -> None:
        self.depth = depth
        self.indents: list[int] = []

    def depth_of(self, indent: int, starts_statement: bool) -> int:
        if starts_statement:
            self.indents.clear()
        while self.indents and indent < self.indents[-1]:
            self.indents.pop()
        if not self.indents or indent > self.indents[-1]:
            self.indents.append(indent)
        return self.depth + len(self.indents) - 1


def layout(model: SemanticModel) -> Layout | None:
    errors = (pending.diagnostic for pending in model.parsed.diagnostics())
    if any(error.severity == "error" or error.code == LIMIT_EXCEEDED.code for error in errors):
        return None
    view, text = model.view(), model.text
    verbatim = [Span(step.token.start, step.token.end) for step in view.steps]
    verbatim = [
        span
        for span in verbatim
        if len(text.value[span.start : span.end].split()) != 1 or text.value[span.end - 1] <= " "
    ]
    for region in view.trace.regions:
        if region.kind == "text":
            # A loanword's expression may look at the space after its match.
            verbatim.append(
                Span(region.start, region.end if region.closed else text.line_end(text.line_of(region.end)))
            )
    tall = [span for span in view.comments if text.line_of(span.start) != text.line_of(span.end)]
    comments = sorted({span.start for span in view.comments} - {span.start for span in tall}, reverse=True)
    depths: dict[int, int] = {}

    def place(offset: int, depth: int) -> None:
        line = text.line_of(offset)
        if not text.value[text.line_start(line) : offset].strip(" \t"):
            depths[line] = depth

    levels, depth = [_Level(0)], 0
    for step in view.steps:
        token = step.token
        closes = token.kind in OPENER_OF and len(levels) > 1
        above = levels[-1].depth
        if closes:
            depth = levels.pop().depth - 1
        elif token.first:
            depth = above = levels[-1].depth_of(token.indent, token.start in view.trace.starts)
        while comments and comments[-1] < token.start:
            place(comments.pop(), above)
        if token.first:
            place(token.start, depth)
        if token.kind in CLOSER_OF:
            levels.append(_Level(depth + 1))
    for start in comments:
        place(start, 0)
    return Layout(depths, verbatim + tall)
