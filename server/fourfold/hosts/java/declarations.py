"""The classes of one Java file, with their fields and methods."""

import re
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from fourfold.hosts.java.javadoc import javadoc_text
from fourfold.hosts.source import HostSource, comment_text, walk
from fourfold_dialects.core.host_program import NEW

if TYPE_CHECKING:
    from tree_sitter import Node

STATIC_INITIALIZER = "<static>"
CLASS_NODES = ("class_declaration", "enum_declaration", "record_declaration", "interface_declaration")
_COMMENTS = ("line_comment", "block_comment")
_QUOTED = re.compile(
    r'''//[^\r\n]*|/\*.*?(?:\*/|\Z)|"""(?:\\.|[^\\])*?(?:"""|\Z)|'(?:\\.|[^'\\\r\n]){1,6}'|'''
    r""""(?:\\[^\r\n]|[^"\\\r\n])*+(?:"|(?P<unclosed>))""",
    re.DOTALL,
)
_IMPORT = re.compile(r"\bimport\s+(static\s+)?([\w$.]+?)(\.\*)?\s*;")


def children(node: "Node | None") -> list["Node"]:
    return [child for child in node.named_children if child.type not in _COMMENTS] if node else []


def spelling(node: "Node | None") -> str:
    return (node.text or b"").decode("utf-8", "replace") if node else ""


def field_spelling(node: "Node", field: str) -> str:
    return spelling(node.child_by_field_name(field))


def type_name(node: "Node | None") -> str:
    """A type as it is written, without its type arguments and annotations."""
    text = spelling(node)
    return text if text.isidentifier() else re.sub(r"<.*>|@\w+|\s", "", text, flags=re.DOTALL)


def simple_name(name: str) -> str:
    return name.rpartition(".")[2]


def modifiers(node: "Node") -> list["Node"]:
    first = node.children[0] if node.child_count else None
    return first.children if first and first.type == "modifiers" else []


def has_modifier(node: "Node", word: str) -> bool:
    return any(one.type == word for one in modifiers(node))


def code_only(text: str) -> str:
    """The text with blanks in place of its comments and strings."""
    return _QUOTED.sub(lambda quoted: " " * len(quoted[0]), text)


def package_of(text: str) -> str:
    declared = re.search(r"^\s*package\s+([\w$.]+)\s*;", text, re.MULTILINE)
    return declared[1] if declared else ""


def comment_above(node: "Node") -> str:
    """The comment on the lines just above the statement or the declaration that holds a node."""
    while node.parent and not node.type.endswith(("_statement", "_declaration", "enum_constant")):
        node = node.parent
    lines: list[str] = []
    while (above := node.prev_sibling) and above.type in _COMMENTS:
        before = above.prev_sibling
        is_trailing = before is not None and before.end_point[0] == above.start_point[0]
        if is_trailing or above.end_point[0] + 1 < node.start_point[0]:
            break
        if above.type == "block_comment":
            return " ".join(lines) or javadoc_text(spelling(above))
        lines.insert(0, comment_text(spelling(above)))
        node = above
    return " ".join(line for line in lines if "fourfold:" not in line)


class Parameter(NamedTuple):
    type: str  # for the last of a method with a variable number, the type of one item
    name: str
    node: "Node"


class Field(NamedTuple):
    name: str
    type: str
    owner: "JavaClass"
    node: "Node"  # its name
    initializer: "Node | None"
    is_static: bool
    is_final: bool
    is_public: bool
    is_private: bool


class Method:
    """A method, a constructor, or all the static initializers of a class. An implicit one has no node."""

    def __init__(self, name: str, owner: "JavaClass", node: "Node | None", parameters: "Node | None") -> None:
        self.name = name
        self.owner = owner
        self.node = node
        self.body = node and node.child_by_field_name("body")
        self.returns = type_name(node.child_by_field_name("type")) if node else ""
        self.is_static = name == STATIC_INITIALIZER or (node is not None and has_modifier(node, "static"))
        self.parameters = read_parameters(parameters)
        self.is_variadic = bool(self.parameters) and self.parameters[-1].node.type == "spread_parameter"

    def takes(self, count: int) -> bool:
        return count >= len(self.parameters) - 1 if self.is_variadic else count == len(self.parameters)


