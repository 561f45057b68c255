"""SARIF 2.1.0, for code scanning services."""

import os
from pathlib import Path
from typing import Any
from urllib.parse import quote

from fourfold import __version__
from fourfold.cli.findings import Finding, LocatedFix, Range
from fourfold.cli.reports.fingerprints import fingerprints
from fourfold.cli.reports.json import dumps
from fourfold.cli.reports.report import Report
from fourfold.workspace.config.catalogue import find_rule

_SCHEMA = "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json"
_LEVELS = {"error": "error", "warning": "warning", "info": "note", "hint": "note"}


def render(report: Report) -> str:
    codes = sorted({finding.code for finding in report.findings})
    results = [
        _result(finding, codes.index(finding.code), fingerprint)
        for finding, fingerprint in zip(report.findings, fingerprints(report.findings), strict=True)
    ]
    run = {
        "tool": {"driver": {"name": "Fourfold", "version": __version__, "rules": [*map(_rule, codes)]}},
        "columnKind": "unicodeCodePoints",
        "newlineSequences": ["\r\n", "\n", "\r"],
        "results": results,
    }
    return dumps({"$schema": _SCHEMA, "version": "2.1.0", "runs": [run]}, indent=2) + "\n"


def _rule(code: str) -> dict[str, Any]:
    rule = find_rule(code)
    if rule is None:
        return {"id": code}
    return {
        "id": code,
        "shortDescription": _message(rule.summary),
        "fullDescription": _message(rule.explanation),
        "help": _message(f"{rule.explanation} `fourfold explain {code}` tells more."),
        "defaultConfiguration": {"level": _LEVELS[rule.severity]},
    }


def _result(finding: Finding, rule_index: int, fingerprint: str) -> dict[str, Any]:
    result: dict[str, Any] = {
        "ruleId": finding.code,
        "ruleIndex": rule_index,
        "level": _LEVELS[finding.severity],
        "message": _message(finding.message),
        "locations": [_location(finding.path, finding.range)],
        "partialFingerprints": {"fourfold/v1": fingerprint},
    }
    if finding.notes:
        result["relatedLocations"] = [
            {"id": index, **_location(note.path, note.range), "message": _message(note.message)}
            for index, note in enumerate(finding.notes)
        ]
    if fixes := [_fix(finding.path, fix) for fix in dict.fromkeys(finding.fixes) if fix.edits]:
        result["fixes"] = fixes
    return result


def _message(text: str) -> dict[str, str]:
    """In SARIF `{0}` is a placeholder and `[words](target)` a link, which script text must not make."""
    return {"text": text.replace("{", "{{").replace("}", "}}").replace("](", "\\](")}


def _fix(path: str, fix: LocatedFix) -> dict[str, Any]:
    replacements = [
        {"deletedRegion": _region(where), "insertedContent": {"text": text}} for where, text in fix.edits
    ]
    return {
        "description": _message(fix.title),
        "artifactChanges": [{"artifactLocation": _artifact(path), "replacements": replacements}],
    }


def _location(path: str, where: Range) -> dict[str, Any]:
    return {"physicalLocation": {"artifactLocation": _artifact(path), "region": _region(where)}}


def _artifact(path: str) -> dict[str, str]:
    return {"uri": Path(path).as_uri() if os.path.isabs(path) else quote(os.fsencode(path))}


def _region(where: Range) -> dict[str, int]:
    return dict(zip(("startLine", "startColumn", "endLine", "endColumn"), where, strict=True))
