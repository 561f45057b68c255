"""The parameters of the call, method or syntax rule around the cursor, and their names at calls."""

from collections.abc import Iterator, Sequence

from fourfold_dialects.core.diagnostics import Span
from fourfold_dialects.core.facts import Hint, Signature
from fourfold_dialects.smile.semantics.builtins import Row, rows_named
from fourfold_dialects.smile.semantics.cells import ANY_HOLDER
from fourfold_dialects.smile.semantics.ir.nodes import Function
from fourfold_dialects.smile.semantics.ir.shapes import is_static_receiver
from fourfold_dialects.smile.semantics.members import function_place, is_known, member_values, values_at
from fourfold_dialects.smile.semantics.resolution import Home, value_home
from fourfold_dialects.smile.semantics.statement_view import StatementView, doc_comment
from fourfold_dialects.smile.semantics.values import Values
from fourfold_dialects.smile.syntax.parse_trace import Call, Use
from fourfold_dialects.smile.syntax.rule_table import BINARY, Slot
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
    elif call.form.items and _is_dot(head := call.form.items[0]):
        yield from _of_method(view, head, active)
    elif call.form.items:
        callees = values_at(view.model, call.form.items[0], call.spans[0].start)
        yield from _of_callees(view, callees, "", active, skipped=0)


def _is_dot(node: Node) -> bool:
    return (
        isinstance(node, Form)
        and len(node.items) == 3
        and node.items[0] == "$dot"
        and type(node.items[2]) is Token
    )


def _of_method(view: StatementView, head: Node, active: int) -> Iterator[Signature]:
    if not (isinstance(head, Form) and _is_dot(head) and isinstance(name := head.items[2], Token)):
        return
    model, owner = view.model, head.items[1]
    receivers = values_at(model, owner, head.start)
    methods = member_values(model.program, receivers, name.text)
    if not is_known(receivers):
        methods = [*model.program.values.get((ANY_HOLDER, name.text), ()), *rows_named(name.text)]
    is_static = is_static_receiver(owner)
    label = f"{owner.text}.{name.text}" if is_static and isinstance(owner, Token) else name.text
    yield from _of_callees(view, methods, label, active, skipped=0 if is_static else 1)


def _of_callees(
    view: StatementView, callees: Values, label: str, active: int, skipped: int
) -> Iterator[Signature]:
    """`skipped` is 1 if the first parameter takes the object that the method is called on."""
    for function in sorted((each for each in callees if isinstance(each, Function)), key=function_place):
        path, start, _ = function_place(function)
        home, name = view.model.files.models[path], label or function.name or "function"
        named_at = home.text.value.rfind(function.name, home.text.line_start(home.text.line_of(start)), start)
        doc = doc_comment(home, named_at) if function.name and named_at >= 0 else ""
        head = f"{function.labels[0]}.{name}" if skipped and function.labels else name
        yield _signature(head, function.labels[skipped:], active, doc)
    for row in sorted(
        (each for each in callees if isinstance(each, Row)), key=lambda row: (row.owner, row.name)
    ):
        labels = [each.label for each in row.parameters[skipped:]]
        yield _signature(f"{row.owner}.{row.name}", labels, active, row.doc)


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
