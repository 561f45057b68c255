"""Splits files into batches that can be analysed apart, since no import leads from one to another."""

import os
import re
from collections.abc import Hashable, Iterable, Iterator
from typing import Generic, TypeVar

from fourfold.cli.console import tell
from fourfold.cli.targets import Targets
from fourfold.workspace import CONFIG_NAME
from fourfold.workspace.config.discovery import Walk
from fourfold.workspace.config.resolver import Configuration
from fourfold.workspace.files.identity import folded
from fourfold.workspace.files.io import FileError, is_inside, read_text
from fourfold.workspace.files.locales import readable
from fourfold.workspace.files.repository import holds_home
from fourfold.workspace.import_resolver import ImportResolver
from fourfold.workspace.limits import MAX_SEARCHED_ENTRIES
from fourfold_dialects.core.dialect import Dialect
from fourfold_dialects.core.named_tuple import NamedTuple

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
    """Each file with every script that imports may tie to it, named or not.

    A script sees its importers' names, so its findings are right only when they are analysed too.
    """
    by_dialect: dict[Dialect, set[str]] = {}
    batches = []
    for path in targets.files:
        dialect = targets.workspace.dialect(path)
        if dialect and dialect.import_words:
            by_dialect.setdefault(dialect, set()).add(path)
        else:
            batches.append(Batch([path], [], _size(path)))
    others = _other_scripts(targets, by_dialect)
    for dialect, named in by_dialect.items():
        scripts = named.union(path for path in others if targets.workspace.dialect(path) is dialect)
        texts = {path: _importer_text(targets, path, dialect) for path in sorted(scripts)}
        if scripts != named:
            _add_unwalked(targets, texts, dialect)
        for group in _possibly_linked(targets, texts):
            if wanted := sorted(named.intersection(group)):
                context = sorted(scripts.intersection(group) - named)
                batches.append(Batch(wanted, context, sum(map(_size, group))))
    return _packed(batches)


def merged(batches: Iterable[Batch]) -> Batch:
    files, context, size = [], [], 0
    for batch in batches:
        files += batch.files
        context += batch.context
        size += batch.size
    return Batch(files, context, size)


def _other_scripts(targets: Targets, named: dict[Dialect, set[str]]) -> set[str]:
    """The scripts of these dialects in every folder from which a named one could be imported."""
    configuration, searched = targets.workspace.configuration, set(targets.walked)
    folders = {configuration.folder_of(path) for paths in named.values() for path in paths}
    areas = {area for folder in folders for area in _areas_around(configuration, folder)}
    scripts: set[str] = set()
    # The innermost come first, so that the limit cuts off only what is far away.
    for area in sorted(areas, key=lambda area: (-len(area), area)):
        if area in searched:
            continue
        walk = Walk(
            configuration,
            area,
            lambda path: configuration.dialect_of(path) in named,
            MAX_SEARCHED_ENTRIES,
            lambda folder: folder not in searched,
        )
        scripts.update(filter(None, walk))
        searched.update(walk.folders)
        if walk.cut_short:
            tell(
                f"The search for importers in `{targets.shown(area)}` stopped at its limit of "
                f"{MAX_SEARCHED_ENTRIES:,} files and folders. Set `exclude` in a {CONFIG_NAME} there."
            )
    return scripts


def _areas_around(configuration: Configuration, folder: str) -> Iterator[str]:
    """A file that lies in no project, repository or workspace folder has none, as in the server."""
    settings, top = configuration.of_folder(folder), configuration.top_of(folder)
    current = configuration.root_of(folder)
    if top:
        yield top
    if settings.is_at_root:
        yield settings.root
    if current is None:
        return
    # Above the top, the current folder counts only where nothing else marks the program's bounds.
    is_bounded = holds_home(current) or (settings.path and configuration.repositories(folder))
    if top is None or is_inside(current, top) or not is_bounded:
        yield current


def _add_unwalked(targets: Targets, texts: dict[str, str], dialect: Dialect) -> None:
    """Add the excluded scripts that these name, since an importer can reach a file by way of one."""
    resolver = ImportResolver(dialect, targets.workspace.configuration, {})
    endings = "|".join(map(re.escape, dialect.extensions))
    pending = list(texts)
    while pending:
        importer = pending.pop()
        for name in set(re.findall(rf"""["']/?([^"'\n]{{1,300}}(?:{endings}))["']""", texts[importer])):
            if (path := resolver.resolve(importer, name)) and path not in texts:
                texts[path] = _importer_text(targets, path, dialect)
                pending.append(path)


def _possibly_linked(targets: Targets, texts: dict[str, str]) -> list[list[str]]:
    """Groups found without parsing: a script may import another if it holds a word of that one's names."""
    if len(texts) == 1:
        return [list(texts)]
    partition = Partition(texts)
    by_word: dict[str, list[str]] = {}
    for path in texts:
        for name in targets.workspace.configuration.identities.names(path):
            words = re.findall(r"\w+", folded(readable(os.path.splitext(os.path.basename(name))[0])))
            by_word.setdefault(max(words, key=len, default=""), []).append(path)
    for path, text in texts.items():
        if text:
            for word in by_word.keys() & {"", *re.findall(r"\w+", folded(text))}:
                for other in by_word[word]:
                    partition.join(path, other)
                del by_word[word][1:]  # they are one group now
    return partition.groups()


def _importer_text(targets: Targets, path: str, dialect: Dialect) -> str:
    """Empty for a script that imports nothing."""
    try:
        buffer = targets.workspace.text(path) if targets.workspace.is_open(path) else None
        text = buffer.value if buffer else read_text(path).text
    except FileError:
        return ""
    return text if any(word in text for word in dialect.import_words) else ""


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
