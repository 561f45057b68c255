"""The outline of a file, and the search through all outlines."""

import heapq
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from fourfold.ide.fuzzy import mismatch
from fourfold_dialects.core.document import Document
from fourfold_dialects.core.facts import Symbol

MAX_MATCHES = 200


class Located(NamedTuple):
    path: str
    symbol: Symbol
    container: str


def flat_outline(document: Document) -> Iterator[Located]:
    """Every symbol, in text order, with the name of the one around it."""
    pending = [(symbol, "") for symbol in reversed(document.outline())]
    while pending:
        symbol, container = pending.pop()
        yield Located(document.path, symbol, container)
        pending.extend((child, symbol.name) for child in reversed(symbol.children))


def matches(document: Document, query: str) -> list[tuple[int, Located]]:
    """The file's symbols that fit a query, each with its looseness."""
    scored = ((mismatch(query, found.symbol.name), found) for found in flat_outline(document))
    return [(looseness, found) for looseness, found in scored if looseness is not None]


def best(found: Iterable[tuple[int, Located]]) -> list[Located]:
    def order(match: tuple[int, Located]) -> tuple[int, bool, str, str, int]:
        looseness, (path, symbol, container) = match
        return looseness, bool(container), symbol.name, path, symbol.selection.start

    return [located for _, located in heapq.nsmallest(MAX_MATCHES, found, key=order)]
