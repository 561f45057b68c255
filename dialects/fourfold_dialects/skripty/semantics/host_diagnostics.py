"""Diagnostics that stand where the vocabulary is defined, and not in a script."""

from fourfold_dialects.core.diagnostics import Diagnostic, Place, Related, Severity
from fourfold_dialects.core.rules import Rule
from fourfold_dialects.skripty.syntax.vocabulary.patterns import CONFIGURATION, Locator


class HostDiagnostics:
    def __init__(self) -> None:
        self.by_path: dict[str, list[Diagnostic]] = {}

    def add(
        self,
        locate: Locator,
        rule: Rule,
        message: str,
        *,
        severity: Severity | None = None,
        related: tuple[Related, ...] = (),
    ) -> None:
        path, start, end = locate() or Place(CONFIGURATION, 0, 0)
        diagnostic = rule.diagnostic(start, end, message, severity=severity, related=related)
        self.by_path.setdefault(path, []).append(diagnostic)
