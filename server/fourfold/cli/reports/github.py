"""Workflow commands, which GitHub Actions turns into annotations."""

from fourfold.cli.findings import Finding
from fourfold.cli.reports.concise import inert
from fourfold.cli.reports.report import Report

_COMMANDS = {"error": "error", "warning": "warning", "info": "notice", "hint": "notice"}


def render(report: Report) -> str:
    return "".join(map(_command, report.findings))


def _command(finding: Finding) -> str:
    where = finding.range
    properties = {"title": f"Fourfold ({finding.code})", "file": finding.path}
    properties |= {"line": str(where.line), "endLine": str(where.end_line)}
    if where.line == where.end_line:  # columns are refused across lines
        properties |= {"col": str(where.column), "endColumn": str(where.end_column)}
    header = ",".join(
        f"{key}={_escape(value).replace(':', '%3A').replace(',', '%2C')}" for key, value in properties.items()
    )
    # The job's log shows the message alone, so it repeats the place.
    lines = [f"{finding.path}:{where.line}:{where.column}: {finding.message}"]
    lines += (f"{note.path}:{note.range.line}:{note.range.column}: {note.message}" for note in finding.notes)
    return f"::{_COMMANDS[finding.severity]} {header}::{'%0A'.join(map(_escape, lines))}\n"


def _escape(text: str) -> str:
    return inert(text).replace("%", "%25")
