"""The token classes of declarations and uses."""

from fourfold_dialects.core.facts import Token, TokenClass, TokenModifier
from fourfold_dialects.cwal.semantics.frames import place_of
from fourfold_dialects.cwal.semantics.model import SemanticModel
from fourfold_dialects.cwal.syntax.ir import Declare, Function, Literal, Object, Operation, Use


def name_tokens(model: SemanticModel, start: int, end: int) -> dict[int, Token]:
    """The tokens of the declarations and uses that touch a span, by where they start."""
    tokens: dict[int, Token] = {}
    for name, node in model.occurrences(start, end):
        kind, modifiers = _classify(model, node)
        tokens.setdefault(name.place.start, Token(name.place.start, name.place.end, kind, modifiers))
    return tokens


def _classify(model: SemanticModel, node: Use | Declare) -> tuple[TokenClass, tuple[TokenModifier, ...]]:
    program, modifiers = model.program, list[TokenModifier]()
    if isinstance(node, Declare):
        modifiers.append("declaration")
        declaration: Declare | None = node
    else:
        frame, declaration = node.scope.frame, node.binding
        if node.mode in ("write", "update"):
            modifiers.append("modification")
        if declaration is None:
            declaration = min(program.flow.assumed(frame, node.name), key=place_of, default=None)
            if node.name in model.external and node.name not in program.index.declarations:
                modifiers.append("defaultLibrary")
            elif frame.enclosing_scope and not frame.sealed and not (declaration and declaration.is_global):
                modifiers.append("dynamic")
    if declaration is None:
        return "variable", tuple(modifiers)
    if model.is_constant(declaration) and "dynamic" not in modifiers:
        modifiers.append("readonly")
    if declaration.kind == "parameter":
        return "parameter", tuple(modifiers)
    return "function" if _holds_function(model, declaration) else "variable", tuple(modifiers)


def _holds_function(model: SemanticModel, declaration: Declare) -> bool:
    """Most variables show what they hold by their first value, which saves working it out."""
    value = declaration.value
    if type(value) in (Function, Object, Operation) or (type(value) is Literal and value.kind != "undefined"):
        return value is not None and getattr(value, "kind", "") == "function"
    return any(each.kind == "function" for each in model.values.of(declaration, declaration.scope))