def read_parameters(node: "Node | None") -> list[Parameter]:
    """Those of a method, a record or a lambda."""
    found = []
    for one in [node] if node and node.type == "identifier" else children(node):
        if one.type == "identifier":
            found.append(Parameter("", spelling(one), one))
        elif one.type == "formal_parameter":
            declared = type_name(one.child_by_field_name("type")) + field_spelling(one, "dimensions")
            found.append(Parameter(declared, field_spelling(one, "name"), one))
        elif one.type == "spread_parameter" and len(parts := children(one)) > 1:
            found.append(Parameter(type_name(parts[-2]), field_spelling(parts[-1], "name"), one))
    return found


class JavaClass:
    """A class, an enum, a record or an interface. An anonymous class has no name."""

    def __init__(self, file: "JavaFile", node: "Node", outer: "JavaClass | None") -> None:
        self.file = file
        self.node = node
        self.outer = outer
        self.name = field_spelling(node, "name")
        self.supertypes: list[str] = []
        self.fields: dict[str, Field] = {}
        self.methods: dict[str, list[Method]] = {}
        self.nested: dict[str, JavaClass] = {}
        self.constants: list[Node] = []  # of an enum
        # The fields and blocks that run when the class is loaded, and when an instance is made.
        self.static_initializers: list[Field | Node] = []
        self.initializers: list[Field | Node] = []
        self.components = read_parameters(node.child_by_field_name("parameters"))  # of a record
        for component in self.components:
            self.fields[component.name] = Field(
                component.name, component.type, self, component.node, None, False, True, False, True
            )
        for part in children(node):
            if part.type in ("superclass", "super_interfaces", "extends_interfaces"):
                listed = children(part)
                types = children(listed[0]) if listed and listed[0].type == "type_list" else listed
                self.supertypes += map(type_name, types)
        if node.type == "class_body" and node.parent:
            made = node.parent.child_by_field_name("type")
            self.supertypes = [type_name(made) if made else outer.name if outer else ""]
        self._read_members(node if node.type == "class_body" else node.child_by_field_name("body"))
        self.static_initializer = Method(STATIC_INITIALIZER, self, None, None)
        constructors = self.methods.setdefault(NEW, [])
        if not constructors or not (self.components == [] or self._has_canonical_constructor()):
            constructors.append(Method(NEW, self, None, node.child_by_field_name("parameters")))

    def _has_canonical_constructor(self) -> bool:
        types = [component.type for component in self.components]
        return any([one.type for one in made.parameters] == types for made in self.methods[NEW])

    @cached_property
    def doc(self) -> str:
        return comment_above(self.node) if self.name else ""

    @property
    def is_abstract(self) -> bool:
        return self.node.type == "interface_declaration" or has_modifier(self.node, "abstract")

    def _read_members(self, body: "Node | None") -> None:
        for member in children(body):
            parameters = member.child_by_field_name("parameters")
            match member.type:
                case "field_declaration" | "constant_declaration":
                    self._read_fields(member)
                case "method_declaration":
                    name = field_spelling(member, "name")
                    self.methods.setdefault(name, []).append(Method(name, self, member, parameters))
                case "constructor_declaration" | "compact_constructor_declaration":
                    parameters = parameters or self.node.child_by_field_name("parameters")
                    self.methods.setdefault(NEW, []).append(Method(NEW, self, member, parameters))
                case "static_initializer":
                    self.static_initializers += children(member)
                case "block":
                    self.initializers.append(member)
                case "enum_constant" if named := member.child_by_field_name("name"):
                    self.constants.append(member)
                    field = Field(spelling(named), self.name, self, named, member, True, True, True, False)
                    self.fields[field.name] = field
                    self.static_initializers.append(field)
                case "enum_body_declarations":
                    self._read_members(member)

    def _read_fields(self, declaration: "Node") -> None:
        words = {one.type for one in modifiers(declaration)}
        if declaration.type == "constant_declaration":
            words |= {"static", "final", "public"}
        declared = type_name(declaration.child_by_field_name("type"))
        for declarator in declaration.children_by_field_name("declarator"):
            named = declarator.child_by_field_name("name") or declarator
            flags = ("static" in words, "final" in words, "public" in words, "private" in words)
            field = Field(
                spelling(named), declared, self, named, declarator.child_by_field_name("value"), *flags
            )
            self.fields[field.name] = field
            if field.initializer:
                (self.static_initializers if field.is_static else self.initializers).append(field)


