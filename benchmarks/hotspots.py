"""The CPU time of one shape of one dialect, without the protocol, and where it goes.

python -m benchmarks.hotspots s2 module
python -m benchmarks.hotspots s2 path/to/real.s2 --only letter --profile
"""

import argparse
import cProfile
import gc
import pstats
import tempfile
from collections import Counter
from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import median

from benchmarks import keystrokes
from benchmarks.buffers import LocalBuffer
from benchmarks.programs import LANGUAGES, module, program, record

SHAPES: dict[str, Callable[[str, int], str]] = {
    "chain": lambda dialect, size: program(dialect, size * 10),
    "module": module,
    "record": record,
}
MEASURES = ("fresh", "letter", "hover", "first-line", "completion", "open")


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("dialect", choices=keystrokes.STATEMENTS)
    parser.add_argument("shape", help=f"{', '.join(SHAPES)}, or a script's path")
    parser.add_argument("--size", type=int, default=1000, help="how many functions, methods or members")
    parser.add_argument("--count", type=int, default=60, help="how many letters to type")
    parser.add_argument("--only", nargs="+", choices=MEASURES, default=MEASURES)
    parser.add_argument("--profile", nargs="?", const="tottime", choices=("tottime", "cumtime"))
    return parser.parse_args()


def print_slowest(text: str, times: list[float]) -> None:
    for seconds, spot in sorted(zip(times, keystrokes.typing_spots(text, len(times)), strict=True))[:-6:-1]:
        start = text.rfind("\n", 0, spot) + 1
        print(f"  {seconds * 1000:8.1f} ms  line {text.count(chr(10), 0, spot) + 1}: {text[start:spot]}^")


def run(options: argparse.Namespace, path: Path, text: str) -> None:
    profile = cProfile.Profile()

    def measured(name: str) -> bool:
        """Also starts the profile, for a measure that was asked for."""
        if options.profile and name in options.only:
            profile.enable()
        return name in options.only

    LocalBuffer(path, program(options.dialect, 20))  # loads the dialect
    measured("fresh")
    buffer, few = LocalBuffer(path, text), max(options.count // 4, 2)
    profile.disable()
    print(f"fresh       {buffer.fresh * 1000:.0f} ms, {dict(Counter(each.code for each in buffer.findings))}")
    measures: dict[str, Callable[[], list[float]]] = {
        "letter": partial(keystrokes.letters, buffer, text, options.count),
        "hover": partial(keystrokes.hovers, buffer, text, few),
        "first-line": partial(keystrokes.hovers, buffer, text, few, on_first_line=True),
        "completion": partial(keystrokes.completions, buffer, text, few),
    }
    if options.shape in ("chain", "module"):
        measures["open"] = partial(keystrokes.open_keys, buffer, text, options.dialect, 1)
    for name, measure in measures.items():
        if measured(name):
            times = measure()
            profile.disable()
            print(f"{name:11} median {median(times) * 1000:.2f} ms, slowest {max(times) * 1000:.1f} ms")
            if name == "letter":
                print_slowest(text, times)
    if options.profile:
        pstats.Stats(profile).strip_dirs().sort_stats(options.profile).print_stats(35)


def main() -> None:
    options = arguments()
    gc.disable()  # the server collects between keystrokes, and `check` between files
    if options.shape not in SHAPES:
        script = Path(options.shape).resolve()
        run(options, script, script.read_text(encoding="utf-8", errors="replace"))
        return
    if not (text := SHAPES[options.shape](options.dialect, options.size)):
        raise SystemExit(f"{options.dialect} has no {options.shape}.")
    with tempfile.TemporaryDirectory() as folder:
        script = Path(folder, f"script.{LANGUAGES[options.dialect].extension}")
        run(options, script, text)


if __name__ == "__main__":
    main()
