"""Inlay hints: the names that a function needs from its callers, and parameter names at calls."""

from typing import NamedTuple

from fourfold_dialects.core.diagnostics import Span
from fourfold_dialects.core.document import Document
from fourfold_dialects.core.facts import Hint


class HintSettings(NamedTuple):
    caller_names: bool = True
    parameter_names: bool = True


def inlay_hints(document: Document, span: Span, settings: HintSettings) -> list[Hint]:
    wanted = {
        "caller-names": settings.caller_names,
        "parameter-name": settings.parameter_names,
        "grouping": settings.parameter_names,
    }
    if not any(wanted.values()):
        return []
    hints = document.hints(*span)
    return sorted(hint for hint in hints if wanted[hint.kind] and span.start <= hint.offset <= span.end)
