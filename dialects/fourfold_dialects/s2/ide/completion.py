"""What can be typed at an offset: members, tags, or names with the keywords and snippets."""

from fourfold_dialects.core.diagnostics import Span
from fourfold_dialects.core.facts import Kind, Suggestion
from fourfold_dialects.cwal.ide.completion import visible_names
from fourfold_dialects.cwal.ide.member_completion import member_suggestions
from fourfold_dialects.cwal.semantics.builtin_table import Row
from fourfold_dialects.cwal.semantics.model import SemanticModel
from fourfold_dialects.cwal.syntax.ir import Member
from fourfold_dialects.s2.ide.labels import row_label
from fourfold_dialects.s2.syntax.lexer import is_identifier
from fourfold_dialects.s2.syntax.statement_view import StatementView
from fourfold_dialects.s2.syntax.tokens import HEREDOC, KEYWORDS, MALFORMED, NUMBER, STRING, WORDS

_BUILTIN_RANK, _KEYWORD_RANK, _SNIPPET_RANK = 4, 5, 6
_SNIPPETS = (
    ("if", "if(…){…}", "if(${1:condition}){\n\t$0\n}"),
    ("if else", "if(…){…}else{…}", "if(${1:condition}){\n\t$2\n}else{\n\t$0\n}"),
    ("for", "count from 0", "for(var ${1:i} = 0; $1 < ${2:count}; ++$1){\n\t$0\n}"),
    ("foreach", "the items of an array", "foreach(@${1:array} => ${2:item}){\n\t$0\n}"),
    (
        "foreach property",
        "the properties of an object",
        "foreach(${1:object} => ${2:key}, ${3:value}){\n\t$0\n}",
    ),
    ("foreach entry", "the entries of a hash", "foreach(#${1:hash} => ${2:key}, ${3:value}){\n\t$0\n}"),
    ("while", "while(…){…}", "while(${1:condition}){\n\t$0\n}"),
    ("do", "do {…} while(…);", "do {\n\t$0\n} while(${1:condition});"),
    ("proc", "a function", "proc($1){\n\t$0\n}"),
    ("proc using", "a function with bound names", "proc($1) using(${2:name}){\n\t$0\n}"),
    ("const proc", "a named function", "const ${1:name} = proc($2){\n\t$0\n};"),
    ("catch", "catch an exception", "const ${1:error} = catch {\n\t$0\n};"),
    ("scope", "scope {…}", "scope {\n\t$0\n}"),
    ("enum", "enum {…}", "enum ${1:Name} {${2:first}, ${3:second}}"),
    ("heredoc", "<<<EOF … EOF", "<<<${1:EOF}\n$0\n$1"),
)


def suggestions(model: SemanticModel, offset: int) -> list[Suggestion]:
    view = StatementView.before(model.syntax, offset)
    index = view.index_before(offset)
    if _is_in_text(view, index, offset):
        return []
    in_word = index >= 0 and offset <= view.ends[index] and view.kinds[index] in WORDS
    prefix = view.text[view.starts[index] : offset] if in_word else ""
    before = index - 1 if in_word else index
    if index >= 0 and offset <= view.ends[index] and (tag := view.tag_at(index)):
        return _tags(model, tag[0], Span(view.starts[tag[1]], offset))
    if view.in_entries and view.starts_entry(before + 1) and not view.open_groups(offset):
        return []  # a new key
    if before >= 0:
        kind = view.kinds[before]
        if kind == "(" and view.kinds[before - 1] in ("typeinfo", "pragma"):
            return _tags(model, view.words[before - 1], None)
        if kind in (".", "::", ".."):
            return _members(model, view, before, offset, prefix)
        if _wants_new_name(view, before, offset):
            return []
    return _names(model, offset, prefix)


def _is_in_text(view: StatementView, index: int, offset: int) -> bool:
    if (
        index >= 0
        and offset <= view.ends[index]
        and view.kinds[index] in (STRING, HEREDOC, NUMBER, MALFORMED)
    ):
        return True
    return any(
        start < offset < (end if view.text.startswith("*/", end - 2) else end + 1)
        for start, end in view.comments()
    )


