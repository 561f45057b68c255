"""What can be typed at an offset: members, tags, or names with the keywords and snippets."""

from fourfold_dialects.core.diagnostics import Span
from fourfold_dialects.core.facts import Kind, Suggestion
from fourfold_dialects.cwal.ide.completion import visible_names
from fourfold_dialects.cwal.ide.members import known_members
from fourfold_dialects.cwal.semantics.model import SemanticModel
from fourfold_dialects.cwal.syntax.ir import Function
from fourfold_dialects.s2.semantics.builtins import Builtin, members, methods_named, table, type_at
from fourfold_dialects.s2.syntax.lexer import is_identifier
from fourfold_dialects.s2.syntax.statement_view import StatementView
from fourfold_dialects.s2.syntax.tokens import HEREDOC, MALFORMED, NUMBER, STRING, WORDS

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
        return _tags(tag[0], Span(view.starts[tag[1]], offset))
    if before >= 0:
        kind = view.kinds[before]
        if kind == "(" and view.kinds[before - 1] in ("typeinfo", "pragma"):
            return _tags(view.words[before - 1], None)
        if kind in (".", "::"):
            return _members(model, view, before - 1, offset)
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
    if not groups or kinds[groups[0]] != "(" or not groups[0]:
        return False
    opener = groups[0]
    if kinds[opener - 1] == "foreach":
        return "=>" in kinds[opener : before + 1]
    heads = kinds[max(opener - 2, 0) : opener] if kinds[opener - 1] in WORDS else []
    return kinds[before] in ("(", ",") and ("proc" in heads or "function" in heads)


def _suggestion(builtin: Builtin, kind: Kind, rank: int) -> Suggestion:
    return Suggestion(builtin.name, kind, builtin.signature, builtin.meaning, rank=rank)


def _tags(keyword: str, replaces: Span | None) -> list[Suggestion]:
    return [_suggestion(tag, "flag", 0)._replace(replaces=replaces) for tag in table(keyword).values()]


def _members(model: SemanticModel, view: StatementView, receiver: int, offset: int) -> list[Suggestion]:
    path = view.path_to(receiver)
    own = known_members(model, offset, path) if path else []
    owner = type_at(model, view, receiver)
    builtins = list(members(owner or "object").values()) if owner or own else methods_named()
    found = {suggestion.label: _as_key(suggestion) for suggestion in own}
    for builtin in builtins:
        inherited = owner != "object" and builtin.signature.startswith(("object.", "number."))
        kind: Kind = "method" if builtin.is_callable else "property"
        found.setdefault(
            builtin.name, _suggestion(builtin, kind, _BUILTIN_RANK + 1 if inherited else _BUILTIN_RANK)
        )
    return list(found.values())


def _as_key(member: Suggestion) -> Suggestion:
    """After a `.`, a key that is neither a name nor an index stands in quotes."""
    if is_identifier(member.label) or member.label.isdigit():
        return member
    quote = '"' if "'" in member.label else "'"
    return member._replace(label=f"{quote}{member.label}{quote}")


def _names(model: SemanticModel, offset: int, prefix: str) -> list[Suggestion]:
    found = visible_names(model, offset, prefix)
    taken = {suggestion.label for suggestion in found}
    if not isinstance(model.scope_at(offset).frame.scope, Function):
        taken |= {"this", "argv"}
    for builtin in table("globals").values():
        if builtin.name not in taken:
            found.append(
                _suggestion(builtin, "function" if builtin.is_callable else "variable", _BUILTIN_RANK)
            )
    found += [_suggestion(keyword, "keyword", _KEYWORD_RANK) for keyword in table("keywords").values()]
    found += [
        Suggestion(label, "snippet", detail, "", body, _SNIPPET_RANK) for label, detail, body in _SNIPPETS
    ]
    return found
