"""Methods and properties in the editor: where they are defined, and which places mean the same one."""

from collections.abc import Hashable
from typing import NamedTuple

from fourfold_dialects.core.diagnostics import Place
from fourfold_dialects.core.facts import Name, Role
from fourfold_dialects.smile.ide import rule_words
from fourfold_dialects.smile.semantics.builtins import BuiltinObject, Row
from fourfold_dialects.smile.semantics.ir.nodes import Put
from fourfold_dialects.smile.semantics.members import (
    Occurrence,
    definitions,
    has_own,
    holders,
    is_known,
    occurrences,
    occurrences_at,
)
from fourfold_dialects.smile.semantics.model import SemanticModel
from fourfold_dialects.smile.semantics.statement_view import StatementView
from fourfold_dialects.smile.semantics.values import AbstractValue, ObjectSite
from fourfold_dialects.smile.syntax.scopes import KEYWORDS
from fourfold_dialects.smile.syntax.tokens import NAMES, Token

_ROLES = ("unary", "binary", "property", "member")
# These operators call no method.
_PRIMITIVE = (*KEYWORDS, "===", "!==")


class Family(NamedTuple):
    """Occurrences that must share a spelling, since one value can reach them or one overrides another.

    It `is_open` if the receiver of one is not known, and then it holds all that have this spelling.
    """

    occurrences: list[Occurrence]
    receivers: set[AbstractValue]
    holders: set[AbstractValue]
    is_open: bool


def is_member(view: StatementView, token: Token) -> bool:
    mark = view.mark_of(token)
    if mark is None or mark.role not in _ROLES or token.kind not in NAMES:
        return False
    return mark.role in ("property", "member") or token.text not in _PRIMITIVE


def members(model: SemanticModel, start: int, end: int) -> list[Name]:
    view, found = model.view(start, end), []
    for token in (step.token for step in view.touching(start, end)):
        if is_member(view, token):
            role: Role = "read"
            if view.marks[token.start].role == "member":
                role = "write" if view.source.endswith(".", 0, token.start) else "declaration"
            found.append(Name(token.text, Place(model.path, token.start, token.end), role))
        elif word := rule_words.word_at(view, token):
            found.append(word.name)
    return found


def families(model: SemanticModel, name: str) -> dict[Place, Family]:
    """The family of each place that has a spelling."""
    answers = model.program.answers
    if (Family, name) not in answers:
        answers[Family, name] = _families(model, name)
    found: dict[Place, Family] = answers[Family, name]
    return found


def _families(model: SemanticModel, name: str) -> dict[Place, Family]:
    program, parents = model.program, dict[Hashable, Hashable]()

    def root(key: Hashable) -> Hashable:
        while (parent := parents.setdefault(key, key)) != key:
            parents[key] = parents[parent]
            key = parents[key]
        return key

    rows = []
    for each in occurrences(model, name):
        receivers = each.receivers()
        chain = [holder for holder in holders(program, receivers) if has_own(program, holder, name)]
        # An object that lacks the member must go on lacking it under its new name.
        ties = [*chain, *(value for value in receivers if isinstance(value, ObjectSite | BuiltinObject))]
        key = each.place or each.member
        for tie in ties:
            parents[root(tie)] = root(key)
        rows.append((key, each, receivers, chain))
    is_open = not all(is_known(holders(program, receivers, name)) for _, _, receivers, _ in rows)
    groups: dict[Hashable, Family] = {}
    found: dict[Place, Family] = {}
    for key, each, receivers, chain in rows:
        family = groups.setdefault(None if is_open else root(key), Family([], set(), set(), is_open))
        family.occurrences.append(each)
        family.receivers.update(receivers)
        family.holders.update(chain)
        if isinstance(key, Place):
            found[key] = family
    return found


def member_references(model: SemanticModel, member: Name) -> list[Name]:
    family = families(model, member.text).get(member.place)
    if family is None:
        return rule_words.references(model, member) or [member]
    roles: dict[Place, Role] = {}
    for each in family.occurrences:
        if (place := each.place) and roles.get(place, "read") == "read":
            is_defined_here = each.is_definition and not each.member.origin
            roles[place] = (
                "read" if not is_defined_here else "write" if type(each.member) is Put else "declaration"
            )
    roles[member.place] = member.role
    return [Name(member.text, place, role) for place, role in sorted(roles.items())]


def receivers_at(model: SemanticModel, token: Token) -> list[AbstractValue]:
    return [value for each in occurrences_at(model, token.text, token.start) for value in each.receivers()]


def meanings(model: SemanticModel, token: Token) -> tuple[list[Place], list[Row]]:
    """Where scripts define the member that a token names, and its built-in meanings."""
    return definitions(model, receivers_at(model, token), token.text)


def member_definitions(model: SemanticModel, offset: int) -> list[Place]:
    view = model.view(offset, offset)
    step = view.step_at(offset)
    return meanings(model, step.token)[0] if step and is_member(view, step.token) else []
