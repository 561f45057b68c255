"""Why a rename could change what a program does. The editor refuses it then."""

import re
from collections.abc import Iterable

from fourfold_dialects.core.diagnostics import Place, quoted
from fourfold_dialects.core.facts import Name
from fourfold_dialects.smile.checks.values import is_code
from fourfold_dialects.smile.ide import rule_words
from fourfold_dialects.smile.ide.members import Family, families, members
from fourfold_dialects.smile.semantics.builtins import BuiltinObject, member_owners
from fourfold_dialects.smile.semantics.cells import ESCAPED, PRINTED, REFLECTED
from fourfold_dialects.smile.semantics.ir.nodes import Function, Send, UnitFlow, Variable
from fourfold_dialects.smile.semantics.ir.shapes import is_static_receiver
from fourfold_dialects.smile.semantics.members import (
    has_own,
    holders,
    own_names,
    template_place,
    unit_at,
    variable_at,
)
from fourfold_dialects.smile.semantics.model import SemanticModel
from fourfold_dialects.smile.semantics.program import Program
from fourfold_dialects.smile.semantics.resolution import bindings, home_of, names, refuse_name
from fourfold_dialects.smile.semantics.values import UNKNOWN, AbstractValue, ListSite, ObjectSite
from fourfold_dialects.smile.syntax.grammar.expressions import LEVELS
from fourfold_dialects.smile.syntax.grammar.macros.loanwords import RESERVED
from fourfold_dialects.smile.syntax.rule_table import SyntaxRule
from fourfold_dialects.smile.syntax.scopes import GLOBAL, KEYWORD, TEMPLATE, Scope
from fourfold_dialects.smile.syntax.tokens import Inserted

# Smile itself looks these members up.
_SPECIAL = ("$fn", "cmp", "get-member", "set-member", "range-to")
_SHOWS_CODE = "The script turns a function into text or reads its code, and a rename would show there."


def _models(model: SemanticModel) -> list[SemanticModel]:
    return [model.files.models[path] for path in sorted(model.program.files)]


def _at(model: SemanticModel, place: Place) -> str:
    line = f"line {model.files.models[place.path].text.line_of(place.start) + 1}"
    file = place.path.replace("\\", "/").rpartition("/")[2]
    return line if place.path == model.path else f"{file} {line}"


def _rules(model: SemanticModel) -> list[SyntaxRule]:
    """Every rule that is in force somewhere in the program."""
    answers = model.program.answers
    if SyntaxRule not in answers:
        grammars = {statement.grammar for other in _models(model) for statement in other.flow.units}
        answers[SyntaxRule] = list({id(rule): rule for each in grammars for rule in each.rules}.values())
    rules: list[SyntaxRule] = answers[SyntaxRule]
    return rules


def _shown(program: Program) -> set[AbstractValue]:
    """The values whose insides are turned into text."""
    shown, pending = set(), list(program.values.get(PRINTED, ()))
    if UNKNOWN in pending:
        pending += [value for value in program.values.get(ESCAPED, ()) if type(value) is ListSite]
    while pending:
        if (value := pending.pop()) not in shown:
            shown.add(value)
            if type(value) is ListSite:
                pending += program.values.get(value, ())
            for name in own_names(program, value) if type(value) is ObjectSite else ():
                pending += program.values.get((value, name), ())
    return shown


def refuse_rename(model: SemanticModel, name: Name) -> str | None:
    start, end = name.place.start, name.place.end
    if any(each.place == name.place for each in names(model.view_of(name.place), start, end)):
        return _refuse_variable(model, name)
    if any(_is_broken(other) for other in _models(model)):
        return f"The script has errors, so not every use of {quoted(name.text)} can be found."
    if family := families(model, name.text).get(name.place):
        key = (refuse_rename, model.path, id(family))
        if key not in model.program.answers:
            model.program.answers[key] = _refuse_member(model, name.text, family)
        reason: str | None = model.program.answers[key]
        return reason
    if rule_words.same_words(model, name):
        return _refuse_rule_word(model, name)
    return f"{quoted(name.text)} stands in quoted code or an unused rule here, so what it means is not known."


def _is_broken(model: SemanticModel) -> bool:
    root = model.parsed.root
    errors = (each.diagnostic.severity == "error" for each in model.parsed.diagnostics())
    return any(errors) or root.grammar_before(len(root.units)).incomplete