class JavaFile:
    def __init__(self, path: str, text: str) -> None:
        self.path = path
        # The grammar would let an unclosed string run on, and take later code for text.
        closed = _QUOTED.sub(lambda one: one[0] if one["unclosed"] is None else "?".ljust(len(one[0])), text)
        self.source = HostSource("Java", path, closed)
        self.code = code_only(text)
        self.package = package_of(self.code)
        self.imports: dict[str, str] = {}  # qualified names by their last part, static members included
        self.wildcard_imports: list[str] = []
        self.static_wildcard_imports: list[str] = []
        for static, name, wildcard in _IMPORT.findall(self.code):
            if wildcard:
                (self.static_wildcard_imports if static else self.wildcard_imports).append(name)
            else:
                self.imports[simple_name(name)] = name
        self.classes: dict[str, JavaClass] = {}  # those at the top
        self._by_node: dict[int, JavaClass] = {}
        self.named_classes = [
            self.class_of(node)
            for node in walk(self.source.root, _outside_methods)
            if node.type in CLASS_NODES
        ]

    def class_of(self, node: "Node") -> JavaClass:
        """The class of a declaration, or of the body of an anonymous class."""
        if node.id not in self._by_node:
            outer = self.class_around(node)
            found = self._by_node[node.id] = JavaClass(self, node, outer)
            if found.name:
                (outer.nested if outer else self.classes).setdefault(found.name, found)
        return self._by_node[node.id]

    def class_around(self, node: "Node") -> JavaClass | None:
        inner = node
        while parent := inner.parent:
            if parent.type in CLASS_NODES:
                return self.class_of(parent)
            if inner is not node and inner.type == "class_body":
                return self.class_of(inner)
            inner = parent
        return None

    def node_at(self, offset: int) -> "Node":
        position = self.source.byte_offset(offset)
        return self.source.root.descendant_for_byte_range(position, position + 1) or self.source.root

    def methods_at(self, offset: int) -> list[Method] | None:
        """The methods that run the code at an offset. None where the file's syntax is broken.

        Code in a lambda or an anonymous class counts as that of the method around it.
        """
        member = self.node_at(offset)
        is_broken = False
        while parent := member.parent:
            is_broken = is_broken or member.is_error
            holder = parent.parent
            if parent.type == "enum_body_declarations" and holder:
                holder = holder.parent
            if holder and holder.type in CLASS_NODES and parent.type.endswith(("_body", "_declarations")):
                return None if member.has_error else _methods_of(self.class_of(holder), member)
            member = parent
        return None if is_broken or member.is_error else []


def _methods_of(owner: JavaClass, member: "Node") -> list[Method]:
    if member.type in ("static_initializer", "enum_constant", "constant_declaration"):
        return [owner.static_initializer]
    if member.type in ("field_declaration", "block"):
        return [owner.static_initializer] if has_modifier(member, "static") else owner.methods[NEW]
    return [method for methods in owner.methods.values() for method in methods if method.node == member]


def _outside_methods(node: "Node") -> list["Node"]:
    return [] if node.type in ("block", "constructor_body", "field_declaration") else node.named_children
