"""The annotated classes of a Java file.

They are read from tree-sitter's tokens and not from its tree, whose shape is lost around half-written code.
"""

from typing import TYPE_CHECKING, NamedTuple

from fourfold.hosts.java.class_index import ClassIndex
from fourfold.hosts.java.declarations import (
    JavaClass,
    JavaFile,
    Method,
    children,
    field_spelling,
    has_modifier,
    modifiers,
    simple_name,
)
from fourfold.hosts.java.evaluation.evaluator import Evaluator
from fourfold.hosts.java.evaluation.state import OutOfSteps
from fourfold.hosts.java.javadoc import javadoc_text
from fourfold.hosts.java.strings import literal_text
from fourfold.hosts.source import HostSource, walk
from fourfold_dialects.core.diagnostics import Place
from fourfold_dialects.core.host_program import UNREAD
from fourfold_dialects.core.hosted import HostAnnotation, HostClass, HostMethod, HostParameter, HostValue

if TYPE_CHECKING:
    from tree_sitter import Node

_MODIFIERS = {
    "public",
    "protected",
    "private",
    "static",
    "final",
    "abstract",
    "strictfp",
    "sealed",
    "non-sealed",
}
_CLASS_WORDS = {"class", "enum", "record"}
_ENDS_ARGUMENTS = _MODIFIERS | {"enum", "interface", ";", ""}
_BODIES = ("block", "constructor_body")
_MAX_CONSTANT_STEPS = 50_000


class _Token(NamedTuple):
    text: str
    place: Place
    node: "Node"
    doc: str = ""  # the Javadoc comment just before it


def read_classes(path: str, text: str) -> list[HostClass]:
    """The classes of a file by itself. An argument that cannot be read has an empty `text`."""
    if "@" not in text:
        return []
    index = ClassIndex({path: text}, {})
    return [
        found._replace(annotations=tuple(map(_without_unread, found.annotations)))
        for found in annotated_classes(index.file(path), Evaluator(index, None))
    ]


def _without_unread(annotation: HostAnnotation) -> HostAnnotation:
    values = (value._replace(text="") if UNREAD in value.text else value for value in annotation.values)
    return annotation._replace(values=tuple(values), nested=tuple(map(_without_unread, annotation.nested)))


def annotated_classes(file: JavaFile, evaluator: Evaluator) -> list[HostClass]:
    """The classes that carry an annotation. `evaluator` works out the constants in their arguments."""
    return _Reader(file, evaluator).classes() if "@" in file.code else []


def _tokens(source: HostSource) -> list[_Token]:
    def parts(node: "Node") -> list["Node"]:
        if node.type == "string_literal" or (node.type in _BODIES and "@" not in source.of(node)):
            return []
        return node.children

    tokens: list[_Token] = []
    doc = ""
    for node in walk(source.root, parts):
        if node.start_byte == node.end_byte or parts(node):
            continue
        text = source.of(node)
        if node.type not in ("block_comment", "line_comment"):
            tokens.append(_Token(text, source.place(node), node, doc))
            doc = ""
        elif text.startswith("/**"):
            doc = text
    return tokens


def _is_name(text: str) -> bool:
    return text.replace("$", "_").isidentifier()


