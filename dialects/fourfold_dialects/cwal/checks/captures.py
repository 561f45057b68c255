"""Names that are bound to a function: changes to them that are lost, and when binding one mends a lookup."""

import re
from collections.abc import Iterator

from fourfold_dialects.core.diagnostics import Diagnostic, Edit, Fix, Related, quoted
from fourfold_dialects.core.rules import Example, Rule
from fourfold_dialects.cwal.checks.reporting import describe, diagnostic_at
from fourfold_dialects.cwal.semantics.call_graph import Edge
from fourfold_dialects.cwal.semantics.frames import (
    FunctionInfo,
    effective_offset,
    is_guarded,
    own_nodes,
    place_of,
)
from fourfold_dialects.cwal.semantics.model import SemanticModel
from fourfold_dialects.cwal.semantics.stack_lookup import relevant_callers
from fourfold_dialects.cwal.semantics.values import UNKNOWN
from fourfold_dialects.cwal.syntax.ir import (
    ANY,
    LOOP,
    THIS,
    UPDATED,
    USING,
    WRITTEN,
    Declare,
    Either,
    Function,
    ImportSymbols,
    Located,
    Member,
    Object,
    Store,
    Use,
)

LOST_WRITE = Rule(
    "lost-write",
    "warning",
    "A function changes its copy of a name that `using` bound, and the change is lost.",
    "Each call gets a fresh variable with the value that was bound. Assigning to it changes neither the "
    "original nor what the next call sees. To keep a value from call to call, change the property of "
    "`using`, or bind an object and change that. In whcl, `[alias name]` binds the variable itself.",
    (
        Example(
            "s2",
            "const next = proc() using({n: 0}){ return ++n };\nprint(next());\n",
            "const next = proc() using({n: 0}){ return ++using.n };\nprint(next());\n",
        ),
        Example(
            "whcl",
            "decl n 0\nproc count {} {incr n} using {n $n}\ncount\n",
            "decl n 0\nproc count {} {incr n} using {n [alias n]}\ncount\n",
        ),
    ),
)
CLEARED_CAPTURE = Rule(
    "cleared-capture",
    "warning",
    "Importing symbols drops a name that the function had bound, and still reads.",
    "`importSymbols` and `import-symbols` first remove all that `using` or an earlier import has bound. "
    "To keep those names, pass `false` first in s2, and `-keep` in whcl.",
    (
        Example(
            "s2",
            "const f = proc() using({a: 1}){ return a + b }.importSymbols({b: 2});\nprint(f());\n",
            "const f = proc() using({a: 1}){ return a + b }.importSymbols(false, {b: 2});\nprint(f());\n",
        ),
        Example(
            "whcl",
            "proc f {} {echo $a $b} using {a 1}\nf.import-symbols [object b 2]\nf\n",
            "proc f {} {echo $a $b} using {a 1}\nf.import-symbols -keep [object b 2]\nf\n",
        ),
    ),
)
RULES = (LOST_WRITE, CLEARED_CAPTURE)

_WRITES = ("write", "update")
_IMPORT_CALL = r"(?P<s2>importSymbols\s*\((?!\s*(?:true\b|\))))|import-symbols\]?"


def capture_diagnostics(model: SemanticModel) -> Iterator[Diagnostic]:
    file = model.file
    outward = (use for writes in file.outward_writes.values() for use in writes)
    for use in (*file.write_candidates, *(use for use in outward if use.scope.frame.imported_symbols)):
        if use.mode in _WRITES and not use.suppressed and _is_lost(model, use):
            yield _lost_write(model, use)
    for imported in list(model.program.index.imported_symbols):
        is_own = imported.scope.frame.file is file and not model.is_text(imported.scope)
        if is_own and imported.clears and (read := _use_of_cleared(model, imported)):
            yield _cleared(model, imported, read)


def _is_lost(model: SemanticModel, write: Use) -> bool:
    """A copy may serve as a local variable. A counter, or a change that nothing reads, is meant to last."""
    frame, name = write.scope.frame, write.name
    captures = model.program.search.in_frame(write, name)[0]
    if not captures or not all(each.kind == "capture" and not _is_alias(each) for each in captures):
        return False
    if model.is_text(write.scope) or _is_saved(model, frame, name):
        return False
    in_loop = bool(write.scope.context & LOOP)
    if write.mode == "update" and not in_loop:
        return True
    if frame.dynamic_eval_count or (
        not frame.sealed and model.program.index.free_in.get(name, set()) - {frame}
    ):
        return False  # a callee, or evaluated text, may read it
    stores = (node for node in own_nodes(write.unit) if type(node) is Store and node.target is write)
    done = max((place_of(store).end for store in stores), default=place_of(write).end)
    reads = [use for use in frame.uses[name] if use.mode in ("read", "update") and use is not write]
    return not (write.is_tested or any(in_loop or place_of(use).start >= done for use in reads))


def _is_alias(capture: Declare) -> bool:
    """whcl's `alias` is lowered to an `Either` around the variable that it refers to."""
    value = capture.value.value if type(capture.value) is Declare else capture.value
    return type(value) is Either


def _is_saved(model: SemanticModel, frame: FunctionInfo, name: str) -> bool:
    """Whether the function also sets the property of `using` from which the next call gets the name."""
    members = (each for each in model.values.occurrences(name) if type(each) is Member)
    return any(
        each.base is USING and each.usage in (WRITTEN, UPDATED) and each.scope.frame is frame
        for each in members
    )


