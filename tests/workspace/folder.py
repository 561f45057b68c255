"""A scratch project on disk, and a workspace over it."""

import os

from fourfold.workspace import Workspace


def write(folder, files):
    for name, content in files.items():
        path = folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())


def fail(path, error):
    raise error


class Folder:
    """Indexed as the server would index it. Names are relative to the folder."""

    def __init__(self, root, files, on_bug=fail):
        self.root = root
        write(root, files)
        self.workspace = Workspace([str(root)], on_bug=on_bug)
        self.index()
        self.workspace.take_stale()

    def __truediv__(self, name):
        return os.path.normpath(self.root / name)

    def index(self):
        while self.workspace.needs_discovery:
            self.workspace.needs_discovery = False
            for path in filter(None, self.workspace.discover(str(self.root))):
                self.workspace.load(path)
            list(self.workspace.discover_importers())

    def names(self):
        return sorted(self._name(path) for path in self.workspace.paths())

    def codes(self, name):
        return [finding.code for finding in self.workspace.findings(self / name)]

    def stale(self):
        return {self._name(path): is_kept for path, is_kept in self.workspace.take_stale().items()}

    def save(self, name, content):
        write(self.root, {name: content})
        self.tell(name)

    def delete(self, name):
        (self.root / name).unlink()
        self.tell(name)

    def tell(self, name):
        self.workspace.changed_on_disk(self / name)
        self.index()

    def open(self, name):
        self.workspace.open(self / name, (self.root / name).read_bytes().decode())

    def replace(self, name, old, new):
        start = self.workspace.text(self / name).value.index(old)
        self.workspace.edit(self / name, start, start + len(old), new)

    def _name(self, path):
        return os.path.relpath(path, self.root).replace(os.sep, "/")
