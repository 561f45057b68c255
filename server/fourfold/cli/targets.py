"""From the paths on the command line to the files that a command works on."""

import os
import sys
from argparse import Namespace
from typing import NamedTuple

from fourfold.cli.console import CommandError, shown_path, tell, tell_verbatim, wants_color
from fourfold.workspace import CONFIG_NAME, Options, Workspace
from fourfold.workspace.config.discovery import Walk
from fourfold.workspace.config.resolver import is_markdown
from fourfold.workspace.files.io import FileError, describe, is_inside, to_contents
from fourfold.workspace.limits import MAX_FILE_BYTES
from fourfold_dialects.core.diagnostics import listed
from fourfold_dialects.core.text import Text
from fourfold_dialects.registry import DIALECTS

_STDIN_NAME = "-"


class Targets(NamedTuple):
    workspace: Workspace
    folder: str  # the current one
    files: list[str]
    walked: list[str]  # folders whose every script is among the files
    unreadable: dict[str, str]  # folders, with the reason
    piped: bytes | None  # standard input, which the workspace has open as the only file

    def shown(self, path: str) -> str:
        return shown_path(path, self.folder)


def find_targets(arguments: Namespace, options: Options) -> Targets:
    folder = _current_folder()
    names = arguments.paths or ([_STDIN_NAME] if arguments.stdin_filename else ["."])
    is_piped = _STDIN_NAME in names
    if (is_piped or arguments.stdin_filename) and names != [_STDIN_NAME]:
        raise CommandError("To read standard input, give `-` as the only path.")
    for name in () if is_piped else names:
        _require(name)
    if arguments.config:
        _require(arguments.config)
        options = options._replace(config=os.path.abspath(arguments.config))
    paths = list(
        dict.fromkeys(map(os.path.abspath, [arguments.stdin_filename or "-"] if is_piped else names))
    )
    folders = [] if is_piped else [path for path in paths if os.path.isdir(path)]
    # A named folder is a project of its own only where no other holds it.
    roots = [folder]
    for path in sorted(folders):
        if not any(is_inside(path, root) for root in roots):
            roots.append(path)
    workspace = Workspace(roots, options._replace(respect_gitignore=not arguments.no_gitignore))
    targets = Targets(workspace, folder, [], [], {}, _read_stdin(workspace, paths[0]) if is_piped else None)
    _collect(targets, paths, set(folders), arguments.force_exclude)
    _require_valid_settings(targets, arguments.color)
    return targets


def tell_nothing_found(arguments: Namespace) -> None:
    if not arguments.force_exclude:
        where = listed([f"`{name}`" for name in arguments.paths[:5] or ["."]])
        tell(f"No scripts ({_extensions()}) were found in {where}, ignored and excluded ones aside.")


def _collect(targets: Targets, paths: list[str], folders: set[str], force_exclude: bool) -> None:
    workspace = targets.workspace
    files: set[str] = set()
    unknown = []
    for path in paths:
        if path in folders:
            walk = Walk(workspace.configuration, path)
            files.update(filter(None, walk))
            targets.walked.append(path)
            targets.unreadable.update(walk.unreadable)
        elif force_exclude and not Walk(workspace.configuration, _top(workspace, path)).would_take(path):
            continue
        elif workspace.dialect(path) or is_markdown(path) or _is_config(workspace, path):
            workspace.settings(path)
            files.add(path)
        elif not force_exclude:
            unknown.append(targets.shown(path))
    targets.files.extend(sorted(files))
    if unknown == [_STDIN_NAME]:
        raise CommandError("Standard input has no dialect. Give it a name, as in `--stdin-filename x.s2`.")
    advice = f"Scripts end in {_extensions()}; map other names under `[dialects]` in {CONFIG_NAME}."
    if unknown and len(unknown) == len(paths):
        _require_valid_settings(targets, "auto")
        raise CommandError(f"The dialect of `{unknown[0]}` is not known. {advice}")
    for name in unknown:
        tell(f"Skipped `{name}`, whose dialect is not known. {advice}")


def _top(workspace: Workspace, path: str) -> str:
    """Where a walk that should find this file would start."""
    return workspace.configuration.root_of(path) or workspace.settings(path).root


def _is_config(workspace: Workspace, path: str) -> bool:
    return path == workspace.settings(path).path


def _extensions() -> str:
    return listed([extension for dialect in DIALECTS.values() for extension in dialect.extensions])


def _current_folder() -> str:
    try:
        return os.getcwd()
    except OSError:
        raise CommandError("The current folder no longer exists.") from None


def _require(name: str) -> None:
    try:
        os.lstat(name)
    except (FileNotFoundError, NotADirectoryError):
        raise CommandError(f"`{name}` does not exist.") from None
    except OSError as error:
        raise CommandError(f"`{name}` cannot be reached: {describe(error)}.") from None


def _read_stdin(workspace: Workspace, path: str) -> bytes:
    data = sys.stdin.buffer.read(MAX_FILE_BYTES + 1)
    try:
        contents = to_contents(data)
    except FileError as error:
        raise CommandError(f"Standard input cannot be used. {error}") from None
    workspace.open(path, contents.readable, encoding=contents.encoding)
    return data


def _require_valid_settings(targets: Targets, color: str) -> None:
    workspace = targets.workspace
    invalid = {
        each.path: each for each in workspace.configuration.loaded.values() if each.path and each.errors
    }
    if not invalid:
        return
    from fourfold.cli.findings import locate
    from fourfold.cli.reports.text import render_finding

    for path, settings in sorted(invalid.items()):
        text = Text(settings.text)
        for error in settings.errors:
            finding = locate(workspace, targets.folder, path, text, error)
            tell_verbatim(render_finding(finding, wants_color(color, sys.stderr)) + "\n")
    raise CommandError(
        f"Nothing was done, since {listed([*map(targets.shown, invalid)], 'and')} must be mended first."
    )
