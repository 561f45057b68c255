"""What the dialects alone cost, without the protocol: a fresh analysis, and an edit beside it."""

import gc
import sys
import time
from statistics import median, quantiles

from benchmarks.programs import program, typing_spots
from fourfold_dialects.core.dialect import Project
from fourfold_dialects.core.document import Document
from fourfold_dialects.registry import DIALECTS
from tests.support.projects import open_project


def analysed(dialect: str, text: str) -> tuple[Project, Document, float]:
    began = time.process_time()
    project, document = open_project(dialect, text)
    document.diagnostics()
    return project, document, time.process_time() - began


def edit_times(project: Project, document: Document) -> list[float]:
    times = []
    for line, column in typing_spots(document.text.value):
        offset = document.text.offset(line, column)
        for end, inserted in ((offset, "q"), (offset + 1, "")):
            began = time.process_time()
            project.edit(document.path, offset, end, inserted)
            project.settle()
            document.diagnostics()
            times.append(time.process_time() - began)
    return times


def main() -> None:
    gc.disable()  # as in `check`
    print(
        "| dialect | lines | fresh | median edit | 99th percentile | median over fresh |\n" + "|---" * 6 + "|"
    )
    for dialect in sys.argv[1:] or DIALECTS:
        analysed(dialect, program(dialect, 20))
        for lines, wrapped in ((10_000, False), (10_000, True), (100_000, False)):
            project, document, fresh = analysed(dialect, program(dialect, lines, wrapped))
            times = edit_times(project, document)
            shape = f"{lines:,}{' in one function' if wrapped else ''}"
            cells = (
                f"{seconds * 1000:.1f} ms" for seconds in (fresh, median(times), quantiles(times, n=100)[-1])
            )
            print(f"| {dialect} | {shape} | {' | '.join(cells)} | {median(times) / fresh:.2%} |", flush=True)
            del project, document
            gc.collect()


if __name__ == "__main__":
    main()
