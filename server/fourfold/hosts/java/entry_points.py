"""Where to start following a program: the methods that lead to the library, and that nothing calls.

Callers are found by name, so some are found that call another method. Following those does no harm.
"""

import re
from collections.abc import Iterable, Iterator

from fourfold.hosts.java.class_index import ClassIndex
from fourfold.hosts.java.declarations import (
    STATIC_INITIALIZER,
    Field,
    JavaFile,
    Method,
    children,
    modifiers,
    simple_name,
)
from fourfold_dialects.core.diagnostics import Place
from fourfold_dialects.core.host_program import NEW, Gap, JavaLibrary

# The JDK has these too, so a call counts only in a file that has some sign of the method's class.
_COMMON_NAMES = frozenset(
    [
        "add",
        "get",
        "put",
        "set",
        "of",
        "run",
        "call",
        "apply",
        "accept",
        "test",
        "build",
        "create",
        "parse",
        "start",
        "close",
        "append",
        "toString",
    ]
)
_MAX_UNSIGNED_FILES = 40  # a name that more files hold is treated like those


class TooManyMethods(Exception):
    pass


class EntryPoints:
    def __init__(self, index: ClassIndex, library: JavaLibrary, files: list[JavaFile]) -> None:
        self._index = index
        self.files = files  # those that mention the library
        self.gaps: dict[str, Gap] = {}  # by file
        self.set_up: list[Method] = []  # the methods that use the library themselves
        self.relevant: dict[Method, None] = {}  # in the order in which they were found
        self.called: set[Method] = set()
        self.callbacks: dict[Method, None] = {}
        for file in files:
            self.set_up += self._methods_with(file, library.set_up)
            self.callbacks.update(dict.fromkeys(self._methods_with(file, library.callback)))

    def _methods_with(self, file: JavaFile, pattern: re.Pattern[str]) -> Iterator[Method]:
        for match in pattern.finditer(file.code):
            yield from self._methods_at(file, match)

    def _methods_at(self, file: JavaFile, match: re.Match[str]) -> list[Method]:
        methods = file.methods_at(match.start())
        if methods is None:
            reason = "The Java around this cannot be parsed"
            self.gaps.setdefault(file.path, Gap(Place(file.path, *match.span()), reason))
        return methods or []

    def add(self, methods: Iterable[Method], limit: int | None = None) -> list[Method]:
        """Make methods relevant, with all that call them, and give those that were not yet.

        If there are more than `limit`, it adds none, and raises `TooManyMethods`.
        """
        added: dict[Method, bool] = {}  # with whether it has a caller
        waiting = list(methods)
        for method in waiting:
            if method not in self.relevant and method not in added:
                if len(added) == limit:
                    raise TooManyMethods
                callers = [caller for caller in self._callers(method) if caller is not method]
                added[method] = bool(callers)
                waiting += callers
        self.relevant.update(dict.fromkeys(added))
        self.called.update(method for method, is_called in added.items() if is_called)
        return list(added)

    def _callers(self, method: Method) -> Iterator[Method]:
        owner = method.owner
        if method.name == STATIC_INITIALIZER or (method.name == "main" and method.is_static):
            return
        if method.name == NEW:
            yield from [owner.static_initializer] if owner.constants else []
            for child in self._index.subclasses(owner)[1:]:
                yield from child.methods[NEW]
            word, pattern = (
                owner.name,
                rf"\bnew\s+(?:[\w$]+\.)*{re.escape(owner.name)}\b|\b{re.escape(owner.name)}::new",
            )
        else:
            word, pattern = (
                method.name,
                rf"(?<![\w$]){re.escape(method.name)}\s*\(|(?<=::){re.escape(method.name)}\b",
            )
        paths = self._index.paths_with(word)
        signs = self._signs(method) if word in _COMMON_NAMES or len(paths) > _MAX_UNSIGNED_FILES else [""]
        for path in paths:
            text = self._index.texts[path]
            if any(sign in text for sign in signs) and re.search(pattern, text):
                file = self._index.file(path)
                for match in re.finditer(pattern, file.code):
                    if _may_call(file, match.start(), method):
                        yield from self._methods_at(file, match)

    def _signs(self, method: Method) -> list[str]:
        """The names of a method's class and of its relatives, and of what is declared with those types."""
        if method.is_static or method.name == NEW:
            return [one.name for one in self._index.subclasses(method.owner)]
        family = (*self._index.lineage(method.owner), *self._index.subclasses(method.owner))
        types = list(dict.fromkeys(one.name for one in family))
        declared = re.compile(rf"\b(?:{'|'.join(map(re.escape, types))})\s+([\w$]+)\s*[(;=]")
        texts = {self._index.texts[path] for name in types for path in self._index.paths_with(name)}
        return [*types, *{name for text in texts for name in declared.findall(text)}]

    def writers(self, field: Field) -> Iterator[Method]:
        """The methods that may assign to a field, or change the collection in it."""
        name = re.escape(field.name)
        changed = rf"\b{name}\s*(?:[-+|&]?=(?!=)|\+\+|--|\.\s*(?:add|put|push|append|compute|remove|set))"
        handed_on = rf"|(?:\breturn\s+|[(,]\s*)(?:this\.)?{name}\s*[;,)]|\b{name}::"
        is_container = re.search(r"List|Map|Set|Collection|Deque|Queue|Builder", field.type)
        pattern = re.compile(changed + handed_on if is_container else changed)
        index, own = self._index, field.owner.file.path
        for path in [own] if field.is_private else index.paths_with(field.name, field.owner.name):
            if not pattern.search(index.texts[path]):
                continue
            file = index.file(path)
            for match in pattern.finditer(file.code):
                if file.node_at(match.start()) != field.node:
                    yield from file.methods_at(match.start()) or ()

    def in_order(self, early: Iterable[Method]) -> list[Method]:
        """The entry points, and then the other relevant methods, in case they have not run by then."""
        first = {method for method in early if method not in self.called}

        def rank(method: Method) -> tuple[bool, bool, bool, str, int]:
            position = (method.node or method.owner.node).start_byte
            is_main = method.name == "main"
            return (
                method in self.called,
                is_main or method not in first,
                not is_main,
                method.owner.file.path,
                position,
            )

        return sorted(self.relevant, key=rank)

    def is_unused_helper(self, method: Method) -> bool:
        """Whether a method takes a pattern from its caller, and has no caller, not even a framework."""
        if method in self.called or method.node is None or method.name == NEW:
            return False
        is_annotated = any(one.type.endswith("annotation") for one in modifiers(method.node))
        return not is_annotated and any(
            simple_name(one.type) in ("String", "Pattern") for one in method.parameters
        )


def _may_call(file: JavaFile, offset: int, method: Method) -> bool:
    node = file.node_at(offset).parent
    if node is None or node.type == "method_declaration":
        return False
    arguments = node.child_by_field_name("arguments")
    return arguments is None or node.has_error or method.takes(len(children(arguments)))
