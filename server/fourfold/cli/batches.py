"""Splits files into batches that can be analysed apart, since no import leads from one to another."""

import os
import re
from collections.abc import Hashable, Iterable
from typing import Generic, NamedTuple, TypeVar

from fourfold.cli.console import tell
from fourfold.cli.targets import Targets
from fourfold.workspace import CONFIG_NAME, Settings
from fourfold.workspace.config.discovery import Walk
from fourfold.workspace.files.io import FileError, read_text
from fourfold.workspace.limits import MAX_SEARCHED_ENTRIES
from fourfold_dialects.core.dialect import Dialect

# Small enough to keep every process busy to the end, large enough to pay for the hand-over.
_BATCH_BYTES = 48_000
_BYTES_PER_FILE = 300  # what a file costs besides its text
_Item = TypeVar("_Item", bound=Hashable)


class Batch(NamedTuple):
    files: list[str]  # to report on
    context: list[str]  # only to be analysed with them
    size: int


class Partition(Generic[_Item]):
    """Items in disjoint groups."""

    def __init__(self, items: Iterable[_Item]) -> None:
        self._groups = {item: [item] for item in items}

    def join(self, one: _Item, other: _Item) -> None:
        small, large = sorted((self._groups[one], self._groups[other]), key=len)
        if small is not large:
            large += small
            self._groups.update(dict.fromkeys(small, large))

    def groups(self) -> list[list[_Item]]:
        return list({id(group): group for group in self._groups.values()}.values())


def plain_batches(files: list[str]) -> list[Batch]:
    """For work that does not depend on who imports a file."""
    return _packed(Batch([path], [], _size(path)) for path in files)


def linked_batches(targets: Targets) -> list[Batch]:
    """Each file with every script of its project that imports may tie to it, named or not.

    A script sees its importers' names, so its findings are right only when they are analysed too.
    """
    workspace = targets.workspace
    projects: dict[tuple[Settings, str], tuple[Dialect, list[str]]] = {}
    batches = []
    for path in targets.files:
        dialect = workspace.dialect(path)
        if dialect and dialect.import_words:
            projects.setdefault((workspace.settings(path), dialect.name), (dialect, []))[1].append(path)
        else:
            batches.append(Batch([path], [], _size(path)))
    for (settings, _), (dialect, files) in projects.items():
        named = set(files)
        scripts = sorted(named.union(_scripts_of_project(targets, settings, dialect)))
        for group in _possibly_linked(targets, scripts, dialect):
            if wanted := sorted(named.intersection(group)):
                batches.append(Batch(wanted, sorted(set(group) - named), sum(map(_size, group))))
    return _packed(batches)


def merged(batches: Iterable[Batch]) -> Batch:
    files, context, size = [], [], 0
    for batch in batches:
        files += batch.files
        context += batch.context
        size += batch.size
    return Batch(files, context, size)


def _scripts_of_project(targets: Targets, settings: Settings, dialect: Dialect) -> list[str]:
    """A file that lies in no project has no neighbours, as in the server."""
    workspace = targets.workspace
    is_project = workspace.configuration.root_of(settings.root) or settings.is_at_root
    if not is_project or settings.root in targets.walked:
        return []

    def is_wanted(path: str) -> bool:
        return workspace.dialect(path) is dialect and workspace.settings(path) is settings

    walk = Walk(workspace.configuration, settings.root, is_wanted, MAX_SEARCHED_ENTRIES)
    scripts = [path for path in walk if path]
    if walk.cut_short:
        tell(
            f"The search for {dialect.title} importers in `{targets.shown(settings.root)}` stopped at its "
            f"limit of {MAX_SEARCHED_ENTRIES:,} files and folders. A {CONFIG_NAME} marks a smaller root."
        )
    return scripts


def _possibly_linked(targets: Targets, scripts: list[str], dialect: Dialect) -> list[list[str]]:
    """Groups found without parsing: a script may import another if it holds a word of that one's name."""
    if len(scripts) == 1:
        return [scripts]
    partition = Partition(scripts)
    by_word: dict[str, list[str]] = {}
    for path in scripts:
        words = re.findall(r"\w+", os.path.splitext(os.path.basename(path))[0])
        by_word.setdefault(max(words, key=len, default=""), []).append(path)
    for path in scripts:
        text = _text(targets, path)
        if any(word in text for word in dialect.import_words):
            for word in by_word.keys() & {"", *re.findall(r"\w+", text)}:
                for other in by_word[word]:
                    partition.join(path, other)
                del by_word[word][1:]  # they are one group now
    return partition.groups()


def _text(targets: Targets, path: str) -> str:
    if targets.workspace.is_open(path) and (text := targets.workspace.text(path)):
        return text.value
    try:
        return read_text(path).text
    except FileError:
        return ""


def _size(path: str) -> int:
    try:
        return os.path.getsize(path) + _BYTES_PER_FILE
    except OSError:
        return _BYTES_PER_FILE


def _packed(batches: Iterable[Batch]) -> list[Batch]:
    """The largest first, so that no process is left with it at the end."""
    bins: list[list[Batch]] = []
    room = 0
    for batch in sorted(batches, key=lambda batch: -batch.size):
        if room <= 0:
            bins.append([])
            room = _BATCH_BYTES
        bins[-1].append(batch)
        room -= batch.size
    return [merged(each) for each in bins]
