"""The outline: functions at any depth, and the variables and members around them."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from fourfold_dialects.core.diagnostics import Span
from fourfold_dialects.core.facts import Kind, Symbol
from fourfold_dialects.cwal.ide.call_hierarchy import routine_of
from fourfold_dialects.cwal.semantics.display import label
from fourfold_dialects.cwal.syntax.ir import Body, Declare, Event, Function, Object, Scope

if TYPE_CHECKING:
    from fourfold_dialects.cwal.document import CwalDocument


def symbols(document: "CwalDocument") -> list[Symbol]:
    flat = sorted(
        _symbols([document.syntax.root]), key=lambda symbol: (symbol.extent.start, -symbol.extent.end)
    )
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


def _symbols(events: Sequence[Event]) -> Iterator[Symbol]:
    pending = list(events)
    while pending:
        event = pending.pop()
        if isinstance(event, Body):
            pending += [inner for statement in event.units for inner in statement.events]
        elif isinstance(event, Scope):
            pending += event.events
            if isinstance(event, Function) and label(event):
                yield _function(event)
        elif isinstance(event, Declare) and _is_listed(event):
            kind: Kind = "constant" if event.binder == "constant" else "variable"
            kind = "object" if isinstance(event.value, Object) else kind
            extent = event.unit.span(event.start, max(event.ready, event.end))
            yield Symbol(event.name, kind, extent, event.unit.span(event.start, event.end))


def _is_listed(declaration: Declare) -> bool:
    is_function = type(declaration.value) is Function and declaration.value.named_by is declaration
    return (
        declaration.binder in ("variable", "constant")
        and declaration.end > declaration.start
        and not is_function
    )


def _function(function: Function) -> Symbol:
    routine, namer = routine_of(function.frame), function.named_by
    kind: Kind = "function" if namer is None or isinstance(namer, Declare) else "method"
    name = (namer.name if namer else None) or routine.name
    return Symbol(name, kind, routine.extent, Span(*routine.selection[1:]), routine.detail)
