"""Variables that are read, and that no line sets."""

from collections.abc import Iterator

from fourfold_dialects.core.diagnostics import Diagnostic, Edit, Fix, quoted
from fourfold_dialects.core.rules import Example, Rule
from fourfold_dialects.skripty.semantics.model import SemanticModel
from fourfold_dialects.skripty.semantics.variables import braced

UNSET_VARIABLE = Rule(
    "unset-variable",
    "info",
    "A Skripty variable that is read, and that no line sets.",
    "A statement or title sets a variable where its input takes `variable` and no other type. List the "
    "variables that the host application sets under `globals`.",
    (Example("skripty", 'set {name} to "Ada"\nprint {nmae}\n', 'set {name} to "Ada"\nprint {name}\n'),),
)


def unset_variables(model: SemanticModel) -> Iterator[Diagnostic]:
    variables = model.script.variables
    for name in variables.unset - model.external_names:
        close = variables.nearest_set(name, model.external_names)
        message = f"No line sets {quoted(braced(name))}."
        if close is None:
            message += " If the host application does, list it under `globals`."
        else:
            message += f" Did you mean {quoted(braced(close))}?"
        for offset, _ in variables.mentions(name):
            start, end = offset + 1, offset + 1 + len(name)
            fixes = (Fix(f"Change to {quoted(braced(close))}", (Edit(start, end, close),)),) if close else ()
            yield UNSET_VARIABLE.diagnostic(offset, end + 1, message, fixes=fixes, subject=name)
