"""Code actions: a finding's own fixes, adding its name to `globals`, and silencing it."""

from collections.abc import Iterator
from typing import NamedTuple

from fourfold.ide.editing import add_global
from fourfold.workspace import Workspace
from fourfold.workspace.checks.suppression import suppression_edit
from fourfold.workspace.config.settings import CONFIG_NAME
from fourfold_dialects.core.diagnostics import Diagnostic, Edit, Span, quoted

# A selection of a whole file must not bring a menu of thousands.
MAX_FINDINGS = 20


class Action(NamedTuple):
    title: str
    finding: Diagnostic
    path: str
    edits: tuple[Edit, ...]
    is_preferred: bool = False
    creates_file: bool = False
    adds_global: bool = False


def code_actions(workspace: Workspace, path: str, span: Span) -> list[Action]:
    """The actions for the findings that touch a span: real fixes first."""
    touched = [
        found for found in workspace.findings(path) if found.start <= span.end and span.start <= found.end
    ]
    fixes = [
        Action(fix.title, finding, path, fix.edits, is_preferred=not index)
        for finding in touched[:MAX_FINDINGS]
        for index, fix in enumerate(finding.fixes)
    ]
    others = [action for finding in touched[:MAX_FINDINGS] for action in _others(workspace, path, finding)]
    distinct: dict[tuple[str, tuple[Edit, ...]], Action] = {}
    for action in (*fixes, *others):
        distinct.setdefault((action.path, action.edits), action)
    return list(distinct.values())


def _others(workspace: Workspace, path: str, finding: Diagnostic) -> Iterator[Action]:
    script = workspace.script(path)
    if script is None:
        return
    dialect, _, document = script
    settings = workspace.settings(path)
    config = add_global.settings_file(settings, dialect) if finding.subject else None
    if config and (edit := add_global.insertion(settings.text, dialect, finding.subject)):
        title = f"Add {quoted(finding.subject)} to `{add_global.GLOBALS}` in {CONFIG_NAME}"
        yield Action(title, finding, config, (edit,), creates_file=settings.path is None, adds_global=True)
    if edit := suppression_edit(document, dialect, finding):
        yield Action(f"Suppress `{finding.code}` on this line", finding, path, (edit,))