def _refuse_member(model: SemanticModel, text: str, family: Family) -> str | None:
    program, name = model.program, quoted(text)
    builtin = (each for each in family.holders if isinstance(each, BuiltinObject) and text in each.own_rows)
    if text in _SPECIAL or text in LEVELS or any(builtin):
        return f"{name} has a meaning in Smile itself, so it cannot be renamed."
    if family.is_open and text in member_owners():
        return f"{name} is used on a value that is not known, where it may mean Smile's own {name}."
    for each in family.occurrences:
        place = each.place
        is_listed = place and any(
            other.place == place for other in members(model.files.models[place.path], *place[1:])
        )
        if not (is_listed and is_code(each.unit)):
            return f"A syntax rule uses {name} in a way that a rename cannot follow."
    used = {
        id(each.member.origin.rule)
        for other in families(model, text).values()
        for each in other.occurrences
        if each.member.origin
    }
    if any(
        id(rule) not in used and f".{text}" in rule.source and text in rule.mentions for rule in _rules(model)
    ):
        return f"A syntax rule that is never used names {name}, so what it means there is not known."
    if text in program.quoted:
        return f"{name} is also written as a symbol, which may be used to look the member up."
    related = family.receivers | family.holders
    reflected = program.values.get(REFLECTED, ())
    if UNKNOWN in reflected or not related.isdisjoint(holders(program, list(reflected))):
        return f"The properties of an object with {name} are listed, or looked up by a computed name."
    shown = _shown(program)
    if not related.isdisjoint(shown):
        return f"An object with {name} is turned into text, which shows the names of its properties."
    if any(type(value) is Function for value in shown):
        return _SHOWS_CODE
    if _uses_host(model) and (family.is_open or ESCAPED in program.values):
        return f"The script shares objects with the embedding program, which may use {name} too."
    return None


def _units(model: SemanticModel) -> Iterable[UnitFlow]:
    return (unit for file in model.program.files.values() for unit in file.units.values())


def _uses_host(model: SemanticModel) -> bool:
    used = ((other, name) for other in _models(model) for name, each in other.flow.free.items() if each.users)
    return any(name in other.outside and other.outside[name].kind == GLOBAL for other, name in used)


def _refuse_rule_word(model: SemanticModel, name: Name) -> str | None:
    text = name.text
    if text in model.outside or text in LEVELS or refuse_name(text) or not _is_word(text):
        return f"{quoted(text)} has a meaning in Smile itself, so it cannot be renamed."
    for view, token in rule_words.tokens_spelt(model, text) if name.role == "declaration" else ():
        mark = view.mark_of(token)
        declaration = mark.declaration if mark and mark.role == "declaration" else None
        if (
            declaration
            and token.text == text
            and declaration.kind != KEYWORD
            and declaration.scope.kind != TEMPLATE
        ):
            return f"{quoted(text)} is a variable too, which changes how the code around it is read."
    return None


def _is_word(text: str) -> bool:
    return text[:1].isalpha() or text[:1] in ("_", "$")


def refuse_member_name(model: SemanticModel, member: Name, text: str) -> str | None:
    if reason := refuse_name(text):
        return reason
    new, program = quoted(text), model.program
    if text in LEVELS or text in _SPECIAL or text.startswith("$"):
        return f"{new} has a meaning in Smile itself."
    if _is_word(text) != _is_word(member.text):
        return "A word cannot become a sign, nor a sign a word: the spaces around them count differently."
    family = families(model, member.text).get(member.place)
    if family is None:
        is_class = any(word.key == rule_words.CLASS for word in rule_words.same_words(model, member))
        if is_class and ("-" not in text or text.endswith("?")):
            return "A class of your own has a hyphen in its name, and no `?` at its end."
        is_taken = text in model.outside or text in RESERVED or any(rule_words.tokens_spelt(model, text))
        return (
            f"{new} is in use already."
            if is_taken or any(text in rule.pattern for rule in _rules(model))
            else None
        )
    related = set(holders(program, family.receivers))
    if any(has_own(program, holder, text) for holder in related) or (
        family.is_open and text in member_owners()
    ):
        return f"A value that has {quoted(member.text)} has a member {new} already."
    for other in families(model, text).values():
        seen = set(holders(program, other.receivers))
        if family.is_open or other.is_open or not seen.isdisjoint(family.holders):
            return f"{new} is used already on a value that may have {quoted(member.text)}."
    if text in program.quoted:
        return f"{new} is written as a symbol, which may be used to look the member up."
    is_operator = any(isinstance(each.member, Send) for each in family.occurrences)
    if is_operator and any(text in rule.pattern for rule in _rules(model)):
        return f"{new} is a word of a syntax rule."
    return None


