"""Fourfold beside its peers and its targets, as Markdown. Linux only."""

import argparse
import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import mean, median
from typing import NamedTuple

from benchmarks import keystrokes, scaling
from benchmarks.buffers import FOURFOLD, ServerBuffer, timed
from benchmarks.programs import LANGUAGES, module, program, record
from benchmarks.table import DIALECTS, Table, markdown, milliseconds

SECTIONS = ("keys", "check", "growth", "memory", "cores")
ONE_LINERS = {
    "s2": "print(1);\n",
    "whcl": "echo 1\n",
    "smile": "x = 1\n",
    "skripty": 'print "a"\n',
    "tcl": "puts 1\n",
}
RUNS = 11
LETTERS = 300
REQUESTS = 30
SCRIPTS_PER_DIALECT = 3


class Typing(NamedTuple):
    """Seconds, in one script."""

    letter: float
    slow_letter: float
    hover: float
    first_line_hover: float
    completion: float


def type_in(buffer: ServerBuffer, text: str) -> Typing:
    times = keystrokes.letters(buffer, text, LETTERS)
    return Typing(
        median(times),
        keystrokes.percentile_99(times),
        median(keystrokes.hovers(buffer, text, REQUESTS)),
        median(keystrokes.hovers(buffer, text, REQUESTS, on_first_line=True)),
        median(keystrokes.completions(buffer, text, REQUESTS)),
    )


def longest_scripts(corpus: list[Path], dialect: str) -> list[Path]:
    pattern = f"*.{LANGUAGES[dialect].extension}"
    found = [path for place in corpus for path in (place, *place.rglob(pattern)) if path.match(pattern)]
    distinct = {path.read_bytes(): path.resolve() for path in found}
    longest = sorted(distinct, key=lambda data: data.count(b"\n"), reverse=True)
    return [distinct[data] for data in longest[:SCRIPTS_PER_DIALECT]]


