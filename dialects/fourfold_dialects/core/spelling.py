"""The nearest known spelling of a word."""

from collections.abc import Iterable

MAX_WORD_LENGTH = 80


def nearest(word: str, known: Iterable[str]) -> str | None:
    """The known word that `word` most likely misspells. Ties go to the first in the alphabet."""
    if len(word) > MAX_WORD_LENGTH:
        return None
    folded, size = word.lower(), len(word)
    allowed = 0 if size < 2 else 1 if size < 7 else 2
    letters = set(folded)
    best: tuple[int, str] | None = None
    for other in known:
        if abs(len(other) - size) > allowed or other == word:
            continue
        lowered = other.lower()
        if len(letters.symmetric_difference(lowered)) > 2 * allowed:
            continue
        distance = _distance(folded, lowered, allowed)
        if distance <= allowed and (best is None or (distance, other) < best):
            best = distance, other
            allowed = distance
    return best[1] if best else None


def _distance(left: str, right: str, most: int) -> int:
    """Insertions, deletions, changes and swaps between two words; anything above `most` is `most + 1`."""
    same = 0
    for ours, theirs in zip(left, right, strict=False):
        if ours != theirs:
            break
        same += 1
    left, right = left[same:], right[same:]
    if not left or not right:
        return min(len(left) + len(right), most + 1)
    if most == 0:
        return 1
    rests = [(left[1:], right[1:]), (left[1:], right), (left, right[1:])]
    if left[:2] == right[1::-1]:
        rests.append((left[2:], right[2:]))
    if most == 1:
        return 1 if any(ours == theirs for ours, theirs in rests) else 2
    return 1 + min(_distance(ours, theirs, most - 1) for ours, theirs in rests)
