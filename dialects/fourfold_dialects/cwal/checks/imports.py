"""Imports of files that cannot be found."""

from collections.abc import Iterator

from fourfold_dialects.core.diagnostics import Diagnostic, quoted
from fourfold_dialects.core.rules import MISSING_IMPORT
from fourfold_dialects.cwal.checks.reporting import diagnostic_at
from fourfold_dialects.cwal.semantics.imports.loaders import ConstantText
from fourfold_dialects.cwal.semantics.imports.resolver import lacks_separator
from fourfold_dialects.cwal.semantics.model import SemanticModel


def missing_imports(model: SemanticModel) -> Iterator[Diagnostic]:
    seen = set[tuple[int, int]]()
    for request in model.requests:
        name, origin = request.name, request.origin
        if name is None or request.target or request.site.optional or model.is_text(origin.scope):
            continue
        if request.span not in seen:
            seen.add(request.span)
            diagnostic = diagnostic_at(origin, MISSING_IMPORT, _message(model, name))
            yield diagnostic._replace(start=request.span[0], end=request.span[1])


def _message(model: SemanticModel, name: ConstantText) -> str:
    path = name.text.lstrip("/") if name.anchor else name.text
    if lacks_separator(model, name):
        return f"Cannot find {quoted(path, 80)}: `__FILEDIR` does not end with a `/`, so add one."
    message = f"Cannot find {quoted(path, 80)} beside this file, at the project's root or in `search-paths`."
    if path.startswith(("/", "..")):
        message += " A file outside the project is read only if `search-paths` holds its folder."
    return message
