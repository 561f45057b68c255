"""Matching with every way of grouping a line, where Skripty keeps only the longest match of each pattern.

It answers two questions: whether a line fails only because Skripty is greedy, and whether a line might
match through a part of the host that could not be read.
"""

import re
from collections.abc import Iterator

from fourfold_dialects.skripty.syntax.matcher import Matcher, ParseNode
from fourfold_dialects.skripty.syntax.vocabulary.index import Vocabulary
from fourfold_dialects.skripty.syntax.vocabulary.patterns import ANY, HOLE, UNKNOWN_END, WORDS, Pattern

MAX_BACKTRACKED_LENGTH = 300  # the search is cubic
_NOT_WORDS = re.compile(r'["{]|\Z')

# A node with its cost, which is the number of its characters that lie in unread parts. It is found by
# its end, its type, and whether it has such a part.
_Cell = dict[tuple[int, str, bool], tuple[int, ParseNode]]
# Likewise the cost and the inputs of a pattern that is partly matched.
_Partial = dict[tuple[int, bool], tuple[int, tuple[ParseNode, ...]]]


def matches_with_backtracking(matcher: Matcher, goal: str) -> bool:
    if len(matcher.code) > MAX_BACKTRACKED_LENGTH or len(matcher.attempts) < 2:
        return False
    return (len(matcher.code), goal, False) in _Chart(matcher.vocabulary, matcher.code, False).at(0)


def match_with_unread(vocabulary: Vocabulary, code: str, goal: str) -> ParseNode | None:
    """A tree that uses some unread part of the vocabulary, for as few characters as it can."""
    found = _Chart(vocabulary, code, True).at(0).get((len(code), goal, True))
    return found and found[1]


class _Chart:
    def __init__(self, vocabulary: Vocabulary, code: str, with_unread: bool) -> None:
        self.vocabulary = vocabulary
        self.code = code
        self.with_unread = with_unread
        self.matcher = Matcher(vocabulary, code)
        self.cells: dict[int, _Cell] = {}
        # An unread part does not end in a space, nor between two letters.
        self.stops = [
            end
            for end in range(1, len(code) + 1)
            if code[end - 1] != " " and not (end < len(code) and code[end - 1 : end + 1].isalpha())
        ]

    def at(self, position: int) -> _Cell:
        if position in self.cells:
            return self.cells[position]
        cell: _Cell = {}
        self.cells[position] = cell
        waiting = list(self.first_nodes(position))
        for cost, node in waiting:
            key = node.end, node.type, cost > 0
            if key not in cell or cost < cell[key][0]:
                cell[key] = cost, node
                for pattern in self.continuing(node):
                    if node.type in pattern.accepted[0]:
                        after = node.end + len(pattern.texts[1])
                        waiting += self.rest(pattern, position, 1, {(after, cost > 0): (cost, (node,))})
        return cell

    def continuing(self, node: ParseNode) -> Iterator[Pattern]:
        """The patterns that start with an input, and go on with the text after a node."""
        yield from self.vocabulary.by_second.at(self.code, node.end)
        for pattern in self.vocabulary.unread_patterns if self.with_unread else ():
            if (
                not pattern.texts[0]
                and pattern.inputs[0].number != HOLE
                and self.code.startswith(pattern.texts[1], node.end)
            ):
                yield pattern

    def first_nodes(self, position: int) -> Iterator[tuple[int, ParseNode]]:
        code, vocabulary = self.code, self.vocabulary
        yield from ((0, literal) for literal in self.matcher.literals(position))
        patterns = vocabulary.by_first.at(code, position)
        if self.with_unread:
            yield from self.unread_literals(position)
            patterns += (
                pattern
                for pattern in vocabulary.unread_patterns
                if code.startswith(pattern.texts[0], position)
                and (pattern.texts[0] or pattern.inputs[0].number == HOLE)
            )
        for pattern in patterns:
            yield from self.rest(pattern, position, 0, {(position + len(pattern.texts[0]), False): (0, ())})

    def unread_literals(self, position: int) -> Iterator[tuple[int, ParseNode]]:
        for kind in self.vocabulary.literals:
            for name, end in kind.match(self.code, position, self.matcher.spend):
                if end == UNKNOWN_END or name == ANY:
                    ends = [one for one in self.stops if one > position] if end == UNKNOWN_END else [end]
                    for one in self.vocabulary.value_types if name == ANY else (name,):
                        self.matcher.spend(len(ends))
                        yield from (
                            (end - position, ParseNode(position, end, one, unread=kind)) for end in ends
                        )

    def rest(
        self, pattern: Pattern, start: int, first: int, partial: _Partial
    ) -> Iterator[tuple[int, ParseNode]]:
        """The matches of a pattern that has been matched up to its input number `first`."""
        for index in range(first, len(pattern.inputs)):
            after, longer = pattern.texts[index + 1], _Partial()
            for (position, _), (cost, inputs) in partial.items():
                for added, node in self.fillers(pattern, index, position):
                    key, total = (node.end + len(after), cost + added > 0), cost + added
                    if self.code.startswith(after, node.end) and (
                        key not in longer or total < longer[key][0]
                    ):
                        longer[key] = total, (*inputs, node)
            partial = longer
        for (end, _), (cost, inputs) in partial.items():
            if not pattern.is_unread:
                yield cost, ParseNode(start, end, pattern.returns, pattern, inputs)
            elif end > start:
                yield max(cost, 1), ParseNode(start, end, pattern.returns, unread=pattern)

    def fillers(self, pattern: Pattern, index: int, position: int) -> list[tuple[int, ParseNode]]:
        code, accepted = self.code, pattern.accepted[index]
        if pattern.inputs[index].number != HOLE:
            found = [entry for (_, name, _), entry in self.at(position).items() if name in accepted]
        else:
            limit = _NOT_WORDS.search(code, position) if WORDS in pattern.inputs[index].types else None
            last = limit.start() if limit else len(code)
            is_inner = index + 1 < len(pattern.inputs) or pattern.texts[-1]
            ends = (
                range(position, last + 1)
                if is_inner
                else [position, *(end for end in self.stops if position < end <= last)]
            )
            found = [(end - position, ParseNode(position, end, WORDS)) for end in ends]
        self.matcher.spend(1 + len(found))
        return found
