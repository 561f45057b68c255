"""A regular expression in Python's syntax, as a tree for the step-counted matcher."""

import re
import warnings
from collections.abc import Callable, Sequence
from importlib import import_module
from typing import Any

from fourfold_dialects.core.regex import engine
from fourfold_dialects.core.regex.engine import UNBOUNDED, Matcher, Node

# The library has no public parser.
_PARSER, _COMPILER = import_module("re._parser"), import_module("re._compiler")
_BACKREFERENCE = re.compile(r"\\[1-9]|\(\?P=|\(\?\(")

_Parsed = Sequence[tuple[Any, Any]]  # operations with their arguments, as `re` parses them


class Regex:
    """One with a backreference is left to `re` as a whole."""

    def __init__(self, source: str) -> None:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about what later Pythons may make of it
            whole = re.compile(source)
            parsed = () if _BACKREFERENCE.search(source) else _PARSER.parse(source)
        self._groups = _PARSER.State()
        self._groups.groupwidths *= whole.groups + 1
        root = self._sequence(parsed, whole.flags) if parsed else Node("test", compiled=whole)
        self._regex = engine.Regex(root)

    def end(self, text: str, start: int, spend: Callable[[int], None]) -> int:
        """Where the match at `start` ends, or `start` if there is none. `spend` is told of each step."""
        captures = self.matcher(text, spend).match(start)
        return captures[0][1] if captures else start

    def matcher(self, text: str, spend: Callable[[int], None]) -> Matcher:
        return Matcher(self._regex, text, len(text), lambda _: spend(1), memoize=True)

    def _sequence(self, parsed: _Parsed, flags: int) -> Node:
        nodes = tuple(self._node(operation, argument, flags) for operation, argument in parsed)
        return nodes[0] if len(nodes) == 1 else Node("sequence", children=nodes)

    def _node(self, operation: Any, argument: Any, flags: int) -> Node:
        if operation.name == "SUBPATTERN":
            number, added, removed, inner = argument
            kept = flags & ~re.UNICODE & ~re.ASCII if added & (re.UNICODE | re.ASCII) else flags
            body = self._sequence(inner, (kept | added) & ~removed)
            return Node("capture", children=(body,), low=number) if number else body
        if operation.name == "BRANCH":
            return Node("choice", children=tuple(self._sequence(one, flags) for one in argument[1]))
        if operation.name in ("MAX_REPEAT", "MIN_REPEAT"):
            low, high, inner = argument
            manner = "?" if operation.name == "MIN_REPEAT" else ""
            high = UNBOUNDED if high == _PARSER.MAXREPEAT else high
            return Node("repeat", manner, (self._sequence(inner, flags),), low, high)
        alone = _PARSER.SubPattern(self._groups, [(operation, argument)])
        return Node("test", compiled=_COMPILER.compile(alone, flags))
