"""What Smile parses but cannot compile, so that no line of the script runs."""

from collections.abc import Iterator

from fourfold_dialects.core.diagnostics import Diagnostic, Edit, Fix, Place, Related, quoted
from fourfold_dialects.core.rules import UNRESOLVED_NAME
from fourfold_dialects.core.spelling import nearest
from fourfold_dialects.smile.checks.spelling import STDIO_ADVICE, STDIO_NAMES, include_stdio, similar_name
from fourfold_dialects.smile.semantics.ir.nodes import UnitFlow
from fourfold_dialects.smile.semantics.members import template_place
from fourfold_dialects.smile.semantics.model import SemanticModel
from fourfold_dialects.smile.syntax.rule_table import Slot
from fourfold_dialects.smile.syntax.rules import NOT_IMPLEMENTED
from fourfold_dialects.smile.syntax.tokens import Inserted


def uncompilable(model: SemanticModel, unit: UnitFlow, knows_names: bool) -> Iterator[Diagnostic]:
    statement, source = unit.statement, model.text.value
    for start in map(statement.locate, unit.rare.catches if unit.rare else ()):
        message = "Smile parses `try ... catch` but cannot compile it, so it will not run this script."
        end = start + (len("try") if source.startswith("try", start) else 1)
        yield NOT_IMPLEMENTED.diagnostic(
            start, end, f"{message} Test for the error before it happens.", severity="warning"
        )
    for start, end in unit.rare.pairs if unit.rare else ():
        message = "`##` joins code, not values, and Smile cannot run this. Write `[List.cons head tail]`."
        yield NOT_IMPLEMENTED.diagnostic(*statement.span(start, end), message, severity="warning")
    if not knows_names:
        return
    unbound = {
        name for name, each in unit.variables.items() if each.constant and not model.flow.is_supplied(name)
    }
    for token, variable in unit.rare.unchecked if unit.rare else ():
        if variable in unbound and isinstance(token, Inserted):
            yield _free_in_template(model, unit, token)
        elif variable in unbound:
            yield _free_insertion(model, unit, token.text, statement.locate(token.start))


def _free_insertion(model: SemanticModel, unit: UnitFlow, name: str, start: int) -> Diagnostic:
    message, end = f"{quoted(name)} is read as a variable here, but none is declared.", start + len(name)
    if similar := similar_name(model, unit, name, start):
        fix = Fix(f"Change to {quoted(similar)}", (Edit(start, end, similar),))
        return UNRESOLVED_NAME.diagnostic(
            start, end, f"{message} Did you mean {quoted(similar)}?", fixes=(fix,)
        )
    return UNRESOLVED_NAME.diagnostic(start, end, message, subject=name)


def _free_in_template(model: SemanticModel, unit: UnitFlow, token: Inserted) -> Diagnostic:
    name, place = token.text, template_place(model, unit, token)
    start, end = unit.statement.span(token.start, token.end)
    message = f"This rule's template names the variable {quoted(name)}, but none is declared here."
    slots = [item.name for item in token.rule.pattern if isinstance(item, Slot)]
    slot = name if name in slots or (token.rule.regex and name[1:].isdecimal()) else nearest(name, slots)
    meant, fixes = "@" + slot if slot else similar_name(model, unit, name, start), list[Fix]()
    if name in STDIO_NAMES:
        message += f" {STDIO_ADVICE}"
        fixes.append(include_stdio(model.text))
    elif meant:
        message += (
            f" To insert the slot, write {quoted(meant)}." if slot else f" Did you mean {quoted(meant)}?"
        )
        if place and place.path == model.path:
            fixes.append(Fix(f"Change to {quoted(meant)}", (Edit(place.start, place.end, meant),)))
    related = (Related(Place(*place), "The template names it here"),) if place else ()
    return UNRESOLVED_NAME.diagnostic(start, end, message, related=related, fixes=tuple(fixes), subject=name)
