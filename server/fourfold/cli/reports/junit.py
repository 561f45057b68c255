"""JUnit XML: a suite for each file and a case for each finding. Only errors and warnings fail."""

from itertools import groupby
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from fourfold.cli.findings import Finding
from fourfold.cli.reports.concise import headline, inert
from fourfold.cli.reports.report import Report


def render(report: Report) -> str:
    root = Element("testsuites", _totals("fourfold", report.findings))
    for path, group in groupby(report.findings, lambda finding: finding.path):
        findings = list(group)
        suite = SubElement(root, "testsuite", _totals(inert(path), findings))
        for finding in findings:
            _add_case(suite, finding)
    if not report.findings:
        # Some CI servers take a report without cases for a failure.
        root.set("tests", "1")
        suite = SubElement(root, "testsuite", root.attrib)
        SubElement(suite, "testcase", name="No findings", classname="fourfold")
    indent(root)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{tostring(root, encoding="unicode")}\n'


def _totals(name: str, findings: list[Finding]) -> dict[str, str]:
    failures = sum(finding.is_serious for finding in findings)
    return {"name": name, "tests": str(len(findings)), "failures": str(failures), "errors": "0"}


def _add_case(suite: Element, finding: Finding) -> None:
    path, (line, column, *_) = inert(finding.path), finding.range
    name = f"{finding.code} at {line}:{column}"
    case = SubElement(suite, "testcase", name=name, classname=path, file=path, line=str(line))
    if finding.is_serious:
        detail = SubElement(case, "failure", message=inert(finding.message), type=finding.severity)
    else:
        detail = SubElement(case, "system-out")
    detail.text = headline(finding, color=False)
