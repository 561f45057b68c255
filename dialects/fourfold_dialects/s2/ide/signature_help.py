"""Signature help for the call around an offset."""

from fourfold_dialects.core.diagnostics import Span
from fourfold_dialects.core.facts import Signature
from fourfold_dialects.cwal.ide.members import functions_among, is_open, member_at, receivers_of
from fourfold_dialects.cwal.ide.signature_help import calls_around, function_doc
from fourfold_dialects.cwal.semantics.builtin_table import Row
from fourfold_dialects.cwal.semantics.display import label, parameter_texts
from fourfold_dialects.cwal.semantics.model import SemanticModel
from fourfold_dialects.cwal.syntax.ir import Function
from fourfold_dialects.s2.ide.labels import parameter_label, title
from fourfold_dialects.s2.syntax.grammar.state import holds_entries
from fourfold_dialects.s2.syntax.statement_view import StatementView
from fourfold_dialects.s2.syntax.tokens import END, NAME

_CALLED_KEYWORDS = frozenset({"define", "exception", "import"})


def signatures(model: SemanticModel, offset: int) -> list[Signature]:
    view = StatementView.before(model.syntax, offset)
    while True:
        kinds = view.kinds
        for opener in view.open_groups(offset):
            name = opener - 1
            if kinds[opener] == "{" and kinds[name] not in ("(", "[", ",", ":", "="):
                return []  # a block that has only just been opened
            if kinds[opener] == "(" and _is_called(view, name):
                return _signatures_of(model, view, name, _commas(view, opener, offset))
        body = model.syntax.root.block_around(view.start, view.end)
        if not holds_entries(body):
            return []
        view = StatementView(model.syntax, body.start, body.start)  # the statement around an object


def _is_called(view: StatementView, index: int) -> bool:
    kind = view.kinds[index]
    if index < 0 or view.kinds[index - 1] in ("proc", "function"):
        return False
    return kind in (NAME, END, "s2out") or kind in _CALLED_KEYWORDS or (view.is_member(index) and kind != "#")


def _commas(view: StatementView, opener: int, offset: int) -> int:
    count, index = 0, opener + 1
    while index < view.count and view.starts[index] < offset:
        if view.kinds[index] == ",":
            count += 1
        index = max(view.partner.get(index, index), index) + 1
    return count


def _signatures_of(model: SemanticModel, view: StatementView, name: int, active: int) -> list[Signature]:
    word = view.words[name]
    if word in _CALLED_KEYWORDS and not view.is_member(name):
        return [_of_keyword(model.builtins.section("keywords")[word], active)]
    calls = calls_around(model, view.starts[name + 1])
    callees: list[Function | Row] = []
    member = member_at(model, view.starts[name] + 1) if view.is_member(name) else None
    if calls and (member is None or calls[0].callee is member):
        callees = model.values.callees(calls[0])
    if member is not None and not callees:
        receivers, key = receivers_of(model, member), member.name or ""
        info = model.values.member(receivers, key)
        callees += info.rows if info else model.builtins.rows_named(key) if is_open(receivers) else ()
    rows = [each for each in callees if type(each) is Row and each.is_function]
    # The arguments of `call` and `apply` are not those of the function that they run.
    functions = [] if any(row.effect for row in rows) else functions_among(callees)
    shown = word if view.kinds[name] is NAME or view.is_member(name) else ""
    return [
        *(
            _signature(shown or label(f) or "proc", parameter_texts(f), active, function_doc(f))
            for f in functions
        ),
        *(_of_row(row, shown, active) for row in rows),
    ]


def _signature(name: str, parameters: list[str], active: int, doc: str) -> Signature:
    text, spans = f"{name}(", list[Span]()
    for parameter in parameters:
        text += ", " if spans else ""
        spans.append(Span(len(text), len(text) + len(parameter)))
        text += parameter
    if parameters and parameters[-1].endswith("..."):
        active = min(active, len(parameters) - 1)
    return Signature(f"{text})", tuple(spans), active if active < len(spans) else None, doc)


def _of_row(row: Row, shown: str, active: int) -> Signature:
    name = shown if row.name == "__new" else title(row)
    return _signature(name, [parameter_label(each) for each in row.parameters], active, row.doc)


def _of_keyword(row: Row, active: int) -> Signature:
    parameters = row.signature.partition("(")[2].partition(")")[0]
    return _signature(row.name, parameters.split(", "), active, row.doc)
