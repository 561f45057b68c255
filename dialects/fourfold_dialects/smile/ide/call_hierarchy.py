"""The call hierarchy. A function is called through its variable, and a method by its name."""

from collections.abc import Iterator
from functools import cache
from typing import TYPE_CHECKING

from fourfold_dialects.core.diagnostics import Place, Span
from fourfold_dialects.core.facts import CallEdge, Routine
from fourfold_dialects.smile.ide.outline import symbol_for
from fourfold_dialects.smile.ide.signature_help import callee_of
from fourfold_dialects.smile.semantics.resolution import members_named, value_home
from fourfold_dialects.smile.semantics.statement_view import View
from fourfold_dialects.smile.syntax.sexpr import Form
from fourfold_dialects.smile.syntax.tokens import NAME, Token

if TYPE_CHECKING:
    from fourfold_dialects.smile.document import SmileDocument


def _defined_at(document: "SmileDocument", start: int) -> list[Routine]:
    view = document.view()
    definition = view.definitions.get(start)
    symbol = symbol_for(view, definition) if definition else None
    if symbol is None or symbol.kind not in ("function", "method"):
        return []
    return [
        Routine(
            symbol.name, symbol.kind, symbol.extent, Place(document.path, *symbol.selection), symbol.detail
        )
    ]


def _methods_named(document: "SmileDocument", name: str) -> list[Routine]:
    found = members_named(document, name)
    return [routine for other, member in found for routine in _defined_at(other, member.name.start)]


def routines(document: "SmileDocument", offset: int) -> list[Routine]:
    view = document.view()
    step = view.step_at(offset)
    mark = view.mark_of(step.token) if step else None
    if step is None or mark is None:
        return []
    if mark.role in ("unary", "binary", "property"):
        return _methods_named(document, step.token.text)
    if home := value_home(document, mark.declaration):
        return _defined_at(home.document, home.name.place.start)
    return _defined_at(document, step.token.start)


def _targets(view: View) -> Iterator[tuple[Token, Routine]]:
    """Each call of a file: the word that makes it, and what it may run."""
    methods = cache(lambda name: _methods_named(view.document, name))
    words = [step.token for step in view.steps if step.token.kind == NAME]
    words = [word for word in words if (mark := view.mark_of(word)) and mark.role in ("unary", "binary")]
    for call in view.record.calls:
        head = call.form.items[0] if call.form.items else None
        if isinstance(head, Token) and (home := callee_of(view, call)):
            yield from ((head, routine) for routine in _defined_at(home.document, home.name.place.start))
        elif isinstance(head, Form) and head.items[:1] == ["$dot"] and isinstance(head.items[-1], Token):
            words.append(head.items[-1])
    for word in words:
        yield from ((word, routine) for routine in methods(word.text))


def _calls(document: "SmileDocument") -> Iterator[tuple[Routine, Span, Routine]]:
    """The caller, place and callee of each call."""
    view, path = document.view(), document.path
    name = path.replace("\\", "/").rpartition("/")[2]
    around = [Routine(name, "module", Span(0, len(view.source)), Place(path, 0, 0))]
    defined = [routine for start in view.definitions for routine in _defined_at(document, start)]
    defined.sort(key=lambda routine: -routine.extent.start)
    for word, callee in sorted(_targets(view), key=lambda target: target[0].start):
        while defined and defined[-1].extent.start <= word.start:
            around.append(defined.pop())
        while len(around) > 1 and around[-1].extent.end <= word.start:
            around.pop()
        yield around[-1], Span(word.start, word.end), callee


def callers(document: "SmileDocument", routine: Routine) -> list[CallEdge]:
    project = document.project
    calls = (
        call
        for path in {document.path, *project.all_includers(document.path)}
        for call in _calls(project.documents[path])
    )
    return sorted(
        CallEdge(caller, (site,)) for caller, site, callee in calls if callee.selection == routine.selection
    )


def callees(document: "SmileDocument", routine: Routine) -> list[CallEdge]:
    wanted = routine.selection, routine.kind == "module"
    calls = _calls(document)
    return [
        CallEdge(callee, (site,))
        for caller, site, callee in calls
        if (caller.selection, caller.kind == "module") == wanted
    ]
