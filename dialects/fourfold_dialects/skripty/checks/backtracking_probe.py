"""Whether a line would match if patterns gave shorter matches too, and not only their longest."""

from fourfold_dialects.skripty.syntax.matcher import Matcher
from fourfold_dialects.skripty.syntax.vocabulary.patterns import Pattern

_MAX_LINE_LENGTH = 300  # this search is cubic


def matches_with_backtracking(matcher: Matcher, goal: str) -> bool:
    code, vocabulary = matcher.code, matcher.vocabulary
    if len(code) > _MAX_LINE_LENGTH or len(matcher.attempts) < 2:
        return False
    nodes: dict[int, set[tuple[int, str]]] = {}

    def matches(pattern: Pattern, first: int, position: int) -> set[tuple[int, str]]:
        """All ends of a pattern whose text number `first` stands at a position."""
        ends = {position + len(pattern.texts[first])}
        for accepted, after in zip(pattern.accepted[first:], pattern.texts[first + 1 :], strict=True):
            filled = {end for start in ends for end, kind in at(start) if kind in accepted}
            ends = {end + len(after) for end in filled if code.startswith(after, end)}
        return {(end, pattern.returns) for end in ends}

    def at(position: int) -> set[tuple[int, str]]:
        if position not in nodes:
            found = {(literal.end, literal.type) for literal in matcher.literals(position)}
            for pattern in vocabulary.by_first.at(code, position):
                found |= matches(pattern, 0, position)
            waiting = list(found)
            for end, kind in waiting:
                for pattern in vocabulary.by_second.at(code, end):
                    if kind in pattern.accepted[0]:
                        new = matches(pattern, 1, end) - found
                        found |= new
                        waiting += new
            nodes[position] = found
        return nodes[position]

    return (len(code), goal) in at(0)
