"""For people: each finding with its source line and carets, and a count at the end."""

from itertools import groupby

from fourfold.cli.console import counted, paint, printable
from fourfold.cli.findings import Finding
from fourfold.cli.reports.concise import headline, inert
from fourfold.cli.reports.report import Report
from fourfold.workspace.checks.truncation import most_serious, omission
from fourfold_dialects.core.rules import LIMIT_EXCEEDED

_TAB = " " * 4
_PLURALS = {"error": "errors", "warning": "warnings", "info": "info", "hint": "hints"}


def render(report: Report) -> str:
    parts = []
    for _, group in groupby(report.findings, lambda finding: finding.path):
        shown, rest = most_serious(list(group))
        parts += [render_finding(finding, report.color) for finding in shown]
        if rest:
            message = omission(len(rest))
            notice = Finding(rest[0].path, rest[0].range, LIMIT_EXCEEDED.code, message, "info")
            parts.append(render_finding(notice, report.color))
    return "\n".join([*parts, summary(report)])


def render_finding(finding: Finding, color: bool) -> str:
    lines = [headline(finding, color)]
    number = str(finding.range.line)
    margin = " " * (len(number) + 1)
    if finding.excerpt.strip():
        start = finding.range.column - finding.excerpt_column
        on_one_line = finding.range.end_line == finding.range.line
        end = finding.range.end_column - finding.excerpt_column if on_one_line else len(finding.excerpt)
        shown = printable(finding.excerpt)
        carets = paint("^" * max(_width(shown[start:end]), 1), finding.severity, color)
        lines.append(
            f"{paint(f' {number} |', 'margin', color)} {inert(shown).replace(chr(9), _TAB)}".rstrip()
        )
        lines.append(f"{paint(f'{margin} |', 'margin', color)} {' ' * _width(shown[:start])}{carets}")
    extras = [
        ("note", f"{note.path}:{note.range.line}:{note.range.column}: {note.message}")
        for note in finding.notes
    ]
    extras += [("fix" if fix.safe else "help", fix.title) for fix in finding.fixes]
    for label, words in extras:
        lines.append(f"{margin} {paint('=', 'margin', color)} {paint(label, 'bold', color)}: {inert(words)}")
    return "\n".join(lines) + "\n"


def summary(report: Report) -> str:
    if not report.findings:
        return f"No findings in {counted(report.files, 'file')}.\n" if report.files else ""
    severities = [finding.severity for finding in report.findings]
    counts = [
        paint(counted(severities.count(severity), severity, plural), severity, report.color)
        for severity, plural in _PLURALS.items()
        if severity in severities
    ]
    lines = [f"Checked {counted(report.files, 'file')}: {', '.join(counts)}."]
    if fixable := sum(any(fix.safe for fix in finding.fixes) for finding in report.findings):
        lines.append(f"`--fix` can mend {fixable:,} of these.")
    return " ".join(lines) + "\n"


def _width(text: str) -> int:
    """How many cells of a terminal the text takes."""
    text = text.replace("\t", _TAB)
    if text.isascii():
        return len(text)
    from unicodedata import category, east_asian_width

    visible = (character for character in text if category(character) not in ("Mn", "Me", "Cf"))
    return sum(2 if east_asian_width(character) in "WF" else 1 for character in visible)
