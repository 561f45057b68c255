"""The fenced code blocks of a Markdown file."""

import re
from bisect import bisect_left, bisect_right
from typing import TYPE_CHECKING, NamedTuple

from fourfold.hosts.source import HostSource, walk

if TYPE_CHECKING:
    from tree_sitter import Node

# The grammar's scanner overruns its state buffer near 255 open lists and quotes, and aborts the process.
MAX_MARGIN = 200
_MARGIN = re.compile(r"(?<![^\r\n])(?:[ \t>]|(?:[-+*]|[0-9]{1,9}[.)])(?=[ \t]))+")


class Fence(NamedTuple):
    """A fence's code, without the `>` marks and indentation of the quotes and lists around it.

    `text` is joined from runs of the file: run n starts at `starts[n]` here and at `origins[n]` there.
    """

    tag: str  # the first word after the opening fence, in lower case
    text: str
    starts: tuple[int, ...]
    origins: tuple[int, ...]

    def to_file(self, offset: int) -> int:
        """The file's offset of the character at an offset of `text`."""
        run = bisect_right(self.starts, offset) - 1
        return self.origins[run] + offset - self.starts[run]

    def span_to_file(self, start: int, end: int) -> tuple[int, int]:
        """The file's span of a span of `text`. It does not end in the next line's margin."""
        if end <= start:
            return self.to_file(start), self.to_file(start)
        run = bisect_left(self.starts, end) - 1
        return self.to_file(start), self.origins[run] + end - self.starts[run]


def read_fences(text: str) -> list[Fence]:
    """Every fence that has a tag and some code, in order."""
    if "```" not in text and "~~~" not in text:
        return []
    # The grammar needs a last line break to see a closing fence.
    source = HostSource("Markdown", "", _MARGIN.sub(_flatten, text) + "\n")
    nodes = walk(source.root, lambda node: [] if node.type in ("paragraph", "pipe_table") else node.children)
    fences = (_fence(source, text, node) for node in nodes if node.type == "fenced_code_block")
    return [fence for fence in fences if fence is not None]


def _flatten(margin: re.Match[str]) -> str:
    """A margin that could open too many blocks becomes plain text from the limit on."""
    marks = margin[0]
    if len(marks.expandtabs(4)) <= MAX_MARGIN:
        return marks
    kept = marks[: MAX_MARGIN // 4]
    return kept + "x" * (len(marks) - len(kept))


def _fence(source: HostSource, text: str, block: "Node") -> Fence | None:
    parts = {child.type: child for child in block.children}
    tag = re.match(r"[\s{.]*([\w+#-]+)", source.of(parts.get("info_string")))
    content = parts.get("code_fence_content")
    if tag is None or content is None:
        return None
    runs: list[tuple[int, int]] = []
    position = source.start(content)
    for margin in content.children:
        if margin.type == "block_continuation" and margin.end_byte > margin.start_byte:
            runs.append((position, source.start(margin)))
            position = source.end(margin)
    runs.append((position, min(source.end(content), len(text))))
    runs = [(start, end) for start, end in runs if start < end]
    if not runs:
        return None
    starts = [0]
    for start, end in runs[:-1]:
        starts.append(starts[-1] + end - start)
    code = "".join(text[start:end] for start, end in runs)
    return Fence(tag[1].lower(), code, tuple(starts), tuple(start for start, _ in runs))
