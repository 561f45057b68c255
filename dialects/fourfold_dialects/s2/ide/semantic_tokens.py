"""Token classes and folding regions."""

from bisect import bisect_left

from fourfold_dialects.core.diagnostics import Span
from fourfold_dialects.core.facts import Region, Token, TokenClass
from fourfold_dialects.cwal.ide.semantic_tokens import name_tokens
from fourfold_dialects.cwal.semantics.model import SemanticModel
from fourfold_dialects.s2.syntax.statement_view import StatementView
from fourfold_dialects.s2.syntax.tokens import (
    ACCESSORS,
    ASSIGNMENTS,
    BINARY,
    HEREDOC,
    LOGICAL,
    NAME,
    NUMBER,
    OPENERS,
    PREFIXES,
    STRING,
    WORDS,
)

_OPERATORS = (ASSIGNMENTS | BINARY | LOGICAL | PREFIXES | ACCESSORS | {"?", "=>", "@"}) - {"."}
_CLASSES: dict[str, TokenClass] = {STRING: "string", HEREDOC: "string", NUMBER: "number"}


def tokens(model: SemanticModel, start: int, end: int) -> list[Token]:
    size = len(model.text.value)
    view = StatementView(model.syntax, max(start - 1, 0), min(end + 1, size))
    names = name_tokens(model, start, end)
    found = [Token(*span, "comment") for span in view.comments() if span.start <= end and start <= span.end]
    kinds, starts, ends = view.kinds, view.starts, view.ends
    index = bisect_left(ends, start)
    if index < view.count and (tag := view.tag_at(index)):
        index = tag[1]
    while index < view.count and starts[index] <= end:
        kind = kinds[index]
        if kinds[index - 2] in ("typeinfo", "pragma") and (tag := view.tag_at(index)):
            found.append(Token(starts[index], ends[tag[2] - 1], "macro"))
            index = max(index, tag[2] - 1)
        elif kind in WORDS:
            token = names.get(starts[index]) or _word(view, index)
            is_builtin_call = "defaultLibrary" in token.modifiers and kinds[index + 1] == "("
            found.append(token._replace(kind="function") if is_builtin_call else token)
        elif kind in _CLASSES:
            found.append(Token(starts[index], ends[index], _CLASSES[kind]))
        elif kind in _OPERATORS:
            found.append(Token(starts[index], ends[index], "operator"))
        index += 1
    return sorted(found)


def _word(view: StatementView, index: int) -> Token:
    """A word that is neither a declaration nor a use."""
    kinds, word, span = view.kinds, view.words[index], (view.starts[index], view.ends[index])
    if view.is_member(index):
        return Token(*span, "method" if kinds[index + 1] == "(" else "property")
    if view.is_key(index):
        is_method = kinds[index + 2] in ("proc", "function")
        return Token(*span, "method" if is_method else "property", ("declaration",))
    if kinds[index] is not NAME or word == "else":
        return Token(*span, "keyword")
    if word in ("this", "argv"):
        return Token(*span, "variable", ("defaultLibrary",))
    if kinds[index - 1] == "enum":
        return Token(*span, "type")
    return Token(*span, "property" if view.starts_entry(index) else "variable")


def regions(model: SemanticModel) -> list[Region]:
    view = StatementView.whole(model.syntax)
    found = [Region(*span, "comment", closed=False) for span in view.comments()]
    for index, kind in enumerate(view.kinds):
        start, word = view.starts[index], view.words[index]
        if kind in OPENERS and index in view.partner:
            found.append(Region(start, view.ends[view.partner[index]]))
        elif kind in OPENERS and start in view.repairs.ends:
            found.append(Region(start, view.repairs.ends[start], closed=False))
        elif kind is HEREDOC or (kind is STRING and ("\n" in word or "\r" in word)):
            found.append(Region(start, view.ends[index], "text", closed=kind is HEREDOC))
    return sorted(found)


def groups_around(model: SemanticModel, offset: int) -> list[Span]:
    """The insides of the groups around an offset, and the item of each that holds it."""
    view, spans = StatementView(model.syntax, offset, offset), []
    for opener in view.open_groups(offset):
        closer = view.partner.get(opener, opener)
        first = index = opener + 1
        while first < closer:
            if index == closer or view.kinds[index] == ",":
                spans.append(Span(view.starts[first], view.ends[index - 1]))
                first = index + 1
            index = max(view.partner.get(index, index), index) + 1
        if closer > opener + 1:
            spans.append(Span(view.starts[opener + 1], view.ends[closer - 1]))
    return [span for span in spans if span.start <= offset <= span.end]
