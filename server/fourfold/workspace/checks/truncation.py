"""Fewer findings, for the places where people read them."""

from collections.abc import Sequence
from typing import Protocol, TypeVar

from fourfold.workspace import limits
from fourfold_dialects.core.diagnostics import Diagnostic
from fourfold_dialects.core.rules import LIMIT_EXCEEDED

_RANKS = {"error": 0, "warning": 1, "info": 2, "hint": 3}


class _Graded(Protocol):
    @property
    def severity(self) -> str: ...


_Finding = TypeVar("_Finding", bound=_Graded)


def most_serious(findings: Sequence[_Finding]) -> tuple[list[_Finding], list[_Finding]]:
    """One file's findings to show, in their order, and the rest. The earlier of two as serious is shown."""
    ranked = sorted(range(len(findings)), key=lambda index: _RANKS[findings[index].severity])
    shown, rest = ranked[: limits.MAX_SHOWN_FINDINGS], ranked[limits.MAX_SHOWN_FINDINGS :]
    return [findings[index] for index in sorted(shown)], [findings[index] for index in rest]


def omission(count: int) -> str:
    return (
        f"Only the {limits.MAX_SHOWN_FINDINGS:,} most serious findings of a file are shown, and this one "
        f"has {count:,} more. `fourfold check --format concise` lists all."
    )


def truncated(findings: list[Diagnostic]) -> list[Diagnostic]:
    """For an editor: the findings to show, and a notice at the first one that is left out."""
    if len(findings) <= limits.MAX_SHOWN_FINDINGS:
        return findings
    shown, rest = most_serious(findings)
    return [
        *shown,
        LIMIT_EXCEEDED.diagnostic(rest[0].start, rest[0].start, omission(len(rest)), severity="info"),
    ]
