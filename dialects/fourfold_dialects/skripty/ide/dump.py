"""What `fourfold parse` prints: one node a line, indented under its block or pattern."""

from collections.abc import Iterator

from fourfold_dialects.skripty.semantics.model import SemanticModel
from fourfold_dialects.skripty.syntax.matcher import ParseNode


def render(model: SemanticModel, verbose: bool) -> str:
    """`verbose` adds each node's line and columns."""
    rows: list[str] = []
    for number, line in enumerate(model.script.lines, 1):
        if sentence := line.sentence:
            margin = "  " * line.depth
            label = "block" if sentence.is_title else "statement"
            if sentence.verdict != "matched":
                label += f" ({sentence.verdict})"
            if sentence.unread:
                label += " (unchecked)"
            if sentence.tree is None:
                rows.append(f"{margin}{label} {sentence.code}" + (f"  @ {number}" if verbose else ""))
                continue
            for depth, text, node in _nodes(sentence.code, label, sentence.tree):
                first, last = line.margin + node.start + 1, line.margin + node.end + 1
                rows.append(
                    margin + "  " * depth + text + (f"  @ {number}:{first}-{last}" if verbose else "")
                )
    return "\n".join(rows)


def _nodes(code: str, label: str, whole: ParseNode) -> Iterator[tuple[int, str, ParseNode]]:
    waiting = [(0, label, whole)]
    while waiting:
        depth, label, node = waiting.pop()
        if node.pattern is None:
            yield depth, f"{label} {code[node.start : node.end]}", node
            continue
        yield depth, f"{label} `{node.pattern.written.text}`", node
        for declared, one in reversed([*zip(node.pattern.inputs, node.inputs, strict=True)]):
            waiting.append((depth + 1, f"{{{declared.number}}} {one.type}", one))
