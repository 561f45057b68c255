"""The hover that says which `x` an `x` is."""

from fourfold_dialects.core.prose import (
    Break,
    Bullets,
    Code,
    Explanation,
    Inline,
    Link,
    Marked,
    Passage,
    Strong,
    paragraph,
)
from fourfold_dialects.cwal.ide import inlay_hints
from fourfold_dialects.cwal.ide.member_hover import explain_member, holds
from fourfold_dialects.cwal.ide.members import RowLabel
from fourfold_dialects.cwal.semantics.display import call_text, declaration_doc, declaration_text, label
from fourfold_dialects.cwal.semantics.frames import FunctionInfo, lexical_binding, place_of
from fourfold_dialects.cwal.semantics.model import SemanticModel
from fourfold_dialects.cwal.semantics.stack_lookup import Outcome, Path, path_from_top
from fourfold_dialects.cwal.syntax.ir import Declare, Function, Use

_MAX_BINDINGS = 12
_MAX_CALLS = 5
_KIND_LABELS = {
    "parameter": "parameter ",
    "capture": "bound name ",
    "self": "the function's own name ",
}


def explain_name(model: SemanticModel, offset: int, row_label: RowLabel) -> Explanation | None:
    """The hover for a member, or for a name that a script or the host declares."""
    occurrences = model.occurrences(offset, offset)
    if not occurrences:
        return explain_member(model, offset, row_label)
    name, node = occurrences[0]
    passages = _local(model, node) if isinstance(node, Declare) else _use(model, node)
    held = model.values.of(node, node.scope) if passages else frozenset()
    declarations = [node] if isinstance(node, Declare) else model.program.search.bindings(node)
    shows_function = all(type(each.value) is Function for each in declarations)
    if not shows_function or any(value.kind != "function" for value in held):
        passages += holds(model, held)
    return Explanation(name.place.start, name.place.end, tuple(passages)) if passages else None


def _declared(declaration: Declare) -> list[Inline]:
    kind = "global " if declaration.is_global else _KIND_LABELS.get(declaration.kind, "")
    parts: list[Inline] = [
        kind,
        Code(declaration_text(declaration)),
        " at ",
        Link(place_of(declaration)),
    ]
    return [part for part in parts if part]


def _local(model: SemanticModel, declaration: Declare) -> list[Passage]:
    function = declaration.scope.frame.function
    outer = function.named_by if function and declaration.kind == "self" else None
    if isinstance(outer, Declare) and outer.name == declaration.name:
        declaration = outer
    passages: list[Passage] = [paragraph(*_declared(declaration))]
    if doc := declaration_doc(declaration):
        passages.append(paragraph(doc))
    if type(declaration.value) is Function and (needs := inlay_hints.needs(model, declaration.value.frame)):
        names: list[Inline] = [part for name in needs for part in (", ", Code(name))]
        passages.append(paragraph("Needs from its callers: ", *names[1:], "."))
    return passages


def _use(model: SemanticModel, use: Use) -> list[Passage]:
    search, index, external = model.program.search, model.program.index, model.external
    frame, name = use.scope.frame, use.name
    found, stops = search.in_frame(use, name)
    if found and (stops or frame.enclosing_scope is None):
        return _local(model, min(found, key=place_of))
    bindings = search.bindings(use)
    if not bindings and name in external:
        return _external(model, name)
    if bindings and all(binding.is_global for binding in bindings):
        return [
            passage for binding in sorted(bindings, key=place_of)[:3] for passage in _local(model, binding)
        ]
    if frame.sealed or (frame.enclosing_scope is None and frame.file.is_entry):
        return [_nowhere(model, use)]

    outcomes = search.outcomes(use)
    items = [(*_declared(local), ", if that runs") for local in found]
    answers = sorted((o for o in outcomes if o.declaration), key=lambda o: place_of(o.declaration or use))
    for outcome in answers[:_MAX_BINDINGS]:
        assert outcome.declaration is not None
        items.append(
            (*_declared(outcome.declaration), *_through([",", Break(), "through "], _whole_path(outcome)))
        )
    if len(answers) > _MAX_BINDINGS:
        items.append((f"and {len(answers) - _MAX_BINDINGS} more, which Go to Definition lists",))
    for outcome in outcomes:
        if outcome.kind == "missing":
            items.append((*_off_the_stack(model, use), *_through([Break(), "through "], outcome.path)))
    unseen = next((outcome for outcome in outcomes if outcome.kind == "unseen"), None)
    opening = Code(name), " is looked up on the call stack each time ", *_frame_name(frame), " runs."
    passages: list[Passage] = [paragraph(*opening), *([Bullets(tuple(items))] if items else [])]
    if unseen or not items:
        passages.append(_expectation(unseen.frame if unseen else frame, name, bindings=answers))
    if len(bindings) == 1 and name not in index.globals:
        passages += [paragraph(doc) for doc in map(declaration_doc, bindings) if doc]
    return passages


