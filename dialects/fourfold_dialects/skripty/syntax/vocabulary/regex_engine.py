"""A literal's regular expression, run so that no line can make it backtrack without end.

`re` cannot be interrupted, and needs exponential time for such as `([a-z]+ ?)+;`. So it parses the
expression and matches its single parts, while choices are made here, each once at a position.
"""

import re
import warnings
from collections.abc import Callable, Sequence
from importlib import import_module
from typing import Any, NamedTuple

# The library has no public parser.
_PARSER, _COMPILER = import_module("re._parser"), import_module("re._compiler")
_BACK_REFERENCE = re.compile(r"\\[1-9]|\(\?P=|\(\?\(")
_MOST_STATES = 5_000
_ACCEPT = 0

_Node = tuple[Any, Any]  # an operation and its argument


class _State(NamedTuple):
    part: re.Pattern[str] | None  # what must match here
    following: list[int]  # the states to go on with, the preferred one last


class _TooLargeError(Exception):
    """Counted repeats unfold to more than `_MOST_STATES`."""


class Regex:
    """One with a back reference or with huge counts is left to `re` as a whole."""

    def __init__(self, source: str) -> None:
        self._states = [_State(None, [])]
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about what later Pythons may make of it
            whole = re.compile(source)
            nodes = () if _BACK_REFERENCE.search(source) else _PARSER.parse(source)
        self._groups = _PARSER.State()
        self._groups.groupwidths *= whole.groups + 1
        try:
            self._start = self._sequence(nodes, whole.flags, _ACCEPT) or self._add(whole, [_ACCEPT])
        except _TooLargeError:
            del self._states[1:]
            self._start = self._add(whole, [_ACCEPT])

    def end(self, text: str, start: int, spend: Callable[[int], None]) -> int:
        """Where the match at `start` ends, or `start` if there is none. `spend` is told of the steps."""
        waiting, tried = [(self._start, start)], set()
        while waiting:
            state, position = attempt = waiting.pop()
            if state == _ACCEPT:
                return position
            if attempt in tried:
                continue
            tried.add(attempt)
            spend(1)
            part, following = self._states[state]
            if part is None:
                waiting += [(other, position) for other in following]
            elif match := part.match(text, position):
                waiting.append((following[0], match.end()))
        return start

    def _add(self, part: re.Pattern[str] | None, following: list[int]) -> int:
        if len(self._states) > _MOST_STATES:
            raise _TooLargeError
        self._states.append(_State(part, following))
        return len(self._states) - 1

    def _sequence(self, nodes: Sequence[_Node], flags: int, after: int) -> int:
        """The first state of the nodes, which lead on to `after`."""
        for operation, argument in reversed(nodes):
            if operation.name == "SUBPATTERN":
                _, added, removed, inner = argument
                kept = flags & ~re.UNICODE & ~re.ASCII if added & (re.UNICODE | re.ASCII) else flags
                after = self._sequence(inner, (kept | added) & ~removed, after)
            elif operation.name == "BRANCH":
                after = self._add(None, [self._sequence(one, flags, after) for one in argument[1][::-1]])
            elif operation.name in ("MAX_REPEAT", "MIN_REPEAT"):
                after = self._repeat(argument, operation.name == "MAX_REPEAT", flags, after)
            else:
                alone = _PARSER.SubPattern(self._groups, [(operation, argument)])
                after = self._add(_COMPILER.compile(alone, flags), [after])
        return after

    def _repeat(self, repeat: tuple[int, int, Sequence[_Node]], greedy: bool, flags: int, after: int) -> int:
        least, most, body = repeat
        is_endless = most == _PARSER.MAXREPEAT
        first = after
        for _ in range(1 if is_endless else most - least):
            choice = self._add(None, [])
            again = self._sequence(body, flags, choice if is_endless else first)
            self._states[choice].following.extend((after, again) if greedy else (again, after))
            first = choice
        for _ in range(least):
            first = self._add(None, [self._sequence(body, flags, first)])
        return first
