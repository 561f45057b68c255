"""Findings in the fenced code of a Markdown file, at their places in that file."""

import re
from collections.abc import Callable

from fourfold.hosts import MissingGrammarError
from fourfold.hosts.markdown import Fence, read_fences
from fourfold.workspace.checks.characters import confusable_findings
from fourfold.workspace.checks.suppression import UNUSED_SUPPRESSION, marks_in, suppress_in_script
from fourfold.workspace.checks.token_lookup import outside
from fourfold.workspace.files.io import UNREADABLE_FILE
from fourfold.workspace.project_session import ProjectSession
from fourfold.workspace.source_file import SourceFile
from fourfold_dialects.core.diagnostics import Diagnostic, Edit, Place, Related
from fourfold_dialects.core.dialect import Dialect
from fourfold_dialects.core.document import Document
from fourfold_dialects.core.rules import MISSING_IMPORT, SOMETIMES_UNRESOLVED, UNRESOLVED_NAME, UNUSED_NAME
from fourfold_dialects.core.text import Text
from fourfold_dialects.registry import DIALECTS

# A fence is an excerpt, so what it lacks or leaves unused may stand in what is not shown.
_NEED_THE_WHOLE = frozenset(
    rule.code for rule in (UNRESOLVED_NAME, SOMETIMES_UNRESOLVED, UNUSED_NAME, MISSING_IMPORT)
)
_HTML_COMMENT = re.compile(r"[\s>]*<!--\s*fourfold:\s*ignore\[([^\]]*)\].*-->\s*")


def fence_findings(source: SourceFile, session_of: Callable[[Dialect], ProjectSession]) -> list[Diagnostic]:
    """A fence whose text is as it was at the last call is not analysed again."""
    try:
        fences = [fence for fence in read_fences(source.text.value) if _is_script(fence)]
    except MissingGrammarError as error:
        return [UNREADABLE_FILE.diagnostic(0, 0, str(error))]
    earlier, source.fence_findings = source.fence_findings, {}
    findings: list[Diagnostic] = []
    for fence in fences:
        session = session_of(DIALECTS[fence.tag])
        session.settle()
        key = session.hosts.of_file(source.path), fence.text
        if key not in earlier:
            code = re.sub(r"\r(?!\n)", "\n", fence.text)
            earlier[key] = session.check_in_isolation(source.path, code, True, _check_fence)
        source.fence_findings[key] = earlier[key]
        silenced = _silenced_above(source.text, fence)
        findings += (
            _in_file(found, fence, source.path) for found in earlier[key] if found.code not in silenced
        )
    return findings


def _is_script(fence: Fence) -> bool:
    """A transcript of the language's shell is none, since it holds prompts and output."""
    dialect = DIALECTS.get(fence.tag)
    if dialect is None:
        return False
    prompts = tuple(f"{name}> " for name in (dialect.name, *dialect.interpreters))
    lines = [line.lstrip() for line in fence.text.lstrip().split("\n")]
    return not lines[0].startswith("$ ") and not any(line.startswith(prompts) for line in lines)


def _elided_lines(document: Document) -> set[int]:
    """The lines on which an ellipsis stands for code that is left out."""
    offsets = [match.start() for match in re.finditer(r"\.\.\.|…", document.text.value)]
    return {document.text.line_of(offset) for offset in outside(document, offsets, "string", "comment")}


def _check_fence(document: Document) -> list[Diagnostic]:
    elided = _elided_lines(document)
    findings = [
        finding
        for finding in document.diagnostics()
        if finding.code not in _NEED_THE_WHOLE and document.text.line_of(finding.start) not in elided
    ]
    findings += confusable_findings(document, findings.copy())
    kept = suppress_in_script(document, marks_in(document.text.value), findings, {})
    # A manual may show a suppression comment for the very findings that are left out here.
    return [finding for finding in kept if finding.code != UNUSED_SUPPRESSION.code]


def _silenced_above(text: Text, fence: Fence) -> list[str]:
    """The codes of a `<!-- fourfold: ignore[CODE] -->` above the fence, with at most a blank line between."""
    opener = text.line_of(fence.to_file(0)) - 1
    above = (text.line(line) for line in (opener - 1, opener - 2) if line >= 0)
    comment = _HTML_COMMENT.fullmatch(next((line for line in above if line.strip(" \t>")), ""))
    return comment[1].replace(",", " ").split() if comment else []


def _in_file(finding: Diagnostic, fence: Fence, path: str) -> Diagnostic:
    start, end = fence.span_to_file(finding.start, finding.end)
    related = tuple(
        Related(Place(path, *fence.span_to_file(place.start, place.end)), message)
        if place.path in ("", path)
        else Related(place, message)
        for place, message in finding.related
    )
    # An edit across lines would have to know the margin of the list or quote around the fence.
    fixes = tuple(
        fix._replace(
            edits=tuple(Edit(*fence.span_to_file(edit.start, edit.end), edit.text) for edit in fix.edits)
        )
        for fix in finding.fixes
        if not any("\n" in edit.text + fence.text[edit.start : edit.end] for edit in fix.edits)
    )
    return finding._replace(start=start, end=end, related=related, fixes=fixes)