def _whole_path(outcome: Outcome) -> Path:
    return [*path_from_top(outcome.frame), *outcome.path]


def _through(lead: list[Inline], path: Path) -> list[Inline]:
    parts: list[Inline] = []
    skipped = len(path) - _MAX_CALLS + 1
    for position, site in enumerate(path):
        if skipped > 1 and 0 < position <= skipped:
            parts += [Break(), f"→ … {skipped} calls …"] if position == 1 else []
        else:
            parts += [
                *([Break(), "→ "] if position else lead),
                Code(call_text(site)),
                " ",
                Link(place_of(site)),
            ]
    return parts


def _frame_name(frame: FunctionInfo) -> list[Inline]:
    function = frame.function
    if function is None:
        return ["this file"]
    return [Code(label(function))] if label(function) else ["the function at ", Link(place_of(function))]


def _off_the_stack(model: SemanticModel, use: Use) -> list[Inline]:
    if is_global := model.program.index.globals.get(use.name):
        return [*_declared(min(is_global, key=place_of)), ","]
    if use.name in model.external:
        return ["the builtin," if use.name in model.external.builtins else "the host's,"]
    if use.mode == "probe" or model.program.search.is_unseen(use, use.name):
        return ["not declared, which the code allows for,"]
    return [Strong("not found")]


def _expectation(frame: FunctionInfo, name: str, bindings: list[Outcome]) -> Passage:
    if frame.escapes:
        reason: list[Inline] = [*_frame_name(frame), " is handed to code that Fourfold cannot see"]
    elif frame.callers:
        reason = ["Code that Fourfold cannot see may be on the stack under ", *_frame_name(frame)]
    else:
        reason = ["Nothing here calls ", *_frame_name(frame)]
    if isinstance(reason[0], str):
        reason[0] = reason[0][0].upper() + reason[0][1:]
    parts = [*reason, ": it expects its caller to declare ", Code(name), "."]
    guess = lexical_binding(frame, name)
    if guess and all(outcome.declaration is not guess for outcome in bindings):
        parts += [" That is likely ", *_declared(guess), "."]
    return paragraph(*parts)


def _nowhere(model: SemanticModel, use: Use) -> Passage:
    frame = use.scope.frame
    if model.program.search.is_unseen(use, use.name):
        return paragraph(Code(use.name), " has no declaration in sight; the code around it allows for that.")
    parts: list[Inline] = [Code(use.name), " is ", Strong("not found")]
    if not frame.sealed:
        return paragraph(*parts, ": nothing declares it at this point.")
    parts += [": lookup stops at ", *_frame_name(frame), " and goes on in the global scope."]
    if hidden := lexical_binding(frame, use.name):
        parts += [" It cannot see ", *_declared(hidden), "."]
    return paragraph(*parts)


def _external(model: SemanticModel, name: str) -> list[Passage]:
    external = model.external
    if installed := external.variables.get(name):
        kind = "function" if installed.is_function else "variable"
        line = paragraph(
            Code(name), f" is a {kind} that the host program installs at ", Link(installed.place), "."
        )
        return [line, paragraph(installed.doc)] if installed.doc else [line]
    if name in external.configured:
        return [
            paragraph(
                Code(name), Marked(" is supplied by the host program, says `globals` in fourfold.toml.")
            )
        ]
    return []
