"""Lines a second that `fourfold check` gets through in folders of real scripts: `throughput FOLDER…`."""

import subprocess
import sys
from pathlib import Path
from statistics import median

from benchmarks.compare import FOURFOLD, RUNS, timed


def check(folder: Path) -> None:
    command = [FOURFOLD, "check", "--exit-zero", "--jobs", "1", "--format", "json"]
    subprocess.run(command, cwd=folder, check=True, stdout=subprocess.DEVNULL)


def main() -> None:
    print("\n| folder | files | lines | whole process | lines a second |\n" + "|---" * 5 + "|")
    for folder in map(Path, sys.argv[1:]):
        sizes = [path.read_bytes().count(b"\n") for path in folder.iterdir()]
        seconds = median(timed(check, folder) for _ in range(RUNS))
        cells = (
            folder.name,
            len(sizes),
            f"{sum(sizes):,}",
            f"{seconds * 1000:.0f} ms",
            f"{sum(sizes) / seconds:,.0f}",
        )
        print(f"| {' | '.join(map(str, cells))} |")


if __name__ == "__main__":
    main()
