"""The expression parser: Skripty's greedy matching, memoised by position.

Skripty keeps every parse that starts at a position, so its lists double with each level of nesting.
What can follow a parse depends only on its end and its type, so we keep the first of each such pair.
That gives the same verdict and the same tree.
"""

from collections.abc import Iterator

from fourfold_dialects.core.named_tuple import NamedTuple
from fourfold_dialects.skripty.syntax.vocabulary.index import Vocabulary
from fourfold_dialects.skripty.syntax.vocabulary.patterns import (
    ANY,
    TEXT,
    UNKNOWN_END,
    VARIABLE,
    LiteralKind,
    Pattern,
)

MAX_STEPS = 500_000
_MAX_DEPTH = 100
_QUOTED = {'"': ('"', TEXT), "{": ("}", VARIABLE)}


class ParseNode(NamedTuple):
    """A span of a line's code, read as a literal or as a pattern with its inputs in text order."""

    start: int
    end: int
    type: str
    pattern: Pattern | None = None
    inputs: tuple["ParseNode", ...] = ()
    unread: Pattern | LiteralKind | None = None  # the unread part of the host that this may be a use of

    def is_variable(self, code: str) -> bool:
        """Whether this is a name in braces."""
        return not (self.pattern or self.unread) and code[self.start] == "{" and code[self.end - 1] == "}"

    def word_spans(self) -> list[tuple[int, int]]:
        """Where the literal parts of its pattern stand, without the spaces around them."""
        starts = (self.start, *(one.end for one in self.inputs))
        return [
            (first := start + text.index(words), first + len(words))
            for start, text in zip(starts, self.pattern.texts if self.pattern else (), strict=False)
            if (words := text.strip())
        ]

    def walk(self) -> Iterator["ParseNode"]:
        waiting = [self]
        while waiting:
            node = waiting.pop()
            yield node
            waiting += reversed(node.inputs)

    def around(self, position: int) -> list["ParseNode"]:
        """This node and those in it that touch a position, outermost first."""
        chain = [self]
        while inner := [one for one in chain[-1].inputs if one.start <= position <= one.end]:
            chain.append(inner[-1])
        return chain


# A pattern, the index of one of its inputs, and the position where that input is to start.
Attempt = tuple[Pattern, int, int]
_Rest = tuple[int, tuple[ParseNode, ...]]


class TooComplexError(Exception):
    """The line needs more than `MAX_STEPS`."""


class _TooDeepError(Exception):
    """Unwinds the stack, so that `attempt` can be made from its bottom."""

    def __init__(self, attempt: Attempt) -> None:
        self.attempt = attempt


class Matcher:
    """Matches one line. Its tables then tell all that was tried, which explains a failure."""

    __slots__ = ("attempts", "code", "nodes", "relaxed_input", "steps", "vocabulary")

    def __init__(
        self, vocabulary: Vocabulary, code: str, relaxed_input: tuple[Attempt, str] | None = None
    ) -> None:
        self.vocabulary = vocabulary
        self.code = code
        # An input that takes one more type, to see whether that type is all that is wrong with a line.
        self.relaxed_input = relaxed_input
        self.nodes: dict[int, list[ParseNode]] = {}
        self.attempts: dict[Attempt, _Rest | None] = {}
        self.steps = 0

    def parse(self) -> list[ParseNode]:
        """Every node that starts the line, in Skripty's order of preference."""
        deferred: list[Attempt] = []
        while True:
            try:
                if not deferred:
                    return self._at(0, 0)
                self._rest(*deferred[-1], 0)
                deferred.pop()
            except _TooDeepError as deep:
                deferred.append(deep.attempt)

    def whole(self, wanted: str) -> ParseNode | None:
        """The node of the whole line that has a type."""
        for node in self.parse():
            if node.end == len(self.code) and node.type == wanted:
                return node
        return None

    def literals(self, position: int) -> list[ParseNode]:
        code, found = self.code, []
        if quoted := _QUOTED.get(code[position : position + 1]):
            end = code.find(quoted[0], position + 1) + 1
            if end:
                found.append(ParseNode(position, end, quoted[1]))
        for kind in self.vocabulary.literals:
            for name, end in kind.match(code, position, self.spend):
                if end != UNKNOWN_END and name != ANY:
                    found.append(ParseNode(position, end, name))
                elif self.vocabulary.guesses_literals:
                    found += self._guessed(kind, name, position, end)
        return found

    def _guessed(self, kind: LiteralKind, name: str, position: int, end: int) -> list[ParseNode]:
        if end == UNKNOWN_END:
            end = position + len(self.code[position:].partition(" ")[0])
        names = self.vocabulary.value_types if name == ANY else [name]
        return [ParseNode(position, end, one, unread=kind) for one in names if end > position]

    def _at(self, position: int, depth: int) -> list[ParseNode]:
        if (known := self.nodes.get(position)) is not None:
            return known
        code, vocabulary = self.code, self.vocabulary
        waiting = self.literals(position)
        for pattern in vocabulary.by_first.at(code, position):
            end = position + len(pattern.texts[0])
            if not pattern.inputs:
                waiting.append(ParseNode(position, end, pattern.returns, pattern))
            elif rest := self._rest(pattern, 0, end, depth):
                waiting.append(ParseNode(position, rest[0], pattern.returns, pattern, rest[1]))
        waiting.reverse()
        found: dict[tuple[int, str], ParseNode] = {}
        while waiting:
            node = waiting.pop()
            if found.setdefault((node.end, node.type), node) is node and node.end < len(code):
                for pattern in reversed(vocabulary.by_second.at(code, node.end)):
                    if wrapped := self._wrap(node, pattern, depth):
                        waiting.append(wrapped)
        known = self.nodes[position] = list(found.values())
        return known

    def _wrap(self, first: ParseNode, pattern: Pattern, depth: int) -> ParseNode | None:
        """A pattern that starts with an input, around a node that is that input."""
        self.spend(1)
        if first.type not in pattern.accepted[0] and self.relaxed_input != (
            (pattern, 0, first.start),
            first.type,
        ):
            return None
        end = first.end + len(pattern.texts[1])
        rest = self._rest(pattern, 1, end, depth) if len(pattern.inputs) > 1 else (end, ())
        return rest and ParseNode(first.start, rest[0], pattern.returns, pattern, (first, *rest[1]))

    def _rest(self, pattern: Pattern, index: int, position: int, depth: int) -> _Rest | None:
        """The longest match of a pattern from one of its inputs on: its end, and those inputs."""
        attempt = pattern, index, position
        if attempt in self.attempts:
            return self.attempts[attempt]
        if depth > _MAX_DEPTH:
            raise _TooDeepError(attempt)
        accepted, after = pattern.accepted[index], pattern.texts[index + 1]
        if self.relaxed_input and self.relaxed_input[0] == attempt:
            accepted |= {self.relaxed_input[1]}
        is_last = index + 1 == len(pattern.inputs)
        nodes = self._at(position, depth + 1)
        self.spend(1 + len(nodes))
        best: _Rest | None = None
        for node in nodes:
            if node.type in accepted and self.code.startswith(after, node.end):
                end = node.end + len(after)
                rest = (end, ()) if is_last else self._rest(pattern, index + 1, end, depth + 1)
                if rest and (best is None or rest[0] > best[0]):
                    best = rest[0], (node, *rest[1])
        self.attempts[attempt] = best
        return best

    def spend(self, steps: int) -> None:
        self.steps += steps
        if self.steps > MAX_STEPS:
            raise TooComplexError
