"""Fix all: what `check --fix` would do to one file, as edits."""

from fourfold.ide.edits import difference
from fourfold.ide.script import connected
from fourfold.workspace import Workspace
from fourfold.workspace.fixing import fixed_text
from fourfold_dialects.core.diagnostics import Edit
from fourfold_dialects.core.text import Text


def edits(workspace: Workspace, path: str) -> list[Edit]:
    """An edit for each line that changes, so that the editor keeps its cursor and marks."""
    script, old = workspace.script(path), workspace.text(path) or Text("")
    new = Text(fixed_text(workspace, path, connected(script[1], path) if script else ()))
    if old.line_count != new.line_count:
        return [difference(old.value, new.value)]
    found = []
    for line in range(old.line_count):
        if old.line(line) != new.line(line):
            start, end, text = difference(old.line(line), new.line(line))
            found.append(Edit(old.line_start(line) + start, old.line_start(line) + end, text))
    return found