def _lost_write(model: SemanticModel, write: Use) -> Diagnostic:
    name, frame = write.name, write.scope.frame
    message = (
        f"{quoted(name)} is a copy that each call of {describe(frame)} gets afresh, so this change is lost "
        f"when the call ends. To keep it for the next call, change {quoted(f'using.{name}')}."
    )
    captures = model.program.search.in_frame(write, name)[0]
    if model.has_aliases and type(original := captures[0].value) is Use:
        message += f" To change the original, bind {quoted(f'[alias {original.name}]')}."
    bound = (Related(place_of(each), f"{quoted(name)} is bound here") for each in captures)
    return diagnostic_at(write, LOST_WRITE, message, *sorted(bound))


def _use_of_cleared(model: SemanticModel, imported: ImportSymbols) -> Use | None:
    """The first use of a name that an import takes away from its function, if nothing else supplies it."""
    targets = model.values.of(imported.target, imported.scope)
    if len(targets) != 1 or type(function := next(iter(targets))) is not Function:
        return None
    frame, index = function.frame, model.program.index
    earlier = [other for other in frame.imported_symbols if _runs_before(other, imported)]
    kept = {each.name for other in frame.imported_symbols if other not in earlier for each in other.captures}
    dropped = [node for node in function.nodes if type(node) is Declare and node.kind == "capture"]
    dropped += [capture for other in earlier for capture in other.captures]
    uses = [
        use
        for capture in dropped
        if not (kept & {capture.name, ANY} or capture.name in index.globals or capture.name in index.known)
        for use in frame.uses.get(capture.name, ())
        if use.binding in (None, capture) and use.mode != "probe" and not is_guarded(use, use.name)
    ]
    # It may be meant to run with the names first, and to be given others later.
    calls = (edge.sites[-1] for edge in frame.callers)
    if uses and frame.callers and all(_runs_before(call, imported) for call in calls):
        return None
    failing = (
        use for use in uses if frame.sealed or True not in _supplied_by_callers(model, frame, use.name)
    )
    return min(failing, key=place_of, default=None)


def _runs_before(node: Located, other: Located) -> bool:
    return node.scope.frame is other.scope.frame and place_of(node).end < place_of(other).end


def _cleared(model: SemanticModel, imported: ImportSymbols, use: Use) -> Diagnostic:
    start, end = imported.unit.span(imported.start, imported.end)
    *_, call = None, *re.compile(_IMPORT_CALL).finditer(model.text.value, start, end)
    keeps = "-keep" if model.has_aliases else "false"
    message = (
        f"This drops {quoted(use.name)}, which was bound to {describe(use.scope.frame, 'the function')} "
        f"and is still read there. Pass `{keeps}` first to keep it."
    )
    related = Related(place_of(use), f"{quoted(use.name)} is read here")
    diagnostic = diagnostic_at(imported, CLEARED_CAPTURE, message, related)
    if call is None:
        return diagnostic
    edit = Edit(call.end(), call.end(), "false, " if call["s2"] else " -keep")
    fix = Fix(f"Keep the bound names with `{keeps}`", (edit,))
    return diagnostic._replace(start=call.start(), fixes=(fix,))


def _supplied_by_callers(model: SemanticModel, frame: FunctionInfo, name: str) -> set[bool]:
    """Whether call paths have a name on the stack, were the function to look there: both if only some do."""
    answers, seen, pending = set[bool](), {frame}, [frame]
    while pending:
        callee = pending.pop()
        edges = list(relevant_callers(callee))
        if callee.escapes or not edges:
            answers.add(False)
        for edge in edges:
            answer = _supplied_along(model, edge, name)
            if answer is not None:
                answers.add(answer)
            elif edge.origin not in seen:
                seen.add(edge.origin)
                pending.append(edge.origin)
    return answers


def _supplied_along(model: SemanticModel, edge: Edge, name: str) -> bool | None:
    """None if the lookup goes on to the callers of the edge's origin."""
    for site in () if edge.sealed else edge.sites:
        if model.program.search.in_frame(site, name)[0]:
            return True
        if site.scope.frame.sealed and site.scope.frame is not edge.target:
            return False
    return False if edge.sealed else None


def all_callers_supply(model: SemanticModel, frame: FunctionInfo, name: str) -> bool:
    """Whether a sealed function would find a name if it could see its callers' names."""
    return _supplied_by_callers(model, frame, name) == {True}


def can_bind(function: Function, hidden: Declare) -> bool:
    """Whether `using` can bind a variable: it exists where the function is made, and nothing drops it."""
    is_later = (
        hidden.scope.frame is function.scope.frame and effective_offset(hidden) > place_of(function).start
    )
    is_cleared = any(imported.clears for imported in function.frame.imported_symbols)
    return not (function.quoted or is_later or is_cleared)


def is_copy_enough(model: SemanticModel, function: Function, hidden: Declare) -> bool:
    """Whether a variable keeps the value that it has where a function is made."""
    name, made = hidden.name, place_of(function).start
    if any(name in file.outward_writes for file in model.program.index.files.values()):
        return False
    writes = (use for use in hidden.scope.frame.uses.get(name, ()) if use.mode in _WRITES)
    return not any(use.binding is hidden and place_of(use).start > made for use in writes)


def is_member_of_this(model: SemanticModel, use: Use) -> bool:
    """Whether a name that is not found is a member of the object whose method uses it."""
    function = use.scope.frame.function
    if function is None or function.quoted or use.before or use.after:
        return False
    receivers = model.values.of(THIS, use.scope)
    if known := receivers - {UNKNOWN}:
        members = (model.values.member([receiver], use.name) for receiver in known)
        return all(member and member.definitions for member in members)
    owner = function.scope.declaration_scope
    return type(owner) is Object and use.name in owner.properties
