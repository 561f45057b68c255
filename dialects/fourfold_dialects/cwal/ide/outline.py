"""The outline: functions at any depth, and the variables and members around them."""

from collections.abc import Iterator, Sequence

from fourfold_dialects.core.diagnostics import Span
from fourfold_dialects.core.facts import Kind, Symbol
from fourfold_dialects.cwal.ide.call_hierarchy import routine_of
from fourfold_dialects.cwal.semantics.display import label
from fourfold_dialects.cwal.semantics.model import SemanticModel
from fourfold_dialects.cwal.syntax.ir import Body, Declare, Function, Node, Object, Scope


def symbols(model: SemanticModel) -> list[Symbol]:
    flat = sorted(_symbols([model.syntax.root]), key=lambda symbol: (symbol.extent.start, -symbol.extent.end))
    top: list[Symbol] = []
    stack: list[tuple[Symbol, list[Symbol]]] = []

    def close() -> None:
        symbol, children = stack.pop()
        (stack[-1][1] if stack else top).append(symbol._replace(children=tuple(children)))

    for symbol in flat:
        while stack and symbol.extent.end > stack[-1][0].extent.end:
            close()
        stack.append((symbol, []))
    while stack:
        close()
    return top


def _symbols(nodes: Sequence[Node]) -> Iterator[Symbol]:
    pending = list(nodes)
    while pending:
        node = pending.pop()
        if isinstance(node, Body):
            pending += [inner for statement in node.units for inner in statement.nodes]
        elif isinstance(node, Scope):
            pending += node.nodes
            if isinstance(node, Function) and label(node):
                yield _function(node)
        elif isinstance(node, Declare) and _is_listed(node):
            kind: Kind = "constant" if node.kind == "constant" else "variable"
            kind = "object" if type(node.value) is Object and node.value.kind in ("object", "enum") else kind
            extent = node.unit.span(node.start, max(node.visible_from, node.end))
            yield Symbol(node.name, kind, extent, node.unit.span(node.start, node.end))


def _is_listed(declaration: Declare) -> bool:
    is_function = type(declaration.value) is Function and declaration.value.named_by is declaration
    return (
        declaration.kind in ("variable", "constant")
        and declaration.end > declaration.start
        and not is_function
    )


def _function(function: Function) -> Symbol:
    routine, namer = routine_of(function.frame), function.named_by
    kind: Kind = "function" if namer is None or isinstance(namer, Declare) else "method"
    name = (namer.name if namer else None) or routine.name
    return Symbol(name, kind, routine.extent, Span(*routine.selection[1:]), routine.detail)