def _refuse_variable(model: SemanticModel, name: Name) -> str | None:
    text, (_, start, end) = name.text, name.place
    unit, spelt = unit_at(model, start), quoted(text)
    mark = model.view_of(name.place).marks.get(start)
    declaration = mark.declaration if mark else None
    if unit is None or declaration is None or declaration.scope.kind == TEMPLATE:
        return None
    if any(type(value) is Function for value in _shown(model.program)):
        return _SHOWS_CODE
    if refuse_name(text) and _is_broken(model):
        return f"{spelt} is also a keyword, and the script has errors, so its uses cannot all be found."
    statement = unit.statement
    is_quoted = unit.rare and start in map(statement.locate, unit.rare.symbols.get(text, ()))
    if is_quoted or name.place in families(model, text) or (not is_code(unit) and not _is_broken(model)):
        return f"{spelt} is quoted at {_at(model, name.place)}, so its spelling is data there."
    variable = variable_at(model, text, start)
    is_template = any(
        extent.start <= start and end <= extent.end for _, _, extent in model.view_of(name.place).trace.rules
    )
    found = home_of(model, variable.scope.names[text][0]) if variable and variable.scope else None
    meant = home_of(model, declaration)
    if found and meant and found.name != meant.name and not (is_template or declaration.origin):
        return f"At {_at(model, name.place)}, Smile takes {spelt} for the one that its block declares later."
    return _refuse_inserted(model, name) if name.role == "declaration" else None


def _refuse_inserted(model: SemanticModel, declaration: Name) -> str | None:
    """A template's name means whatever it does where the rule is used, which may not be the same."""
    text = declaration.text
    if not any(text in rule.mentions or rule.path not in model.program.files for rule in _rules(model)):
        return None
    for unit in _units(model):
        user = model.files.models[unit.file.path]
        for token, _ in (*unit.rare.unchecked, *unit.rare.assigned) if unit.rare else ():
            if token.text == text and isinstance(token, Inserted):
                place, use = template_place(user, unit, token), unit.statement.locate(token.start)
                home = model.files.models[place.path] if place else None
                written = bindings(home.view_of(place), Name(text, place, "read")) if home and place else []
                if (written == [declaration]) != (declaration in _meant_at(user, text, use)):
                    where = _at(model, Place(user.path, use, use))
                    why = "means another variable by it" if written else "stands before its declaration"
                    return f"The rule that is used at {where} inserts {quoted(text)}, but {why}."
    return None


def _meant_at(model: SemanticModel, text: str, offset: int) -> list[Name]:
    """The declaration that a name inserted at an offset finds."""
    step = model.view(offset, offset).step_at(offset)
    variable = variable_at(model, text, offset)
    scope = (variable and variable.scope) or (step and step.scope)
    scopes = scope.chain() if isinstance(scope, Scope) else ()
    home = home_of(model, next((each.names[text][0] for each in scopes if text in each.names), None))
    return [home.name] if home else []


def refuse_new_name(model: SemanticModel, name: Name, text: str) -> str | None:
    unit, new, rules = unit_at(model, name.place.start), quoted(text), _rules(model)
    if unit is None:
        return None
    if is_static_receiver(text) != is_static_receiver(name.text) and (
        _is_receiver(unit, name.text) or any(name.text in rule.mentions for rule in rules)
    ):
        advice = "A call on a name with a capital letter does not pass its object, and any other does."
        return f"A call at {_at(model, name.place)} could get other arguments. {advice}"
    if name.role == "declaration" and any(text in (*rule.mentions, *rule.pattern) for rule in rules):
        return f"A syntax rule has the word {new}, and could take the variable for its own."
    if _is_hoisted_over(model, unit, name, text):
        return f"A block has another {new} at {_at(model, name.place)}, and its variables hold in all of it."
    return None


def _is_hoisted_over(model: SemanticModel, unit: UnitFlow, name: Name, text: str) -> bool:
    """Whether a block would use `text` before it declares it. The parser and the compiler differ on that."""
    other, body = variable_at(model, text, name.place.start), unit.statement.parent
    if other is None or other.constant:
        return False
    if other.scope and other.scope.names[text][0].span.start > name.place.end:
        return True
    if name.role != "declaration" or body.owner is None:
        return False
    word = re.compile(rf"(?<![\w.-]){re.escape(text)}(?![\w-])")
    return word.search(model.text.value, body.start, unit.statement.end) is not None


def _is_receiver(unit: UnitFlow, name: str) -> bool:
    receivers = (
        each.receiver
        for each in unit.members
        if isinstance(each, Send) and each.name not in ("get-member", "set-member")
    )
    return any(name == (each.name if isinstance(each, Variable) else each) for each in receivers)
