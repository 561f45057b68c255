"""Hover on keywords, tags, builtins and the operators that other languages lack."""

from fourfold_dialects.core.prose import Bullets, Code, Explanation, Listing, Marked, Passage, paragraph
from fourfold_dialects.cwal.document import CwalDocument
from fourfold_dialects.s2.semantics.builtins import Builtin, builtin_at, methods_named, table, type_at
from fourfold_dialects.s2.syntax.statement_view import Window
from fourfold_dialects.s2.syntax.tokens import RESERVED, WORDS


def explain(document: CwalDocument, offset: int) -> Explanation | None:
    if explanation := document.explain_name(offset):
        return explanation
    window = Window(document, max(offset - 1, 0), min(offset + 1, len(document.text.value)))
    under = window.index_before(offset + 1)
    for index in (under, under - 1):
        if index >= 0 and offset <= window.ends[index] and (explanation := _explain(document, window, index)):
            return explanation
    return None


def _explain(document: CwalDocument, window: Window, index: int) -> Explanation | None:
    kind, word, span = window.kinds[index], window.words[index], (window.starts[index], window.ends[index])
    if tag := window.tag_at(index):
        keyword, first, last = tag
        spelt = "".join(window.words[first:last])
        builtin = table(keyword).get(spelt.replace("-", "") if keyword == "typeinfo" else spelt)
        return builtin and Explanation(window.starts[first], window.ends[last - 1], _described(builtin))
    if kind not in WORDS:
        builtin = table("operators").get(".#" if kind == "#" and window.is_member(index) else word)
        is_marker = kind == "#" and window.kinds[index - 1] in ("(", "[", "{")
        return Explanation(*span, _described(builtin)) if builtin and not is_marker else None
    if window.is_key(index):
        return None
    if builtin := builtin_at(document, window, index):
        return Explanation(*span, _described(builtin))
    if not window.is_member(index):
        reserved = paragraph(Code(word), " is reserved: it does nothing, and cannot be a variable's name.")
        return Explanation(*span, (reserved,)) if kind in RESERVED else None
    if window.kinds[index + 1] != "(" or type_at(document, window, index - 2) or not methods_named(word):
        return None
    items = tuple((Code(method.signature), ": ", Marked(method.meaning)) for method in methods_named(word))
    return Explanation(*span, (paragraph("The receiver's type is not known. Built in:"), Bullets(items)))


def _described(builtin: Builtin) -> tuple[Passage, ...]:
    return Listing(builtin.signature, "s2"), paragraph(Marked(builtin.meaning))
