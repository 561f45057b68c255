"""Go to Definition, and the spans that a selection grows through."""

from fourfold_dialects.core.diagnostics import Place, Span
from fourfold_dialects.cwal.ide import members
from fourfold_dialects.cwal.semantics.frames import own_nodes
from fourfold_dialects.cwal.semantics.model import SemanticModel
from fourfold_dialects.cwal.syntax.ir import Call, Function, Operation


def definitions(model: SemanticModel, offset: int) -> list[Place]:
    names = model.names(offset, offset)
    uses = [name for name in names if name.role != "declaration"]
    if places := [found.place for name in uses or names for found in model.bindings(name)]:
        return list(dict.fromkeys(places))
    for name in names:
        if name.text in model.external.variables:
            return [model.external.variables[name.text].place]
        if name.text in model.external.configured:
            place = model.external.host.setting_place("globals", model.external.configured.index(name.text))
            return [place] if place else []
    files = [Place(s.target, 0, 0) for s in model.imports() if s.target and s.start <= offset <= s.end]
    return files or members.definitions(model, offset)


def enclosing(model: SemanticModel, offset: int) -> list[Span]:
    spans = []
    for statement in model.syntax.root.units_at(offset):
        start, end = statement.start, statement.end
        while start < min(offset, end) and (
            model.text.value[start].isspace() or model.text.value[start] == ","
        ):
            start += 1
        spans.append(Span(start, end))
        inner = (e for e in own_nodes(statement) if isinstance(e, Call | Function | Operation))
        spans += [statement.span(node.start, node.end) for node in inner]
    return [span for span in spans if span.start <= offset <= span.end]
