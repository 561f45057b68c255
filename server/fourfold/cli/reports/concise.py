"""One line a finding, as `path:line:column: severity[code]: message`."""

from fourfold.cli.console import paint, printable
from fourfold.cli.findings import Finding
from fourfold.cli.reports.report import Report


def render(report: Report) -> str:
    return "".join(headline(finding, report.color) + "\n" for finding in report.findings)


def headline(finding: Finding, color: bool) -> str:
    # A CI runner takes a line that starts with `::` for a command.
    path = f"./{finding.path}" if finding.path.lstrip().startswith("::") else finding.path
    place = paint(f"{inert(path)}:{finding.range.line}:{finding.range.column}:", "bold", color)
    label = paint(f"{finding.severity}[{finding.code}]:", finding.severity, color)
    return f"{place} {label} {inert(finding.message)}"


def inert(text: str) -> str:
    """Harmless to a terminal, and to CI runners, which obey `##[...]` and `##vso[...]` anywhere in a line."""
    return printable(text).replace("##[", "#♯[").replace("##vso[", "#♯vso[")
