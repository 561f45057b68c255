"""From a dialect's diagnostics to what the user is shown."""

from fourfold.workspace.config.resolver import Configuration
from fourfold.workspace.config.setting_rules import INVALID_SETTING
from fourfold.workspace.files.encodings import UTF8
from fourfold.workspace.files.io import UNREADABLE_FILE
from fourfold.workspace.internal_error import INTERNAL_ERROR
from fourfold.workspace.project_session import ProjectSession
from fourfold.workspace.source_file import SourceFile
from fourfold_dialects.core.diagnostics import Diagnostic, Severity
from fourfold_dialects.core.dialect import Dialect
from fourfold_dialects.core.document import Document
from fourfold_dialects.core.text import Text

# These say that something was not checked, so `--select` of other rules must not hide them.
ALWAYS_SELECTED = frozenset({INTERNAL_ERROR.code, UNREADABLE_FILE.code, INVALID_SETTING.code})
_SEVERITIES: dict[str, Severity] = {"error": "error", "warning": "warning", "info": "info", "hint": "hint"}


def script_findings(source: SourceFile, session: ProjectSession, document: Document) -> list[Diagnostic]:
    """A script's findings, less those that its comments silence."""
    dialect = session.dialect

    def check(document: Document, *more: Diagnostic) -> list[Diagnostic]:
        findings = [*document.diagnostics()]
        if not document.text.value.isascii() or source.encoding != UTF8:
            from fourfold.workspace.checks.characters import confusable_findings, encoding_finding

            findings += confusable_findings(document, findings.copy(), source.no_break_spaces)
            if not source.encoding.is_utf8 and (
                found := encoding_finding(document, dialect, source.encoding)
            ):
                findings.append(found)
        findings += more
        if source.suppression_marks:
            from fourfold.workspace.checks.suppression import suppress_in_script

            return suppress_in_script(document, source.suppression_marks, findings, source.trusted_comments)
        return findings

    if source.lone_returns and not dialect.runs_lone_cr:
        from fourfold.workspace.checks.characters import lone_return_finding

        if lone_return := lone_return_finding(document, dialect, source.lone_returns):
            # Check the lines that the author sees. LF for CR moves no offset.
            as_seen = "\r\n".join(part.replace("\r", "\n") for part in document.text.value.split("\r\n"))
            return session.check_in_isolation(
                source.path, as_seen, False, lambda seen: check(seen, lone_return)
            )
    return check(document)


def apply_settings(
    path: str, text: Text, dialect: Dialect | None, findings: list[Diagnostic], configuration: Configuration
) -> list[Diagnostic]:
    """Sorted, at the severities that the settings give, less what is off or in the baseline."""
    if not findings:
        return findings
    settings, options = configuration.of_file(path), configuration.options
    levels = settings.levels(configuration.name_in_project(path))
    shown = {}
    for finding in findings:
        code, level = finding.code, levels.get(finding.code)
        if code in options.ignore:
            continue
        if options.select is None:
            if level == "off":
                continue
        elif code not in options.select and code not in ALWAYS_SELECTED:
            continue
        if finding.fixes and _is_lowered(finding, dialect):
            # The script works with this error in it, and may count on catching it.
            finding = finding._replace(fixes=tuple(fix._replace(safe=False) for fix in finding.fixes))
        if level in _SEVERITIES and (level == "hint" or not _is_lowered(finding, dialect)):
            finding = finding._replace(severity=_SEVERITIES[level])
        shown[finding[:4]] = finding
    ordered = [shown[key] for key in sorted(shown)]
    return settings.baseline.new_findings(path, text, ordered) if settings.baseline else ordered


def _is_lowered(finding: Diagnostic, dialect: Dialect | None) -> bool:
    """Whether this is an error that the script survives. A stricter setting does not raise those."""
    if finding.severity != "info":
        return False
    from fourfold.workspace.config.catalogue import find_rule

    rule = find_rule(finding.code, dialect)
    return rule is not None and rule.severity in ("error", "warning")