class _Reader:
    def __init__(self, file: JavaFile, evaluator: Evaluator) -> None:
        self.file = file
        self.evaluator = evaluator
        self.tokens = _tokens(file.source)
        self.index = 0

    def peek(self, ahead: int = 0) -> str:
        index = self.index + ahead
        return self.tokens[index].text if index < len(self.tokens) else ""

    def classes(self) -> list[HostClass]:
        found: list[HostClass] = []
        depth = 0
        while self.peek():
            doc = self.tokens[self.index].doc
            annotations = self.modifiers()
            word = self.peek()
            if annotations and word in _CLASS_WORDS and _is_name(self.peek(1)):
                name = self.tokens[self.index + 1]
                found.append(
                    self.with_members(
                        HostClass(name.text, name.place, javadoc_text(doc), annotations), name.node
                    )
                )
            elif annotations and depth <= 0 and word not in ("interface", "@interface", "package"):
                # Outside any class, annotations can only be those of a class that is yet to be written.
                found.append(HostClass("", annotations[0].place, javadoc_text(doc), annotations))
            depth += {"{": 1, "}": -1}.get(word, 0)
            self.index += 1
        return found

    def modifiers(self) -> tuple[HostAnnotation, ...]:
        annotations: list[HostAnnotation] = []
        while True:
            if self.at_annotation():
                annotations.append(self.annotation(outermost=True))
            elif self.peek() in _MODIFIERS or self.peek() == "@":
                self.index += 1
            else:
                return tuple(annotations)

    def at_annotation(self) -> bool:
        word = self.peek(1)
        return self.peek() == "@" and _is_name(word) and word not in _ENDS_ARGUMENTS and word != "class"

    def annotation(self, outermost: bool) -> HostAnnotation:
        start = self.tokens[self.index].place.start
        self.index += 1
        while self.peek(1) == "." and _is_name(self.peek(2)):
            self.index += 2
        name = self.tokens[self.index]
        self.index += 1
        values: list[HostValue] = []
        nested: list[HostAnnotation] = []
        key = "value"
        if self.peek() == "(":
            self.index += 1
            while (word := self.peek()) not in _ENDS_ARGUMENTS and word != "class":
                if word == "@":
                    # A container's name is the plural of what it holds; anything else follows a lost `)`.
                    if not (outermost and self.at_annotation() and self.holds(name.text)):
                        break
                    nested.append(self.annotation(outermost=False))
                elif word in ("{", "}", ",", ")"):
                    self.index += 1
                    if word == ")":
                        break
                elif self.peek(1) == "=":
                    key = word
                    self.index += 2
                else:
                    value = self.value()
                    values += [value] if key == "value" else []
        return HostAnnotation(name.text, name.place._replace(start=start), tuple(values), tuple(nested))

    def holds(self, container: str) -> bool:
        ahead = 1
        while self.peek(ahead + 1) == ".":
            ahead += 2
        return container.startswith(self.peek(ahead)) and container != self.peek(ahead)

    def value(self) -> HostValue:
        """An argument, or an item of one. It takes at least one token."""
        first, depth = self.tokens[self.index], 0
        while True:
            depth += {"(": 1, ")": -1}.get(self.peek(), 0)
            self.index += 1
            word = self.peek()
            if word in _ENDS_ARGUMENTS or word == "@" or (word == "class" and self.peek(-1) != "."):
                break
            if depth <= 0 and word in (",", "{", "}", ")"):
                break
        last = self.tokens[self.index - 1]
        path, start, end = place = first.place._replace(end=last.place.end)
        if first is last and first.node.type == "string_literal" and end - start > 1:
            return HostValue(literal_text(first.text), Place(path, start + 1, end - 1))
        node = self.file.source.root.named_descendant_for_byte_range(
            first.node.start_byte, last.node.end_byte
        )
        return (
            self.constant(node)
            if node and self.file.source.place(node) == place
            else HostValue(UNREAD, place)
        )

    def constant(self, node: "Node") -> HostValue:
        """The value of a constant expression, with the place of that expression."""
        owner, evaluator = self.file.class_around(node), self.evaluator
        try:
            value = evaluator.start(self.file, owner, _MAX_CONSTANT_STEPS, lambda: evaluator.evaluate(node))
        except OutOfSteps:
            value = None
        place = self.file.source.place(node, 1 if node.type == "string_literal" else 0)
        return HostValue(value.text if isinstance(value, HostValue) else UNREAD, place)

    def with_members(self, found: HostClass, name: "Node") -> HostClass:
        """The class with its annotated methods, which are read only where its syntax is whole."""
        declared = self.file.class_around(name)
        if declared is None or declared.name != found.name or declared.node.has_error:
            return found
        methods = (self.method(method) for overloads in declared.methods.values() for method in overloads)
        return found._replace(methods=tuple(filter(None, methods)), is_public=_is_public(declared))

    def method(self, method: Method) -> HostMethod | None:
        node, place = method.node, self.file.source.place
        if node is None or not (annotations := self.annotations_of(node)):
            return None
        parameters = (
            HostParameter(one.type, self.annotations_of(one.node), place(one.node))
            for one in method.parameters
        )
        name = place(node.child_by_field_name("name") or node)
        return HostMethod(
            method.name, name, annotations, tuple(parameters), method.returns, has_modifier(node, "public")
        )

    def annotations_of(self, declaration: "Node") -> tuple[HostAnnotation, ...]:
        return tuple(
            HostAnnotation(
                simple_name(field_spelling(node, "name")),
                self.file.source.place(node),
                tuple(
                    self.constant(one.child_by_field_name("value") or one)
                    for one in children(node.child_by_field_name("arguments"))
                ),
            )
            for node in modifiers(declaration)
            if node.type.endswith("annotation")
        )


def _is_public(declared: JavaClass) -> bool:
    """Whether the virtual machine takes a class for a public one, as it does a protected one."""
    in_interface = declared.outer is not None and declared.outer.node.type == "interface_declaration"
    return in_interface or has_modifier(declared.node, "public") or has_modifier(declared.node, "protected")
