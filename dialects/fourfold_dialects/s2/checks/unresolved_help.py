"""Failed lookups, in the words that someone who comes from JavaScript needs, and their fixes."""

from fourfold_dialects.core.diagnostics import Diagnostic, Edit, Fix, Related, quoted
from fourfold_dialects.cwal.document import CwalDocument
from fourfold_dialects.cwal.semantics.frames import place_of, scopes_in_sight
from fourfold_dialects.cwal.syntax.ir import Declare, Function, Use
from fourfold_dialects.s2.syntax.statement_view import StatementView

_ADVICE = {
    "arguments": "A function's arguments are in `argv`.",
    "argv": "`argv` exists only inside a function; the script's arguments are in `s2.ARGV`.",
    "console": "To write a line, call `print`.",
    "Error": "Write `exception(message)`.",
    "JSON": "Write `s2.json`.",
    "nil": "Write `null`.",
    "None": "Write `null`.",
    "this": "`this` exists only inside a function.",
}


def reword(document: CwalDocument, finding: Diagnostic, use: Use) -> Diagnostic:
    if finding.code != "unresolved-name":
        return finding
    declarations = document.program.index.declarations.get(use.name, ())
    if use.name in _ADVICE and not declarations:
        return finding._replace(message=f"`{use.name}` is not declared. {_ADVICE[use.name]}", fixes=())
    if len(declarations) == 1:
        (only,) = declarations
        if only.kind == "self" and any(
            scope is only.scope.frame.enclosing_scope for scope in scopes_in_sight(use.scope)
        ):
            return _named_function(document, finding, only)
    return finding


def _named_function(document: CwalDocument, finding: Diagnostic, own_name: Declare) -> Diagnostic:
    name, place = quoted(own_name.name), place_of(own_name)
    message = (
        f"{name} is not declared: the name in a function literal is known only inside it. "
        f"Write {quoted(f'const {own_name.name} = proc(…){{…}};', 80)}."
    )
    start = own_name.unit.locate(own_name.scope.start)
    fixes: tuple[Fix, ...] = ()
    if StatementView(document, start, start + 1).starts[0] == start:
        keyword = "proc" if document.text.value.startswith("proc", start) else "function"
        edit = Edit(start, place.end, f"const {own_name.name} = {keyword}")
        fixes = (Fix(f"Declare {name} with `const`", (edit,)),)
    related = (*finding.related, Related(place, f"The function is named {name} here"))
    return finding._replace(message=message, related=related, fixes=fixes)


def capture_fix(document: CwalDocument, function: Function, name: str) -> Fix | None:
    """A function has at most one `using` clause, before or after its body."""
    start, end = function.unit.span(function.start, function.end)
    view = StatementView(document, start, end)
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
