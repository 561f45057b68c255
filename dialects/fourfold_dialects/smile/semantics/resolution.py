"""Which declaration each name means, in this file or in one that it includes."""

import re
from collections.abc import Iterator
from itertools import islice
from typing import TYPE_CHECKING, NamedTuple

from fourfold_dialects.core.diagnostics import Place, quoted
from fourfold_dialects.core.facts import Name, Role
from fourfold_dialects.smile.checks.report import rule_place
from fourfold_dialects.smile.semantics.statement_view import View
from fourfold_dialects.smile.syntax.lexer import Lexer
from fourfold_dialects.smile.syntax.macros.rule_table import Rule
from fourfold_dialects.smile.syntax.parse_trace import Definition, Step
from fourfold_dialects.smile.syntax.scopes import (
    CONSTANT,
    FILE,
    KEYWORD,
    KEYWORDS,
    OUTSIDE,
    VARIABLE,
    Declaration,
)
from fourfold_dialects.smile.syntax.tokens import NAMES, Token

if TYPE_CHECKING:
    from fourfold_dialects.smile.document import SmileDocument

_RESERVED = frozenset((*KEYWORDS, "new", "return", "keyword"))
_MOST_MEMBERS = 20


class Home(NamedTuple):
    """A declaration that a script spells out, and that script."""

    document: "SmileDocument"
    declaration: Declaration

    @property
    def name(self) -> Name:
        return Name(self.declaration.name, Place(self.document.path, *self.declaration.span), "declaration")


def exported(document: "SmileDocument", declaration: Declaration) -> Home | None:
    """The variable that an included name stands for."""
    origin = declaration.origin
    other = document.project.documents.get(origin.path) if origin else None
    found = other.analysis.root.scope.names.get(origin.name) if origin and other else None
    return Home(other, found[0]) if other and found and found[0].kind in (VARIABLE, CONSTANT) else None


def home_of(document: "SmileDocument", declaration: Declaration | None) -> Home | None:
    """A name that is included under `as` is its own declaration; a repeated `var` is the first one's."""
    if declaration is None:
        return None
    if declaration.origin and declaration.implicit:
        return exported(document, declaration)
    if declaration.scope is OUTSIDE or declaration.start == declaration.end:
        return None
    return Home(document, declaration.scope.names.get(declaration.name, [declaration])[0])


def value_home(document: "SmileDocument", declaration: Declaration | None) -> Home | None:
    """Like `home_of`, but through `as` too."""
    if declaration and declaration.origin:
        return exported(document, declaration)
    return home_of(document, declaration)


def _name(view: View, token: Token) -> Name | None:
    mark = view.mark_of(token)
    if mark is None or token.kind not in NAMES:
        return None
    declaration, path = mark.declaration, view.document.path
    role: Role = "write" if mark.role == "write" else "read"
    if mark.role == "declaration":
        home = home_of(view.document, declaration)
        role = "declaration" if home and home.name.place == (path, token.start, token.end) else "write"
    elif mark.role not in ("read", "write", "unresolved") or (declaration and declaration.kind == KEYWORD):
        return None
    return Name(token.text, Place(path, token.start, token.end), role)


def names(view: View, start: int, end: int) -> list[Name]:
    return [name for step in view.touching(start, end) if (name := _name(view, step.token))]


def bindings(view: View, name: Name) -> list[Name]:
    mark = view.marks.get(name.place.start)
    home = home_of(view.document, mark.declaration) if mark else None
    return [home.name] if home else []


def uses(document: "SmileDocument", declaration: Name) -> list[Name]:
    local = document.view_of(declaration.place)
    mark = local.marks.get(declaration.place.start)
    if mark is None or mark.declaration is None:
        return []
    if mark.declaration.scope.kind == FILE:
        project = document.project
        others = (
            project.documents[path] for path in sorted(project.includers(document.path) - {document.path})
        )
        views = [document.view(), *(other.view() for other in others if declaration.text in other.text.value)]
    else:
        views = [document.view(*document.analysis.root.block_around(*declaration.place[1:]).inside)]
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


def members_named(document: "SmileDocument", name: str) -> Iterator[tuple["SmileDocument", Definition]]:
    """The places that give a property this name, in a file and in those that it includes."""
    pattern = re.compile(rf"{re.escape(name)}(?:\s*:|(?<=\.{re.escape(name)})\s*=)")
    project = document.project
    for path in (document.path, *sorted(project.all_included(document.path) - {document.path})):
        if other := project.documents.get(path):
            for match in islice(pattern.finditer(other.text.value), _MOST_MEMBERS):
                view = other.view_of(Place(path, match.start(), match.start()))
                if (mark := view.marks.get(match.start())) and mark.role == "member":
                    found = view.definitions.get(match.start())
                    if found and found.name.text == name:
                        yield other, found


def rules_at(view: View, step: Step) -> list[Rule]:
    """The rule that a word belongs to, or the rules of a class that a pattern names."""
    if use := view.use_with(step.token):
        return [use.rule]
    mark = view.mark_of(step.token)
    if mark and mark.role == "class" and "-" in step.token.text:
        grammar = view.body.grammar_before(len(view.body.units))
        return [rule for rule in grammar.rules if rule.name == step.token.text.removesuffix("?")]
    return []


def other_definitions(view: View, offset: int) -> list[Place]:
    """Where a rule's word, a method or an included file leads."""
    step, document = view.step_at(offset), view.document
    if step is None:
        return []
    if rules := rules_at(view, step):
        return [place for rule in rules if (place := rule_place(document, rule, step.scope))]
    mark = view.mark_of(step.token)
    if mark and mark.role in ("unary", "binary", "property", "member") and step.token.kind in NAMES:
        found = members_named(document, step.token.text)
        return [Place(other.path, member.name.start, member.name.end) for other, member in found]
    units = document.analysis.root.units_at(step.token.start)[:1]
    includes = ((unit.locate(entry.start), entry.target) for unit in units for entry in unit.includes)
    return [Place(target, 0, 0) for start, target in includes if target and start == step.token.start]
