"""The place of an operation that fails, with what its message needs to know about the text around it."""

import re
from collections.abc import Iterable

from fourfold_dialects.core.diagnostics import Edit, Fix, Span, quoted
from fourfold_dialects.smile.semantics.ir.nodes import Call, Member, Send, UnitFlow
from fourfold_dialects.smile.semantics.members import describe
from fourfold_dialects.smile.semantics.model import SemanticModel
from fourfold_dialects.smile.semantics.values import AbstractValue

_SIMPLE_OPERAND = r"""[\w$][\w$'!?~.-]*"""


class Site:
    """`span` covers a member's name, or a whole plain call. `extent` covers the whole operation."""

    def __init__(self, model: SemanticModel, unit: UnitFlow, node: Call | Member) -> None:
        self.model = model
        self.program = model.program
        self.source = model.text.value
        self.unit = unit
        self.span = unit.statement.span(node.start, node.end)
        self.extent = unit.statement.span(node.first, node.last) if isinstance(node, Send) else self.span
        self.text = self.source[self.span.start : min(self.span.end, self.span.start + 200)]
        # False where the parser or a template supplied the name.
        self.is_written = isinstance(node, Member) and not node.origin and self.text == node.name
        is_operator = (
            self.is_written and isinstance(node, Send) and not self.before(self.span.start).endswith(".")
        )
        self.is_prefix = is_operator and self.extent.start == self.span.start
        self.is_infix = is_operator and not self.is_prefix

    def before(self, offset: int) -> str:
        """The last bit of text before an offset, without the blank space at its end."""
        return self.source[max(offset - 80, 0) : offset].rstrip()

    def trimmed(self, start: int, end: int) -> Span:
        text = self.source[start:end]
        return Span(end - len(text.lstrip()), start + len(text.rstrip()))

    @property
    def left(self) -> Span:
        return self.trimmed(self.extent.start, self.span.start)

    @property
    def right(self) -> Span:
        """What follows the operator, and the `=` of an assignment such as `+=`."""
        start = self.span.end + (1 if self.source.startswith("=", self.span.end) else 0)
        return self.trimmed(start, self.extent.end)

    def operand(self, span: Span) -> str:
        """Some text, in parentheses unless it is a plain name or number."""
        text = self.source[span.start : span.end]
        return text if re.fullmatch(_SIMPLE_OPERAND, text) and ".." not in text else f"({text})"

    def describe(self, values: Iterable[AbstractValue]) -> str:
        return describe(self.program, list(values), with_items=False)


def replacement(span: Span, text: str) -> Fix:
    return Fix(f"Change to {quoted(text.strip())}", (Edit(*span, text),))


def sentence(text: str) -> str:
    return text[:1].upper() + text[1:]
