"""What both dialects' signature help is made of."""

from fourfold_dialects.cwal.semantics.display import doc_comment
from fourfold_dialects.cwal.semantics.frames import own_nodes
from fourfold_dialects.cwal.semantics.model import SemanticModel
from fourfold_dialects.cwal.syntax.ir import Call, Function


def calls_around(model: SemanticModel, offset: int) -> list[Call]:
    """The calls of the innermost statement whose text holds an offset, the innermost first."""
    statements = model.syntax.root.units_at(offset)[:1]
    calls = (node for statement in statements for node in own_nodes(statement) if type(node) is Call)
    spans = {call: call.unit.span(call.start, call.end) for call in calls}
    around = (call for call, span in spans.items() if span.start <= offset < span.end)
    return sorted(around, key=lambda call: call.end - call.start)


def function_doc(function: Function) -> str:
    return doc_comment(function, min(function.start, (function.named_by or function).start))
