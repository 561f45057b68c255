"""What `fourfold parse` prints: one node a line, indented under its block or pattern."""

from collections.abc import Iterator

from fourfold_dialects.skripty.semantics.reparse import Script
from fourfold_dialects.skripty.syntax.matcher import Reading


def render(script: Script, verbose: bool) -> str:
    """`verbose` adds each node's line and columns."""
    rows: list[str] = []
    for number, line in enumerate(script.lines, 1):
        if sentence := line.sentence:
            margin = "  " * line.depth
            label = "block" if sentence.is_title else "statement"
            if sentence.verdict != "matched":
                label += f" ({sentence.verdict})"
            if sentence.reading is None:
                rows.append(f"{margin}{label} {sentence.code}" + (f"  @ {number}" if verbose else ""))
                continue
            for depth, text, reading in _nodes(sentence.code, label, sentence.reading):
                first, last = line.margin + reading.start + 1, line.margin + reading.end + 1
                rows.append(
                    margin + "  " * depth + text + (f"  @ {number}:{first}-{last}" if verbose else "")
                )
    return "\n".join(rows)


def _nodes(code: str, label: str, whole: Reading) -> Iterator[tuple[int, str, Reading]]:
    waiting = [(0, label, whole)]
    while waiting:
        depth, label, reading = waiting.pop()
        if reading.pattern is None:
            yield depth, f"{label} {code[reading.start : reading.end]}", reading
            continue
        yield depth, f"{label} `{reading.pattern.written.text}`", reading
        for declared, one in reversed([*zip(reading.pattern.inputs, reading.inputs, strict=True)]):
            waiting.append((depth + 1, f"{{{declared.number}}} {one.type}", one))
