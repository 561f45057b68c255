"""Facts from the call graph: the call hierarchy, signatures and inlay hints."""

import re
from collections import deque
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from fourfold_dialects.core.diagnostics import Place, Span
from fourfold_dialects.core.facts import CallEdge, Hint, Routine, Signature
from fourfold_dialects.cwal.ide import members
from fourfold_dialects.cwal.semantics.display import doc_comment, label, parameter_texts
from fourfold_dialects.cwal.semantics.frames import FunctionInfo, place_of
from fourfold_dialects.cwal.syntax.ir import Call, Declare, Function, Import, Use

if TYPE_CHECKING:
    from fourfold_dialects.cwal.document import CwalDocument

_MAX_NEEDS = 6
_MAX_NEEDS_FRAMES = 20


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


def routines(document: "CwalDocument", offset: int) -> list[Routine]:
    flow, search = document.program.flow, document.program.search
    variables: list[Declare] = []
    for _, name in document.occurrences(offset, offset):
        variables += search.bindings(name) if isinstance(name, Use) else [name]
    functions = members.functions_among([value for variable in variables for value in flow.read(variable)])
    for node in () if functions else document.nodes(offset, offset):
        if type(node) is Function:
            first = routine_of(node.frame).extent.start
            if first <= offset <= node.unit.locate(node.header_end):
                functions.append(node)
    functions = functions or members.MemberAt(document, offset).functions()
    return [routine_of(function.frame) for function in functions]


def _frame_of(document: "CwalDocument", routine: Routine) -> FunctionInfo | None:
    if routine.kind == "module":
        return document.file.frame
    nodes = document.nodes(routine.selection.start, routine.selection.end)
    frames = (node.frame for node in nodes if type(node) is Function)
    return next((frame for frame in frames if routine_of(frame).selection == routine.selection), None)


def callers(document: "CwalDocument", routine: Routine) -> list[CallEdge]:
    frame = _frame_of(document, routine)
    return _grouped((edge.sites[0].scope.frame, edge.sites[0]) for edge in (frame.callers if frame else ()))


def callees(document: "CwalDocument", routine: Routine) -> list[CallEdge]:
    frame = _frame_of(document, routine)
    edges = frame.edges if frame else ()
    return _grouped((edge.target, edge.sites[0]) for edge in edges if edge.sites[0].scope.frame is frame)


def _grouped(calls: Iterable[tuple[FunctionInfo, Call | Import]]) -> list[CallEdge]:
    sites: dict[FunctionInfo, set[Span]] = {}
    for frame, site in calls:
        sites.setdefault(frame, set()).add(site.unit.span(site.start, site.end))
    edges = (CallEdge(routine_of(frame), tuple(sorted(spans))) for frame, spans in sites.items())
    return sorted(edges, key=lambda edge: edge.routine.selection)


def signatures(document: "CwalDocument", offset: int, path: Sequence[str], active: int) -> list[Signature]:
    found = []
    for function in members.functions_among(members.resolve(document, offset, path)):
        text, spans = f"{path[-1]}(", list[Span]()
        for parameter in parameter_texts(function):
            text += ", " if spans else ""
            spans.append(Span(len(text), len(text) + len(parameter)))
            text += parameter
        doc = doc_comment(function, min(function.start, (function.named_by or function).start))
        found.append(Signature(f"{text})", tuple(spans), active if active < len(spans) else None, doc))
    return found


def needs(document: "CwalDocument", start: FunctionInfo) -> list[str]:
    """The first few names that a function, or one that it calls, takes from its callers."""
    search, names = document.program.search, list[str]()
    seen, queue = {start}, deque[tuple[FunctionInfo, tuple[Call | Import, ...]]]([(start, ())])
    while queue and len(seen) <= _MAX_NEEDS_FRAMES and len(names) <= _MAX_NEEDS:
        frame, way = queue.popleft()
        if frame.sealed:
            continue
        for name, uses in sorted(frame.free.items()):
            if name in names or _goes_without_saying(document, name):
                continue
            leaves_frame = not all(search.in_frame(use, name)[1] for use in uses)
            if leaves_frame and not any(search.in_frame(site, name)[1] for site in way):
                names.append(name)
        edges = (edge for edge in frame.edges if edge.certain and len(edge.sites) == 1)
        for edge in sorted(edges, key=lambda edge: place_of(edge.sites[0])):
            if edge.target not in seen:
                seen.add(edge.target)
                queue.append((edge.target, (*way, edge.sites[0])))
    return names if len(names) <= _MAX_NEEDS else [*names[:_MAX_NEEDS], "…"]


def _goes_without_saying(document: "CwalDocument", name: str) -> bool:
    """Builtins, globals and a file's top-level functions."""
    index = document.program.index
    if name in document.external or name in index.globals:
        return True
    only = index.sole_declaration(name)
    return (
        only is not None and type(only.value) is Function and only.scope is only.scope.frame.file.frame.scope
    )


def hints(document: "CwalDocument", start: int, end: int) -> list[Hint]:
    found = []
    for node in document.nodes(start, end):
        if type(node) is Function:
            offset = node.unit.span(node.start, node.header_end).end
            if start <= offset <= end and (names := needs(document, node.frame)):
                found.append(Hint(offset, f"needs {', '.join(names)}", "caller-names"))
        elif type(node) is Call:
            found += [hint for hint in _parameter_names(document, node) if start <= hint.offset <= end]
    return sorted(found)


def _parameter_names(document: "CwalDocument", call: Call) -> list[Hint]:
    if not call.starts:
        return []
    functions = members.functions_among(document.program.flow.evaluate(call.callee, call.scope.frame))
    if len(functions) != 1:
        return []
    return [
        Hint(call.unit.locate(start), f"{parameter.name}:", "parameter-name")
        for parameter, start, value in zip(functions[0].parameters, call.starts, call.arguments, strict=False)
        if getattr(value, "name", None) != parameter.name
    ]
