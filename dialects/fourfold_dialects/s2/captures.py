"""The fix that binds a name to a function with `using`."""

from fourfold_dialects.core.diagnostics import Edit, Fix
from fourfold_dialects.cwal.document import CwalDocument
from fourfold_dialects.cwal.events import Function
from fourfold_dialects.s2.window import Window


def capture_fix(document: CwalDocument, function: Function, name: str) -> Fix | None:
    """A function has at most one `using` clause, before or after its body."""
    start, end = function.unit.span(function.start, function.end)
    window = Window(document, start, end)
    kinds = window.kinds
    clause = window.index_before(function.unit.locate(function.header_end)) + 1
    header_end = window.ends[clause - 1]
    if kinds[clause] == "{" and clause in window.partner:
        clause = window.partner[clause] + 1
    if kinds[clause] != "using":
        edit = Edit(header_end, header_end, f" using({name})")
    elif kinds[clause + 1] in ("(", "{") and (closer := window.partner.get(clause + 1)):
        offset = window.ends[closer - 1]
        edit = Edit(offset, offset, name if closer == clause + 2 else f", {name}")
    else:
        return None
    return Fix(f"Bind `{name}` to the function with `using`", (edit,))
