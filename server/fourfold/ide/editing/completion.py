"""Completion: the dialect's suggestions that fit the word being typed, the best first."""

import heapq
import re
from functools import cache
from typing import NamedTuple

from fourfold.ide.fuzzy import mismatch
from fourfold_dialects.core.diagnostics import Span
from fourfold_dialects.core.document import Document
from fourfold_dialects.core.facts import Suggestion

# The editor asks again at each letter, so a longer list would only cost time.
MAX_COMPLETIONS = 100
MAX_COMPLETIONS_WITHOUT_PREFIX = 500
MAX_WORD_LENGTH = 80
_WORD_START = re.compile(r"(?<!\w)|(?=[^\w\s])")
_WORD = re.compile(r"\w*")
_PLACEHOLDER = re.compile(r"\\([$}\\])|\$\d+|\$\{\d+\}|\$\{\d+\|([^,|]*)[^}]*\}|(\$\{\d+:)|(\})")


class Completion(NamedTuple):
    suggestion: Suggestion
    replaces: Span
    word_end: int  # for a client that replaces the whole word under the cursor


def completions(document: Document, offset: int) -> list[Completion]:
    text = document.text
    line = text.line_of(offset)
    line_start, line_end = text.line_start(line), text.line_end(line)
    words = _candidate_prefixes(text.value[max(line_start, offset - MAX_WORD_LENGTH) : offset])
    ranked: list[tuple[int, int, str, int, Suggestion, int, int]] = []

    @cache
    def typed_in(replaces: Span) -> tuple[int, int, str]:
        """The protocol wants a range on one line that holds the cursor."""
        start = min(max(replaces.start, line_start), offset)
        return start, max(min(replaces.end, line_end), offset), text.value[start:offset]

    for index, suggestion in enumerate(document.suggestions(offset)):
        label = suggestion.label
        if suggestion.replaces is None:
            for typed in words:  # the longest that fits, or else the shortest
                if label.startswith(typed):
                    break
            start, end = offset - len(typed), offset
        else:
            start, end, typed = typed_in(suggestion.replaces)
        looseness = mismatch(typed, label) if typed else 0
        if looseness is not None:
            ranked.append((looseness > 2, suggestion.rank, label, index, suggestion, start, end))
    best = heapq.nsmallest(MAX_COMPLETIONS if words[-1] else MAX_COMPLETIONS_WITHOUT_PREFIX, ranked)
    word_end = min(_word_end(document, offset), line_end)
    found = []
    for *_, suggestion, start, end in best:
        # In `cou|nt`, the rest of the word is the end of `count`, and must not be doubled.
        if start < offset and suggestion.label.endswith(text.value[end:word_end]):
            end = max(end, word_end)
        found.append(Completion(suggestion, Span(start, end), max(end, word_end)))
    return found


def _word_end(document: Document, offset: int) -> int:
    """Where the word under the cursor ends. Only the dialect knows whether a `-` is part of it."""
    text = document.text.value
    end = letters.end() if (letters := _WORD.match(text, offset)) else offset
    if text[end : end + 1] not in ("-", "?", "!"):
        return end
    names = (*document.names(offset, offset), *document.members(offset, offset))
    return max([end, *(name.place.end for name in names if name.place.start < offset)])


def _candidate_prefixes(typed: str) -> list[str]:
    """What the word being typed may be, longest first: in `a.b-c`, `a.b-c`, `.b-c`, `b-c`, `-c` or `c`."""
    run = "" if not typed or typed[-1].isspace() else typed.split()[-1]
    return [run[found.start() :] for found in _WORD_START.finditer(run)]


def without_placeholders(snippet: str) -> str:
    """A snippet's text, for a client that knows no snippets."""
    depth = 0

    def shown(found: re.Match[str]) -> str:
        nonlocal depth
        if found[3]:
            depth += 1
        elif found[4]:
            if not depth:
                return "}"
            depth -= 1
        return found[1] or found[2] or ""

    return _PLACEHOLDER.sub(shown, snippet)
