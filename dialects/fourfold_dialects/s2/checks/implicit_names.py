"""Declarations of names that are taken though no `var` shows it: `this`, `argv`, and those of `define`."""

import re
from collections.abc import Iterator

from fourfold_dialects.core.diagnostics import Diagnostic, Related, quoted
from fourfold_dialects.core.rules import (
    REDECLARED_NAME,
)
from fourfold_dialects.cwal.checks.reporting import diagnostic_at
from fourfold_dialects.cwal.semantics.frames import effective_offset, place_of
from fourfold_dialects.cwal.semantics.model import SemanticModel
from fourfold_dialects.cwal.syntax.ir import Declare, Function
from fourfold_dialects.s2.syntax.rules import (
    RESERVED_WORD,
)
from fourfold_dialects.s2.syntax.tokens import IMPLICIT

_WRITTEN = ("variable", "constant", "parameter")


def clashes(model: SemanticModel) -> Iterator[Diagnostic]:
    index = model.program.index
    for name in IMPLICIT:
        for declaration in _written_here(model, name):
            if type(declaration.scope.declaration_scope) is Function and not _is_unset_first(
                model, declaration
            ):
                message = f"Every call declares `{name}` itself. Choose another name."
                yield diagnostic_at(declaration, REDECLARED_NAME, message)
    for name in index.globals:
        if len(index.declarations[name]) > 1:
            yield from _after_define(model, name)


def _written_here(model: SemanticModel, name: str) -> list[Declare]:
    declarations = model.program.index.declarations.get(name, ())
    return [d for d in declarations if d.kind in _WRITTEN and d.scope.frame.file is model.file]


def _is_unset_first(model: SemanticModel, declaration: Declare) -> bool:
    function = declaration.scope.declaration_scope
    unset = re.compile(rf"\bunset\b[\w\s,$.]*?\b{declaration.name}\b")
    return bool(
        unset.search(model.text.value, function.unit.locate(function.start), effective_offset(declaration))
    )


def _after_define(model: SemanticModel, name: str) -> Iterator[Diagnostic]:
    """Only a `define` in the file's own scope is sure to have run before what stands below it."""
    declarations, top = _written_here(model, name), model.file.frame.scope
    first = min(
        (d for d in declarations if d.is_global and d.scope is top), key=effective_offset, default=None
    )
    if first is None:
        return
    related = Related(place_of(first), f"{quoted(name)} is defined here")
    for declaration in declarations:
        if effective_offset(declaration) > effective_offset(first):
            message = f"`define` has made {quoted(name)} a keyword, so it cannot be declared again."
            yield diagnostic_at(declaration, RESERVED_WORD, message, related)
