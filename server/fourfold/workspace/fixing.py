"""Applies safe fixes, round after round, until none is left."""

from bisect import bisect_left, insort
from collections.abc import Iterable

from fourfold.workspace.draft import Draft, Rewrite
from fourfold.workspace.workspace import Workspace
from fourfold_dialects.core.diagnostics import Diagnostic, Edit

# A syntax error can hide the next, so a round may bring a single fix.
MAX_ROUNDS = 100


def fix_files(workspace: Workspace, paths: list[str], piped: bytes | None) -> list[Rewrite]:
    """Nothing is saved. The workspace is left with the fixed texts as buffers."""
    drafts: dict[str, Draft | None] = {}
    for _ in range(MAX_ROUNDS):
        edited = []
        for path in paths:
            edits, fixes = compatible_fixes(workspace.findings(path))
            if fixes and path not in drafts:
                drafts[path] = Draft.of(workspace, path, piped)
            if fixes and (draft := drafts[path]) and draft.apply(edits, fixes):
                edited.append(draft)
        if not edited:
            break
        for draft in edited:
            workspace.open(draft.path, draft.contents.readable, encoding=draft.contents.encoding)
        stale = workspace.take_stale()
        paths = [path for path in paths if path in stale or drafts.get(path)]
    else:
        # These fixes undo one another or never end, so none of them is to be trusted.
        for draft in edited:
            original = Draft(draft.path, draft.before).contents
            workspace.open(draft.path, original.readable, encoding=original.encoding)
            del drafts[draft.path]
    return [rewrite for draft in drafts.values() if draft and (rewrite := draft.rewrite())]


def fixed_text(workspace: Workspace, path: str, linked: Iterable[str]) -> str:
    """What `--fix` would make of a file's present text. The workspace is not changed.

    `linked` are the files that imports tie to it, since its findings depend on them.
    """
    text = workspace.text(path)
    if text is None or not compatible_fixes(workspace.findings(path))[1]:
        return text.value if text else ""
    try:
        data = text.value.encode()
    except UnicodeEncodeError:  # an editor can send half of a surrogate pair
        return text.value
    scratch = workspace.scratch({path: text.value})
    for other in linked:
        scratch.load(other, is_context=True)
    fix_files(scratch, [path], data)
    return (scratch.text(path) or text).value


def compatible_fixes(findings: list[Diagnostic]) -> tuple[list[Edit], int]:
    """The edits of each finding's first safe fix, and how many fixes. One that meets another must wait."""
    taken: list[Edit] = []
    count = 0
    for finding in findings:
        fix = next((fix for fix in finding.fixes if fix.safe and fix.edits), None)
        if fix and not any(_meets(edit, taken) for edit in fix.edits):
            count += 1
            for edit in fix.edits:
                insort(taken, edit, key=lambda edit: edit[:2])
    return taken, count


def _meets(edit: Edit, taken: list[Edit]) -> bool:
    """Two deletions may touch. Where either inserts text, what comes of it would depend on their order."""
    index = bisect_left(taken, edit.start, key=lambda other: other.start)
    for other in taken[max(index - 1, 0) : index + 1]:
        overlap = min(edit.end, other.end) - max(edit.start, other.start)
        if overlap > 0 or (overlap == 0 and (edit.text or other.text)):
            return True
        if other.start < edit.start < other.end or edit.start < other.start < edit.end:
            return True
    return False
