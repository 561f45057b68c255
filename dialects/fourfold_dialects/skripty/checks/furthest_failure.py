"""The furthest point that any parse of a failing line reached, and what was wanted there."""

from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from fourfold_dialects.skripty.syntax.expectations import (
    Opening,
    follower,
    openings,
    readings,
    starters,
    wrappers,
)
from fourfold_dialects.skripty.syntax.matcher import Matcher
from fourfold_dialects.skripty.syntax.vocabulary.index import Vocabulary
from fourfold_dialects.skripty.syntax.vocabulary.radix import shared_length

MOST_NAMED = 6
_MOST_WORDS = 200  # beyond this, a misspelled word is compared only with those of its initial


class Wording:
    """Literals that could go on at one place. A large vocabulary has thousands, so only some are named."""

    def __init__(self, texts: Iterable[str]) -> None:
        kept = list(dict.fromkeys(text for text in texts if text.strip()))
        self.some = kept[: MOST_NAMED + 1]
        self.words = list(dict.fromkeys(text.split()[0] for text in kept))
        self.by_initial: dict[str, list[str]] = {}
        for word in self.words:
            self.by_initial.setdefault(word[0].lower(), []).append(word)

    def words_like(self, word: str) -> list[str]:
        return self.words if len(self.words) <= _MOST_WORDS else self.by_initial.get(word[:1].lower(), [])


class Stop(NamedTuple):
    position: int
    texts: list[Wording]  # the rest of each literal that could go on here
    values: list[Opening]
    starts: list[Wording]  # the literals with which those values can start
    may_end: bool


def some_of(wordings: list[Wording]) -> list[str]:
    """All the texts, or else one more than `MOST_NAMED`."""
    return list(dict.fromkeys(text for wording in wordings for text in wording.some))[: MOST_NAMED + 1]


@lru_cache(maxsize=64)
def _going_on(
    vocabulary: Vocabulary, accepted: frozenset[str], typed: str, first: str | None = None
) -> Wording:
    """What follows `typed` in patterns that start with it, or have it after an input of type `first`."""
    if first is None:
        return Wording(pattern.texts[0][len(typed) :] for pattern in starters(vocabulary, accepted, typed))
    return Wording(pattern.texts[1][len(typed) :] for pattern in wrappers(vocabulary, accepted, first, typed))


def furthest(matcher: Matcher, goal: str) -> Stop:
    code, vocabulary = matcher.code, matcher.vocabulary
    texts: dict[int, list[Wording]] = {}

    def whole_words(start: int, agreed: int) -> str:
        return code[start : max(start, code.rfind(" ", start, agreed) + 1)]

    def next_word(position: int) -> int:
        while code.startswith(" ", position):
            position += 1
        return position

    def note(position: int, wording: Wording) -> None:
        if wording.some:
            texts.setdefault(next_word(position), []).append(wording)

    ends = {next_word(one.end) for one in matcher.read() if one.type == goal}
    wanted = openings(matcher, frozenset((goal,)))
    for opening in wanted:
        for one in filter(None, (follower(opening, reading) for reading in readings(matcher, opening))):
            shared = shared_length(one.text, code[one.position : one.position + len(one.text)])
            if shared < len(one.text):
                typed = whole_words(one.position, one.position + shared)
                note(one.position + len(typed), Wording([one.text[len(typed) :]]))
    best = max(0, *ends, *texts, *(opening.position for opening in wanted))
    for start, accepted in dict.fromkeys((opening.position, opening.accepted) for opening in wanted):
        typed = whole_words(start, vocabulary.by_first.reach(code, start))
        if typed and next_word(start + len(typed)) >= best:
            note(start + len(typed), _going_on(vocabulary, accepted, typed))
        for reading in matcher.readings[start]:
            typed = whole_words(reading.end, vocabulary.by_second.reach(code, reading.end))
            if next_word(reading.end + len(typed)) >= best:
                note(reading.end + len(typed), _going_on(vocabulary, accepted, typed, reading.type))
    best = max(best, *texts, 0)
    values = [opening for opening in wanted if opening.position == best]
    starts = [_going_on(vocabulary, kinds, "") for kinds in dict.fromkeys(one.accepted for one in values)]
    return Stop(best, list(dict.fromkeys(texts.get(best, ()))), values, starts, best in ends)
