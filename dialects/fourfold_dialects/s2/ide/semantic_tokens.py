"""Token classes and folding regions."""

from bisect import bisect_left

from fourfold_dialects.core.diagnostics import Span
from fourfold_dialects.core.facts import Region, Token, TokenClass
from fourfold_dialects.cwal.document import CwalDocument
from fourfold_dialects.s2.syntax.statement_view import Window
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


def tokens(document: CwalDocument, start: int, end: int) -> list[Token]:
    size = len(document.text.value)
    window = Window(document, max(start - 1, 0), min(end + 1, size))
    names = document.name_tokens(start, end)
    found = [Token(*span, "comment") for span in window.comments() if span.start <= end and start <= span.end]
    kinds, starts, ends = window.kinds, window.starts, window.ends
    index = bisect_left(ends, start)
    if index < window.count and (tag := window.tag_at(index)):
        index = tag[1]
    while index < window.count and starts[index] <= end:
        kind = kinds[index]
        if kinds[index - 2] in ("typeinfo", "pragma") and (tag := window.tag_at(index)):
            found.append(Token(starts[index], ends[tag[2] - 1], "macro"))
            index = max(index, tag[2] - 1)
        elif kind in WORDS:
            token = names.get(starts[index]) or _word(window, index)
            is_builtin_call = "defaultLibrary" in token.modifiers and kinds[index + 1] == "("
            found.append(token._replace(kind="function") if is_builtin_call else token)
        elif kind in _CLASSES:
            found.append(Token(starts[index], ends[index], _CLASSES[kind]))
        elif kind in _OPERATORS:
            found.append(Token(starts[index], ends[index], "operator"))
        index += 1
    return sorted(found)


def _word(window: Window, index: int) -> Token:
    """A word that is neither a declaration nor a use."""
    kinds, word, span = window.kinds, window.words[index], (window.starts[index], window.ends[index])
    if window.is_member(index):
        return Token(*span, "method" if kinds[index + 1] == "(" else "property")
    if window.is_key(index):
        is_method = kinds[index + 2] in ("proc", "function")
        return Token(*span, "method" if is_method else "property", ("declaration",))
    if kinds[index] is not NAME or word == "else":
        return Token(*span, "keyword")
    if word in ("this", "argv"):
        return Token(*span, "variable", ("defaultLibrary",))
    if kinds[index - 1] == "enum":
        return Token(*span, "type")
    return Token(*span, "property" if kinds[index - 1] in ("{", ",") else "variable")


def regions(document: CwalDocument) -> list[Region]:
    window = Window.whole(document)
    found = [Region(*span, "comment", closed=False) for span in window.comments()]
    for index, kind in enumerate(window.kinds):
        start, word = window.starts[index], window.words[index]
        if kind in OPENERS and index in window.partner:
            found.append(Region(start, window.ends[window.partner[index]]))
        elif kind in OPENERS and start in window.repairs.ends:
            found.append(Region(start, window.repairs.ends[start], closed=False))
        elif kind is HEREDOC or (kind is STRING and ("\n" in word or "\r" in word)):
            found.append(Region(start, window.ends[index], "text", closed=kind is HEREDOC))
    return sorted(found)


def groups_around(document: CwalDocument, offset: int) -> list[Span]:
    """The insides of the groups around an offset, and the item of each that holds it."""
    window, spans = Window(document, offset, offset), []
    for opener in window.open_groups(offset):
        closer = window.partner.get(opener, opener)
        first = index = opener + 1
        while first < closer:
            if index == closer or window.kinds[index] == ",":
                spans.append(Span(window.starts[first], window.ends[index - 1]))
                first = index + 1
            index = max(window.partner.get(index, index), index) + 1
        if closer > opener + 1:
            spans.append(Span(window.starts[opener + 1], window.ends[closer - 1]))
    return [span for span in spans if span.start <= offset <= span.end]
