"""Diagnostics that stand where the vocabulary is defined, and not in a script."""

import re

from fourfold_dialects.core.diagnostics import Diagnostic, Place, Related, Severity
from fourfold_dialects.core.host_program import HostProgram, HostResult
from fourfold_dialects.core.rules import Rule
from fourfold_dialects.skripty.syntax.vocabulary.patterns import CONFIGURATION


class HostDiagnostics:
    def __init__(self, program: HostProgram) -> None:
        self.by_path: dict[str, dict[Diagnostic, None]] = {}
        self.broken_files = {gap.place.path for gap in program.gaps if gap.place}
        self.known_types: set[str] = set()  # those that the Java is seen to make or register
        self._source_sets = program.source_sets

    def applies_to(self, call: HostResult) -> bool:
        """Whether a call is held to the rules. A test may well make a wrong one on purpose."""
        source_set = self._source_sets.get(call.place.path) if call.place else None
        return source_set is None or not source_set.is_test

    def add_at(
        self,
        place: Place | None,
        rule: Rule,
        message: str,
        *,
        severity: Severity | None = None,
        related: tuple[Related, ...] = (),
    ) -> None:
        path, start, end = place or Place(CONFIGURATION, 0, 0)
        diagnostic = rule.diagnostic(start, end, message, severity=severity, related=related)
        self.by_path.setdefault(path, {})[diagnostic] = None


def file_name(place: Place | None) -> str:
    return re.split(r"[/\\]", place.path)[-1] if place else "the host"
