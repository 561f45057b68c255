"""Projects that live in memory."""

import posixpath

from fourfold_dialects.registry import DIALECTS


class MemoryHost:
    def __init__(self, files=None, settings=None, names=(), classes=()):
        self.files = dict(files or {})
        self.settings = settings or {}
        self.names = names
        self.classes = classes

    def resolve(self, importer, wanted):
        for folder in (posixpath.dirname(importer), "", *self.settings.get("search-paths", ())):
            path = posixpath.normpath(posixpath.join(folder, wanted))
            if path in self.files:
                return path
        return None

    def read(self, path):
        return self.files.get(path)

    def host_names(self):
        return self.names

    def host_classes(self):
        return self.classes

    def setting_place(self, *keys):
        return None


def open_project(dialect, text, **host):
    """A settled project with `text` as its main file, and that file's document."""
    project = DIALECTS[dialect].project(MemoryHost(**host))
    document = project.open("main" + DIALECTS[dialect].extensions[0], text)
    project.settle()
    return project, document


def analyse(dialect, text, **host):
    return open_project(dialect, text, **host)[1]


def at_cursor(dialect, text, **host):
    """The document of a text with a `$0` in it, and the offset of that mark."""
    return analyse(dialect, text.replace("$0", "", 1), **host), text.index("$0")


def codes(document):
    return [finding.code for finding in sorted(document.diagnostics())]
