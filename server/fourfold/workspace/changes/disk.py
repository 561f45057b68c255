"""Brings a workspace up to date after files or folders have changed on disk."""

import os
from collections.abc import Iterable

from fourfold.workspace.config.discovery import GIT_EXCLUDE, GITIGNORE, is_in_skipped_folder
from fourfold.workspace.config.settings import CONFIG_NAME, Settings
from fourfold.workspace.files.io import is_inside
from fourfold.workspace.files.repository import REPOSITORY_MARKS
from fourfold.workspace.store import Store

# After a build or a change of branch, reading the folders again is quicker than following each event.
_MANY_CHANGES = 200


def changed_on_disk(store: Store, paths: Iterable[str]) -> None:
    """Files or folders were created, changed or deleted. The paths can be spelt in any way."""
    configuration = store.configuration
    entries = dict.fromkeys(configuration.identities.entry(path) for path in paths if os.path.isabs(path))
    relevant = [entry for entry in entries if _may_be_read(store, entry)]
    if len(relevant) > _MANY_CHANGES:
        relevant = list(dict.fromkeys(_outer_folder(store, entry) or entry for entry in relevant))
    for entry in relevant:
        affected = configuration.identities.forget(entry)
        for path in affected:
            _changed(store, path)
        if len(affected) > 1:  # A link is involved, and with its name can come settings and imports.
            _find_settings_again(store)
            for session in store.sessions.values():
                session.files_changed()
            for path in affected:
                store.drop_undiscoverable(path)
    for link in configuration.identities.broken_links & store.sources.keys() if relevant else ():
        _reread(store, link)  # it may be broken for another reason now


def changed_input(store: Store, path: str, is_folder: bool = False) -> None:
    """Start afresh whatever was made from a fourfold.toml, a baseline or a host program at this path."""
    loaded = store.configuration.loaded.values()
    outdated = [settings for settings in loaded if _depends_on(store, settings, path)]
    if outdated or os.path.basename(path) == CONFIG_NAME:
        for settings in outdated:
            if settings.path in store.sources and settings.path != path:  # it may be a link to this path
                _reread(store, settings.path)
        store.reconfigure()
        return
    invalidated = [session.invalidate_hosts(path, is_folder) for session in store.sessions.values()]
    if any(invalidated):
        store.stale.paths.update(file for file, source in store.sources.items() if source.fence_findings)


def _depends_on(store: Store, settings: Settings, path: str) -> bool:
    if any(is_inside(file, path) for file in settings.inputs):
        return True
    return any(
        os.path.isdir(folder) != was_there
        for folder, was_there in settings.found_folders.items()
        for name in (folder, store.configuration.identify(folder))
        if is_inside(name, path) or is_inside(path, name)
    )


def _outer_folder(store: Store, path: str) -> str | None:
    tops = (top for top in store.surroundings.tops if is_inside(path, top))
    return store.configuration.root_of(path) or next(tops, None)


def _may_be_read(store: Store, path: str) -> bool:
    if _repository_changed_by(path) or not is_in_skipped_folder(path, _outer_folder(store, path)):
        return True
    return _is_known(store, path) or any(
        session.hosts.imports.has_looked_for(path) for session in store.sessions.values()
    )


def _is_known(store: Store, path: str) -> bool:
    return path in store.sources or any(session.holds(path) for session in store.sessions.values())


def _repository_changed_by(path: str) -> str | None:
    """The folder that becomes or stops being a repository, or whose ignore rules change, with this path."""
    if os.path.basename(path) in REPOSITORY_MARKS:
        return os.path.dirname(path)
    return path.removesuffix(GIT_EXCLUDE).rstrip(os.sep) if path.endswith(os.sep + GIT_EXCLUDE) else None


def _changed(store: Store, path: str) -> None:
    path = _repository_changed_by(path) or path
    is_known = _is_known(store, path)
    below = []
    if not is_known and not os.path.isfile(path):
        below = sorted(other for other in {*store.sources, *store.analysed_paths()} if is_inside(other, path))
    is_folder = os.path.isdir(path) or bool(below)
    if is_folder:
        _find_settings_again(store)
    for file in (path, *below):
        _reread(store, file)
    for session in store.sessions.values() if is_folder else ():
        session.files_changed()
    if is_folder or os.path.basename(path) == GITIGNORE:
        store.needs_discovery = True
        store.drop_undiscoverable(path if is_folder else os.path.dirname(path))
    # What has gone and was not known may have been a folder with a host program in it.
    changed_input(store, path, is_folder or not (is_known or os.path.lexists(path)))


def _find_settings_again(store: Store) -> None:
    """A folder can bring a fourfold.toml or a repository with it, and no event need name those."""
    configuration = store.configuration
    imported = {path: configuration.of_file(path) for path in store.analysed_paths()}
    before = imported | {path: source.settings for path, source in store.sources.items()}
    configuration.forget_folders()
    if any(configuration.of_file(path) is not settings for path, settings in before.items()):
        store.reconfigure()
    else:
        store.update_surroundings()


def _reread(store: Store, path: str) -> None:
    old = store.sources.get(path)
    if old and old.is_buffer:
        saved = store.read_source(path)
        if saved.obstacle is None and saved.encoding != old.encoding:
            old.encoding = saved.encoding
            store.stale.paths.add(path)
    elif store.configuration.identify(path) != path:  # it is only another name for a file now
        store.replace(path, None, came_or_went=True)
    elif old is None or not os.path.lexists(path):
        store.replace(path, store.saved_source(path), came_or_went=True)
    else:
        saved = store.read_source(path)
        saved.is_context = old.is_context
        if (old.text.value, old.encoding, old.obstacle) != (saved.text.value, saved.encoding, saved.obstacle):
            store.replace(path, saved, came_or_went=bool(old.obstacle or saved.obstacle))
