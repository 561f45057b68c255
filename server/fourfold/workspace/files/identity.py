"""One path for each file, however it is reached.

A file can have many names: through symbolic links, hard links and junctions, and in another letter case or
Unicode form on a disk that ignores those. Its *identity* is its real path, spelt as the disk spells it. Of
several hard links, it is the first one met. The workspace keys everything by identity.
"""

import os
import stat

from fourfold.workspace.files.io import is_inside
from fourfold.workspace.files.locales import in_locale_encoding

CONFIG_NAME = "fourfold.toml"
_JUNCTION = 0xA0000003  # the reparse tag, which `stat` names only on Windows


def folded(path: str) -> str:
    """A form that is equal for all names that some disk may take for the same."""
    if path.isascii():
        return path.lower()
    from unicodedata import normalize

    return normalize("NFD", path).casefold()


def is_link(status: os.stat_result) -> bool:
    """Whether an `lstat` shows a symbolic link or a Windows junction."""
    return stat.S_ISLNK(status.st_mode) or getattr(status, "st_reparse_tag", 0) == _JUNCTION


def ancestors(folder: str) -> list[str]:
    """The folder and every folder above it, innermost first."""
    folders = [folder]
    while (parent := os.path.dirname(folders[-1])) != folders[-1]:
        folders.append(parent)
    return folders


class Identities:
    """Remembers what it found on disk until `forget` is told of a change.

    An *entry* is a name in a real folder: a path whose last part alone may still be a link.
    """

    def __init__(self) -> None:
        self.link_count = 0  # grows whenever some file or folder gains a name
        # A settings file holds for the folder that its name stands in, so a link there is not followed.
        self.settings_file: str | None = None
        self.broken_links: set[str] = set()
        self._by_path: dict[str, str] = {}
        self._by_entry: dict[str, str] = {}
        self._by_inode: dict[tuple[int, int], str] = {}
        self._other_entries: dict[str, dict[str, None]] = {}
        self._listings: dict[str, set[str]] = {}

    def identify(self, path: str) -> str:
        """A key that is no absolute path, such as `untitled:1`, is its own identity."""
        if (identity := self._by_path.get(path)) is None:
            identity = self._follow(self.entry(path)) if os.path.isabs(path) else path
            self._by_path[path] = identity
        return identity

    def entry(self, path: str) -> str:
        folder, name = os.path.split(os.path.normpath(path))
        if not name:
            return _real_drive(folder)
        if folder not in self._by_path:
            # From the top down, since a path can be deeper than Python's stack.
            for each in reversed(ancestors(folder)):
                self.identify(each)
        return os.path.join(self._by_path[folder], name)

    def names(self, identity: str) -> list[str]:
        """The identity, and then the other paths by which the file has been reached."""
        names = [identity]
        for folder in ancestors(identity) if self._other_entries else ():
            names += (entry + identity[len(folder) :] for entry in self._other_entries.get(folder, ()))
        return names

    def links(self) -> list[str]:
        """Every entry met that leads somewhere else."""
        return [entry for entries in self._other_entries.values() for entry in entries]

    def is_outdated(self, path: str) -> bool:
        """Whether a path no longer leads to the file that is remembered for it."""
        try:
            return not _is_same(self.identify(path), os.stat(path))
        except (OSError, ValueError):
            return False

    def forget(self, path: str) -> list[str]:
        """Look at a changed path afresh. Gives its entry, and each identity that it had or has now."""
        entry = self.entry(path)
        old = self._by_entry.get(entry, entry)
        invalidated = {entry, old, *self._other_entries.get(old, ()), *self.broken_links}
        self._listings.pop(os.path.dirname(entry), None)
        if not os.path.isfile(entry):
            self._listings.clear()
            inside = entry.rstrip(os.sep) + os.sep
            invalidated.update(
                name
                for name, real in self._by_entry.items()
                if name.startswith(inside) or real.startswith(inside)
            )
        before = {name: self._by_entry.pop(name, name) for name in sorted(invalidated)}
        self._by_path.clear()
        self.broken_links.clear()
        for name, real in before.items():
            self._other_entries.get(real, {}).pop(name, None)
        affected = [entry, old]
        for name, real in before.items():
            if (now := self.identify(name)) != real:
                affected += real, now
        return list(dict.fromkeys(affected))

    def _follow(self, entry: str) -> str:
        if entry in self._by_entry:
            return self._by_entry[entry]
        try:
            status = os.lstat(entry)
        except (OSError, ValueError):
            legacy = in_locale_encoding(entry)
            return self._follow(legacy) if legacy != entry and os.path.lexists(legacy) else entry
        self._by_entry[entry] = entry  # ends a search that comes back here
        identity = self._by_entry[entry] = self._look_up(entry, status)
        if identity != entry:
            self._other_entries.setdefault(identity, {})[entry] = None
            self.link_count += 1
        return identity

    def _look_up(self, entry: str, status: os.stat_result) -> str:
        spelt = self._as_on_disk(entry, status)
        if os.path.basename(spelt) == CONFIG_NAME or spelt == self.settings_file:
            return spelt
        if is_link(status):
            if os.path.exists(entry):
                return self.identify(os.path.realpath(entry))
            self.broken_links.add(entry)
        elif stat.S_ISREG(status.st_mode) and status.st_ino:
            inode = status.st_dev, status.st_ino
            first = self._by_inode.get(inode) if status.st_nlink > 1 else None
            if first and _is_same(first, status):
                return first
            self._by_inode[inode] = spelt
        return spelt

    def _as_on_disk(self, entry: str, status: os.stat_result) -> str:
        """The entry in the letter case and Unicode form that its folder lists."""
        folder, name = os.path.split(entry)
        # Most disks mind case, and asking for the name in another case is cheaper than listing the folder.
        if name.isascii() and "~" not in name:
            other = name.swapcase()
            if other == name or not _is_same(os.path.join(folder, other), status):
                return entry
        if folder not in self._listings or name not in self._listings[folder]:
            try:
                self._listings[folder] = set(os.listdir(folder))
            except OSError:
                return entry
        listing = self._listings[folder]
        if not name or name in listing:
            return entry
        # A short name of Windows, such as `PROGRA~1`, is not like the long one at all.
        alike = [each for each in listing if folded(each) == folded(name)] or listing
        paths = (os.path.join(folder, each) for each in sorted(alike))
        return next((path for path in paths if _is_same(path, status)), entry)


class Spellings:
    """Gives paths back the way the user wrote them, for example through a linked folder."""

    def __init__(self, identities: Identities) -> None:
        self._identities = identities
        self._spelt: dict[str, str] = {}

    def learn(self, path: str) -> str:
        """Note how the user writes a path and the folders above it, and give its identity."""
        identity = real = self._identities.identify(path)
        for spelt in ancestors(path):
            if self._identities.identify(spelt) != real:
                break
            self._spelt.setdefault(real, spelt)
            real = os.path.dirname(real)
        return identity

    def spell(self, identity: str) -> str:
        for folder in ancestors(identity):
            if (spelt := self._spelt.get(folder)) is not None and is_inside(identity, folder):
                rest = identity[len(folder) :].lstrip(os.sep)
                return os.path.join(spelt, rest) if rest else spelt
        return identity


def _is_same(path: str, status: os.stat_result) -> bool:
    try:
        return os.path.samestat(os.lstat(path), status)
    except OSError:
        return False


def _real_drive(top: str) -> str:
    """On Windows, `c:\\` is `C:\\`, and a drive letter can stand for a folder or a share."""
    if os.name != "nt":
        return os.sep
    real = os.path.realpath(top)
    return real[0].upper() + real[1:]
