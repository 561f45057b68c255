"""What `exclude` and .gitignore mean for files that the command line names."""

import os

from fourfold.workspace import Workspace
from fourfold.workspace.config.discovery import Walk
from fourfold.workspace.config.exclusion import Exclusions
from fourfold.workspace.config.resolver import is_markdown
from fourfold.workspace.files.io import is_inside
from fourfold.workspace.files.repository import tracked_files


def not_skipped(workspace: Workspace, named: dict[str, str]) -> list[str]:
    """For `--force-exclude`: the files that a walk would take, and those that git tracks though ignored.

    `named` holds each file's identity with the path that named it.
    """
    configuration, exclusions = workspace.configuration, Exclusions(workspace.configuration)
    tracked: dict[str, set[str] | None] = {}

    def is_wanted(path: str) -> bool:
        if is_markdown(path) and not workspace.dialect(path):
            return configuration.of_file(path).include.match(path)
        return True

    def is_taken(entry: str, heeds_gitignore: bool) -> bool:
        top = configuration.root_of(entry) or configuration.of_file(entry).root
        return Walk(configuration, top, is_wanted, heeds_gitignore=heeds_gitignore).would_take(entry)

    def is_tracked(entry: str) -> bool:
        for repository in configuration.repositories(os.path.dirname(entry))[:1]:
            if repository not in tracked:
                tracked[repository] = tracked_files(repository)
            files = tracked[repository]
            return files is None or entry in files  # where git cannot tell, checking is the safe side
        return False

    entries = {path: configuration.identities.entry(name) for path, name in named.items()}
    return [
        path
        for path, entry in entries.items()
        if not (exclusions.covers_name(named[path]) or exclusions.covers_name(path))
        and (is_taken(entry, True) or (is_taken(entry, False) and is_tracked(entry)))
    ]


def excluded_files(workspace: Workspace, paths: list[str], requests: list[str], folder: str) -> set[str]:
    """The files that must not be rewritten. `requests` are the arguments, and `folder` the current one.

    An excluded file is rewritten only if an argument spells out the part of its path that is excluded. So
    neither a link to the file nor a run inside the excluded folder rewrites it.
    """
    exclusions = Exclusions(workspace.configuration)
    excluded = {path for path in paths if exclusions.covers_file(path)}
    if excluded and not exclusions.covers_name(folder, is_folder=True):
        for request in requests:
            if exclusions.covers_name(request, os.path.isdir(request)):
                real = workspace.identify(request)
                excluded = {path for path in excluded if not is_inside(path, real)}
    return excluded
