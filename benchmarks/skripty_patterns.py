"""What one Skripty line costs as the vocabulary grows, and as the line nests deeper.

Run `python benchmarks/skripty_patterns.py`. Each figure is the least CPU time of several runs, beside its
ratio to the first row of the same run.
"""

import random
import string
import time
from collections.abc import Mapping, Sequence
from typing import Any

from fourfold_dialects.core.diagnostics import Place
from fourfold_dialects.core.dialect import Project
from fourfold_dialects.core.hosted import HostClass, HostName
from fourfold_dialects.skripty import DIALECT

LINES = 50
RUNS = 7
SAY = {"pattern": "say {0}", "inputs": ["text"], "returns": "void"}
PLUS = {"pattern": "{0} plus {1}", "inputs": ["text", "text"], "returns": "text"}


class SettingsHost:
    """A host with nothing but a vocabulary."""

    def __init__(self, expressions: Sequence[Mapping[str, Any]]) -> None:
        self.settings = {"expression": expressions}

    def resolve(self, importer: str, wanted: str) -> str | None:
        return None

    def read(self, path: str) -> str | None:
        return None

    def host_names(self) -> Sequence[HostName]:
        return ()

    def host_classes(self) -> Sequence[HostClass]:
        return ()

    def setting_place(self, *keys: str | int) -> Place | None:
        return None


def vocabulary(size: int) -> Project:
    """Statements, values and joining words in equal parts. Half start like a word of the measured line."""
    chance = random.Random(size)
    expressions = [SAY, PLUS]
    while len(expressions) < size:
        word = chance.choice(("", "", "say ", "plus ")) + "".join(chance.choices(string.ascii_lowercase, k=8))
        kinds = (
            {**SAY, "pattern": f"{word} {{0}}"},
            {**SAY, "pattern": f"{word} of {{0}}", "returns": "text"},
            {**PLUS, "pattern": f"{{0}} {word} {{1}}"},
        )
        expressions.append(kinds[len(expressions) % 3])
    return DIALECT.project(SettingsHost(expressions))


def microseconds(project: Project, depth: int, ending: str) -> float:
    """For a line with `depth` times `plus`. The lines all differ, so that none reuses another's result."""
    chain = ' plus "a"' * depth
    text = "".join(f'say "{number}"{chain}{ending}\n' for number in range(LINES))
    times = []
    for _ in range(RUNS):
        start = time.process_time()
        findings = project.open("bench.sk", text).diagnostics()
        times.append(time.process_time() - start)
        if len(findings) != (LINES if ending else 0):
            raise SystemExit(f"Wrong verdict at depth {depth}: {findings[:1]}")
    return min(times) / LINES * 1e6


def table(heading: str, rows: Sequence[tuple[int, Project, int]]) -> None:
    print(f"| {heading} | valid line | ratio | fails at its last word | ratio |\n|---|---|---|---|---|")
    first: tuple[float, float] | None = None
    for label, project, depth in rows:
        valid, failing = microseconds(project, depth, ""), microseconds(project, depth, " ???")
        first = first or (valid, failing)
        print(
            f"| {label:,} | {valid:,.0f} µs | {valid / first[0]:.1f} "
            f"| {failing:,.0f} µs | {failing / first[1]:.1f} |"
        )
    print()


def main() -> None:
    table("patterns", [(size, vocabulary(size), 1) for size in (10, 1_000, 10_000)])
    table("depth", [(depth, vocabulary(10), depth) for depth in (5, 10, 20, 40)])


if __name__ == "__main__":
    main()
