"""One JSON array of findings."""

import json
from typing import Any

from fourfold.cli.findings import Finding
from fourfold.cli.reports.report import Report


def render(report: Report) -> str:
    return array([_entry(finding) for finding in report.findings])


def array(entries: list[dict[str, Any]]) -> str:
    """One entry a line, in ASCII alone."""
    return "[\n  " + ",\n  ".join(map(dumps, entries)) + "\n]\n" if entries else "[]\n"


def dumps(value: Any, indent: int | None = None) -> str:
    """Escapes also what a CI runner would obey in a log. It reads back as the same text."""
    return json.dumps(value, indent=indent).replace("##", "#\\u0023").replace("\x7f", "\\u007f")


def _entry(finding: Finding) -> dict[str, Any]:
    return {
        "path": finding.path,
        "code": finding.code,
        "severity": finding.severity,
        "message": finding.message,
        **finding.range._asdict(),
        "related": [
            {"path": note.path, "message": note.message, **note.range._asdict()} for note in finding.notes
        ],
        "fixes": [
            {
                "title": fix.title,
                "safe": fix.safe,
                "edits": [{"text": text, **where._asdict()} for where, text in fix.edits],
            }
            for fix in finding.fixes
        ],
    }
