"""The furthest point that any parse of a failing line reached, and what was wanted there."""

from collections.abc import Iterable
from typing import NamedTuple

from fourfold_dialects.skripty.expectations import (
    Opening,
    Pending,
    follower,
    openings,
    readings,
    starters,
    wrappers,
)
from fourfold_dialects.skripty.matcher import Matcher
from fourfold_dialects.skripty.radix import shared_length


class Stop(NamedTuple):
    position: int
    texts: list[str]  # the rest of each literal that could go on here
    values: list[Opening]
    starts: list[str]  # the literals with which those values can start
    may_end: bool


def furthest(matcher: Matcher, goal: str) -> Stop:
    code, vocabulary = matcher.code, matcher.vocabulary

    def word_start(start: int, agreed: int) -> int:
        """Back to the start of a word that agrees only in part, then on over spaces."""
        position = max(start, code.rfind(" ", start, agreed) + 1)
        while code.startswith(" ", position):
            position += 1
        return position

    texts: dict[int, dict[str, None]] = {}

    def note(pending: Iterable[Pending]) -> None:
        for one in pending:
            shared = shared_length(one.text, code[one.position : one.position + len(one.text)])
            if shared < len(one.text):
                rest = one.text[one.text.rfind(" ", 0, shared) + 1 :]
                texts.setdefault(word_start(one.position, one.position + shared), {})[rest] = None

    ends = {word_start(one.end, one.end) for one in matcher.read() if one.type == goal}
    wanted = openings(matcher, frozenset((goal,)))
    for opening in wanted:
        note(filter(None, (follower(opening, reading) for reading in readings(matcher, opening))))
    best = max(0, *ends, *texts, *(opening.position for opening in wanted))
    # Patterns that are only begun are many, so they are looked at only where they can reach that far.
    seen: set[tuple[int, frozenset[str], str]] = set()
    for opening in wanted:
        reach = word_start(opening.position, vocabulary.by_first.reach(code, opening.position))
        if reach >= best and reach > opening.position:
            note(starters(matcher, opening, code[opening.position : reach]))
        for reading in readings(matcher, opening):
            reach = word_start(reading.end, vocabulary.by_second.reach(code, reading.end))
            if reach >= best and (key := (reading.end, opening.accepted, reading.type)) not in seen:
                seen.add(key)
                note(wrappers(matcher, opening, reading, code[reading.end : reach]))
    best = max(best, *texts, 0)
    values = [opening for opening in wanted if opening.position == best]
    kinds = {opening.accepted: opening for opening in values}.values()
    starts = dict.fromkeys(one.text for opening in kinds for one in starters(matcher, opening, ""))
    return Stop(
        best, [text for text in texts.get(best, ()) if text.strip()], values, list(starts), best in ends
    )
