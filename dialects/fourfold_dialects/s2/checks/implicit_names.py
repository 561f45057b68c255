"""Declarations of names that are taken though no `var` shows it: `this`, `argv`, and those of `define`."""

import re
from collections.abc import Iterator

from fourfold_dialects.core.diagnostics import Diagnostic, Related, quoted
from fourfold_dialects.cwal.checks.reporting import finding_at
from fourfold_dialects.cwal.document import CwalDocument
from fourfold_dialects.cwal.semantics.frames import effective_offset, place_of
from fourfold_dialects.cwal.syntax.ir import Declare, Function
from fourfold_dialects.s2.syntax.tokens import IMPLICIT

_WRITTEN = ("variable", "constant", "parameter")


def clashes(document: CwalDocument) -> Iterator[Diagnostic]:
    index = document.program.index
    for name in IMPLICIT:
        for declaration in _written_here(document, name):
            if type(declaration.scope.declaration_scope) is Function and not _is_unset_first(
                document, declaration
            ):
                message = f"Every call declares `{name}` itself. Choose another name."
                yield finding_at(declaration, "redeclared-name", message, "error")
    for name in index.globals:
        if len(index.declarations[name]) > 1:
            yield from _after_define(document, name)


def _written_here(document: CwalDocument, name: str) -> list[Declare]:
    declarations = document.program.index.declarations.get(name, ())
    return [d for d in declarations if d.kind in _WRITTEN and d.scope.frame.file is document.file]


def _is_unset_first(document: CwalDocument, declaration: Declare) -> bool:
    function = declaration.scope.declaration_scope
    unset = re.compile(rf"\bunset\b[\w\s,$.]*?\b{declaration.name}\b")
    return bool(
        unset.search(document.text.value, function.unit.locate(function.start), effective_offset(declaration))
    )


def _after_define(document: CwalDocument, name: str) -> Iterator[Diagnostic]:
    """Only a `define` in the file's own scope is sure to have run before what stands below it."""
    declarations, top = _written_here(document, name), document.file.frame.scope
    first = min(
        (d for d in declarations if d.is_global and d.scope is top), key=effective_offset, default=None
    )
    if first is None:
        return
    related = Related(place_of(first), f"{quoted(name)} is defined here")
    for declaration in declarations:
        if effective_offset(declaration) > effective_offset(first):
            message = f"`define` has made {quoted(name)} a keyword, so it cannot be declared again."
            yield finding_at(declaration, "reserved-word", message, "error", related)
