"""Completion: sentences as snippets, filtered by the type that the slot accepts."""

import heapq
import re
from collections.abc import Iterator

from fourfold_dialects.core.diagnostics import Span
from fourfold_dialects.core.facts import Kind, Suggestion
from fourfold_dialects.skripty.semantics.model import SemanticModel
from fourfold_dialects.skripty.semantics.variables import braced
from fourfold_dialects.skripty.syntax.expectations import (
    NextText,
    Slot,
    follower,
    nodes_at,
    slots,
    starters,
    wrappers,
)
from fourfold_dialects.skripty.syntax.lines import MAX_LINE_LENGTH
from fourfold_dialects.skripty.syntax.matcher import Matcher, TooComplexError
from fourfold_dialects.skripty.syntax.vocabulary.patterns import STATEMENT, TEXT, TITLE, VARIABLE, Pattern

# The ranks, best first: the text that the pattern needs next, a value that the slot accepts,
# and something that can only be the start of such a value.
_NEXT, _FITS, _LEADS = range(3)
_MAX_VARIABLES = 100  # beyond this, only the shortest names that contain the typed text are offered


def match_before(model: SemanticModel, offset: int) -> Matcher | None:
    """A matcher that has run on a line's code up to the cursor."""
    line = model.script.line_at(offset)
    last = line.start + line.comment
    if line.sentence and line.sentence.is_title:
        last = line.code_start + line.sentence.length - 1
    if offset > last or offset - line.code_start > MAX_LINE_LENGTH:
        return None
    matcher = Matcher(model.script.vocabulary_at(offset).guessing, model.text.value[line.code_start : offset])
    try:
        matcher.parse()
    except TooComplexError:
        return None
    return matcher


def suggestions(model: SemanticModel, offset: int) -> list[Suggestion]:
    matcher = match_before(model, offset)
    if matcher is None:
        return []
    found: dict[str, Suggestion] = {}
    for suggestion in sorted(_Completion(model, matcher, offset).all(), key=lambda one: one.rank):
        found.setdefault(suggestion.label, suggestion)
    return list(found.values())


def _escaped(text: str) -> str:
    return re.sub(r"[\\$}]", r"\\\g<0>", text)


class _Completion:
    def __init__(self, model: SemanticModel, matcher: Matcher, offset: int) -> None:
        self.model = model
        self.matcher = matcher
        self.offset = offset
        self.base = offset - len(matcher.code)
        line = model.script.line_at(offset)
        self.has_colon = line.sentence is not None and line.sentence.is_title
        self.after = model.text.value[offset : line.start + line.comment]

    def all(self) -> Iterator[Suggestion]:
        matcher, code = self.matcher, self.matcher.code
        seen: set[tuple[int, frozenset[str]]] = set()
        for slot in slots(matcher, frozenset((TITLE,) if self.has_colon else (STATEMENT, TITLE))):
            for node in nodes_at(matcher, slot):
                pending = follower(slot, node)
                if pending and pending.text.startswith(code[node.end :]):
                    yield from self.pattern(pending, _NEXT)
            if (slot.position, slot.accepted) not in seen:
                seen.add((slot.position, slot.accepted))
                yield from self.values(slot)

    def values(self, slot: Slot) -> Iterator[Suggestion]:
        matcher, code = self.matcher, self.matcher.code
        typed = code[slot.position :]
        vocabulary, accepted = matcher.vocabulary, slot.accepted
        found = [NextText(slot.position, pattern, 0) for pattern in starters(vocabulary, accepted, typed)]
        for node in nodes_at(matcher, slot):
            patterns = wrappers(vocabulary, accepted, node.type, code[node.end :])
            found += (NextText(node.end, pattern, 1) for pattern in patterns)
        if not typed:
            infixes = vocabulary.by_second.starting_with("")
            found += (NextText(slot.position, one, 0) for one in infixes if one.returns in slot.accepted)
        for pending in found:
            yield from self.pattern(pending, _FITS if pending.pattern.returns in slot.accepted else _LEADS)
        useful = vocabulary.leading_to(accepted)
        if TEXT in useful and not typed:
            rank, here = _FITS if TEXT in slot.accepted else _LEADS, Span(self.offset, self.offset)
            yield Suggestion('"text"', "snippet", TEXT, snippet='"$1"', rank=rank, replaces=here)
        if VARIABLE in useful and re.fullmatch(r"(?:\{[^}]*)?|\w+", typed):
            yield from self.variables(slot, typed)

    def variables(self, slot: Slot, typed: str) -> Iterator[Suggestion]:
        """Inside braces only the name is replaced, so that a closer that the editor has added stays."""
        rank = _FITS if VARIABLE in slot.accepted else _LEADS
        lines = self.model.script.variables.lines
        inside = typed.startswith("{")
        closed = re.match(r'[^{}"]*(?=\})', self.after) if inside else None
        own = typed[1:] + closed[0] if closed else None
        part = typed.removeprefix("{")
        replaces = Span(self.offset - len(part), self.offset + (closed.end() if closed else 0))
        names = [*lines, *self.model.external_names]
        if len(names) > _MAX_VARIABLES:
            names = heapq.nsmallest(_MAX_VARIABLES, [name for name in names if part in name], key=len)
        for name in names:
            is_being_typed = (
                name == own and len(lines.get(name, ())) == 1 and name not in self.model.external_names
            )
            if name and not is_being_typed:
                text = name if closed else name + "}" if inside else braced(name)
                snippet = "" if text == name else _escaped(text)
                yield Suggestion(name, "variable", VARIABLE, snippet=snippet, rank=rank, replaces=replaces)

    def pattern(self, pending: NextText, rank: int) -> Iterator[Suggestion]:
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
        for tab_stop, index in enumerate(range(first, len(pattern.inputs)), 1):
            types = pattern.inputs[index].types
            field = f"${{{tab_stop}:{_escaped('/'.join(types))}}}"
            if types in ((VARIABLE,), (TEXT,)):
                field = f'"{field}"' if TEXT in types else braced(field)
            pieces += [field, _escaped(pattern.texts[index + 1])]
        if pattern.returns == TITLE and not self.has_colon and not self.after.strip():
            pieces.append(":\n\t$0")
        return "".join(pieces)
