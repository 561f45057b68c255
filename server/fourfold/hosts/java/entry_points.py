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


class EntryPoints:
    def __init__(self, index: ClassIndex, library: JavaLibrary, files: Iterable[JavaFile]) -> None:
        self._index = index
        self.gaps: dict[str, Gap] = {}  # by file
        self.relevant: dict[Method, None] = {}  # in the order in which they were found
        self.called: set[Method] = set()
        self.callbacks: dict[Method, None] = {}
        for file in files:
            self.add(self._methods_with(file, library.set_up))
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

    def add(self, methods: Iterable[Method]) -> list[Method]:
        """Make methods relevant, with all that call them. It gives those that were not yet."""
        added: list[Method] = []
        waiting = list(methods)
        for method in waiting:
            if method not in self.relevant:
                self.relevant[method] = None
                added.append(method)
                callers = [caller for caller in self._callers(method) if caller is not method]
                if callers:
                    self.called.add(method)
                waiting += callers
        return added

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
        signs = self._signs(method) if word in _COMMON_NAMES else [""]
        for path in self._index.paths_with(word):
            text = self._index.texts[path]
            if any(sign in text for sign in signs) and re.search(pattern, text):
                file = self._index.file(path)
                for match in re.finditer(pattern, file.code):
                    if _may_call(file, match.start(), method):
                        yield from self._methods_at(file, match)

    def _signs(self, method: Method) -> list[str]:
        """The names of a method's class and of its supertypes, and of what is declared with those types."""
        types = [one.name for one in self._index.lineage(method.owner)]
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
        files = (
            [field.owner.file] if field.is_private else self._index.files_with(field.name, field.owner.name)
        )
        for file in files:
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
