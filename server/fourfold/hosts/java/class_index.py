"""The classes of a program, found by name. A file is parsed only when one of its classes is needed."""

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import lru_cache

from fourfold.hosts.java.declarations import Field, JavaClass, JavaFile, Method, package_of, simple_name
from fourfold_dialects.core.host_program import SourceSet

_DECLARED = re.compile(r"(?:class|enum|interface|record)\s+([\w$]+)")
# A change to one file then costs one parse.
parsed_file = lru_cache(maxsize=256)(JavaFile)


class TooManyFiles(Exception):
    pass


class ClassIndex:
    def __init__(self, texts: Mapping[str, str], source_sets: Mapping[str, SourceSet]) -> None:
        self.texts = texts
        self._source_sets = source_sets
        self._files: dict[str, JavaFile] = {}
        self._max_files: int | None = None
        self._declaring: dict[str, list[str]] = {}  # the files that may declare a class of some name
        for path, text in texts.items():
            for name in set(_DECLARED.findall(text)):
                self._declaring.setdefault(name, []).append(path)
        # What has been looked for. A file with none of it had no effect on any answer.
        self._class_names: set[str] = set()
        self._searches: dict[tuple[str, ...], list[str]] = {}
        self._resolved: dict[tuple[str, JavaClass | JavaFile], JavaClass | None] = {}
        self._lineages: dict[JavaClass, list[JavaClass]] = {}
        self._subclasses: dict[JavaClass, list[JavaClass]] = {}

    @contextmanager
    def parsing_at_most(self, count: int) -> Iterator[None]:
        """Inside, a question that needs more than `count` further files raises `TooManyFiles`."""
        self._max_files = len(self._files) + count
        try:
            yield
        except TooManyFiles:
            # Some answers were left half made.
            for answers in (self._resolved, self._lineages, self._subclasses):
                answers.clear()
            raise
        finally:
            self._max_files = None

    def file(self, path: str) -> JavaFile:
        if path not in self._files:
            if len(self._files) == self._max_files:
                raise TooManyFiles
            self._files[path] = parsed_file(path, self.texts[path])
        return self._files[path]

    def paths_with(self, *words: str) -> list[str]:
        """The files whose text holds every one of the words."""
        if words not in self._searches:
            found = [path for path, text in self.texts.items() if words[0] in text]
            self._searches[words] = [
                path for path in found if all(word in self.texts[path] for word in words)
            ]
        return self._searches[words]

    def would_use(self, text: str) -> bool:
        """Whether a file with some text would have been found by any question so far."""
        is_found = any(all(word in text for word in words) for words in self._searches)
        return is_found or not self._class_names.isdisjoint(_DECLARED.findall(text))

    def resolve(self, name: str, within: JavaClass | JavaFile) -> JavaClass | None:
        """The class that a name means in some code. None for a class of a library."""
        key = name, within
        if key not in self._resolved:
            self._resolved[key] = None  # a class may name itself as its own supertype
            file = within if isinstance(within, JavaFile) else within.file
            first, *rest = name.split(".")
            self._class_names.add(first)
            found = self._simple(first, within, file)
            self._resolved[key] = self._inside(found, rest) if found else self._qualified(name, file)
        return self._resolved[key]

    def _simple(self, name: str, within: JavaClass | JavaFile, file: JavaFile) -> JavaClass | None:
        if name not in self._declaring:
            return None
        around = within if isinstance(within, JavaClass) else None
        while around:
            if found := self._inside(around, [name]):
                return found
            around = around.outer
        if name in file.classes:
            return file.classes[name]
        if name in file.imports:
            return self._qualified(file.imports[name], file)
        prefixes = (file.package, *file.wildcard_imports, *file.static_wildcard_imports)
        return next(
            filter(None, (self._qualified(f"{one}.{name}".lstrip("."), file) for one in prefixes)), None
        )

    def _qualified(self, name: str, user: JavaFile) -> JavaClass | None:
        parts, own_set = name.split("."), self._source_sets.get(user.path)
        self._class_names.update(parts)
        for index, part in enumerate(parts):
            paths = self._declaring.get(part, ())
            for path in sorted(paths, key=lambda path: self._source_sets.get(path) != own_set):
                if (
                    package_of(self.texts[path]) == ".".join(parts[:index])
                    and part in self.file(path).classes
                ):
                    return self._inside(self.file(path).classes[part], parts[index + 1 :])
        return None

    def _inside(self, outer: JavaClass | None, names: list[str]) -> JavaClass | None:
        for name in names:
            lineage = self.lineage(outer) if outer else ()
            outer = next((one.nested[name] for one in lineage if name in one.nested), None)
        return outer

    def parents(self, child: JavaClass) -> list[JavaClass]:
        resolved = (self.resolve(name, child.outer or child.file) for name in child.supertypes)
        return [one for one in resolved if one]

    def lineage(self, child: JavaClass) -> list[JavaClass]:
        """A class and its supertypes in the program: nearest first, and classes before interfaces."""
        if child not in self._lineages:
            self._lineages[child] = [child]
            inherited = dict.fromkeys(one for parent in self.parents(child) for one in self.lineage(parent))
            inherited.pop(child, None)
            ordered = sorted(inherited, key=lambda one: one.node.type == "interface_declaration")
            self._lineages[child] = [child, *ordered]
        return self._lineages[child]

    def supertype_names(self, child: JavaClass) -> frozenset[str]:
        """The simple names of all its supertypes, those of libraries included."""
        return frozenset(simple_name(name) for one in self.lineage(child) for name in one.supertypes)

    def subclasses(self, parent: JavaClass) -> list[JavaClass]:
        """A class and the named classes below it."""
        if parent not in self._subclasses:
            found = self._subclasses[parent] = [parent]
            for above in found:
                extends = re.compile(rf"(?:extends|implements)\s[^{{;()]*\b{re.escape(above.name)}\b")
                for path in self.paths_with(above.name) if above.name else ():
                    classes = self.file(path).named_classes if extends.search(self.texts[path]) else ()
                    found += [one for one in classes if one not in found and above in self.parents(one)]
        return self._subclasses[parent]

    def field(self, owner: JavaClass, name: str) -> Field | None:
        return next((one.fields[name] for one in self.lineage(owner) if name in one.fields), None)

    def methods(self, owner: JavaClass, name: str) -> list[Method]:
        """The overloads of a method, without those that are overridden."""
        found: dict[tuple[str, ...], Method] = {}
        for one in self.lineage(owner):
            for method in one.methods.get(name, ()):
                found.setdefault(tuple(simple_name(each.type) for each in method.parameters), method)
        return list(found.values())

    def static_imports(self, name: str, file: JavaFile) -> list[JavaClass]:
        """The classes from which a file may import a static member of some name."""
        owners = [file.imports[name].rpartition(".")[0]] if name in file.imports else []
        resolved = (self._qualified(owner, file) for owner in (*owners, *file.static_wildcard_imports))
        return [one for one in resolved if one]
