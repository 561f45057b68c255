"""The parameters of the call, method or syntax rule around the cursor, and their names at calls."""

from collections.abc import Iterator, Sequence

from fourfold_dialects.core.diagnostics import Span
from fourfold_dialects.core.facts import Hint, Signature
from fourfold_dialects.smile.semantics import builtins
from fourfold_dialects.smile.semantics.resolution import Home, members_named, value_home
from fourfold_dialects.smile.semantics.statement_view import StatementView, doc_comment
from fourfold_dialects.smile.syntax.grammar.assignments import parameters_of
from fourfold_dialects.smile.syntax.macros.rule_table import BINARY, Slot
from fourfold_dialects.smile.syntax.parse_trace import Call, Use
from fourfold_dialects.smile.syntax.sexpr import Form, Node, Text
from fourfold_dialects.smile.syntax.tokens import Token


def callee_of(view: StatementView, call: Call) -> Home | None:
    """The function variable at the head of a call."""
    head = call.form.items[0] if call.form.items else None
    mark = view.mark_of(head) if isinstance(head, Token) else None
    home = value_home(view.model, mark.declaration) if mark else None
    return home if home and home.declaration.parameters is not None else None


def signatures(view: StatementView, offset: int) -> list[Signature]:
    def reaches(end: int) -> bool:
        return offset <= end or not view.source[end:offset].strip(" \t")

    trace = view.trace
    candidates: list[tuple[int, Iterator[Signature]]] = []
    for call in trace.calls:
        if call.form.start < offset and (offset < call.form.end if call.closed else reaches(call.form.end)):
            candidates.append((call.form.start, _of_call(view, call, offset)))
    for use in trace.uses:
        if use.steps and use.start < offset and reaches(use.end):
            candidates.append((use.start, _of_rule(use, offset)))
    for start, form in trace.forms.items():
        mark = view.marks.get(start)
        if mark and mark.level == BINARY and isinstance(form.items[0], Form):
            operator_end = form.items[0].end
            if operator_end < offset and reaches(form.end):
                done = sum(
                    isinstance(item, Token | Form | Text) and item.end < offset for item in form.items[1:-1]
                )
                candidates.append((start, _of_method(view, form.items[0], done)))
    candidates.sort(key=lambda candidate: -candidate[0])
    return next(filter(None, (list(found) for _, found in candidates)), [])


def _signature(head: str, parameters: Sequence[str], active: int, doc: str) -> Signature:
    label, spans = f"[{head}", []
    for parameter in parameters:
        parameter = parameter.replace("=", "=…") if parameter.endswith("=") else parameter
        spans.append(Span(len(label) + 1, len(label) + 1 + len(parameter)))
        label += f" {parameter}"
    if parameters and parameters[-1].endswith("..."):
        active = min(active, len(parameters) - 1)
    return Signature(label + "]", tuple(spans), active if 0 <= active < len(spans) else None, doc)


def _of_call(view: StatementView, call: Call, offset: int) -> Iterator[Signature]:
    active = sum(span.end < offset for span in call.spans) - 1
    if home := callee_of(view, call):
        doc = doc_comment(home.model, home.name.place.start)
        yield _signature(home.declaration.name, home.declaration.parameters or (), active, doc)
    elif call.form.items:
        yield from _of_method(view, call.form.items[0], active)


def _of_method(view: StatementView, head: Node, active: int) -> Iterator[Signature]:
    if not isinstance(head, Form) or len(head.items) != 3 or head.items[0] != "$dot":
        return
    _, owner, name = head.items
    if not isinstance(name, Token):
        return
    for model, member in members_named(view.model, name.text):
        if (parameters := parameters_of(member.value)) is not None:
            # The first parameter takes the object that the method is called on.
            label = f"{parameters[0]}.{name.text}" if parameters else name.text
            yield _signature(label, parameters[1:], active, doc_comment(model, member.name.start))
    entry = builtins.methods_of(owner.text).get(name.text) if isinstance(owner, Token) else None
    for found in [entry] if entry else builtins.methods().get(name.text, ()):
        yield _signature(f"{found.owner}.{found.name}", found.parameters, active, found.doc)


def _of_rule(use: Use, offset: int) -> Iterator[Signature]:
    index = sum(span.start <= offset for span, _ in use.steps) - 1
    span, state = use.steps[index]
    if state.slot is None and offset > span.end:
        index += 1
    label, spans, active = "", list[Span](), None
    for position, item in enumerate(use.rule.pattern):
        if isinstance(item, Slot):
            active = len(spans) if position == index else active
            spans.append(Span(len(label), len(label) + len(str(item))))
        label += f"{item} "
    if spans:
        yield Signature(label.rstrip(), tuple(spans), active)


def hints(view: StatementView, start: int, end: int) -> list[Hint]:
    found = []
    for call in view.trace.calls:
        home = callee_of(view, call)
        for parameter, span in zip(
            home.declaration.parameters or () if home else (), call.spans[1:], strict=False
        ):
            name = parameter.removesuffix("=")
            if start <= span.start <= end and view.source[span.start : span.end] != name:
                found.append(Hint(span.start, f"{name}:", "parameter-name"))
    return sorted(found)
