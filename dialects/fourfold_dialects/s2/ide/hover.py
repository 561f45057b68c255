"""Hover on keywords, tags, builtins and the operators that other languages lack."""

from fourfold_dialects.core.prose import Code, Explanation, Listing, Marked, Passage, paragraph
from fourfold_dialects.cwal.ide.hover import explain_name
from fourfold_dialects.cwal.ide.member_hover import holds
from fourfold_dialects.cwal.semantics.builtin_table import Row
from fourfold_dialects.cwal.semantics.model import SemanticModel
from fourfold_dialects.cwal.syntax.ir import ARGUMENTS, THIS
from fourfold_dialects.s2.ide.labels import row_label
from fourfold_dialects.s2.syntax.statement_view import StatementView
from fourfold_dialects.s2.syntax.tokens import IMPLICIT, NAME, RESERVED, WORDS


def explain(model: SemanticModel, offset: int) -> Explanation | None:
    if explanation := explain_name(model, offset, row_label):
        return explanation
    view = StatementView(model.syntax, max(offset - 1, 0), min(offset + 1, len(model.text.value)))
    under = view.index_before(offset + 1)
    for index in (under, under - 1):
        if index >= 0 and offset <= view.ends[index] and (explanation := _explain(model, view, index)):
            return explanation
    return None


def _explain(model: SemanticModel, view: StatementView, index: int) -> Explanation | None:
    table = model.builtins.section
    kind, word, span = view.kinds[index], view.words[index], (view.starts[index], view.ends[index])
    if tag := view.tag_at(index):
        keyword, first, last = tag
        spelt = "".join(view.words[first:last])
        builtin = table(keyword).get(spelt.replace("-", "") if keyword == "typeinfo" else spelt)
        return Explanation(view.starts[first], view.ends[last - 1], _described(builtin)) if builtin else None
    if kind not in WORDS:
        builtin = table("operators").get(".#" if kind == "#" and view.is_member(index) else word)
        is_marker = kind == "#" and view.kinds[index - 1] in ("(", "[", "{")
        return Explanation(*span, _described(builtin)) if builtin and not is_marker else None
    if view.is_key(index) or view.is_member(index):
        return None
    if word in IMPLICIT:
        scope = model.scope_at(span[0] + 1)
        held = model.values.of(THIS if word == "this" else ARGUMENTS, scope)
        return Explanation(*span, (*_described(table("implicit")[word]), *holds(model, held)))
    if builtin := table("globals" if kind is NAME and word != "else" else "keywords").get(word):
        return Explanation(*span, _described(builtin))
    reserved = paragraph(Code(word), " is reserved: it does nothing, and cannot be a variable's name.")
    return Explanation(*span, (reserved,)) if kind in RESERVED else None


def _described(builtin: Row) -> tuple[Passage, ...]:
    return Listing(row_label(builtin), "s2"), paragraph(Marked(builtin.doc))
