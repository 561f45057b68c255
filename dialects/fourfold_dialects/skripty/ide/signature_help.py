"""The pattern around the cursor with its active input."""

from fourfold_dialects.core.diagnostics import Span
from fourfold_dialects.core.facts import Signature
from fourfold_dialects.skripty.ide.completion import match_before
from fourfold_dialects.skripty.semantics.model import SemanticModel
from fourfold_dialects.skripty.syntax.vocabulary.patterns import Pattern, placeholder

_MAX_SIGNATURES = 20


def signatures(model: SemanticModel, offset: int) -> list[Signature]:
    line = model.script.line_at(offset)
    position, whole = offset - line.code_start, line.sentence.tree if line.sentence else None
    if whole and 0 <= position <= whole.end:
        for node in reversed(whole.around(position)):
            if node.pattern and node.inputs:
                passed = sum(1 for one in node.inputs if one.end < position)
                return [_signature(node.pattern, min(passed, len(node.inputs) - 1))]
        return []
    matcher = match_before(model, offset)
    if matcher is None or not matcher.attempts:
        return []
    last = max(start for _, _, start in matcher.attempts)
    open_inputs = (_signature(pattern, index) for pattern, index, start in matcher.attempts if start == last)
    return list(dict.fromkeys(open_inputs))[:_MAX_SIGNATURES]


def _signature(pattern: Pattern, active: int) -> Signature:
    parameters, position = [], 0
    for text, one in zip(pattern.texts, pattern.inputs, strict=False):
        start = position + len(text)
        position = start + len(placeholder(one))
        parameters.append(Span(start, position))
    label = f"{pattern.label()} → {pattern.expression.returns}"
    return Signature(label, tuple(parameters), active, pattern.expression.doc)