class Bench:
    def __init__(self, peers: Path, corpus: list[Path], folder: Path) -> None:
        self.peers = peers
        self.corpus = corpus
        self.folder = folder
        self.table = Table()
        self.notes: list[str] = []

    def _path(self, language: str, stem: str) -> Path:
        return self.folder / f"{stem}.{LANGUAGES[language].extension}"

    def _peer_reparse(self, text: str) -> float:
        command = [str(self.peers / "python"), "-m", "benchmarks.peer_reparse"]
        work = json.dumps([text, keystrokes.typing_spots(text, 100)])
        return median(float(subprocess.check_output(command, input=work, text=True)) for _ in range(3))

    def _put_typing(self, shape: str, dialect: str, scripts: list[Typing], peer: float, limit: float) -> None:
        """Each row shows the script that does worst in it."""
        letter, slow = max(each.letter for each in scripts), max(each.slow_letter for each in scripts)
        self.table.at_most(f"{shape}: letter, median, against tree-sitter", limit, dialect, letter, peer)
        self.table.at_most(f"{shape}: letter, 99th percentile, against tree-sitter", 15, dialect, slow, peer)
        for request, pairs in (
            ("hover", [(each.hover, each.letter) for each in scripts]),
            ("hover on the first line", [(each.first_line_hover, each.letter) for each in scripts]),
            ("member completion", [(each.completion, each.letter) for each in scripts]),
        ):
            worst = max(pairs, key=lambda pair: pair[0] / pair[1])
            self.table.at_most(f"{shape}: {request}, against the letter", 2, dialect, *worst)

    def _generated(self, shape: str, texts: dict[str, str], limit: float) -> float:
        peer = self._peer_reparse(texts["javascript"])
        self.notes.append(f"tree-sitter reparses the {shape} in {milliseconds(peer)}.")
        for dialect in DIALECTS:
            buffer = ServerBuffer(dialect, self._path(dialect, shape), texts[dialect])
            first, *keys = keystrokes.open_keys(buffer, texts[dialect], dialect, 3)
            typing = type_in(buffer, texts[dialect])
            self._put_typing(shape, dialect, [typing], peer, limit)
            for which, seconds in (("first", first), ("median", median(keys)), ("slowest", max(keys))):
                measure = f"{shape}: {which} key while a bracket or quote is open, against the letter"
                self.table.at_most(measure, 3, dialect, seconds, typing.letter)
            buffer.client.close()
        return peer

    def keys(self) -> None:
        languages = (*DIALECTS, "javascript")
        peer = self._generated("chain", {each: program(each, 10_000) for each in languages}, 1.5)
        self._generated("module", {each: module(each, 1000) for each in languages}, 3)
        rows = []
        for dialect in DIALECTS:
            scripts = []
            for path in longest_scripts(self.corpus, dialect):
                text = path.read_text(encoding="utf-8", errors="replace")
                buffer = ServerBuffer(dialect, path, text)
                scripts.append(type_in(buffer, text))
                buffer.client.close()
                name, lines = f"{path.parent.name}/{path.name}", str(text.count("\n"))
                rows.append([name, lines, *map(milliseconds, scripts[-1])])
            if scripts:
                self._put_typing("real scripts", dialect, scripts, peer, 3)
        heading = ["real script", "lines", "letter", "99th percentile", "hover", "first line", "completion"]
        self.notes.insert(0, markdown(heading, rows) + "\n")

    def _run(self, command: list[str], cores: set[int] | None = None) -> None:
        pin = (lambda: os.sched_setaffinity(0, cores)) if cores else None
        # An exit code of 0 also shows that the program is one that the tool accepts.
        subprocess.run(command, cwd=self.folder, check=True, stdout=subprocess.DEVNULL, preexec_fn=pin)

    def check(self) -> None:
        """Whole processes, taking turns so that noise falls on all alike."""
        texts = {self._path(each, "chain"): program(each, 10_000) for each in ONE_LINERS}
        texts |= {self._path(each, "module"): module(each, 10_000 // 9) for each in ONE_LINERS}
        texts |= {self._path(each, "line"): text for each, text in ONE_LINERS.items()}
        samples: dict[Path, list[float]] = {path: [] for path in texts}
        for _ in range(RUNS):
            for path, text in texts.items():
                path.write_text(text)
                tool = [str(self.peers / "tclint")] if path.suffix == ".tcl" else [FOURFOLD, "check"]
                samples[path].append(timed(self._run, [*tool, path.name]))
                path.unlink()
        # A shared machine has slow spells. A long run averages over them, as the mean does for short ones.
        times = {path: mean(each) for path, each in samples.items()}
        peer = {shape: times[self._path("tcl", shape)] for shape in ("chain", "module", "line")}
        self.notes.append(
            "tclint takes {} for the chain, {} for the module, and {} for a line.".format(
                *map(milliseconds, peer.values())
            )
        )
        for dialect in DIALECTS:
            for shape in ("chain", "module"):
                measure = f"`check`, 10,000 lines of the {shape}: speed against tclint"
                self.table.faster(measure, 4, dialect, times[self._path(dialect, shape)], peer[shape])
            ours = times[self._path(dialect, "line")]
            self.table.at_most("`check`, one line: time against tclint", 0.5, dialect, ours, peer["line"])

    def growth(self) -> None:
        shapes = (("lines", program, 10_000), ("methods", module, 1000), ("members", record, 2000))
        for what, make, size in shapes:
            for dialect in DIALECTS if what == "lines" else ("s2", "whcl", "smile"):
                small = scaling.measure(dialect, make(dialect, size))
                large = scaling.measure(dialect, make(dialect, size * 10), runs=1)
                time, memory = large.seconds / small.seconds, large.megabytes / small.megabytes
                # An error or warning in a correct program means that the analysis gave up or went wrong.
                figure = ", ".join([f"{time:.1f}×", f"{memory:.1f}×", *large.codes])
                measure = f"`check`, from {size:,} to {size * 10:,} {what}: time, memory"
                self.table.put(measure, "≤ 12×", dialect, figure, max(time, memory) <= 12 and not large.codes)

    def memory(self) -> None:
        for dialect in DIALECTS:
            text = program(dialect, 100_000)
            buffer = ServerBuffer(dialect, self._path(dialect, "large"), text)
            keystrokes.hovers(buffer, text, 5)
            keystrokes.completions(buffer, text, 5)
            peak = buffer.client.peak_megabytes()
            buffer.client.close()
            measure = "peak memory with 100,000 lines open"
            self.table.put(measure, "≤ 350 MB", dialect, f"{peak:.0f} MB", peak <= 350)

    def cores(self) -> None:
        (self.folder / "many").mkdir()
        for number in range(100):
            for dialect in DIALECTS:
                self._path(dialect, f"many/{number}").write_text(program(dialect, 200))
        first, second = sorted(os.sched_getaffinity(0))[:2]
        command = [FOURFOLD, "check", "many"]
        runs = [[timed(self._run, command, cores) for cores in ({first}, {first, second})] for _ in range(3)]
        one, two = map(median, zip(*runs, strict=True))
        self.notes.append(
            f"`check` takes {one:.1f} s for 400 files of 200 lines, and {two:.1f} s on two cores."
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("peers", type=Path, help="the bin folder of the peers' environment")
    parser.add_argument("corpus", type=Path, nargs="*", help="real scripts, or folders of them")
    parser.add_argument("--only", nargs="+", choices=SECTIONS, default=SECTIONS)
    options = parser.parse_args()
    if missing := [str(path) for path in options.corpus if not path.exists()]:
        parser.error(f"no such file or folder: {', '.join(missing)}")
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(options.peers.absolute(), options.corpus, Path(folder))
        try:
            for section in options.only:
                print(f"Measured {section} in {timed(getattr(bench, section)):.0f} s.", file=sys.stderr)
        finally:
            print(bench.table, "", *bench.notes, sep="\n")


if __name__ == "__main__":
    main()
