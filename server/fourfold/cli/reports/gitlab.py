"""GitLab's code quality report."""

from fourfold.cli.reports.fingerprints import fingerprints
from fourfold.cli.reports.json import array
from fourfold.cli.reports.report import Report

_SEVERITIES = {"error": "critical", "warning": "major", "info": "minor", "hint": "info"}


def render(report: Report) -> str:
    entries = [
        {
            "check_name": finding.code,
            "description": finding.message,
            "severity": _SEVERITIES[finding.severity],
            "fingerprint": fingerprint,
            "location": {
                "path": finding.path,
                "lines": {"begin": finding.range.line, "end": finding.range.end_line},
            },
        }
        for finding, fingerprint in zip(report.findings, fingerprints(report.findings), strict=True)
    ]
    return array(entries)
