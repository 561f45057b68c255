"""The call hierarchy. A function is called through its variable, and a method through its receiver."""

from collections.abc import Iterator

from fourfold_dialects.core.diagnostics import Place, Span
from fourfold_dialects.core.facts import CallEdge, Routine
from fourfold_dialects.smile.ide.members import meanings
from fourfold_dialects.smile.ide.outline import symbol_for
from fourfold_dialects.smile.ide.signature_help import callee_of
from fourfold_dialects.smile.semantics.model import SemanticModel
from fourfold_dialects.smile.semantics.resolution import value_home
from fourfold_dialects.smile.semantics.statement_view import StatementView
from fourfold_dialects.smile.syntax.sexpr import Form
from fourfold_dialects.smile.syntax.tokens import NAME, Token


def _defined_at(model: SemanticModel, start: int) -> list[Routine]:
    view = model.view()
    definition = view.definitions.get(start)
    symbol = symbol_for(view, definition) if definition else None
    if symbol is None or symbol.kind not in ("function", "method"):
        return []
    return [
        Routine(symbol.name, symbol.kind, symbol.extent, Place(model.path, *symbol.selection), symbol.detail)
    ]


def _methods_of(model: SemanticModel, token: Token) -> list[Routine]:
    places = meanings(model, token)[0] if token.text in model.program.defined else ()
    return [routine for path, start, _ in places for routine in _defined_at(model.files.models[path], start)]


def routines(model: SemanticModel, offset: int) -> list[Routine]:
    view = model.view()
    step = view.step_at(offset)
    mark = view.mark_of(step.token) if step else None
    if step is None or mark is None:
        return []
    if mark.role in ("unary", "binary", "property"):
        return _methods_of(model, step.token)
    if home := value_home(model, mark.declaration):
        return _defined_at(home.model, home.name.place.start)
    return _defined_at(model, step.token.start)


def _targets(view: StatementView) -> Iterator[tuple[Token, Routine]]:
    """Each call of a file: the word that makes it, and what it may run."""
    words = [step.token for step in view.steps if step.token.kind == NAME]
    words = [word for word in words if (mark := view.mark_of(word)) and mark.role in ("unary", "binary")]
    for call in view.trace.calls:
        head = call.form.items[0] if call.form.items else None
        if isinstance(head, Token) and (home := callee_of(view, call)):
            yield from ((head, routine) for routine in _defined_at(home.model, home.name.place.start))
        elif isinstance(head, Form) and head.items[:1] == ["$dot"] and type(head.items[-1]) is Token:
            words.append(head.items[-1])
    for word in words:
        yield from ((word, routine) for routine in _methods_of(view.model, word))


def _calls(model: SemanticModel) -> Iterator[tuple[Routine, Span, Routine]]:
    """The caller, place and callee of each call."""
    view, path = model.view(), model.path
    name = path.replace("\\", "/").rpartition("/")[2]
    around = [Routine(name, "module", Span(0, len(view.source)), Place(path, 0, 0))]
    defined = [routine for start in view.definitions for routine in _defined_at(model, start)]
    defined.sort(key=lambda routine: -routine.extent.start)
    for word, callee in sorted(_targets(view), key=lambda target: target[0].start):
        while defined and defined[-1].extent.start <= word.start:
            around.append(defined.pop())
        while len(around) > 1 and around[-1].extent.end <= word.start:
            around.pop()
        yield around[-1], Span(word.start, word.end), callee


def callers(model: SemanticModel, routine: Routine) -> list[CallEdge]:
    files = model.files
    calls = (
        call for path in {model.path, *files.all_includers(model.path)} for call in _calls(files.models[path])
    )
    return sorted(
        CallEdge(caller, (site,)) for caller, site, callee in calls if callee.selection == routine.selection
    )


def callees(model: SemanticModel, routine: Routine) -> list[CallEdge]:
    wanted = routine.selection, routine.kind == "module"
    calls = _calls(model)
    return [
        CallEdge(callee, (site,))
        for caller, site, callee in calls
        if (caller.selection, caller.kind == "module") == wanted
    ]
