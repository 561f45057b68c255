"""The files and folders on which a workspace's findings depend, for a server that has to poll them."""

import os
import re
from collections.abc import Iterator

from fourfold.workspace import limits
from fourfold.workspace.config.discovery import GIT_EXCLUDE, GITIGNORE, Walk
from fourfold.workspace.config.settings import CONFIG_NAME
from fourfold.workspace.files.identity import ancestors
from fourfold.workspace.files.repository import REPOSITORY_MARKS
from fourfold.workspace.store import Store
from fourfold_dialects.core.dialect import HOSTS
from fourfold_dialects.registry import DIALECTS


def files_in_use(store: Store) -> set[str]:
    """The scripts, settings, baselines and host programs that have been read."""
    paths = {*store.sources, *store.analysed_paths()}
    for settings in store.configuration.loaded.values():
        paths |= settings.inputs
    for session in store.sessions.values():
        for _, programs in session.hosts.programs():
            paths.update(programs.paths())
    return {path for path in paths if os.path.isabs(path)}


def possible_files(store: Store, in_use: set[str]) -> set[str]:
    """The paths at which something would matter if it appeared, changed or went."""
    configuration = store.configuration
    paths = set(configuration.identities.links())
    folders = {*configuration.roots, *map(os.path.dirname, in_use)}
    for folder in {above for each in folders for above in ancestors(each)}:
        paths.update(os.path.join(folder, name) for name in (CONFIG_NAME, GITIGNORE, *REPOSITORY_MARKS))
    for root in configuration.roots:
        paths.update(os.path.join(each, GIT_EXCLUDE) for each in configuration.repositories(root))
    for settings in configuration.loaded.values():
        paths.update(settings.found_folders)
    for session in store.sessions.values():
        paths.update(session.hosts.imports.looked_for())
    return paths.union(path for path, _ in _host_entries(store))


def outer_folders(store: Store) -> Iterator[str]:
    """The folders outside the workspace in which a new importer or host source would count."""
    yield from store.surroundings.folders
    for path, is_deep in _host_entries(store):
        if os.path.isdir(path) and not store.configuration.root_of(path):
            walk = Walk(store.configuration, path, lambda _: False, limits.MAX_SEARCHED_ENTRIES)
            for _ in walk if is_deep else ():
                pass
            yield from walk.folders or [path]


def _host_entries(store: Store) -> Iterator[tuple[str, bool]]:
    """Each entry of `hosts` up to its first wildcard, with whether it can match in subfolders."""
    for settings in list(store.configuration.loaded.values()):
        for dialect in DIALECTS.values() if store.is_in_use(settings) else ():
            for entry in settings.table(dialect).get(HOSTS.key, ()):
                wildcard = re.search(r"[^/\\]*[*?[].*", entry)
                fixed, rest = (entry[: wildcard.start()], wildcard[0]) if wildcard else (entry, "**")
                yield (
                    store.configuration.identify(settings.absolute(fixed)),
                    bool(re.search(r"\*\*|[/\\]", rest)),
                )
