"""Brings a workspace up to date after a file or folder has changed on disk."""

import os

from fourfold.workspace.config.discovery import GITIGNORE, is_in_skipped_folder
from fourfold.workspace.config.settings import CONFIG_NAME
from fourfold.workspace.files.io import is_inside
from fourfold.workspace.store import Store


def changed_on_disk(store: Store, path: str) -> None:
    """A file or folder was created, changed or deleted."""
    is_known = path in store.sources or any(each.holds(path) for each in store.sessions.values())
    if not is_known and is_in_skipped_folder(path, store.configuration.root_of(path)):
        return
    below = []
    if not is_known and not os.path.isfile(path):
        below = sorted(other for other in {*store.sources, *store.analysed_paths()} if is_inside(other, path))
    is_folder = os.path.isdir(path) or bool(below)
    for file in (path, *below):
        _reread(store, file)
    for session in store.sessions.values() if is_folder else ():
        session.files_changed()
    if is_folder or os.path.basename(path) == GITIGNORE:
        store.needs_discovery = True
        store.drop_undiscoverable(path if is_folder else os.path.dirname(path))
    # What has gone and was not known may have been a folder with a host program in it.
    changed_input(store, path, is_folder or not (is_known or os.path.lexists(path)))


def _reread(store: Store, path: str) -> None:
    old = store.sources.get(path)
    if old is None or not (old.is_buffer or os.path.lexists(path)):
        store.replace(
            path, store.read_source(path) if store.is_discoverable(path) else None, came_or_went=True
        )
        return
    saved = store.read_source(path)
    if old.is_buffer:
        if saved.obstacle is None and saved.encoding != old.encoding:
            old.encoding = saved.encoding
            store.stale.paths.add(path)
    elif (old.text.value, old.encoding, old.obstacle) != (
        saved.text.value,
        saved.encoding,
        saved.obstacle,
    ):
        store.replace(path, saved, came_or_went=bool(old.obstacle or saved.obstacle))


def changed_input(store: Store, path: str, is_folder: bool = False) -> None:
    """Start afresh whatever was made from a fourfold.toml, a baseline or a host program at this path."""
    inputs = [
        file for each in store.configuration.loaded.values() for file in (each.path, each.baseline_path)
    ]
    if os.path.basename(path) == CONFIG_NAME or any(file and is_inside(file, path) for file in inputs):
        store.reconfigure()
        return
    if is_folder:
        store.configuration.forget_folders()
    for session in store.sessions.values():
        if session.host.programs.may_depend_on(path, is_folder):
            session.invalidate_host()
            store.stale.paths.update(file for file, source in store.sources.items() if source.fence_findings)
