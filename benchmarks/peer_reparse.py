"""Prints the median seconds of tree-sitter's reparse for a typed letter. Runs among the peers.

Standard input holds, as JSON, an ASCII JavaScript text and the offsets at which to type.
"""

import json
import sys
import time
from statistics import median

import tree_sitter_javascript
from tree_sitter import Language, Parser


def main() -> None:
    text, spots = json.load(sys.stdin)
    source = text.encode()
    parser = Parser(Language(tree_sitter_javascript.language()))
    tree = parser.parse(source)
    times = []
    for at in spots:
        line, column = source.count(b"\n", 0, at), at - source.rfind(b"\n", 0, at) - 1
        before, after = (line, column), (line, column + 1)
        edited = source[:at] + b"q" + source[at:]
        began = time.perf_counter()
        tree.edit(at, at, at + 1, before, before, after)
        reparsed = parser.parse(edited, tree)
        times.append(time.perf_counter() - began)
        reparsed.edit(at, at + 1, at, before, after, before)
        tree = parser.parse(source, reparsed)
    print(median(times))


if __name__ == "__main__":
    main()
