"""Failed lookups, in the words that someone who comes from JavaScript needs, and their fixes."""

from fourfold_dialects.core.diagnostics import Diagnostic, Edit, Fix, Related, quoted
from fourfold_dialects.core.rules import UNRESOLVED_NAME
from fourfold_dialects.cwal.checks.unresolved import LookupAdvice
from fourfold_dialects.cwal.semantics.frames import place_of, scopes_in_sight
from fourfold_dialects.cwal.semantics.model import SemanticModel
from fourfold_dialects.cwal.syntax.ir import Declare, Function, Use
from fourfold_dialects.s2.syntax.statement_view import StatementView

_ADVICE = {
    "arguments": "A function's arguments are in `argv`.",
    "argv": "`argv` exists only inside a function; the script's arguments are in `s2.ARGV`.",
    "Array": "Write `[…]` for an array, and `typeinfo(isarray value)` to test for one.",
    "Date": "The clock is in `s2.time`.",
    "Map": "Write `{#}` for a hash.",
    "Math": "A floating-point number has the methods `floor` and `ceil`. s2 has no other maths.",
    "Number": "Write `0.parseNumber(text)`.",
    "Object": "Write `object.propertyKeys()` for its keys, and `{prototype: base}` to inherit.",
    "parseFloat": "Write `0.parseDouble(text)`.",
    "parseInt": "Write `0.parseInt(text)`.",
    "String": "Write `'' + value`.",
    "super": "Call the inherited method on this object, as in `Base.method.call(this)`.",
    "console": "To write a line, call `print`.",
    "Error": "Write `exception(message)`.",
    "JSON": "Write `s2.json`.",
    "nil": "Write `null`.",
    "None": "Write `null`.",
    "this": "`this` exists only inside a function.",
}


class S2LookupAdvice(LookupAdvice):
    def reword(self, diagnostic: Diagnostic, use: Use, hidden: Declare | None) -> Diagnostic:
        return _reword(self.model, diagnostic, use)

    def capture_fix(self, function: Function, name: str) -> Fix | None:
        return _capture_fix(self.model, function, name)


def _reword(model: SemanticModel, diagnostic: Diagnostic, use: Use) -> Diagnostic:
    if diagnostic.code != UNRESOLVED_NAME.code:
        return diagnostic
    declarations = model.program.index.declarations.get(use.name, ())
    if use.name in _ADVICE and not declarations:
        return diagnostic._replace(message=f"`{use.name}` is not declared. {_ADVICE[use.name]}", fixes=())
    if len(declarations) == 1:
        (only,) = declarations
        if only.kind == "self" and any(
            scope is only.scope.frame.enclosing_scope for scope in scopes_in_sight(use.scope)
        ):
            return _named_function(model, diagnostic, only)
    return diagnostic


def _named_function(model: SemanticModel, diagnostic: Diagnostic, own_name: Declare) -> Diagnostic:
    name, place = quoted(own_name.name), place_of(own_name)
    message = (
        f"{name} is not declared: the name in a function literal is known only inside it. "
        f"Write {quoted(f'const {own_name.name} = proc(…){{…}};', 80)}."
    )
    start = own_name.unit.locate(own_name.scope.start)
    fixes: tuple[Fix, ...] = ()
    if StatementView(model.syntax, start, start + 1).starts[0] == start:
        keyword = "proc" if model.text.value.startswith("proc", start) else "function"
        edit = Edit(start, place.end, f"const {own_name.name} = {keyword}")
        fixes = (Fix(f"Declare {name} with `const`", (edit,)),)
    related = (*diagnostic.related, Related(place, f"The function is named {name} here"))
    return diagnostic._replace(message=message, related=related, fixes=fixes)


def _capture_fix(model: SemanticModel, function: Function, name: str) -> Fix | None:
    """A function has at most one `using` clause, before or after its body."""
    start, end = function.unit.span(function.start, function.end)
    view = StatementView(model.syntax, start, end)
    kinds = view.kinds
    clause = view.index_before(function.unit.locate(function.header_end)) + 1
    header_end = view.ends[clause - 1]
    if kinds[clause] == "{" and clause in view.partner:
        clause = view.partner[clause] + 1
    if kinds[clause] != "using":
        edit = Edit(header_end, header_end, f" using({name})")
    elif kinds[clause + 1] in ("(", "{") and (closer := view.partner.get(clause + 1)):
        offset = view.ends[closer - 1]
        edit = Edit(offset, offset, name if closer == clause + 2 else f", {name}")
    else:
        return None
    return Fix(f"Bind `{name}` to the function with `using`", (edit,))
