"""The signatures of the script's own functions."""

from collections.abc import Sequence

from fourfold_dialects.core.diagnostics import Span
from fourfold_dialects.core.facts import Signature
from fourfold_dialects.cwal.semantics.display import doc_comment, parameter_texts
from fourfold_dialects.cwal.semantics.members import functions_among, resolve
from fourfold_dialects.cwal.semantics.model import SemanticModel


def user_signatures(model: SemanticModel, offset: int, path: Sequence[str], active: int) -> list[Signature]:
    found = []
    for function in functions_among(resolve(model, offset, path)):
        text, spans = f"{path[-1]}(", list[Span]()
        for parameter in parameter_texts(function):
            text += ", " if spans else ""
            spans.append(Span(len(text), len(text) + len(parameter)))
            text += parameter
        doc = doc_comment(function, min(function.start, (function.named_by or function).start))
        found.append(Signature(f"{text})", tuple(spans), active if active < len(spans) else None, doc))
    return found
