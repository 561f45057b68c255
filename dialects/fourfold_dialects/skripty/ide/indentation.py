"""How deep each line belongs."""

from fourfold_dialects.core.facts import Layout
from fourfold_dialects.skripty.checks.report import has_syntax_errors
from fourfold_dialects.skripty.semantics.model import SemanticModel
from fourfold_dialects.skripty.syntax.lines import Line


def layout(model: SemanticModel) -> Layout | None:
    """A comment goes with the next line of code, unless it lines up with a block that is open before it."""
    if has_syntax_errors(model):
        return None
    depths: dict[int, int] = {}
    following: Line | None = None
    for number in reversed(range(len(model.script.lines))):
        line = model.script.lines[number]
        if line.sentence:
            depths[number], following = line.depth, line
        elif line.comment < line.content:
            widths = [len(block.indent) for block in line.state.blocks]
            if len(line.indent) in widths:
                depths[number] = widths.index(len(line.indent))
            else:
                depths[number] = following.depth if following and line.indent else 0
    return Layout(depths, [])
