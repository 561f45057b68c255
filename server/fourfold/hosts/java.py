"""The annotated classes of a Java file.

They are read from tree-sitter's tokens and not from its tree, whose shape is lost around half-written code.
"""

import re
from typing import TYPE_CHECKING, NamedTuple

from fourfold.hosts.javadoc import javadoc_text
from fourfold.hosts.source import HostSource, walk
from fourfold_dialects.core.diagnostics import Place
from fourfold_dialects.core.hosted import HostAnnotation, HostClass, HostValue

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
_MAX_CONSTANT_LENGTH = 65535  # the class file format's own limit
_QUOTED = re.compile(
    r'''//[^\r\n]*|/\*.*?(?:\*/|\Z)|"""(?:\\.|[^\\])*?(?:"""|\Z)|'(?:\\.|[^'\\\r\n]){1,6}'|'''
    r""""(?:\\[^\r\n]|[^"\\\r\n])*+(?:"|(?P<unclosed>))""",
    re.DOTALL,
)
_ESCAPE = re.compile(r"\\(?:u+([0-9a-fA-F]{4})|([0-3]?[0-7]{1,2})|(\r?\n|.))")
_ESCAPED = {"n": "\n", "t": "\t", "r": "\r", "b": "\b", "f": "\f", "s": " ", "\n": "", "\r\n": ""}


class _Token(NamedTuple):
    text: str
    place: Place
    doc: str = ""  # the Javadoc comment just before it


def read_classes(path: str, text: str) -> list[HostClass]:
    """The classes that carry an annotation.

    An argument that is no string constant of this file has an empty `text`, and its `place` covers it.
    """
    if "@" not in text:
        return []
    return _Reader(_tokens(HostSource("Java", path, _QUOTED.sub(_blank_unclosed, text)))).classes()


def _blank_unclosed(quoted: re.Match[str]) -> str:
    """The grammar would let an unclosed string run on, and take later code for text."""
    return quoted[0] if quoted["unclosed"] is None else "?".ljust(len(quoted[0]))


def _tokens(source: HostSource) -> list[_Token]:
    def children(node: "Node") -> list["Node"]:
        if node.type == "string_literal" or (node.type in _BODIES and "@" not in source.of(node)):
            return []
        return node.children

    tokens: list[_Token] = []
    doc = ""
    for node in walk(source.root, children):
        if node.start_byte == node.end_byte or children(node):
            continue
        text = source.of(node)
        if node.type not in ("block_comment", "line_comment"):
            tokens.append(_Token(text, source.place(node), doc))
            doc = ""
        elif text.startswith("/**"):
            doc = text
    return tokens


def _is_name(text: str) -> bool:
    return text.replace("$", "_").isidentifier()


def _string(literal: str) -> str:
    if literal.startswith('"""'):
        lines = re.split(r"\r\n?|\n", literal[3:-3])[1:]
        margin = min((len(line) - len(line.lstrip()) for line in lines if line.strip()), default=0)
        content = "\n".join(line[margin:].rstrip() for line in lines)
    else:
        content = literal[1:-1]
    # Escapes give UTF-16 units, so a pair of them may be one character.
    return _ESCAPE.sub(_unescape, content).encode("utf-16", "surrogatepass").decode("utf-16", "replace")


def _unescape(escape: re.Match[str]) -> str:
    unicode, octal, other = escape.groups()
    if other:
        return _ESCAPED.get(other, other)
    return chr(int(unicode, 16) if unicode else int(octal, 8))


class _Reader:
    def __init__(self, tokens: list[_Token]) -> None:
        self.tokens = tokens
        self.index = 0
        self.constants: dict[str, str] = {}
        self.own_classes = {tokens[i].text for i in range(1, len(tokens)) if tokens[i - 1].text == "class"}
        for index in range(len(tokens) - 3):
            if tokens[index].text == "String" and tokens[index + 2].text == "=":
                self.index = index + 3
                if (value := self.value()).text:
                    self.constants.setdefault(tokens[index + 1].text, value.text)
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
                found.append(HostClass(name.text, name.place, javadoc_text(doc), annotations))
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
        """Strings and constants joined by `+`. It takes at least one token."""
        first = self.index
        pieces = [self.term()]
        while self.peek() == "+" and self.peek(1):
            self.index += 1
            pieces.append(self.term())
        path, start, _ = self.tokens[first].place
        end = self.tokens[self.index - 1].place.end
        known = [piece for piece in pieces if piece is not None]
        if len(known) < len(pieces) or sum(map(len, known)) > _MAX_CONSTANT_LENGTH:
            return HostValue("", Place(path, start, end))
        is_literal = len(pieces) == 1 and self.tokens[first].text.startswith('"') and end - start > 1
        quotes = 1 if is_literal else 0
        return HostValue("".join(known), Place(path, start + quotes, end - quotes))

    def term(self) -> str | None:
        word = self.peek()
        self.index += 1
        if word.startswith('"'):
            return _string(word)
        here = True
        while self.peek() == "." and self.peek(1):
            here, word = word in self.own_classes, self.peek(1)
            self.index += 2
        return self.constants.get(word) if here else None
