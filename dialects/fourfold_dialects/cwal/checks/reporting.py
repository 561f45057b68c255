"""What all diagnostics about names share: their severity, and how they point at other places."""

from collections.abc import Collection

from fourfold_dialects.core.diagnostics import Diagnostic, Related, Severity, quoted
from fourfold_dialects.core.rules import Rule
from fourfold_dialects.cwal.semantics.frames import LIVE, UNCAUGHT, UNCAUGHT_SYNTAX, FunctionInfo, place_of
from fourfold_dialects.cwal.syntax.ir import (
    CATCHES,
    CATCHES_SYNTAX,
    RUN_TIME,
    Declare,
    Located,
    Scope,
    ScopeFlags,
)

_MAX_RELATED = 8


def describe(frame: FunctionInfo, nameless: str = "this function") -> str:
    function = frame.function
    return "this file" if function is None else quoted(function.label) if function.label else nameless


def capitalised(phrase: str) -> str:
    return phrase[:1].upper() + phrase[1:]


def survives(scope: Scope, flags: ScopeFlags) -> bool:
    """Whether every path to a scope has one of the flags."""
    if scope.context & flags:
        return True
    uncaught = UNCAUGHT if flags & CATCHES else UNCAUGHT_SYNTAX if flags & CATCHES_SYNTAX else 0
    return bool(uncaught) and scope.frame.reaching.flags & (LIVE | uncaught) == LIVE


def diagnostic_at(
    node: Located, rule: Rule, message: str, *related: Related, severity: Severity | None = None
) -> Diagnostic:
    """A run-time failure, lowered to info where the script survives it."""
    severity = severity or rule.severity
    if severity != "hint" and survives(node.scope, RUN_TIME):
        severity = "info"
    return rule.diagnostic(*node.unit.span(node.start, node.end), message, severity=severity, related=related)


def declared_here(declarations: Collection[Declare | None]) -> list[Related]:
    written = (each for each in declarations if each and each.end > each.start)
    notes = (Related(place_of(each), f"{quoted(each.name)} is declared here") for each in written)
    return sorted(notes)[:_MAX_RELATED]
