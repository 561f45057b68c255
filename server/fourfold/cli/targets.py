"""From the paths on the command line to the files that a command works on."""

import os
import sys
from itertools import chain
from types import SimpleNamespace

from fourfold.cli.console import CommandError, shown_path, tell, tell_verbatim, wants_color
from fourfold.workspace import CONFIG_NAME, Options, Workspace
from fourfold.workspace.config.discovery import Walk
from fourfold.workspace.config.resolver import is_markdown
from fourfold.workspace.files.identity import Identities, Spellings
from fourfold.workspace.files.io import FileError, describe, is_inside, to_contents
from fourfold.workspace.limits import MAX_FILE_BYTES
from fourfold_dialects.core.diagnostics import listed
from fourfold_dialects.core.text import Text
from fourfold_dialects.registry import DIALECTS

_STDIN_NAME = "-"


class Targets:
    """Every path here is an identity. `shown` gives it back as the user would write it."""

    def __init__(self, workspace: Workspace, folder: str) -> None:
        self.workspace = workspace
        self.files: list[str] = []
        self.named: list[str] = []  # the arguments, made absolute but spelt as they were given
        self.walked: set[str] = set()  # folders whose every script is among the files
        self.unreadable: dict[str, str] = {}  # folders, with the reason
        self.piped: bytes | None = None  # standard input, which the workspace has open as the only file
        self.folder = folder  # the current one, as the system spells it
        self.spellings = Spellings(workspace.configuration.identities)
        self.spellings.learn(folder)

    def shown(self, path: str) -> str:
        return shown_path(self.spellings.spell(path), self.folder)


def find_targets(
    arguments: SimpleNamespace, options: Options, identities: Identities | None = None
) -> Targets:
    folder, identities = _current_folder(), identities or Identities()
    names = arguments.paths or ([_STDIN_NAME] if arguments.stdin_filename else ["."])
    is_piped = _STDIN_NAME in names
    if (is_piped or arguments.stdin_filename) and names != [_STDIN_NAME]:
        raise CommandError("To read standard input, give `-` as the only path.")
    names = [arguments.stdin_filename or _STDIN_NAME] if is_piped else [*chain(*map(_expanded, names))]
    if arguments.config:
        _require(arguments.config)
        options = options._replace(config=os.path.abspath(arguments.config))
        identities.settings_file = identities.entry(os.path.abspath(arguments.config))
    paths = list(dict.fromkeys(map(_absolute, names)))
    folders = set() if is_piped else {identities.identify(path) for path in paths if os.path.isdir(path)}
    # A named folder is a project of its own only where no other holds it.
    roots = [identities.identify(folder)]
    for path in sorted(folders):
        if not any(is_inside(path, root) for root in roots):
            roots.append(path)
    options = options._replace(respect_gitignore=not arguments.no_gitignore)
    targets = Targets(Workspace(roots, options, identities=identities), folder)
    targets.named = paths
    named = {targets.spellings.learn(path): path for path in paths}
    if is_piped:
        targets.piped = _read_stdin(targets.workspace, paths[0])
    _collect(targets, named, folders, arguments)
    _require_valid_settings(targets, arguments.color)
    return targets


def tell_nothing_found(arguments: SimpleNamespace) -> None:
    if not arguments.force_exclude:
        where = listed([f"`{name}`" for name in arguments.paths[:5] or ["."]])
        tell(f"No scripts ({_extensions()}) were found in {where}, ignored and excluded ones aside.")


def _expanded(name: str) -> list[str]:
    """The files that a name with `*` or `?` matches. The shells of Windows leave that to the program."""
    if os.path.lexists(name) or not ("*" in name or "?" in name):
        _require(name)
        return [name]
    from glob import glob

    if matches := sorted(glob(name.replace("[", "[[]"), recursive=True)):
        return matches
    raise CommandError(f"`{name}` matches no file.")


def _absolute(name: str) -> str:
    """On POSIX, `link/..` is the folder above the link's target, which `abspath` alone would get wrong."""
    path = os.path.abspath(name)
    before, up, after = name.rpartition("../") if not name.endswith("..") else (name, "/", "")
    if os.name != "nt" and up and os.path.realpath(path) != os.path.realpath(name):
        return os.path.normpath(os.path.join(os.path.realpath(before + up), after))
    return path


def _collect(targets: Targets, named: dict[str, str], folders: set[str], arguments: SimpleNamespace) -> None:
    workspace = targets.workspace
    files = {file for path in named if path in folders for file in _walk(targets, path)}
    known: list[str] = []
    unknown: list[str] = []
    for path in (path for path in named if path not in folders):
        is_known = workspace.dialect(path) or is_markdown(path) or path == workspace.settings(path).path
        (known if is_known else unknown).append(path)
    if arguments.force_exclude:
        from fourfold.cli.exclusion import not_skipped

        known, unknown = not_skipped(workspace, {path: named[path] for path in known}), []
    targets.files = sorted(files.union(known))
    shown = [targets.shown(path) for path in unknown]
    if shown == [_STDIN_NAME]:
        raise CommandError("Standard input has no dialect. Give it a name, as in `--stdin-filename x.s2`.")
    advice = f"Scripts end in {_extensions()}; map other names under `[dialects]` in {CONFIG_NAME}."
    if shown and len(shown) == len(named):
        _require_valid_settings(targets, arguments.color)
        raise CommandError(f"The dialect of `{shown[0]}` is not known. {advice}")
    for name in shown:
        tell(f"Skipped `{name}`, whose dialect is not known. {advice}")


def _walk(targets: Targets, folder: str) -> list[str]:
    walk = Walk(targets.workspace.configuration, folder)
    files = [path for path in walk if path]
    targets.walked.update(walk.folders)
    targets.unreadable.update(walk.unreadable)
    for link in walk.links.values():
        targets.spellings.learn(targets.spellings.spell(link))
    for link in walk.links_outside:
        tell(
            f"Skipped `{targets.shown(link)}`, a link that leads out of the project. Name it to have it read."
        )
    return files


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
    """Only the settings of what was named count, not those of other projects nearby."""
    workspace = targets.workspace
    in_use = {
        workspace.settings(path) for path in (*targets.files, *targets.named) if not os.path.isdir(path)
    }
    in_use.update(map(workspace.configuration.of_folder, targets.walked))
    invalid = {each.path: each for each in in_use if each.path and each.errors}
    if not invalid:
        return
    from fourfold.cli.findings import locate
    from fourfold.cli.reports.text import render_finding

    for path, settings in sorted(invalid.items()):
        text = Text(settings.text)
        for error in settings.errors:
            finding = locate(workspace, path, text, error).with_paths(targets.shown)
            tell_verbatim(render_finding(finding, wants_color(color, sys.stderr)) + "\n")
    names = listed([*map(targets.shown, sorted(invalid))], "and")
    raise CommandError(f"Nothing was done, since {names} must be mended first.")
