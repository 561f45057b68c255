"""Finds the tokens at many offsets with few calls to `Document.tokens`."""

from bisect import bisect_right
from collections.abc import Collection, Iterable
from itertools import pairwise

from fourfold_dialects.core.document import Document
from fourfold_dialects.core.facts import Token

# A dialect rescans a whole statement for each call, and one statement can fill the file.
_MAX_CALLS = 16
_NEAR = 500  # offsets this close together share a call


def tokens_at(document: Document, offsets: Iterable[int]) -> dict[int, Token]:
    """The token that holds the character at each offset, where one does."""
    ordered = sorted(set(offsets))
    if not ordered:
        return {}
    gaps = sorted((after - before, index) for index, (before, after) in enumerate(pairwise(ordered), 1))
    cuts = sorted(index for gap, index in gaps[1 - _MAX_CALLS :] if gap > _NEAR)
    found = {}
    for first, stop in pairwise([0, *cuts, len(ordered)]):
        tokens = document.tokens(ordered[first], ordered[stop - 1] + 1)
        starts = [token.start for token in tokens]
        for offset in ordered[first:stop]:
            index = bisect_right(starts, offset) - 1
            if index >= 0 and offset < tokens[index].end:
                found[offset] = tokens[index]
    return found


def outside(document: Document, offsets: Collection[int], *kinds: str) -> list[int]:
    """The offsets that lie in no token of such a kind, or on the character that opens one."""
    tokens = tokens_at(document, offsets)
    inside = {offset for offset, token in tokens.items() if token.kind in kinds and token.start < offset}
    return [offset for offset in offsets if offset not in inside]
