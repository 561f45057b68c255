"""Prints as JSON the seconds that tree-sitter needs for each typed letter. Runs among the peers."""

import json
import time
from itertools import accumulate

import tree_sitter_javascript
from tree_sitter import Language, Parser

from benchmarks.programs import program, typing_spots


def main() -> None:
    text = program("javascript", 10_000)
    source = text.encode()
    line_starts = [0, *accumulate(map(len, source.splitlines(keepends=True)))]
    parser = Parser(Language(tree_sitter_javascript.language()))
    tree = parser.parse(source)
    times = []
    for line, column in typing_spots(text):
        at, before, after = line_starts[line] + column, (line, column), (line, column + 1)
        edited = source[:at] + b"q" + source[at:]
        began = time.perf_counter()
        tree.edit(at, at, at + 1, before, before, after)
        reparsed = parser.parse(edited, tree)
        times.append(time.perf_counter() - began)
        reparsed.edit(at, at + 1, at, before, after, before)
        tree = parser.parse(source, reparsed)
    print(json.dumps(times))


if __name__ == "__main__":
    main()
