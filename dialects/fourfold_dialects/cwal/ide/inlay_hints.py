"""Inlay hints: the names that a function takes from its callers, and parameter names."""

from collections import deque

from fourfold_dialects.core.facts import Hint
from fourfold_dialects.cwal.semantics.frames import CallSite, FunctionInfo, place_of
from fourfold_dialects.cwal.semantics.model import SemanticModel
from fourfold_dialects.cwal.syntax.constants import constant_text
from fourfold_dialects.cwal.syntax.ir import Call, Function

_MAX_NEEDS = 6
_MAX_NEEDS_FRAMES = 20


def needs(model: SemanticModel, start: FunctionInfo) -> list[str]:
    """The first few names that a function, or one that it calls, takes from its callers."""
    search, names = model.program.search, list[str]()
    seen, queue = {start}, deque[tuple[FunctionInfo, tuple[CallSite, ...]]]([(start, ())])
    while queue and len(seen) <= _MAX_NEEDS_FRAMES and len(names) <= _MAX_NEEDS:
        frame, way = queue.popleft()
        if frame.sealed:
            continue
        for name, uses in sorted(frame.free.items()):
            if name in names or _goes_without_saying(model, name):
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


def _goes_without_saying(model: SemanticModel, name: str) -> bool:
    """Builtins, globals and a file's top-level functions and constants."""
    index = model.program.index
    if name in model.external or name in index.globals:
        return True
    own = [each for each in index.declarations.get(name, ()) if each.kind not in ("capture", "self")]
    if len(own) != 1 or own[0].scope is not own[0].scope.frame.file.frame.scope:
        return False
    return own[0].kind == "constant" or type(own[0].value) is Function


def hints(model: SemanticModel, start: int, end: int) -> list[Hint]:
    found = []
    for node in model.nodes(start, end):
        if type(node) is Function and not node.quoted:
            offset = node.unit.span(node.start, node.header_end).end
            if start <= offset <= end and (names := needs(model, node.frame)):
                found.append(Hint(offset, f"needs {', '.join(names)}", "caller-names"))
        elif type(node) is Call and not model.is_text(node.scope):
            found += [hint for hint in _parameter_names(model, node) if start <= hint.offset <= end]
    return sorted(found)


def _parameter_names(model: SemanticModel, call: Call) -> list[Hint]:
    callees = model.values.callees(call) if call.starts else []
    if len(callees) != 1 or type(function := callees[0]) is not Function:
        return []
    first = _first_argument(model, call, function)
    lined_up = zip(function.parameters, call.starts[first:], call.arguments[first:], strict=False)
    return [
        Hint(call.unit.locate(start), f"{parameter.name}:", "parameter-name")
        for parameter, start, value in lined_up
        if getattr(value, "name", None) != parameter.name
    ]


def _first_argument(model: SemanticModel, call: Call, function: Function) -> int:
    """In whcl, neither the word that names a method nor a flag that the proc declares is an argument."""
    values, word = model.values, call.subcommand
    is_method = word is not None and function in values.read(values.receivers(word), word.name or "")
    first = 1 if is_method else 0
    while first < len(call.arguments) and constant_text(call.arguments[first]) in function.options:
        first += 1
    return first
