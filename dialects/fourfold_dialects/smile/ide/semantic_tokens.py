"""The colour of each token, which in Smile only the parser can tell."""

from fourfold_dialects.core.facts import Token, TokenClass, TokenModifier
from fourfold_dialects.smile.ide.statement_cache import PerStatementCache
from fourfold_dialects.smile.semantics.model import SemanticModel
from fourfold_dialects.smile.semantics.resolution import value_home
from fourfold_dialects.smile.semantics.statement_view import StatementView
from fourfold_dialects.smile.syntax import scopes
from fourfold_dialects.smile.syntax import tokens as kinds
from fourfold_dialects.smile.syntax.grammar.assignments import parameters_of
from fourfold_dialects.smile.syntax.parse_trace import Mark

_BY_KIND: dict[str, TokenClass] = {
    **dict.fromkeys((*kinds.STRINGS, kinds.CHAR), "string"),
    **dict.fromkeys(("=", "`", "@", "@@", "##", "..", "...", kinds.SIGN), "operator"),
    kinds.NUMBER: "number",
    kinds.REGEX: "regexp",
    kinds.LOANWORD: "macro",
}
_BY_ROLE: dict[str, TokenClass] = {
    "keyword": "keyword",
    "terminal": "macro",
    "class": "type",
    "symbol": "label",
    "property": "property",
    "member": "property",
    "unary": "operator",
    "binary": "operator",
    "unresolved": "variable",
}
_BY_DECLARATION: dict[str, TokenClass] = {
    scopes.PARAMETER: "parameter",
    scopes.KEYWORD: "keyword",
    scopes.PRIMITIVE: "keyword",
    scopes.FLAG: "label",
}
_READ_ONLY = (scopes.CONSTANT, scopes.AUTO, scopes.INCLUDED, scopes.BUILTIN)


def tokens(model: SemanticModel, start: int, end: int) -> list[Token]:
    if start > 0 or end < len(model.text.value):
        return _tokens(model.view(start, end), start, end)
    files = model.files
    paths = sorted({model.path, *files.all_included(model.path)} & files.models.keys())
    return _TOKENS.of(model, tuple(files.models[path].parsed.functions_version for path in paths))


def _tokens(view: StatementView, start: int, end: int) -> list[Token]:
    found = [Token(*span, "comment") for span in view.comments if span.start <= end and start <= span.end]
    for step in view.touching(start, end):
        token, mark = step.token, view.mark_of(step.token)
        modifiers: tuple[TokenModifier, ...] = ()
        kind = _BY_KIND.get(token.kind)
        if mark and token.kind in kinds.NAMES:
            kind, modifiers = _name_class(view, token, mark)
        elif mark and mark.role == "keyword":
            kind = "keyword"
        if kind and token.end > token.start:
            found.append(Token(token.start, token.end, kind, modifiers))
    return sorted(found)


_TOKENS = PerStatementCache(
    lambda view: _tokens(view, *view.extent),
    lambda token: token.start,
    lambda token, by: Token(token.start + by, token.end + by, token.kind, token.modifiers),
)


def _name_class(
    view: StatementView, token: kinds.Token, mark: Mark
) -> tuple[TokenClass, tuple[TokenModifier, ...]]:
    declaration = mark.declaration
    if mark.role == "member":
        definition = view.definitions.get(token.start)
        is_method = definition is not None and parameters_of(definition.value) is not None
        return "method" if is_method else "property", ("declaration",)
    if mark.role in _BY_ROLE or declaration is None:
        is_keyword = mark.role in ("unary", "binary") and token.text in scopes.KEYWORDS
        return "keyword" if is_keyword else _BY_ROLE.get(mark.role, "variable"), ()
    modifiers: list[TokenModifier] = []
    if mark.role != "read":
        modifiers.append("declaration" if mark.role == "declaration" else "modification")
    if declaration.kind in _READ_ONLY:
        modifiers.append("readonly")
    home = value_home(view.model, declaration)
    kind = _BY_DECLARATION.get(declaration.kind, "variable")
    if home is None and declaration.kind in (scopes.BUILTIN, scopes.GLOBAL, scopes.INCLUDED):
        modifiers.append("defaultLibrary")
        kind = "type" if declaration.kind != scopes.GLOBAL and token.text[0].isupper() else kind
    elif home and home.declaration.parameters is not None:
        kind = "function"
    return kind, tuple(modifiers)
