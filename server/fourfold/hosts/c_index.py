"""What one walk over a C file finds: calls, functions, macros, values given to variables, and comments."""

import re
from bisect import bisect_left
from collections import defaultdict
from typing import TYPE_CHECKING, NamedTuple

from fourfold.hosts.source import HostSource, comment_text, walk
from fourfold_dialects.core.hosted import HostValue

if TYPE_CHECKING:
    from tree_sitter import Node

_MAX_STEPS = 8  # through variables and macros, which may refer to each other in a cycle


class Function(NamedTuple):
    """A function, or a macro with parameters."""

    name: str
    parameters: list[str]
    node: "Node"


class Call(NamedTuple):
    name: str
    arguments: list["Node"]
    node: "Node"
    within: Function | None

    def argument(self, index: int | None) -> "Node | None":
        return self.arguments[index] if index is not None and index < len(self.arguments) else None


def operands(node: "Node | None") -> list["Node"]:
    return [child for child in node.named_children if child.type != "comment"] if node else []


class Index:
    def __init__(self, path: str, text: str) -> None:
        self.source = source = HostSource("C", path, text)
        self.calls: list[Call] = []
        self.functions: dict[str, Function] = {}
        self.macros: list[Function] = []
        self.defines: dict[str, Node] = {}
        # By the function that they stand in, or "", and the variable.
        self.assigned: dict[tuple[str, str], list[Node]] = defaultdict(list)
        self._comments: list[Node] = []
        function: Function | None = None
        for node in walk(source.root, self._live_children):
            if function and node.start_byte >= function.node.end_byte:
                function = None
            field = node.child_by_field_name
            match node.type:
                case "comment":
                    self._comments.append(node)
                case "call_expression":
                    arguments = operands(field("arguments"))
                    self.calls.append(Call(source.of(field("function")), arguments, node, function))
                case "function_definition":
                    function = Function(self._declared(node), self._parameters(node), node)
                    self.functions[function.name] = function
                case "preproc_function_def":
                    names = [source.of(name) for name in operands(field("parameters"))]
                    self.macros.append(Function(source.of(field("name")), names, node))
                case "preproc_def" if value := field("value"):
                    self.defines[source.of(field("name"))] = value
                case "init_declarator" | "assignment_expression" if value := field("value") or field("right"):
                    name = source.of(field("left")) or self._declared(node)
                    self.assigned[function.name if function else "", name].append(value)

    def _live_children(self, node: "Node") -> list["Node"]:
        if node.type == "preproc_if":
            condition = self.source.of(node.child_by_field_name("condition"))
            otherwise = node.child_by_field_name("alternative")
            if condition == "0":
                return [otherwise] if otherwise else []
            if condition == "1":
                return [child for child in node.named_children if child != otherwise]
        return node.named_children

    def _declared(self, node: "Node") -> str:
        while inner := node.child_by_field_name("declarator"):
            node = inner
        return self.source.of(node)

    def _parameters(self, definition: "Node") -> list[str]:
        node: Node | None = definition
        while node and node.type != "function_declarator":
            node = node.child_by_field_name("declarator")
        return [self._declared(one) for one in operands(node and node.child_by_field_name("parameters"))]

    def bare(self, node: "Node") -> "Node":
        """An expression without its parentheses and casts, and the live branch of a constant `?:`."""
        while True:
            parts = operands(node)
            if node.type in ("parenthesized_expression", "cast_expression") and parts:
                node = parts[-1]
            elif node.type == "conditional_expression" and self.source.of(parts[0]) in ("0", "1"):
                node = parts[1 if self.source.of(parts[0]) == "1" else -1]
            else:
                return node

    def is_null(self, node: "Node") -> bool:
        return self.source.of(self.bare(node)) in ("0", "NULL", "nullptr")

    def value_of(self, node: "Node", within: Function | None) -> "Node":
        """The value last given to a variable before this use of it. Any other expression is its own value."""
        node = self.bare(node)
        name = self.source.of(node) if node.type == "identifier" else ""
        for scope in (within.name if within else "", ""):
            values = self.assigned.get((scope, name), [])
            if before := bisect_left(values, node.start_byte, key=lambda value: value.start_byte):
                return self.bare(values[before - 1])
        return node

    def callee(self, node: "Node") -> str:
        return self.source.of(node.child_by_field_name("function")) if node.type == "call_expression" else ""

    def string(self, node: "Node", within: Function | None, makers: dict[str, int]) -> HostValue | None:
        """The constant text of an expression. `makers` are calls that wrap one, with its argument."""
        for _ in range(_MAX_STEPS):
            node = self.bare(node)
            if node.type == "string_literal":
                return HostValue(self.source.of(node)[1:-1], self.source.place(node, quotes=1))
            if node.type == "identifier":
                defined = re.match(r'\s*"([^"]*)"', self.source.of(self.defines.get(self.source.of(node))))
                if defined:
                    return HostValue(defined[1], self.source.place(node))
                node = self.value_of(node, within)
                continue
            arguments = operands(node.child_by_field_name("arguments"))
            index = makers.get(self.callee(node), len(arguments))
            if index >= len(arguments):
                break
            node = arguments[index]
        return None

    def comment_above(self, node: "Node") -> str:
        """The comments that end on the line above the one where a node starts, or before it on that line."""
        text = self.source.text
        index = bisect_left(self._comments, node.start_byte, key=lambda comment: comment.start_byte)
        position, lead = self.source.start(node), r"[ \t]*(?:\r\n?|\n)?[^;,\r\n]*"
        found: list[str] = []
        for comment in reversed(self._comments[max(index - 50, 0) : index]):
            start = self.source.start(comment)
            alone = re.search(r"(?:\A|[\r\n])[ \t]*\Z", text[max(start - 200, 0) : start])
            if not alone or not re.compile(lead).fullmatch(text, self.source.end(comment), position):
                break
            found.append(comment_text(self.source.of(comment)))
            if text.startswith("/*", start):
                break
            position = start
        return "\n".join(reversed(found))

    def comment_beside(self, node: "Node") -> str:
        """The comment that follows a node on its last line."""
        index = bisect_left(self._comments, node.end_byte, key=lambda comment: comment.start_byte)
        for comment in self._comments[index : index + 1]:
            gap = self.source.end(node), self.source.start(comment)
            if re.compile(r"[ \t,;)]*").fullmatch(self.source.text, *gap):
                return comment_text(self.source.of(comment))
        return ""
