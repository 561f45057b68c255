"""The names that can be looked up at a place."""

from collections import deque
from collections.abc import Iterable, Iterator

from fourfold_dialects.core.facts import Kind, Suggestion
from fourfold_dialects.cwal.semantics.call_graph import shared_files
from fourfold_dialects.cwal.semantics.display import declaration_doc, declaration_text, label
from fourfold_dialects.cwal.semantics.frames import (
    FunctionInfo,
    Site,
    effective_offset,
    entries_at,
    latest,
    place_of,
    scopes_in_sight,
    scopes_out,
)
from fourfold_dialects.cwal.semantics.model import SemanticModel
from fourfold_dialects.cwal.semantics.stack_lookup import in_text_order, relevant_callers
from fourfold_dialects.cwal.syntax.ir import Declare, Function, Scope

# The client asks again as the word grows, so a long list need not be whole.
MAX_NAMES = 100
_MAX_CALLERS = 16


def visible_names(model: SemanticModel, offset: int, prefix: str = "") -> list[Suggestion]:
    """Names in scope (rank 0), then callers' and global ones (1, 2), then the host's (3). No builtins."""
    found: dict[str, Suggestion] = {}
    for declaration, rank, supplier in _declarations(model, offset, prefix.lower()):
        name = declaration.name
        if name not in found:
            detail = declaration_text(declaration, 40) + supplier
            found[name] = Suggestion(
                name, _kind(declaration), detail, declaration_doc(declaration), rank=rank
            )
            if len(found) >= MAX_NAMES:
                break
    external = model.external
    for name, installed in external.variables.items():
        kind: Kind = "function" if installed.is_function else "variable"
        found.setdefault(name, Suggestion(name, kind, "from the host", installed.doc, rank=3))
    for name in external.configured:
        found.setdefault(name, Suggestion(name, "variable", "from the host", rank=3))
    return list(found.values())


def _kind(declaration: Declare) -> Kind:
    if type(declaration.value) is Function:
        return "function"
    kind = declaration.kind
    return "constant" if kind == "constant" else "parameter" if kind == "parameter" else "variable"


def _declarations(model: SemanticModel, offset: int, prefix: str) -> Iterator[tuple[Declare, int, str]]:
    index, here = model.program.index, model.scope_at(offset)
    frame, seen, fits = here.frame, set[str](), dict[Scope, list[str]]()

    def fitting(scope: Scope) -> list[str]:
        if scope not in fits:
            fits[scope] = best_first(scope.names, prefix)
        return fits[scope]

    def in_scope(scope: Scope, at: int) -> Iterator[Declare]:
        for name in fitting(scope):
            if name not in seen and (declaration := latest(entries_at(scope, name, at))):
                seen.add(name)
                yield declaration

    for scope in scopes_out(here):
        yield from ((declaration, 0, "") for declaration in in_scope(scope, offset))
    yield from (
        (capture, 0, "")
        for imported in frame.imported_symbols
        for capture in imported.captures
        if capture.end > capture.start
    )
    for inline_import in sorted(
        (inline_import for inline_import in frame.inline_imports if effective_offset(inline_import) < offset),
        key=effective_offset,
    ):
        for file in filter(None, shared_files(index, inline_import)):
            yield from (
                (declaration, 0, "") for declaration in in_scope(file.frame.scope, len(file.text.value))
            )
    for site in _callers_sites(frame):
        for scope in scopes_out(site.scope):
            if not seen.issuperset(fitting(scope)):
                function = scope.frame.function
                caller = f"the caller {label(function)}" if function and label(function) else "a caller"
                yield from (
                    (each, 1, f" (from {caller})") for each in in_scope(scope, effective_offset(site))
                )
    for scope in () if frame.sealed else scopes_in_sight(frame.enclosing_scope):
        yield from ((d, 2, " (if a caller has it)") for d in in_scope(scope, len(model.text.value)))
    for name in best_first(index.globals, prefix):
        yield min(index.globals[name], key=place_of), 2, ""


def best_first(names: Iterable[str], prefix: str) -> list[str]:
    """The names that hold the typed letters in order, those that start with them first."""
    if not prefix:
        return sorted(names)
    last, upper = prefix[-1:], prefix[-1:].upper()
    fitting = sorted(
        [name for name in names if (last in name or upper in name) and _holds(name.lower(), prefix)]
    )
    return sorted(fitting, key=lambda name: not name.lower().startswith(prefix))


def _holds(name: str, letters: str) -> bool:
    rest = iter(name)
    return letters in name or all(letter in rest for letter in letters)


def _callers_sites(start: FunctionInfo) -> Iterator[Site]:
    seen, queue = {start}, deque([start])
    while queue and len(seen) < _MAX_CALLERS:
        frame = queue.popleft()
        for edge in () if frame.sealed else in_text_order(relevant_callers(frame))[:_MAX_CALLERS]:
            yield from edge.sites
            if edge.origin not in seen:
                seen.add(edge.origin)
                queue.append(edge.origin)
