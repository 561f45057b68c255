"""How often each rule is reported, the commonest first."""

from collections import Counter

from fourfold.cli.console import paint
from fourfold.cli.reports.json import array
from fourfold.cli.reports.report import Report
from fourfold.cli.reports.text import summary


def render(report: Report, as_json: bool) -> str:
    counts = Counter((finding.code, finding.severity) for finding in report.findings)
    rows = sorted(counts.items(), key=lambda row: (-row[1], row[0]))
    if as_json:
        return array(
            [{"code": code, "severity": severity, "count": count} for (code, severity), count in rows]
        )
    width = len(str(max(counts.values(), default=0)))
    lines = (
        f"{count:{width}}  {paint(f'{severity:7}', severity, report.color)}  {code}\n"
        for (code, severity), count in rows
    )
    return "".join(lines) + summary(report)
