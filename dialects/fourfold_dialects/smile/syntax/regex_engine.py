"""Matches a loanword's regular expression in a counted number of steps.

The pattern comes from the script, and Python's own matcher cannot be stopped once it runs.
"""

import re
from functools import lru_cache

from fourfold_dialects.smile.syntax.regex_parser import Node, Regex

Captures = dict[int, tuple[int, int]]
# What is left to match, as a linked list: a node, a count or position that it needs, and the rest.
Goals = tuple[Node, int, int, "Goals"] | None

_LONGEST_LOOKBEHIND = 64
_DEEPEST_LOOK = 100
_CLOSE = Node("close")


class OutOfSteps(Exception):
    pass


class Unsupported(Exception):
    """The pattern has an absent or conditional group."""


@lru_cache(maxsize=1024)
def _test(pattern: str) -> re.Pattern[str]:
    return re.compile(pattern)


class Matcher:
    """`nearest` and `furthest` bound the text that was looked at."""

    def __init__(self, regex: Regex, source: str, stop: int, most_steps: int) -> None:
        self.regex = regex
        self.source = source
        self.stop = stop
        self.most_steps = most_steps
        self.steps = 0
        self.nearest = stop
        self.furthest = 0
        self._depth = 0

    def match(self, start: int) -> Captures | None:
        """The spans of the captures, with the whole match as number 0."""
        self.nearest = start
        found = self._run(self.regex.root, start, {})
        return None if found is None else {**found[1], 0: (start, found[0])}

    def _run(
        self, root: Node, position: int, captures: Captures, end: int = -1
    ) -> tuple[int, Captures] | None:
        choices: list[tuple[Goals, int, Captures]] = [((root, 0, -1, None), position, captures)]
        while choices:
            goals, position, captures = choices.pop()
            while goals is not None and position >= 0:
                node, count, mark, goals = goals
                kind = node.kind
                self.steps += 1 + len(node.children)
                if self.steps > self.most_steps:
                    raise OutOfSteps
                if kind in ("one", "anchor"):
                    self.furthest = max(self.furthest, position + 1)
                    match = _test(node.text).match(self.source, position, self.stop)
                    position = match.end() if match else -1
                elif kind == "row":
                    for child in reversed(node.children):
                        goals = (child, 0, -1, goals)
                elif kind == "choice":
                    choices += [((row, 0, -1, goals), position, captures) for row in reversed(node.children)]
                    position = -1
                elif kind == "repeat" and node.text != "+":
                    more: Goals = (node.children[0], 0, -1, (node, count + 1, position, goals))
                    if count < node.low:
                        goals = more
                    elif count != node.high and position != mark:
                        goals, later = (goals, more) if node.text == "?" else (more, goals)
                        choices.append((later, position, captures))
                elif kind == "capture":
                    goals = (node.children[0], 0, -1, (_CLOSE, node.low, position, goals))
                elif kind == "close":
                    self.steps += len(captures) // 16
                    captures = {**captures, count: (mark, position)}
                elif kind == "again":
                    position = self._again(node.text, position, captures)
                else:
                    position, captures = self._look(node, position, captures) or (-1, captures)
            if position >= 0 and end in (-1, position):
                return position, captures
        return None

    def _again(self, reference: str, position: int, captures: Captures) -> int:
        span = captures.get(self.regex.names.get(reference) or int(reference))
        if span is None:
            return -1
        text = self.source[span[0] : span[1]]
        self.steps += len(text) // 64
        self.furthest = max(self.furthest, position + len(text))
        return position + len(text) if self.source.startswith(text, position, self.stop) else -1

    def _look(self, node: Node, position: int, captures: Captures) -> tuple[int, Captures] | None:
        """Lookaround, an atomic group or a possessive repeat: a match that is never gone back into."""
        if node.kind == "opaque" or self._depth > _DEEPEST_LOOK:
            raise Unsupported
        self._depth += 1
        if node.text.startswith("<"):
            starts = range(position, max(position - _LONGEST_LOOKBEHIND, 0) - 1, -1)
            self.nearest = min(self.nearest, starts[-1])
            found = next(
                filter(None, (self._run(node.children[0], s, captures, position) for s in starts)), None
            )
        else:
            inner = node._replace(text="") if node.kind == "repeat" else node.children[0]
            found = self._run(inner, position, captures)
        self._depth -= 1
        if node.text in ("+", ">"):
            return found
        if node.text.endswith("!"):
            return None if found else (position, captures)
        return (position, found[1]) if found else None
