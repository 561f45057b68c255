"""Hover on keywords, tags, builtins and the operators that other languages lack."""

from fourfold_dialects.core.prose import Bullets, Code, Explanation, Listing, Marked, Passage, paragraph
from fourfold_dialects.cwal.ide.hover import explain_name
from fourfold_dialects.cwal.semantics.model import SemanticModel
from fourfold_dialects.s2.semantics.builtins import Builtin, builtin_at, methods_named, table, type_at
from fourfold_dialects.s2.syntax.statement_view import StatementView
from fourfold_dialects.s2.syntax.tokens import RESERVED, WORDS


def explain(model: SemanticModel, offset: int) -> Explanation | None:
    if explanation := explain_name(model, offset):
        return explanation
    view = StatementView(model.syntax, max(offset - 1, 0), min(offset + 1, len(model.text.value)))
    under = view.index_before(offset + 1)
    for index in (under, under - 1):
        if index >= 0 and offset <= view.ends[index] and (explanation := _explain(model, view, index)):
            return explanation
    return None


def _explain(model: SemanticModel, view: StatementView, index: int) -> Explanation | None:
    kind, word, span = view.kinds[index], view.words[index], (view.starts[index], view.ends[index])
    if tag := view.tag_at(index):
        keyword, first, last = tag
        spelt = "".join(view.words[first:last])
        builtin = table(keyword).get(spelt.replace("-", "") if keyword == "typeinfo" else spelt)
        return builtin and Explanation(view.starts[first], view.ends[last - 1], _described(builtin))
    if kind not in WORDS:
        builtin = table("operators").get(".#" if kind == "#" and view.is_member(index) else word)
        is_marker = kind == "#" and view.kinds[index - 1] in ("(", "[", "{")
        return Explanation(*span, _described(builtin)) if builtin and not is_marker else None
    if view.is_key(index):
        return None
    if builtin := builtin_at(model, view, index):
        return Explanation(*span, _described(builtin))
    if not view.is_member(index):
        reserved = paragraph(Code(word), " is reserved: it does nothing, and cannot be a variable's name.")
        return Explanation(*span, (reserved,)) if kind in RESERVED else None
    if view.kinds[index + 1] != "(" or type_at(model, view, index - 2) or not methods_named(word):
        return None
    items = tuple((Code(method.signature), ": ", Marked(method.meaning)) for method in methods_named(word))
    return Explanation(*span, (paragraph("The receiver's type is not known. Built in:"), Bullets(items)))


def _described(builtin: Builtin) -> tuple[Passage, ...]:
    return Listing(builtin.signature, "s2"), paragraph(Marked(builtin.meaning))
