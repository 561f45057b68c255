"""Time and peak memory of `fourfold check` on large and hostile scripts, as Markdown: `scaling [DIALECT…]`.

Each figure is that of a whole process with caps of 1 GB of address space and 40 s. Linux only.
"""

import json
import os
import resource
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from benchmarks.programs import LANGUAGES, numbered, program

FOURFOLD = str(Path(sys.executable).with_name("fourfold"))
MEMORY_CAP = 10**9
SECONDS_CAP = 40
RUNS = 3
STOPPED = "stopped"


class Phrases(NamedTuple):
    """In each, `@` stands for a function's number and `^` for the number before it."""

    first: str  # the innermost function, which reads a name from far away
    link: str  # a function that calls the one before
    fork: str  # a function that calls the one before twice
    start: str  # the call of the outermost function
    bracket: str
    expression: tuple[str, str, str]  # what comes before the terms, each further term, and what comes after


PHRASES = {
    "s2": Phrases(
        "const f0 = proc(){ return far };\n",
        "const f@ = proc(){ return f^() };\n",
        "const f@ = proc(){ return f^() + f^() };\n",
        "var far = 1;\nf@();\n",
        "(",
        ("var a = 1;\nprint(a", " + a", ");\n"),
    ),
    "whcl": Phrases(
        "proc -xsym f0 {} { return $far }\n",
        "proc -xsym f@ {} { return [f^] }\n",
        "proc -xsym f@ {} { return ([f^] + [f^]) }\n",
        "decl far 1\nf@\n",
        "[",
        ("decl a 1\necho ($a", " + $a", ")\n"),
    ),
    "smile": Phrases(
        "var far = 1\nvar f0 = || far\n",
        "var f@ = || [f^]\n",
        "var f@ = || [f^] + [f^]\n",
        "[f@]\n",
        "(",
        ("var a = 1\na = a", " + a", "\n"),
    ),
    # Skripty has no functions.
    "skripty": Phrases("", "", "", "", "{", ('print "a"', ' is "a"', "\n")),
}


class Cost(NamedTuple):
    seconds: float
    megabytes: float
    codes: tuple[str, ...]  # of the errors and warnings

    def __str__(self) -> str:
        return ", ".join(
            [f"{self.seconds:.2f} s", f"{self.megabytes:.0f} MB", *map("`{}`".format, self.codes)]
        )


def call_graph(phrases: Phrases, function: str, depth: int) -> str:
    functions = (numbered(function, n) for n in range(1, depth + 1))
    return function and phrases.first + "".join(functions) + phrases.start.replace("@", str(depth))


def long_expression(phrases: Phrases, terms: int) -> str:
    before, term, after = phrases.expression
    return before + term * (terms - 1) + after


SMALL, LARGE = "10,000 lines", "100,000 lines"
SCRIPTS: dict[str, Callable[[str], str]] = {
    "an empty file": lambda _: "\n",
    SMALL: lambda dialect: program(dialect, 10_000),
    LARGE: lambda dialect: program(dialect, 100_000),
    "a call chain 5,000 deep": lambda dialect: call_graph(PHRASES[dialect], PHRASES[dialect].link, 5_000),
    "a call graph with 2^40 paths": lambda dialect: call_graph(PHRASES[dialect], PHRASES[dialect].fork, 40),
    "a million opening brackets": lambda dialect: PHRASES[dialect].bracket * 1_000_000,
    "an expression of 100,000 terms": lambda dialect: long_expression(PHRASES[dialect], 100_000),
}


def cap_resources() -> None:
    resource.setrlimit(resource.RLIMIT_CPU, (SECONDS_CAP, SECONDS_CAP))
    resource.setrlimit(resource.RLIMIT_AS, (MEMORY_CAP, MEMORY_CAP))


def check_once(script: Path) -> Cost:
    report = script.with_name("report.json")
    report.unlink(missing_ok=True)
    command = [
        FOURFOLD,
        "check",
        "--exit-zero",
        "--format",
        "json",
        "--output-file",
        report.name,
        script.name,
    ]
    process = subprocess.Popen(command, cwd=script.parent, preexec_fn=cap_resources)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        return Cost(usage.ru_utime + usage.ru_stime, usage.ru_maxrss * 1024 / 10**6, (STOPPED,))
    findings = json.loads(report.read_text())
    codes = {finding["code"] for finding in findings if finding["severity"] in ("error", "warning")}
    return Cost(usage.ru_utime + usage.ru_stime, usage.ru_maxrss * 1024 / 10**6, tuple(sorted(codes)))


def measure(dialect: str, text: str, runs: int = RUNS) -> Cost:
    """The run with the median CPU time."""
    with tempfile.TemporaryDirectory() as folder:
        script = Path(folder, f"script.{LANGUAGES[dialect].extension}")
        script.write_text(text)
        return sorted(check_once(script) for _ in range(runs))[runs // 2]


def print_row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def main(dialects: list[str]) -> int:
    print_row("script", *dialects)
    print("|---" * (len(dialects) + 1) + "|")
    rows: dict[str, list[Cost | None]] = {}
    for name, make in SCRIPTS.items():
        rows[name] = [measure(dialect, text) if (text := make(dialect)) else None for dialect in dialects]
        print_row(name, *(cost or "has no calls" for cost in rows[name]))
        if name == LARGE:
            growth = (
                f"{large.seconds / small.seconds:.1f}× time, {large.megabytes / small.megabytes:.1f}× memory"
                for small, large in zip(rows[SMALL], rows[LARGE], strict=True)
                if small and large
            )
            print_row("growth for ten times the lines", *growth)
    # Running out of memory or stack shows as an internal error.
    return any(cost and {"internal-error", STOPPED} & {*cost.codes} for row in rows.values() for cost in row)


if __name__ == "__main__":
    sys.exit(int(main(sys.argv[1:] or list(PHRASES))))
