"""The blank space that lines should start with, where some were aligned by hand."""

from typing import NamedTuple

from fourfold_dialects.core.diagnostics import Span
from fourfold_dialects.core.facts import Layout
from fourfold_dialects.core.text import Text


class Margin(NamedTuple):
    depth: int
    padding: str = ""  # what alignment adds after the levels

    def deeper(self) -> "Margin":
        return Margin(self.depth + 1, self.padding)


class Margins:
    """Lines are placed from first to last."""

    def __init__(self, text: Text) -> None:
        self.text = text
        self._placed: dict[int, Margin] = {}
        self._remark = (-1, -1)  # the line and column of the latest comment that follows code

    def blanks(self, line: int) -> str:
        content = self.text.line(line)
        return content[: len(content) - len(content.lstrip(" \t"))]

    def leads(self, line: int, offset: int) -> bool:
        return line not in self._placed and offset == self.text.line_start(line) + len(self.blanks(line))

    def place(self, line: int, margin: Margin, anchor: int | None = None) -> Margin:
        """A line that carries on the line `anchor`, and stands deeper than it, keeps that distance."""
        if anchor in self._placed:
            own, above, base = self.blanks(line), self.blanks(anchor), self._placed[anchor]
            if own != above and own.startswith(above):
                margin = Margin(base.depth, base.padding + own[len(above) :])
        self._placed[line] = margin
        return margin

    def place_comment(self, start: int, margin: Margin, anchor: int | None = None) -> None:
        """A comment right under one that follows code carries that on."""
        line, column = self.text.position(start)
        if not self.leads(line, start):
            self._remark = line, column
        elif self._remark == (line - 1, column) and line - 1 in self._placed:
            self._remark = line, column
            self.place(line, self._placed[line - 1], line - 1)
        else:
            self.place(line, margin, anchor)

    def layout(self, verbatim: list[Span]) -> Layout:
        for span in verbatim:
            for line in range(self.text.line_of(span.start) + 1, self.text.line_of(span.end) + 1):
                self._placed.pop(line, None)
        depths = {line: margin.depth for line, margin in self._placed.items()}
        paddings = {line: margin.padding for line, margin in self._placed.items() if margin.padding}
        return Layout(depths, sorted(verbatim), paddings)
