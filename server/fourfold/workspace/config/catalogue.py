"""All rules, by code.

Importing a dialect's rules imports its checks, which is slow. So the generated `rule_index` is asked
first, and every dialect is loaded only for a code that the index lacks.
"""

from collections.abc import Sequence
from functools import cache
from importlib import import_module

from fourfold.workspace.config.rule_index import CODES
from fourfold_dialects.core import rules as core_rules
from fourfold_dialects.core.diagnostics import quoted
from fourfold_dialects.core.dialect import Dialect
from fourfold_dialects.core.rules import Rule
from fourfold_dialects.core.spelling import nearest
from fourfold_dialects.registry import DIALECTS

SHARED = ""  # the owner of the rules that belong to no one dialect


def rules_of(owner: str) -> Sequence[Rule]:
    """The rules of the dialect with this name, or the `SHARED` ones."""
    if owner != SHARED:
        return DIALECTS[owner].rules()
    return (*core_rules.RULES, *import_module("fourfold.workspace.rules").RULES)


@cache
def catalogue() -> dict[str, list[tuple[str, Rule]]]:
    """Every rule by its code, in order, with the title of each dialect that defines it ("" if shared)."""
    found: dict[str, list[tuple[str, Rule]]] = {}
    for owner in (SHARED, *DIALECTS):
        for rule in rules_of(owner):
            found.setdefault(rule.code, []).append((DIALECTS[owner].title if owner else "", rule))
    return dict(sorted(found.items()))


def is_rule(code: str) -> bool:
    return any(code in codes for codes in CODES.values()) or code in catalogue()


@cache
def find_rule(code: str, dialect: Dialect | None = None) -> Rule | None:
    """A rule by its code. Where several dialects define it, the given one comes first."""
    for owner in (SHARED, *([dialect.name] if dialect else []), *DIALECTS):
        for rule in rules_of(owner) if code in CODES.get(owner, ()) else ():
            if rule.code == code:
                return rule
    return catalogue()[code][0][1] if code in catalogue() else None


def unknown_code(code: str) -> str:
    """What to say about a word that is no rule's code."""
    known = sorted(set().union(*CODES.values()))
    guess = nearest(code, known) or next((other for other in known if len(code) > 3 and code in other), None)
    advice = f"Did you mean `{guess}`?" if guess else "`fourfold explain` lists the rules."
    return f"There is no rule {quoted(code)}. {advice}"
