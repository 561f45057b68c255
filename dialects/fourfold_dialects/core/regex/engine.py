"""A backtracking regex matcher that reports each step, so that its caller can stop it.

Patterns come from scripts and settings, and Python's own matcher cannot be stopped once it runs. A front
end turns a pattern into a tree of `Node`s. `re` tests the single characters, and choices are made here.
"""

import re
from collections.abc import Callable, Hashable, Mapping
from functools import lru_cache
from typing import Literal

from fourfold_dialects.core.named_tuple import NamedTuple

UNBOUNDED = -1
MAX_LOOKBEHIND = 64
MAX_LOOK_NESTING = 100
_FAILED = -1
# Copying captures and comparing text are cheap, so this much of either counts as one step.
_CAPTURES_PER_STEP = 16
_CHARACTERS_PER_STEP = 64

NodeKind = Literal[
    "test", "anchor", "sequence", "choice", "repeat", "capture", "capture end", "look", "backreference",
    "unsupported",
]  # fmt: skip


class Node(NamedTuple):
    """One part of a pattern. What `text` holds depends on the kind.

    A test or an anchor has a Python pattern that is never backtracked into, as text or `compiled`.
    A repeat has `?` if it is lazy and `+` if it is possessive. A look has `=`, `!`, `<=`, `<!`, or `>`
    for an atomic group. A backreference has the name or number of its group.
    """

    kind: NodeKind
    text: str = ""
    children: tuple["Node", ...] = ()
    low: int = 0  # also the number of a capture
    high: int = 0
    compiled: re.Pattern[str] | None = None


class Regex(NamedTuple):
    root: Node
    captures: int = 0
    names: Mapping[str, int] = {}


class Unsupported(Exception):
    """The match reached a part that this matcher cannot run."""


Captures = dict[int, tuple[int, int]]
# What is left to match, as a linked list: a node, its count, the position where it began, and the rest.
Goals = tuple[Node, int, int, "Goals"] | None
_CAPTURE_END = Node("capture end")
_compile = lru_cache(maxsize=1024)(re.compile)


class Matcher:
    """Matches in `source` up to `stop`. `spend` is told of each step's cost, and may raise to end the match.

    With `memoize`, a choice that failed at a position is not tried there again. That keeps a pattern such
    as `([a-z]+ ?)+;` from taking exponential time, but is only right for one without backreferences.
    After a match, `nearest` and `furthest` bound the text that was looked at.
    """

    def __init__(
        self, regex: Regex, source: str, stop: int, spend: Callable[[int], None], memoize: bool = False
    ) -> None:
        self.regex = regex
        self.source = source
        self.stop = stop
        self.spend = spend
        self.memoize = memoize
        self.nearest = stop
        self.furthest = 0
        self._depth = 0

    def match(self, start: int) -> Captures | None:
        """The spans of the captures, with the whole match as number 0."""
        self.nearest = start
        found = self._run(self.regex.root, start, {})
        return None if found is None else {**found[1], 0: (start, found[0])}

    def _run(
        self, root: Node, position: int, captures: Captures, end: int | None = None
    ) -> tuple[int, Captures] | None:
        choices: list[tuple[Goals, int, Captures]] = [((root, 0, -1, None), position, captures)]
        tried: set[Hashable] = set()
        while choices:
            goals, position, captures = choices.pop()
            while goals is not None and position != _FAILED:
                if self.memoize and goals[0].kind in ("choice", "repeat"):
                    if (attempt := _attempt(goals, position)) in tried:
                        position = _FAILED
                        break
                    tried.add(attempt)
                node, count, began, goals = goals
                kind = node.kind
                self.spend(1 + len(node.children))
                if kind in ("test", "anchor"):
                    self.furthest = max(self.furthest, position + 1)
                    match = (node.compiled or _compile(node.text)).match(self.source, position, self.stop)
                    position = match.end() if match else _FAILED
                elif kind == "sequence":
                    for child in reversed(node.children):
                        goals = (child, 0, -1, goals)
                elif kind == "choice":
                    choices += [((one, 0, -1, goals), position, captures) for one in reversed(node.children)]
                    position = _FAILED
                elif kind == "repeat" and node.text != "+":
                    more: Goals = (node.children[0], 0, -1, (node, count + 1, position, goals))
                    if count < node.low:
                        goals = more
                    elif count != node.high and position != began:
                        goals, later = (goals, more) if node.text == "?" else (more, goals)
                        choices.append((later, position, captures))
                elif kind == "capture":
                    goals = (node.children[0], 0, -1, (_CAPTURE_END, node.low, position, goals))
                elif kind == "capture end":
                    self.spend(len(captures) // _CAPTURES_PER_STEP)
                    captures = {**captures, count: (began, position)}
                elif kind == "backreference":
                    position = self._backreference(node.text, position, captures)
                else:
                    position, captures = self._look(node, position, captures) or (_FAILED, captures)
            if position != _FAILED and end in (None, position):
                return position, captures
        return None

    def _backreference(self, reference: str, position: int, captures: Captures) -> int:
        span = captures.get(self.regex.names.get(reference) or int(reference))
        if span is None:
            return _FAILED
        text = self.source[span[0] : span[1]]
        self.spend(len(text) // _CHARACTERS_PER_STEP)
        self.furthest = max(self.furthest, position + len(text))
        return position + len(text) if self.source.startswith(text, position, self.stop) else _FAILED

    def _look(self, node: Node, position: int, captures: Captures) -> tuple[int, Captures] | None:
        """Lookaround, an atomic group or a possessive repeat: a match that is never backtracked into."""
        if node.kind == "unsupported" or self._depth > MAX_LOOK_NESTING:
            raise Unsupported
        self._depth += 1
        if node.text.startswith("<"):
            starts = range(position, max(position - MAX_LOOKBEHIND, 0) - 1, -1)
            self.nearest = min(self.nearest, starts[-1])
            attempts = (self._run(node.children[0], start, captures, position) for start in starts)
            found = next(filter(None, attempts), None)
        else:
            inner = node._replace(text="") if node.kind == "repeat" else node.children[0]
            found = self._run(inner, position, captures)
        self._depth -= 1
        if node.text in ("+", ">"):
            return found
        if node.text.endswith("!"):
            return None if found else (position, captures)
        return (position, found[1]) if found else None


def _attempt(goals: Goals, position: int) -> Hashable:
    """All that decides whether the goals match here: the first node, and the state of each open repeat."""
    key = [position, id(goals and goals[0])]
    while goals is not None:
        node, count, began, goals = goals
        if node.kind == "repeat" and count:
            counted = min(count, node.low) if node.high == UNBOUNDED else count
            key += (id(node), counted, began == position)
    return tuple(key)
