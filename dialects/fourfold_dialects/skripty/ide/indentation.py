"""How deep each line belongs."""

from fourfold_dialects.core.facts import Layout
from fourfold_dialects.skripty.semantics.reparse import Script
from fourfold_dialects.skripty.syntax.lines import Line


def layout(script: Script) -> Layout:
    """A comment goes with the next line of code, unless it lines up with a block that is open before it."""
    depths: dict[int, int] = {}
    following: Line | None = None
    for number in reversed(range(len(script.lines))):
        line = script.lines[number]
        if line.sentence:
            depths[number], following = line.depth, line
        elif line.comment < line.content:
            widths = [len(frame.indent) for frame in line.state.frames]
            if len(line.indent) in widths:
                depths[number] = widths.index(len(line.indent))
            else:
                depths[number] = following.depth if following and line.indent else 0
    return Layout(depths, [])