def _wants_new_name(view: StatementView, before: int, offset: int) -> bool:
    kinds = view.kinds
    if kinds[before] in ("var", "const", "proc", "function", "enum"):
        return not view.is_member(before)
    groups = view.open_groups(offset)
    if kinds[before] == "," and _goes_on_declaring(view, before, groups[0] + 1 if groups else 0):
        return True
    if not groups or kinds[groups[0]] != "(" or not groups[0]:
        return False
    opener = groups[0]
    if kinds[opener - 1] == "foreach":
        return "=>" in kinds[opener : before + 1]
    heads = kinds[max(opener - 2, 0) : opener] if kinds[opener - 1] in WORDS else []
    return kinds[before] in ("(", ",") and ("proc" in heads or "function" in heads)


def _goes_on_declaring(view: StatementView, comma: int, first: int) -> bool:
    """Whether a comma belongs to a `var` or `const` list that starts at or after the token `first`."""
    index = comma
    while index > first and view.kinds[index] not in ("var", "const", ";"):
        index = min(view.partner.get(index, index), index) - 1
    is_whole = first == 0 or view.kinds[first - 2] in ("for", "if", "while")
    return is_whole and view.kinds[index] in ("var", "const") and not view.is_member(index)


def _suggestion(builtin: Row, kind: Kind, rank: int) -> Suggestion:
    return Suggestion(builtin.name, kind, row_label(builtin), builtin.doc, rank=rank)


def _tags(model: SemanticModel, keyword: str, replaces: Span | None) -> list[Suggestion]:
    tags = model.builtins.section(keyword).values()
    return [_suggestion(tag, "flag", 0)._replace(replaces=replaces) for tag in tags]


def _members(
    model: SemanticModel, view: StatementView, dot: int, offset: int, prefix: str
) -> list[Suggestion]:
    """The parser makes a member of whatever follows a dot, and one without a name if nothing does."""
    is_fraction = view.kinds[dot - 1] is NUMBER and view.kinds[dot - 2] != "."
    if is_fraction and not prefix and view.ends[dot - 1] == view.starts[dot]:
        return []
    low, high = min(view.ends[dot], offset), max(view.starts[dot + 1] + 1, view.ends[dot])
    members = (node for node in model.nodes(low, low) if type(node) is Member)
    typed = next((each for each in members if low <= each.unit.locate(each.start) <= high), None)
    if typed is None:
        return []
    found = member_suggestions(model, model.values.receivers(typed), row_label, prefix, typed)
    if view.kinds[dot] == "::":
        found = [suggestion for suggestion in found if not suggestion.rank]
    return [
        _as_key(suggestion)
        for suggestion in found
        if "operator" not in suggestion.label or is_identifier(suggestion.label)
    ]


def _as_key(member: Suggestion) -> Suggestion:
    """After a `.`, a key that is neither a name nor an index stands in quotes."""
    if is_identifier(member.label) or member.label.isdigit():
        return member
    quote = '"' if "'" in member.label else "'"
    return member._replace(label=f"{quote}{member.label}{quote}")


def _names(model: SemanticModel, offset: int, prefix: str) -> list[Suggestion]:
    found = visible_names(model, offset, prefix)
    taken = {suggestion.label for suggestion in found}
    table = model.builtins.section
    implicit = table("implicit") if model.scope_at(offset).frame.function else {}
    for builtin in (*table("globals").values(), *implicit.values()):
        if builtin.name not in taken and builtin.name not in KEYWORDS:
            found.append(
                _suggestion(builtin, "function" if builtin.is_function else "variable", _BUILTIN_RANK)
            )
    found += [_suggestion(keyword, "keyword", _KEYWORD_RANK) for keyword in table("keywords").values()]
    found += [
        Suggestion(label, "snippet", detail, "", body, _SNIPPET_RANK) for label, detail, body in _SNIPPETS
    ]
    return found
