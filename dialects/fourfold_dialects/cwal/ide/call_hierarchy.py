"""The call hierarchy, read from the call graph."""

import re
from collections.abc import Iterable

from fourfold_dialects.core.diagnostics import Place, Span
from fourfold_dialects.core.facts import CallEdge, Routine
from fourfold_dialects.cwal.ide import members
from fourfold_dialects.cwal.ide.members import functions_among
from fourfold_dialects.cwal.semantics.display import label, parameter_texts
from fourfold_dialects.cwal.semantics.frames import CallSite, FunctionInfo
from fourfold_dialects.cwal.semantics.model import SemanticModel
from fourfold_dialects.cwal.syntax.ir import Function


def routine_of(frame: FunctionInfo) -> Routine:
    function, file = frame.function, frame.file
    if function is None:
        name = re.split(r"[/\\]", file.path)[-1]
        return Routine(name, "module", Span(0, len(file.text.value)), Place(file.path, 0, 0), "top level")
    namer = function.named_by
    start, end = function.unit.span(function.start, function.end)
    selection = function.unit.span(namer.start, namer.end) if namer else Span(start, start)
    extent = Span(min(start, selection.start), max(end, selection.end))
    detail = f"({', '.join(parameter_texts(function))})"
    return Routine(
        label(function) or "anonymous function", "function", extent, Place(file.path, *selection), detail
    )


def routines(model: SemanticModel, offset: int) -> list[Routine]:
    held = (model.values.of(node, node.scope) for _, node in model.occurrences(offset, offset))
    functions = functions_among({value for values in held for value in values})
    if not functions and (member := members.member_at(model, offset)):
        functions = functions_among(model.values.read(members.receivers_of(model, member), member.name or ""))
    for node in () if functions else model.nodes(offset, offset):
        if type(node) is Function and not node.quoted:
            first = routine_of(node.frame).extent.start
            if first <= offset <= node.unit.locate(node.header_end):
                functions.append(node)
    return [routine_of(function.frame) for function in functions]


def _frame_of(model: SemanticModel, routine: Routine) -> FunctionInfo | None:
    if routine.kind == "module":
        return model.file.frame
    nodes = model.nodes(routine.selection.start, routine.selection.end)
    frames = (node.frame for node in nodes if type(node) is Function)
    return next((frame for frame in frames if routine_of(frame).selection == routine.selection), None)


def callers(model: SemanticModel, routine: Routine) -> list[CallEdge]:
    frame = _frame_of(model, routine)
    return _grouped((edge.sites[0].scope.frame, edge.sites[0]) for edge in (frame.callers if frame else ()))


def callees(model: SemanticModel, routine: Routine) -> list[CallEdge]:
    frame = _frame_of(model, routine)
    edges = frame.edges if frame else ()
    return _grouped((edge.target, edge.sites[0]) for edge in edges if edge.sites[0].scope.frame is frame)


def _grouped(calls: Iterable[tuple[FunctionInfo, CallSite]]) -> list[CallEdge]:
    sites: dict[FunctionInfo, set[Span]] = {}
    for frame, site in calls:
        sites.setdefault(frame, set()).add(site.unit.span(site.start, site.end))
    edges = (CallEdge(routine_of(frame), tuple(sorted(spans))) for frame, spans in sites.items())
    return sorted(edges, key=lambda edge: edge.routine.selection)
