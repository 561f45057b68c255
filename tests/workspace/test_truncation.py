"""How many findings of one file an editor is given."""

from fourfold.workspace.checks.truncation import truncated
from fourfold_dialects.core.diagnostics import Diagnostic

HINTS = [Diagnostic(offset, offset + 1, "unused-name", "Unused.", "hint") for offset in range(1000)]


def test_a_thousand_are_all_shown():
    assert truncated(HINTS) == HINTS


def test_a_late_error_displaces_the_last_hint():
    error = Diagnostic(5000, 5001, "syntax-error", "Broken.")
    *shown, notice = truncated([*HINTS, error])
    assert shown == [*HINTS[:-1], error]
    assert (notice.start, notice.code, notice.severity) == (999, "limit-exceeded", "info")
    assert "has 1 more" in notice.message
