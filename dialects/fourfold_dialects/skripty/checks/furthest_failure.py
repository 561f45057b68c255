"""The furthest point that any parse of a failing line reached, and what was wanted there."""

from collections.abc import Iterable
from functools import lru_cache

from fourfold_dialects.core.named_tuple import NamedTuple
from fourfold_dialects.skripty.syntax.expectations import (
    Slot,
    follower,
    nodes_at,
    slots,
    starters,
    wrappers,
)
from fourfold_dialects.skripty.syntax.matcher import Matcher
from fourfold_dialects.skripty.syntax.vocabulary.index import Vocabulary
from fourfold_dialects.skripty.syntax.vocabulary.radix import shared_length

MAX_NAMED = 6
_MAX_WORDS = 200  # beyond this, a misspelled word is compared only with those of its initial


class ExpectedTexts:
    """Literals that could go on at one place. A large vocabulary has thousands, so only some are named."""

    def __init__(self, texts: Iterable[str]) -> None:
        kept = list(dict.fromkeys(text for text in texts if text.strip()))
        self.some = kept[: MAX_NAMED + 1]
        self.words = list(dict.fromkeys(text.split()[0] for text in kept))
        self.by_initial: dict[str, list[str]] = {}
        for word in self.words:
            self.by_initial.setdefault(word[0].lower(), []).append(word)

    def words_like(self, word: str) -> list[str]:
        return self.words if len(self.words) <= _MAX_WORDS else self.by_initial.get(word[:1].lower(), [])


class Failure(NamedTuple):
    position: int
    texts: list[ExpectedTexts]  # the rest of each literal that could go on here
    values: list[Slot]
    starts: list[ExpectedTexts]  # the literals with which those values can start
    may_end: bool


def some_of(expected: list[ExpectedTexts]) -> list[str]:
    """All the texts, or else one more than `MAX_NAMED`."""
    return list(dict.fromkeys(text for texts_here in expected for text in texts_here.some))[: MAX_NAMED + 1]


@lru_cache(maxsize=64)
def _going_on(
    vocabulary: Vocabulary, accepted: frozenset[str], typed: str, first: str | None = None
) -> ExpectedTexts:
    """What follows `typed` in patterns that start with it, or have it after an input of type `first`."""
    if first is None:
        return ExpectedTexts(
            pattern.texts[0][len(typed) :] for pattern in starters(vocabulary, accepted, typed)
        )
    return ExpectedTexts(
        pattern.texts[1][len(typed) :] for pattern in wrappers(vocabulary, accepted, first, typed)
    )


def furthest(matcher: Matcher, goal: str) -> Failure:
    code, vocabulary = matcher.code, matcher.vocabulary
    texts: dict[int, list[ExpectedTexts]] = {}

    def whole_words(start: int, agreed: int) -> str:
        return code[start : max(start, code.rfind(" ", start, agreed) + 1)]

    def next_word(position: int) -> int:
        while code.startswith(" ", position):
            position += 1
        return position

    def note(position: int, texts_here: ExpectedTexts) -> None:
        if texts_here.some:
            texts.setdefault(next_word(position), []).append(texts_here)

    ends = {next_word(one.end) for one in matcher.parse() if one.type == goal}
    wanted = slots(matcher, frozenset((goal,)))
    for slot in wanted:
        for one in filter(None, (follower(slot, node) for node in nodes_at(matcher, slot))):
            shared = shared_length(one.text, code[one.position : one.position + len(one.text)])
            if shared < len(one.text):
                typed = whole_words(one.position, one.position + shared)
                note(one.position + len(typed), ExpectedTexts([one.text[len(typed) :]]))
    best = max(0, *ends, *texts, *(slot.position for slot in wanted))
    for start, accepted in dict.fromkeys((slot.position, slot.accepted) for slot in wanted):
        typed = whole_words(start, vocabulary.by_first.reach(code, start))
        if typed and next_word(start + len(typed)) >= best:
            note(start + len(typed), _going_on(vocabulary, accepted, typed))
        for node in matcher.nodes[start]:
            typed = whole_words(node.end, vocabulary.by_second.reach(code, node.end))
            if next_word(node.end + len(typed)) >= best:
                note(node.end + len(typed), _going_on(vocabulary, accepted, typed, node.type))
    best = max(best, *texts, 0)
    values = [slot for slot in wanted if slot.position == best]
    starts = [_going_on(vocabulary, kinds, "") for kinds in dict.fromkeys(one.accepted for one in values)]
    return Failure(best, list(dict.fromkeys(texts.get(best, ()))), values, starts, best in ends)
