"""Completion: sentences as snippets, filtered by the type that the slot accepts."""

import heapq
import re
from collections.abc import Iterator
from typing import TYPE_CHECKING

from fourfold_dialects.core.diagnostics import Span
from fourfold_dialects.core.facts import Kind, Suggestion
from fourfold_dialects.skripty.semantics.variables import braced
from fourfold_dialects.skripty.syntax.expectations import (
    Opening,
    Pending,
    follower,
    openings,
    readings,
    starters,
    wrappers,
)
from fourfold_dialects.skripty.syntax.lines import MAX_LINE_LENGTH
from fourfold_dialects.skripty.syntax.matcher import Matcher, TooComplexError
from fourfold_dialects.skripty.syntax.vocabulary.patterns import STATEMENT, TEXT, TITLE, VARIABLE, Pattern

if TYPE_CHECKING:
    from fourfold_dialects.skripty.document import SkriptyDocument

# What the pattern needs next; what the slot accepts; what can only start such a value.
_NEXT, _FITS, _LEADS = range(3)
_MOST_VARIABLES = 100  # of more, only the shortest that hold what is typed are offered


def match_before(document: "SkriptyDocument", offset: int) -> Matcher | None:
    """A matcher that has run on a line's code up to the cursor."""
    line = document.script.line_at(offset)
    last = line.start + line.comment
    if line.sentence and line.sentence.is_title:
        last = line.code_start + line.sentence.length - 1
    if offset > last or offset - line.code_start > MAX_LINE_LENGTH:
        return None
    matcher = Matcher(document.script.vocabulary, document.text.value[line.code_start : offset])
    try:
        matcher.read()
    except TooComplexError:
        return None
    return matcher


def suggestions(document: "SkriptyDocument", offset: int) -> list[Suggestion]:
    matcher = match_before(document, offset)
    if matcher is None:
        return []
    found: dict[str, Suggestion] = {}
    for suggestion in sorted(_Completion(document, matcher, offset).all(), key=lambda one: one.rank):
        found.setdefault(suggestion.label, suggestion)
    return list(found.values())


def _escaped(text: str) -> str:
    return re.sub(r"[\\$}]", r"\\\g<0>", text)


class _Completion:
    def __init__(self, document: "SkriptyDocument", matcher: Matcher, offset: int) -> None:
        self.document = document
        self.matcher = matcher
        self.offset = offset
        self.base = offset - len(matcher.code)
        line = document.script.line_at(offset)
        self.has_colon = line.sentence is not None and line.sentence.is_title
        self.after = document.text.value[offset : line.start + line.comment]

    def all(self) -> Iterator[Suggestion]:
        matcher, code = self.matcher, self.matcher.code
        seen: set[tuple[int, frozenset[str]]] = set()
        for opening in openings(matcher, frozenset((TITLE,) if self.has_colon else (STATEMENT, TITLE))):
            for reading in readings(matcher, opening):
                pending = follower(opening, reading)
                if pending and pending.text.startswith(code[reading.end :]):
                    yield from self.pattern(pending, _NEXT)
            if (opening.position, opening.accepted) not in seen:
                seen.add((opening.position, opening.accepted))
                yield from self.values(opening)

    def values(self, opening: Opening) -> Iterator[Suggestion]:
        matcher, code = self.matcher, self.matcher.code
        typed = code[opening.position :]
        vocabulary, accepted = matcher.vocabulary, opening.accepted
        found = [Pending(opening.position, pattern, 0) for pattern in starters(vocabulary, accepted, typed)]
        for reading in readings(matcher, opening):
            patterns = wrappers(vocabulary, accepted, reading.type, code[reading.end :])
            found += (Pending(reading.end, pattern, 1) for pattern in patterns)
        if not typed:
            infixes = vocabulary.by_second.starting_with("")
            found += (Pending(opening.position, one, 0) for one in infixes if one.returns in opening.accepted)
        for pending in found:
            yield from self.pattern(pending, _FITS if pending.pattern.returns in opening.accepted else _LEADS)
        useful = vocabulary.leading_to(accepted)
        if TEXT in useful and not typed:
            rank, here = _FITS if TEXT in opening.accepted else _LEADS, Span(self.offset, self.offset)
            yield Suggestion('"text"', "snippet", TEXT, snippet='"$1"', rank=rank, replaces=here)
        if VARIABLE in useful and re.fullmatch(r"(?:\{[^}]*)?|\w+", typed):
            yield from self.variables(opening, typed)

    def variables(self, opening: Opening, typed: str) -> Iterator[Suggestion]:
        """Inside braces only the name is replaced, so that a closer that the editor has added stays."""
        rank = _FITS if VARIABLE in opening.accepted else _LEADS
        lines = self.document.script.variables.lines
        inside = typed.startswith("{")
        closed = re.match(r'[^{}"]*(?=\})', self.after) if inside else None
        own = typed[1:] + closed[0] if closed else None
        replaces = Span(self.base + opening.position + inside, self.offset + (closed.end() if closed else 0))
        names, part = [*lines, *self.document.supplied], typed[inside:]
        if len(names) > _MOST_VARIABLES:
            names = heapq.nsmallest(_MOST_VARIABLES, [name for name in names if part in name], key=len)
        for name in names:
            is_being_typed = (
                name == own and len(lines.get(name, ())) == 1 and name not in self.document.supplied
            )
            if name and not is_being_typed:
                text = name if closed else name + "}" if inside else braced(name)
                snippet = "" if text == name else _escaped(text)
                yield Suggestion(name, "variable", VARIABLE, snippet=snippet, rank=rank, replaces=replaces)

    def pattern(self, pending: Pending, rank: int) -> Iterator[Suggestion]:
        position, pattern, which = pending
        typed = self.matcher.code[position:]
        if typed and typed == pending.text and (which < len(pattern.inputs) or which):
            return
        spaces = len(typed) - len(typed.lstrip(" "))
        snippet = self.snippet(pattern, which)[spaces:]
        kind: Kind = (
            "snippet" if pattern.inputs else "keyword" if pattern.returns == STATEMENT else "function"
        )
        replaces = Span(self.base + position + spaces, self.offset)
        label = pattern.label(which).strip() or pattern.label()
        yield Suggestion(label, kind, pattern.returns, pattern.expression.doc, snippet, rank, replaces)

    def snippet(self, pattern: Pattern, first: int) -> str:
        pieces = [_escaped(pattern.texts[first])]
        for stop, index in enumerate(range(first, len(pattern.inputs)), 1):
            types = pattern.inputs[index].types
            field = f"${{{stop}:{_escaped('/'.join(types))}}}"
            if types in ((VARIABLE,), (TEXT,)):
                field = f'"{field}"' if TEXT in types else braced(field)
            pieces += [field, _escaped(pattern.texts[index + 1])]
        if pattern.returns == TITLE and not self.has_colon and not self.after.strip():
            pieces.append(":\n\t$0")
        return "".join(pieces)
