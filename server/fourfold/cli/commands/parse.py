"""`fourfold parse`."""

import json
import sys
from types import SimpleNamespace

from fourfold.cli.console import CANNOT_RUN, CLEAN, CommandError, emit, printable, printable_lines, tell
from fourfold.cli.targets import find_targets
from fourfold.workspace import Options, Workspace
from fourfold.workspace.internal_error import internal_error


def run(arguments: SimpleNamespace) -> int:
    targets = find_targets(arguments, Options(use_baseline=False))
    workspace = targets.workspace
    named = {workspace.identify(path): index for index, path in enumerate(targets.named)}
    scripts = [path for path in targets.files if path in named or workspace.dialect(path)]
    if not scripts:
        raise CommandError("No scripts were found.")
    for path in scripts:
        workspace.load(path)
    status = CLEAN
    for path in sorted(scripts, key=lambda path: named.get(path, len(named))):
        name = targets.shown(path)
        try:
            tree = _tree(workspace, path, arguments.verbose)
        except CommandError as error:
            tell(f"`{name}` has no tree. {error}")
            status = CANNOT_RUN
            continue
        if arguments.format == "json":
            emit(json.dumps({"path": name, "tree": tree}) + "\n")
        else:
            heading = f"==> {printable(name)} <==\n" if len(scripts) > 1 else ""
            emit(heading + (printable_lines(tree) if sys.stdout.isatty() else tree).removesuffix("\n") + "\n")
    return status


def _tree(workspace: Workspace, path: str, verbose: bool) -> str:
    document = workspace.document(path)
    if document is None:
        raise CommandError(workspace.obstacle(path))
    try:
        return document.tree(verbose)
    except Exception as error:
        raise CommandError(internal_error(error).message) from None
