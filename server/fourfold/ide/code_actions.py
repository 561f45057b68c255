"""Code actions: a finding's own fixes, adding its name to `globals`, and silencing it."""

import json
import os
import re
import tomllib
from collections.abc import Iterator
from typing import NamedTuple

from fourfold.ide.edits import apply, line_break
from fourfold.workspace import Workspace
from fourfold.workspace.checks.suppression import suppression_edit
from fourfold.workspace.config.settings import CONFIG_NAME, Settings
from fourfold_dialects.core.diagnostics import Diagnostic, Edit, Span, quoted
from fourfold_dialects.core.dialect import Dialect
from fourfold_dialects.core.text import Text

_GLOBALS = "globals"
# A selection of a whole file must not bring a menu of thousands.
MAX_FINDINGS = 20


class Action(NamedTuple):
    title: str
    finding: Diagnostic
    path: str
    edits: tuple[Edit, ...]
    is_preferred: bool = False
    creates_file: bool = False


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
    takes_globals = any(setting.key == _GLOBALS for setting in dialect.settings)
    if finding.subject and takes_globals and settings.root:
        config = settings.path or os.path.join(settings.root, CONFIG_NAME)
        if edit := _globals_edit(settings, dialect, finding.subject):
            title = f"Add {quoted(finding.subject)} to `{_GLOBALS}` in {CONFIG_NAME}"
            yield Action(title, finding, config, (edit,), creates_file=settings.path is None)
    if edit := suppression_edit(document, dialect, finding):
        yield Action(f"Suppress `{finding.code}` on this line", finding, path, (edit,))


def _globals_edit(settings: Settings, dialect: Dialect, name: str) -> Edit | None:
    """The first way of writing it after which the file says what it said, and lists the name too."""
    try:
        wanted = tomllib.loads(settings.text)
        names = wanted.setdefault(dialect.name, {}).setdefault(_GLOBALS, [])
        if name in names:
            return None
        names.insert(0, name)
    except (tomllib.TOMLDecodeError, AttributeError, TypeError):
        return None
    for edit in _insertions(
        settings.text, dialect.name, json.dumps(name, ensure_ascii=False), len(names) > 1
    ):
        try:
            if tomllib.loads(apply(settings.text, [edit])) == wanted:
                return edit
        except tomllib.TOMLDecodeError:
            continue
    return None


def _insertions(text: str, table: str, item: str, has_others: bool) -> Iterator[Edit]:
    newline = line_break(Text(text))
    for array in re.finditer(rf"""{_GLOBALS}["']?\s*=\s*\[(\s*)""", text):
        separator = f",{array[1] or ' '}" if has_others else ""
        yield Edit(array.end(), array.end(), item + separator)
    entry = f"{_GLOBALS} = [{item}]"
    for header in re.finditer(rf"^[ \t]*\[\s*{re.escape(table)}\s*\][^\r\n]*", text, re.MULTILINE):
        yield Edit(header.end(), header.end(), newline + entry)
    gap = "" if not text else newline if text.endswith("\n") else newline * 2
    yield Edit(len(text), len(text), f"{gap}[{table}]{newline}{entry}{newline}")
    yield Edit(0, 0, f"{table}.{entry}{newline}")
