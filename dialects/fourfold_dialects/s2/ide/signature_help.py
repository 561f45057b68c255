"""Signature help for the call around an offset."""

import re

from fourfold_dialects.core.diagnostics import Span
from fourfold_dialects.core.facts import Signature
from fourfold_dialects.cwal.ide.signature_help import user_signatures
from fourfold_dialects.cwal.semantics.model import SemanticModel
from fourfold_dialects.s2.semantics.builtins import Builtin, builtin_at, methods_named, type_at
from fourfold_dialects.s2.syntax.statement_view import StatementView
from fourfold_dialects.s2.syntax.tokens import NAME, WORDS

_CALLED_KEYWORDS = frozenset({"define", "exception", "import", "s2out"})


def signatures(model: SemanticModel, offset: int) -> list[Signature]:
    view = StatementView.before(model.syntax, offset)
    kinds = view.kinds
    for opener in view.open_groups(offset):
        name = opener - 1
        if kinds[opener] == "{" and (kinds[name] not in ("(", "[", ",", ":", "=")):
            break  # a block that has only just been opened
        if kinds[opener] != "(" or kinds[name] not in WORDS or kinds[name - 1] in ("proc", "function"):
            continue
        if kinds[name] is NAME or kinds[name] in _CALLED_KEYWORDS or view.is_member(name):
            return _signatures_of(model, view, name, _commas(view, opener, offset))
    return []


def _commas(view: StatementView, opener: int, offset: int) -> int:
    count, index = 0, opener + 1
    while index < view.count and view.starts[index] < offset:
        if view.kinds[index] == ",":
            count += 1
        index = max(view.partner.get(index, index), index) + 1
    return count


def _signatures_of(model: SemanticModel, view: StatementView, name: int, active: int) -> list[Signature]:
    if path := view.path_to(name):
        is_new = view.kinds[name + 1 - 2 * len(path)] == "new"
        if found := user_signatures(model, view.starts[name], [*path, "__new"] if is_new else path, active):
            return found
    if builtin := builtin_at(model, view, name):
        return [_signature(builtin, active)] if builtin.is_callable else []
    if view.is_member(name) and type_at(model, view, name - 2) is None:
        return [_signature(method, active) for method in methods_named(view.words[name])]
    return []


def _signature(builtin: Builtin, active: int) -> Signature:
    label = builtin.signature
    matches = re.compile(r"[\w.]+").finditer(label, label.index("("), label.rindex(")"))
    parameters = tuple(Span(*match.span()) for match in matches)
    if parameters and label[: parameters[-1].end].endswith("..."):
        active = min(active, len(parameters) - 1)
    return Signature(label, parameters, active if active < len(parameters) else None, builtin.meaning)
