"""Fourfold beside its peers, as a Markdown table: `compare PEERS_BIN [SECTION…]`."""

import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from statistics import median, quantiles

from benchmarks.client import Client
from benchmarks.programs import LANGUAGES, program, typing_spots

FOURFOLD = str(Path(sys.executable).with_name("fourfold"))
DIALECTS = ("s2", "whcl", "smile", "skripty")
ONE_LINERS = {
    "s2": "print(1);\n",
    "whcl": "echo 1\n",
    "smile": "x = 1\n",
    "skripty": 'print "a"\n',
    "tcl": "puts 1\n",
}
SYNTAX_RULE = "#syntax STMT: [twice [STMT body]] => `[$progn (body) (body)]\n"
RUNS = 7

Row = tuple[str, str, str, bool]  # the measure, its figure, its target, and whether that holds


def at_most(measure: str, ours: float, theirs: float, limit: float) -> Row:
    figure = f"{ours / theirs:.2f}× ({ours * 1000:.1f} ms / {theirs * 1000:.1f} ms)"
    return measure, figure, f"≤ {limit:g}×", ours <= limit * theirs


def timed(action: Callable[..., object], *arguments: object) -> float:
    began = time.perf_counter()
    action(*arguments)
    return time.perf_counter() - began


class Bench:
    def __init__(self, peers: Path, folder: Path) -> None:
        self.peers = peers
        self.folder = folder

    def _run(self, command: list[str], cores: set[int] | None = None) -> None:
        pin = (lambda: os.sched_setaffinity(0, cores)) if cores else None
        # An exit code of 0 also shows that the program is one that the tool accepts.
        subprocess.run(command, cwd=self.folder, check=True, stdout=subprocess.DEVNULL, preexec_fn=pin)

    def _check_times(self, texts: dict[str, str]) -> dict[str, float]:
        """Whole processes, taking turns so that noise falls on all alike."""
        times: dict[str, list[float]] = {language: [] for language in texts}
        for _ in range(RUNS):
            for language, text in texts.items():
                name = f"program.{LANGUAGES[language].extension}"
                (self.folder / name).write_text(text)
                tool = [str(self.peers / "tclint")] if language == "tcl" else [FOURFOLD, "check"]
                times[language].append(timed(self._run, [*tool, name]))
        return {language: median(samples) for language, samples in times.items()}

    def check(self) -> Iterator[Row]:
        times = self._check_times({language: program(language, 10_000) for language in (*DIALECTS, "tcl")})
        for dialect in ("s2", "whcl"):
            ours, theirs = times[dialect], times["tcl"]
            figure = f"{theirs / ours:.2f}× ({theirs * 1000:.0f} ms / {ours * 1000:.0f} ms)"
            yield f"`check`, 10,000 lines of {dialect}: speed over tclint", figure, "≥ 3×", theirs >= 3 * ours
        for dialect in ("smile", "skripty"):
            yield at_most(f"`check`, 10,000 lines of {dialect}: time over s2", times[dialect], times["s2"], 2)
        times = self._check_times(ONE_LINERS)
        for dialect in DIALECTS:
            yield at_most(
                f"`check`, one line of {dialect}: time over tclint", times[dialect], times["tcl"], 0.5
            )

    def cores(self) -> Iterator[Row]:
        (self.folder / "many").mkdir()
        for number in range(1000):
            dialect = DIALECTS[number % len(DIALECTS)]
            (self.folder / "many" / f"{number}.{LANGUAGES[dialect].extension}").write_text(
                program(dialect, 200)
            )
        first, second = sorted(os.sched_getaffinity(0))[:2]
        command = [FOURFOLD, "check", "many"]
        runs = [
            (timed(self._run, command, {first}), timed(self._run, command, {first, second})) for _ in range(3)
        ]
        one, two = map(median, zip(*runs, strict=True))
        figure = f"{one / two:.2f}× ({one:.1f} s / {two:.1f} s)"
        yield "1,000 files of 200 lines: speed on two cores over one", figure, "≥ 1.6×", one >= 1.6 * two

    def _open(self, dialect: str, text: str) -> tuple[Client, float]:
        client, extension = Client(FOURFOLD, self.folder), LANGUAGES[dialect].extension
        client.open(f"warm-up.{extension}", dialect, program(dialect, 20))
        return client, timed(client.open, f"buffer.{extension}", dialect, text)

    def _type(self, client: Client, text: str, feature: str = "") -> tuple[list[float], list[float]]:
        """The time of each typed letter, and of asking for a feature just after it is deleted again."""
        letters, answers = [], []
        for line, column in typing_spots(text):
            letters.append(timed(client.edit, (line, column), (line, column), "q"))
            client.edit((line, column), (line, column + 1), "")
            if feature:
                answers.append(timed(client.ask_at, f"textDocument/{feature}", line, column))
        return letters, answers

    def _peer_keystroke(self) -> float:
        command = [str(self.peers / "python"), "-m", "benchmarks.peer_reparse"]
        runs = (subprocess.run(command, check=True, capture_output=True).stdout for _ in range(RUNS))
        return float(median(median(json.loads(times)) for times in runs))

    def keys(self) -> Iterator[Row]:
        peer = self._peer_keystroke()
        for dialect in DIALECTS:
            text = program(dialect, 10_000)
            client, fresh = self._open(dialect, text)
            times, _ = self._type(client, text)
            letter = median(times)
            yield at_most(f"{dialect}: typed letter, median, over tree-sitter", letter, peer, 3)
            yield at_most(f"{dialect}: typed letter, 99th percentile", quantiles(times, n=100)[-1], peer, 10)
            for feature in ("hover", "definition", "completion"):
                typing, answer = map(median, self._type(client, text, feature))
                yield at_most(f"{dialect}: {feature} after an edit, over the letter", answer, typing, 1)
            for keystroke, seconds in self._hard_keystrokes(client, text):
                yield at_most(f"{dialect}: {keystroke}, over a fresh analysis", seconds, fresh, 1)
            client.close()
            if dialect == "smile":
                client, fresh = self._open(dialect, SYNTAX_RULE + text)
                seconds = _keystroke(client, 0, SYNTAX_RULE.index("wice"), "q")
                yield at_most(f"{dialect}: changed `#syntax` rule, over a fresh analysis", seconds, fresh, 1)
                client.close()
            for shape, larger, limit in (
                ("inside one function", program(dialect, 10_000, wrapped=True), 2),
                ("in 100,000 lines", program(dialect, 100_000), 3),
            ):
                client, _ = self._open(dialect, larger)
                yield at_most(
                    f"{dialect}: letter {shape}, over the letter",
                    median(self._type(client, larger)[0]),
                    letter,
                    limit,
                )
                peak = client.peak_megabytes()
                client.close()
            yield f"{dialect}: peak memory with 100,000 lines open", f"{peak:.0f} MB", "≤ 300 MB", peak <= 300

    def _hard_keystrokes(self, client: Client, text: str) -> Iterator[tuple[str, float]]:
        lines = text.split("\n")
        header = next(number for number, line in enumerate(lines) if "step500" in line)
        for keystroke, typed in (("opening brace", "{"), ("opening quote", '"'), ("new line", "\n")):
            yield keystroke, _keystroke(client, header + 1, len(lines[header + 1]), typed)
        yield "renamed declaration", _keystroke(client, header, lines[header].index("step500") + 1, "q")


def _keystroke(client: Client, line: int, column: int, typed: str) -> float:
    end = (line + 1, 0) if typed == "\n" else (line, column + 1)
    times = []
    for _ in range(RUNS):
        times.append(timed(client.edit, (line, column), (line, column), typed))
        client.edit((line, column), end, "")
    return median(times)


def main() -> None:
    peers, sections = Path(sys.argv[1]).absolute(), sys.argv[2:] or ["check", "cores", "keys"]
    print("| measure | ratio | target | holds |\n|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(peers, Path(folder))
        for section in sections:
            for measure, figure, target, holds in getattr(bench, section)():
                print(f"| {measure} | {figure} | {target} | {'yes' if holds else '**no**'} |", flush=True)


if __name__ == "__main__":
    main()
