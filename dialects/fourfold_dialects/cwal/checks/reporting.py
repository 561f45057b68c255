"""What all diagnostics about names share: their severity, and how they point at other places."""

from collections.abc import Collection, Sequence

from fourfold_dialects.core.diagnostics import Diagnostic, Related, Severity, quoted
from fourfold_dialects.core.rules import Rule
from fourfold_dialects.cwal.semantics.frames import (
    LIVE,
    UNCAUGHT,
    UNCAUGHT_SYNTAX,
    FunctionInfo,
    own_nodes,
    place_of,
    scopes_out,
)
from fourfold_dialects.cwal.syntax.ir import (
    CATCHES,
    CATCHES_SYNTAX,
    CAUGHT,
    DEAD,
    RUN_TIME,
    THROW,
    Declare,
    Located,
    Return,
    Scope,
    ScopeFlags,
    Store,
    Use,
)

_MAX_RELATED = 8


def describe(frame: FunctionInfo, nameless: str = "this function") -> str:
    function = frame.function
    return "this file" if function is None else quoted(function.label) if function.label else nameless


def capitalised(phrase: str) -> str:
    return phrase[:1].upper() + phrase[1:]


def survives(scope: Scope, flags: ScopeFlags) -> bool:
    """Whether every path to a scope has one of the flags."""
    uncaught = UNCAUGHT if flags & CATCHES else UNCAUGHT_SYNTAX if flags & CATCHES_SYNTAX else 0
    is_caught_by_callers = bool(uncaught) and scope.frame.reaching.flags & (LIVE | uncaught) == LIVE
    return bool(scope.context & flags or is_caught_by_callers) and not (uncaught and is_rethrown(scope))


def is_rethrown(start: Scope) -> bool:
    """Whether on some path to a scope there are catches, but each of them throws again what it caught."""
    pending: list[tuple[Sequence[Scope], bool]] = [((start,), False)]
    seen: set[tuple[FunctionInfo, bool]] = set()
    while pending:
        scopes, has_catch = pending.pop()
        catches = [each for scope in scopes for each in scopes_out(scope) if each.flags & CATCHES]
        if any(scope.context & DEAD for scope in scopes) or not all(map(_rethrows, catches)):
            continue
        frame, has_catch = scopes[-1].frame, has_catch or bool(catches)
        if has_catch and (frame.enclosing_scope is None or frame.escapes or not frame.callers):
            return True
        if (frame, has_catch) not in seen:
            seen.add((frame, has_catch))
            pending += [([site.scope for site in edge.sites], has_catch) for edge in frame.callers]
    return False


def _rethrows(catch: Scope) -> bool:
    """Whether the variable that takes the exception is thrown, as after a test for the expected code."""
    for node in own_nodes(catch.unit):
        variable = node.target if type(node) is Store else node
        if isinstance(node, Declare | Store) and node.value is CAUGHT and isinstance(variable, Declare | Use):
            binding = variable.binding if isinstance(variable, Use) else variable
            uses = (use for use in catch.frame.uses.get(variable.name, ()) if use.binding is binding)
            if any(map(_is_thrown, uses)):
                return True
    return False


def _is_thrown(use: Use) -> bool:
    return any(
        type(node) is Return and node.to is THROW and node.value is use for node in own_nodes(use.unit)
    )


def diagnostic_at(
    node: Located,
    rule: Rule,
    message: str,
    *related: Related,
    severity: Severity | None = None,
    is_typo: bool = False,
) -> Diagnostic:
    """A run-time failure, lowered to info where the script survives it, since it may then be meant.

    Nobody means a typo, so a `catch` that hides one does not lower it.
    """
    severity = severity or rule.severity
    if severity != "hint" and survives(node.scope, DEAD if is_typo else RUN_TIME):
        severity = "info"
    return rule.diagnostic(*node.unit.span(node.start, node.end), message, severity=severity, related=related)


def declared_here(declarations: Collection[Declare | None]) -> list[Related]:
    written = (each for each in declarations if each and each.end > each.start)
    notes = (Related(place_of(each), f"{quoted(each.name)} is declared here") for each in written)
    return sorted(notes)[:_MAX_RELATED]
