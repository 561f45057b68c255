"""Which declaration each name means, in this file or in one that it includes."""

from fourfold_dialects.core.diagnostics import Place, quoted
from fourfold_dialects.core.facts import Name, Role
from fourfold_dialects.core.named_tuple import NamedTuple
from fourfold_dialects.smile.semantics.model import SemanticModel
from fourfold_dialects.smile.semantics.statement_view import StatementView
from fourfold_dialects.smile.syntax.lexer import Lexer
from fourfold_dialects.smile.syntax.parse_trace import Step
from fourfold_dialects.smile.syntax.rule_table import SyntaxRule
from fourfold_dialects.smile.syntax.scopes import (
    CONSTANT,
    FILE,
    KEYWORD,
    KEYWORDS,
    OUTSIDE,
    VARIABLE,
    Declaration,
    Scope,
)
from fourfold_dialects.smile.syntax.tokens import NAMES, Token

_RESERVED = frozenset((*KEYWORDS, "new", "return", "keyword"))


class Home(NamedTuple):
    """A declaration that a script spells out, and that script."""

    model: SemanticModel
    declaration: Declaration

    @property
    def name(self) -> Name:
        return Name(self.declaration.name, Place(self.model.path, *self.declaration.span), "declaration")


def exported(model: SemanticModel, declaration: Declaration) -> Home | None:
    """The variable that an included name stands for."""
    origin = declaration.origin
    other = model.files.models.get(origin.path) if origin else None
    found = other.parsed.root.scope.names.get(origin.name) if origin and other else None
    return Home(other, found[0]) if other and found and found[0].kind in (VARIABLE, CONSTANT) else None


def home_of(model: SemanticModel, declaration: Declaration | None) -> Home | None:
    """A name that is included under `as` is its own declaration; a repeated `var` is the first one's."""
    if declaration is None:
        return None
    if declaration.origin and declaration.implicit:
        return exported(model, declaration)
    if declaration.scope is OUTSIDE or declaration.start == declaration.end:
        return None
    return Home(model, declaration.scope.names.get(declaration.name, [declaration])[0])


def value_home(model: SemanticModel, declaration: Declaration | None) -> Home | None:
    """Like `home_of`, but through `as` too."""
    if declaration and declaration.origin:
        return exported(model, declaration)
    return home_of(model, declaration)


def _name(view: StatementView, token: Token) -> Name | None:
    mark = view.mark_of(token)
    if mark is None or token.kind not in NAMES or (mark.declaration and mark.declaration.kind == KEYWORD):
        return None
    declaration, path = mark.declaration, view.model.path
    role: Role = "write" if mark.role == "write" else "read"
    if mark.role == "declaration":
        home = home_of(view.model, declaration)
        role = "declaration" if home and home.name.place == (path, token.start, token.end) else "write"
    elif mark.role not in ("read", "write", "unresolved"):
        return None
    return Name(token.text, Place(path, token.start, token.end), role)


def names(view: StatementView, start: int, end: int) -> list[Name]:
    return [name for step in view.touching(start, end) if (name := _name(view, step.token))]


def bindings(view: StatementView, name: Name) -> list[Name]:
    mark = view.marks.get(name.place.start)
    home = home_of(view.model, mark.declaration) if mark else None
    return [home.name] if home else []


def uses(model: SemanticModel, declaration: Name) -> list[Name]:
    local = model.view_of(declaration.place)
    mark = local.marks.get(declaration.place.start)
    if mark is None or mark.declaration is None:
        return []
    if mark.declaration.scope.kind == FILE:
        files = model.files
        others = (files.models[path] for path in sorted(files.includers(model.path) - {model.path}))
        views = [model.view(), *(other.view() for other in others if declaration.text in other.text.value)]
    else:
        views = [model.view(*model.parsed.root.body_around(*declaration.place[1:]).inside)]
    tokens = (
        (view, step.token) for view in views for step in view.steps if step.token.text == declaration.text
    )
    found = ((view, name) for view, token in tokens if (name := _name(view, token)))
    return [name for view, name in found if name != declaration and bindings(view, name) == [declaration]]


def refuse_name(text: str) -> str | None:
    token = next(Lexer(text, len(text), []).tokens(0, True, 0))
    if token.kind not in NAMES or token.text != text:
        return f"{quoted(text)} is not a name in Smile."
    return f"{quoted(text)} is a keyword." if text in _RESERVED else None


def rules_at(view: StatementView, step: Step) -> list[SyntaxRule]:
    """The rule that a word belongs to, or the rules of a class that a pattern names."""
    if use := view.use_with(step.token):
        return [use.rule]
    mark = view.mark_of(step.token)
    if mark and mark.role == "class" and "-" in step.token.text:
        grammar = view.body.grammar_before(len(view.body.units))
        return [rule for rule in grammar.rules if rule.name == step.token.text.removesuffix("?")]
    return []


def other_definitions(view: StatementView, offset: int) -> list[Place]:
    """Where a rule's word or an included file leads."""
    step, model = view.step_at(offset), view.model
    if step is None:
        return []
    if rules := rules_at(view, step):
        return [place for rule in rules if (place := rule_place(model, rule, step.scope))]
    units = model.parsed.root.units_at(step.token.start)[:1]
    includes = ((unit.locate(entry.start), entry.target) for unit in units for entry in unit.includes)
    return [Place(target, 0, 0) for start, target in includes if target and start == step.token.start]


def rule_place(model: SemanticModel, rule: SyntaxRule, scope: Scope) -> Place | None:
    """Where a rule that is in force in a scope stands."""
    home = model.files.models.get(rule.path)
    scopes = scope.chain() if home is model else [home.parsed.root.scope] if home else []
    declared = next((scope.names[rule.key] for scope in scopes if rule.key in scope.names), None)
    return Place(rule.path, *declared[0].span) if declared else None
